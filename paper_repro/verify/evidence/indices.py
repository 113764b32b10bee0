"""Symbolic integer indices, which find a formula's boundary cases by themselves.

An index is affine in variables that range over 0, 1, 2, …. A comparison answers only if the
answer is the same for every value. Otherwise it raises, and whoever introduced the variable
divides its range in two and runs the formula again on each part. No value is ever skipped.
"""

import itertools
import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from paper_repro.verify.evidence.expression import Expression
from paper_repro.verify.evidence.rational import ONE, Rational

_MAX_RUNS = 5000
_serial = itertools.count()


@dataclass(frozen=True, eq=False)
class Variable:
    """A free variable, or a summation variable below `count` (None: without end)."""

    summed: bool = False
    count: Any = None
    serial: int = field(default_factory=lambda: next(_serial))


@dataclass
class _Split(Exception):
    """A free variable's range must be divided: each part is a substitution."""

    parts: tuple[tuple[Variable, Any], tuple[Variable, Any]]


@dataclass
class _Break(Exception):
    """A summand changes form when its variable reaches `at`."""

    variable: Variable
    at: Any


def _index(offset: int, slopes: Mapping[Variable, int]) -> Any:
    slopes = {variable: slope for variable, slope in slopes.items() if slope}
    return Index(offset, slopes) if slopes else offset


def _substituted(index: Any, variable: Variable, value: Any) -> Any:
    if isinstance(index, int):
        return index
    return index + index.slopes.get(variable, 0) * (value - Index(0, {variable: 1}))


class Index:
    """offset + Σ slope·variable. Arithmetic gives a plain int once no variable is left."""

    def __init__(self, offset: int, slopes: Mapping[Variable, int]) -> None:
        self.offset, self.slopes = offset, slopes

    def __add__(self, other: Any) -> Any:
        if isinstance(other, int):
            return Index(self.offset + other, self.slopes)
        if not isinstance(other, Index):
            return NotImplemented
        sums = {v: self.slopes.get(v, 0) + slope for v, slope in other.slopes.items()}
        return _index(self.offset + other.offset, {**self.slopes, **sums})

    def __mul__(self, other: Any) -> Any:
        if not isinstance(other, int):
            return Expression.of(self) * other
        return _index(self.offset * other, {v: slope * other for v, slope in self.slopes.items()})

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> "Index":
        return self * -1

    def __sub__(self, other: Any) -> Any:
        return self + -other

    def __rsub__(self, other: Any) -> Any:
        return -self + other

    def __rpow__(self, base: int) -> Expression:
        return Expression.of(base) ** self

    def __abs__(self) -> "Index":
        return self if self >= 0 else -self

    def __ge__(self, other: Any) -> bool:
        return _nonnegative(self - other)

    def __le__(self, other: Any) -> bool:
        return _nonnegative(other - self)

    def __gt__(self, other: Any) -> bool:
        return not self <= other

    def __lt__(self, other: Any) -> bool:
        return not self >= other

    def __eq__(self, other: object) -> bool:
        return self >= other and self <= other

    def __bool__(self) -> bool:
        return self != 0

    def total(self, term: Callable[[Any], Any]) -> Expression:
        """Σ term(k) over 0 ≤ k < self."""
        return summed(term, self)

    def product(self, factor: Callable[[Any], Any]) -> Expression:
        """∏ factor(k) over 0 ≤ k < self, for a factor that is constant between break points."""
        pieces = _pieces(factor, 0, self)
        return math.prod((value**variable.count for variable, value in pieces), start=_ONE)


_ONE = Expression.of(1)


def _nonnegative(index: Any) -> bool:
    if not isinstance(index, Index):
        return index >= 0
    slopes = index.slopes
    if summation := [variable for variable in slopes if variable.summed]:
        return _nonnegative_in_sum(index, max(summation, key=lambda variable: variable.serial))
    rising, falling = max(slopes, key=slopes.__getitem__), min(slopes, key=slopes.__getitem__)
    up, down = Index(0, {rising: 1}), Index(0, {falling: 1})
    if slopes[falling] < 0 < slopes[rising]:
        raise _Split(((rising, up + down), (falling, up + down + 1)))
    if (index.offset >= 0) == (slopes[rising] > 0):
        return index.offset >= 0
    raise _Split(((rising, 0), (rising, up + 1)))


def _nonnegative_in_sum(index: Index, variable: Variable) -> bool:
    """An affine function has one sign on a range if it has that sign at both ends."""
    slope, start = index.slopes[variable], _substituted(index, variable, 0)
    at_start = _nonnegative(start)
    if at_start == (slope > 0):
        return at_start
    if variable.count is not None and at_start == _nonnegative(
        start + slope * (variable.count - 1)
    ):
        return at_start
    if abs(slope) != 1:
        raise ArithmeticError("cannot place a break point that depends on parity")
    raise _Break(variable, start + 1 if at_start else -start)


def _pieces(
    term: Callable[[Any], Any], first: Any, count: Any
) -> list[tuple[Variable, Expression]]:
    """The stretches on which `term` keeps one form, each as a function of a new variable."""
    if isinstance(count, int):
        return [(Variable(True, 1), Expression.of(term(first + k))) for k in range(count)]
    if count is not None and count <= 0:
        return []
    variable = Variable(True, count)
    try:
        return [(variable, Expression.of(term(first + Index(0, {variable: 1}))))]
    except _Break as found:
        if found.variable is not variable:
            raise
        rest = None if count is None else count - found.at
        return _pieces(term, first, found.at) + _pieces(term, first + found.at, rest)


def summed(term: Callable[[Any], Any], count: Any = None) -> Expression:
    """Σ term(k) over 0 ≤ k < count. With no count, a formal power series: term(k) must hold x^k."""
    result = Expression()
    for variable, value in _pieces(term, 0, count):
        for monomial, coefficient in value.terms.items():
            own = [factor for factor in monomial if factor[0] is variable]
            _, degree, base = own[0] if own else (variable, 0, ONE)
            others = Expression([(monomial.difference(own), coefficient)])
            result += others * _power_sum(degree, base, variable.count)
    return result


def _power_sum(degree: int, base: Rational, count: Any) -> Expression:
    """Σ t^degree·base^t over 0 ≤ t < count, by telescoping t^e·base^t."""
    if count is None and not base.vanishes_with_x():
        raise ArithmeticError("an infinite sum must be a power series in x")
    r, e = Expression.of(base), degree + (base == ONE)
    lower = sum(math.comb(e, d) * _power_sum(d, base, count) for d in range(degree))
    end = 0 if count is None else Expression.of(count) ** e * r**count
    # The sum is continuous in the base, so a zero of base − 1 is removable and needs no check.
    divisor = Rational(e) if base == ONE else base + -ONE
    return (end - int(e == 0) - r * lower) * Rational(divisor.bottom, divisor.top)


def cases(function: Callable[..., Any], arity: int) -> Iterator[Any]:
    """`function`'s value on each part of a partition of all tuples of `arity` integers ≥ 0."""
    pending = [[Index(0, {Variable(): 1}) for _ in range(arity)]]
    for _ in range(_MAX_RUNS):
        if not pending:
            return
        indices = pending.pop()
        try:
            value = function(*indices)
        except _Split as split:
            pending += [[_substituted(index, *part) for index in indices] for part in split.parts]
        else:
            yield value
    raise ArithmeticError("the index range does not fall into few enough cases")


def require_unbounded(where: Callable[..., bool], arity: int) -> None:
    """A proof for every n needs a case of the range in which n, the first index, stays a symbol."""
    if not any(cases(lambda n, *rest: where(n, *rest) and not isinstance(n, int), arity)):
        raise ArithmeticError("the range bounds n, so nothing is proved for every n")
