"""The diagonal of R_θ̃ R_θ⁻¹ in closed form, derived without the paper's inverse.

Let Σ a_k z^k = (1 - uz)² / (1 + carry·z) be the limiting whitening filter and v the variance of
its output. On a half-line R⁻¹ = A A' / v, where A is the lower triangular Toeplitz matrix of the
a_k. So entry i of the diagonal is Σ_{k<i} Σ_m a_k a_m r(k - m) / v, with r the correlation at θ̃.
From k = 2 on, a_k is geometric, and every such sum closes.
"""

from dataclasses import dataclass
from functools import cache
from typing import Any

from paper_repro.sections.asymptotics.claims.whitening import Whitening, whitening_series
from paper_repro.verify.evidence import laurent


@dataclass(frozen=True)
class Diagonal:
    """The first two entries, the limit far from the ends, and one end's total excess over it."""

    first: Any
    second: Any
    interior: Any
    excess: Any

    @property
    def beyond_second(self) -> Any:
        """The excess without that of the first two entries."""
        return self.excess - (self.first - self.interior) - (self.second - self.interior)


def diagonal(limit: Whitening, other_w: Any, other_u: Any) -> Diagonal:
    """In balls, series or symbols, at w̃ = `other_w` and exp(−w̃) = `other_u`."""
    x = -limit.carry
    a_1, a_2 = x - 2 * limit.u, (limit.u - x) ** 2

    neighbour = (1 + other_w) * other_u
    # The sums over j ≥ 2 of x^(j-2) r(j) and of (j-2) x^(j-2) r(j).
    y = x * other_u
    geometric = 1 / (1 - y)
    start, slope = other_u**2 * geometric * (1 + 2 * other_w), other_u**2 * geometric * other_w
    mean = y * geometric
    tail = start + slope * mean
    weighted_tail = mean * (start + slope * (1 + 2 * mean))

    # The sums over k ≥ 2 of x^(2k-4) and of k x^(2k-4); then over k ≥ 0 of a_k x^k and k a_k x^k.
    squares = 1 / (1 - x**2)
    weighted_squares = 2 * squares + x**2 * squares**2
    filtered = 1 + a_1 * x + a_2 * x**2 * squares
    weighted_filtered = a_1 * x + a_2 * x**2 * weighted_squares

    # Each double sum is split by lag |k - m|: 0, 1 and the rest.
    first = 1 + a_1 * neighbour + a_2 * tail
    second = first + a_1 * (a_1 + (1 + a_2) * neighbour + a_2 * x * tail)
    interior = (
        (1 + a_1**2 + a_2**2 * squares)
        + 2 * (a_1 + a_1 * a_2 + a_2**2 * x * squares) * neighbour
        + 2 * a_2 * filtered * tail
    )
    # Entry i lacks the terms k ≥ i, so over all i the term k is missing k times.
    missing = (
        (a_1**2 + a_2**2 * weighted_squares)
        + (a_1 + 3 * a_1 * a_2 + a_2**2 * x * (2 * weighted_squares + squares)) * neighbour
        + 2 * a_2 * (weighted_filtered + filtered) * tail
        + a_2 * filtered * weighted_tail
    )
    scale = 1 / limit.variance
    return Diagonal(first * scale, second * scale, interior * scale, -missing * scale)


@cache
def diagonal_series() -> Diagonal:
    """As series in w whose coefficients are polynomials in ρ = θ̃/θ."""
    other_w = laurent.rho * laurent.w
    return diagonal(whitening_series(), other_w, (-other_w).exp())
