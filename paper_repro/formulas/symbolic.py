"""A formula as a SymPy expression, by running its function of `paper/` on symbols."""

import contextlib
import graphlib
from collections.abc import Callable, Iterator, Mapping
from types import SimpleNamespace
from typing import Any
from unittest.mock import patch

import sympy
from sympy.core.parameters import distribute

from paper_repro.formulas.arguments import INDICES
from paper_repro.formulas.branches import Branches, Index, Points, indices, points_where
from paper_repro.formulas.statement import Statement
from paper_repro.formulas.symbols import THETA, Minor, N, SymbolicNotation, subscripted
from paper_repro.paper import appendix_b, inverse, inverse_approximations


class Definitions(dict[Any, sympy.Expr]):
    """Each symbol with its meaning. A meaning uses only the symbols that come after it."""

    def put_in(self, expression: sympy.Expr) -> sympy.Expr:
        for symbol, meaning in self.items():
            if isinstance(symbol, sympy.Symbol):
                expression = expression.xreplace({symbol: meaning})
            else:
                expression = expression.replace(symbol, meaning)
        return expression

    def _repr_latex_(self) -> str:
        lines = []
        for symbol, meaning in self.items():
            if isinstance(meaning, sympy.Lambda):
                symbol, meaning = symbol(*meaning.variables), meaning.expr
            lines.append(f"{sympy.latex(symbol)} &= {sympy.latex(meaning)}")
        body = r" \\ ".join(lines)
        return rf"$$\begin{{aligned}}{body}\end{{aligned}}$$"


class _SymbolicPoint:
    """The counterpart of `point.Point`, for right sides. `d` is the size of a matrix's θ."""

    def __init__(self, statement: Statement, d: int, branches: Branches, points: Points) -> None:
        self._branches, self._points = branches, points
        self.p = SymbolicNotation()
        self.indices = indices(map(str, points), branches)
        vars(self).update(self.indices)
        self.phi, self.theta_t, self.z = sympy.symbols("phi theta_t z")
        self.theta = sympy.symbols(f"theta_1:{d + 1}") if statement.per_axis else THETA
        self.d = sympy.Integer(d) if statement.id == "theorem-8" else sympy.Symbol("d")
        self.root3 = sympy.sqrt(3)
        self.rho = self.p.named("rho", lambda: sympy.Symbol("theta_tilde") / THETA)
        self.smaller = SimpleNamespace(determinant=self._minor, minor=self._minor)

    def _minor(self, *sizes: Index) -> sympy.Expr:
        return Minor(THETA, N, *sizes)

    def named_matrix(self, name: str, entry: Callable[[Index, Index], Any]) -> Any:
        def meaning() -> sympy.Lambda:
            row, column = indices("kl", self._branches).values()
            points = points_where("ijkl", "i <= j and j >= 2")
            cases = self._branches.piecewise(lambda: entry(row, column), points)
            return sympy.Lambda((row.expression, column.expression), cases)

        self.p.meanings[subscripted(name)] = meaning
        return subscripted(name)


def _constant(p: Any, k: int, l: int) -> Any:
    return p.appendix_constant(k, l) if isinstance(p, SymbolicNotation) else appendix_b.C(p, k, l)


@contextlib.contextmanager
def _as_the_paper_writes_it() -> Iterator[None]:
    """Brackets are not multiplied out, and the constants of Appendix B keep their names."""
    with (
        distribute(False),
        patch.object(inverse, "C", _constant),
        patch.object(inverse_approximations, "C", _constant),
    ):
        yield


def symbolic(statement: Statement, printed: bool, d: int) -> tuple[sympy.Expr, Definitions]:
    """The right side, and the definitions of its symbols."""
    names = [name for name in statement.arguments if name in INDICES]
    points = points_where([*names, *("d" if statement.per_axis else "")], statement.range(printed))
    branches = Branches()
    at = _SymbolicPoint(statement, d, branches, points)
    with _as_the_paper_writes_it():
        expression = branches.piecewise(lambda: statement.right(printed)(at), points)
        return expression, _definitions(expression, at.p.meanings)


def definitions_for(expression: sympy.Expr) -> Definitions:
    """Those of the paper's symbols that occur in a user's own expression."""
    p = SymbolicNotation()
    p.named("rho", lambda: sympy.Symbol("theta_tilde") / THETA)
    for k in range(-2, 4):
        for sequence in (p.tau, p.tau_star, p.tau_hat, p.tau_tilde):
            sequence(k)
            sequence(sympy.Symbol("k"))
    for k in range(1, 8):
        for l in (1, 2):
            p.appendix_constant(k, l)
    return _definitions(expression, p.meanings)


def _definitions(expression: sympy.Expr, meanings: Mapping[Any, Callable[[], Any]]) -> Definitions:
    def used_in(formula: sympy.Basic) -> list[Any]:
        found = formula.free_symbols | {call.func for call in formula.atoms(sympy.Function)}
        return sorted(found & meanings.keys(), key=str, reverse=True)

    spelled: dict[Any, sympy.Expr] = {}
    pending = used_in(expression)
    while pending:
        if (symbol := pending.pop()) not in spelled:
            spelled[symbol] = sympy.sympify(meanings[symbol]())
            pending += used_in(spelled[symbol])
    uses = {symbol: used_in(spelled[symbol]) for symbol in sorted(spelled, key=str, reverse=True)}
    order = list(graphlib.TopologicalSorter(uses).static_order())
    return Definitions((symbol, spelled[symbol]) for symbol in reversed(order))
