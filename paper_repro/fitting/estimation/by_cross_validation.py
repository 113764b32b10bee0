"""method="cv": parameters under which the errors at left-out slices are small, and as stated."""

import math
import warnings
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import product

import numpy as np

from paper_repro.field.memory import require_memory
from paper_repro.field.precision import PrecisionWarning
from paper_repro.field.smoothness import ORDERS, is_tuned
from paper_repro.fitting.data import Observations
from paper_repro.fitting.estimation import any_smoothness, three_halves
from paper_repro.fitting.estimation.left_out import Lines
from paper_repro.fitting.estimation.likelihood import Evaluation
from paper_repro.fitting.estimation.solution import Choice, Solution
from paper_repro.fitting.posterior import StandardErrors
from paper_repro.fitting.solvers.engine import condition_on
from paper_repro.fitting.solvers.failed_runs import FailedRuns
from paper_repro.fitting.solvers.interpolant import Interpolant
from paper_repro.fitting.solvers.process import Process
from paper_repro.fitting.solvers.tensor import lines_along
from paper_repro.fitting.validation import Problem

LOOKS_NOISY = 0.55  # in `Lines.coarsening`
LOOKS_COARSE = 0.15  # the error at left-out slices, over the standard deviation of the data
FILL_THETA_GAPS = (0.03, 0.1, 0.3, 1.0, 3.0)
GREATEST_MAGNIFICATION = 1e10  # of the data's rounding; past it, under six digits are left
LOG_GREATEST_FORM = 690.0  # the likelihood is reported as no lower than about −1e299


def solve(problem: Problem) -> Solution:
    data, flags = problem.data, []
    complete = data
    if data.holes:
        fill, failed = _best_fill(data)
        data, complete = replace(data, fill=fill), replace(data, values=failed.filled, holes=0)
        flags.append(
            f"Missing runs: {data.holes}. They were kriged from the others, with a stated error "
            f"of {data.scale * failed.mean_variance**0.5:.2g}, which the variance includes."
        )
    d = len(data.axes)
    lines = [Lines(a.points, lines_along(complete.values, t)) for t, a in enumerate(data.axes)]
    is_three_halves = is_tuned(data.orders) and not problem.chooses_smoothness
    if is_three_halves:
        choice = three_halves.choose(complete, lines)
    else:
        allowed = [ORDERS if problem.chooses_smoothness else (order,) for order in data.orders]
        choice = any_smoothness.choose(complete, lines, allowed)
        if rounding := _rounding_flag(complete, problem.grid.names, choice):
            warnings.warn(rounding, PrecisionWarning, stacklevel=4)
            flags.append(rounding)
    flags += choice.flags + _design_flags(complete, problem.grid.names, lines, choice)

    value = _log_likelihood(complete.with_orders(choice.orders), choice, is_three_halves)
    no_mean = np.empty(0), np.empty((0, 0))
    at = Evaluation(np.empty(0), value, choice.theta, 0.0, choice.variance, *no_mean)
    stderr = StandardErrors(
        phi=None, theta=(None,) * d, variance=None, mean=None, noise_variance=None
    )
    if data.tilt:
        stderr["trend"] = (None,) * d
    return Solution(data.with_orders(choice.orders), at, stderr, True, tuple(flags))


def _best_fill(data: Observations) -> tuple[tuple[int, float], FailedRuns]:
    """The order and θ·gap that state the least error for the missing runs."""
    require_memory(8 * 6 * data.holes**2, f"a fit with {data.holes} missing runs")
    best = None
    for fill in product(ORDERS, FILL_THETA_GAPS):
        with suppress(FloatingPointError):
            failed = FailedRuns(data, *fill)
            if best is None or failed.mean_variance < best[1].mean_variance:
                best = fill, failed
    if best is None:
        raise ValueError("the missing runs cannot be resolved in double precision on these axes")
    return best


def _rounding_flag(data: Observations, names: Sequence[str], choice: Choice) -> str | None:
    """Close levels fix derivatives, which carry their rounding far into the wide gaps."""
    rng = np.random.default_rng(0)
    for name, axis, theta, order in zip(names, data.axes, choice.theta, choice.orders, strict=True):
        if axis.gaps.max() < 2 * axis.gaps.min():
            continue
        noise, middles = (
            rng.standard_normal((len(axis.points), 4)),
            axis.points[:-1] + axis.gaps / 2,
        )
        magnified, _ = Process(axis.points, theta, order).krige(noise, middles)
        if not np.abs(magnified).max() < GREATEST_MAGNIFICATION:
            return (
                f"Along {name} the gaps are so unequal that, at the smoothness {order - 0.5}, "
                "rounding of the data distorts the predictions. Use log_axes, a lower smoothness, "
                "or fewer levels that nearly coincide."
            )
    return None


def _log_likelihood(data: Observations, choice: Choice, is_three_halves: bool) -> float:
    """Of the complete grid."""
    if is_three_halves:
        model = condition_on(data, choice.theta, 0.0)
        log_det, form = model.log_det, model.quadratic / choice.variance
    else:
        interpolant = Interpolant(data, choice.theta.tolist(), choice.variance, 0.0)
        white, log_scale = interpolant.whitened()
        log_form = np.log(np.vdot(white, white) / choice.variance) + 2 * log_scale
        log_det, form = interpolant.log_det(), math.exp(min(log_form, LOG_GREATEST_FORM))
    return -(data.count * np.log(2 * np.pi * choice.variance) + log_det + form) / 2


def _design_flags(
    data: Observations, names: Sequence[str], lines: Sequence[Lines], choice: Choice
) -> list[str]:
    """One sentence for each reason to doubt the stated error, with the axes that give it."""
    doubts: dict[str, list[str]] = {}
    for t, (n, along) in enumerate(zip(data.values.shape, lines, strict=True)):
        if n == 2:
            doubt = (
                "there are only two levels. Between them the emulator is a straight line, and its "
                "stated error is a guess that nothing has tested."
            )
        elif n == 3:
            doubt = "there are only three levels, so the stated error rests on one left-out slice."
        elif (along.coarsening or 1) < LOOKS_NOISY:
            doubt = (
                'the data look noisy, or too coarsely sampled, but method="cv" takes them as '
                'exact. For noisy data use method="ml".'
            )
        elif choice.errors[t] > LOOKS_COARSE**2 * data.values.var():
            doubt = (
                f"the grid is coarse: left-out slices are missed by over {LOOKS_COARSE:.0%} of the "
                "data's standard deviation. The stated error cannot allow for what no level saw."
            )
        elif t in choice.rough_axes:
            doubt = (
                "a smoother model gains little: the output is rough there, or has a feature that "
                "the levels barely resolve. Near it the stated error may be far too small."
            )
        else:
            continue
        doubts.setdefault(doubt, []).append(names[t])
    return [f"Along {', '.join(axes)} {doubt}" for doubt, axes in doubts.items()]
