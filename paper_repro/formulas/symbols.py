"""The paper's notation in SymPy: α₁, ã, τ_k, C_{k,l} and the rest stay symbols."""

import functools
from collections.abc import Callable
from fractions import Fraction
from typing import Any

import sympy

from paper_repro.formulas.branches import Branches, Index, points_where
from paper_repro.formulas.digits import accurate, to_mpmath
from paper_repro.formulas.point import Point
from paper_repro.paper import appendix_b
from paper_repro.paper.notation import Notation

THETA, N, W, U = sympy.symbols("theta n w u")
# The names are those that SymPy typesets as the paper does.
_SCALARS = {
    "a": "a",
    "b": "b",
    "a_tilde": "atilde",
    "b_tilde": "btilde",
    "alpha_1": "alpha_1",
    "alpha_2": "alpha_2",
}
_SEQUENCES = {"tau": "tau", "tau_star": "tau^*", "tau_hat": "tauhat", "tau_tilde": "tautilde"}


class _Subscripted(sympy.Function):
    """A sequence or a matrix at a symbolic index."""

    def _latex(self, printer: Any, exp: str | None = None) -> str:
        letter = printer._print(sympy.Symbol(type(self).__name__))
        text = f"{{{letter}}}_{{{','.join(map(printer._print, self.args))}}}"
        return f"{text}^{{{exp}}}" if exp else text


@functools.cache
def subscripted(name: str) -> Any:
    return type(name, (_Subscripted,), {})


class Minor(sympy.Function):
    """|R_{θ,n;m}| of (θ, n, m), or |R_{θ,n;−i,−j;m}| of (θ, n, i, j, m). `evalf` computes it."""

    def _latex(self, printer: Any, exp: str | None = None) -> str:
        theta, n, *deleted, m = map(printer._print, self.args)
        groups = [f"{theta},{n}", ",".join(f"-{index}" for index in deleted), m]
        text = rf"\left|R_{{{';'.join(filter(None, groups))}}}\right|"
        return f"{text}^{{{exp}}}" if exp else text

    def _eval_evalf(self, prec: int) -> sympy.Float | None:
        theta, *sizes = self.args
        if not (theta.is_Number and all(size.is_Integer for size in sizes)):
            return None
        n, *indices = map(int, sizes)
        arguments = {"theta": Fraction(*sympy.Rational(theta).as_numer_denom()), "n": n}

        def compute() -> Any:
            minors = Point(arguments).smaller
            return minors.minor(*indices) if len(indices) > 1 else minors.determinant(*indices)

        digits = prec // 3
        return sympy.Float(to_mpmath(accurate(compute, digits), digits), precision=prec)


class SymbolicNotation(Notation):
    """Each symbol that a formula uses is noted in `meanings`, to be spelled out afterwards."""

    def __init__(self) -> None:
        super().__init__(W, U, sympy.sqrt)
        self.meanings: dict[Any, Callable[[], Any]] = {
            W: lambda: THETA / N,
            U: lambda: sympy.exp(-W),
        }
        for attribute, name in _SCALARS.items():
            spell_out = functools.partial(getattr(Notation, attribute).func, self)
            setattr(self, attribute, self.named(name, spell_out))
        for method, name in _SEQUENCES.items():
            setattr(self, method, functools.partial(self._term, name, getattr(self, method)))

    def named(self, name: str, meaning: Callable[[], Any]) -> sympy.Symbol:
        self.meanings[sympy.Symbol(name)] = meaning
        return sympy.Symbol(name)

    def appendix_constant(self, k: int, l: int) -> sympy.Symbol:
        return self.named(f"C_{k},{l}", lambda: appendix_b.C(self, k, l))

    def _term(self, name: str, sequence: Callable[[Any], Any], index: Any) -> sympy.Expr:
        index = sympy.sympify(index)
        if index.is_Integer:
            if sequence(int(index)) == 0:
                return sympy.Integer(0)
            return self.named(f"{name}_{index}", lambda: sequence(int(index)))

        def meaning() -> sympy.Lambda:
            branches, k = Branches(), sympy.Symbol("k")
            points = points_where("k", "True", smallest=-3)
            return sympy.Lambda(k, branches.piecewise(lambda: sequence(Index(k, branches)), points))

        self.meanings[subscripted(name)] = meaning
        return subscripted(name)(index)
