"""Rational functions over the integers in z, u and x, kept in lowest terms."""

from functools import lru_cache

from flint import fmpz_mpoly

from paper_repro.verify.evidence import domain
from paper_repro.verify.evidence.domain import RING

_ONE = RING.constant(1)
# The cases of a proof repeat the same few thousand operations.
_remembered = lru_cache(maxsize=2**14)


class Rational:
    """A quotient of coprime polynomials. The form is unique, so equality is decided exactly.

    Only what vanishes nowhere on the domain can be inverted.
    """

    __slots__ = ("_hash", "bottom", "top")

    def __init__(self, top: fmpz_mpoly | int, bottom: fmpz_mpoly = _ONE) -> None:
        """`top` and `bottom` must have no common factor."""
        top = RING.constant(top) if isinstance(top, int) else top
        if bottom.is_zero():
            raise ZeroDivisionError("division by the zero rational function")
        if top.is_zero():
            bottom = _ONE
        self.top, self.bottom = (
            (-top, -bottom) if bottom.leading_coefficient() < 0 else (top, bottom)
        )
        self._hash = hash((top.degrees(), bottom.degrees(), self.top.leading_coefficient()))

    @_remembered
    def __add__(self, other: "Rational") -> "Rational":
        shared = self.bottom.gcd(other.bottom)
        mine, theirs = self.bottom / shared, other.bottom / shared
        top = self.top * theirs + other.top * mine
        # Only a factor of both denominators can cancel.
        common = top.gcd(shared)
        return Rational(top / common, mine * (other.bottom / common))

    def __neg__(self) -> "Rational":
        return Rational(-self.top, self.bottom)

    @_remembered
    def __mul__(self, other: "Rational") -> "Rational":
        first, second = self.top.gcd(other.bottom), other.top.gcd(self.bottom)
        return Rational(
            (self.top / first) * (other.top / second),
            (self.bottom / second) * (other.bottom / first),
        )

    @_remembered
    def __pow__(self, exponent: int) -> "Rational":
        if exponent < 0:
            domain.require_invertible(self.top)
            return Rational(self.bottom**-exponent, self.top**-exponent)
        return Rational(self.top**exponent, self.bottom**exponent)

    def __bool__(self) -> bool:
        return not self.top.is_zero()

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Rational) and self.top == other.top and self.bottom == other.bottom

    def __hash__(self) -> int:
        return self._hash

    def __repr__(self) -> str:
        return f"({self.top})/({self.bottom})"

    def sign(self) -> int:
        """The sign that it has on the whole domain; it raises if there may be none."""
        return domain.sign(self.top) * domain.sign(self.bottom)

    def sqrt(self) -> "Rational":
        """The root of a perfect square that is nowhere negative."""
        root = Rational(self.top.sqrt(), self.bottom.sqrt())
        return -root if root.sign() < 0 else root

    def vanishes_with_x(self) -> bool:
        """Whether, as a series in x, it has only positive powers."""
        return not self or domain.order_in_x(self.top) > domain.order_in_x(self.bottom)


ONE = Rational(1)
