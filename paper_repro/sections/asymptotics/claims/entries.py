"""One formula of Theorem 6 or 7 held against the dense inverse, over its whole index range."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import partial, reduce
from itertools import starmap
from typing import Any

from flint import arb

from paper_repro.oracle import traces
from paper_repro.oracle.matrices import ball_parameters
from paper_repro.paper.determinant_expansion import leading_term
from paper_repro.paper.inverse_approximations import Approximations
from paper_repro.paper.notation import Index, Notation, Number
from paper_repro.sections.asymptotics.claims.root_expansions import series_notation
from paper_repro.sections.asymptotics.claims.samples import SIZES, sample
from paper_repro.sections.asymptotics.claims.theorem_5 import (
    GEOMETRIC,
    geometric_proof,
    is_identity,
)
from paper_repro.verify.evidence import rate
from paper_repro.verify.evidence.identity import Range
from paper_repro.verify.evidence.read_back import BITS, REMAINDER, Sample
from paper_repro.verify.evidence.truth import Truth
from paper_repro.verify.evidence.vocabulary import THETA
from paper_repro.verify.methods import shared_method
from paper_repro.verify.model import Check
from paper_repro.verify.registry import claim
from paper_repro.verify.scope import Scope
from paper_repro.verify.settings import Settings

LEAST_N = 6
O_FACTOR = r"\,[1 + O(<order>)]"
ARGUMENT = rf"""For every $n \ge {LEAST_N}$ and every index in its range, each formula times the
dominant term of Theorem 5 is shown to be the cofactor itself. By (10) its $O$-factor is then that
term over $\lvert R_{{\theta,n}}\rvert$, which is $1 + O(q^n)$ by Theorem 5, whatever the index."""


@dataclass(frozen=True)
class EntryFormula:
    """`value(theorem, i, j)` is the printed entry, or its terms if each has its own O-factor.

    `position` is the entry's subscript and `display` its value, in LaTeX. Most formulas keep the
    whole cofactor. For the others, `dropped(theorem)` is the (K, k) for which they leave out a
    factor 1 − K (α₂/α₁)^(n−k) of it.
    """

    id: str
    position: str
    display: str
    theorem: type[Approximations]
    value: Callable[[Any, Index, Index], Number]
    uses: tuple[str, ...]
    range: str = ""
    dropped: Callable[[Any], tuple[Number, int]] | None = None

    def covers(self, conditions: str | None = None) -> Range:
        """Whether (n, i, j) is at the position and meets the conditions, by default `range`."""
        row, column = self.position.split(",")
        conditions = self.range if conditions is None else conditions
        return Scope(f"i = {row}, j = {column}, {conditions}").covers("n", "i", "j")

    def remainder(self, theta: float, n: int, conditions: str | None = None) -> arb:
        """The least size of O-factor that reconciles the two sides at every position."""
        inverse = traces.inverse(theta, n, rate.geometric_bits(n))
        theorem = self.theorem(Notation(*ball_parameters(theta, n)), n)

        def error(i: int, j: int) -> arb:
            terms = self._terms(theorem, i, j)
            return abs(inverse[i - 1, j - 1] - sum(terms)) / sum(map(abs, terms))

        return reduce(arb.max, starmap(error, self._positions(n, conditions)))

    def is_proved(self, conditions: str | None = None) -> bool:
        """Whether the formula times the dominant term of |R| is the cofactor, for symbolic n."""

        def sides(p: Notation, truth: Truth, n: Index, i: Index, j: Index) -> tuple[Number, Number]:
            theorem = self.theorem(p, n)
            value = sum(self._terms(theorem, i, j)) * leading_term(p, n)
            if self.dropped:
                size, shift = self.dropped(theorem)
                value *= 1 - size * theorem.ratio ** (n - shift)
            return (-1) ** (i + j) * truth.minor(i, j, n - 1), value

        covers = self.covers(conditions)
        holds = is_identity(sides, lambda n, i, j: n >= LEAST_N and covers(n, i, j))
        return holds and self._dropped_part_is_bounded()

    def check(self, settings: Settings, scope: Scope) -> Check:
        remainder = partial(self.remainder, conditions=scope.range)
        method = shared_method(
            "Symbolic cofactor",
            "The identity for the cofactor is run on symbolic numbers and indices.",
        )
        proved = partial(self.is_proved, scope.range)
        return geometric_proof(settings, scope, remainder, proved, method, "inverse")

    def shown(self, scope: Scope) -> Iterator[Sample]:
        for n in SIZES:
            p, inverse = Notation(*ball_parameters(THETA, n)), traces.inverse(THETA, n, BITS)
            for i, j in self._positions(n, scope.range):
                value = sum(self._terms(self.theorem(p, n), i, j)) * (1 + REMAINDER)
                free = {name: k for name, k in (("i", i), ("j", j)) if name in self.position}
                yield sample(p, n, (inverse[i - 1, j - 1], value), **free)

    def _positions(self, n: int, conditions: str | None) -> list[tuple[int, int]]:
        covers, sites = self.covers(conditions), range(1, n + 1)
        return [(i, j) for i in sites for j in sites if covers(n, i, j)]

    def _terms(self, theorem: Approximations, i: Index, j: Index) -> tuple[Number, ...]:
        value = self.value(theorem, i, j)
        return value if isinstance(value, tuple) else (value,)

    def _dropped_part_is_bounded(self) -> bool:
        if self.dropped is None:
            return True
        size, _ = self.dropped(self.theorem(series_notation(), LEAST_N))
        return bool(size.is_small(0))


def register(formulas: Iterable[EntryFormula]) -> None:
    for formula in formulas:
        entry = formula.position.replace(",", ", ").replace("-", " − ").replace("+", " + ")
        display = rf"""$$\begin{{aligned}}(R_{{\theta,n}}^{{-1}})_{{{formula.position}}}
&= {formula.display}.\end{{aligned}}$$"""
        claim(
            formula.id,
            title=f"{'Entries' if formula.range else 'Entry'} ({entry})",
            range=formula.range,
            order=GEOMETRIC,
            statement=f"For <range>,\n\n{display}" if formula.range else display,
            shown=formula.shown,
            uses=("eq-10", "eq-21", "theorem-1", *formula.uses),
        )(formula.check)
