"""Numbers that write down, in Coq's syntax, the arithmetic that is done on them.

This file, `sets.py` and `generate.py` are trusted, so whatever has no exact translation is refused.
"""

from collections.abc import Callable, Iterable, Iterator
from typing import Any

# The branches taken so far, in each run of a formula that is under way. The innermost is last.
_runs: list[tuple[dict[str, bool], list[str]]] = []
# The vectors that have been iterated over, in each product that is under way.
_products: list[list["Vector"]] = []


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
    """A piece of Coq text. A formula can branch only on a comparison of integers."""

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
        if isinstance(exponent, Real):
            return Real(f"(Rpower {real(self)} {exponent.text})")
        return Real(f"({real(self)} ** {integer(exponent)})")

    def __rpow__(self, base: Any) -> "Real":
        return Real(f"({real(base)} ** {integer(self)})")

    def __bool__(self) -> bool:
        raise TypeError(f"the truth of {self.text} has no translation")


class Proposition(str):
    """A comparison of reals, which a formula may return but not branch on."""

    def __bool__(self) -> bool:
        raise TypeError(f"the truth of {self} has no translation")


def _inequality(symbol: str) -> Callable[[Any, Any], Any]:
    return lambda x, y: Proposition(f"({real(x)} {symbol} {real(y)})")


class Real(Term):
    """A term of Coq's type R."""

    __lt__, __le__ = _inequality("<"), _inequality("<=")
    __gt__, __ge__ = _inequality(">"), _inequality(">=")

    def __abs__(self) -> "Real":
        return Real(f"(Rabs {self.text})")


class Integer(Term):
    """A term of Coq's type Z: an index."""

    def __abs__(self) -> "Integer":
        return Integer(f"(Z.abs {self.text})")


class Vector:
    """A list of reals, of any length. `length` and `product` are all that can be done with it."""

    def __init__(self, text: str) -> None:
        self.text = text

    def __iter__(self) -> Iterator[Real]:
        if not _products:
            raise TypeError(f"a loop over {self.text} has no translation outside a product")
        _products[-1].append(self)
        yield Real(f"{self.text}_t")


def length(vector: Vector) -> Integer:
    """Stands for `len`."""
    return Integer(f"(dimension {vector.text})")


def product(factors: Iterable[Any]) -> Real:
    """Stands for `math.prod`, of one factor for each entry of one vector."""
    if _products:
        raise TypeError("a product within a product has no translation")
    vectors: list[Vector] = []
    _products.append(vectors)
    try:
        bodies = list(factors)
    finally:
        _products.pop()
    if len(vectors) != 1 or len(bodies) != 1:
        raise TypeError("only a product over the entries of one vector has a translation")
    name = vectors[0].text
    return Real(f"(product_over (fun {name}_t => {real(bodies[0])}) {name})")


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


def without_branches(run: Callable[[], str]) -> str:
    """The text that `run` returns, if it compares no integers on the way."""
    undecided: list[str] = []
    _runs.append(({}, undecided))
    try:
        text = run()
    finally:
        _runs.pop()
    if undecided:
        raise TypeError(f"a set that depends on {undecided[0]} has no translation")
    return text


def trace(run: Callable[[], Any], answers: dict[str, bool] | None = None) -> list[str]:
    """The text of each member of what `run` returns, with an `if` for each comparison it makes."""
    answers = answers or {}
    undecided: list[str] = []
    _runs.append((answers, undecided))
    try:
        result = run()
    finally:
        _runs.pop()
    if not undecided and isinstance(result, Proposition):
        return [result]
    if not undecided:
        return [real(member) for member in (result if isinstance(result, tuple) else [result])]
    condition = undecided[0]
    yes, no = (trace(run, answers | {condition: answer}) for answer in (True, False))
    return [f"(if {condition} then {x} else {y})" for x, y in zip(yes, no, strict=True)]
