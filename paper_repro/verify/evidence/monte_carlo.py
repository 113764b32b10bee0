"""Evidence from simulation: significance tests that share one stated false-alarm rate.

Each test returns a p-value. A `margin` widens the null hypothesis to every law within that
distance, for a statement that holds only in the limit and would fail at any n given enough draws.
"""

import math
from collections.abc import Iterable, Sequence

import numpy as np
from scipy import stats

from paper_repro.simulation.design import Case
from paper_repro.verify.methods import shared_method
from paper_repro.verify.model import Measurement

FALSE_ALARM = 1e-6
FALSE_ALARM_TEXT = shared_method(
    "Significance level",
    "The check fails if a test rejects, at a nominal false-alarm rate of at most $10^{-6}$ in all "
    "(Bonferroni).",
)


def accepts(p_values: Iterable[float]) -> bool:
    """No test rejects. A NaN rejects, and so does having made no test."""
    values = list(p_values)
    return bool(values) and all(p >= FALSE_ALARM / len(values) for p in values)


def _two_sided(too_low: float, too_high: float) -> float:
    return float(np.min([1.0, 2 * too_low, 2 * too_high]))


def mean_test(z: np.ndarray, margin: float = 0.0) -> float:
    """Do these values, standardised by their exact moments, have mean 0?"""
    root, mean = math.sqrt(z.size), z.mean()
    return _two_sided(stats.norm.cdf(root * (mean + margin)), stats.norm.sf(root * (mean - margin)))


def spread_test(z: np.ndarray, margin: float = 0.0) -> float:
    """Is their root mean square 1? The χ² law takes them to be normal."""
    total, law = np.sum(z**2), stats.chi2(z.size)
    return _two_sided(law.cdf(total / (1 - margin) ** 2), law.sf(total / (1 + margin) ** 2))


def moment_tests(z: np.ndarray) -> list[float]:
    return [mean_test(z), spread_test(z)]


def normal_distance(z: np.ndarray) -> float:
    """Kolmogorov's distance from the standard normal law."""
    return float(stats.kstest(z.ravel(), "norm", method="asymp").statistic)


def normality_test(z: np.ndarray, margin: float = 0.0) -> float:
    """By the Dvoretzky–Kiefer–Wolfowitz inequality, which holds for any number of values."""
    excess = np.maximum(normal_distance(z) - margin, 0.0)
    return float(np.minimum(1.0, 2 * np.exp(-2 * z.size * excess**2)))


def share_test(events: np.ndarray, least: float = 0.0, most: float = 1.0) -> float:
    """Is the events' probability between `least` and `most`? An exact binomial test."""
    count, total = int(events.sum()), events.size
    return _two_sided(stats.binom.cdf(count, total, least), stats.binom.sf(count - 1, total, most))


def measured(value: float | np.ndarray) -> Measurement:
    """Another CPU draws the same fields up to rounding, but may stop an optimiser elsewhere."""
    return Measurement(float(value), rtol=2e-3)


def measured_share(events: np.ndarray) -> Measurement:
    """Rounding may flip one borderline event."""
    return Measurement(float(events.mean()), rtol=0.0, atol=1.5 / events.size)


def sizes(ladders: Iterable[Sequence[Case]]) -> dict[str, list[list[int]]]:
    """What was simulated, for a check's parameters."""
    return {
        f"(n, replicates), d = {ladder[0].d}": [[case.n, case.replicates] for case in ladder]
        for ladder in ladders
    }
