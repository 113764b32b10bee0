"""Log-determinants and traces of the dense correlation matrices, as cached balls.

Derivatives in θ come from evaluating the definition on a power series in the step of θ.
"""

from dataclasses import dataclass
from functools import cache
from math import factorial

from flint import arb, arb_mat, arb_series, ctx

from paper_repro.oracle.matrices import (
    ball_parameters,
    correlation,
    correlation_matrix,
    tight_inverse,
)

BITS = 320


@dataclass(frozen=True)
class Diagonals:
    """The diagonals of a matrix M and of M², indexed from 0."""

    plain: tuple[arb, ...]
    squared: tuple[arb, ...]


@dataclass(frozen=True)
class DerivativeTraces:
    """tr(R⁻¹R′), tr((R⁻¹R′)²) and tr(R⁻¹R″), where a prime is ∂/∂θ."""

    first: arb
    first_squared: arb
    second: arb

    def of_inverse(self) -> tuple[arb, arb]:
        """tr((R⁻¹)′R) and tr((R⁻¹)″R), from differentiating R⁻¹R = I."""
        with ctx.workprec(BITS):
            return -self.first, 2 * self.first_squared - self.second


def matrix(theta: float, n: int) -> arb_mat:
    """R_{θ,n} at the working precision."""
    return correlation_matrix(*ball_parameters(theta, n), n)


def correlation_jets(theta: float, n: int) -> list[arb_series]:
    """The correlation at each lag, as a series through second order in the step of θ."""
    w = arb_series([theta, 1], prec=3) / n
    u = (-w).exp()
    return [correlation(w, u, lag) for lag in range(n)]


def derivative_matrix(theta: float, n: int, order: int) -> arb_mat:
    """The first or second derivative of R_{θ,n} in θ, at the working precision."""
    by_lag = [jet[order] * factorial(order) for jet in correlation_jets(theta, n)]
    return arb_mat([[by_lag[abs(i - j)] for j in range(n)] for i in range(n)])


@cache
def inverse(theta: float, n: int, bits: int, /) -> arb_mat:
    """R_{θ,n}⁻¹ at a precision of the caller's choice. It is shared: do not write to it."""
    with ctx.workprec(bits):
        return tight_inverse(matrix(theta, n))


@cache
def log_determinant(theta: float, n: int, bits: int = BITS) -> arb:
    with ctx.workprec(bits):
        return matrix(theta, n).det().log()


@cache
def ratio_diagonals(theta: float, other: float, n: int, bits: int = BITS) -> Diagonals:
    """Of M = R_θ⁻¹ R_other. They are also those of its transpose, R_other R_θ⁻¹."""
    with ctx.workprec(bits):
        return _diagonals(inverse(theta, n, bits) * matrix(other, n))


def ratio_trace(theta: float, other: float, n: int) -> arb:
    """tr(R_θ⁻¹ R_other)."""
    return _total(ratio_diagonals(theta, other, n).plain)


def squared_ratio_trace(theta: float, other: float, n: int) -> arb:
    """tr((R_θ⁻¹ R_other)²)."""
    return _total(ratio_diagonals(theta, other, n).squared)


@cache
def derivative_traces(theta: float, n: int) -> DerivativeTraces:
    with ctx.workprec(BITS):
        first = _diagonals(inverse(theta, n, BITS) * derivative_matrix(theta, n, 1))
        second = inverse(theta, n, BITS) * derivative_matrix(theta, n, 2)
        return DerivativeTraces(_total(first.plain), _total(first.squared), second.trace())


def _diagonals(square: arb_mat) -> Diagonals:
    rows = square.tolist()
    columns = zip(*rows, strict=True)
    return Diagonals(
        tuple(row[index] for index, row in enumerate(rows)),
        tuple(
            (arb_mat([row]) * arb_mat([column]).transpose())[0, 0]
            for row, column in zip(rows, columns, strict=True)
        ),
    )


def _total(terms: tuple[arb, ...]) -> arb:
    with ctx.workprec(BITS):
        return sum(terms, arb(0))
