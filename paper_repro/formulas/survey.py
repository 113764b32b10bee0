"""Every formula at once: its values at one θ and n, and the n from which it is good to 1%."""

import itertools
from collections.abc import Callable
from typing import Any

import pandas as pd
from flint import arb

from paper_repro.formulas.arguments import INDICES, checked
from paper_repro.formulas.catalogue import STATEMENTS
from paper_repro.formulas.comparison import compare
from paper_repro.formulas.digits import accurate
from paper_repro.formulas.point import Point
from paper_repro.formulas.statement import Statement, value_of

TOLERANCE = 0.01
# Every n is tried up to the first of these, and then a ladder that doubles up to the second.
EVERY_SIZE_UP_TO, LARGEST_SIZE = 32, 2**20
AXES = 3
CHOICES = (
    f"φ = 1, {AXES} axes with the same θ, an assumed θ of 1.5 times the true one, z = 1/2, and "
    "indices near the middle of their range"
)


def _single_formulas() -> list[Statement]:
    """A result with parts only repeats them."""
    wholes = {key.split("/")[0] for key in STATEMENTS if "/" in key}
    return [statement for key, statement in STATEMENTS.items() if key not in wholes]


def _arguments(statement: Statement, theta: float, n: int) -> dict[str, Any] | None:
    """As `CHOICES` says. None if n is too small for the formula's indices."""
    thetas: dict[str, Any] = {"theta": theta, "theta_tilde": 1.5 * theta}
    if statement.per_axis:
        thetas = {name: (value,) * AXES for name, value in thetas.items()}
    free = [name for name in statement.arguments if name in INDICES[1:]]
    free = [name for name in free if name not in statement.defaults]
    middle = n // 2
    for values in itertools.product((middle, middle + 2, n - 1, n, 3, 2, 1), repeat=len(free)):
        at: dict[str, Any] = {"n": n, "d": AXES, **dict(zip(free, values, strict=True))}
        at |= {name: value_of(default, at) for name, default in statement.defaults.items()}
        if value_of(statement.where, at):
            at = {"phi": 1, "z": 0.5, **thetas, **at}
            return {name: at[name] for name in statement.arguments}
    return None


def values_at(theta: float, n: int) -> pd.DataFrame:
    """A row for each formula that has room for its indices."""
    rows = []
    for statement in _single_formulas():
        if (arguments := _arguments(statement, theta, n)) is None:
            continue
        indices = [f"{name} = {arguments[name]}" for name in INDICES[1:] if name in arguments]
        for row in compare(statement, arguments, None, digits=50).to_dict("records"):
            entry = [f"row {row['row']}"] if "row" in row else []
            rows.append(
                {"formula": statement.id, "theta": theta, "n": n, "at": ", ".join(indices + entry)}
                | {name: row[name] for name in ("printed", "repaired", "exact")}
                | {name: row[name] for name in ("printed_error", "repaired_error")}
            )
    return pd.DataFrame(rows)


def expansions() -> list[Statement]:
    """Those with an O(·), unless that is all their right side."""

    def has_a_leading_term(statement: Statement) -> bool:
        arguments = checked(statement, _arguments(statement, 1.0, 12) or {}, printed=True)
        return not arb(statement.printed(Point(arguments))).is_zero()

    return [each for each in _single_formulas() if each.remainder and has_a_leading_term(each)]


def good_sizes(theta: float) -> pd.DataFrame:
    """For each expansion, as printed and as repaired, the n from which it is good to 1%."""
    rows = []
    for statement in expansions():
        printed = _good_from(_judge(statement, theta, printed=True))
        repaired = _good_from(_judge(statement, theta, False)) if statement.repaired else printed
        rows.append(
            {"formula": statement.id, "theta": theta, "printed": printed, "repaired": repaired}
        )
    return pd.DataFrame(rows).astype({"printed": "Int64", "repaired": "Int64"})


def _judge(statement: Statement, theta: float, printed: bool) -> Callable[[int], bool]:
    """An n too small for the formula's indices does not count as good."""

    def is_good(n: int) -> bool:
        if (given := _arguments(statement, theta, n)) is None:
            return False
        arguments = checked(statement, given, printed=True)

        def ratio() -> arb:
            return statement.right(printed)(Point(arguments)) / statement.exact(Point(arguments))

        return abs(float(accurate(ratio, digits=10)) - 1) <= TOLERANCE

    return is_good


def _good_from(is_good: Callable[[int], bool]) -> int | None:
    """Goes down from the largest size to the first miss, and bisects above it."""
    ladder = [2**k for k in range(LARGEST_SIZE.bit_length()) if 2**k > EVERY_SIZE_UP_TO]
    good = None
    for n in reversed([*range(2, EVERY_SIZE_UP_TO + 1), *ladder]):
        if not is_good(n):
            return None if good is None else _bisect(is_good, n, good)
        good = n
    return good


def _bisect(is_good: Callable[[int], bool], bad: int, good: int) -> int:
    while good - bad > 1:
        middle = (bad + good) // 2
        bad, good = (bad, middle) if is_good(middle) else (middle, good)
    return good
