"""From the field at the cells of the grid to the field anywhere.

Given the cells, the field at a point is a weighted sum of them, plus a part that is independent
of all data. The weights are a product over the axes, and fall by about 2 − √3 per cell.
"""

from collections.abc import Sequence

import numpy as np

from paper_repro.array_types import Array, Indices
from paper_repro.fitting.solvers.process import Process
from paper_repro.fitting.solvers.progress import progress
from paper_repro.fitting.solvers.sparse.bands import FIELD, WIDTH, Bands
from paper_repro.fitting.solvers.sparse.factor import Factor

NEGLIGIBLE_WEIGHT = 1e-13  # of the greatest
BATCH = 256
TILE = 16  # cells along each side of the boxes by which targets are batched


class Interpolation:
    """Along one axis: `weights` has a row per point of the axis and a column per target."""

    def __init__(self, process: Process, targets: Array, bands: Bands) -> None:
        points = process.points
        self.cell = np.minimum(np.searchsorted(points, targets), len(points) - 1)
        self.is_on_cell = points[self.cell] == targets
        self.weights, self.left_over = np.zeros((len(points), len(targets))), np.zeros(len(targets))
        self.weights[self.cell, np.arange(len(targets))] = 1
        if (between := ~self.is_on_cell).any():
            weights, self.left_over[between] = process.weights(targets[between])
            self.weights[:, between] = weights.T
        self._field = bands.rows[FIELD]

    def on_unknowns(self, chosen: Indices) -> Array:
        """M′ times the weights of these targets, with exact zeros far from them."""
        weights = self.weights[:, chosen]
        result = weights * self._field[:, WIDTH - 1, None]
        result[:-1] += weights[1:] * self._field[1:, WIDTH - 2, None]
        result[np.abs(result) < NEGLIGIBLE_WEIGHT * np.abs(result).max(axis=0)] = 0
        return result


def solved_variances(
    factor: Factor, axes: Sequence[Interpolation], i: Indices, j: Indices
) -> Array:
    """The conditional variance of the weighted sum for each pair (i, j) of targets."""
    (down, across), variances = axes, np.empty(len(i))
    order = np.lexsort((across.cell[j], down.cell[i] // TILE))
    starts = range(0, len(order), BATCH)
    with progress("predicting", len(starts)) as step:
        for start in starts:
            batch = order[start : start + BATCH]
            weights = down.on_unknowns(i[batch]), across.on_unknowns(j[batch])
            variances[batch] = factor.variances(*weights)
            step()
    return variances
