"""Run a formula on SymPy symbols without letting it branch on them.

SymPy answers `n == 1000` with False for a symbol n, which would skip a case in silence.
"""

import operator
from collections.abc import Callable
from typing import Any

import sympy

from paper_repro.claims.evidence.domain import Undecidable


def _opened(value: Any) -> Any:
    if isinstance(value, tuple | list):
        return tuple(map(_opened, value))
    if isinstance(value, float):
        raise TypeError(f"{value!r} is not exact")
    return value.expression if isinstance(value, _Sealed) else value


def _both_ways(operation: Callable[[Any, Any], Any]) -> tuple[Callable, Callable]:
    return (
        lambda self, other: _Sealed(operation(self.expression, _opened(other))),
        lambda self, other: _Sealed(operation(_opened(other), self.expression)),
    )


class _Sealed:
    """Arithmetic and nothing else."""

    def __init__(self, expression: sympy.Expr) -> None:
        self.expression = expression

    __add__, __radd__ = _both_ways(operator.add)
    __sub__, __rsub__ = _both_ways(operator.sub)
    __mul__, __rmul__ = _both_ways(operator.mul)
    __truediv__, __rtruediv__ = _both_ways(operator.truediv)
    __pow__, __rpow__ = _both_ways(operator.pow)

    def __neg__(self) -> "_Sealed":
        return _Sealed(-self.expression)

    def _refuse(self, *_: Any) -> bool:
        raise Undecidable(f"the formula branches on the symbolic value {self.expression}")

    __bool__ = __eq__ = __lt__ = __le__ = __gt__ = __ge__ = _refuse


def on_symbols(formula: Callable[..., Any], *arguments: Any) -> Any:
    """formula(*arguments), which raises if it compares a symbolic argument or tests its truth."""
    sealed = (_Sealed(value) if isinstance(value, sympy.Expr) else value for value in arguments)
    return _opened(formula(*sealed))
