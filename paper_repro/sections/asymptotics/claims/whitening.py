"""The limiting innovations filter, from which every series here is derived without the paper.

The differences y_i = x_i - 2u x_{i-1} + u² x_{i-2} are correlated at lag one only, so far from
the first site y_i = e_i + carry · e_{i-1} with uncorrelated innovations e_i.
"""

from dataclasses import dataclass
from functools import cache
from typing import Any

from paper_repro.oracle.matrices import correlation
from paper_repro.verify.evidence import laurent
from paper_repro.verify.evidence.laurent import Laurent


@dataclass(frozen=True)
class Whitening:
    """In balls or in series. `variance` is that of an innovation, the limit of |R_m|/|R_{m-1}|."""

    w: Any
    u: Any
    variance: Any
    carry: Any


def whitening(w: Any) -> Whitening:
    u = (-w).exp()
    taps = (1, -2 * u, u**2)
    at_lag_0, at_lag_1 = (
        sum(
            left * right * correlation(w, u, lag + i - j)
            for i, left in enumerate(taps)
            for j, right in enumerate(taps)
        )
        for lag in (0, 1)
    )
    discriminant: Any = at_lag_0**2 - 4 * at_lag_1**2
    variance = (at_lag_0 + discriminant.sqrt()) / 2
    return Whitening(w, u, variance, at_lag_1 / variance)


@cache
def whitening_series() -> Whitening:
    return whitening(laurent.w)


def determinant_amplitude(limit: Whitening) -> Any:
    """The limit of |R_m| / variance^(m-2).

    From |R_1| = 1 on, |R_m| is a combination of the powers of variance and variance · carry².
    """
    two_sites = 1 - correlation(limit.w, limit.u, 1) ** 2
    decay = limit.carry**2
    return (two_sites - limit.variance * decay) / (1 - decay)


@dataclass(frozen=True)
class DeterminantSeries:
    """|R_{θ,n}| = amplitude · growth^(n-2), up to a geometrically small relative error."""

    amplitude: Laurent
    growth: Laurent


@cache
def determinant_series() -> DeterminantSeries:
    limit = whitening_series()
    return DeterminantSeries(determinant_amplitude(limit), limit.variance)
