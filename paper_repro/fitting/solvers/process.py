"""One axis of the field at any order, observed at given points: all that its filter can tell."""

from collections.abc import Callable
from functools import cached_property
from typing import Any

import numpy as np

from paper_repro.array_types import Array, Indices
from paper_repro.field.state_space import Matrix
from paper_repro.fitting.data import ObservedAxis
from paper_repro.fitting.solvers import square_root
from paper_repro.fitting.solvers.bridge import bridge, combine, gap_whiteners, reversal

_NO_STATES = np.empty((0, 0, 0))


class Process:
    """The process of unit variance, at the ascending `points`. Time and memory are linear.

    `noise` is the variance of the noise, at all points or at each; infinity marks a point that is
    not observed. A `series` has a row per point and a column per series. If `theta` or `noise` is
    complex, only `log_det`, `whiten` and `colour` may be used.
    """

    def __init__(
        self, points: Array, theta: Any, order: int, noise: Any = 0.0, gaps: Array | None = None
    ) -> None:
        self.points, self.theta, self.order = np.ascontiguousarray(points, float), theta, order
        dtype = np.result_type(theta, noise, float)
        self._steps = (theta * (np.diff(points) if gaps is None else gaps)).astype(dtype)
        self._noise = np.full(len(points), noise, dtype)

    @classmethod
    def along(cls, axis: ObservedAxis, theta: Any, noise: Any = 0.0) -> "Process":
        return cls(axis.points, theta, axis.order, noise, axis.gaps)

    @cached_property
    def _filter(self) -> square_root.Filter:
        if "_smoother" in vars(self):
            return self._smoother
        return square_root.run_covariances(self._steps, self._noise, self.order, False)

    @cached_property
    def _smoother(self) -> square_root.Filter:
        return square_root.run_covariances(self._steps, self._noise, self.order, True)

    @cached_property
    def _bridge_tables(self) -> tuple[Any, ...]:
        whiteners = gap_whiteners(self._steps, self.order)
        roots = square_root.pair_roots(self._smoother)
        return whiteners, roots, reversal(self.order), (0,) * self.order

    @property
    def log_det(self) -> Any:
        """Of the covariance of the observed points."""
        return 2 * np.log(self._filter.deviations[self._noise.real < np.inf]).sum()

    def whiten(self, series: Array) -> Matrix:
        """The standardised errors of predicting each point from those before; 0 if unobserved."""
        return self._run(series, colours=False)

    def colour(self, normals: Array) -> Matrix:
        """The inverse of `whiten`: the Cholesky factor of the covariance, times `normals`."""
        return self._run(normals, colours=True)

    def _run(self, series: Array, colours: bool) -> Matrix:
        result = np.array(series, self._steps.dtype, order="C")
        square_root.run_means(self._filter, result, colours, _NO_STATES.astype(result.dtype))
        return result

    def leave_one_out(self, series: Array) -> tuple[Array, Array]:
        """The errors of predicting each point from the others, and each point's error variance."""
        model = self._smoother
        return square_root.leave_one_out(model, self.whiten(series))

    def states(self, series: Array) -> Array:
        """The conditional means of the states, with the shape (points, order, series)."""
        innovations = np.array(series, float, order="C")
        states = np.empty((len(series), self.order, series.shape[1]))
        square_root.run_means(self._smoother, innovations, False, states)
        square_root.run_backwards(self._smoother, innovations, _NO_STATES, states)
        is_exact = self._noise == 0
        states[is_exact, 0] = series[is_exact]
        return states

    def states_from_innovations(self, innovations: Array) -> Array:
        """The `states` of `colour(innovations)`. Rounding those values would cost digits."""
        innovations = np.ascontiguousarray(innovations)
        states = np.empty((len(innovations), self.order, innovations.shape[1]))
        square_root.run_means(self._smoother, innovations.copy(), True, states)
        square_root.run_backwards(self._smoother, innovations, _NO_STATES, states)
        return states

    @cached_property
    def _unit_states(self) -> Array:
        return self.states(np.eye(len(self.points)))

    def weights(self, targets: Array) -> tuple[Array, Array]:
        """Each target's weights on the values, as a row, and its variance. Memory is quadratic."""
        return self.interpolate(self._unit_states, targets)

    def locate(self, targets: Array) -> tuple[Indices, Array, Array]:
        """Each target's gap, its weights on the two states there, and its conditional variance."""
        targets = np.array(targets, float)
        return bridge(self.points, float(self.theta), *self._bridge_tables, targets)

    def interpolate(self, states: Array, targets: Array) -> tuple[Array, Array]:
        """From `states`: the means, with a row per target, and each target's variance."""
        gaps, weights, variances = self.locate(targets)
        return combine(gaps, weights, states), variances

    def krige(self, series: Array, targets: Array) -> tuple[Array, Array]:
        """The conditional means, with a row per target, and each target's variance."""
        return self.interpolate(self.states(series), targets)

    def errors(self, targets: Array, normals_of: Callable[[int], Array]) -> Array:
        """Draws of the field less its conditional mean, with a row per target.

        `normals_of(rows)` gives that many rows of standard normals, with a column per draw.
        """
        merged, places = np.unique(np.concatenate([self.points, targets]), return_inverse=True)
        noise = np.full(len(merged), np.inf)
        noise[places[: len(self.points)]] = self._noise
        model = Process(merged, self.theta, self.order, noise)._smoother
        remainders = normals_of(len(merged) * self.order).reshape(len(merged), self.order, -1)
        states = np.zeros(remainders.shape)
        innovations = np.zeros((len(merged), states.shape[2]))
        square_root.run_backwards(model, innovations, remainders, states)
        return states[places[len(self.points) :], 0]
