"""Cross-validation that chooses the order of each axis, as well as its θ.

The principle is that of three_halves.py. For a given σ², each order of an axis has one θ at which
the stated error along that axis is right. The axis takes the order that then predicts its left-out
slices best, and σ² takes the value with the least error over all axes.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from paper_repro.array_types import Array
from paper_repro.field.smoothness import ORDERS
from paper_repro.fitting.data import MAX_AXIS, Observations
from paper_repro.fitting.estimation.left_out import (
    TWO_LEVEL_ERROR,
    Lines,
    chord_errors,
)
from paper_repro.fitting.estimation.solution import Choice
from paper_repro.fitting.solvers.process import Process

# Values of θ times the mean gap. At the first, kriging has reached its limit, a natural spline.
THETA_GAPS = np.array([0.001, 0.01, 0.03, 0.06, 0.12, 0.2, 0.35, 0.6, 1.0, 1.6, 2.5])
STRAIGHT = 5  # with this many of them, kriging between two lone levels stays a straight line
LEAST_SHARE = 1e-60  # of σ², for the variance in a gap: far from underflow, even in small gaps
MARGIN = 2.0  # on the variance, since too small an error misleads more than too large a one
LEAST_AGREEMENT = 0.02  # on a short axis, a smoother model may be the same polynomial
MINOR_AXIS = 0.1  # of the greatest squared error along an axis; below it an axis raises no flag
ROUNDING = 1e-12  # of the data's spread
TIE = 1e-3  # errors this close count as equal, and the smoother model wins


class _Score(NamedTuple):
    error: float  # the mean square at all left-out slices
    inner_error: float  # the same without the two ends
    variance: float  # the σ² at which the error in the gaps is as stated


def choose(data: Observations, lines: Sequence[Lines], allowed: Sequence[Sequence[int]]) -> Choice:
    """`allowed` lists the orders that each axis may take."""
    flags, axes = [], []
    for axis, along, orders in zip(data.axes, lines, allowed, strict=True):
        points, series = axis.points, along.rows.T
        if len(points) > MAX_AXIS:
            stretch = _roughest_stretch(axis.gaps, along.rows)
            points, series = points[stretch], series[stretch]
            flags.append(
                f"The parameters were chosen on the roughest {MAX_AXIS} points in a row. "
                "Elsewhere the stated error may be too large."
            )
        if len(orders) > 1 and len(points) <= max(orders):
            # Without one slice, too few are left to tell the orders apart. This one gives the
            # polynomial through all the levels.
            orders = (len(points),)
        axes.append([_Profile(points, series, order) for order in orders])

    least = max(min(profile.log_variances[-1] for profile in profiles) for profiles in axes)
    greatest = max(profile.log_variances[0] for profiles in axes for profile in profiles)
    candidates = np.linspace(least, greatest, 2000)
    errors = [np.array([profile.error(candidates) for profile in profiles]) for profiles in axes]
    totals = sum(error.min(axis=0) for error in errors)
    best = np.flatnonzero(totals <= np.min(totals) * (1 + TIE))[0]
    chosen = [profiles[e[:, best].argmin()] for profiles, e in zip(axes, errors, strict=True)]
    inner_errors = [profile.inner_error(candidates[best]) for profile in chosen]
    matters = np.array(inner_errors) > MINOR_AXIS * max(inner_errors)
    return Choice(
        orders=tuple(profile.order for profile in chosen),
        theta=np.array([profile.theta(candidates[best]) for profile in chosen]),
        variance=float(np.exp(candidates[best])),
        errors=inner_errors,
        flags=flags,
        rough_axes=tuple(t for t, axis in enumerate(axes) if matters[t] and _looks_rough(axis)),
    )


def _looks_rough(profiles: Sequence["_Profile"]) -> bool:
    """Whether the orders 3 and 4 fail to halve the error of 1 and 2, if all were tried."""
    if len(profiles) < len(ORDERS):
        return False
    errors = [profile.least_inner_error for profile in profiles]
    return min(errors[2:]) > 0.5**2 * min(errors[:2]) > ROUNDING**2


def _roughest_stretch(gaps: Array, lines: Array) -> slice:
    sums = np.cumsum(np.sum(chord_errors(gaps, lines) ** 2, axis=0))
    sums = np.concatenate([[0], sums])
    inner = MAX_AXIS - 2
    start = int(np.argmax(sums[inner:] - sums[:-inner]))
    return slice(start, start + MAX_AXIS)


class _Profile:
    """One order along one axis. Its methods take log σ², which determines θ."""

    def __init__(self, points: Array, series: Array, order: int) -> None:
        self.order, self._gap = order, float(np.diff(points).mean())
        self._power = min(2 * order - 1, 2 * len(points))  # of θ in the variance, as θ goes to 0
        steps = THETA_GAPS[:STRAIGHT] if len(points) == 2 else THETA_GAPS
        scores = [_score(points - points[0], series, step / self._gap, order) for step in steps]
        self._log_steps = np.log(steps)
        self._log_errors, self._log_inner, logs = np.log(np.transpose(scores) + 1e-200)
        self.least_inner_error = float(np.exp(self._log_inner.min()))
        self.log_variances = np.minimum.accumulate(logs)

    def _at(self, log_variance: Array, values: Array) -> Array:
        return np.interp(-log_variance, -self.log_variances, values)

    def error(self, log_variance: Array) -> Array:
        """Infinite where even the greatest θ would state too small an error."""
        errors = np.exp(self._at(log_variance, self._log_errors)) * (1 - TIE * self.order)
        return np.where(log_variance < self.log_variances[-1], np.inf, errors)

    def inner_error(self, log_variance: Array) -> float:
        return float(np.exp(self._at(log_variance, self._log_inner)))

    def theta(self, log_variance: Array) -> float:
        beyond_limit = max(float(log_variance - self.log_variances[0]), 0)
        log_step = self._at(log_variance, self._log_steps) - beyond_limit / self._power
        return float(np.exp(max(log_step, np.log(LEAST_SHARE) / (2 * self.order - 1)))) / self._gap


def _score(points: Array, series: Array, theta: float, order: int) -> _Score:
    """σ² is the geometric mean of two estimates, which tend to err in opposite directions.

    One makes the errors at left-out slices as large as stated. Leaving out a slice doubles a gap,
    so it is too large where the function is smoother than the model. The other takes a model two
    orders smoother for the truth in the gaps. It misses whatever both models miss.
    """
    gaps = np.diff(points)
    middles = points[:-1] + gaps / 2
    process = Process(points, theta, order)
    means, shares = process.krige(series, middles)
    if len(points) == 2:
        square = TWO_LEVEL_ERROR**2 * float(np.mean(np.diff(series, axis=0) ** 2))
        return _Score(0.0, square, square / shares[0])

    errors, variances = process.leave_one_out(series)
    squares, stated = np.mean(errors**2, axis=1), gaps * shares
    if len(points) <= order:
        # Neither estimate can see past the polynomial through all the levels. So the error in the
        # gaps is taken to be that of the highest order that they can judge.
        rougher = len(points) - 1
        _, _, rougher_shares = Process(points, theta, rougher).locate(middles)
        square = _score(points, series, theta, rougher).variance * float(gaps @ rougher_shares)
        return _Score(squares.mean(), squares[1:-1].mean(), square / stated.sum())

    weights = np.append(stated, 0) + np.append(0, stated)  # a slice speaks for the gaps beside it
    by_left_out = np.average(squares / variances, weights=weights)
    smoother_means, _ = Process(points, theta, order + 2).krige(series, middles)
    differences = np.mean((means - smoother_means) ** 2, axis=1)
    # No gap is taken to be harder than the slices beside it.
    differences = np.fmin(differences, np.maximum(squares[:-1], squares[1:]))
    by_smoother = max(gaps @ differences / stated.sum(), LEAST_AGREEMENT * by_left_out)
    variance = MARGIN * np.sqrt(by_left_out) * np.sqrt(by_smoother)
    return _Score(squares.mean(), squares[1:-1].mean(), variance)
