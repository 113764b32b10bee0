"""The determinant and inverse of R, with entries (1 + θ|i−j|/n)·exp(−θ|i−j|/n).

R⁻¹ = D′T⁻¹D, where D takes the second differences of axis.py and T, their covariance, is
tridiagonal. The signs of D and T⁻¹ alternate alike, so no sum here cancels.
"""

import math

import numpy as np

from paper_repro.array_types import Array
from paper_repro.field.axis import GAIN, VARIANCE, WIDTH, Factors, factorise
from paper_repro.field.inputs import positive_number, whole_number
from paper_repro.field.memory import require_memory

_LONGEST = 10**300


def log_det(theta: float, n: int) -> float:
    """log |R_{θ,n}| in O(1). The determinant itself soon underflows float64.

    Args:
        theta: the decay rate θ.
        n: the number of points, which sit at 1/n, …, n/n.

    Raises:
        ValueError: `theta` is not positive and finite, or `n` is below 1.

    >>> round(log_det(1.0, 100), 2)
    -1275.7
    """
    return float(_factor(theta, n)[1].log_det[0])


def inverse_entry(theta: float, n: int, i: int, j: int) -> float:
    """Entry (i, j) of the inverse of R_{θ,n}, in O(1).

    Args:
        theta, n: as in `log_det`.
        i, j: the row and the column, counted from 0.

    Raises:
        ValueError: `theta` is not positive and finite, or an index is out of range.

    >>> round(inverse_entry(1.0, 2, 0, 1), 4)
    -5.2812
    """
    w, factors = _factor(theta, n)
    n = int(n)
    i, j = sorted((_index("i", i, n), _index("j", j, n)))
    gains, variances = factors.tables[0, [GAIN, VARIANCE]].tolist()

    def middle(k: int, m: int) -> float:
        """Entry (k, m) of T⁻¹, for k ≤ m."""
        entry = 0.0
        for later in range(min(n - 1, m + WIDTH), m - 1, -1):
            gain = gains[min(later + 1, WIDTH - 1)]
            entry = 1 / variances[min(later, WIDTH - 1)] + gain * gain * entry
        head = gains[k + 1 : m + 1]
        entry *= math.prod(head) * gains[-1] ** (m - k - len(head))
        return -entry if (m - k) % 2 else entry

    return math.fsum(
        left * middle(min(k, m), max(k, m)) * right
        for k, left in _column_of_differences(w, n, i)
        for m, right in _column_of_differences(w, n, j)
    )


def inverse(theta: float, n: int) -> Array:
    """The inverse of R_{θ,n} as a dense array, in O(n²). Its shape is (n, n).

    Args:
        theta, n: as in `log_det`.

    Raises:
        ValueError: `theta` is not positive and finite, or `n` is below 1.
        MemoryError: the matrix would not fit in memory.

    >>> inverse(1.0, 2).round(2).tolist()
    [[5.8, -5.28], [-5.28, 5.8]]
    """
    w, factors = _factor(theta, n)
    n = int(n)
    require_memory(8 * n * n, f"a {n} × {n} inverse")
    positions = np.minimum(np.arange(n), WIDTH - 1)
    gains, variances = factors.tables[0, [GAIN, VARIANCE]][:, positions]
    matrix = np.empty((n, n))
    matrix[-1, -1] = 1 / variances[-1]
    for k in range(n - 2, -1, -1):  # T⁻¹
        matrix[k, k + 1 :] = matrix[k + 1 :, k] = -gains[k + 1] * matrix[k + 1, k + 1 :]
        matrix[k, k] = 1 / variances[k] - gains[k + 1] * matrix[k, k + 1]
    for rows in (matrix, matrix.T):  # row i needs only later rows, so this works in place
        for i in range(n):
            rows[i] = sum(weight * rows[k] for k, weight in _column_of_differences(w, n, i))
    for i in range(n):  # symmetric to the last bit
        matrix[i:, i] = matrix[i, i:]
    return matrix


def _factor(theta: float, n: int) -> tuple[float, Factors]:
    n = whole_number("n", n, 1)
    if n > _LONGEST:
        raise ValueError("n is beyond the range of float64")
    w = positive_number("theta", theta) / n
    return w, factorise([w], [n])


def _index(name: str, value: int, n: int) -> int:
    index = whole_number(name, value, 0)
    if index >= n:
        raise ValueError(f"{name} counts from 0, so it must be below n = {n}, not {index}")
    return index


def _column_of_differences(w: float, n: int, i: int) -> list[tuple[int, float]]:
    """The rows of D in which x[i] appears, each with its coefficient."""
    u = math.exp(-w)
    coefficients = (1.0, -(1 + w) * u if i == 0 else -2 * u, u * u)
    return list(zip(range(i, n), coefficients, strict=False))
