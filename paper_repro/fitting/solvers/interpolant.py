"""Kriging from exact data on a complete grid, which is interpolation along one axis after another.

Nothing is whitened along several axes at once, so a very smooth model does not magnify rounding.
"""

from collections.abc import Sequence
from functools import cached_property
from math import prod

import numpy as np

from paper_repro.array_types import Array
from paper_repro.fitting.data import Observations
from paper_repro.fitting.solvers.draws import remainders
from paper_repro.fitting.solvers.failed_runs import FailedRuns
from paper_repro.fitting.solvers.process import Process
from paper_repro.fitting.solvers.state_table import StateTable
from paper_repro.fitting.solvers.tensor import BATCH_CELLS, either_unknown, kronecker, map_lines


class Interpolant:
    """The `Predictor` for two or more axes. Failed runs are filled, and add to the variance.

    `level` is the mean of `data.values`, and `variance` is that of their field.
    """

    def __init__(
        self, data: Observations, theta: Sequence[float], variance: float, level: Array | float
    ) -> None:
        self._processes = list(map(Process.along, data.axes, theta))
        self._variance = variance
        self._failed = FailedRuns(data, *data.fill) if data.fill else None
        self._values = (self._failed.filled if self._failed else data.values) - level

    @cached_property
    def _table(self) -> StateTable:
        return StateTable(self._processes, self._values)

    def _weights(self, targets: Sequence[Array]) -> tuple[list[Array], list[Array]]:
        pairs = list(map(Process.weights, self._processes, targets))
        return [weights for weights, _ in pairs], [share for _, share in pairs]

    def predict(self, targets: Sequence[Array]) -> tuple[Array, Array]:
        weights, shares = self._weights(targets)
        variance = either_unknown(np.ix_(*shares))
        if self._failed:
            for batch in self._batches(variance.size):
                cells = np.unravel_index(np.arange(batch.start, batch.stop), variance.shape)
                rows = [matrix[index] for matrix, index in zip(weights, cells, strict=True)]
                variance[cells] += self._failed.variance(rows) / self._variance
        return kronecker(weights, self._values), variance

    def predict_at(self, points: Array) -> tuple[Array, Array]:
        mean, variance = self._table(points)
        if self._failed:
            for batch in self._batches(len(points)):
                rows, _ = self._weights(list(points[batch].T))
                variance[batch] += self._failed.variance(rows) / self._variance
        return mean, variance

    def _batches(self, count: int) -> list[slice]:
        step = BATCH_CELLS // max(*self._values.shape, self._failed.count if self._failed else 0)
        return [slice(start, min(start + step, count)) for start in range(0, count, step)]

    def mean_at_nodes(self) -> Array:
        return self._values

    def draw(
        self, targets: Sequence[Array], size: int, deviation: float, rng: np.random.Generator
    ) -> Array:
        at_nodes = self._values + self._failed.errors(size, rng) if self._failed else self._values
        explained = kronecker(self._weights(targets)[0], at_nodes)
        return explained + deviation * remainders(self._processes, targets, size, rng)

    def whitened(self) -> tuple[Array, float]:
        """The innovations of the grid over the largest of them, and the log of that largest."""
        white, log_scale = self._values, 0.0
        for t, process in enumerate(self._processes):
            white = map_lines(process.whiten, white, t)
            largest = np.abs(white).max()
            white, log_scale = white / largest, log_scale + np.log(largest)
        return white, log_scale

    def log_det(self) -> float:
        """Of the correlation matrix of the complete grid."""
        cells = prod(self._values.shape)
        return sum(process.log_det * cells / len(process.points) for process in self._processes)
