"""Section 1: the covariance function and the likelihood.

`fn` supplies pi, exp, log, sqrt, gamma and besselk for the number type, as the SymPy module does.
"""

import math
from collections.abc import Sequence
from typing import Any

from paper_repro.paper.notation import Number

Vector = Sequence[Number]


def matern(fn: Any, alpha: Number, phi: Number, theta: Vector, x: Vector, y: Vector) -> Number:
    """Equation (2), for sites that differ on every axis."""
    return math.prod(
        fn.sqrt(fn.pi)
        * phi
        / (2 ** (alpha - 1) * fn.gamma((2 * alpha + 1) / 2) * theta_t ** (2 * alpha))
        * (theta_t * abs(x_t - y_t)) ** alpha
        * fn.besselk(alpha, theta_t * abs(x_t - y_t))
        for theta_t, x_t, y_t in zip(theta, x, y, strict=True)
    )


def bessel_three_halves(fn: Any, s: Number) -> Number:
    """K_{3/2}(s), as the text before (3) gives it."""
    return fn.sqrt(fn.pi * s**-3 / 2) * (1 + s) * fn.exp(-s)


def variance(fn: Any, phi: Number, theta: Vector) -> Number:
    """The factor in front of (3), and of the Kronecker product."""
    d = len(theta)
    return fn.pi**d * phi**d / (2**d * math.prod(theta_t**3 for theta_t in theta))


def once_differentiable(fn: Any, phi: Number, theta: Vector, x: Vector, y: Vector) -> Number:
    """Equation (3)."""
    return variance(fn, phi, theta) * math.prod(
        (1 + theta_t * abs(x_t - y_t)) * fn.exp(-theta_t * abs(x_t - y_t))
        for theta_t, x_t, y_t in zip(theta, x, y, strict=True)
    )


def correlation_entry(fn: Any, theta: Number, n: int, i: int, j: int) -> Number:
    """Entry (i, j) of R_{θ,n}."""
    return (1 + theta * abs(i - j) / n) * fn.exp(-theta * abs(i - j) / n)


def twice_log_likelihood(
    fn: Any, phi: Number, theta: Vector, n: int, determinant: Number, quadratic_form: Number
) -> Number:
    """Equation (5), given |⊗R| and X′(⊗R)⁻¹X."""
    d = len(theta)
    return (
        -(n**d) * fn.log(2 * fn.pi)
        - n**d * fn.log(variance(fn, phi, theta))
        - fn.log(determinant)
        - quadratic_form / variance(fn, phi, theta)
    )
