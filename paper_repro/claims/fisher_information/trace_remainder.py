"""The uniform remainder of the trace, and the proof that it gives to each expansion."""

import math
from dataclasses import replace

import sympy
from flint import arb

from paper_repro.claims.evidence import rate
from paper_repro.claims.evidence.confirmation import proof
from paper_repro.claims.evidence.laurent import RHO
from paper_repro.claims.fisher_information import derivation
from paper_repro.claims.fisher_information.comparison import BOTH, over_pairs
from paper_repro.claims.fisher_information.derivation import ORDERS, THETA, H, trace_per_site
from paper_repro.claims.fisher_information.trace_bound import remainder_constant
from paper_repro.claims.model import Check, Measurement
from paper_repro.claims.registry import claim
from paper_repro.claims.settings import Settings
from paper_repro.oracle.matrices import working_precision
from paper_repro.oracle.traces import ratio_trace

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
        rf"SymPy bounds the remainder by ${size}\,n^{{{power}-{order}}}$ for $n \ge 6$, $n \ge 4S$."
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
    argument=r"""Let $w$ and $\tilde w = \tilde\theta/n$ be complex, of modulus at most $1/2$. The
prover shows that $y = z/u$ solves $y + 1/y = -(\sinh 2w - 2w)/(w\cosh w - \sinh w)$. Over $w^3$,
both brackets are series with no negative coefficient, so their values at $w = 1/2$ confine $y$ to a
box, in which it is holomorphic. Ball arithmetic shows that no denominator vanishes there, other
than $(1-u)^3$, and bounds $P$, $q$, $g$ and every $w^3A_i$ and $w^3B_i$ on the edge of the disc.

For complex $\theta$ and $\tilde\theta$ of modulus at most $S \le n/4$, Cauchy's estimate then
bounds the terms of degree $j$ in $w^3A_0$ and $w^3B_0$ by $(2S/n)^j$ times their bound on the disc.
The terms in $q^k$ and $g^k$ fall geometrically. Together these give $\lvert r\rvert \le KS^6/n^3$,
and Cauchy's estimate on discs of radius 1 gives the derivatives.""",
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
    with working_precision(rate.BITS):
        pairs, sizes = rate.pairs(settings.theta), rate.ladder(settings)
        shares = [share_of_bound(*pair, n) for pair in pairs for n in sizes]
    check = over_pairs(settings, remainder, ORDERS, BOTH)
    measurements = {**check.measurements, "K": Measurement(constant, rtol=0.1)}
    return proof(
        all(share < 1 for share in shares),
        f"Ball arithmetic certifies $K = {constant}$. Dense traces must lie within the bound.",
        replace(check, measurements=measurements),
    )
