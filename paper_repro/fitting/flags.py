"""The sentences that tell a user what not to trust in a fit."""

from collections.abc import Sequence

import numpy as np
import scipy

from paper_repro.field.precision import TOLERATED_SHIFT, rounding_shift
from paper_repro.fitting import trend
from paper_repro.fitting.data import Observations
from paper_repro.fitting.kalman import leave_one_out
from paper_repro.fitting.likelihood import Evaluation, Likelihood
from paper_repro.fitting.search import Maximum
from paper_repro.fitting.slices import lines_along

WEAK_RELATIVE_ERROR = 0.5
MISLEADING_WIDTH = 1.25  # stated error over actual, or the reverse
FALSE_ALARMS = 1e-3


def estimation_flags(likelihood: Likelihood, maximum: Maximum, names: Sequence[str]) -> list[str]:
    point, flags = maximum.at.point, []
    if not maximum.converged:
        flags.append(
            "The search did not converge to a strict maximum: these are the best values it found, "
            "and others may fit as well."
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
            f"{maximum.at.theta[0] * likelihood.extents[0] / 3**0.5:.3g}."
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
    remedy = "Use a coarser grid" if storage == "float64" else "Allow for noise, or keep float64"
    return (
        f"On a field this smooth, {storage} rounding acts as noise and distorts the estimates. "
        f"{remedy}."
    )


def interval_flag(data: Observations, at: Evaluation) -> str | None:
    """Predict each inner cell from the rest of its line, along each axis, and compare the errors
    with those that the model states. On a complete grid without noise this leaves out slices.
    """
    values = data.values - np.tensordot(at.coefficients, trend.basis(data), 1)
    noise = at.ratio * (np.ones(values.shape) if data.noise_shape is None else data.noise_shape)
    # Parallel lines share their errors: the squared correlation integrates to 2.5/θ.
    spans = at.theta * [axis.extent for axis in data.axes]
    distinct = np.minimum(1 + spans / 2.5, values.shape)
    axes = []
    for t, axis in enumerate(data.axes):
        errors, variances = leave_one_out(
            axis.gaps, lines_along(values, t), float(at.theta[t]), lines_along(noise, t)
        )
        errors, variances = errors[:, 1:-1], at.variance * variances[:, 1:-1]
        if count := np.count_nonzero(~np.isnan(errors)):
            # Neighbours on a line share their errors too, hence the half.
            freedom = count / len(errors) * np.prod(distinct) / distinct[t] / 2
            axes.append((np.nanmean(errors**2 / variances), np.nanmean(variances), freedom))
    if not axes:
        return None
    # An axis counts by its share of the stated variance; the sum is taken as a scaled chi-square.
    mean_squares, stated, freedoms = np.transpose(axes)
    shares = stated / stated.sum()
    mean_square, freedom = shares @ mean_squares, 1 / np.sum(shares**2 / freedoms)
    below = scipy.special.chdtr(freedom, freedom * mean_square)
    factor = max(mean_square, 1 / mean_square) ** 0.5
    if not (factor > MISLEADING_WIDTH and min(below, 1 - below) < FALSE_ALARMS / 2):
        return None
    digits, fault = int(factor < 10), "wide" if mean_square < 1 else "narrow"
    return (
        "Cross-validation contradicts the intervals: at left-out cells they are "
        f"{factor:,.{digits}f} times too {fault}. For a simulator, or other exact data on a "
        'complete grid, use method="cv".'
    )
