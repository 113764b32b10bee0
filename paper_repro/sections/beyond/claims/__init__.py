"""Questions that the paper leaves aside: the limit law of the MLE, and simulations of it."""

NOTHING_TO_CHECK: dict[int, str] = {}
NOTATION_SLIPS: list[tuple[str, str, str, str]] = []
