"""The index range of a claim and the order of its remainder, for its text and its check alike."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

from flint import fmpq

from paper_repro.verify import latex
from paper_repro.verify.latex.values import value


@dataclass(frozen=True)
class Scope:
    r"""Both are LaTeX: `range` as `2 \le m \le n, j \ge 4`, and `order` as the `w^2` of O(w²).

    `repaired` is the scope of the claim's repair, if it has one.
    """

    range: str = ""
    order: str = ""
    repaired: "Scope | None" = None
    is_repair: bool = False

    def covers(self, *names: str) -> Callable[..., bool]:
        """The range as a function of the named indices, which may be symbolic."""
        return latex.predicate(latex.tokens(self.range), names)

    def sizes(self, candidates: Iterable[int]) -> list[int]:
        """Those n that the range covers."""
        return list(filter(self.covers("n"), candidates))

    def grids(self, candidates: Iterable[tuple[int, int]]) -> list[tuple[int, int]]:
        """Those pairs (d, n) that the range covers."""
        return [grid for grid in candidates if self.covers("d", "n")(*grid)]

    def size(self, **symbols: Any) -> Any:
        """What stands inside the O(·), at the given values of its letters."""
        return value(latex.parse(latex.tokens(self.order)), symbols)

    def power(self, d: int = 0) -> int:
        """The p for which the remainder is O(n^(−p)) in dimension d, where w counts as 1/n."""
        at_2, at_3 = (self.size(n=n, w=fmpq(1, n), d=d) for n in (2, 3))
        power = -round(math.log2(float(at_2)))
        if (at_2, at_3) != (fmpq(2) ** -power, fmpq(3) ** -power):
            raise ValueError(f"O({self.order}) is not a whole power of n")
        return power


def filled(text: str, conditions: str, order: str) -> str:
    """The text with `<range>` and `<order>` put in. Whichever is declared has to be shown."""
    *others, last = (f"${condition}$" for condition in conditions.split(", "))
    in_prose = " and ".join(filter(None, (", ".join(others), last)))
    for mark, declared, shown in (("<range>", conditions, in_prose), ("<order>", order, order)):
        if bool(declared) != (mark in text):
            raise ValueError(f"{mark} must be both declared and shown, or neither, in: {text}")
        text = text.replace(mark, shown)
    return text
