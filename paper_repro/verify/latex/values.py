"""The value of a parsed formula: an integer, a rational, a ball, a series or a matrix."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from flint import arb, arb_mat, arb_series, fmpq

from paper_repro.verify.latex.syntax import Tokens, Tree, predicate

# A symbol with indices is a function of them. A value that is a function takes the next factor.
Symbols = Mapping[str, Any]

# An infinite sum is a power series, of which this many terms are compared.
SERIES_TERMS = 6


@dataclass(frozen=True)
class Abbreviation:
    """A symbol that a statement introduces, such as P_k(i), with the names of k and i."""

    indices: list[str]
    arguments: list[str]
    body: Tree

    def expand(self, indices: list[Any], symbols: Symbols) -> Any:
        def at(*arguments: Any) -> Any:
            given = zip(self.indices + self.arguments, (*indices, *arguments), strict=True)
            return value(self.body, {**symbols, **dict(given)})

        return at if self.arguments else at()


def value(tree: Tree, symbols: Symbols) -> Any:
    def of(branch: Tree) -> Any:
        return value(branch, symbols)

    match tree:
        case ("number", number):
            return number
        case ("symbol", key, indices):
            if key not in symbols:
                raise NameError(f"the symbol {key} is not defined")
            if isinstance(meaning := symbols[key], Abbreviation):
                return meaning.expand(list(map(of, indices)), symbols)
            return meaning(*map(of, indices)) if indices else meaning
        case ("group", inner):
            return of(inner)
        case ("group", *items):
            return tuple(map(of, items))
        case ("+", left, right):
            return of(left) + of(right)
        case ("-", left, right):
            return of(left) - of(right)
        case ("*", *factors):
            return _product(list(map(of, factors)))
        case ("/", top, bottom):
            return _whole(_exact(of(top)) / of(bottom))
        case ("^", base, exponent):
            return _power(of(base), of(exponent))
        case ("sqrt", inner):
            return arb(of(inner)).sqrt()
        case ("abs", inner):
            return found.det() if isinstance(found := of(inner), arb_mat) else abs(found)
        case ("entry", matrix, row, column):
            return of(matrix)[of(row) - 1, of(column) - 1]
        case ("cases", *rows):
            chosen = [branch for branch, when in rows if holds(when, symbols)]
            if len(chosen) != 1:
                raise ValueError(f"{len(chosen)} of the cases apply")
            return of(chosen[0])
        case (kind, name, first, last, term):
            start, endless = of(first), last == ("symbol", r"\infty", ())
            stop = start + SERIES_TERMS if endless else of(last) + 1
            terms = (value(term, {**symbols, name: k}) for k in range(start, stop))
            if endless:
                return sum(terms, arb_series([], prec=stop))
            return sum(terms) if kind == r"\sum" else math.prod(terms)
    raise SyntaxError(f"cannot evaluate {tree}")


def holds(condition: Tokens, symbols: Symbols) -> bool:
    names = tuple(sorted({word for word in condition if word.isalpha()}))
    return bool(predicate(condition, names)(*(symbols[name] for name in names)))


def _is_function(meaning: Any) -> bool:
    """FLINT's series can be called, but are numbers here."""
    return callable(meaning) and not isinstance(meaning, arb_series)


def _product(factors: list[Any]) -> Any:
    for at in reversed(range(len(factors) - 1)):
        if _is_function(factors[at]):
            given = factors.pop(at + 1)
            factors[at] = factors[at](*given if isinstance(given, tuple) else (given,))
    return math.prod(factors[1:], start=factors[0])


def _power(base: Any, exponent: Any) -> Any:
    if _is_function(base):
        return lambda *arguments: base(*arguments) ** exponent
    if isinstance(base, arb_mat):
        return base.inv() ** -exponent if exponent < 0 else base**exponent
    if isinstance(exponent, int):
        return _whole(_exact(base) ** exponent)
    return arb(base) ** arb(exponent)


def _exact(number: Any) -> Any:
    return fmpq(number) if isinstance(number, int) else number


def _whole(number: Any) -> Any:
    """An index has to stay an int."""
    return int(number.p) if isinstance(number, fmpq) and number.q == 1 else number
