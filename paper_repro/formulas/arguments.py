"""Check a formula's arguments, and hold each as an exact number."""

import numbers
import re
from collections.abc import Collection, Iterable, Mapping
from fractions import Fraction
from typing import Any

from paper_repro.formulas.statement import Statement, value_of

INDICES = ("n", "m", "i", "j", "k", "l", "s", "t")
PER_AXIS = ("theta", "theta_tilde")
MOST_DIGITS = 1000
MOST_AXES = 20
# Beyond these, the paper's formulas cancel so heavily that an answer would take minutes.
_SMALLEST, _LARGEST = Fraction(1, 10**12), 10**3
_LARGEST_EXPONENT = 10**5


class OutsideRange(ValueError):
    """The indices are not among those that the statement covers."""


def checked(statement: Statement, given: Mapping[str, Any], printed: bool) -> dict[str, Any]:
    """Every argument, with the defaults put in, and with `d` if there is a θ for each axis."""
    require_names(statement, given)
    found = {name: _converted(statement, name, value) for name, value in given.items()}
    if statement.per_axis:
        found["d"] = len(found["theta"])
        if len(found.get("theta_tilde", found["theta"])) != found["d"]:
            raise ValueError("theta_tilde needs one value for each axis, as many as theta has")
    for name, default in statement.defaults.items():
        found.setdefault(name, value_of(default, found))
    if not value_of(statement.range(printed), found):
        indices = ", ".join(f"{name} = {found[name]}" for name in (*INDICES, "d") if name in found)
        message = f"{statement.id} needs {statement.range(printed)}, but got {indices}."
        if value_of(statement.where, found):
            message += " The printed form, which can be false there, is given by printed=True."
        elif len(found.keys() & set(INDICES)) > 1:
            message += " Indices are the paper's, from 1."
        raise OutsideRange(message)
    return found


def require_names(statement: Statement, given: Collection[str]) -> None:
    listed = ", ".join(
        f"{name}={statement.defaults[name]}" if name in statement.defaults else name
        for name in statement.arguments
    )
    if unknown := [name for name in given if name not in statement.arguments]:
        raise ValueError(f"{statement.id} has no argument {unknown[0]}; it takes {listed}")
    known = {*given, *statement.defaults}
    if missing := [name for name in statement.arguments if name not in known]:
        raise ValueError(f"{statement.id} needs {' and '.join(missing)}; it takes {listed}")


def require_size(statement: Statement, n: int, limit: int, side: str) -> None:
    if n > limit:
        raise ValueError(f"the {side} side of {statement.id} takes n up to {limit:,}, not {n:,}")


def checked_digits(digits: Any) -> int:
    if not 1 <= (count := whole("digits", digits)) <= MOST_DIGITS:
        raise ValueError(f"digits must be from 1 to {MOST_DIGITS}, not {digits}")
    return count


def whole(name: str, value: Any) -> int:
    number = _fraction(name, value)
    if number.denominator != 1:
        raise ValueError(f"{name} must be a whole number, not {value!r}")
    return int(number)


def _converted(statement: Statement, name: str, value: Any) -> Any:
    if name in INDICES:
        number = whole(name, value)
        if name == "n" and number < 1:
            raise ValueError(f"n must be at least 1, not {value!r}")
        return number
    if name == "z":
        if not abs(z := _fraction(name, value)) < 1:
            raise ValueError(
                f"z must lie between -1 and 1, where the series converges, not {value}"
            )
        return z
    if statement.per_axis and name in PER_AXIS:
        is_sequence = isinstance(value, Iterable) and not isinstance(value, str)
        values = tuple(_positive(name, each) for each in (value if is_sequence else [value]))
        if not 1 <= len(values) <= MOST_AXES:
            raise ValueError(f"{name} needs one value for each of 1 to {MOST_AXES} axes")
        return values
    return _positive(name, value)


def _positive(name: str, value: Any) -> Fraction:
    number = _fraction(name, value)
    if number <= 0:
        raise ValueError(f"{name} must be positive, not {value!r}")
    if name in PER_AXIS and not 0.999 * _SMALLEST <= number <= _LARGEST:
        raise ValueError(f"{name} must be from {float(_SMALLEST)} to {_LARGEST}, not {value!r}")
    return number


def _fraction(name: str, value: Any) -> Fraction:
    """A float stands for its binary value. Text such as "0.1" or "1/3" is read exactly."""
    try:
        if isinstance(value, bool):
            raise TypeError
        if isinstance(value, numbers.Rational):
            return Fraction(int(value.numerator), int(value.denominator))
        if hasattr(value, "_mpf_"):  # mpmath's and SymPy's floats
            sign, mantissa, exponent, bits = value._mpf_
            if bits < 0 or abs(exponent) > _LARGEST_EXPONENT:  # not finite, or absurd
                raise ValueError
            return (-1) ** sign * int(mantissa) * Fraction(2) ** int(exponent)
        if isinstance(value, str) and re.search(r"[eE][-+]?0*[1-9][\d_]{4}", value):
            raise ValueError  # its digits alone would fill the memory
        return Fraction(float(value) if isinstance(value, numbers.Real) else value)
    except (TypeError, ValueError, ArithmeticError):
        hint = "; `compare` takes lists" if isinstance(value, list | tuple) else ""
        raise ValueError(f"{name} must be one finite real number, not {value!r}{hint}") from None
