"""One ascent of the likelihood by L-BFGS-B, cut short once it can find nothing new."""

from collections.abc import Sequence
from contextlib import suppress

import numpy as np
import scipy  # its submodules load on first use, which keeps `import paper_repro` quick

from paper_repro.array_types import Array
from paper_repro.fitting.estimation.likelihood import Evaluation, Likelihood

MAX_ITERATIONS = 200
MAX_BFGS_STEPS = 20
NEAR_MAXIMUM = 1e-4  # twice the rise that a step promises
SAME_MAXIMUM = 0.2  # in each coordinate, all of which are logarithms
ROUNDING = 1e-11  # of the log-likelihood, per observation
UNRESOLVED = (ArithmeticError, np.linalg.LinAlgError)


class _StopSearch(Exception):
    """Leaves the optimiser from inside a line search, which its callback cannot."""


def ascend(
    likelihood: Likelihood, start: Evaluation, local_maxima: Sequence[Evaluation]
) -> Evaluation:
    """The best point met. `local_maxima` are where earlier ascents ended."""
    best, count = start, likelihood.data.count
    gradient: Array | None = None

    def loss(point: Array) -> tuple[float, Array]:
        nonlocal best, gradient
        try:
            at, slopes = likelihood.differentiate(point)
        except UNRESOLVED:
            at = None
        if at is None or not np.isfinite([at.value, *slopes.value]).all():
            return 1.0, np.zeros(len(point))  # worse than the start, so the line search turns back
        if at.value >= best.value:
            best, gradient = at, slopes.value
            if any(_leads_to(maximum, at, gradient) for maximum in local_maxima):
                raise _StopSearch
        elif (
            gradient is not None
            and np.abs(gradient * (point - best.point)).sum() < ROUNDING * count
        ):
            raise _StopSearch  # the step promised less than rounding, and failed
        return (start.value - at.value) / count, -slopes.value / count

    options = {"ftol": max(1e-8 / count, ROUNDING), "gtol": 1e-4 / count, "maxiter": MAX_ITERATIONS}
    bounds = list(zip(likelihood.lower, likelihood.upper, strict=True))
    with suppress(_StopSearch):
        scipy.optimize.minimize(
            loss, start.point, jac=True, method="L-BFGS-B", bounds=bounds, options=options
        )
    return best


def ascend_from_guess(likelihood: Likelihood, point: Array, covariance: Array) -> Evaluation | None:
    """BFGS from a good guess at the inverse curvature, which needs half the steps of an ascent.

    It has no line search, so it gives up, with None, at a bound or at its second failed step.
    """
    with suppress(*UNRESOLVED):
        at, slopes = likelihood.differentiate(point)
        failed_steps = 0
        for _ in range(MAX_BFGS_STEPS):
            step = covariance @ slopes.value
            if 0 <= step @ slopes.value < NEAR_MAXIMUM:
                return at
            step /= max(1, np.abs(step).max())
            point = at.point + step
            if not np.all((likelihood.lower < point) & (point < likelihood.upper)):
                break
            new, new_slopes = likelihood.differentiate(point)
            change = slopes.value - new_slopes.value
            if (curvature := step @ change) > 0:
                across = np.eye(len(step)) - np.outer(step, change) / curvature
                covariance = across @ covariance @ across.T + np.outer(step, step) / curvature
            if new.value > at.value:
                at, slopes = new, new_slopes
            elif (failed_steps := failed_steps + 1) == 2:
                break
    return None


def _leads_to(maximum: Evaluation, at: Evaluation, gradient: Array) -> bool:
    """Whether `at` lies just below the maximum, and as far below as a parabola would put it."""
    step, rise = maximum.point - at.point, maximum.value - at.value
    return bool(np.abs(step).max() < SAME_MAXIMUM and abs(gradient @ step - 2 * rise) < rise / 2)
