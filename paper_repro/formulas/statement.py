"""How the catalogue declares a formula: which function of `paper/` gives it, and what it equals."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cache
from types import CodeType
from typing import Any

# A function of a point, on balls or on symbols. It gives a number, or a matrix as a list of rows.
Side = Callable[[Any], Any]


@dataclass(frozen=True)
class Statement:
    """`printed` and `repaired` are right sides, without their O(·). `exact` is the left side.

    left: the left side, in LaTeX.
    where: the range of the indices, as a Python condition.
    repair_needs: a condition that the repair adds to that range.
    defaults: for each optional argument, an expression in the others.
    remainder: what the O(·) holds, in LaTeX. It is relative if the statement has 1 + O(·).
    per_axis: whether `theta` and `theta_tilde` have one value for each of d axes.
    largest_n: the limit of `evaluate`, if the right side is a sum that grows with n.
    largest_exact_n: the limit of `exact`.
    route: how the left side is computed, if that does not depend on n.
    """

    id: str
    title: str
    left: str
    printed: Side
    exact: Side
    arguments: tuple[str, ...] = ("theta", "n")
    repaired: Side | None = None
    where: str = "n >= 2"
    repair_needs: str = "True"
    defaults: Mapping[str, str] = field(default_factory=dict)
    remainder: str = ""
    is_relative: bool = False
    per_axis: bool = False
    largest_n: int = 10**9
    largest_exact_n: int = 10**9
    route: str = ""

    def right(self, printed: bool) -> Side:
        return self.printed if printed or self.repaired is None else self.repaired

    def range(self, printed: bool) -> str:
        if printed or self.repair_needs == "True":
            return self.where
        return f"({self.where}) and {self.repair_needs}"


@cache
def _compiled(expression: str) -> CodeType:
    return compile(expression, "<catalogue>", "eval")


def value_of(expression: str, indices: Mapping[str, Any]) -> Any:
    """A range or a default of the catalogue, at these indices. No user's text comes here."""
    return eval(_compiled(expression), {"__builtins__": {}}, indices)
