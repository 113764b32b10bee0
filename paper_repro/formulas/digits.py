"""Raise the working precision until every digit asked for is right, and hand over to mpmath."""

import math
from collections.abc import Callable
from typing import Any

import mpmath
from flint import arb, ctx
from mpmath.libmp import from_man_exp

_GUARD_BITS = 32
_MOST_BITS = 2**16


class Value(mpmath.mpf):
    """An mpmath number that prints the digits asked for, whatever mpmath's own precision is.

    `route` says how an exact value was computed.
    """

    digits: int = 15
    route: str = ""

    def __str__(self) -> str:
        return mpmath.nstr(self, self.digits)

    def __repr__(self) -> str:
        return f"{self} ({self.route})" if self.route else str(self)


class Values(mpmath.matrix):
    """The same for a matrix."""

    digits: int = 15
    route: str = ""

    def __str__(self) -> str:
        return self.__nstr__(self.digits)

    def __repr__(self) -> str:
        return f"{self}\n({self.route})" if self.route else str(self)


def bits_for(digits: int) -> int:
    return math.ceil(digits * math.log2(10)) + _GUARD_BITS


def accurate(compute: Callable[[], Any], digits: int) -> Any:
    """The ball that `compute` gives, or its rows of balls, once each is narrow enough."""
    needed = bits_for(digits)
    bits = 2 * needed
    while bits <= _MOST_BITS:
        with ctx.workprec(bits):
            try:
                found = compute()
            except (ZeroDivisionError, ValueError):
                pass  # FLINT's words for a ball too wide to divide by
            else:
                if all(_is_narrow(arb(ball), needed) for ball in entries(found)):
                    return found
        bits *= 2
    raise ArithmeticError(
        f"{_MOST_BITS} bits do not give {digits} digits here: the value may be exactly 0"
    )


def _is_narrow(ball: arb, bits: int) -> bool:
    return ball.is_zero() or (ball.is_finite() and ball.rel_accuracy_bits() >= bits)


def entries(found: Any) -> list[Any]:
    return [entry for row in found for entry in row] if isinstance(found, list) else [found]


def to_mpmath(found: Any, digits: int, route: str = "") -> Any:
    """The midpoints, as a `Value` or as `Values`."""
    if isinstance(found, list):
        result = Values([[to_mpmath(entry, digits) for entry in row] for row in found])
    else:
        with ctx.workprec(_MOST_BITS):  # so that the midpoint is not rounded
            mantissa, exponent = arb(found).mid().man_exp()
        result = Value(0)
        result._mpf_ = from_man_exp(int(mantissa), int(exponent))
    result.digits, result.route = digits, route
    return result
