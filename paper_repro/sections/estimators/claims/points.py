"""The parameters and sizes at which this section's exact checks run."""

import math
import operator
from collections.abc import Iterable

from flint import arb

from paper_repro.oracle.expected_likelihood import Point, Truth, site_variance
from paper_repro.oracle.quadratic_forms import log_det
from paper_repro.paper.sieve import Candidate
from paper_repro.simulation.design import PHI, THETA
from paper_repro.verify.methods import shared_method
from paper_repro.verify.settings import Settings

BITS = 256
EXACT_MOMENTS = shared_method(
    "Exact moments",
    "Moments are exact to about 25 digits, from the Kalman filter in ball arithmetic.",
)


def truth_and_rivals(settings: Settings, d: int) -> tuple[Point, list[Point]]:
    """The rivals miss each parameter by a factor of up to 2, in either direction."""
    truth = (PHI, settings.theta, *THETA[1:d])
    factors: list[Point] = [
        (0.8, 2, 0.5, 1.25, 0.75),
        (1.5, 0.5, 2, 0.75, 1.25),
        (1, 2, 1.5, 2, 0.5),
    ]
    return truth, [tuple(map(operator.mul, truth, row)) for row in factors]


def mismatches(settings: Settings, dimensions: Iterable[int]) -> list[tuple[Point, Point]]:
    """Pairs of the truth and a rival."""
    groups = (truth_and_rivals(settings, d) for d in dimensions)
    return [(truth, rival) for truth, rivals in groups for rival in rivals]


def long_ladder(settings: Settings) -> list[int]:
    """Large enough for the leading remainder to dominate even at θ = 20."""
    return [1000 * 4**rung for rung in range(settings.rungs)]


def small_grids(settings: Settings) -> list[tuple[int, int]]:
    """The pairs (d, n) at which dense matrices are used."""
    return [(1, settings.n), (2, 4), (3, 3), (4, 2)]


def candidate(point: Point, n: int, form: arb) -> Candidate:
    phi, *theta = map(arb, point)
    return Candidate(phi, theta, [log_det(value, n) for value in point[1:]], form)


def expected(truth: Truth, point: Point) -> Candidate:
    """The candidate whose quadratic form is replaced by its expectation."""
    return candidate(point, truth.n, site_variance(truth.point) * math.prod(truth.traces(point)))


def agree(first: arb, second: arb | float, tolerance: float = 1e-20) -> bool:
    return bool(abs(first - second) <= tolerance * abs(arb(second)))
