"""Find the maximum of the likelihood: scan, ascend from the best starts, finish by Newton."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from paper_repro.array_types import Array
from paper_repro.fitting.data import Observations
from paper_repro.fitting.estimation.ascent import UNRESOLVED, ascend, ascend_from_guess
from paper_repro.fitting.estimation.likelihood import Evaluation, Likelihood, Slopes
from paper_repro.fitting.estimation.pilot import pilot_of
from paper_repro.fitting.solvers.engine import is_sparse
from paper_repro.fitting.solvers.progress import progress

NEGLIGIBLE = 1e-6  # a difference in log-likelihood that prefers neither point
CONVERGED = 1e-4  # the most that a Newton step may still promise
FEW_CELLS = 5000  # up to here the likelihood is cheap, and apt to have several maxima
GREATEST_STARTING_RATIO = (
    10.0  # the greatest ratio to start from; far beyond it the likelihood is flat
)
NEWTON_STEPS = 8
HESSIAN_STEP = 1e-3
USUAL_EVALUATIONS = 15


@dataclass(frozen=True)
class Maximum:
    at: Evaluation
    slopes: Slopes
    free: NDArray[np.bool_]  # which coordinates of the point are not held by a bound
    covariance: Array | None  # of the free coordinates; None unless the maximum is strict
    converged: bool

    @property
    def spread(self) -> Array:
        """The standard error of each coordinate: 0 at a bound, infinite if there is no maximum."""
        spread = np.zeros(len(self.free))
        spread[self.free] = np.inf if self.covariance is None else np.diag(self.covariance) ** 0.5
        return spread


def maximise(likelihood: Likelihood) -> Maximum:
    if not is_sparse(likelihood.data):
        return _search(likelihood)
    with progress("fitting", USUAL_EVALUATIONS) as likelihood.on_evaluation:
        return _search(likelihood)


def _search(likelihood: Likelihood) -> Maximum:
    pilot = pilot_of(likelihood.data)
    local_maxima = _maxima_from_pilot(pilot, likelihood) if pilot else []
    thorough = not local_maxima and likelihood.data.values.size <= FEW_CELLS
    if not local_maxima:
        for start in _starts(likelihood, thorough):
            local_maxima.append(ascend(likelihood, start, local_maxima))
    for start in _restarts(likelihood, _best(local_maxima), thorough):
        local_maxima.append(ascend(likelihood, start, local_maxima))
    for start in _with_noise(likelihood, _best(local_maxima)):
        local_maxima.append(ascend(likelihood, start, local_maxima))
    maximum = _finish(likelihood, _best(local_maxima).point)
    moved = _move_to_bounds(likelihood, maximum)
    return maximum if moved is maximum.at else _finish(likelihood, moved.point)


def _best(evaluations: Iterable[Evaluation]) -> Evaluation:
    return max(evaluations, key=lambda e: e.value)


def _try(likelihood: Likelihood, points: list[Array]) -> list[Evaluation]:
    """Evaluations, best first, of those points at which double precision gives one."""
    found = []
    for point in points:
        try:
            found.append(likelihood.evaluate(point))
        except UNRESOLVED:
            continue
    return sorted((e for e in found if np.isfinite(e.value)), key=lambda e: -e.value)


def _maxima_from_pilot(pilot: Observations, likelihood: Likelihood) -> list[Evaluation]:
    guess = _search(Likelihood(pilot, likelihood.noise))
    at, share = guess.at, pilot.count / likelihood.data.count
    point = likelihood.point_at(
        np.log(at.theta * likelihood.extents), min(at.ratio, GREATEST_STARTING_RATIO)
    )
    if is_sparse(likelihood.data) and guess.covariance is not None and guess.free.all():
        maximum = ascend_from_guess(likelihood, point, share * guess.covariance)
        if maximum is not None:
            return [maximum]
    return [ascend(likelihood, start, []) for start in _try(likelihood, [point])]


def _starts(likelihood: Likelihood, thorough: bool) -> list[Evaluation]:
    """The best points of a scan from one correlation length per axis to two per gap."""
    roughest = np.log(2 / likelihood.usual_gaps)
    scans = []
    for share in np.linspace(0, 1, int(np.clip(roughest.max() / 1.2, 4, 8))):
        point = share * roughest
        if likelihood.noise_may_vanish:
            ratios = [0, *np.geomspace(3 * np.exp(likelihood.log_floor(point)[0]), 5, 5)]
        elif likelihood.usual_noise:
            ratios = [likelihood.usual_noise / variance for variance in (0.03, 1, 30, 1000)]
        else:
            ratios = [0]
        scans.append(_try(likelihood, [likelihood.point_at(point, ratio) for ratio in ratios]))
    ranked = sorted((e for scan in scans for e in scan), key=lambda e: -e.value)
    if not ranked:
        raise ValueError("the likelihood of these data cannot be computed in double precision")
    starts = [ranked[0]]
    if likelihood.noise is None:  # short range without noise competes with long range and noise
        starts += [e for e in ranked if (e.ratio == 0) != (ranked[0].ratio == 0)][:1]
    if thorough:
        starts += [scan[0] for scan in scans if scan]
    return list({id(start): start for start in starts}.values())


def _restarts(likelihood: Likelihood, best: Evaluation, thorough: bool) -> list[Evaluation]:
    """The best point so far, with one θ moved.

    An ascent can overshoot to where neighbours are independent and no slope leads back. Nor has the
    scan tried a smooth axis beside a rough one, which matters when the cells are few.
    """
    points = []
    for t, one_per_gap in enumerate(-np.log(likelihood.usual_gaps)):
        moves = [one_per_gap] if best.point[t] > one_per_gap + 1.5 else []
        if thorough:
            moves = [m for m in (-1, one_per_gap, one_per_gap + 1.5) if abs(m - best.point[t]) > 1]
        for move in moves:
            point = best.point.copy()
            point[t] = move
            points.append(likelihood.point_at(point, min(best.ratio, GREATEST_STARTING_RATIO)))
    return _try(likelihood, points)


def _with_noise(likelihood: Likelihood, best: Evaluation) -> list[Evaluation]:
    """Where most cells are holes, noise matters only far above κ, and no slope leads there."""
    data = likelihood.data
    if not (likelihood.noise_may_vanish and best.point[-1] < 1 and data.holes > 3 * data.count):
        return []
    onset = np.exp(likelihood.log_floor(best.point)[0]) * (data.values.size / data.count) ** 3
    points = [likelihood.point_at(best.point, onset * 10.0**-k) for k in range(4)]
    return [e for e in _try(likelihood, points)[:1] if e.value > best.value]


def _finish(likelihood: Likelihood, point: Array) -> Maximum:
    """Newton steps, which also measure how far the maximum still is."""
    at, slopes = likelihood.differentiate(point)
    free = _free(likelihood, point, slopes)
    covariance = _inverse_information(likelihood, point, free)
    promise = np.inf  # the rise in log-likelihood that the next step predicts
    enough = 1e-8 if is_sparse(likelihood.data) else 1e-12
    for remaining in range(NEWTON_STEPS, -1, -1):
        if covariance is None:
            return Maximum(at, slopes, free, None, converged=False)
        step = np.zeros(len(point))
        step[free] = covariance @ slopes.value[free]
        previous, promise = promise, float(step @ slopes.value) / 2
        only_rounding_left = previous / 4 < promise < CONVERGED
        if promise < enough or only_rounding_left or not remaining:
            break
        step /= max(1, np.abs(step).max())
        trials = (
            np.clip(at.point + step / 4**k, likelihood.lower, likelihood.upper) for k in range(3)
        )
        found = (e for trial in trials for e in _try(likelihood, [trial]))
        better = next((e for e in found if e.value > at.value - NEGLIGIBLE), None)
        if better is None:
            break
        at, slopes = likelihood.differentiate(better.point)
        still_free = _free(likelihood, at.point, slopes)
        if np.abs(at.point - point).max() > HESSIAN_STEP or np.any(still_free != free):
            point, free = at.point, still_free
            covariance = _inverse_information(likelihood, point, free)
    return Maximum(at, slopes, free, covariance, converged=bool(promise < CONVERGED))


def _free(likelihood: Likelihood, point: Array, slopes: Slopes) -> NDArray[np.bool_]:
    held_below = (point <= likelihood.lower) & (slopes.value < CONVERGED)
    held_above = (point >= likelihood.upper) & (slopes.value > -CONVERGED)
    return ~(held_below | held_above)


def _inverse_information(
    likelihood: Likelihood, point: Array, free: NDArray[np.bool_]
) -> Array | None:
    """From differences of the exact gradient; None unless it is positive definite."""
    information = np.empty((free.sum(), free.sum()))
    try:
        for row, step in zip(information, HESSIAN_STEP * np.eye(len(point))[free], strict=True):
            ends = np.clip([point - step, point + step], likelihood.lower, likelihood.upper)
            if is_sparse(likelihood.data):  # one side halves the cost, and errs by about the step
                is_at_upper_bound = np.sum(ends[1] - point) < np.sum(point - ends[0]) / 2
                ends[1 if is_at_upper_bound else 0] = point
            below, above = (likelihood.differentiate(end)[1].value[free] for end in ends)
            row[:] = (below - above) / np.sum(ends[1] - ends[0])
        information = (information + information.T) / 2
        np.linalg.cholesky(information)
    except UNRESOLVED:
        return None
    return np.linalg.inv(information) if np.isfinite(information).all() else None


def _move_to_bounds(likelihood: Likelihood, maximum: Maximum) -> Evaluation:
    """Move a poorly determined coordinate to a bound that fits as well, so that it is flagged."""
    at, d = maximum.at, likelihood.dimension
    level = at.value - NEGLIGIBLE
    moves = [(t, bound[t]) for t in range(d) for bound in (likelihood.upper, likelihood.lower)]
    if likelihood.noise != 0:
        moves.append((d, likelihood.upper[d] if likelihood.noise else 0.0))
    settled = set(np.flatnonzero(~maximum.free | (maximum.spread < 1)).tolist())
    for index, bound in moves:
        if index in settled:
            continue
        point = at.point.copy()
        point[index] = bound
        same_ratio = [likelihood.point_at(point, at.ratio)] if index < d and at.ratio else []
        found = _try(likelihood, [point, *same_ratio])
        if found and found[0].value >= level:
            at, level = found[0], max(level, found[0].value - NEGLIGIBLE)
            settled.add(index)
    return at
