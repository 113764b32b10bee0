"""The model in one dimension, by the Kalman filter: O(n) with any gaps and any noise."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from paper_repro.array_types import Array
from paper_repro.field.memory import require_memory
from paper_repro.field.smoothness import TUNED_ORDER
from paper_repro.fitting.data import Observations
from paper_repro.fitting.solvers import trend
from paper_repro.fitting.solvers.kalman import (
    COMPLEX_STEP,
    ONES,
    Scalar,
    Scalars,
    predicted_states,
    run_filter,
)
from paper_repro.fitting.solvers.process import Process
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
        """log_det, quadratic, coefficients and information. Complex arguments carry slopes."""
        if self._axis.order == TUNED_ORDER:
            return self._tuned_terms(theta, ratio)
        process = Process.along(self._axis, theta, self._noise(ratio))
        white = process.whiten(np.column_stack([self._data.values, *trend.basis(self._data)]))
        values, regressors = white[:, 0], white[:, 1:]
        information = regressors.T @ regressors
        coefficients = np.linalg.solve(information, regressors.T @ values)
        residuals = values - regressors @ coefficients
        return process.log_det, residuals @ residuals, coefficients, information

    def _tuned_terms(self, theta: Scalar, ratio: Scalar) -> Scalars:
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

    def _noise(self, ratio: Scalar) -> Scalar:
        return ratio * (self._noise_shape if len(self._noise_shape) else 1.0)

    @cached_property
    def _process(self) -> Process:
        require_memory(80 * self._axis.order**2 * self._data.count, "the smoother of this series")
        return Process.along(self._axis, self._theta, self._noise(self._ratio))

    @cached_property
    def _states(self) -> Array:
        return self._process.states(self._deviations()[:, None])

    def residuals(self) -> Array:
        """Standardised errors of predicting each point from those before it."""
        values, gaps = self._deviations(), self._axis.gaps
        if self._axis.order != TUNED_ORDER:
            return self._process.whiten(values[:, None])[:, 0]
        states = predicted_states(gaps, values, self._theta, self._ratio, self._noise_shape)
        return (values - states[4]) / np.sqrt(states[0] + self._noise(self._ratio))

    def predict(self, targets: Sequence[Array]) -> tuple[Array, Array]:
        if self._axis.order != TUNED_ORDER:
            return self.predict_at(targets[0][:, None])
        model = self._theta, self._ratio, self._noise_shape
        return Smoother(self._axis.points, targets[0], *model)(self._deviations())

    def predict_at(self, points: Array) -> tuple[Array, Array]:
        mean, variance = self._process.interpolate(self._states, points[:, 0])
        return mean[:, 0], variance

    def mean_at_nodes(self) -> Array:
        return self._states[:, 0, 0]

    def draw(
        self, targets: Sequence[Array], size: int, deviation: float, rng: np.random.Generator
    ) -> Array:
        errors = self._process.errors(targets[0], lambda rows: rng.standard_normal((rows, size)))
        return self.predict(targets)[0] + deviation * errors.T
