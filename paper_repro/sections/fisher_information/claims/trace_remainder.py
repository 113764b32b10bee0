"""The uniform remainder of the trace, and the proof that it gives to each expansion."""

import math
from dataclasses import replace

import sympy
from flint import arb, ctx

from paper_repro.oracle.traces import ratio_trace
from paper_repro.sections.fisher_information.claims import derivation
from paper_repro.sections.fisher_information.claims.comparison import BOTH, over_pairs
from paper_repro.sections.fisher_information.claims.derivation import (
    ORDERS,
    THETA,
    H,
    trace_per_site,
)
from paper_repro.sections.fisher_information.claims.trace_bound import remainder_constant
from paper_repro.verify.evidence import rate
from paper_repro.verify.evidence.confirmation import proof
from paper_repro.verify.evidence.laurent import RHO
from paper_repro.verify.model import Check, Measurement
from paper_repro.verify.registry import claim
from paper_repro.verify.settings import Settings

REMAINDER_ID = "extension-trace-remainder"


def with_bound(check: Check, remainder: sympy.Expr, order: int, power: str = "") -> Check:
    """Proved if `remainder` has a bound of that order in h. It is shown times n^power."""
    bound = derivation.bound(remainder, order)
    if bound is None:
        return proof(
            False, "The derived remainder has a term of lower order than is stated.", check
        )
    digits = len(str(bound.constant)) - 1
    size = rf"{bound.constant / 10**digits:g} \times 10^{{{digits}}}\,{sympy.latex(bound.shape)}"
    method = (
        rf"SymPy bounds the remainder by ${size}\,n^{{{power}-{order}}}$ for $n \ge 6$, "
        r"$n \ge 4S$, where $S$ is 1 more than the largest $\theta$ involved. It starts from the "
        r"certified remainder of $\operatorname{tr}(R_{\theta,n}^{-1}R_{\tilde\theta,n})$."
    )
    constant = {"constant of the bound": Measurement(bound.constant, rtol=0.1)}
    return proof(True, method, replace(check, measurements={**check.measurements, **constant}))


@claim(
    REMAINDER_ID,
    title="The remainder of the trace, with its constant",
    statement=r"""Let $T$ be the series in $1/n$ of the first term of the closed form,
$(A_0 + kB_0)/n$, through $n^{-2}$, and let

$$r = \theta^3\Big[\frac1n\operatorname{tr}(R_{\theta,n}^{-1}R_{\tilde\theta,n}) - T\Big].$$

Take any $S \ge 1 + \max(\theta, \tilde\theta)$. For $n \ge 6$, $n \ge 4S$ and all $i, j \ge 0$,

$$\Big\lvert\frac{\partial^{i+j}r}{\partial\theta^i\,\partial\tilde\theta^j}\Big\rvert
\le i!\,j!\,\frac{KS^6}{n^3},$$

where $K$ is the constant that the check certifies. It is far from sharp. In the bounds that follow
from this one, $S$ is 1 more than the largest $\theta$ involved.""",
    uses=("extension-trace-closed-form",),
    argument=r"""**The root.** Let $w$ and $\tilde w = \tilde\theta/n$ be complex, of modulus at
most $1/2$. The prover shows that $y = z/u$ solves $y + 1/y = 2c$, where
$2c = -(\sinh 2w - 2w)/(w\cosh w - \sinh w)$. Over $w^3$, both brackets are series with no negative
coefficient, so each is farthest from its first term at $w = 1/2$. That confines $c$ to a box on
which $1 - c^{-2}$ has a positive real part. So $y = c(1 + \sqrt{1 - c^{-2}})$, with the principal
root, is holomorphic and lies in a box too. For $w > 0$ it is the solution below $-1$, as
$\alpha_1/u$ is.

**The coefficients.** Ball arithmetic shows that no denominator vanishes, other than $(1-u)^3$, and
$\lvert(1-u)/w\rvert \ge 4 - 2\sqrt e > 0$. So $P$, $q$, $g$, $a_i = w^3A_i$ and $b_i = w^3B_i$ are
holomorphic. By the maximum principle, bounds on $\lvert w\rvert = \lvert\tilde w\rvert = 1/2$,
which balls cover, hold inside. Write them with a bar. Those of $P$, $q$ and $g$ are below 1.

**The series.** Let $\theta$ and $\tilde\theta$ be complex, of modulus at most $S \le n/4$. Then
$\theta^3(A_0 + kB_0)/n = n^3b_0 + n^2(a_0 - 6b_0)$, and $\theta^3T$ keeps the terms of $b_0$ of
degree below 6 in $(w, \tilde w)$, and those of $a_0 - 6b_0$ below 5. By Cauchy's estimate, the
terms of degree $m$ add up to at most $(2S/n)^m \le 2^{-m}$ times the bound. So the two tails come
to at most $(128\bar b_0 + 64\bar a_0 + 384\bar b_0)S^6/n^3$.

**The rest.** What remains of $r$ is

$$n^2\,\frac{[a_1 - Pa_0 + k(b_1 - Pb_0)]q^k + (a_2 + kb_2)g^k}{1 + Pq^k}.$$

The denominator is at least $1 - \bar P$ in modulus. Times $n^3$, the bound of each of the two
terms falls from some $k$ on, and the check takes its largest value up to there. As $S \ge 1$, this
gives $\lvert r\rvert \le KS^6/n^3$. Cauchy's estimate on the discs of radius 1 about the real
$\theta$ and $\tilde\theta$ gives the derivatives.""",
)
def trace_remainder(settings: Settings) -> Check:
    series = sympy.Poly(trace_per_site(), THETA, RHO, H, sympy.sqrt(3))

    def remainder(theta: float, other: float, n: int) -> arb:
        point = arb(theta), arb(other) / theta, 1 / arb(n), arb(3).sqrt()
        terms = (
            math.prod((x**k for x, k in zip(point, powers, strict=True)), start=arb(c.p) / c.q)
            for powers, c in series.terms()
        )
        return ratio_trace(theta, other, n) / n - sum(terms)

    def share_of_bound(theta: float, other: float, n: int) -> arb:
        size = constant * (1 + arb(max(theta, other))) ** 6 / n**3
        return abs(remainder(theta, other, n)) * theta**3 / size

    constant = remainder_constant(ORDERS)
    with ctx.workprec(rate.BITS):
        pairs, sizes = rate.pairs(settings.theta), rate.ladder(settings)
        shares = [share_of_bound(*pair, n) for pair in pairs for n in sizes]
    check = over_pairs(settings, remainder, ORDERS, BOTH)
    measurements = {**check.measurements, "K": Measurement(constant, rtol=0.1)}
    return proof(
        all(share < 1 for share in shares),
        f"Ball arithmetic certifies $K = {constant}$. Dense traces must lie within the bound.",
        replace(check, measurements=measurements),
    )
