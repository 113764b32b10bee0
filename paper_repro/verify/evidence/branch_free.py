"""Run a formula on SymPy symbols without letting it branch on them.

SymPy answers `n == 1000` with False for a symbol n, which would skip a case in silence.
"""

import operator
from collections.abc import Callable
from typing import Any

import sympy

from paper_repro.verify.evidence.domain import Undecidable


def _unwrapped(value: Any) -> Any:
    if isinstance(value, tuple | list):
        return tuple(map(_unwrapped, value))
    if isinstance(value, float):
        raise TypeError(f"{value!r} is not exact")
    return value.expression if isinstance(value, _ArithmeticOnly) else value


def _both_ways(operation: Callable[[Any, Any], Any]) -> tuple[Callable, Callable]:
    return (
        lambda self, other: _ArithmeticOnly(operation(self.expression, _unwrapped(other))),
        lambda self, other: _ArithmeticOnly(operation(_unwrapped(other), self.expression)),
    )


class _ArithmeticOnly:
    """Arithmetic and nothing else."""

    def __init__(self, expression: sympy.Expr) -> None:
        self.expression = expression

    __add__, __radd__ = _both_ways(operator.add)
    __sub__, __rsub__ = _both_ways(operator.sub)
    __mul__, __rmul__ = _both_ways(operator.mul)
    __truediv__, __rtruediv__ = _both_ways(operator.truediv)
    __pow__, __rpow__ = _both_ways(operator.pow)

    def __neg__(self) -> "_ArithmeticOnly":
        return _ArithmeticOnly(-self.expression)

    def _refuse(self, *_: Any) -> bool:
        raise Undecidable(f"the formula branches on the symbolic value {self.expression}")

    __bool__ = __eq__ = __lt__ = __le__ = __gt__ = __ge__ = _refuse


def on_symbols(formula: Callable[..., Any], *arguments: Any) -> Any:
    """formula(*arguments), which raises if it compares a symbolic argument or tests its truth."""
    wrapped = (
        _ArithmeticOnly(value) if isinstance(value, sympy.Expr) else value for value in arguments
    )
    return _unwrapped(formula(*wrapped))
