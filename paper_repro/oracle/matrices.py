"""The correlation matrix R from its definition, dense, in rational or ball arithmetic.

FLINT's matrices are indexed from 0. The cached matrices are shared: do not write to them.
"""

from collections.abc import Sequence
from functools import cache
from typing import Any

from flint import arb, arb_mat, ctx, fmpq, fmpq_mat

_LARGEST_DIRECT_MINOR = 12


def bits_for(n: int) -> int:
    """Enough for every entry of R⁻¹, whose corner is about 2^(−1.9n) of its diagonal."""
    return 448 + 3 * n


def ball_parameters(theta: float, n: int) -> tuple[arb, arb]:
    """w = θ/n and u = exp(−w), at the working precision."""
    w = arb(theta) / n
    return w, (-w).exp()


def correlation(w: Any, u: Any, lag: Any) -> Any:
    """The correlation of two sites `lag` steps apart."""
    return (1 + abs(lag) * w) * u ** abs(lag)


def dense(rows: Sequence[Sequence[Any]]) -> Any:
    """An exact matrix if the entries are rational, otherwise a ball matrix."""
    exact = all(isinstance(entry, int | fmpq) for row in rows for entry in row)
    return fmpq_mat(rows) if exact else arb_mat(rows)


def correlation_matrix(w: Any, u: Any, size: int) -> Any:
    """R as an `fmpq_mat` for rational w and u, or as an `arb_mat` for balls."""
    by_lag = [correlation(w, u, lag) for lag in range(size)]
    return dense([[by_lag[abs(i - j)] for j in range(size)] for i in range(size)])


def identity_matrix(size: int) -> arb_mat:
    return arb_mat(size, size, [int(i == j) for i in range(size) for j in range(size)])


def tight_inverse(matrix: arb_mat) -> arb_mat:
    """Below a size of bits/10, `inv` eliminates on balls, whose radii grow with every row."""
    return matrix.solve(identity_matrix(matrix.nrows()), algorithm="precond")


def cholesky(matrix: arb_mat) -> list[list[arb]]:
    """The rows of the lower triangular L with LL' equal to the matrix."""
    size = matrix.nrows()
    rows = [[arb(0)] * size for _ in range(size)]
    for i in range(size):
        for j in range(i + 1):
            rest = matrix[i, j] - sum(rows[i][k] * rows[j][k] for k in range(j))
            rows[i][j] = rest.sqrt() if i == j else rest / rows[j][j]
    return rows


def without(matrix: Any, row: int, column: int) -> Any:
    """The matrix less one row and one column."""
    kept = [entries for index, entries in enumerate(matrix.tolist()) if index != row]
    return dense([entries[:column] + entries[column + 1 :] for entries in kept])


@cache
def determinant(theta: float, n: int, size: int | None = None) -> arb:
    """|R_{θ,n}|, or the determinant of `size` sites at the same spacing."""
    with ctx.workprec(bits_for(n)):
        return correlation_matrix(*ball_parameters(theta, n), size or n).det()


@cache
def inverse(theta: float, n: int, size: int | None = None) -> arb_mat:
    """The inverse of R_{θ,n}, or of the matrix of `size` sites at the same spacing."""
    with ctx.workprec(bits_for(n)):
        return tight_inverse(correlation_matrix(*ball_parameters(theta, n), size or n))


@cache
def direct_minor(theta: float, n: int, size: int, row: int, column: int) -> arb:
    """The determinant of the matrix of `size` sites at spacing θ/n, less a row and a column."""
    with ctx.workprec(bits_for(n)):
        matrix = correlation_matrix(*ball_parameters(theta, n), size)
        return arb(without(matrix, row, column).det())


def minor(theta: float, n: int, size: int, row: int, column: int) -> arb:
    """The same number; for a large size, one inversion serves every row and column."""
    if size <= _LARGEST_DIRECT_MINOR:
        return direct_minor(theta, n, size, row, column)
    with ctx.workprec(bits_for(n)):
        entry = inverse(theta, n, size)[column, row]
        return (-1) ** (row + column) * entry * determinant(theta, n, size)
