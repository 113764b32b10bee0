"""One axis of equation (2) at α = p − 1/2, on any sites, dense, at the working precision.

Its covariance is the Fourier transform of (θ² + ω²)^(−p). For p = 1 that is π·exp(−θ|h|)/θ, and
applying −(2pθ)⁻¹ ∂/∂θ raises p by one.
"""

from collections.abc import Sequence
from functools import cache
from math import factorial

from flint import arb, arb_mat, arb_series

from paper_repro.oracle.matrices import tight_inverse


def covariance(p: int, theta: float, sites: Sequence[float], order: int = 0) -> arb_mat:
    """K, or its derivative of that order in θ."""
    moving = arb_series([theta, 1], prec=p + order)

    @cache
    def entry(first: float, second: float) -> arb:
        series = arb.pi() * (-moving * (arb(second) - first)).exp() / moving
        for power in range(1, p):
            series = -series.derivative() / (2 * power * moving)
        return series[order] * factorial(order)

    return arb_mat([[entry(min(a, b), max(a, b)) for b in sites] for a in sites])


def slope_traces(p: int, theta: float, sites: Sequence[float]) -> tuple[arb, arb]:
    """tr G and tr G², where G is similar to −K⁻¹ ∂K/∂θ."""
    slope = -tight_inverse(covariance(p, theta, sites)) * covariance(p, theta, sites, order=1)
    return slope.trace(), (slope * slope).trace()


def kronecker(first: arb_mat, *others: arb_mat) -> arb_mat:
    if not others:
        return first
    rest = kronecker(*others).tolist()
    return arb_mat(
        [[a * b for a in left for b in right] for left in first.tolist() for right in rest]
    )
