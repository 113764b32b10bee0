"""The kriging mean at scattered points, at a cost that does not grow with the grid.

Along one axis, the mean inside a gap depends only on the smoothed states at the gap's ends. The
table holds these states along every long axis, so a point needs 2p of its entries per axis. It is
∏p times as large as the grid. A short axis keeps its values instead, and a point weighs them all.
"""

from collections.abc import Sequence
from math import prod

import numpy as np

from paper_repro.array_types import Array, Indices
from paper_repro.field.compiling import kernel
from paper_repro.field.memory import require_memory
from paper_repro.fitting.solvers.process import Process
from paper_repro.fitting.solvers.tensor import BATCH_CELLS, at_points, either_unknown

SHORT_AXIS = 4  # points per order, up to which states would save little
# The table may have this many numbers, or this many per cell. Beyond that, axes keep their values.
ALLOWED_NUMBERS, ALLOWED_PER_CELL = 2**26, 16
POINTS_AT_ONCE = 4096


class StateTable:
    def __init__(self, processes: Sequence[Process], values: Array) -> None:
        self._processes, self._has_states = processes, _axes_with_states(processes)
        growth = prod(p.order for p, has in zip(processes, self._has_states, strict=True) if has)
        require_memory(8 * 3 * growth * values.size, "the table for predictions at points")
        table, widths = values, []
        for process, has_states in zip(processes, self._has_states, strict=True):
            lines = table.reshape(len(table), -1)
            if has_states:
                lines = process.states(lines).reshape(-1, lines.shape[1])
            table = np.ascontiguousarray(lines.T).reshape(
                *table.shape[1:], -1
            )  # the axis goes last
            widths.append(2 * process.order if has_states else len(lines))
        self._table, self._widths = table, np.array(widths)
        self._strides = [prod(table.shape[t + 1 :]) for t in range(table.ndim)]
        # Where each run of entries along the last axis starts, counted from a point's first entry.
        runs = np.indices(widths[:-1]).reshape(len(widths) - 1, -1)
        self._offsets = np.array(self._strides[:-1]) @ runs

    def __call__(self, points: Array) -> tuple[Array, Array]:
        """The mean and variance at the rows of an (m, d) array."""
        means, variances = np.empty(len(points)), np.empty(len(points))
        step = min(POINTS_AT_ONCE, BATCH_CELLS // max(self._widths))
        for start in range(0, len(points), step):
            rows = slice(start, start + step)
            means[rows], variances[rows] = self._batch(points[rows])
        return means, variances

    def _batch(self, points: Array) -> tuple[Array, Array]:
        firsts, weights, shares = np.zeros(len(points), np.intp), [], []
        for t, process in enumerate(self._processes):
            if self._has_states[t]:
                gaps, weight, share = process.locate(points[:, t])
                firsts += gaps * (process.order * self._strides[t])
            else:
                weight, share = process.weights(points[:, t])
            weights.append(weight)
            shares.append(share)
        if not any(self._has_states):
            return at_points(weights, self._table), either_unknown(shares)
        joined = np.concatenate(weights, axis=1)
        means = _weighted_sums(self._table.ravel(), firsts, self._offsets, self._widths, joined)
        return means, either_unknown(shares)


def _axes_with_states(processes: Sequence[Process]) -> list[bool]:
    """The longest axes come first, for as long as the table stays within its allowance."""
    lengths = [len(process.points) for process in processes]
    allowed = max(ALLOWED_NUMBERS / prod(lengths), ALLOWED_PER_CELL)
    chosen = [False] * len(processes)
    for t in np.argsort(lengths)[::-1]:
        order = processes[t].order
        if lengths[t] > SHORT_AXIS * order and order <= allowed:
            chosen[t], allowed = True, allowed / order
    return chosen


@kernel
def _weighted_sums(
    table: Array, firsts: Indices, offsets: Indices, widths: Indices, weights: Array
) -> Array:
    """A row of `weights` has the weights of each axis in turn. The last axis is summed first."""
    results, sums = np.empty(len(firsts)), np.empty(len(offsets))
    for m, first in enumerate(firsts):
        column, count = weights.shape[1] - widths[-1], len(offsets)
        for k in range(count):
            total = 0.0
            for j in range(widths[-1]):
                total += weights[m, column + j] * table[first + offsets[k] + j]
            sums[k] = total
        for t in range(len(widths) - 2, -1, -1):
            width = widths[t]
            column, count = column - width, count // width
            for k in range(count):
                total = 0.0
                for j in range(width):
                    total += weights[m, column + j] * sums[k * width + j]
                sums[k] = total
        results[m] = sums[0]
    return results
