"""Section 7: the sieve, and the bounds in the proof of Theorem 10.

`bar` is the point of comparison (φ̄, θ̄), and `tilde` a rival (φ̃, θ̃).
"""

from collections.abc import Callable
from math import ceil, floor, prod
from operator import methodcaller
from typing import NamedTuple

from paper_repro.paper.notation import Number
from paper_repro.paper.scale import Vector, statistic

Log = Callable[[Number], Number]
LOG: Log = methodcaller("log")


class Candidate(NamedTuple):
    """Parameters, with log |R| on each axis and X'(⊗R)⁻¹X or its expectation."""

    phi: Number
    theta: Vector
    log_dets: Vector
    form: Number


def nu_limit(d: Number) -> Number:
    return (d - 2) / (d + 1)


def sieve_axis(n: int, nu: float, lower: float, upper: float) -> list[float]:
    """The values of one parameter in Ω_n."""
    return [i / n**nu for i in range(ceil(lower * n**nu), floor(upper * n**nu) + 1)]


def is_near(value: Number, truth: float, n: int, nu: float) -> Number:
    """What Theorem 10 asks of each coordinate of the point of comparison."""
    return abs(truth - value) < n**-nu


def is_far(value: Number, truth: float, epsilon: float) -> Number:
    """One such coordinate puts a point of Ω_n in Ω_{n,ε}."""
    return abs(value - truth) >= epsilon


def scaled_form(pi: Number, n: int, point: Candidate) -> Number:
    return statistic(pi, n, point.theta, point.form) / point.phi ** len(point.theta)


def log_det_ratio(n: int, above: Candidate, below: Candidate) -> Number:
    return sum(a - b for a, b in zip(above.log_dets, below.log_dets, strict=True)) / n


def scaled_log_ratio(pi: Number, n: int, bar: Candidate, tilde: Candidate) -> Number:
    """2n^(−d) [log L(bar) − log L(tilde)], the display that opens the proof."""
    d = len(bar.theta)
    return (
        LOG(tilde.phi**d / bar.phi**d)
        + LOG(prod(t**3 for t in bar.theta) / prod(t**3 for t in tilde.theta))
        + log_det_ratio(n, tilde, bar)
        + scaled_form(pi, n, tilde)
        - scaled_form(pi, n, bar)
    )


def centred_difference(
    pi: Number, n: int, bar: Candidate, tilde: Candidate, mean_bar: Candidate, mean_tilde: Candidate
) -> Number:
    """The left side of the last event before (28). The last two forms are expectations."""
    mean = scaled_form(pi, n, mean_tilde) - scaled_form(pi, n, mean_bar)
    return scaled_form(pi, n, tilde) - scaled_form(pi, n, bar) - mean


def brace(pi: Number, n: int, bar: Candidate, tilde: Candidate, epsilon: Number) -> Number:
    """The expression in braces in (28) and (29). The forms are expectations."""
    d = len(bar.theta)
    return (
        -LOG(tilde.phi**d / bar.phi**d)
        - 3 * LOG(prod(bar.theta) / prod(tilde.theta))
        - log_det_ratio(n, tilde, bar)
        - scaled_form(pi, n, tilde)
        + scaled_form(pi, n, bar)
        - 2 * LOG(epsilon) / n**d
    )


def chebyshev_term(variance: Number, in_braces: Number) -> Number:
    """One term of the sum (28)."""
    return variance * in_braces**-2


def variance_bound(tilde_variance: Number, bar_variance: Number) -> Number:
    """The right-hand side of (30)."""
    return 2 * tilde_variance + 2 * bar_variance


def tail_exponent(d: Number, nu: Number) -> Number:
    """The power of n that bounds the probability at the end of the proof."""
    return (d + 1) * nu - d + 2
