"""Run a formula on symbolic indices, and collect its cases as a SymPy `Piecewise`."""

import itertools
import operator
from collections.abc import Callable, Iterable, Mapping
from typing import Any

import numpy as np
import sympy
from sympy.core.parameters import distribute

from paper_repro.formulas.statement import value_of

# A case counts if indices up to this size reach it. The paper's cases all begin by 7.
_LARGEST_INDEX = 9
# The values of each index, at every point that is still possible.
Points = dict[sympy.Symbol, np.ndarray]


def points_where(names: Iterable[str], where: str, smallest: int = 1) -> Points:
    names = list(names)
    tuples = itertools.product(range(smallest, _LARGEST_INDEX + 1), repeat=len(names))
    inside = [each for each in tuples if value_of(where, dict(zip(names, each, strict=True)))]
    return dict(zip(sympy.symbols(names), np.array(inside).T, strict=True))


class Branches:
    """Answers a formula's comparisons, and runs it again for each other answer that can occur."""

    def __init__(self) -> None:
        self._points: Points = {}
        self._conditions: list[sympy.Basic] = []
        self._answers: list[bool] = []
        self._pending: list[list[bool]] = []

    def piecewise(self, compute: Callable[[], Any], points: Points) -> sympy.Expr:
        cases, self._pending = [], [[]]
        while self._pending:
            self._points, self._conditions, self._answers = points, [], self._pending.pop()
            value = compute()
            if isinstance(value, list):  # no matrix of the paper has cases
                return sympy.ImmutableMatrix(value)
            # Earlier cases take precedence, so a comparison that failed need not be shown.
            held = itertools.compress(self._conditions, self._answers)
            cases.append((value, sympy.And(*held)))
        return sympy.Piecewise(*cases)

    def decide(self, relation: Callable[..., Any], left: Any, right: Any) -> bool:
        holds = relation(self._values(left - right), 0)
        if holds.all() or not holds.any():
            return bool(holds.all())
        depth = len(self._conditions)
        if depth == len(self._answers):
            self._pending.append([*self._answers, False])
            self._answers.append(True)
        answer = self._answers[depth]
        self._conditions.append((sympy.Eq if relation is operator.eq else relation)(left, right))
        self._points = {name: values[holds == answer] for name, values in self._points.items()}
        return answer

    def _values(self, linear: sympy.Expr) -> np.ndarray:
        terms = sympy.expand(linear).as_coefficients_dict().items()
        return np.atleast_1d(
            sum(int(factor) * (1 if name == 1 else self._points[name]) for name, factor in terms)
        )


def _arithmetic(operation: Callable[[Any, Any], Any], reflected: bool = False) -> Any:
    def method(self: "Index", other: Any) -> Any:
        pair = self.expression, sympy.sympify(other)
        with distribute(True):  # so that the terms of an index cancel
            result = operation(*reversed(pair)) if reflected else operation(*pair)
        return Index(result, self.branches) if isinstance(other, int | Index) else result

    return method


def _comparison(relation: Callable[[Any, Any], Any]) -> Any:
    return lambda self, other: self.branches.decide(relation, self.expression, sympy.sympify(other))


class Index:
    """A symbolic integer whose comparisons are True or False, as `branches` decides."""

    def __init__(self, expression: sympy.Expr, branches: Branches) -> None:
        self.expression, self.branches = expression, branches

    def _sympy_(self) -> sympy.Expr:
        return self.expression

    __add__ = __radd__ = _arithmetic(operator.add)
    __mul__ = __rmul__ = _arithmetic(operator.mul)
    __sub__, __rsub__ = _arithmetic(operator.sub), _arithmetic(operator.sub, reflected=True)
    __pow__, __rpow__ = _arithmetic(operator.pow), _arithmetic(operator.pow, reflected=True)
    __truediv__ = _arithmetic(operator.truediv)
    __eq__, __lt__, __le__ = map(_comparison, (operator.eq, operator.lt, operator.le))
    __gt__, __ge__ = map(_comparison, (operator.gt, operator.ge))

    def __neg__(self) -> "Index":
        return Index(-self.expression, self.branches)

    def __abs__(self) -> "Index":
        return Index(sympy.Abs(self.expression, evaluate=False), self.branches)

    def total(self, term: Callable[["Index"], Any]) -> sympy.Expr:
        """The sum of this many terms, as `paper.sums` asks for it."""
        k = sympy.Symbol("k")
        return sympy.Sum(term(Index(k, self.branches)), (k, 0, self.expression - 1))

    def product(self, factor: Callable[["Index"], Any]) -> sympy.Expr:
        l = sympy.Symbol("l")
        return sympy.Product(factor(Index(l, self.branches)), (l, 0, self.expression - 1))


def indices(names: Iterable[str], branches: Branches) -> Mapping[str, Index]:
    return {name: Index(sympy.Symbol(name), branches) for name in names}
