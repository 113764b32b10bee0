"""Symbolic numbers: sums of terms c·∏ v^d·r^v over index variables v, with rational c and r.

Each power r^v is an indeterminate, so an expression whose terms all cancel is zero at every index.
"""

from collections.abc import Hashable, Iterable
from functools import cache
from typing import Any

from paper_repro.verify.evidence.domain import Undecidable
from paper_repro.verify.evidence.rational import ONE, Rational

# {(v, d, r), …} stands for the product of the v^d·r^v.
Monomial = frozenset[tuple[Hashable, int, Rational]]
_CONSTANT: Monomial = frozenset()


def _times(first: Monomial, second: Monomial) -> Monomial:
    if not first or not second:
        return first or second
    factors = {variable: (degree, base) for variable, degree, base in first}
    for variable, degree, base in second:
        if variable in factors:
            degree, base = degree + factors[variable][0], base * factors[variable][1]
        factors[variable] = degree, base
    return frozenset((v, d, r) for v, (d, r) in factors.items() if d or r != ONE)


class Expression:
    """Supports +, −, × and powers, and division by a single term with no polynomial factor.

    A comparison or a test of truth answers only if the answer is the same everywhere.
    """

    __slots__ = ("terms",)

    def __init__(self, terms: Iterable[tuple[Monomial, Rational]] = ()) -> None:
        collected: dict[Monomial, Rational] = {}
        for monomial, c in terms:
            collected[monomial] = collected[monomial] + c if monomial in collected else c
        self.terms = {monomial: c for monomial, c in collected.items() if c}

    @staticmethod
    def of(value: Any) -> "Expression":
        """An int, a rational function or a symbolic index as an expression. No float is taken."""
        if isinstance(value, Expression):
            return value
        if isinstance(value, int):
            return _integer(value)
        if isinstance(value, Rational):
            return Expression([(_CONSTANT, value)])
        if not hasattr(value, "slopes"):
            raise TypeError(f"{value!r} is not exact")
        linear = [(frozenset({(v, 1, ONE)}), Rational(c)) for v, c in value.slopes.items()]
        return Expression([(_CONSTANT, Rational(value.offset)), *linear])

    def is_zero(self) -> bool:
        return not self.terms

    def rational(self) -> Rational:
        if set(self.terms) - {_CONSTANT}:
            raise Undecidable("the expression depends on an index")
        return self.terms.get(_CONSTANT, Rational(0))

    def sqrt(self) -> "Expression":
        return Expression.of(self.rational().sqrt())

    def _sign_above(self, other: Any) -> int:
        return (self - other).rational().sign()

    def __bool__(self) -> bool:
        return self != 0

    def __eq__(self, other: object) -> bool:
        return self._sign_above(other) == 0

    def __lt__(self, other: Any) -> bool:
        return self._sign_above(other) < 0

    def __gt__(self, other: Any) -> bool:
        return self._sign_above(other) > 0

    def __le__(self, other: Any) -> bool:
        return not self > other

    def __ge__(self, other: Any) -> bool:
        return not self < other

    def __add__(self, other: Any) -> "Expression":
        return Expression([*self.terms.items(), *Expression.of(other).terms.items()])

    def __mul__(self, other: Any) -> "Expression":
        theirs = Expression.of(other).terms.items()
        return Expression((_times(m, n), c * d) for m, c in self.terms.items() for n, d in theirs)

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> "Expression":
        return Expression((monomial, -c) for monomial, c in self.terms.items())

    def __sub__(self, other: Any) -> "Expression":
        return self + -other

    def __rsub__(self, other: Any) -> "Expression":
        return -self + other

    def __truediv__(self, other: Any) -> "Expression":
        return self * Expression.of(other)._reciprocal()

    def __rtruediv__(self, other: Any) -> "Expression":
        return self._reciprocal() * other

    def _reciprocal(self) -> "Expression":
        if self.is_zero():
            raise ZeroDivisionError("division by an expression that is zero")
        (monomial, c), *others = self.terms.items()
        if others or any(degree for _, degree, _ in monomial):
            raise Undecidable("cannot divide by an expression that may vanish at some index")
        return Expression([(frozenset((v, 0, r**-1) for v, _, r in monomial), c**-1)])

    def __pow__(self, exponent: Any) -> "Expression":
        if not isinstance(exponent, int):
            return self._symbolic_power(exponent)
        if set(self.terms) == {_CONSTANT}:
            return Expression.of(self.rational() ** exponent)
        base, power = self._reciprocal() if exponent < 0 else self, Expression.of(1)
        for _ in range(abs(exponent)):
            power *= base
        return power

    def _symbolic_power(self, exponent: Any) -> "Expression":
        base = self.rational()
        if not base:
            if exponent > 0:
                return self
            raise ZeroDivisionError("zero to a power that is not positive")
        powers = ((v, 0, base**slope) for v, slope in exponent.slopes.items())
        return Expression([(frozenset(f for f in powers if f[2] != ONE), base**exponent.offset)])


@cache
def _integer(value: int) -> Expression:
    return Expression.of(Rational(value))
