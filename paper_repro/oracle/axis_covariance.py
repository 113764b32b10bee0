"""The covariance K = πR/(2θ³) of one axis, dense, at the caller's working precision."""

from flint import arb, arb_mat

from paper_repro.oracle.information import covariance
from paper_repro.oracle.matrices import tight_inverse


def axis_covariance(theta: float, n: int) -> arb_mat:
    return arb_mat(covariance([arb(1), arb(theta)], [n]))


def covariance_ratio(theta: float, assumed: float, n: int) -> arb_mat:
    """K_assumed⁻¹ K_θ."""
    return tight_inverse(axis_covariance(assumed, n)) * axis_covariance(theta, n)


def is_positive_definite(matrix: arb_mat) -> bool:
    """Whether the balls certify Sylvester's criterion for a symmetric matrix."""
    rows = matrix.tolist()
    sizes = range(1, len(rows) + 1)
    return all(arb_mat([row[:size] for row in rows[:size]]).det() > 0 for size in sizes)
