"""One axis as banded matrices: the field is x = Ms, and the innovations Ds are white.

The Kalman filter's estimate (xᵢ, gᵢ) of the state moves by one scalar innovation per step, along
(1, cᵢ). So cᵢ₊₁xᵢ₊₁ − gᵢ₊₁ is known a step early; up to a factor it is sᵢ = xᵢ + hᵢgᵢ. Two
successive s fix the state, which gives M two bands and D three, whatever the gaps.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from paper_repro.array_types import Array
from paper_repro.fitting.solvers.kalman import COMPLEX_STEP, predicted_states

WIDTH = 3
FIELD, INNOVATION = range(2)


class Bands(NamedTuple):
    """[FIELD, i] is row i of M and [INNOVATION, i] that of D, as weights on s[i − 2], …, s[i]."""

    rows: Array
    slopes: Array  # of the rows, by log θ
    least_variance: Array  # roughly that of each point given all the others


def bands(gaps: Array, theta: float) -> Bands:
    rows = _rows(gaps, theta * (1 + 1j * COMPLEX_STEP))
    return Bands(rows.real.copy(), rows.imag / COMPLEX_STEP, _least_variance(rows.real))


def _rows(gaps: Array, theta: complex) -> NDArray[np.complex128]:
    n = len(gaps) + 1
    variance, covariance = predicted_states(gaps, np.zeros(n), theta, 0j)[:2]
    c, w = covariance / variance, theta * gaps
    u = np.exp(-w)
    reach = c[1:] * (1 + w) + w
    h = np.append((c[1:] * w - 1 + w) / reach, 0)
    factor = np.append(0, u * reach)  # gᵢ = cᵢxᵢ − factorᵢ·sᵢ₋₁
    carry = u * (1 + w + w * c[:-1])  # the weight of xᵢ in the prediction of xᵢ₊₁

    rows = np.zeros((2, n, WIDTH), dtype=complex)
    field, innovation = rows
    field[:, 2] = 1 / (1 + h * c)
    field[:, 1] = field[:, 2] * h * factor
    innovation[:] = field
    innovation[1:, :2] -= carry[:, None] * field[:-1, 1:]
    innovation[1:, 0] += u * w * factor[:-1]
    innovation /= np.sqrt(variance)[:, None]
    return rows


def _least_variance(rows: Array) -> Array:
    """1/(R⁻¹)ᵢᵢ, from the first three entries of column i of DM⁻¹, which hold most of it."""
    field, innovation = rows
    precision, column = np.zeros(len(field)), np.zeros((len(field), WIDTH))
    column[:, -1] = 1 / field[:, -1]  # row i has the latest entries of column i of M⁻¹
    for lag in range(1, WIDTH + 1):
        precision[: len(column)] += np.sum(innovation[lag - 1 :] * column, axis=1) ** 2
        following = -column[:-1, -1] * field[lag:, -2] / field[lag:, -1]
        column = np.column_stack([column[:-1, 1:], following])
    return 1 / precision


def apply(down: Array, across: Array, grids: Array) -> Array:
    """The Kronecker product of two banded matrices, on a stack of grids."""
    for rows in (across, down):
        result = grids * rows[:, -1]
        for lag in range(1, WIDTH):
            result[..., lag:] += grids[..., :-lag] * rows[lag:, -1 - lag]
        grids = result.swapaxes(-1, -2)
    return grids


def apply_transpose(down: Array, across: Array, grids: Array) -> Array:
    for rows in (across, down):
        result = grids * rows[:, -1]
        for lag in range(1, WIDTH):
            result[..., :-lag] += grids[..., lag:] * rows[lag:, -1 - lag]
        grids = result.swapaxes(-1, -2)
    return grids


def patches(down: Array, across: Array) -> Array:
    """The rows of their Kronecker product: for each cell, weights on the patch that ends there."""
    product = down[..., :, None, :, None] * across[..., None, :, None, :]
    return product.reshape(*down.shape[:-2], -1, WIDTH**2)
