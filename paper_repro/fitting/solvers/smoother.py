"""Kriging along one axis."""

import numpy as np

from paper_repro.array_types import Array
from paper_repro.fitting.solvers.kalman import ONES, predicted_states


class Smoother:
    """Kriging from `points` (ascending) to `targets` (any order), in linear time and memory.

    It joins a forward filter, which has seen the points up to and at a target, and a backward
    one, which has seen those beyond: the posterior precision is P⁻¹ + B⁻¹ − I. The formulas are
    multiplied through by both determinants, since either may vanish without noise.
    """

    def __init__(
        self, points: Array, targets: Array, theta: float, ratio: float, noise_shape: Array = ONES
    ) -> None:
        merged = np.concatenate([points, targets])
        order = np.argsort(merged, kind="stable")
        rank = np.empty_like(order)
        rank[order] = np.arange(len(order))
        self._points, self._targets = rank[: len(points)], rank[len(points) :]
        self._gaps = np.diff(merged[order])
        self._theta, self._ratio, self._noise_shape = theta, ratio, ONES
        if len(noise_shape):
            self._noise_shape = np.concatenate([noise_shape, np.ones(len(targets))])[order]

    def __call__(self, values: Array) -> tuple[Array, Array]:
        """The conditional mean and variance at the targets."""
        merged = np.full(len(self._gaps) + 1, np.nan)
        merged[self._points] = values
        model = self._theta, self._ratio
        forward = predicted_states(self._gaps, merged, *model, self._noise_shape)
        p11, p12, p22, p_det, m1, m2 = forward[:, self._targets]
        backward = predicted_states(self._gaps[::-1], merged[::-1], *model, self._noise_shape[::-1])
        b11, b12, b22, b_det, n1, n2 = backward[:, ::-1][:, self._targets]
        b12, n2 = -b12, -n2  # running backwards turns the derivative's sign

        mixed = p11 * b22 + p22 * b11 - 2 * p12 * b12
        scale = mixed + p_det * (1 - b11 - b22) + b_det * (1 - p11 - p22) + p_det * b_det
        variance = (p11 * b_det + p_det * np.maximum(b11 - b_det, 0)) / scale
        shift = (
            (p11 * b22 - p12 * b12 + p_det * (1 - b22)) * (n1 - m1)
            + (p12 * b11 - p11 * b12 + p_det * b12) * (n2 - m2)
            + (p12 * b_det + b12 * p_det) * m2
        )
        return m1 + shift / scale + variance * m1, np.minimum(variance, 1)
