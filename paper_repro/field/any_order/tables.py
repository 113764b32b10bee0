"""The factor of one axis's correlation matrix R, for any order p, in O(1) for any length.

Let u = exp(−w), let B step back by one position, and put y[i] = (1 − uB)^k x[i] with
k = min(i, p). Values of y that are p or more positions apart are independent. So the innovations
of x are e[i] = y[i] − Σⱼ gain[i, j]·e[i − j], with j from 1 to p − 1.

The tables are complex: an imaginary part is COMPLEX_STEP times the derivative by log w.
"""

import math
from collections.abc import Sequence
from functools import cache

import numpy as np

from paper_repro.array_types import Array
from paper_repro.field.axis import WIDTH, Factors
from paper_repro.field.compiling import kernel
from paper_repro.field.state_space import FAR, Matrix, fill_noise

COMPLEX_STEP = 1e-20
SMALLEST_STEP = 1e-30  # w⁷ and its derivative must not underflow

# The columns of a table, which has a row per position. y[i] is Σⱼ table[i, j]·Δʲx[i] over j ≤ 4,
# where Δ = 1 − B: differences of neighbours are exact, and what follows them does not cancel.
GAINS = 4  # gain[i, j] is in the column GAINS + j
WEIGHT = 8  # √(v[n−1]/v[i]), for the variances v of the innovations
VARIANCE = 9
DECAY = 10  # 1 − u
COLUMNS = 11


def factorise(
    steps: Sequence[float] | Array, lengths: Sequence[int], orders: Sequence[int]
) -> Factors:
    """Factor R for each w = θ·spacing, axis length and order."""
    if min(steps) < SMALLEST_STEP:
        raise ValueError(
            f"theta × spacing is {min(steps):.3g}; at this smoothness float64 cannot go below "
            f"{SMALLEST_STEP:g}"
        )
    tables = np.zeros((len(steps), WIDTH, COLUMNS), dtype=complex)
    summaries = []
    for table, step, n, order in zip(tables, steps, lengths, orders, strict=True):
        w = min(step, FAR) * (1 + 1j * COMPLEX_STEP)
        _fill_table(w, _differenced_covariance(w, _differenced_powers(order)), order, table)
        table[:, DECAY] = -np.expm1(-w.real)
        summaries.append(_summarise(w.real, float(n), order, table))
    return Factors(tables, *np.transpose(summaries))


@cache
def _differenced_powers(order: int) -> Array:
    """[i, j, a] is Δᵏ(i − j)₊ᵃ/a!, for k = min(i, p).

    Times u^(i−j)·wᵃ, it is the weight in y[i] of entry a of the noise that enters the state at j.
    """
    powers = np.zeros((2 * order, 2 * order, order))
    for i, j, a in np.ndindex(powers.shape):
        k = min(i, order)
        lags = range(min(k, i - j) + 1)
        terms = ((-1) ** lag * math.comb(k, lag) * (i - j - lag) ** a for lag in lags)
        powers[i, j, a] = sum(terms) / math.factorial(a)
    return powers


@kernel
def _differenced_covariance(w: complex, powers: Array) -> Matrix:
    """Of y[0], …, y[2p − 1], below the diagonal. Later rows repeat the last one."""
    count, _, order = powers.shape
    covariance = np.zeros((count, count), np.complex128)
    noise = np.empty((order, order), np.complex128)
    weights = np.zeros((count, order), np.complex128)
    for j in range(count):
        fill_noise(w if j else complex(FAR), noise)  # the first state is a stationary draw
        for i in range(j, count):
            factor = np.exp(-w * (i - j))
            for a in range(order):
                weights[i, a] = powers[i, j, a] * factor
                factor *= w
            for k in range(j, i + 1):
                for a in range(order):
                    for b in range(order):
                        covariance[i, k] += weights[i, a] * noise[a, b] * weights[k, b]
    return covariance


@kernel
def _fill_table(w: complex, covariance: Matrix, order: int, table: Matrix) -> None:
    """The gains and variances are the banded Cholesky factorisation of `covariance`."""
    u = np.exp(-w)
    decay = complex(-math.expm1(-w.real), -u.imag)
    table[0, 0] = 1
    for i in range(WIDTH):
        if i > 0:  # 1 − uB = decay + uΔ
            for j in range(order + 1):
                table[i, j] = table[i - 1, j]
                if i <= order:
                    table[i, j] = decay * table[i, j] + (u * table[i - 1, j - 1] if j else 0)
        row, reach = min(i, len(covariance) - 1), min(i, order - 1)
        variance = covariance[row, row]
        for j in range(reach, 0, -1):
            shared = covariance[row, row - j]
            for k in range(j + 1, reach + 1):
                shared -= table[i, GAINS + k] * table[i - k, VARIANCE] * table[i - j, GAINS + k - j]
            table[i, GAINS + j] = shared / table[i - j, VARIANCE]
            variance -= shared * table[i, GAINS + j]
        table[i, VARIANCE] = variance


def _summarise(w: float, n: float, order: int, table: Matrix) -> tuple[float, ...]:
    """Fill in the weights, and return the scalar fields of `Factors`."""
    rows = int(min(n, WIDTH))
    shares = np.full(rows, 1 / n)
    shares[-1] *= n - rows + 1  # the last row stands for all later positions
    table[:, WEIGHT] = np.sqrt(table[rows - 1, VARIANCE] / table[:, VARIANCE])
    variances = table[:rows, VARIANCE].real
    slopes = table[:rows, VARIANCE].imag / COMPLEX_STEP / variances - (2 * order - 1)
    mean_slope = shares @ slopes
    slope_variances = _variances_of_slopes(w, order, table)[:rows]
    spread = shares @ ((slopes - mean_slope) ** 2 + 2 * slope_variances / variances)
    noise_gain = shares @ (_filter_energies(math.exp(-w), order, table)[:rows] / variances)
    log_det = n * shares @ np.log(variances)
    return log_det, math.log(variances[-1]), mean_slope, spread, math.log(noise_gain)


@kernel
def _variances_of_slopes(w: float, order: int, table: Matrix) -> Array:
    """Of the derivative of each innovation by log w, at fixed data.

    The derivative of y[i] is min(i, p)·w·u·d[i − 1], where d is x with one factor 1 − uB fewer
    than y has. So d, the latest innovations and their derivatives follow a linear recurrence, and
    their covariance is carried along. They are in the rows 0, 1 to p, and p + 1 to 2p.
    """
    u, size, newest = math.exp(-w), 2 * order + 1, order + 1
    covariance, step = np.zeros((size, size)), np.zeros((size, size))
    for j in range(1, order):
        step[j + 1, j] = step[newest + j, newest + j - 1] = 1
    variances = np.empty(WIDTH)
    for i in range(WIDTH):
        step[0, 0] = u if i >= order else 0
        step[newest, 0] = min(i, order) * w * u
        for j in range(1, order):
            gain = table[i, GAINS + j]
            step[0, j] = gain.real
            step[newest, j] = -gain.imag / COMPLEX_STEP
            step[newest, order + j] = -gain.real
        covariance = step @ covariance @ step.T
        for a in range(2):  # the new innovation enters d and its own row
            for b in range(2):
                covariance[a, b] += table[i, VARIANCE].real
        variances[i] = covariance[newest, newest]
    return variances


@kernel
def _filter_energies(u: float, order: int, table: Matrix) -> Array:
    """The sum of the squared weights that each innovation gives to the values of x."""
    weights, energies = np.zeros((WIDTH, WIDTH)), np.zeros(WIDTH)  # by position and lag
    for i in range(WIDTH):
        k, term = min(i, order), 1.0
        for lag in range(i + 1):
            weights[i, lag] = term
            term *= -u * (k - lag) / (lag + 1)
            for j in range(1, min(lag, order - 1) + 1):
                weights[i, lag] -= table[i, GAINS + j].real * weights[i - j, lag - j]
            energies[i] += weights[i, lag] ** 2
    return energies
