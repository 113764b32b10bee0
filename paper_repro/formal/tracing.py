"""Numbers that write down, in Coq's syntax, the arithmetic that is done on them.

This file and `generate.py` are trusted, so whatever has no exact translation is refused.
"""

from collections.abc import Callable
from typing import Any

# The branches taken so far, in each run of a formula that is under way. The innermost is last.
_runs: list[tuple[dict[str, bool], list[str]]] = []


def _operator(symbol: str, reflected: bool = False) -> Callable[[Any, Any], "Term"]:
    def apply(self: Any, other: Any) -> "Term":
        x, y = (other, self) if reflected else (self, other)
        if symbol != "/" and not isinstance(x, Real) and not isinstance(y, Real):
            return Integer(f"({integer(x)} {symbol} {integer(y)})")
        return Real(f"({real(x)} {symbol} {real(y)})")

    return apply


def _comparison(symbol: str) -> Callable[[Any, Any], bool]:
    def decide(self: Any, other: Any) -> bool:
        condition = f"({integer(self)} {symbol} {integer(other)})%Z"
        answers, undecided = _runs[-1]
        if condition not in answers:
            undecided.append(condition)
        return answers.get(condition, True)

    return decide


class Term:
    """A piece of Coq text. Only integers can be compared."""

    def __init__(self, text: str) -> None:
        self.text = text

    __add__, __radd__ = _operator("+"), _operator("+", reflected=True)
    __sub__, __rsub__ = _operator("-"), _operator("-", reflected=True)
    __mul__, __rmul__ = _operator("*"), _operator("*", reflected=True)
    __truediv__, __rtruediv__ = _operator("/"), _operator("/", reflected=True)
    __lt__, __le__ = _comparison("<?"), _comparison("<=?")
    __gt__, __ge__ = _comparison(">?"), _comparison(">=?")

    def __eq__(self, other: object) -> bool:
        return _comparison("=?")(self, other)

    def __neg__(self) -> "Term":
        return type(self)(f"(- {self.text})")

    def __pow__(self, exponent: Any) -> "Real":
        if type(exponent) is int and exponent >= 0:
            return Real(f"({real(self)} ^ {exponent})")
        return Real(f"({real(self)} ** {integer(exponent)})")

    def __rpow__(self, base: Any) -> "Real":
        return Real(f"({real(base)} ** {integer(self)})")

    def __bool__(self) -> bool:
        raise TypeError(f"the truth of {self.text} has no translation")


class Real(Term):
    """A term of Coq's type R."""


class Integer(Term):
    """A term of Coq's type Z: an index."""

    def __abs__(self) -> "Integer":
        return Integer(f"(Z.abs {self.text})")


def integer(value: Any) -> str:
    if isinstance(value, Integer):
        return value.text
    if type(value) is int:
        return str(value) if value >= 0 else f"({value})"
    raise TypeError(f"expected an integer, not the {type(value).__name__} {_shown(value)}")


def real(value: Any) -> str:
    """Floats are refused: 1 / 3 has been rounded before we see it."""
    if isinstance(value, Real):
        return value.text
    return f"(IZR {value.text})" if isinstance(value, Integer) else integer(value)


def _shown(value: Any) -> str:
    return value.text if isinstance(value, Term) else repr(value)


def trace(run: Callable[[], Any], answers: dict[str, bool] | None = None) -> list[str]:
    """The text of each member of what `run` returns, with an `if` for each comparison it makes."""
    answers = answers or {}
    undecided: list[str] = []
    _runs.append((answers, undecided))
    try:
        result = run()
    finally:
        _runs.pop()
    if not undecided:
        return [real(member) for member in (result if isinstance(result, tuple) else [result])]
    condition = undecided[0]
    yes, no = (trace(run, answers | {condition: answer}) for answer in (True, False))
    return [f"(if {condition} then {x} else {y})" for x, y in zip(yes, no, strict=True)]
