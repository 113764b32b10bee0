"""Turn independent normals into a draw at any smoothness: tables.py's recurrence, solved for x."""

import math
from collections.abc import Sequence

import numpy as np

from paper_repro.array_types import Array
from paper_repro.field.any_order.tables import DECAY, GAINS, VARIANCE
from paper_repro.field.axis import WIDTH, Factors
from paper_repro.field.compiling import kernel


def colour(normals: Array, factors: Factors, orders: Sequence[int], log_deviation: float) -> None:
    """Multiply a C-ordered array, in place, by the Cholesky factor of σ²·⊗R."""
    scale = math.exp(log_deviation / normals.ndim)
    for t, (table, order) in enumerate(zip(factors.tables, orders, strict=True)):
        lines = normals.reshape(math.prod(normals.shape[:t]), normals.shape[t], -1)
        _colour_lines(lines, np.ascontiguousarray(table.real), order, scale)


@kernel
def _colour_lines(lines: Array, table: Array, order: int, scale: float) -> None:
    outer, length, inner = lines.shape
    decay, deviations = table[0, DECAY], scale * np.sqrt(table[:, VARIANCE])
    levels = np.zeros((inner, order))  # entry k is (1 − uB)ᵏx at the latest position
    innovations = np.zeros((inner, order + 1))  # the newest first
    for line in range(outer):
        for i in range(length):
            row = min(i, WIDTH - 1)
            for j in range(inner):
                value = innovations[j, 0] = deviations[row] * lines[line, i, j]
                for lag in range(order - 1, 0, -1):
                    value += table[row, GAINS + lag] * innovations[j, lag]
                    innovations[j, lag] = innovations[j, lag - 1]
                if i < order:
                    levels[j, i] = value
                for k in range(min(i, order) - 1, -1, -1):
                    value = levels[j, k] + (value - decay * levels[j, k])
                    levels[j, k] = value
                lines[line, i, j] = value
