"""A user's own SymPy expression, evaluated in place of a formula's right side."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Any

import mpmath
import sympy
from flint import arb, ctx

from paper_repro.formulas.digits import accurate
from paper_repro.formulas.symbolic import definitions_for


def _by_name(arguments: Mapping[str, Any]) -> dict[str, Fraction | int]:
    """A θ for each axis gives theta_1, theta_2 and so on, and theta_t for the axis t."""
    values: dict[str, Fraction | int] = {}
    for name, value in arguments.items():
        if isinstance(value, tuple):
            values |= {f"{name}_{axis}": each for axis, each in enumerate(value, start=1)}
            values |= {
                f"{name}_{axis}": value[arguments[axis] - 1] for axis in "st" if axis in arguments
            }
        else:
            values[name] = value
    return values


class Candidate:
    """Symbols are matched by name, so their assumptions do not matter."""

    def __init__(self, expression: Any) -> None:
        try:
            expression = sympy.sympify(expression, strict=True)
        except sympy.SympifyError:
            raise ValueError(f"candidate must be a SymPy expression, not {expression!r}") from None
        plain = {symbol: sympy.Symbol(symbol.name) for symbol in expression.free_symbols}
        expression = expression.xreplace(plain)
        expression = definitions_for(expression).put_in(expression)
        if unknown := expression.atoms(sympy.core.function.AppliedUndef, sympy.Order):
            raise ValueError(f"the candidate holds {min(map(str, unknown))}, which has no value")
        self._symbols = sorted(expression.free_symbols, key=str)
        body = expression.tolist() if expression.is_Matrix else expression
        self._function = sympy.lambdify(self._symbols, body, "mpmath", dummify=True)

    def at(self, arguments: Mapping[str, Any], digits: int) -> Any:
        """Unlike the paper's formulas, it is only evaluated until two precisions agree."""
        values = _by_name(arguments)
        if unknown := [symbol.name for symbol in self._symbols if symbol.name not in values]:
            raise ValueError(
                f"the candidate uses {', '.join(unknown)}; it may use {', '.join(values)} "
                "and the paper's symbols, such as w, u and alpha_1"
            )
        given = [values[symbol.name] for symbol in self._symbols]

        def value(bits: int) -> Any:
            with mpmath.workprec(bits):
                numbers = [mpmath.mpf(each.numerator) / each.denominator for each in given]
                return self._function(*numbers)

        try:
            return accurate(lambda: _ball(value(ctx.prec), value(2 * ctx.prec)), digits)
        except ArithmeticError:
            where = ", ".join(f"{name} = {each}" for name, each in values.items())
            raise ValueError(f"the candidate has no finite real value at {where}") from None


def _ball(rough: Any, fine: Any) -> Any:
    if isinstance(fine, list):
        return list(map(_ball, rough, fine))
    if isinstance(fine, mpmath.mpc | complex) or isinstance(rough, mpmath.mpc | complex):
        return arb("nan")
    return arb(rough).union(arb(fine))
