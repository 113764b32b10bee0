"""The log-likelihood as a function of the parameters that need a numerical search.

The covariance is variance·(R + ratio·I). The mean and the variance follow in closed form, which
leaves the point (log(θ₁·extent₁), …, log(θ_d·extent_d), p), without p if there is no noise.

p measures the ratio against κ(θ), roughly the least eigenvalue of R, since noise starts to matter
there. For estimated noise, ratio = κ·(eᵖ − 1): no noise at all is the bound p = 0, which a search
can reach. For given noise, ratio = κ·eᵖ, and that sets the variance. Repeated observations
that differ rule out zero noise, so there too ratio = κ·eᵖ.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from paper_repro.array_types import Array
from paper_repro.fitting.data import Observations
from paper_repro.fitting.solvers.engine import Engine, Spectra, condition_on

LEAST_THETA_EXTENT = 1e-4  # the ends of the axis then have correlation 1 − 5e-9
GREATEST_THETA_GAP = 30.0  # the nearest neighbours then have correlation 3e-12
GREATEST_RATIO = 1e10
# By order. The least eigenvalue of a long, fine axis is (θ·gap)^2α over this.
FLOOR_DIVISORS = {1: 2, 2: 12, 3: 90, 4: 741}


@dataclass(frozen=True)
class Evaluation:
    """The model at one point, in the units of the standardised data."""

    point: Array
    value: float
    theta: Array
    ratio: float
    variance: float
    coefficients: Array  # of the mean
    information: Array  # about them, if the variance were 1


@dataclass(frozen=True)
class Slopes:
    """Gradients with respect to the point."""

    value: Array
    log_variance: Array
    ratio: Array
    mean_inverse_eigenvalue: float  # tr(A⁻¹)/N, which says how much rounding is amplified


class Likelihood:
    def __init__(self, data: Observations, noise: float | None) -> None:
        """`noise` is the noise variance of the standardised data, or None to estimate it."""
        self.data, self.noise, self.dimension = data, noise, len(data.axes)
        self.count = data.count + data.scatter.count
        self.noise_may_vanish = noise is None and not data.scatter.count
        self.usual_noise = noise or data.scatter.squares / max(data.scatter.count, 1)
        self.extents = np.array([axis.extent for axis in data.axes])
        least = np.array([axis.gaps.min() for axis in data.axes]) / self.extents
        self.usual_gaps = np.array([np.median(axis.gaps) for axis in data.axes]) / self.extents
        orders = np.array(data.orders)
        self.powers = 2 * orders - 1  # 2α
        self._gap_powers = least ** (self.powers - 1) * self.usual_gaps
        self._divisors = np.array([FLOOR_DIVISORS[order] for order in data.orders])
        self.lower = np.full(self.dimension, np.log(LEAST_THETA_EXTENT))
        self.upper = np.log(GREATEST_THETA_GAP / least)
        if noise != 0:
            greatest = np.log(GREATEST_RATIO * max(1, noise or 0)) - self.log_floor(self.lower)[0]
            least_p = 0.0 if self.noise_may_vanish else np.log(self.usual_noise) - 40
            self.lower = np.append(self.lower, least_p)
            self.upper = np.append(self.upper, min(greatest, 600))
        self._differentiated: dict[bytes, tuple[Evaluation, Slopes]] = {}
        self._spectra: Spectra = {}
        self.on_evaluation: Callable[[], None] = lambda: None
        self.lost_accuracy = False  # at any point so far

    def log_floor(self, point: Array) -> tuple[float, Array]:
        """log κ and its gradient. Each axis contributes its least eigenvalue, at most 1."""
        fine = np.exp(self.powers * point[: self.dimension]) * self._gap_powers / self._divisors
        floors = -np.expm1(-fine)
        return float(np.log(floors).sum()), self.powers * fine * np.exp(-fine) / floors

    def point_at(self, point: Array, ratio: float) -> Array:
        """The point with the θ of `point` and this ratio, within the bounds."""
        point = point[: self.dimension]
        if self.noise != 0:
            relative = ratio / np.exp(self.log_floor(point)[0])
            point = np.append(point, (np.log1p if self.noise_may_vanish else np.log)(relative))
        return np.clip(point, self.lower, self.upper)

    def evaluate(self, point: Array) -> Evaluation:
        return self._evaluate(point)[0]

    def differentiate(self, point: Array) -> tuple[Evaluation, Slopes]:
        key = point.tobytes()  # each stage of a search begins where the last one ended
        if key not in self._differentiated:
            self._differentiated[key] = self._differentiate(point.copy())
        return self._differentiated[key]

    def _differentiate(self, point: Array) -> tuple[Evaluation, Slopes]:
        at, model, squares = self._evaluate(point)
        by_ratio = np.zeros(len(point))
        if self.noise != 0:
            log_floor, floor_slopes = self.log_floor(point)
            by_ratio = np.append(at.ratio * floor_slopes, np.exp(log_floor + point[-1]))
        slopes = model.slopes()
        chained = slopes[:, -1:] * by_ratio
        chained[:, : self.dimension] += slopes[:, :-1]
        log_det, quadratic = chained
        if (scatter := self.data.scatter).count:
            log_det += scatter.count * (by_ratio / at.ratio)
            quadratic -= scatter.squares / at.ratio * (by_ratio / at.ratio)
        log_variance = -by_ratio / at.ratio if self.noise else quadratic / squares
        misfit = self.count - squares / at.variance if self.noise else 0.0
        value = -(log_det + quadratic / at.variance + misfit * log_variance) / 2
        return at, Slopes(value, log_variance, by_ratio, slopes[0, -1] / self.data.count)

    def _evaluate(self, point: Array) -> tuple[Evaluation, Engine, float]:
        """Also the engine, and the quadratic form of all the observations."""
        theta, ratio = np.exp(point[: self.dimension]) / self.extents, 0.0
        if self.noise != 0:
            growth = np.expm1 if self.noise_may_vanish else np.exp
            ratio = float(np.exp(self.log_floor(point)[0]) * growth(point[-1]))
        self.on_evaluation()
        try:
            model = condition_on(self.data, theta, ratio, self._spectra)
        except FloatingPointError:
            self.lost_accuracy = True
            raise
        log_det, squares = model.log_det, model.quadratic
        if (scatter := self.data.scatter).count:
            log_det += scatter.count * np.log(ratio) + scatter.log_det
            squares += scatter.squares / ratio
        variance = self.noise / ratio if self.noise else squares / self.count
        value = -(self.count * np.log(2 * np.pi * variance) + log_det + squares / variance) / 2
        at = Evaluation(point, value, theta, ratio, variance, model.coefficients, model.information)
        return at, model, squares
