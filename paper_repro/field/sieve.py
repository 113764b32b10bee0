"""The sieve maximum likelihood estimator of Section 7: the true maximum over Ωₙ."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from paper_repro.array_types import Array
from paper_repro.data import as_field
from paper_repro.field.axis import factorise
from paper_repro.field.inputs import positive_number, positive_numbers, require_variation
from paper_repro.field.model import LOG_HALF_PI, LOG_TWO_PI
from paper_repro.field.precision import warn_at_floor
from paper_repro.field.pruning import minimise
from paper_repro.field.quadratic import for_many_passes

MOST_THETA_POINTS = 10**7
MOST_POINTS_PER_AXIS = 10**4
_SLACK = 1e-13  # a point that lies on a bound must survive the rounding of n^ν


@dataclass(frozen=True)
class SieveEstimate:
    """The result of `sieve_mle`.

    Attributes:
        phi, theta, log_likelihood: their values at the most likely point of the sieve.
        at_bound: whether that point lies on the edge of the sieve.

    Example:
        >>> import paper_repro as pr
        >>> x = pr.MaternField(phi=1.0, theta=(1.0, 2.0, 3.0)).sample((16, 16, 16), seed=0)
        >>> pr.sieve_mle(x, bounds=[(0.4, 5.0)] * 4, nu=0.2).at_bound
        False
    """

    phi: float
    theta: tuple[float, ...]
    log_likelihood: float
    at_bound: bool


def sieve_mle(x: ArrayLike, bounds: ArrayLike, nu: float) -> SieveEstimate:
    """The most likely (φ, θ) among the multiples of n^(−ν) within `bounds`.

    Args:
        x: the values of a field of smoothness 3/2 on the paper's grid, with d ≥ 3 axes. If they
            differ in length, n is their geometric mean.
        bounds: d + 1 pairs (low, high), for φ and then for each θ.
        nu: the exponent ν, with 0 < ν < (d − 2)/(d + 1).

    Raises:
        ValueError: an argument is out of range, or the sieve is empty or too large.

    >>> import paper_repro as pr
    >>> x = pr.MaternField(1.0, (1.0, 2.0, 3.0)).sample((32, 32, 32), seed=0)
    >>> sieve_mle(x, bounds=[(0.3, 4.0)] * 4, nu=0.2).theta
    (1.0, 2.0, 3.0)
    """
    x = as_field(x, located=False, remedy="pass its values alone")
    density = _density(x.shape, nu)
    phi_range, *theta_ranges = _multiples(bounds, density, x.ndim)
    require_variation(x)
    thetas = [np.array(multiples) / density for multiples in theta_ranges]
    axes = [
        factorise(rates / n, [n] * len(rates)) for rates, n in zip(thetas, x.shape, strict=True)
    ]

    log_dets = [
        axis.log_det / n - 3 * np.log(rates)
        for axis, rates, n in zip(axes, thetas, x.shape, strict=True)
    ]
    log_size = math.log(x.size)

    def scale_costs(log_form: Array) -> tuple[Array, Array]:
        """The two multiples that φ can be, and the part of −2 log L / N that depends on them."""
        # The likelihood is unimodal in φ, so the best is a neighbour of Section 6's estimate.
        with np.errstate(over="ignore"):
            below = np.floor(density * np.exp((log_form - log_size) / x.ndim - LOG_HALF_PI))
            multiples = np.stack([below, below + 1]).clip(phi_range[0], phi_range[-1])
            log_scale = x.ndim * (np.log(multiples / density) + LOG_HALF_PI)
            return multiples, log_scale + np.exp(log_form - log_size - log_scale)

    def cost(log_form: Array, point: Sequence[Any]) -> Array:
        log_det = sum(values[k] for values, k in zip(log_dets, point, strict=True))
        return scale_costs(log_form)[1].min(axis=0) + log_det

    best = minimise(for_many_passes(x), thetas, axes, cost)
    if best.cost == math.inf:
        raise OverflowError("the data are too large for these bounds: every likelihood underflows")
    multiples, costs = scale_costs(np.array(best.log_form))
    chosen = [int(multiples[costs.argmin()])]
    chosen += [options[k] for options, k in zip(theta_ranges, best.point, strict=True)]
    phi, *theta = (multiple / density for multiple in chosen)

    noise_gain = sum(axis.log_noise_gain[k] for axis, k in zip(axes, best.point, strict=True))
    warn_at_floor(x, noise_gain, best.log_form - log_size - 3 * sum(map(math.log, theta)))
    ranges = [phi_range, *theta_ranges]
    return SieveEstimate(
        phi=phi,
        theta=tuple(theta),
        log_likelihood=-x.size / 2 * (LOG_TWO_PI + best.cost),
        at_bound=any(k in (r[0], r[-1]) for k, r in zip(chosen, ranges, strict=True)),
    )


def _density(shape: tuple[int, ...], nu: float) -> float:
    """n^ν, the number of sieve points per unit."""
    d = len(shape)
    if d < 3:
        raise ValueError(
            f"the sieve needs 0 < nu < (d - 2)/(d + 1), so at least 3 axes, but the data have {d}; "
            "paper_repro.mle works in any dimension"
        )
    limit = (d - 2) / (d + 1)
    if positive_number("nu", nu) >= limit:
        raise ValueError(f"nu must be below (d - 2)/(d + 1) = {limit:.4g} for d = {d}, not {nu}")
    n = shape[0] if len(set(shape)) == 1 else math.prod(shape) ** (1 / d)
    density = n ** float(nu)
    return float(round(density)) if abs(density / round(density) - 1) < _SLACK else density


def _multiples(bounds: Any, density: float, d: int) -> list[range]:
    """For φ and each θ, the integers i with low ≤ i/n^ν ≤ high."""
    pairs = list(bounds) if np.iterable(bounds) else []
    if len(pairs) != d + 1 or not all(np.shape(pair) == (2,) for pair in pairs):
        raise ValueError(
            f"bounds must be {d + 1} pairs (low, high): one for phi, then one for each axis' theta"
        )
    ranges = []
    for t, pair in enumerate(pairs):
        low, high = positive_numbers(f"bounds[{t}]", pair)
        name = f"theta[{t - 1}]" if t else "phi"
        if low > high:
            raise ValueError(f"the bounds of {name} must be (low, high), not ({low:g}, {high:g})")
        if high * density > 1e12:
            raise ValueError(f"the sieve is too fine for float64 at the bound {high:g} of {name}")
        first, last = low * density * (1 - _SLACK), high * density * (1 + _SLACK)
        ranges.append(range(math.ceil(first), math.floor(last) + 1))
        if not ranges[-1]:
            raise ValueError(
                f"the sieve is empty: no multiple of n^-nu = {1 / density:.6g} lies within "
                f"the bounds ({low:g}, {high:g}) of {name}"
            )
    counts = [len(multiples) for multiples in ranges[1:]]
    if math.prod(counts) > MOST_THETA_POINTS or max(counts) > MOST_POINTS_PER_AXIS:
        raise ValueError(
            f"the sieve has {' × '.join(map(str, counts))} values of theta; the limits are "
            f"{MOST_THETA_POINTS:,} in all and {MOST_POINTS_PER_AXIS:,} for one axis, "
            "so narrow the bounds"
        )
    return ranges
