"""Section 4: Theorems 5 to 7 and the expansions behind them."""

NOTHING_TO_CHECK: dict[int, str] = {}

NOTATION_SLIPS: list[tuple[str, str, str, str]] = []
