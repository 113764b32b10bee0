"""The infinite series in the proof of Theorem 5, and equation (22), to every order."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from types import SimpleNamespace
from typing import cast

import sympy
from flint import arb, ctx

from paper_repro.oracle.matrices import ball_parameters
from paper_repro.paper import determinant_expansion as printed
from paper_repro.paper.notation import Notation, Number
from paper_repro.sections.asymptotics.claims.every_coefficient import (
    K,
    U,
    factorial,
    kth,
    same_for_every_k,
    taylor_coefficient,
)
from paper_repro.sections.asymptotics.claims.root_expansions import series_notation
from paper_repro.sections.asymptotics.claims.roots import Roots, dense_roots
from paper_repro.sections.asymptotics.claims.whitening import whitening_series
from paper_repro.verify.evidence import laurent, rate
from paper_repro.verify.evidence.laurent import W, same
from paper_repro.verify.evidence.rate import UNIFORMLY
from paper_repro.verify.methods import shared_method
from paper_repro.verify.model import Check, Evidence, Measurement
from paper_repro.verify.registry import claim
from paper_repro.verify.scope import Scope
from paper_repro.verify.settings import Settings

BALL_TERMS = 50
DIGITS = 25
EVERY_ORDER = shared_method(
    "Every Taylor coefficient",
    r"""The left side is a polynomial in $w$ and $e^w$, so its Taylor coefficients are
known in closed form. The comparison treats $k$, $k!$ and the $k$-th powers as indeterminates, and
so covers every term of the series. The lower powers of $w$ are compared one by one.""",
)


@dataclass(frozen=True)
class _Sums:
    """The printed series cut after `terms` terms, in the number type that `number` makes."""

    w: Number
    number: Callable[[int], Number]
    terms: int

    def of(self, coefficient: Callable[..., Number], argument: Number) -> Number:
        total = self.number(0)
        for k in reversed(range(self.terms)):
            total = total * argument + coefficient(k, lambda m: self.number(math.factorial(m)))
        return total

    def linear(self) -> Number:
        return self.of(printed.linear_coefficient, self.w)

    def zeta(self) -> Number:
        return self.w * self.of(printed.zeta_coefficient, self.w)


def _series_sums() -> _Sums:
    return _Sums(laurent.w, laurent.as_series, laurent.TERMS)


def _backed(
    settings: Settings,
    proved: bool,
    method: str,
    sides: Callable[[Notation, _Sums, Roots], tuple[list[arb], arb]],
) -> Check:
    """A proof, with the printed `sides` held against the one that dense determinants give."""
    n = rate.ladder(settings)[-1]
    with ctx.workprec(rate.BITS):
        p = Notation(*ball_parameters(settings.theta, n))
        values, true = sides(p, _Sums(p.w, arb, BALL_TERMS), dense_roots(settings.theta, n))
        agrees = all(abs(value / true - 1) < 10.0**-DIGITS for value in values)
    return Check(
        proved and agrees,
        Evidence.PROVED,
        f"{method} Summed to {BALL_TERMS} terms in ball arithmetic, the series must also give, to "
        f"{DIGITS} digits, the value recovered from dense determinants.",
        {"theta": settings.theta, "n": n},
        {"value": Measurement(float(true))},
    )


@claim(
    "step-linear-series",
    title="The series for the sum of the roots",
    statement=r"""$$-e^{4w}(a - 2\tau_{-1}u) = 1 + 4we^{2w} - e^{4w} = -\frac{8w^3}{3}\,S(w),
\qquad S(w) = \sum_{k=0}^\infty \frac{3!\,2^k(2^{k+2} - k - 3)\,w^k}{(k+3)!}.$$""",
    uses=("theorem-1",),
    argument=EVERY_ORDER,
)
def linear_series(settings: Settings) -> Check:
    def sides(p: Notation, sums: _Sums, roots: Roots) -> tuple[list[arb], arb]:
        series = printed.scaled_linear_series(p.w, sums.linear())
        return [series], -(roots.larger + roots.smaller) / p.u**4

    left = sympy.expand(-Notation(W, U).linear / U**4)
    term = printed.scaled_linear_series(sympy.Integer(1), kth(printed.linear_coefficient))
    p = series_notation()
    start = p.linear / p.u**4 + printed.scaled_linear_series(p.w, _series_sums().linear())
    proved = (
        same(left, printed.scaled_linear_term(W, U))
        and start.is_small(7)
        and same_for_every_k(taylor_coefficient(left, 3), term)
    )
    method = r"SymPy compares the closed forms, and the coefficient of $w^{k+3}$ for symbolic $k$."
    return _backed(settings, proved, method, sides)


@claim(
    "step-zeta",
    title="The series for the discriminant",
    order="w",
    statement=r"""$$e^{8w}[(a - 2\tau_{-1}u)^2 - 4\tau_{-1}u(b + \tau_{-1}u)]
= \frac{16w^6}{3}(1 - \zeta_w),$$

where

$$\begin{aligned}
\zeta_w &= w\sum_{k=0}^\infty
\frac{96(2w)^k - 18432(4w)^k + 209952(6w)^k - 393216(8w)^k}{(k+7)!} \\
&\quad + w\sum_{k=0}^\infty \frac{24(2w)^k - 1536(4w)^k + 5832(6w)^k}{(k+5)!}
= -4w\,[1 + O(<order>)]
\end{aligned}$$
"""
    + f"{UNIFORMLY}.",
    uses=("theorem-1",),
    argument=EVERY_ORDER,
)
def zeta_series(settings: Settings, scope: Scope) -> Check:
    def sides(p: Notation, sums: _Sums, roots: Roots) -> tuple[list[arb], arb]:
        series = printed.scaled_discriminant(p.w, sums.zeta())
        return [series], (roots.larger - roots.smaller) ** 2 / p.u**8

    p, zeta, one = series_notation(), _series_sums().zeta(), sympy.Integer(1)
    proved = (
        (p.discriminant / p.u**8 - printed.scaled_discriminant(p.w, zeta)).is_small(10)
        and (zeta - printed.zeta_first_term(p.w)).is_small(1 + scope.power())
        and same_for_every_k(
            taylor_coefficient(sympy.expand(Notation(W, U).discriminant / U**8), 7),
            printed.scaled_discriminant(one, kth(printed.zeta_coefficient))
            - printed.scaled_discriminant(one, 0),
        )
    )
    method = r"SymPy compares the coefficient of $w^{k+7}$ on both sides for symbolic $k$."
    return _backed(settings, proved, method, sides)


def _lines_of_22(p: Notation, sums: _Sums, root3: Number) -> list[Number]:
    w, u, linear, zeta = p.w, p.u, sums.linear(), sums.zeta()
    root_sum = sums.of(printed.root_coefficient, zeta)
    delta = printed.delta(
        w,
        u,
        root3,
        zeta=zeta,
        shifted_sum=sums.of(printed.shifted_coefficient, w),
        exponential_sum=sums.of(printed.exponential_coefficient, w),
        root_sum=root_sum,
    )
    return [
        p.leading * p.alpha_1,
        printed.eq_22_first_line(p),
        printed.eq_22_second_line(w, u, root3, linear, (1 - zeta).sqrt()),
        printed.eq_22_second_line(w, u, root3, linear, printed.expanded_root(zeta, root_sum)),
        printed.eq_22_last_line(w, root3, delta),
    ]


def _sums_are_as_named() -> bool:
    """The three further series are the tails of √(1 − ζ), of S(w) and of e^{4w}."""
    binomial_ratio = (K + sympy.Rational(3, 2)) / (K + 3)
    root_ratio = kth(printed.root_coefficient, K + 1) / kth(printed.root_coefficient)
    return (
        printed.root_coefficient(0, factorial) == -sympy.binomial(sympy.S.Half, 2)
        and same_for_every_k(root_ratio, binomial_ratio)
        and same_for_every_k(
            kth(printed.shifted_coefficient), kth(printed.linear_coefficient, K + 1)
        )
        and same_for_every_k(kth(printed.exponential_coefficient), taylor_coefficient(U**-4, 1) / 4)
    )


def _each_line_gives_the_next() -> bool:
    total, root, zeta, root_sum = sympy.symbols("S root zeta B", positive=True)
    root3, p = sympy.sqrt(3), Notation(W, U, sympy.sqrt)
    by_series = SimpleNamespace(
        u=U,
        sqrt=sympy.sqrt,
        linear=-(U**4) * printed.scaled_linear_series(W, total),
        discriminant=U**8 * printed.scaled_discriminant(W, 1 - root**2),
    )
    delta = printed.delta(
        W,
        U,
        root3,
        zeta=zeta,
        shifted_sum=(total - 1) / W,
        exponential_sum=(U**-4 - 1) / (4 * W),
        root_sum=root_sum,
    )
    return (
        same(p.leading * p.alpha_1, printed.eq_22_first_line(p))
        and same(
            printed.eq_22_first_line(cast(Notation, by_series)),
            printed.eq_22_second_line(W, U, root3, total, root),
        )
        and same(
            printed.eq_22_second_line(W, U, root3, total, printed.expanded_root(zeta, root_sum)),
            printed.eq_22_last_line(W, root3, delta),
        )
    )


@claim(
    "eq-22",
    title="The dominant root as a series",
    statement=r"""With $S(w)$ and $\zeta_w$ as above, and
$B = \sum_{k\ge0} (2k+1)!\,\zeta_w^k/[4^{k+1}k!\,(k+2)!]$,

$$\begin{aligned}
(b + \tau_{-1}u)\alpha_1
&= -e^{-4w}\Big[\frac{4w^3}{3}S(w) + \frac{2w^3}{\sqrt3}(1 - \zeta_w)^{1/2}\Big] \\
&= -e^{-4w}\Big[\frac{4w^3}{3}S(w) + \frac{2w^3}{\sqrt3}\Big(1 - \frac{\zeta_w}{2}
- \zeta_w^2B\Big)\Big] = -\frac{2(2+\sqrt3)w^3}{3}(1 + \Delta_{1,w}), \\
\Delta_{1,w} &= \frac{2we^{-4w}}{2+\sqrt3}\sum_{k=0}^\infty
\frac{3!\,2^{k+1}(2^{k+3} - k - 4)\,w^k}{(k+4)!}
- 4we^{-4w}\sum_{k=0}^\infty\frac{(4w)^k}{(k+1)!} \\
&\quad - \frac{\sqrt3\,\zeta_we^{-4w}}{2+\sqrt3}\Big[\frac12 + \zeta_wB\Big].
\end{aligned}$$""",
    uses=("step-linear-series", "step-zeta"),
    equations=(22,),
    unchecked=r"The second member, which is the definition of $\alpha_1$ with $e^{-4w}$ taken out.",
    argument=r"""For symbolic $k$, the terms of $B$ follow the recursion of the binomial series,
and the two sums in $\Delta_{1,w}$ are the tails of $S(w)$ and $e^{4w}$. With the sums as
indeterminates, each line is then identical to the next. $B$ converges for
$\lvert\zeta_w\rvert \le 1$, which holds for all large $n$.""",
)
def dominant_root(settings: Settings) -> Check:
    def sides(p: Notation, sums: _Sums, roots: Roots) -> tuple[list[arb], arb]:
        return _lines_of_22(p, sums, arb(3).sqrt()), -roots.larger

    derived = -whitening_series().variance
    lines = _lines_of_22(series_notation(), _series_sums(), laurent.root3)
    proved = (
        all((line - derived).is_small(10) for line in lines)
        and _sums_are_as_named()
        and _each_line_gives_the_next()
    )
    method = (
        "SymPy checks each step as an identity, and compares every line through $w^9$ with the "
        "series derived from the covariance function."
    )
    return _backed(settings, proved, method, sides)
