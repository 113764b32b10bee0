"""The covariance K = πR/(2θ³) of one axis, dense, at the caller's working precision."""

from math import factorial

from flint import arb, arb_mat, arb_series

from paper_repro.oracle.information import covariance
from paper_repro.oracle.matrices import tight_inverse


def axis_covariance(theta: float, n: int, order: int = 0) -> arb_mat:
    """K, or its derivative of that order in θ."""
    jets = covariance([arb(1), arb_series([theta, 1], prec=order + 1)], [n])
    return arb_mat([[jet[order] for jet in row] for row in jets]) * factorial(order)


def covariance_ratio(theta: float, assumed: float, n: int) -> arb_mat:
    """K_assumed⁻¹ K_θ."""
    return tight_inverse(axis_covariance(assumed, n)) * axis_covariance(theta, n)


def is_positive_definite(matrix: arb_mat) -> bool:
    """Whether the balls certify Sylvester's criterion for a symmetric matrix."""
    rows = matrix.tolist()
    sizes = range(1, len(rows) + 1)
    return all(arb_mat([row[:size] for row in rows[:size]]).det() > 0 for size in sizes)
