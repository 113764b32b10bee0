"""A formula beside the truth, over lists of arguments."""

import itertools
import math
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd
from flint import arb, ctx

from paper_repro.formulas.arguments import PER_AXIS, checked, require_names, require_size
from paper_repro.formulas.candidate import Candidate
from paper_repro.formulas.digits import bits_for, entries, to_mpmath
from paper_repro.formulas.sides import left_side, right_side
from paper_repro.formulas.statement import Statement, value_of

MOST_POINTS = 2000
_DIGITS_SHOWN = 12


def compare(
    statement: Statement, lists: Mapping[str, Any], candidate: Any, digits: int
) -> pd.DataFrame:
    require_names(statement, lists)
    own = None if candidate is None else Candidate(candidate)
    points = [(given, checked(statement, given, printed=True)) for given in _grid(statement, lists)]
    for _, arguments in points:
        require_size(statement, arguments["n"], statement.largest_n, "right")
        require_size(statement, arguments["n"], statement.largest_exact_n, "left")
    rows = []
    previous: dict[Any, tuple[int, arb | None]] = {}
    for given, arguments in points:
        exact, route = left_side(statement, arguments, digits)
        forms = _forms(statement, arguments, own, digits)
        if any(_labels(form) != _labels(exact) for form in forms.values() if form is not None):
            raise ValueError(f"the candidate must have the shape of {statement.id}")
        shown = {name: given.get(name, arguments[name]) for name in statement.arguments}
        others = repr([value for name, value in given.items() if name != "n"])
        for place, (label, true) in enumerate(zip(_labels(exact), entries(exact), strict=True)):
            values, errors, orders = {}, {}, {}
            for name, form in forms.items():
                value = None if form is None else entries(form)[place]
                error, remainder = _errors(value, true, statement.is_relative, digits)
                now = arguments["n"], remainder
                values[name] = None if value is None else to_mpmath(value, _DIGITS_SHOWN)
                errors[f"{name}_error"] = error
                orders[f"{name}_order"] = _order(previous.get((others, place, name)), now)
                previous[others, place, name] = now
            values["exact"] = to_mpmath(true, _DIGITS_SHOWN)
            rows.append({**shown, **label, **values, **errors, **orders, "route": route})
    return pd.DataFrame(rows)


def _grid(statement: Statement, lists: Mapping[str, Any]) -> Iterator[dict[str, Any]]:
    """Every combination, with n changing fastest."""
    names = sorted(lists, key=lambda name: (name == "n", statement.arguments.index(name)))
    choices = [
        _choices(name, lists[name], statement.per_axis and name in PER_AXIS) for name in names
    ]
    if math.prod(map(len, choices)) > MOST_POINTS:
        raise ValueError(f"compare takes up to {MOST_POINTS:,} combinations of the arguments")
    for values in itertools.product(*choices):
        yield dict(zip(names, values, strict=True))


def _choices(name: str, given: Any, is_per_axis: bool) -> list[Any]:
    """Where there is a θ for each axis, a tuple of numbers is one choice."""
    if isinstance(given, str) or not isinstance(given, Iterable):
        return [given]
    if is_per_axis and isinstance(given, tuple) and not any(map(np.ndim, given)):
        return [given]
    if not (choices := list(itertools.islice(given, MOST_POINTS + 1))):
        raise ValueError(f"{name} is an empty list")
    return choices


def _forms(
    statement: Statement, arguments: Mapping[str, Any], own: Candidate | None, digits: int
) -> dict[str, Any]:
    """The right sides. The repair is None where it does not apply."""
    forms = {"printed": right_side(statement, arguments, True, digits), "repaired": None}
    if statement.repaired:
        forms["repaired"] = right_side(statement, arguments, False, digits)
    elif value_of(statement.repair_needs, arguments):
        forms["repaired"] = forms["printed"]
    if own:
        forms["candidate"] = own.at(arguments, digits)
    return forms


def _labels(side: Any) -> list[dict[str, int]]:
    """The row and column of each entry of a matrix, from 1."""
    if not isinstance(side, list):
        return [{}]
    places = itertools.product(range(1, len(side) + 1), range(1, len(side[0]) + 1))
    return [{"row": row, "column": column} for row, column in places]


def _errors(value: Any, true: Any, is_relative: bool, digits: int) -> tuple[float, arb | None]:
    """The relative error, and the remainder in the statement's own sense unless it is too small."""
    if value is None:
        return math.nan, None
    with ctx.workprec(2 * bits_for(digits)):
        difference, size = abs(arb(value) - true), abs(arb(true))
        if not difference > size * arb(10) ** -digits:
            return 0.0, None
        error = math.inf if size.is_zero() else float(difference / size)
        return error, difference / size if is_relative else difference


def _order(before: tuple[int, arb | None] | None, now: tuple[int, arb | None]) -> float:
    """The p for which the remainder has fallen like n^(−p) since the last n."""
    if before is None or before[1] is None or now[1] is None or before[0] == now[0]:
        return math.nan
    return float((before[1] / now[1]).log()) / math.log(now[0] / before[0])
