"""The model in one dimension, by the Kalman filter: O(n) with any gaps and any noise."""

from collections.abc import Sequence

import numpy as np

from paper_repro.array_types import Array
from paper_repro.fitting.data import Observations
from paper_repro.fitting.solvers import trend
from paper_repro.fitting.solvers.kalman import (
    COMPLEX_STEP,
    ONES,
    Scalar,
    Scalars,
    colour,
    predicted_states,
    run_filter,
)
from paper_repro.fitting.solvers.smoother import Smoother


class LineEngine:
    """The `Engine` of a series."""

    def __init__(self, data: Observations, theta: float, ratio: float) -> None:
        self._data, self._axis = data, data.axes[0]
        self._theta, self._ratio = float(theta), float(ratio)
        self._noise_shape = ONES if data.noise_shape is None else data.noise_shape
        self.log_det, self.quadratic, self.coefficients, self.information = self._terms(
            self._theta, self._ratio
        )

    def _terms(self, theta: Scalar, ratio: Scalar) -> Scalars:
        def products(values: Array, regressor: Array) -> Scalars:
            no_states = np.empty((0, 6), dtype=type(theta))
            gaps, noise_shape = self._axis.gaps, self._noise_shape
            return run_filter(gaps, values, regressor, noise_shape, theta, ratio, no_states)

        log_det, quadratic, by_ones, ones = products(self._data.values, ONES)
        terms = trend.term_count(self._data)
        cross, information = np.array([by_ones])[:terms], np.array([[ones]])[:terms, :terms]
        if terms == 2:
            ramp = trend.ramp(self._axis, self._axis.points)
            _, _, by_ramp, _ = products(self._data.values, ramp)
            _, ramps, mixed, _ = products(ramp, ONES)
            cross = np.array([by_ones, by_ramp])
            information = np.array([[ones, mixed], [mixed, ramps]])
        coefficients = np.linalg.solve(information, cross)
        return log_det, quadratic - coefficients @ cross, coefficients, information

    def slopes(self) -> Array:
        step = 1j * COMPLEX_STEP
        by_theta = self._terms(self._theta * (1 + step), complex(self._ratio))
        by_ratio = self._terms(complex(self._theta), self._ratio + step)
        return np.array([by_theta[:2], by_ratio[:2]]).imag.T / COMPLEX_STEP

    def _deviations(self) -> Array:
        return self._data.values - np.tensordot(self.coefficients, trend.basis(self._data), 1)

    def _noise(self) -> Array | float:
        return self._ratio * (self._noise_shape if len(self._noise_shape) else 1.0)

    def _smoother(self, targets: Array) -> Smoother:
        return Smoother(self._axis.points, targets, self._theta, self._ratio, self._noise_shape)

    def residuals(self) -> Array:
        """Standardised errors of predicting each point from those before it."""
        values, gaps = self._deviations(), self._axis.gaps
        states = predicted_states(gaps, values, self._theta, self._ratio, self._noise_shape)
        return (values - states[4]) / np.sqrt(states[0] + self._noise())

    def predict(self, targets: Sequence[Array]) -> tuple[Array, Array]:
        return self._smoother(targets[0])(self._deviations())

    def predict_at(self, points: Array) -> tuple[Array, Array]:
        return self.predict([points[:, 0]])

    def draw_nodes(self, rng: np.random.Generator, size: int) -> Array:
        """Matheron's rule: a free draw, plus the kriged difference between the data and its own."""
        smoother, values = self._smoother(self._axis.points), self._deviations()
        draws = rng.standard_normal((size, len(values)))
        colour(self._axis.gaps, self._theta, draws[..., None])
        for draw in draws:
            noise = np.sqrt(self._noise()) * rng.standard_normal(len(values))
            draw += smoother(values - draw - noise)[0]
        return draws
