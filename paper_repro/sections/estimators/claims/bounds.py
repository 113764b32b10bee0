"""The bounds (28) to (30), and the sum that ends the proof of Theorem 10."""

import bisect
import math

from flint import arb, ctx

from paper_repro.oracle.expected_likelihood import Point, Truth
from paper_repro.paper import sieve
from paper_repro.sections.estimators.claims import comparison
from paper_repro.sections.estimators.claims.comparison import (
    EPSILON,
    NU,
    SETTING,
    SETTING_TEXT,
    TRUTH,
    Ratio,
    WholeSieve,
)
from paper_repro.sections.estimators.claims.points import (
    BITS,
    EXACT_MOMENTS,
    agree,
    expected,
    long_ladder,
    truth_and_rivals,
)
from paper_repro.verify.model import Check, Erratum, Evidence, Finding, Measurement, Witness
from paper_repro.verify.registry import claim
from paper_repro.verify.scope import Scope
from paper_repro.verify.settings import Settings


def _brace(law: Truth, bar: Point, rival: Point) -> arb:
    return sieve.brace(arb.pi(), law.n, expected(law, bar), expected(law, rival), arb(EPSILON))


def _term(law: Truth, bar: Point, rival: Point) -> arb:
    variance = 4 * law.log_ratio_variance(rival, bar) / law.n ** (2 * law.d)
    return sieve.chebyshev_term(variance, _brace(law, bar, rival))


def _printed_chebyshev() -> Check:
    witness = None
    sizes = [m**5 for m in range(2, 9)]
    for n in sizes:
        ratio = comparison.against_farther_neighbour(n)
        bound = WholeSieve(n).printed_sum(ratio.bar)
        least = 1 - ratio.most_chance_below_epsilon
        if ratio.is_allowed and bound < least:
            at = {"n": n, "point of comparison": list(ratio.bar)} | comparison.WITNESSED_AT
            witness = Witness(
                at, bound, least, "the probability, as bounded above in print and below by us"
            )
            break
    return Check(
        witness is None,
        Evidence.CERTIFIED,
        rf"With {SETTING_TEXT}, and the farther neighbour of $\phi$ as $\bar\phi$, the sum is "
        r"taken over all of $\Omega_{n,\varepsilon}$, in float64 from exact traces. Cantelli's "
        "inequality for one rival bounds the probability from below.",
        SETTING | {"n": sizes},
        witness=witness,
    )


def _is_chebyshevs_term(law: Truth, bar: Point, rival: Point) -> bool:
    distance = law.log_ratio_mean(rival, bar) - arb(EPSILON).log()
    return agree(_brace(law, bar, rival), 2 * distance / law.n**law.d) and agree(
        _term(law, bar, rival), law.log_ratio_variance(rival, bar) / (distance * distance)
    )


@claim(
    "eq-28",
    title="Chebyshev's inequality over the sieve",
    statement=r"""$$P\Bigl\{\sup_{\Omega_{n,\varepsilon}}
\log\frac{L_n(\tilde\phi,\tilde\theta)}{L_n(\bar\phi,\bar\theta)}\ge\log\varepsilon\Bigr\}
\le\sum_{\Omega_{n,\varepsilon}}\operatorname{Var}\Bigl\{\frac{T_{\tilde\theta}}{\tilde\phi^d}
-\frac{T_{\bar\theta}}{\bar\phi^d}\Bigr\}\,B^{-2},$$

where

$$\begin{aligned}B={}&-\log\frac{\tilde\phi^d}{\bar\phi^d}
-3\log\frac{\bar\theta_1\cdots\bar\theta_d}{\tilde\theta_1\cdots\tilde\theta_d}
-\frac1n\sum_{t=1}^d\log\frac{\lvert R_{\tilde\theta_t,n}\rvert}{\lvert R_{\bar\theta_t,n}\rvert}\\
&-\frac{E\,T_{\tilde\theta}}{\tilde\phi^d}+\frac{E\,T_{\bar\theta}}{\bar\phi^d}
-\frac{2\log\varepsilon}{n^d}.\end{aligned}$$""",
    reading=r"We read a stray $\bar\theta_1$ in the first term of the variance as "
    r"$\tilde\theta_1$.",
    uses=("step-log-likelihood-ratio", "step-union-bound"),
    written_proof=r"""By the [union bound](claim:step-union-bound), the probability is at most the
sum of $P\{V-E\,V\le B\}$, where $V$ is the difference in the variance. If $B<0$, each event implies
$\lvert V-E\,V\rvert\ge\lvert B\rvert$, and Chebyshev's inequality bounds its probability by
$B^{-2}\,\mathrm{Var}\,V$. $\square$""",
    equations=(28,),
    erratum=Erratum(
        "substantive",
        printed=r"The bound, for any point of comparison within $n^{-\nu}$ of the truth.",
        repaired=r"The same bound, provided $B<0$ at every point of $\Omega_{n,\varepsilon}$. "
        "Squaring hides the sign, which Chebyshev's inequality needs.",
        consequence=r"The proviso holds for large $n$ once $\bar\phi$ is chosen as in the repair "
        "of (29).",
        summary=r"The inequality needs each rival to be less likely on average than the point "
        r"of comparison, which a free choice of $\bar\phi$ does not ensure.",
        follows_from="theorem-10/likelihood-ratio",
    ),
)
def chebyshev(settings: Settings) -> Finding:
    sizes = [settings.n, 40]
    passed = True
    with ctx.workprec(BITS):
        for d in (3, 4):
            truth, (bar, *rivals) = truth_and_rivals(settings, d)
            passed &= all(
                _is_chebyshevs_term(Truth(truth, n), bar, p) for n in sizes for p in rivals
            )
    repaired = Check(
        passed,
        Evidence.CERTIFIED,
        r"In $d=3$ and $4$, $n^dB/2$ must equal the exact mean of the log-likelihood ratio less "
        r"$\log\varepsilon$, and each term the exact variance over the square of that, to 20 "
        "digits. With $B<0$ the sum is then Chebyshev's inequality under a union bound.",
        {"n": sizes},
    )
    return Finding(_printed_chebyshev(), repaired)


def _gap_scale(scope: Scope, n: int) -> float:
    """What |B| is multiplied by, so that (29) keeps it away from zero."""
    return math.sqrt(float(scope.size(n=n)))


def _sign_change(m: int, scope: Scope) -> tuple[Ratio, float, float] | None:
    """Where B changes sign as φ drifts between the sieve's mth point and the next.

    Returns the comparison there, n|B| at the better of the two sizes, and n times B's jump.
    """
    centre = (m + 0.5) / TRUTH[0]
    indices = [(m, round(1.85 * centre), *[round(centre)] * 2), (m + 1, *[round(centre)] * 3)]

    def ratio(n: int) -> Ratio:
        return Ratio(n, *(tuple(i / n**NU for i in point) for point in indices))

    def brace(n: int) -> float:
        with ctx.workprec(BITS):
            return float(_brace(Truth(TRUTH, n), ratio(n).bar, ratio(n).rival))

    sizes = range(comparison.size_at(m + 0.1), comparison.size_at(m + 0.9))
    after = sizes[0] + bisect.bisect(sizes, False, key=lambda n: brace(n) < 0)
    n = min(after - 1, after, key=lambda size: abs(brace(size)))
    if not (brace(after - 1) >= 0 > brace(after) and ratio(n).is_allowed):
        return None
    scale = _gap_scale(scope, n)
    return ratio(n), scale * abs(brace(n)), scale * (brace(after - 1) - brace(after))


def _printed_gap(scope: Scope) -> Check:
    found = [change for m in (3, 6, 12) if (change := _sign_change(m, scope))]
    method = (
        rf"With {SETTING_TEXT}, $\bar\phi$ is the sieve point above $\phi$, and a rival has the "
        r"one below it and a wrong $\theta_1$. Bisection finds sizes at which the exact $B$ "
        "changes sign between $n-1$ and $n$. The bound fails if $n$ times that jump falls with $n$."
    )
    if len(found) < 3:
        return Check(False, Evidence.RATE, f"{method} The search did not find them all.")
    (first, first_gap, first_jump), *_, (last, last_gap, last_jump) = found
    order = math.log(first_jump / last_jump) / math.log(last.n / first.n)
    quantity = (
        r"the least limit of $n\lvert B\rvert$ that the proof's $g$ allows, against its value at "
        f"the last n (at first {first_gap:.3g})"
    )
    ratios = [ratio for ratio, _, _ in found]
    return Check(
        order < NU / 2,
        Evidence.RATE,
        method,
        SETTING | {"n": [ratio.n for ratio in ratios]},
        {"order of n times the jump": Measurement(order, 1e-4)},
        Witness(comparison.place_of(ratios), comparison.least_g(), last_gap, quantity),
    )


@claim(
    "eq-29",
    title="Every rival loses at least order 1/n",
    order="n^2",
    statement=r"""With $B$ as in (28), $s=\phi^d/\tilde\phi^d$ and $\bar s=\phi^d/\bar\phi^d$,
uniformly over $\Omega_{n,\varepsilon}$,

$$B^{-2}=\Bigl\{f(s)+\frac sn\sum_tg(\theta_t,\tilde\theta_t)-f(\bar s)
-\frac{\bar s}n\sum_tg(\theta_t,\bar\theta_t)+O(n^{-2})\Bigr\}^{-2}\le O(<order>).$$""",
    reading="We read the first expectation in $B$, misprinted here, as it stands in (28).",
    unchecked="The middle member. It is the expansion before (29), used twice, and needs the same "
    "repair.",
    written_proof=r"The repair is the conclusion of "
    r"[step 3 of the proof of Theorem 10](claim:theorem-10). $\square$",
    uses=("step-divergence-expansion", "step-f-and-g"),
    equations=(29,),
    argument=r"$f(s)-f(\bar s)$ can be negative and of order $n^{-2\nu}$, which for $\nu<1/2$ "
    r"outweighs the terms in $1/n$. As $n$ grows the sieve slides past $\phi$, so $B$ changes sign "
    r"again and again, in jumps of order $n^{-1-\nu}$.",
    erratum=Erratum(
        "substantive",
        printed=r"$B^{-2}\le O(<order>)$ for any sieve point $\bar\phi$ within $n^{-\nu}$ of "
        r"$\phi$.",
        repaired=r"If $\bar\phi$ minimises $f(\phi^d/\bar\phi^d)$ on the sieve, and "
        r"$\bar\theta$ is within $n^{-\nu}$ of $\theta$ on every axis, there is a $c>0$ with "
        r"$B\le-c/n$ on all of $\Omega_{n,\varepsilon}$ for large $n$. This is step 3 of "
        "the proof of Theorem 10.",
        consequence="None beyond that for Theorem 10's first display.",
        summary=r"For $\nu<1/2$, the bound can fail when $\bar\phi$ is the less likely neighbour "
        r"of $\phi$ on the sieve. That is usually the farther one, but close to a tie it can be "
        "the nearer.",
        follows_from="theorem-10/likelihood-ratio",
    ),
)
def gap(settings: Settings, scope: Scope) -> Finding:
    sizes, ties = comparison.midway_sizes(settings), comparison.tie_sizes(settings)
    gaps, at_ties = (
        [_gap_scale(scope, w.n) * w.gaps(w.repaired_bar).min() for w in map(WholeSieve, group)]
        for group in (sizes, ties)
    )
    limit = comparison.least_g()
    repaired = Check(
        all(limit / 2 < value < 2 * limit for value in (*gaps[-2:], *at_ties)),
        Evidence.RATE,
        r"The exact $B$ is computed on all of $\Omega_{n,\varepsilon}$, with the least favourable "
        r"$\bar\theta$, at sizes that put $\phi$ halfway between two sieve points, and on both "
        r"sides of two ties, where $\bar\phi$ jumps to the next sieve point. At the last two of "
        "the former and all of the latter, the least $-nB$ must be within a factor of 2 of its "
        r"limit $g(1,1+\varepsilon)$.",
        {"n": sizes, "n beside a tie": ties},
        {
            "least -nB at the last n": Measurement(gaps[-1], 1e-5),
            "least -nB beside a tie": Measurement(min(at_ties), 1e-5),
            "its limit": Measurement(limit),
        },
    )
    return Finding(_printed_gap(scope), repaired)


@claim(
    "eq-30",
    title="The variance of the ratio",
    order="n^{-d}",
    statement=r"""$$\operatorname{Var}\Bigl\{\frac{T_{\tilde\theta}}{\tilde\phi^d}
-\frac{T_{\bar\theta}}{\bar\phi^d}\Bigr\}
\le2\operatorname{Var}\frac{T_{\tilde\theta}}{\tilde\phi^d}
+2\operatorname{Var}\frac{T_{\bar\theta}}{\bar\phi^d}=O(<order>)$$

as $n\to\infty$, uniformly over both points in the box.""",
    written_proof=r"This is [step 4 of the proof of Theorem 10](claim:theorem-10). $\square$",
    uses=("eq-27",),
    equations=(30,),
)
def variance(settings: Settings, scope: Scope) -> Check:
    sizes, passed, measurements = long_ladder(settings)[-2:], True, {}
    with ctx.workprec(BITS):
        for d in (3, 4):
            truth, (bar, rival, _) = truth_and_rivals(settings, d)
            bounds = []
            for n in sizes:
                law = Truth(truth, n)
                own, other = law.form_covariance(bar, bar), law.form_covariance(rival, rival)
                of_sum = own + other + 2 * law.form_covariance(bar, rival)
                bound = sieve.variance_bound(other, own)
                passed &= (
                    agree(bound - 4 * law.log_ratio_variance(rival, bar), of_sum) and of_sum > 0
                )
                bounds.append(bound / n ** (2 * d))
            order = math.log(bounds[0] / bounds[1]) / math.log(sizes[1] / sizes[0])
            passed &= abs(order - scope.power(d)) < 0.1
            measurements[f"order at d = {d}"] = Measurement(order, 1e-6)
    method = (
        "The right side must exceed the left by exactly the variance of the sum of the two terms, "
        f"and show an order in $1/n$ within 0.1 of $d$. {EXACT_MOMENTS}"
    )
    return Check(passed, Evidence.RATE, method, {"n": sizes}, measurements)
