"""Derivatives of a determinant and an inverse, by running Gauss-Jordan on power series.

No rule of matrix calculus is used, so the paper's rules can be checked against these.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

from flint import arb, arb_series, ctx

from paper_repro.oracle.information import covariance_jets
from paper_repro.oracle.traces import BITS, correlation_jets


@dataclass(frozen=True)
class Jets:
    """|M(θ + ε)| and tr[M(θ + ε)⁻¹ M(θ)] as series in ε, through second order."""

    determinant: arb_series
    trace: arb_series


@cache
def correlation_derivatives(theta: float, n: int) -> Jets:
    """For M = R_{θ,n}."""
    with ctx.workprec(_bits(n)):
        by_lag = correlation_jets(theta, n)
        return _jets([[by_lag[abs(i - j)] for j in range(n)] for i in range(n)])


@cache
def covariance_derivatives(phi: float, theta: tuple[float, ...], n: int) -> Jets:
    """For M = Σ on a whole small grid, as the θ of the last axis moves."""
    d = len(theta)
    with ctx.workprec(_bits(n**d)):
        return _jets(covariance_jets((phi, *theta), (n,) * d, moving=d))


def _bits(size: int) -> int:
    # Elimination widens the balls a little at each pivot.
    return 2 * BITS + 8 * size


def _jets(matrix: Sequence[Sequence[arb_series]]) -> Jets:
    """Sweep each pivot in turn, which leaves −M⁻¹ in the lower triangle of a symmetric M."""
    size = len(matrix)
    swept = [list(row[: i + 1]) for i, row in enumerate(matrix)]
    determinant = arb_series([1], prec=3)
    for k in range(size):
        column = [swept[max(i, k)][min(i, k)] for i in range(size)]
        determinant *= column[k]
        scaled = [entry / column[k] for entry in column]
        for i, row in enumerate(swept):
            row[:] = [entry - scaled[i] * column[j] for j, entry in enumerate(row)]
        for i in range(size):
            swept[max(i, k)][min(i, k)] = scaled[i]
        swept[k][k] = -1 / column[k]
    terms = (
        -entry * matrix[i][j][0] * arb(1 if i == j else 2)
        for i, row in enumerate(swept)
        for j, entry in enumerate(row)
    )
    return Jets(determinant, sum(terms, arb_series([0], prec=3)))
