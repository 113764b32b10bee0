"""The expected loss in log-likelihood of a wrong point, as the proof of Theorem 10 expands it."""

import math
from collections.abc import Callable
from dataclasses import replace

import sympy
from flint import arb, ctx

from paper_repro.oracle import dense_grid
from paper_repro.oracle.expected_likelihood import Point, Truth, site_variance
from paper_repro.paper import divergence, divergence_repairs
from paper_repro.paper.sieve import Candidate
from paper_repro.sections.estimators.claims import samples
from paper_repro.sections.estimators.claims.points import (
    BITS,
    EXACT_MOMENTS,
    expected,
    long_ladder,
    mismatches,
    truth_and_rivals,
)
from paper_repro.simulation.design import PHI, Counterexample
from paper_repro.verify.evidence.rate import Decay, interval, power_decay, power_method
from paper_repro.verify.model import Check, Erratum, Evidence, Finding, Measurement, Witness
from paper_repro.verify.registry import claim, written_proof
from paper_repro.verify.scope import Scope
from paper_repro.verify.settings import Settings

Member = Callable[[Truth, Candidate, Candidate, list[arb]], arb]
_OVER = "(truth, rival)"


def _method(scope: Scope) -> str:
    return f"Compared with the exact $D_n$. {EXACT_MOMENTS} {power_method(scope.power())}"


def _value(member: Member, pair: tuple[Point, Point], n: int) -> arb:
    law = Truth(pair[0], n)
    return member(law, expected(law, pair[0]), expected(law, pair[1]), law.traces(pair[1]))


def _decay(member: Member, settings: Settings, order: int) -> Decay:
    def remainder(pair: tuple[Point, Point], n: int) -> arb:
        return _value(member, pair, n) - Truth(pair[0], n).divergence(pair[1])

    return power_decay(remainder, mismatches(settings, (3, 4)), long_ladder(settings), order)


def _witness(decay: Decay) -> Witness:
    """At the pair that is left with the largest remainder."""
    _, pair = max(zip((abs(row[-1]) for row in decay.remainders), decay.points, strict=True))
    at = {"(phi, theta)": list(pair[0]), "rival": list(pair[1])}
    return decay.witness(pair, at, "$n$ times the formula's excess over $D_n$", lambda n: n)


def _check(members: list[Member], settings: Settings, scope: Scope, method: str) -> Check:
    """The first member that fails, or else the last."""
    for member in members:
        decay = _decay(member, settings, scope.power())
        if not decay.passed:
            return decay.check(method, _OVER, _witness(decay))
    return decay.check(method, _OVER)


def _phi_bar(law: Truth) -> arb:
    return arb(law.point[0] + law.n**-Counterexample.nu / 2)


_LATER_MEMBERS: list[Member] = [
    lambda law, truth, tilde, traces: divergence.third_member(law.n, truth, tilde, traces),
    lambda law, truth, tilde, _: divergence.fourth_member(law.n, truth, tilde),
]


@claim(
    "step-divergence-chain",
    title="Reducing the expected log-likelihood ratio",
    order="n^{-2}",
    statement=r"""Let $D_n(\tilde\phi,\tilde\theta)
=2n^{-d}E\log[L_n(\phi,\theta)/L_n(\tilde\phi,\tilde\theta)]$, $s=\phi^d/\tilde\phi^d$,
$r_t=\tilde\theta_t/\theta_t$ and $M_t=R_{\tilde\theta_t,n}^{-1}R_{\theta_t,n}$. The chain before
(29) equates these expressions for $D_n$, up to $O(<order>)$ uniformly on the box:

$$\begin{aligned}
&\log\frac{\tilde\phi^d}{\bar\phi^d}-3\sum_t\log r_t
+\frac1n\sum_t\log\frac{\lvert R_{\tilde\theta_t,n}\rvert}{\lvert R_{\theta_t,n}\rvert}
+\frac{E\,T_{\tilde\theta}}{\tilde\phi^d}-1,\\
&\log\frac{\tilde\phi^d}{\bar\phi^d}+\Bigl(\frac{3n-4}n-3\Bigr)\sum_t\log r_t
-\frac{2(n-2)}{n^2}\sum_t(\tilde\theta_t-\theta_t)
+\frac{\phi^d}{\bar\phi^d}\prod_t\frac{r_t^3\operatorname{tr}M_t}n-1,\\
&-\log s-1-\frac4n\sum_t\log r_t-\frac2n\sum_t(\tilde\theta_t-\theta_t)
+s\prod_t\frac{r_t^3\operatorname{tr}M_t}n,
\end{aligned}$$

and the last with Lemma A.5's expansion for each $\operatorname{tr}M_t/n$.""",
    uses=("theorem-5", "lemma-A.5", "step-scale-moments"),
    erratum=Erratum(
        "slip",
        printed=r"$\bar\phi$ in the first two members of the chain.",
        repaired=r"Read $\phi$ for $\bar\phi$ in the logarithms, and $\tilde\phi$ for it before "
        "the product of traces.",
        consequence="None: the third member is right as printed.",
    ),
)
def chain(settings: Settings, scope: Scope) -> Finding:
    pi = arb.pi
    printed: list[Member] = [
        lambda law, a, b, _: divergence.first_member(pi(), law.n, a, b, _phi_bar(law)),
        lambda law, a, b, traces: divergence.second_member(law.n, a, b, _phi_bar(law), traces),
    ]
    repaired: list[Member] = [
        lambda law, a, b, _: divergence_repairs.first_member(pi(), law.n, a, b),
        lambda law, a, b, traces: divergence_repairs.second_member(law.n, a, b, traces),
    ]
    half_step = r"Each member is taken with $\bar\phi=\phi+n^{-1/5}/2$. "
    return Finding(
        _check([*printed, *_LATER_MEMBERS], settings, scope, half_step + _method(scope)),
        _check([*repaired, *_LATER_MEMBERS], settings, scope, "The same, for all four members."),
    )


@claim(
    "step-divergence-expansion",
    title="The expansion before (29)",
    order="n^{-2}",
    shown=samples.divergence_expansion,
    statement=r"""With $s=\phi^d/\tilde\phi^d$ and $r=\tilde\theta/\theta$, uniformly on the box,

$$D_n(\tilde\phi,\tilde\theta)=\frac2{n^d}E\log\frac{L_n(\phi,\theta)}{L_n(\tilde\phi,\tilde\theta)}
=f(s)+\frac sn\sum_{t=1}^dg(\theta_t,\tilde\theta_t)+O(<order>),$$

where $f(s)=s-\log s-1$ and

$$\begin{aligned}g(\theta,\tilde\theta)&=-4\log r-2(\tilde\theta-\theta)+h(\theta,\tilde\theta),\\
h(\theta,\tilde\theta)&=r^3+r-2-\frac{3\theta}4+\frac{\tilde\theta r}2+\frac{\tilde\theta r^3}4.
\end{aligned}$$""",
    uses=("step-divergence-chain",),
    written_proof=written_proof("estimators", "divergence_expansion"),
    erratum=Erratum(
        "substantive",
        printed=r"$D_n=f(s)+\frac sn\sum_{t=1}^dg(\theta_t,\tilde\theta_t)+O(<order>)$.",
        repaired=r"""The factor $s$ belongs only on the part $h$ of $g$ that comes from the trace:

$$D_n=f(s)+\frac1n\sum_{t=1}^d\bigl[g(\theta_t,\tilde\theta_t)
+(s-1)\,h(\theta_t,\tilde\theta_t)\bigr]+O(<order>).$$""",
        consequence=r"As printed the remainder is of order $1/n$, unless $s=1$ or the values of "
        r"$h-g$ on the axes add up to zero, as at $\tilde\theta=\theta$. Since $h$ changes "
        r"sign at $\tilde\theta=\theta$, the best $\tilde\theta$ for a wrong $\tilde\phi$ is not "
        r"$\theta$. The proof of Theorem 10 must therefore treat $\tilde\phi$ near and far from "
        r"$\phi$ apart; its conclusion stands.",
        summary=r"The factor $\phi^d/\tilde\phi^d$ multiplies all of $g$, but belongs on only "
        "a part of it.",
        order="n^{-2}",
    ),
)
def expansion(settings: Settings, scope: Scope) -> Finding:
    printed: list[Member] = [lambda law, a, b, _: divergence.last_member(law.n, a, b)]
    repaired: list[Member] = [lambda law, a, b, _: divergence_repairs.last_member(law.n, a, b)]
    return Finding(
        _check(printed, settings, scope, _method(scope)),
        _check(repaired, settings, scope.repaired or scope, "The same."),
    )


def _has_the_sign_of(slope: sympy.Expr, factor: sympy.Expr, *positive: sympy.Symbol) -> bool:
    """Whether slope/factor is a ratio of polynomials whose coefficients are all positive."""
    ratio = sympy.cancel(slope / factor)
    if ratio == 0 or not ratio.is_rational_function(*positive):
        return False
    return all(
        c > 0 for part in sympy.fraction(ratio) for c in sympy.Poly(part, *positive).coeffs()
    )


def _dense_scale_loss(s: float, n: int = 3) -> arb:
    """D_n in d = 1 when only φ is wrong, which is f(s) at every n."""
    truth, rival = (s, 2.0), (1.0, 2.0)
    form_mean = dense_grid.form_moments(truth, rival, n)[0]
    return form_mean / n - 1 - (site_variance(truth) / site_variance(rival)).log()


@claim(
    "step-f-and-g",
    title="f and g vanish only at the truth",
    statement=r"""$f(t)\ge0$ for all $t>0$, with equality only at $t=1$. The derivative
$\partial g(\theta,\tilde\theta)/\partial\tilde\theta$ has the sign of $\tilde\theta-\theta$, and
$g(\theta,\tilde\theta)=0$ only at $\tilde\theta=\theta$.""",
    argument=r"""$f'(t)=(t-1)/t$, and with $r=\tilde\theta/\theta$,

$$\frac{\partial g}{\partial\tilde\theta}
=\frac{r-1}{\theta r}\bigl[3r^2+3r+4+\theta r(r^2+r+2)\bigr].$$

So each function falls strictly until it reaches zero, and then rises strictly.""",
)
def f_and_g(settings: Settings) -> Check:
    theta, tilde = sympy.symbols("theta tilde", positive=True)
    f, g = divergence.f(tilde, sympy.log), divergence.g(theta, tilde, sympy.log)
    proved = (
        f.subs(tilde, 1) == 0
        and sympy.expand(g.subs(tilde, theta)) == 0
        and _has_the_sign_of(f.diff(tilde), tilde - 1, tilde)
        and _has_the_sign_of(g.diff(tilde), tilde - theta, theta, tilde)
    )

    def g_remainder(value: float, n: int) -> arb:
        exact = n * Truth((PHI, settings.theta), n).divergence((PHI, value))
        return divergence.g(arb(settings.theta), arb(value)) - exact

    limit = power_decay(g_remainder, interval(settings.theta)[::2], long_ladder(settings), order=1)
    with ctx.workprec(BITS):
        exact_f = all(divergence.f(arb(s)).overlaps(_dense_scale_loss(s)) for s in (0.5, 3.0))
    return Check(
        proved and exact_f and limit.passed,
        Evidence.PROVED,
        "SymPy finds both functions zero at the truth, and each derivative, divided by the "
        "distance from the truth, to be a ratio of polynomials with positive coefficients. As a "
        r"check of the transcription, $f$ must be the dense $D_n$ when only $\phi$ is wrong, and "
        r"$g$ the limit of $nD_n$ when only $\theta$ is.",
        {"n": long_ladder(settings)},
        {
            "g at twice theta": Measurement(
                divergence.g(settings.theta, 2 * settings.theta, math.log)
            )
        },
    )


def _exact_pull(truth: Point, n: int) -> arb:
    """d log θ̃₁ / d log φ̃ at the truth along ∂D_n/∂θ̃₁ = 0, by central differences."""
    phi, theta, *others = truth
    step = 2.0**-22

    def loss(i: int, j: int) -> arb:
        return Truth(truth, n).divergence((phi + i * step, theta + j * step, *others))

    mixed = (loss(1, 1) - loss(1, -1) - loss(-1, 1) + loss(-1, -1)) / 4
    return -mixed / (loss(0, 1) + loss(0, -1)) * phi / theta


@claim(
    "extension-sieve-pull",
    title="An error in φ pulls θ with it",
    statement=r"""If $\tilde\phi$ is held slightly off $\phi$, as on the sieve, the expected
log-likelihood is largest not at $\theta$ but, to first order and for large $n$, where

$$\frac{\tilde\theta_t-\theta_t}{\theta_t}
=d\,\frac{\theta_t+2}{2\theta_t+5}\cdot\frac{\tilde\phi-\phi}{\phi}.$$""",
    uses=("step-divergence-expansion",),
    argument=r"The pull is of order $n^{-\nu}$ and so does not harm consistency, but it can put "
    r"$\hat\theta_t$ several steps from the sieve point nearest to $\theta_t$. The printed "
    "expansion would give no pull.",
)
def pull(settings: Settings) -> Check:
    truth = truth_and_rivals(settings, 3)[0]
    n, phi, theta, phi_tilde, theta_tilde = sympy.symbols("n phi theta a b", positive=True)
    true, rival = (
        Candidate(p, [t, theta, theta], (), None)
        for p, t in [(phi, theta), (phi_tilde, theta_tilde)]
    )
    score = divergence_repairs.last_member(n, true, rival, sympy.log).diff(theta_tilde)
    slope = -score.diff(phi_tilde) / score.diff(theta_tilde) * phi / theta
    derived = sympy.cancel(slope.subs({phi_tilde: phi, theta_tilde: theta}))
    stated = 3 * (theta + 2) / (2 * theta + 5)

    def remainder(value: float, size: int) -> float:
        exact = _exact_pull((truth[0], value, *truth[2:]), size)
        return float(exact) - float(stated.subs(theta, value))

    sizes = [size // 10 for size in long_ladder(settings)[:4]]
    decay = power_decay(remainder, interval(settings.theta), sizes, order=1)
    check = decay.check(
        "For $d=3$, SymPy derives the factor from the repaired expansion, and it is compared with "
        f"second differences of the exact $D_n$. {power_method(1)}"
    )
    return replace(check, passed=check.passed and sympy.cancel(derived - stated) == 0)
