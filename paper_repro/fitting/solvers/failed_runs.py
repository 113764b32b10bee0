"""The missing runs of a simulator, kriged from the others.

The precision matrix of a complete grid is a Kronecker product, so its block for any few cells is
an entrywise product of small matrices. With M that block for the missing cells, their values are
those that make the quadratic form least, and their covariance is a multiple of M⁻¹.

The emulator's own model does not serve here. Near its spline limit M is singular in float64, and
the variance of a single cell is nearly zero. So this model has its own order and θ·gap, and its
variance comes from leaving out single runs that did not fail.
"""

from collections.abc import Sequence
from math import prod
from typing import Any

import numpy as np
import scipy

from paper_repro.array_types import Array, Indices, Mask
from paper_repro.fitting.data import Observations
from paper_repro.fitting.solvers.holes import factorise
from paper_repro.fitting.solvers.process import Process
from paper_repro.fitting.solvers.tensor import kronecker

MOST_FAILED_RUNS = 2500
GREATEST_CONDITION = 1e10
LEFT_OUT_RUNS = 1000

Cells = tuple[Indices, ...]


def most_failed_runs(runs: int) -> int:
    """5% of the runs, but at least one."""
    return min(max(runs // 20, 1), MOST_FAILED_RUNS)


class FailedRuns:
    """Raises FloatingPointError if this model cannot resolve the missing cells."""

    def __init__(self, data: Observations, order: int, theta_gap: float) -> None:
        missing = np.isnan(data.values)
        self._cells, self.count = np.nonzero(missing), data.holes
        self._precisions = []
        for axis in data.axes:
            process = Process(axis.points, theta_gap / axis.gaps.mean(), order)
            whitener = process.whiten(np.eye(len(axis.points)))
            precision = whitener.T @ whitener
            self._precisions.append(precision / np.median(precision.diagonal()))

        # Scaled to a unit diagonal, the block's condition number says what rounding will do.
        block = self._block(self._cells, self._cells)
        sizes = np.sqrt(block.diagonal())
        factor, condition = factorise(block / np.outer(sizes, sizes))
        if not condition <= GREATEST_CONDITION:
            raise FloatingPointError("the missing runs cannot be resolved in double precision")
        self._root = scipy.linalg.lapack.dtrtri(factor, lower=True)[0] / sizes  # root′·root = M⁻¹

        self.filled = np.nan_to_num(data.values)
        for _ in range(2):  # the second pass removes the rounding of the first
            pull = kronecker(self._precisions, self.filled)[self._cells]
            self.filled[self._cells] -= self._root.T @ (self._root @ pull)
        self._root *= self._deviation(missing)

    def _block(self, rows: Cells, columns: Cells) -> Array:
        parts = zip(self._precisions, rows, columns, strict=True)
        return np.asarray(prod(precision[i][:, j] for precision, i, j in parts))

    def _deviation(self, missing: Mask) -> float:
        """The scale at which the errors at left-out runs are as large as stated."""
        observed = np.flatnonzero(~missing)
        chosen = np.random.default_rng(0).permutation(observed)[:LEFT_OUT_RUNS]
        cells = np.unravel_index(chosen, missing.shape)
        own = prod(p.diagonal()[i] for p, i in zip(self._precisions, cells, strict=True))
        precisions = own - np.sum((self._root @ self._block(self._cells, cells)) ** 2, axis=0)
        if np.any(precisions * GREATEST_CONDITION < own):
            raise FloatingPointError("the missing runs cannot be resolved in double precision")
        pulls = kronecker(self._precisions, self.filled)[cells]
        return float(np.sqrt(np.mean(pulls**2 / precisions)))

    @property
    def mean_variance(self) -> float:
        """Of the filled values."""
        return float(np.sum(self._root**2)) / self.count

    def variance(self, weights: Sequence[Array]) -> Array:
        """What they add to each prediction, from its row of weights on the nodes of each axis."""
        on_missing = prod(rows[:, i] for rows, i in zip(weights, self._cells, strict=True))
        return np.sum((on_missing @ self._root.T) ** 2, axis=1)

    def errors(self, size: int, rng: np.random.Generator) -> Array:
        """A stack of grids with draws of the filled values' errors, and zeros elsewhere."""
        grids = np.zeros((size, *self.filled.shape))
        stacked_cells: tuple[Any, ...] = (slice(None), *self._cells)
        grids[stacked_cells] = rng.standard_normal((size, self.count)) @ self._root
        return grids
