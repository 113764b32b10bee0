"""Tests of a simulated MLE against its limiting law, with margins for a finite n."""

from collections.abc import Sequence

import numpy as np

from paper_repro.simulation.errors import LEVEL, MleSample
from paper_repro.verify.evidence import monte_carlo

BIAS_MARGIN = 0.1  # standard deviations
SPREAD_MARGIN = 0.05
DISTANCE_MARGIN = 0.03
COVERAGE_MARGIN = 0.01


def efficiency_tests(standardised: np.ndarray) -> list[float]:
    """For each column, no bias and the spread of the inverse information."""
    return [
        p
        for z in standardised.T
        for p in (monte_carlo.mean_test(z, BIAS_MARGIN), monte_carlo.spread_test(z, SPREAD_MARGIN))
    ]


def pooled_whitened(samples: Sequence[MleSample]) -> np.ndarray:
    return np.concatenate([sample.whitened for sample in samples])


def normality_tests(samples: Sequence[MleSample]) -> list[float]:
    """Each coordinate, pooled over the sizes, and then all coordinates together."""
    z = pooled_whitened(samples)
    return [monte_carlo.normality_test(values, DISTANCE_MARGIN) for values in (*z.T, z)]


def pooled_covered(samples: Sequence[MleSample]) -> np.ndarray:
    return np.concatenate([sample.covered for sample in samples])


def coverage_tests(samples: Sequence[MleSample]) -> list[float]:
    least, most = LEVEL - COVERAGE_MARGIN, LEVEL + COVERAGE_MARGIN
    return [monte_carlo.share_test(events, least, most) for events in pooled_covered(samples).T]
