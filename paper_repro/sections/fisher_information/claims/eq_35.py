"""Equation (35), the interior of the diagonal with its geometric sums carried out."""

from collections.abc import Iterator
from functools import reduce

import sympy
from flint import arb, ctx

from paper_repro.oracle import traces
from paper_repro.oracle.matrices import ball_parameters, determinant
from paper_repro.paper import diagonal_sum as printed
from paper_repro.paper.determinant_expansion import leading_term
from paper_repro.paper.inverse_approximations import Approximations
from paper_repro.paper.notation import Notation
from paper_repro.sections.asymptotics.claims.root_expansions import ANALYTIC, series_notation
from paper_repro.sections.asymptotics.claims.roots import dense_roots
from paper_repro.sections.asymptotics.claims.theorem_5 import geometric_base
from paper_repro.sections.fisher_information.claims.comparison import HAT_AS_TILDE, over_pairs
from paper_repro.verify.evidence import laurent, rate
from paper_repro.verify.evidence.balls import TIGHT_BITS, agree
from paper_repro.verify.evidence.confirmation import confirmed, proof
from paper_repro.verify.evidence.laurent import same
from paper_repro.verify.model import Check
from paper_repro.verify.registry import claim
from paper_repro.verify.scope import Scope
from paper_repro.verify.settings import Settings


def _braces(theta: float, other: float, n: int, scope: Scope) -> Iterator[tuple[arb, arb]]:
    """For each i, the printed brace and what the dense entry leaves for it."""
    bits = rate.geometric_bits(n)
    inverse = traces.inverse(theta, n, bits)
    diagonal = traces.ratio_diagonals(theta, other, n, bits).plain
    symbols = Approximations(Notation(*ball_parameters(theta, n)), n)
    other_w, other_u = ball_parameters(other, n)
    for i in (i for i in range(1, n + 1) if scope.covers("n", "i")(n, i)):
        explicit = printed.explicit_terms(
            lambda k, l: inverse[k - 1, l - 1], n, i, other_w, other_u
        )
        yield printed.brace(symbols, i, other_w, other_u), diagonal[i - 1] - explicit


@claim(
    "eq-35",
    title="An interior entry of the diagonal",
    statement=r"""Let $M = R_{\tilde\theta,n}R_{\theta,n}^{-1}$, $P = R_{\theta,n}^{-1}$,
$c_k = (1 + k\tilde w)e^{-k\tilde w}$, $r_l = r_{\alpha_l}$, $s = \alpha_2/\alpha_1$,
$A_l = \tilde a\alpha_l + u^2\tilde b$ and $B_l = a\alpha_l + u^2b$. For <range>,

$$\begin{aligned}
M_{i,i} &= c_{i-1}P_{n-i+1,n} + c_{i-2}P_{n-i+1,n-1} + c_1P_{i-1,i} + P_{i,i} + c_1P_{i,i+1}
+ c_{n-i}P_{i,n} \\
&\quad + \frac{u^2}{\tau_{-1}^4\alpha_1^2(\alpha_1 - \alpha_2)}
\Big\{C_{6,1}\big[(B_1 - B_2s^{n-i-1})F_1 + r_1^{-i}(B_1G_1 - B_2s^{n-1}G_2)\big] \\
&\qquad - \frac{C_{6,2}A_2}{A_1}\big[r_1^i(B_1s^{-3} - B_2s^{n-i-4})F_2
+ r_1^{-i}(B_1s^{i-3}G_1 - B_2s^{n+i-4}G_2)\big]\Big\} \\
&\qquad \times [1 + O(<order>)],
\end{aligned}$$

where the $O$-factor multiplies the brace alone, and

$$\begin{aligned}
F_1 &= \frac{r_1^4(1 + 2\tilde w) - r_1^5(1 + \tilde w) + r_1^{i+1}[1 + (i-3)\tilde w]
- r_1^i[1 + (i-2)\tilde w]}{r_1^2(1 - r_1)^2}, \\
F_2 &= \frac{r_2^{-1}[1 + (i-3)\tilde w] - r_2^{-2}[1 + (i-2)\tilde w] - r_2^{3-i}(1 + \tilde w)
+ r_2^{2-i}(1 + 2\tilde w)}{(1 - r_2)^2}, \\
G_l &= \frac{r_l^{i+2}(1 + 2\tilde w) - r_l^{i+3}(1 + \tilde w) - r_l^n[1 + (n-i)\tilde w]
+ r_l^{n+1}[1 + (n-i-1)\tilde w]}{(1 - r_l)^2}.
\end{aligned}$$

"""
    f"This holds {rate.UNIFORMLY_IN_BOTH}, and over $i$.",
    uses=("theorem-7", "step-geometric-ratios"),
    equations=(35,),
    reading=HAT_AS_TILDE,
    unchecked="The middle member, which writes the entry out as a row times a column.",
    order="s^n",
    range=r"5 \le i \le n-2",
    argument=r"""By (21), $s^n$ and $q^n$ are of the same order, where
$q = (2-\sqrt3)/(2+\sqrt3)$.""",
)
def interior_entry(settings: Settings, scope: Scope) -> Check:
    def remainder(pair: tuple[float, float], n: int) -> arb:
        errors = (abs(true / brace - 1) for brace, true in _braces(*pair, n, scope))
        return reduce(arb.max, errors) / scope.size(s=arb(geometric_base()), n=n, w=arb(1) / n)

    def is_exact(n: int) -> bool:
        with ctx.workprec(rate.geometric_bits(n)):
            p = Notation(*ball_parameters(settings.theta, n))
            factor = leading_term(p, n) / determinant(settings.theta, n)
            braces = _braces(settings.theta, 2 * settings.theta, n, scope)
            return all(agree(brace * factor, true) for brace, true in braces)

    points, sizes = rate.pairs(settings.theta), rate.short_ladder(settings)
    decay = rate.geometric_decay(remainder, points, sizes, base=1)
    method = f"Against dense matrices, at every index in the range. {rate.GEOMETRIC_METHOD}"
    return confirmed(
        decay.check(method, "θ, θ̃"),
        all(map(is_exact, (7, 8, 11))),
        "With the dominant term of the determinant over the determinant as its $O$-factor, the "
        f"brace must also be right to {TIGHT_BITS} bits at $n = 7, 8, 11$.",
    )


@claim(
    "step-geometric-ratios",
    title="The ratios of the geometric sums",
    statement=r"""With $\tilde w = \tilde\theta/n$,

$$r_{\alpha_l} = \frac{e^{-\tilde w}\tau_{-1}}{(b + \tau_{-1}u)\alpha_l}
= \frac{e^{-\tilde w}u}{\alpha_l}, \qquad r_{\alpha_1} = -\frac{1 + O(<order>)}{2+\sqrt3},
\qquad r_{\alpha_2} = -\frac{1 + O(<order>)}{2-\sqrt3}$$"""
    f"\n{rate.UNIFORMLY_IN_BOTH}.",
    uses=("theorem-1",),
    order="n^{-1}",
    argument=ANALYTIC + r" The factor $e^{-\tilde w}$ is $1 + O(n^{-1})$ in the same way.",
)
def geometric_ratios(settings: Settings, scope: Scope) -> Check:
    def remainder(theta: float, other: float, n: int) -> arb:
        roots = dense_roots(theta, n)
        ratio = -ball_parameters(other, n)[1] * (roots.smaller / roots.larger).sqrt()
        return ratio - printed.geometric_ratio_limits(arb(3).sqrt())[0]

    w, u, other_u = sympy.symbols("w u v", positive=True)
    symbolic, series = Notation(w, u, sympy.sqrt), series_notation()
    other_series = (-laurent.rho * laurent.w).exp()
    proved = all(
        same(*printed.geometric_ratio(symbolic, other_u, l))
        and (printed.geometric_ratio(series, other_series, l)[1] - limit).is_small(scope.power())
        for l, limit in enumerate(printed.geometric_ratio_limits(laurent.root3), start=1)
    )
    method = r"""SymPy shows the two forms to be identical and expands them in $w$. The remainder
of $r_{\alpha_1}$ is also measured."""
    return proof(proved, method, over_pairs(settings, remainder, scope.power()))
