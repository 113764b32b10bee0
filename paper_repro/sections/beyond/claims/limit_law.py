"""Rates, efficiency, normality and coverage of the unrestricted MLE in d = 2, 3 and 4."""

import math
from dataclasses import dataclass, replace

import numpy as np
from scipy import special

from paper_repro.sections.beyond.claims.samples import (
    DIMENSIONS,
    mle_ladder,
    planar_trial,
    upper_half,
)
from paper_repro.simulation.design import Case
from paper_repro.simulation.errors import MleSample, exact_deviations, root_mean_square
from paper_repro.verify.evidence import efficiency, monte_carlo
from paper_repro.verify.evidence.monte_carlo import FALSE_ALARM_TEXT, measured
from paper_repro.verify.model import Check, Evidence
from paper_repro.verify.registry import claim
from paper_repro.verify.settings import Settings

ORDER_MARGIN = 0.05
_UPPER_HALF = "on the upper half of the ladder of $n$ for each $d$"


def _sizes(groups: list[list[MleSample]]) -> dict[str, list[list[int]]]:
    return monte_carlo.sizes([sample.case for sample in group] for group in groups)


@dataclass(frozen=True)
class Orders:
    """The p of error ∝ n^(−p) for each parameter, fitted over one ladder."""

    simulated: np.ndarray
    standard_error: float
    exact: np.ndarray
    limit: np.ndarray


def orders(samples: list[MleSample]) -> Orders:
    """Weighted least squares, with the mean and variance that log χ² has."""
    cases = [sample.case for sample in samples]
    halves = np.array([case.replicates / 2 for case in cases])
    bias, variance = (
        (special.digamma(halves) - np.log(halves)) / 2,
        special.polygamma(1, halves) / 4,
    )
    log_n = np.log([case.n for case in cases])
    centred = log_n - np.average(log_n, weights=1 / variance)
    weights = -centred / variance / np.sum(centred**2 / variance)
    simulated = np.log([root_mean_square(sample.errors)[0] for sample in samples]) - bias[:, None]
    exact = np.log([exact_deviations(case) for case in cases])
    d = cases[0].d
    limit = np.array([d, *[d - 1] * d]) / 2
    return Orders(weights @ simulated, math.sqrt(weights**2 @ variance), weights @ exact, limit)


def _exact_order(case: Case) -> np.ndarray:
    smaller, larger = (exact_deviations(replace(case, n=n)) for n in (10**4, 10**5))
    return np.log10(smaller / larger)


@claim(
    "extension-mle-rates",
    title="Rates of the unrestricted MLE",
    statement=r"For $d=2,3,4$ the root mean square error of $\hat\phi$ falls like $n^{-d/2}$, and "
    r"that of each $\hat\theta_t$ like $n^{-(d-1)/2}$.",
    uses=("theorem-8",),
)
def rates(settings: Settings) -> Check:
    ladders = [mle_ladder(settings, d) for d in DIMENSIONS]
    p_values, measurements, has_limit = [], {}, True
    for d, ladder in zip(DIMENSIONS, ladders, strict=True):
        fit = orders(ladder)
        has_limit &= np.allclose(_exact_order(ladder[0].case), fit.limit, atol=0.01)
        for z in (fit.simulated - fit.exact) / fit.standard_error:
            p_values.append(monte_carlo.mean_test(np.array([z]), ORDER_MARGIN / fit.standard_error))
        measurements[f"order for phi, d = {d}"] = measured(fit.simulated[0])
        measurements[f"order for theta 1, d = {d}"] = measured(fit.simulated[1])
    return Check(
        has_limit and monte_carlo.accepts(p_values),
        Evidence.SIMULATED,
        "For each parameter the order of the simulated error is fitted over the ladder, and tested "
        f"to be within {ORDER_MARGIN} of the same fit to the exact inverse information. "
        f"{FALSE_ALARM_TEXT} Between $n=10^4$ and $10^5$, the inverse information must show the "
        "stated order to 0.01.",
        _sizes(ladders),
        measurements,
    )


@claim(
    "extension-mle-efficiency",
    title="Efficiency of the unrestricted MLE",
    statement=r"For $d=2,3,4$ and large $n$, each estimate has a negligible bias and the variance "
    r"$[I_n^{-1}]_{tt}$, where $I_n$ is the exact Fisher information.",
)
def efficient(settings: Settings) -> Check:
    groups = [upper_half(settings, d) for d in DIMENSIONS]
    tests = (efficiency.efficiency_tests(s.standardised) for group in groups for s in group)
    pooled = (np.concatenate([sample.standardised for sample in group]) for group in groups)
    return Check(
        monte_carlo.accepts(p for p_values in tests for p in p_values),
        Evidence.SIMULATED,
        f"For each parameter and size {_UPPER_HALF}, the bias is tested to be within "
        f"{efficiency.BIAS_MARGIN} standard deviations of zero, and the root mean square error "
        f"within {efficiency.SPREAD_MARGIN:.0%} of the exact standard deviation. "
        f"{FALSE_ALARM_TEXT}",
        _sizes(groups),
        {
            f"error over exact deviation, d = {d}": measured(np.sqrt(np.mean(z**2)))
            for d, z in zip(DIMENSIONS, pooled, strict=True)
        },
    )


@claim(
    "extension-mle-normality",
    title="Normality of the unrestricted MLE",
    statement=r"For $d=2,3,4$ and large $n$, the coordinates of "
    r"$C_n'(\hat\phi-\phi,\hat\theta-\theta)$ are standard normal, where $C_nC_n'=I_n$ is the "
    "exact information.",
)
def normal(settings: Settings) -> Check:
    groups = [upper_half(settings, d) for d in DIMENSIONS]
    distances = (monte_carlo.normal_distance(efficiency.pooled_whitened(g)) for g in groups)
    return Check(
        monte_carlo.accepts(p for group in groups for p in efficiency.normality_tests(group)),
        Evidence.SIMULATED,
        f"Pooled {_UPPER_HALF}, each coordinate, and all together, are tested to be within "
        f"Kolmogorov distance {efficiency.DISTANCE_MARGIN} of the standard normal law. "
        f"{FALSE_ALARM_TEXT}",
        _sizes(groups),
        {
            f"distance, d = {d}": measured(value)
            for d, value in zip(DIMENSIONS, distances, strict=True)
        },
    )


@claim(
    "extension-mle-coverage",
    title="Coverage of 95% intervals",
    statement="For $d=2,3,4$ and large $n$, the estimate plus or minus 1.96 of the standard errors "
    "that `mle` reports holds the truth with probability 0.95.",
)
def coverage(settings: Settings) -> Check:
    groups = [upper_half(settings, d) for d in DIMENSIONS]
    return Check(
        monte_carlo.accepts(p for group in groups for p in efficiency.coverage_tests(group)),
        Evidence.SIMULATED,
        f"Pooled {_UPPER_HALF}, each parameter's coverage is tested to be within "
        f"{efficiency.COVERAGE_MARGIN} of 0.95, by the exact binomial law. {FALSE_ALARM_TEXT}",
        _sizes(groups),
        {
            f"coverage, d = {d}": monte_carlo.measured_share(efficiency.pooled_covered(group))
            for d, group in zip(DIMENSIONS, groups, strict=True)
        },
    )


def leading_deviations(case: Case) -> np.ndarray:
    """Of each θ̂, from the leading term of Theorem 8 alone."""
    theta = np.array(case.theta)
    return theta / np.sqrt(case.n ** (case.d - 1) * (2 * theta + 5))


@claim(
    "extension-planar-trial",
    title="A rule of thumb in two dimensions",
    statement=r"At $d=2$, $n=128$ and $\theta=(1,3)$, the MLE $\hat\theta_t$ is centred at "
    r"$\theta_t$, with standard deviation $\theta_t/\sqrt{n(2\theta_t+5)}$.",
    uses=("theorem-8",),
)
def trial(settings: Settings) -> Check:
    sample = planar_trial(settings)
    errors = sample.errors[:, 1:]
    deviations = errors.std(axis=0, ddof=1)
    return Check(
        monte_carlo.accepts(efficiency.efficiency_tests(errors / leading_deviations(sample.case))),
        Evidence.SIMULATED,
        f"The bias is tested to be within {efficiency.BIAS_MARGIN} of this standard deviation, and "
        f"the root mean square error within {efficiency.SPREAD_MARGIN:.0%} of it. "
        f"{FALSE_ALARM_TEXT}",
        {"replicates": sample.case.replicates},
        {f"deviation of theta {t}": measured(value) for t, value in enumerate(deviations, start=1)},
    )
