r"""Check an exact identity of the paper twice: on dense matrices, then symbolically for every n.

    @claim("theorem-1", range=r"2 \le m \le n", statement="For <range>, …")
    @identity()
    def theorem_1(p, r, n, m):
        return r.determinant(m), closed_form(p, m)

The function gets the paper's `Notation`, a `Truth` and the indices, n first. It returns the true
value and then every printed expression that should equal it, or a list of such tuples. The last
true value is held against regression, so the main equation goes last.
"""

import inspect
import itertools
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache, partial, update_wrapper
from typing import Any

from flint import ctx

from paper_repro.oracle.matrices import bits_for
from paper_repro.paper.notation import Notation
from paper_repro.verify.evidence import balls, tridiagonal, vocabulary
from paper_repro.verify.evidence.expression import Expression
from paper_repro.verify.evidence.indices import cases, require_unbounded
from paper_repro.verify.evidence.read_back import Sample
from paper_repro.verify.evidence.truth import SERIES_TERMS, Dense, Truth
from paper_repro.verify.methods import shared_method
from paper_repro.verify.model import Check, Evidence, Finding, Measurement, Witness
from paper_repro.verify.scope import Scope
from paper_repro.verify.settings import Settings

Range = Callable[..., bool]
Sides = Callable[..., Any]

SMALL_SIZES = range(1, 8)
# Above this n, each index takes only the values near the ends and the middle of 0, …, n.
EXHAUSTIVE_UP_TO = 12


@dataclass
class Identity:
    """A check of `sides` on the claim's range, or on `where` if the claim shows no range.

    `search` narrows the dense comparison, so that a witness lies in the paper's own range.
    `symbols` is called like `sides`, and gives meaning to further symbols of the statement.
    `repaired` checks the claim's repair, unless that only narrows the range.
    Sides that are zero throughout are taken for a mistake, unless `vanishes` says otherwise.
    `further_sizes` are compared too, for a fault that needs a larger n than `SMALL_SIZES`.
    """

    sides: Sides
    where: Range | None = None
    search: Range | None = None
    prove: bool = True
    symbols: Sides | None = None
    repaired: "Identity | None" = None
    vanishes: bool = False
    further_sizes: tuple[int, ...] = ()

    def __post_init__(self) -> None:
        update_wrapper(self, self.sides, updated=())

    def __call__(self, settings: Settings, scope: Scope | None = None) -> Any:
        """A `Check`, or a `Finding` if the scope has a repair."""
        where = self._range(scope or Scope())
        check = _compare(self.sides, where, self.search, settings, self.further_sizes)
        if check.passed and not (check.measurements or self.vanishes):
            raise ArithmeticError("the index range holds no value other than zero")
        if self.prove and check.passed:
            check = _prove(self.sides, where, check)
        if scope and scope.repaired:
            return Finding(check, (self.repaired or self)(settings, scope.repaired))
        return check

    def shown(self, scope: Scope) -> Iterator[Sample]:
        """The sides at every index of one size, for the statement to be read against."""
        if scope.is_repair and self.repaired:
            yield from self.repaired.shown(scope)
            return
        where = self._range(scope)
        with dense_setting(vocabulary.THETA, vocabulary.N) as (p, truth):
            notation, shared = vocabulary.notation(p), {**vocabulary.basics(), "z": truth.z}
            names = list(inspect.signature(where).parameters)
            for indices in index_tuples(vocabulary.N, where):
                symbols = shared | dict(zip(names, indices, strict=True))
                symbols |= self.symbols(p, truth, *indices) if self.symbols else {}
                yield Sample(symbols, _listed(self.sides(p, truth, *indices)), notation)

    def _range(self, scope: Scope) -> Range:
        if bool(scope.range) == bool(self.where):
            raise ValueError("an identity needs exactly one range: its claim's, or its own")
        return self.where or scope.covers(*list(inspect.signature(self.sides).parameters)[2:])


def identity(where: Range | None = None, **options: Any) -> Callable[[Sides], Identity]:
    """Make an `Identity` of the decorated function."""
    return lambda sides: Identity(sides, where, **options)


def sizes(settings: Settings) -> list[int]:
    return sorted({*SMALL_SIZES, settings.n})


@cache
def index_tuples(n: int, where: Range, search: Range | None = None) -> list[tuple[int, ...]]:
    """The tuples (n, …) in the range, in lexicographic order."""
    values = [
        k
        for k in range(n + 1)
        if n <= EXHAUSTIVE_UP_TO or k <= 5 or k >= n - 3 or 0 <= k - n // 2 <= 2
    ]
    others = itertools.product(values, repeat=len(inspect.signature(where).parameters) - 1)
    inside = (indices for rest in others if where(*(indices := (n, *rest))))
    return [indices for indices in inside if search is None or search(*indices)]


@contextmanager
def dense_setting(theta: float, n: int) -> Iterator[tuple[Notation, Dense]]:
    """The paper's symbols and the dense truth at w = θ/n, at a precision that decides them."""
    with ctx.workprec(bits_for(n)):
        # FLINT cuts every power series at ctx.cap terms.
        previous, ctx.cap = ctx.cap, n + SERIES_TERMS + 1
        try:
            truth = Dense(theta, n)
            yield _RememberingNotation(truth), truth
        finally:
            ctx.cap = previous


class _RememberingNotation(Notation):
    """Evaluates each symbol of plain index once. It lives for one check only."""

    def __init__(self, truth: Truth) -> None:
        super().__init__(truth.w, truth.u)
        for name in ("tau", "tau_star", "tau_hat", "tau_tilde", "growth", "weight", "gap"):
            setattr(self, name, _remembering(getattr(self, name)))


def _remembering(function: Callable[[Any], Any]) -> Callable[[Any], Any]:
    remembered = cache(function)
    return lambda k: remembered(k) if isinstance(k, int) else function(k)


def _listed(chains: Any) -> list[Any]:
    return chains if isinstance(chains, list) else [chains]


def _pairs(chains: Any) -> list[tuple[Any, Any]]:
    return [(value, true) for true, *printed in _listed(chains) for value in printed]


def _values(
    sides: Sides, p: Notation, truth: Dense, tuples: list[tuple[int, ...]]
) -> Iterator[tuple[tuple[int, ...], Any, Any]]:
    """(indices, printed ball, true ball), one for each number to compare."""
    for indices in tuples:
        for pair in _pairs(sides(p, truth, *indices)):
            yield from ((indices, *numbers) for numbers in balls.coefficient_pairs(*pair))


def _compare(
    sides: Sides, where: Range, search: Range | None, settings: Settings, further: tuple[int, ...]
) -> Check:
    tried = sorted({*sizes(settings), *further})
    names = list(inspect.signature(where).parameters)
    parameters: dict[str, Any] = {"theta": settings.theta, "n": tried}
    count, last = 0, None
    for n in tried:
        with dense_setting(settings.theta, n) as (p, truth):
            for indices, value, true in _values(sides, p, truth, index_tuples(n, where, search)):
                if not balls.agree(value, true):
                    at = {"theta": settings.theta, **dict(zip(names, indices, strict=True))}
                    witness = Witness(at, balls.as_float(value), balls.as_float(true))
                    return Check(False, Evidence.CERTIFIED, _SEARCHED, parameters, {}, witness)
                count += 1
                last = (indices, true) if abs(true) > 0 else last
    if not count:
        raise ArithmeticError("the index range holds no value")
    measurements = {}
    if last:
        place = ", ".join(f"{name} = {value}" for name, value in zip(names, last[0], strict=True))
        size = Measurement(balls.log10(last[1]), atol=1e-9)
        measurements[f"log10 of the last value compared ({place})"] = size
    return Check(
        True,
        Evidence.CERTIFIED,
        _COMPARED + (_THINNED if settings.n > EXHAUSTIVE_UP_TO else ""),
        {**parameters, "values compared": count},
        measurements,
    )


def proof_cases(sides: Sides, where: Range) -> list[bool]:
    """For each case into which the range falls, whether the identity holds symbolically there."""
    if _admits_negative_index(where):
        raise ArithmeticError("the range admits a negative index, which no case would cover")
    arity = len(inspect.signature(where).parameters)
    require_unbounded(where, arity)
    truth = tridiagonal.symbolic()
    p = _RememberingNotation(truth)

    def holds(*indices: Any) -> bool | None:
        if not where(*indices):
            return None
        pairs = _pairs(sides(p, truth, *indices))
        return all((Expression.of(value) - true).is_zero() for value, true in pairs)

    return [cancels for cancels in cases(holds, arity) if cancels is not None]


@cache
def _admits_negative_index(where: Range) -> bool:
    def inside(negated: tuple[bool, ...], n: Any, *indices: Any) -> bool:
        return where(n, *(-1 - k if flip else k for flip, k in zip(negated, indices, strict=True)))

    arity = len(inspect.signature(where).parameters)
    patterns = filter(any, itertools.product((False, True), repeat=arity - 1))
    return any(any(cases(partial(inside, negated), arity)) for negated in patterns)


def _prove(sides: Sides, where: Range, compared: Check) -> Check:
    outcomes = proof_cases(sides, where)
    passed = all(outcomes) and all(tridiagonal.derivation_cases())
    parameters = {**compared.parameters, "symbolic cases": len(outcomes)}
    method = f"{_PROVED} {compared.method}"
    return Check(passed, Evidence.PROVED, method, parameters, compared.measurements)


_PROVED = shared_method(
    "Symbolic cancellation",
    "Run on symbolic numbers and indices, in cases that partition the whole index range, "
    "the sides cancel exactly.",
)
_COMPARED = shared_method(
    "Comparison with dense matrices",
    "In ball arithmetic, with every determinant taken from a dense matrix, the sides agree to "
    f"{balls.TIGHT_BITS} bits over the index range at each listed $n$.",
)
_THINNED = " At the largest $n$ only indices near the ends and the middle are taken."
_SEARCHED = shared_method(
    "Search for a witness",
    "Searched in ball arithmetic, with every determinant taken from a dense matrix, by increasing "
    "$n$ and then index, up to the first place where the sides certainly differ.",
)
