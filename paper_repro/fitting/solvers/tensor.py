"""Apply one matrix per axis to a grid, without forming their Kronecker product."""

from collections.abc import Callable, Iterable, Sequence
from functools import reduce
from math import prod

import numpy as np

from paper_repro.array_types import Array

BATCH_CELLS = 2**20  # numbers in one temporary array


def lines_along(grid: Array, axis: int) -> Array:
    return np.ascontiguousarray(np.moveaxis(grid, axis, -1)).reshape(-1, grid.shape[axis])


def along(matrix: Array, array: Array, axis: int) -> Array:
    """Multiply every line of `array` along `axis`, which is counted from the end, by `matrix`."""
    before, after = array.shape[:axis], array.shape[array.ndim + axis + 1 :]
    if after:
        product = matrix @ array.reshape(prod(before), array.shape[axis], prod(after))
    else:
        product = array.reshape(prod(before), array.shape[axis]) @ matrix.T
    return product.reshape(*before, len(matrix), *after)


def map_lines(function: Callable[[Array], Array], array: Array, axis: int) -> Array:
    """Apply a function of columns to the lines along `axis`. It may change their length."""
    moved = np.moveaxis(array, axis, 0)
    result = function(moved.reshape(len(moved), -1))
    return np.moveaxis(result.reshape(-1, *moved.shape[1:]), 0, axis)


def either_unknown(shares: Iterable[Array]) -> Array:
    """1 − ∏(1 − share), without cancellation: the variance that no axis's interpolation removes."""
    return reduce(lambda a, b: a + (1 - a) * b, shares)


def kronecker(matrices: Sequence[Array], array: Array) -> Array:
    """Apply the Kronecker product of `matrices` to the last axes of `array`."""
    axes = range(-len(matrices), 0)
    # Axes that shrink go first, so that nothing is larger than both the input and the output.
    for axis in sorted(axes, key=lambda t: matrices[t].shape[0] / matrices[t].shape[1]):
        array = along(matrices[axis], array, axis)
    return array


def at_points(matrices: Sequence[Array], array: Array) -> Array:
    """The diagonal of `kronecker`: entry i takes row i of every matrix. Axes in front are kept."""
    front = array.shape[: array.ndim - len(matrices)]
    count, lines = len(matrices[0]), array.reshape(-1, array.shape[-1])
    result = np.empty((count, prod(front)))
    step = max(1, BATCH_CELLS // len(lines))
    for start in range(0, count, step):
        rows = slice(start, start + step)
        rest = matrices[-1][rows] @ lines.T
        for matrix in matrices[-2::-1]:
            rest = (rest.reshape(len(rest), -1, matrix.shape[1]) @ matrix[rows, :, None])[..., 0]
        result[rows] = rest
    return result.T.reshape(*front, count)
