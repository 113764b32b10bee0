"""Theorem 8 and the displays of its proof, (23) to (26), without their O(·) terms.

`first` and `second` are the traces tr[(∂R⁻¹/∂θ) R] and tr[(∂²R⁻¹/∂θ²) R] of one axis.
"""

from collections.abc import Callable, Sequence
from math import prod

from paper_repro.paper.notation import Index, Number


def phi_phi(phi: Number, n: Index, d: Index) -> Number:
    return d**2 * n**d / (2 * phi**2)


def theta_theta(theta: Number, n: Index, d: Index) -> Number:
    return n ** (d - 1) * (2 * theta + 5) / theta**2


def phi_theta(phi: Number, theta: Number, n: Index, d: Index) -> Number:
    return -d * n ** (d - 1) * (theta + 2) / (phi * theta)


def eq_23(
    phi: Number,
    theta: Sequence[Number],
    n: Index,
    log_determinants: Sequence[Number],
    quadratic_form: Number,
    pi: Number,
    log: Callable[[Number], Number],
) -> Number:
    """Twice the log-likelihood, from log|R_t| for each axis and X′(⊗R_t)⁻¹X."""
    d = len(theta)
    return (
        -(n**d) * log(2 * pi)
        - d * n**d * log(pi / 2)
        - d * n**d * log(phi)
        + 3 * n**d * sum(log(value) for value in theta)
        - n ** (d - 1) * sum(log_determinants)
        - 2**d * prod(value**3 for value in theta) / (pi**d * phi**d) * quadratic_form
    )


def eq_24_scale(theta: Number, n: Index, d: Index) -> Number:
    """∂²/∂θ² of 3 n^d log θ."""
    return -3 * n**d / theta**2


def eq_24_determinant(
    value: Number, slope: Number, curvature: Number, n: Index, d: Index
) -> Number:
    """∂²/∂θ² of n^(d−1) log|R|, from |R| and its first two derivatives in w."""
    return n ** (d - 3) / value * curvature - n ** (d - 3) / value**2 * slope**2


def form_slope(others: Number, theta: Number, form: Number, slope: Number) -> Number:
    """The braces before (26): ∂/∂θ of others·θ³·form, where `others` is θ₁³⋯θ_{d−1}³."""
    return 3 * others * theta**2 * form + others * theta**3 * slope


def form_curvature(
    others: Number, theta: Number, form: Number, slope: Number, curvature: Number
) -> Number:
    """The last member of that display."""
    return 6 * others * theta * form + 6 * others * theta**2 * slope + others * theta**3 * curvature


def eq_26_traces(theta: Number, first: Number, second: Number, n: Index, d: Index) -> Number:
    return 6 * n**d / theta**2 + 6 * n ** (d - 1) / theta * first + n ** (d - 1) * second


def eq_26_expansion(theta: Number, n: Index, d: Index) -> Number:
    return 2 * n ** (d - 1) * (2 * theta + 3) / theta**2


def determinant_curvature(theta: Number, n: Index, d: Index) -> Number:
    """Half of ∂²/∂θ² of n^(d−1) log|R|, as the display after (26) takes it from Theorem 5."""
    return -(3 * n**d / (2 * theta**2) - 2 * n ** (d - 1) / theta**2)


def phi_theta_traces(phi: Number, theta: Number, first: Number, n: Index, d: Index) -> Number:
    return -3 * d * n**d / (2 * phi * theta) - d * n ** (d - 1) / (2 * phi) * first


def mixed_theta_traces(
    theta_s: Number, theta_t: Number, first_s: Number, first_t: Number, n: Index, d: Index
) -> Number:
    return (
        9 * n**d / (2 * theta_s * theta_t)
        + 3 * n ** (d - 1) / (2 * theta_t) * first_s
        + 3 * n ** (d - 1) / (2 * theta_s) * first_t
        + n ** (d - 2) / 2 * first_s * first_t
    )
