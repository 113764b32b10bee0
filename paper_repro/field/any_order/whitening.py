"""The quadratic form x′(⊗R)⁻¹x at any smoothness, by the recurrence of tables.py.

A few planes of x at a time pass through every axis while they are in cache, so nothing the size
of the field is written.
"""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from paper_repro.array_types import Array
from paper_repro.field.any_order.tables import COMPLEX_STEP, GAINS, WEIGHT
from paper_repro.field.axis import WIDTH, Factors
from paper_repro.field.compiling import inlined, kernel
from paper_repro.field.inputs import require_finite
from paper_repro.field.state_space import Matrix
from paper_repro.field.threads import run_tasks

# Each thread starts afresh, this many positions before its block. The error of that start
# shrinks at least 1.86-fold per step.
OVERLAP = 56
BLOCK_CELLS = 2**19
CHUNK_CELLS = 2**16
_MEMORY = 7  # four differences and three innovations, at the greatest order


def log_quadratic_form(
    x: NDArray[Any], factors: Factors, orders: Sequence[int], slopes: bool = False
) -> tuple[float, Array]:
    """log x′(⊗R)⁻¹x and, if asked, the slopes of log x′(⊗R/w^2α)⁻¹x in each log w."""
    tables, scale = np.ascontiguousarray(factors.tables.real), 1.0
    with np.errstate(all="ignore"):
        total = _sum_of_squares(x, tables, orders, scale).real
        if not 1e-150 < total < 1e150:
            require_finite(x)
            largest = max(abs(float(x.min())), abs(float(x.max())))
            if largest == 0:
                return -math.inf, np.zeros(x.ndim)
            scale = 2.0 ** min(200 - math.frexp(largest)[1], 1000)
            total = _sum_of_squares(x, tables, orders, scale).real
    if total == 0:
        raise ValueError("these data are so smooth that their quadratic form underflows float64")
    by_axis = np.zeros(x.ndim)
    for t in range(x.ndim if slopes else 0):
        moved = tables.astype(complex)
        moved[t] = factors.tables[t]
        change = _sum_of_squares(x, moved, orders, scale).imag / COMPLEX_STEP / total
        # The weights are relative to the last variance, which moves with w as well.
        unit_slope = 2 * moved[t, 0, WEIGHT].imag / COMPLEX_STEP / moved[t, 0, WEIGHT].real
        by_axis[t] = change - unit_slope + 2 * orders[t] - 1
    return math.log(total) - 2 * math.log(scale) - math.fsum(factors.log_unit.tolist()), by_axis


def _sum_of_squares(
    x: NDArray[Any], tables: Matrix, orders: Sequence[int], scale: float
) -> complex:
    plane = x.size // len(x)
    planes_at_once = max(1, CHUNK_CELLS // plane)
    lags = [(0,) * order for order in orders]  # Numba compiles once for each length of a tuple

    def sweep_block(block: tuple[int, int]) -> complex:
        first, stop = block
        start = max(first - OVERLAP, 0)
        memory = np.zeros((len(orders), _MEMORY, plane), tables.dtype)
        buffer, total = np.empty(min(planes_at_once, len(x)) * plane, tables.dtype), 0j
        for top in range(start, stop, planes_at_once):
            chunk = x[top : min(top + planes_at_once, stop)]
            cells = buffer[: chunk.size].reshape(chunk.shape)
            cells[...] = chunk
            if scale != 1:
                cells *= scale
            _whiten(cells.reshape(1, len(cells), plane), tables[0], lags[0], top - start, memory[0])
            cells = cells[max(first - top, 0) :]
            if not len(cells):
                continue
            for t in range(1, x.ndim):
                lines = cells.reshape(math.prod(cells.shape[:t]), x.shape[t], -1)
                _whiten(lines, tables[t], lags[t], 0, memory[t])
            total += np.einsum("i,i", cells.ravel(), cells.ravel())
        return total

    # The blocks depend on the shape alone, so any number of threads gives the same bits.
    count = min(x.size // BLOCK_CELLS, max(2, len(x) // (8 * OVERLAP)), len(x) // OVERLAP)
    edges = np.linspace(0, len(x), max(count - count % 2, 1) + 1).astype(int).tolist()
    return sum(run_tasks(sweep_block, list(pairwise(edges))))


@inlined
def _coefficients(table: Matrix, position: int) -> tuple[Any, ...]:
    i = min(position, WIDTH - 1)
    of_differences = table[i, 0], table[i, 1], table[i, 2], table[i, 3], table[i, 4]
    gains = table[i, GAINS + 1], table[i, GAINS + 2], table[i, GAINS + 3]
    return of_differences, gains, table[i, WEIGHT]


@inlined
def _step(value: Any, before: tuple[Any, ...], coefficients: tuple[Any, ...], order: int) -> Any:
    """The weighted innovation of `value`, and what the next step needs to know."""
    weights, gains, weight = coefficients
    first = value - before[0]
    second = first - before[1]
    third = second - before[2]
    innovation = weights[0] * value + weights[1] * first
    if order > 3:
        innovation += weights[4] * (third - before[3]) - gains[2] * before[6]
    if order > 2:
        innovation += weights[3] * third - gains[1] * before[5]
    if order > 1:
        innovation += weights[2] * second
        innovation -= gains[0] * before[4]
    return weight * innovation, (value, first, second, third, innovation, before[4], before[5])


@inlined
def _recall(memory: Matrix, j: int) -> tuple[Any, ...]:
    return (
        memory[0, j],
        memory[1, j],
        memory[2, j],
        memory[3, j],
        memory[4, j],
        memory[5, j],
        memory[6, j],
    )


@inlined
def _remember(memory: Matrix, j: int, state: tuple[Any, ...], order: int) -> None:
    memory[0, j] = state[0]
    if order > 1:
        memory[1, j], memory[4, j] = state[1], state[4]
    if order > 2:
        memory[2, j], memory[5, j] = state[2], state[5]
    if order > 3:
        memory[3, j], memory[6, j] = state[3], state[6]


@kernel
def _whiten(
    lines: Matrix, table: Matrix, lags: tuple[int, ...], first: int, memory: Matrix
) -> None:
    """Whiten the middle axis in place, from the position `first` on.

    `memory` carries each series from one call to the next. At position 0 it has no weight.
    """
    order = len(lags)
    outer, length, inner = lines.shape
    for k in range(outer):
        if inner == 1:  # a single series keeps its state in registers
            state = _recall(memory, 0)
            for i in range(length):
                coefficients = _coefficients(table, first + i)
                lines[k, i, 0], state = _step(lines[k, i, 0], state, coefficients, order)
            _remember(memory, 0, state, order)
            continue
        for i in range(length):
            coefficients, row = _coefficients(table, first + i), lines[k, i]
            for j in range(inner):
                row[j], state = _step(row[j], _recall(memory, j), coefficients, order)
                _remember(memory, j, state, order)
