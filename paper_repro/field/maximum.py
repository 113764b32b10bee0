"""The unrestricted maximum likelihood estimate.

φ is profiled out. What remains has a diagonal Fisher information in log θ, known exactly, so the
search is Fisher scoring with a BFGS correction, and its tolerance is in standard errors.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from paper_repro.array_types import Array
from paper_repro.data import as_field
from paper_repro.field.axis import Factors
from paper_repro.field.inputs import axis_spacings, require_finite, require_variation
from paper_repro.field.methods import factorise, log_quadratic_form
from paper_repro.field.model import LOG_TWO_PI, checked_exp, log_det_per_cell
from paper_repro.field.precision import likelihood_scatter, warn_at_floor
from paper_repro.field.quadratic import for_many_passes
from paper_repro.field.smoothness import DEFAULT_SMOOTHNESS, as_smoothness, log_phi_of, orders_of

# The range of θ·spacing. At its top, neighbours have a correlation of 4e-8.
LOWEST, HIGHEST = math.log(1e-12), math.log(20.0)
_TOLERANCE = 1e-5  # the distance left to the maximum, in standard errors
_LONGEST_MOVE = 1.5  # in log θ
_MOST_ITERATIONS = 200
_PILOT_CELLS = 2**17
_TOO_FEW_TO_TEST = 2**12


@dataclass(frozen=True)
class Estimate:
    """The result of `mle`.

    Attributes:
        phi, theta, log_likelihood: their values at the maximum.
        stderr: the standard errors of (φ, θ₁, …, θ_d).
        converged: whether the search reached its tolerance.
        at_bound, axes_at_bound: whether, and on which axes, θ·spacing ran to 1e-12 or 20.

    Example:
        >>> import paper_repro as pr
        >>> found = pr.mle(pr.MaternField(phi=1.0, theta=(1.0, 2.0)).sample((64, 64), seed=0))
        >>> found.converged, len(found.stderr)
        (True, 3)
    """

    phi: float
    theta: tuple[float, ...]
    log_likelihood: float
    stderr: tuple[float, ...]
    converged: bool
    at_bound: bool
    axes_at_bound: tuple[int, ...]


class _Point(NamedTuple):
    """The profile likelihood at one log(θ·spacing)."""

    position: Array
    value: float
    score: Array
    root_information: Array
    log_variance: float
    factors: Factors


def mle(
    x: ArrayLike, *, spacing: ArrayLike | None = None, smoothness: ArrayLike = DEFAULT_SMOOTHNESS
) -> Estimate:
    """Maximise the likelihood over φ and θ, with standard errors from the exact information.

    Args:
        x: the values of a mean-zero field on a complete, regular grid of any dimension.
        spacing, smoothness: as in `MaternField`. The smoothness is taken as known.

    Raises:
        ValueError: x is constant, has an axis of one point, or has a cell that is not finite.

    Warns:
        PrecisionWarning: the rounding of x moves the estimates.

    >>> import paper_repro as pr
    >>> x = pr.MaternField(1.0, (6.0, 9.0), smoothness=2.5).sample((200, 200), seed=0)
    >>> [round(theta) for theta in mle(x, smoothness=2.5).theta]
    [6, 9]
    """
    x = as_field(x, located=spacing is not None)
    spacings = axis_spacings(spacing, x.shape)
    orders = orders_of(as_smoothness(smoothness, x.ndim))
    require_variation(x)
    if 1 in x.shape:
        raise ValueError(
            f"axis {x.shape.index(1)} has a single point, which says nothing of its theta; "
            "drop that axis"
        )
    cells = for_many_passes(x)
    best, converged = _local_maximum(cells, orders, _starting_point(cells, orders), _TOLERANCE)
    small_and_rough = x.size <= _TOO_FEW_TO_TEST and best.position.max() > math.log(0.5)
    if small_and_rough or not _agrees_when_thinned(cells, orders, best):
        # Noise can be explained by a large θ on any one axis, so each axis has a local maximum.
        smooth = max(min(best.position.min(), 0.0) - 1.5, LOWEST)
        for start in np.where(np.eye(x.ndim), 1.0, smooth):
            rival = _local_maximum(cells, orders, start, _TOLERANCE)
            if rival[0].value > best.value:
                best, converged = rival
    warn_at_floor(x, best.factors.log_noise_gain.sum(), best.log_variance)

    theta = np.exp(best.position) / spacings
    phi = checked_exp(log_phi_of(best.log_variance, theta, orders), "the estimate of phi")
    # The inverse of the information, in closed form: it stays accurate when nearly singular.
    leverage = best.factors.mean_slope / best.root_information
    phi_error = phi * math.sqrt(2 / x.size + leverage @ leverage) / x.ndim
    axes = np.flatnonzero((best.position <= LOWEST) | (best.position >= HIGHEST)).tolist()
    return Estimate(
        phi=phi,
        theta=tuple(theta.tolist()),
        log_likelihood=best.value,
        stderr=(phi_error, *(theta / best.root_information).tolist()),
        converged=converged,
        at_bound=bool(axes),
        axes_at_bound=tuple(axes),
    )


def _evaluate(x: NDArray[Any], orders: Sequence[int], position: Array) -> _Point:
    factors = factorise(np.exp(position), x.shape, orders)
    log_form, slopes = log_quadratic_form(x, factors, orders, slopes=True)
    log_variance, half = log_form - math.log(x.size), x.size / 2
    value = -half * (LOG_TWO_PI + 1 + log_variance + log_det_per_cell(factors, x.shape))
    score = -half * (slopes + factors.mean_slope)
    return _Point(position, value, score, np.sqrt(half * factors.spread), log_variance, factors)


def _starting_point(x: NDArray[Any], orders: Sequence[int]) -> Array:
    """θ = 2 in the paper's units or, for a large field, the estimate from a thinned copy."""
    start = np.log(np.minimum(2 / np.array(x.shape), 1.0))
    strides = [4 if n >= 64 else 2 if n >= 16 else 1 for n in x.shape]
    if x.size < _PILOT_CELLS or math.prod(strides) < 4:
        return start
    pilot = np.ascontiguousarray(x[tuple(slice(None, None, k) for k in strides)], dtype=float)
    if not np.isfinite(pilot).all():
        require_finite(x)
    if pilot.min() == pilot.max():
        return start
    position = _local_maximum(pilot, orders, _starting_point(pilot, orders), tolerance=0.1)[
        0
    ].position
    # Stay off the plateau where cells are all but independent.
    return np.clip(position - np.log(strides), LOWEST, 0.0)


def _agrees_when_thinned(x: NDArray[Any], orders: Sequence[int], point: _Point) -> bool:
    """Whether every other cell gives the same variance, as it does if the model is right."""
    thinned = x[(slice(None, None, 2),) * x.ndim]
    factors = factorise(2 * np.exp(point.position), thinned.shape, orders)
    log_form, _ = log_quadratic_form(thinned, factors, orders)
    gap = log_form - math.log(thinned.size) - point.log_variance
    return abs(gap) < 3 * math.sqrt(2 / thinned.size)


def _local_maximum(
    x: NDArray[Any], orders: Sequence[int], start: Array, tolerance: float
) -> tuple[_Point, bool]:
    """The local maximum that ascent from `start` leads to, and whether it was reached."""
    point = _evaluate(x, orders, start)
    curvature = np.eye(x.ndim)  # observed information, in units of the expected
    for _ in range(_MOST_ITERATIONS):
        free = np.where(point.score > 0, point.position < HIGHEST, point.position > LOWEST)
        gradient = free * point.score / point.root_information
        distance = math.sqrt(gradient @ gradient)
        if distance < tolerance:
            return point, True
        if not free.all():
            curvature = curvature * (np.outer(free, free) | np.eye(x.ndim, dtype=bool))
        move = np.linalg.solve(curvature, gradient) / point.root_information
        better = _line_search(x, orders, point, move)
        if better is None:  # a limit may have bent the move, so fall back on plain scoring
            curvature = np.eye(x.ndim)
            better = _line_search(x, orders, point, gradient / point.root_information)
        if better is None:  # rounding in the score is all that is left
            return point, distance < 0.01
        units = np.sqrt(point.root_information * better.root_information)
        step = (better.position - point.position) * units
        change = free * (point.score - better.score) / units
        image = curvature @ step
        if 0.01 * (step @ image) < step @ change < 100 * (step @ image):
            curvature += np.outer(change, change / (step @ change))
            curvature -= np.outer(image, image / (step @ image))
        else:
            curvature = np.eye(x.ndim) * (1.0 if step @ change > step @ image else 0.25)
        point = better
    return point, False


def _line_search(
    x: NDArray[Any], orders: Sequence[int], point: _Point, move: Array
) -> _Point | None:
    move = move.clip(-_LONGEST_MOVE, _LONGEST_MOVE)
    noise = 1e-13 * (abs(point.value) + x.size * (1 + abs(point.log_variance)))
    noise += likelihood_scatter(x, point.factors.log_noise_gain.sum(), point.log_variance)
    for _ in range(12):
        position = (point.position + move).clip(LOWEST, HIGHEST)
        step = position - point.position
        promised = point.score @ step
        if promised <= 0:
            return None
        trial = _evaluate(x, orders, position)
        gained = trial.value - point.value
        # Near the top, rounding hides the gain, but the score still shows it.
        if gained > noise or (gained > -noise and trial.score @ step > -0.9 * promised):
            return trial
        move = 0.3 * step
    return None
