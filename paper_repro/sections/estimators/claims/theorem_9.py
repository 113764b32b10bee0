"""Theorem 9: φ can be estimated with the wrong θ."""

import math
from collections.abc import Iterator

import numpy as np
from flint import arb, ctx

from paper_repro.oracle import dense_grid
from paper_repro.oracle.expected_likelihood import Point, Truth
from paper_repro.oracle.traces import ratio_trace, squared_ratio_trace
from paper_repro.paper import scale
from paper_repro.sections.estimators.claims import samples
from paper_repro.sections.estimators.claims.points import (
    BITS,
    EXACT_MOMENTS,
    agree,
    expected,
    long_ladder,
    mismatches,
    small_grids,
    truth_and_rivals,
)
from paper_repro.simulation.design import Case, Design
from paper_repro.simulation.errors import root_mean_square
from paper_repro.simulation.results import results
from paper_repro.verify.evidence import monte_carlo
from paper_repro.verify.evidence.rate import power_decay, power_method
from paper_repro.verify.methods import shared_method
from paper_repro.verify.model import Check, Evidence, Measurement
from paper_repro.verify.registry import claim, claim_with_parts, written_proof
from paper_repro.verify.scope import Scope
from paper_repro.verify.settings import Settings

DIMENSIONS = (1, 2, 3)
# The simulation shows nothing about a wrong θ unless the estimator is told one.
ASSUMED_OVER_TRUE = 1.5
Arguments = tuple[int, arb, list[arb], list[arb]]


def statistic_moments(truth: Point, assumed: Point, n: int) -> tuple[arb, arb]:
    """The exact mean and variance of T, which is X'Σ⁻¹X/n^d for the Σ of φ = 1 and θ̃."""
    law, unit = Truth(truth, n), (1.0, *assumed)
    with ctx.workprec(BITS):
        return law.form_mean(unit) / n**law.d, law.form_covariance(unit, unit) / n ** (2 * law.d)


def standardised(case: Case, estimates: np.ndarray) -> np.ndarray:
    """Simulated φ̂^d, less its exact mean, over its exact standard deviation."""
    mean, variance = map(float, statistic_moments(case.truth, case.assumed_theta, case.n))
    return (estimates[:, 0] ** case.d - mean) / math.sqrt(variance)


claim_with_parts(
    "theorem-9",
    section="estimators",
    title="The scale is estimated consistently with any θ",
    statement=r"""Let $\tilde\theta$ be any fixed vector of positive numbers, right or wrong, and

$$T_{\tilde\theta}=\frac{2^d\tilde\theta_1^3\cdots\tilde\theta_d^3}{\pi^dn^d}\,
\tilde X_n'\Bigl(\bigotimes_{t=1}^dR_{\tilde\theta_t,n}\Bigr)^{-1}\tilde X_n.$$

Then $T_{\tilde\theta}$ concentrates at $\phi^d$, in every dimension.""",
    uses=("lemma-A.5", "lemma-A.7", "step-scale-estimator", "step-scale-moments", "eq-27"),
    written_proof=written_proof("estimators", "theorem_9"),
)


@claim(
    "theorem-9/mean",
    title="The mean",
    order="n^{-1}",
    statement=r"$$E\,T_{\tilde\theta}=\phi^d+O(<order>).$$",
    shown=samples.scale_mean,
    uses=("lemma-A.5", "step-scale-moments"),
)
def mean(settings: Settings, scope: Scope) -> Check:
    def bias(pair: tuple[Point, Point], n: int) -> arb:
        law = Truth(pair[0], n)
        rival = expected(law, pair[1])
        limit = scale.limiting_mean(arb(pair[0][0]), law.d)
        return scale.statistic(arb.pi(), n, rival.theta, rival.form) - limit

    order = scope.power()
    decay = power_decay(bias, mismatches(settings, (1, 2, 3, 4)), long_ladder(settings), order)
    return decay.check(f"{EXACT_MOMENTS} {power_method(order)}", over="(truth, assumed)")


@claim(
    "theorem-9/variance",
    title="The variance",
    order="n^{-d}",
    statement=r"$$\mathrm{Var}\,T_{\tilde\theta}=O(<order>).$$",
    shown=samples.scale_variance,
    uses=("lemma-A.7", "eq-27"),
)
def variance(settings: Settings, scope: Scope) -> Check:
    sizes, pairs = long_ladder(settings), mismatches(settings, (1, 2, 3, 4))
    orders: dict[int, float] = {}
    passed = True
    for truth, rival in pairs:
        d = len(truth) - 1
        before, last = (statistic_moments(truth, rival[1:], n)[1] for n in sizes[-2:])
        orders[d] = math.log(before / last) / math.log(sizes[-1] / sizes[-2])
        passed &= abs(orders[d] - scope.power(d)) < 0.1 and scope.power(d) == scale.variance_order(
            d
        )
    return Check(
        passed,
        Evidence.RATE,
        f"{EXACT_MOMENTS} For each truth and assumed value, the order in $1/n$ between the two "
        "sizes must be within 0.1 of $d$, so the bound is also sharp.",
        {"(truth, assumed)": pairs, "n": sizes[-2:]},
        {f"order at d = {d}": Measurement(order, 1e-6) for d, order in orders.items()},
    )


@claim(
    "theorem-9/consistency",
    title="Consistency",
    statement=r"$\hat\phi_{\tilde\theta}=T_{\tilde\theta}^{1/d}\to\phi$ in probability.",
    shown=samples.scale_consistency,
    uses=("theorem-9/mean", "theorem-9/variance"),
    argument="This follows from the two moments by Chebyshev's inequality. The simulation shows "
    "that they describe the estimator as the library computes it.",
)
def consistency(settings: Settings) -> Check:
    ladders = [Design.of(settings).at_own_theta("scale", d) for d in DIMENSIONS]
    p_values, measurements, falls = [], {}, True
    for ladder in ladders:
        errors = []
        for case in ladder:
            if not np.allclose(case.assumed_theta, np.multiply(ASSUMED_OVER_TRUE, case.theta)):
                raise ValueError(f"the assumed θ of {case} is not 50% too large")
            estimates = results(settings, case)
            p_values += monte_carlo.moment_tests(standardised(case, estimates))
            errors.append(root_mean_square(estimates / case.phi - 1)[0][0])
        falls &= errors[-1] < 0.75 * errors[0]
        measurements[f"relative error at the last n, d = {case.d}"] = monte_carlo.measured(
            errors[-1]
        )
    return Check(
        bool(falls) and monte_carlo.accepts(p_values),
        Evidence.SIMULATED,
        r"Fields are drawn in $d=1,2,3$, and $\phi$ is estimated with every $\theta_t$ "
        r"taken 50% too large. At each size the mean and spread of $\hat\phi^d$ are tested "
        "against the exact moments, by normal and $\\chi^2$ approximations. "
        f"{monte_carlo.FALSE_ALARM_TEXT} The root mean square error must also fall by a quarter or "
        "more along each ladder.",
        monte_carlo.sizes(ladders),
        measurements,
    )


def _dense_problems(settings: Settings) -> Iterator[tuple[int, Point, Point, Arguments]]:
    """n, θ, θ̃, and the arguments that the printed moments share."""
    for d, n in small_grids(settings):
        truth, (rival, *_) = truth_and_rivals(settings, d)
        balls = (n, arb(truth[0]), list(map(arb, truth[1:])), list(map(arb, rival[1:])))
        yield n, truth, (1.0, *rival[1:]), balls


_DENSE = shared_method(
    "Moments of the whole field",
    "Every member is compared to 20 digits with the moments that Isserlis's theorem gives for the "
    r"whole $n^d\times n^d$ covariance, built entry by entry in ball arithmetic.",
)


@claim(
    "step-scale-moments",
    title="The first two moments as traces",
    statement=r"""With $M_t=R_{\tilde\theta_t,n}^{-1}R_{\theta_t,n}$, $M=\bigotimes_tM_t$ and
$c=\phi^d\prod_t(\tilde\theta_t/\theta_t)^3$,

$$E\,T_{\tilde\theta}=\frac{c}{n^d}\operatorname{tr}M=c\prod_{t=1}^d\frac{\operatorname{tr}M_t}n,
\qquad E\,T_{\tilde\theta}^2=\frac{2c^2}{n^{2d}}\operatorname{tr}M^2
+\frac{c^2}{n^{2d}}(\operatorname{tr}M)^2.$$""",
    reading=r"We read $R_{\tilde\theta,n}$ in the first Kronecker product with the index $t$.",
)
def moments_as_traces(settings: Settings) -> Check:
    passed = True
    with ctx.workprec(BITS):
        for n, truth, unit, balls in _dense_problems(settings):
            cells = n ** (len(truth) - 1)
            mean, variance = dense_grid.form_moments(truth, unit, n)
            first, second = dense_grid.ratio_traces(truth[1:], unit[1:], n)
            traces = [ratio_trace(b, a, n) for a, b in zip(truth[1:], unit[1:], strict=True)]
            passed &= (
                agree(scale.mean_by_trace(*balls, first), mean / cells)
                and agree(scale.mean_by_axes(*balls, traces), mean / cells)
                and agree(
                    scale.second_moment(*balls, first, second), (variance + mean**2) / cells**2
                )
            )
    measurements = {"mean at d = 4": Measurement(float(mean / cells))}
    return Check(
        passed, Evidence.CERTIFIED, _DENSE, {"(d, n)": small_grids(settings)}, measurements
    )


@claim(
    "eq-27",
    title="The variance as a product of traces",
    statement=r"""With $M_t=R_{\tilde\theta_t,n}^{-1}R_{\theta_t,n}$ and
$c=\phi^d\prod_t(\tilde\theta_t/\theta_t)^3$,

$$\operatorname{Var}T_{\tilde\theta}
=\frac{2c^2}{n^{2d}}\operatorname{tr}\Bigl[\Bigl(\bigotimes_{t=1}^dM_t\Bigr)^2\Bigr]
=\frac{2c^2}{n^d}\prod_{t=1}^d\frac{\operatorname{tr}M_t^2}n.$$

The closing $O(n^{-d})$ is checked as part of Theorem 9.""",
    unchecked="That this order is uniform on the box. Our "
    "[bound on the variance](claim:extension-scale-bounds) shows it.",
    uses=("step-scale-moments", "lemma-A.7"),
    equations=(27,),
)
def variance_as_traces(settings: Settings) -> Check:
    passed = True
    with ctx.workprec(BITS):
        for n, truth, unit, balls in _dense_problems(settings):
            variance = dense_grid.form_moments(truth, unit, n)[1] / n ** (2 * len(truth) - 2)
            whole = dense_grid.ratio_traces(truth[1:], unit[1:], n)[1]
            axes = [squared_ratio_trace(b, a, n) for a, b in zip(truth[1:], unit[1:], strict=True)]
            passed &= agree(scale.variance_by_trace(*balls, whole), variance)
            passed &= agree(scale.variance_by_axes(*balls, axes), variance)
    measurements = {"variance at d = 4": Measurement(float(variance))}
    return Check(
        passed, Evidence.CERTIFIED, _DENSE, {"(d, n)": small_grids(settings)}, measurements
    )
