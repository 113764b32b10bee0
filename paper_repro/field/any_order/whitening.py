"""The quadratic form x′(⊗R)⁻¹x at any smoothness, by the recurrence of tables.py.

A few planes of x at a time pass through every axis while they are in cache, so nothing the size
of the field is written.
"""

import math
from collections.abc import Sequence
from functools import partial
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from paper_repro.array_types import Array
from paper_repro.field.any_order.tables import COMPLEX_STEP, GAINS, WEIGHT
from paper_repro.field.axis import WIDTH, Factors
from paper_repro.field.compiling import inlined, kernel
from paper_repro.field.inputs import require_finite
from paper_repro.field.lanes import LANES, load_first, pointer_to, splat, store, transpose
from paper_repro.field.state_space import Matrix
from paper_repro.field.threads import run_tasks

# Each thread starts afresh, this many positions before its block. The error of that start
# shrinks at least 3.7-, 2.3- or 1.86-fold per step at the orders 2, 3 and 4, to about 1e-15.
OVERLAPS = {1: 1, 2: 26, 3: 40, 4: 56}
LEAST_BLOCK_LENGTH = 56
BLOCK_CELLS = 2**19
CHUNK_CELLS = 2**16
_MEMORY = 7  # four differences and three innovations, at the greatest order
_STRIP = 256  # series side by side. A fixed distance between their memories lets LLVM vectorise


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
    # The blocks depend on the shape alone, so any number of threads gives the same bits.
    count = min(
        x.size // BLOCK_CELLS,
        max(2, len(x) // (16 * LEAST_BLOCK_LENGTH)),
        len(x) // LEAST_BLOCK_LENGTH,
    )
    edges = np.linspace(0, len(x), max(count - count % 2, 1) + 1).astype(int).tolist()
    sweep = partial(_sweep_block, x, tables, orders, scale)
    return sum(run_tasks(sweep, list(pairwise(edges))))


def _sweep_block(
    x: NDArray[Any], tables: Matrix, orders: Sequence[int], scale: float, block: tuple[int, int]
) -> complex:
    """The sum over these positions of the first axis."""
    first, stop = block
    start, plane = max(first - OVERLAPS[orders[0]], 0), x.size // len(x)
    whole = LANES if x.ndim == 2 else 1  # rows are summed fastest in whole bundles
    planes_at_once = min(whole * max(1, CHUNK_CELLS // (whole * plane)), len(x))
    lags = [(0,) * order for order in orders]  # Numba compiles once for each length of a tuple
    strips = [math.ceil(math.prod(x.shape[t + 1 :]) / _STRIP) for t in range(x.ndim)]
    memories = [np.zeros((count, _MEMORY * _STRIP), tables.dtype) for count in strips]
    buffers, total = np.empty((2, planes_at_once * plane), tables.dtype), 0j
    for top in [*range(start, first, planes_at_once), *range(first, stop, planes_at_once)]:
        is_overlap = top < first
        chunk = x[top : min(top + planes_at_once, first if is_overlap else stop)]
        cells = np.ascontiguousarray(chunk, tables.dtype).reshape(-1)
        if scale != 1:
            cells = cells * scale
        for t in range(1 if is_overlap else x.ndim):
            lines = cells.reshape(math.prod(chunk.shape[:t]), chunk.shape[t], -1)
            lines.flags.writeable = False  # one compiled signature serves every input
            axis = tables[t], lags[t], top - start if t == 0 else 0, memories[t]
            if t < x.ndim - 1:
                cells = buffers[t % 2, : chunk.size]
                _whiten(lines, *axis, cells.reshape(lines.shape))
                continue
            bundled = len(lines) // LANES * LANES if lines.dtype == np.float64 else 0
            squares = _squares_along(lines[bundled:], *axis)
            if bundled:
                squares += _squares_in_lanes(lines[:bundled], tables[t], lags[t])
            if not is_overlap:
                total += squares
    return total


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
        innovation = innovation + weights[4] * (third - before[3]) - gains[2] * before[6]
    if order > 2:
        innovation = innovation + weights[3] * third - gains[1] * before[5]
    if order > 1:
        innovation = innovation + weights[2] * second
        innovation = innovation - gains[0] * before[4]
    return weight * innovation, (value, first, second, third, innovation, before[4], before[5])


@inlined
def _recall(memory: Matrix, j: int) -> tuple[Any, ...]:
    return (
        memory[j],
        memory[j + _STRIP],
        memory[j + 2 * _STRIP],
        memory[j + 3 * _STRIP],
        memory[j + 4 * _STRIP],
        memory[j + 5 * _STRIP],
        memory[j + 6 * _STRIP],
    )


@inlined
def _remember(memory: Matrix, j: int, state: tuple[Any, ...], order: int) -> None:
    memory[j] = state[0]
    if order > 1:
        memory[j + _STRIP], memory[j + 4 * _STRIP] = state[1], state[4]
    if order > 2:
        memory[j + 2 * _STRIP], memory[j + 5 * _STRIP] = state[2], state[5]
    if order > 3:
        memory[j + 3 * _STRIP], memory[j + 6 * _STRIP] = state[3], state[6]


@kernel
def _whiten(
    lines: Matrix, table: Matrix, lags: tuple[int, ...], first: int, memory: Matrix, white: Matrix
) -> None:
    """Whiten the middle axis of `lines`, from the position `first` on, into `white`.

    `memory` carries each series from one call to the next. At position 0 it has no weight.
    """
    order = len(lags)
    outer, length, inner = lines.shape
    for k in range(outer):
        for strip in range(len(memory)):
            for i in range(length):
                coefficients = _coefficients(table, first + i)
                start, stop = strip * _STRIP, min((strip + 1) * _STRIP, inner)
                source, target, kept = (
                    lines[k, i, start:stop],
                    white[k, i, start:stop],
                    memory[strip],
                )
                for j in range(min(stop - start, _STRIP)):
                    target[j], state = _step(source[j], _recall(kept, j), coefficients, order)
                    _remember(kept, j, state, order)


@kernel
def _squares_along(
    lines: Matrix, table: Matrix, lags: tuple[int, ...], first: int, memory: Matrix
) -> Any:
    """As `_whiten` along the last axis, which keeps its state in registers. Returns Σ white²."""
    order, total, steady = len(lags), 0 * table[0, 0], _coefficients(table, WIDTH)
    state = _recall(memory[0], 0)
    for line in lines.reshape(lines.shape[:2]):
        head, squares = min(max(WIDTH - first, 0), len(line)), 0 * table[0, 0]
        for i in range(head):
            white, state = _step(line[i], state, _coefficients(table, first + i), order)
            squares += white * white
        for value in line[head:]:
            white, state = _step(value, state, steady, order)
            squares += white * white
        total += squares
    _remember(memory[0], 0, state, order)
    return total


@kernel
def _squares_in_lanes(lines: Array, table: Array, lags: tuple[int, ...]) -> float:
    """`_squares_along` for real lines that start at position 0, eight at a time."""
    order, n, cells, zero = len(lags), lines.shape[1], pointer_to(lines), splat(0.0)
    squares = zero
    for top in range(0, len(lines) * n, LANES * n):
        state = (zero, zero, zero, zero, zero, zero, zero)
        for left in range(0, n, LANES):
            start, count = top + left, n - left
            rows = (
                load_first(cells, start, count),
                load_first(cells, start + n, count),
                load_first(cells, start + 2 * n, count),
                load_first(cells, start + 3 * n, count),
                load_first(cells, start + 4 * n, count),
                load_first(cells, start + 5 * n, count),
                load_first(cells, start + 6 * n, count),
                load_first(cells, start + 7 * n, count),
            )
            columns = transpose(rows)
            for j in range(min(count, LANES)):
                b, g, weight = _coefficients(table, left + j)
                coefficients = (
                    (splat(b[0]), splat(b[1]), splat(b[2]), splat(b[3]), splat(b[4])),
                    (splat(g[0]), splat(g[1]), splat(g[2])),
                    splat(weight),
                )
                white, state = _step(columns[j], state, coefficients, order)
                squares = squares + white * white
    sums = np.empty(LANES)
    store(pointer_to(sums), 0, squares)
    return sums.sum()
