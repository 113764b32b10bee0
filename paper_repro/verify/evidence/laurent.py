"""Truncated Laurent series in w, with exact coefficients in Q(√3)[ρ], on SymPy's ring series."""

from dataclasses import dataclass
from typing import Any

import sympy
from sympy.polys.ring_series import rs_exp, rs_log, rs_mul, rs_series_inversion, rs_trunc
from sympy.polys.rings import PolyElement, ring

from paper_repro.verify.evidence.domain import Undecidable

W, RHO = sympy.symbols("w rho", positive=True)
# Cancellation takes six of these from the trace of Lemma A.5, which leaves the four that are used.
TERMS = 10

_FIELD = sympy.QQ.algebraic_field(sympy.sqrt(3))
_RING, _w, _rho = ring([W, RHO], _FIELD)


@dataclass(frozen=True, eq=False)
class Laurent:
    """w^valuation · body + O(w^order). Every operation keeps only the terms that it knows."""

    body: PolyElement
    valuation: int
    order: int

    def coefficient(self, power: int) -> sympy.Expr:
        if power >= self.order:
            raise ArithmeticError(f"w^{power} is not known in a series cut at w^{self.order}")
        return sympy.expand(self.body.coeff_wrt(_w, power - self.valuation).as_expr())

    def below(self, order: int) -> sympy.Expr:
        """The terms of lower order than w^order."""
        return sympy.Add(*(self.coefficient(k) * W**k for k in range(self.valuation, order)))

    def is_small(self, order: int) -> bool:
        """Whether the series is O(w^order)."""
        if not self.body and self.order < order:
            raise ArithmeticError(f"a series cut at w^{self.order} cannot show O(w^{order})")
        return self.valuation >= order

    def __eq__(self, other: object) -> bool:
        raise Undecidable("a truncated series cannot be compared")

    def __bool__(self) -> bool:
        raise Undecidable("a truncated series cannot be tested for zero")

    def __add__(self, other: Any) -> "Laurent":
        other = as_series(other)
        low = min(self.valuation, other.valuation)
        body = self.body * _w ** (self.valuation - low) + other.body * _w ** (other.valuation - low)
        return _normalised(body, low, min(self.order, other.order))

    def __mul__(self, other: Any) -> "Laurent":
        other = as_series(other)
        terms, low = min(self._terms, other._terms), self.valuation + other.valuation
        return _normalised(rs_mul(self.body, other.body, _w, terms), low, low + terms)

    def __pow__(self, exponent: int) -> "Laurent":
        if exponent < 0:
            return self._reciprocal() ** -exponent
        if exponent < 2:
            return self if exponent else as_series(1)
        half = self ** (exponent // 2)
        return half * half * self if exponent % 2 else half * half

    def __neg__(self) -> "Laurent":
        return Laurent(-self.body, self.valuation, self.order)

    def __sub__(self, other: Any) -> "Laurent":
        return self + -other

    def __rsub__(self, other: Any) -> "Laurent":
        return -self + other

    def __truediv__(self, other: Any) -> "Laurent":
        return self * as_series(other)._reciprocal()

    def __rtruediv__(self, other: Any) -> "Laurent":
        return self._reciprocal() * other

    __radd__ = __add__
    __rmul__ = __mul__

    def leading(self) -> "Laurent":
        """The first term alone."""
        return Laurent(self.body.coeff_wrt(_w, 0), self.valuation, self.order)

    def exp(self) -> "Laurent":
        if self.valuation < 1:
            raise ArithmeticError("exp needs a series that vanishes at w = 0")
        order = min(self.order, TERMS)
        return _normalised(rs_exp(self.body * _w**self.valuation, _w, order), 0, order)

    def log(self) -> "Laurent":
        if not (self - 1).is_small(1):
            raise ArithmeticError("log needs a series that starts with 1")
        return _normalised(rs_log(self.body, _w, self.order), 0, self.order)

    def sqrt(self) -> "Laurent":
        """The root that is positive for small w > 0, if its first term lies in the field."""
        half, odd = divmod(self.valuation, 2)
        factor, rest = sympy.sqrt(self.coefficient(self.valuation)).as_coeff_Mul()
        if odd or rest not in (1, sympy.sqrt(3)):
            raise ArithmeticError(f"no square root of {self.leading()} among these series")
        first = w**half * factor.p / factor.q * (1 if rest == 1 else root3)
        return first * ((self / self.leading()).log() / 2).exp()

    @property
    def _terms(self) -> int:
        return self.order - self.valuation

    def _reciprocal(self) -> "Laurent":
        if not self.body:
            raise ZeroDivisionError("the series is zero as far as it is known")
        body = rs_series_inversion(self.body, _w, self._terms)
        return Laurent(body, -self.valuation, self._terms - self.valuation)


def _normalised(body: PolyElement, valuation: int, order: int) -> Laurent:
    body = rs_trunc(body, _w, order - valuation)
    if not body:
        return Laurent(body, order, order)
    shift = body.tail_degree(_w)
    shifted = _RING({(power - shift, degree): c for (power, degree), c in body.items()})
    return Laurent(shifted, valuation + shift, order)


def as_series(value: Any) -> Laurent:
    if isinstance(value, Laurent):
        return value
    if not isinstance(value, int):
        raise TypeError(f"series are exact, so they do not mix with {type(value).__name__}")
    return _normalised(_RING(value), 0, TERMS)


w = Laurent(_RING.one, 1, TERMS + 1)
rho = Laurent(_rho, 0, TERMS)
root3 = Laurent(_RING(_FIELD([1, 0])), 0, TERMS)


def same(first: sympy.Expr, second: sympy.Expr) -> bool:
    """Whether two rational expressions over Q(√3) are identical."""
    return bool(sympy.expand(sympy.numer(sympy.together(first - second))) == 0)
