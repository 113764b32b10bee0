"""One ascent of the likelihood by L-BFGS-B, cut short once it can find nothing new."""

from collections.abc import Sequence
from contextlib import suppress

import numpy as np
import scipy  # its submodules load on first use, which keeps `import paper_repro` quick

from paper_repro.fitting.kalman import Array
from paper_repro.fitting.likelihood import Evaluation, Likelihood

MAX_ITERATIONS = 200
MAX_STRIDES = 20
NEAR_PEAK = 1e-4  # twice the rise that a step promises
SAME_PEAK = 0.2  # in each coordinate, all of which are logarithms
ROUNDING = 1e-11  # of the log-likelihood, per observation
UNRESOLVED = (ArithmeticError, np.linalg.LinAlgError)


class _Arrived(Exception):
    """Leaves the optimiser from inside a line search, which its callback cannot."""


def climb(likelihood: Likelihood, start: Evaluation, summits: Sequence[Evaluation]) -> Evaluation:
    """The best point met. `summits` are where earlier climbs ended."""
    best, count = start, likelihood.data.count
    uphill: Array | None = None

    def loss(point: Array) -> tuple[float, Array]:
        nonlocal best, uphill
        try:
            at, slopes = likelihood.differentiate(point)
        except UNRESOLVED:
            at = None
        if at is None or not np.isfinite([at.value, *slopes.value]).all():
            return 1.0, np.zeros(len(point))  # worse than the start, so the line search turns back
        if at.value >= best.value:
            best, uphill = at, slopes.value
            if any(_leads_to(summit, at, uphill) for summit in summits):
                raise _Arrived
        elif uphill is not None and np.abs(uphill * (point - best.point)).sum() < ROUNDING * count:
            raise _Arrived  # the step promised less than rounding, and failed
        return (start.value - at.value) / count, -slopes.value / count

    options = {"ftol": max(1e-8 / count, ROUNDING), "gtol": 1e-4 / count, "maxiter": MAX_ITERATIONS}
    bounds = list(zip(likelihood.lower, likelihood.upper, strict=True))
    with suppress(_Arrived):
        scipy.optimize.minimize(
            loss, start.point, jac=True, method="L-BFGS-B", bounds=bounds, options=options
        )
    return best


def stride(likelihood: Likelihood, point: Array, covariance: Array) -> Evaluation | None:
    """BFGS from a good guess at the inverse curvature, which needs half the steps of a climb.

    It has no line search, so it gives up, with None, at a bound or at its second step downhill.
    """
    with suppress(*UNRESOLVED):
        (at, slopes), stumbles = likelihood.differentiate(point), 0
        for _ in range(MAX_STRIDES):
            step = covariance @ slopes.value
            if 0 <= step @ slopes.value < NEAR_PEAK:
                return at
            step /= max(1, np.abs(step).max())
            point = at.point + step
            if not np.all((likelihood.lower < point) & (point < likelihood.upper)):
                break
            new, new_slopes = likelihood.differentiate(point)
            change = slopes.value - new_slopes.value
            if (bend := step @ change) > 0:
                across = np.eye(len(step)) - np.outer(step, change) / bend
                covariance = across @ covariance @ across.T + np.outer(step, step) / bend
            if new.value > at.value:
                at, slopes = new, new_slopes
            elif (stumbles := stumbles + 1) == 2:
                break
    return None


def _leads_to(summit: Evaluation, at: Evaluation, uphill: Array) -> bool:
    """Whether `at` lies just below the summit, and as far below as a parabola would put it."""
    step, rise = summit.point - at.point, summit.value - at.value
    return bool(np.abs(step).max() < SAME_PEAK and abs(uphill @ step - 2 * rise) < rise / 2)
