"""The whole n^d × n^d covariance, entry by entry, for grids small enough to invert in balls.

A point is (φ, θ₁, …, θ_d). Nothing here uses the Kronecker structure.
"""

import itertools
import math
from functools import cache

from flint import arb, arb_mat, ctx

from paper_repro.oracle.expected_likelihood import Point, site_variance
from paper_repro.oracle.matrices import ball_parameters, correlation

BITS = 384


@cache
def grid_correlation(theta: tuple[float, ...], n: int) -> arb_mat:
    """Sites are in lexicographic order."""
    with ctx.workprec(BITS):
        by_lag = [[correlation(*ball_parameters(t, n), lag) for lag in range(n)] for t in theta]
        sites = list(itertools.product(range(n), repeat=len(theta)))

        def entry(a: tuple[int, ...], b: tuple[int, ...]) -> arb:
            factors = (axis[abs(i - j)] for axis, i, j in zip(by_lag, a, b, strict=True))
            return math.prod(factors, start=arb(1))

        return arb_mat([[entry(a, b) for b in sites] for a in sites])


@cache
def _grid_log_det(theta: tuple[float, ...], n: int) -> arb:
    with ctx.workprec(BITS):
        return grid_correlation(theta, n).det().log()


@cache
def quadratic_form(theta: tuple[float, ...], n: int, x: tuple[float, ...]) -> arb:
    """x'R⁻¹x for the correlation matrix R of the grid."""
    with ctx.workprec(BITS):
        column = arb_mat(len(x), 1, list(x))
        return (column.transpose() * grid_correlation(theta, n).solve(column))[0, 0]


def log_likelihood(point: tuple[float | arb, ...], n: int, x: tuple[float, ...]) -> arb:
    """The log of the normal density. φ may be a ball."""
    with ctx.workprec(BITS):
        variance, theta = site_variance(point), point[1:]
        constant = len(x) * (2 * arb.pi() * variance).log() + _grid_log_det(theta, n)
        return -(constant + quadratic_form(theta, n, x) / variance) / 2


@cache
def ratio_traces(theta: tuple[float, ...], assumed: tuple[float, ...], n: int) -> tuple[arb, arb]:
    """tr M and tr M² for M = R_assumed⁻¹ R_θ on the whole grid."""
    with ctx.workprec(BITS):
        ratio = grid_correlation(assumed, n).solve(grid_correlation(theta, n))
        return ratio.trace(), (ratio * ratio).trace()


def form_moments(truth: Point, other: Point, n: int) -> tuple[arb, arb]:
    """The mean and variance of X'Σ⁻¹X, for the Σ of `other`, by Isserlis's theorem."""
    first, second = ratio_traces(truth[1:], other[1:], n)
    with ctx.workprec(BITS):
        scale = site_variance(truth) / site_variance(other)
        return scale * first, 2 * scale**2 * second
