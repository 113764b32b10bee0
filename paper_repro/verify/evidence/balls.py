"""Comparison of balls that cannot pass vacuously."""

from typing import Any

from flint import arb, arb_series

TIGHT_BITS = 100


class Undecided(ArithmeticError):
    """Two balls overlap, but are too wide for that to mean anything."""


def agree(value: Any, true: Any) -> bool:
    """False if certainly different; True if equal to `TIGHT_BITS` bits; otherwise it raises.

    Only an exact zero on one side permits an absolute tolerance, since minors can be tiny.
    """
    value, true = arb(value), arb(true)
    difference = value - true
    if difference.is_finite() and not difference.contains(0):
        return False
    tolerance = arb(2) ** -TIGHT_BITS
    scale = tolerance if value.is_zero() or true.is_zero() else true.abs_lower()
    if difference.abs_upper() < tolerance * scale:
        return True
    raise Undecided(f"cannot tell {value} from {true} at this precision")


def coefficient_pairs(value: Any, true: Any) -> list[tuple[Any, Any]]:
    """The pair itself for numbers; for power series, the coefficients that both know."""
    if not isinstance(true, arb_series):
        return [(value, true)]
    return [(value[k], true[k]) for k in range(min(value.prec, true.prec))]


def as_float(value: Any) -> float:
    """The midpoint, or 0 for a ball that holds zero, whose midpoint is only rounding."""
    return 0.0 if arb(value).contains(0) else float(value)


def log10(value: Any) -> float:
    """log₁₀|value|, which stays a float where the value itself would underflow."""
    return float(abs(arb(value)).log() / arb(10).log())
