"""The sentences that tell a user what not to trust in a fit."""

from collections.abc import Sequence

import numpy as np
import scipy

from paper_repro.array_types import Array
from paper_repro.field.precision import TOLERATED_SHIFT, rounding_shift
from paper_repro.field.smoothness import TUNED_ORDER
from paper_repro.fitting.data import MAX_AXIS, Observations
from paper_repro.fitting.estimation.left_out import chord_errors
from paper_repro.fitting.estimation.likelihood import Evaluation, Likelihood
from paper_repro.fitting.estimation.search import Maximum
from paper_repro.fitting.solvers import trend
from paper_repro.fitting.solvers.kalman import leave_one_out
from paper_repro.fitting.solvers.process import Process
from paper_repro.fitting.solvers.tensor import lines_along

WEAK_RELATIVE_ERROR = 0.5
MISLEADING_WIDTH = 1.25  # stated error over actual, or the reverse
USELESS_WIDTH = 2.0  # reported even if chance could explain it
FALSE_ALARMS = 1e-3
BEATEN = 1.5  # the model's error over that of a straight line
REMEDY = 'For a simulator, or other exact data on a complete grid, use method="cv".'


def estimation_flags(likelihood: Likelihood, maximum: Maximum, names: Sequence[str]) -> list[str]:
    point, flags = maximum.at.point, []
    if not maximum.converged:
        flags.append(
            "The search did not converge to a strict maximum: these are the best values it found, "
            "and others may fit as well."
        )
        if likelihood.lost_accuracy:
            flags.append(
                "The search met fields too smooth for double precision with these holes or this "
                'noise, and had to leave them out. Try mean="linear", or thin the grid.'
            )
    for t, name in enumerate(names):
        if point[t] <= likelihood.lower[t]:
            flags.append(
                f"theta for {name} ran to its lower bound: along that axis the field looks "
                "constant or straight."
            )
        elif point[t] >= likelihood.upper[t]:
            flags.append(
                f"theta for {name} ran to its upper bound: neighbours along that axis look "
                "uncorrelated."
            )
        elif len(names) > 1 and WEAK_RELATIVE_ERROR < maximum.spread[t] < np.inf:
            flags.append(
                f"theta for {name} is weakly identified: its standard error is more than half its "
                "value."
            )
    if likelihood.noise is None:
        if all(point[:-1] >= likelihood.upper[:-1]):
            flags.append(
                "The data look like white noise, so field and noise cannot be told apart: only "
                "the sum of their variances is estimated."
            )
        elif maximum.at.ratio == 0:
            flags.append("The noise variance is estimated as zero, its lower bound.")
    elif likelihood.noise and point[-1] >= likelihood.upper[-1]:
        flags.append(
            "The field's variance ran to its lower bound, next to zero: the given noise explains "
            "all the variation."
        )
    if len(names) == 1:
        flags.append(
            "In one dimension theta and the variance are weakly identified: denser sampling "
            "improves only phi, and they need a record many length scales long. This one spans "
            f"{maximum.at.theta[0] * likelihood.extents[0] / likelihood.powers[0] ** 0.5:.3g}."
        )
    return flags


def rounding_flag(likelihood: Likelihood, maximum: Maximum, stored: np.ndarray) -> str | None:
    """Rounding of the `stored` values acts as white noise; say so unless the model absorbs it."""
    shift, storage = rounding_shift(
        stored[~np.isnan(stored)],
        np.log(maximum.slopes.mean_inverse_eigenvalue),
        np.log(maximum.at.variance * likelihood.data.scale**2),
    )
    # Noise as small as the rounding of float64 is also as small as that of the computation.
    absorbed = likelihood.noise is None and maximum.at.ratio > 0 and storage != "float64"
    if absorbed or shift <= TOLERATED_SHIFT:
        return None
    remedy = "Allow for noise, or keep float64"
    if storage == "float64":
        remedy = 'Use a coarser grid, or method="cv" for a simulator'
    return (
        f"On a field this smooth, {storage} rounding acts as noise and distorts the estimates. "
        f"{remedy}."
    )


def left_out_flags(data: Observations, at: Evaluation) -> list[str]:
    """Predict each inner cell from the rest of its line, along each axis, and compare the errors
    with those stated, and with a straight line's. Without holes or noise this leaves out slices.
    """
    values = data.values - np.tensordot(at.coefficients, trend.basis(data), 1)
    noise_shape = np.broadcast_to(
        1.0 if data.noise_shape is None else data.noise_shape, values.shape
    )
    # Parallel lines share their errors: the squared correlation integrates to 2.5/θ.
    spans = at.theta * [axis.extent for axis in data.axes]
    distinct = np.minimum(1 + spans / 2.5, values.shape)
    axes, ours, straight = [], 0.0, 0.0
    for t, axis in enumerate(data.axes):
        lines, noise = lines_along(values, t), lines_along(noise_shape, t)
        pieces = [
            _sums(
                axis.gaps[start : start + MAX_AXIS - 1],
                lines[:, start : start + MAX_AXIS],
                float(at.theta[t]),
                axis.order,
                at.ratio * noise[:, start : start + MAX_AXIS],
            )
            for start in range(0, len(axis.gaps), MAX_AXIS)  # in pieces, a series takes less memory
        ]
        count, scores, stated, *errors = np.sum(pieces, axis=0)
        ours, straight = ours + errors[0], straight + errors[1]
        if count:
            # Neighbours on a line share their errors too, hence the half.
            freedom = count / len(lines) * np.prod(distinct) / distinct[t] / 2
            axes.append((scores / count / at.variance, stated / count, freedom))
    flags = _interval_flag(*np.transpose(axes)) if axes else []
    if ours > BEATEN**2 * straight > 1e-20:
        flags.append(
            "At left-out cells a straight line between the neighbours predicts "
            f"{_times((ours / straight) ** 0.5)} better than this fit. {REMEDY}"
        )
    return flags


def _sums(gaps: Array, lines: Array, theta: float, order: int, noise: Array) -> Array:
    """Sums over the inner cells: of 1, error²/variance and the variance; then of the squared
    errors of the model and of a straight line, where a cell has both neighbours.
    """
    errors, variances = _leave_one_out(gaps, lines, theta, order, noise)
    squares, variances = errors[:, 1:-1] ** 2, variances[:, 1:-1]
    chords = chord_errors(gaps, lines) ** 2
    scored, both = ~np.isnan(squares), ~np.isnan(chords)
    terms = (squares / variances)[scored], variances[scored], squares[both], chords[both]
    return np.array([scored.sum(), *map(np.sum, terms)])


def _leave_one_out(
    gaps: Array, lines: Array, theta: float, order: int, noise: Array
) -> tuple[Array, Array]:
    if order == TUNED_ORDER:
        return leave_one_out(gaps, np.ascontiguousarray(lines), theta, noise)
    points, errors, variances = np.append(0, np.cumsum(gaps)), *np.empty((2, *lines.shape))
    # Lines with the same holes and noise share their filter.
    patterns, groups = np.unique(np.where(np.isnan(lines), np.inf, noise), False, True, axis=0)
    for k, pattern in enumerate(patterns):
        members = groups.ravel() == k
        process = Process(points, theta, order, pattern, gaps)
        found, variances[members] = process.leave_one_out(lines[members].T)
        errors[members] = found.T
    return errors, variances


def _interval_flag(mean_squares: Array, stated: Array, freedoms: Array) -> list[str]:
    """An axis counts by its share of the stated variance; the sum is about a scaled chi-square."""
    shares = stated / stated.sum()
    mean_square, freedom = shares @ mean_squares, 1 / np.sum(shares**2 / freedoms)
    below = scipy.special.chdtr(freedom, freedom * mean_square)
    beyond_chance = min(below, 1 - below) < FALSE_ALARMS / 2
    factor = max(mean_square, 1 / mean_square) ** 0.5
    if not (MISLEADING_WIDTH if beyond_chance else USELESS_WIDTH) < factor:
        return []
    fault = "wide" if mean_square < 1 else "narrow"
    return [
        "Cross-validation contradicts the intervals: at left-out cells they are "
        f"{_times(factor)} too {fault}. {REMEDY}"
    ]


def _times(factor: float) -> str:
    return f"{factor:,.{int(factor < 10)}f} times" if factor < 1e6 else "over a million times"
