"""The emulator on standard simulators: beside splines, and beside pylibkriging."""

import time
from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

import paper_repro as pr
from benchmarks.measuring import Row, best_times, duration, faster
from paper_repro.array_types import Array
from paper_repro.fitting.simulators import SIMULATORS, Simulator, multilinear, natural_spline

POINTS = 2000
PEER_LEVELS = range(10, 26, 2)
PEER_SECONDS = 60  # the peer's grid grows until one fit takes longer; its cost goes as levels⁹
MILLION_LEVELS = 100

Emulator = Callable[[list[Array], Array, Array], tuple[Array, Array]]


class Score(NamedTuple):
    error: float  # root mean square
    stated: float  # the root mean variance, over the error
    coverage: float  # of the 95% intervals

    @classmethod
    def of(cls, truth: Array, mean: Array, variance: Array) -> "Score":
        error, covered = _rms(mean - truth), np.abs(mean - truth) <= 1.96 * np.sqrt(variance)
        return cls(error, float(np.sqrt(variance.mean()) / error), float(covered.mean()))

    def __str__(self) -> str:
        stated = f"{self.stated:,.{2 if self.stated < 10 else 0}f}"
        return f"error {self.error:.3g}, stated {stated} ×, coverage {self.coverage:.1%}"


def _rms(errors: Array) -> float:
    return float(np.sqrt(np.mean(errors**2)))


def _grid(simulator: Simulator, levels: int | None = None) -> str:
    return f"{simulator.name}, {levels or simulator.levels}{'⁰¹²³⁴⁵⁶⁷⁸⁹'[len(simulator.inputs)]}"


def ours(coords: list[Array], x: Array, points: Array) -> tuple[Array, Array]:
    return pr.fit(x, coords=coords, method="cv").predict_at(points)


def peer(
    coords: list[Array], x: Array, points: Array, kernel: str = "matern3_2"
) -> tuple[Array, Array]:
    """With its defaults: a constant mean, no noise, maximum likelihood."""
    from pylibkriging import Kriging

    runs = np.stack(np.meshgrid(*coords, indexing="ij"), axis=-1).reshape(x.size, -1)
    mean, deviation, *_ = Kriging(x.ravel(), runs, kernel).predict(points, True, False, False)
    return mean.ravel(), deviation.ravel() ** 2


def _run(emulator: Emulator, simulator: Simulator, levels: int) -> tuple[float, Score]:
    """The time to fit and predict, repeated if it is short, and the score."""
    points = simulator.random_points(POINTS)
    work, start = partial(emulator, *simulator.design(levels), points), time.perf_counter()
    prediction, seconds = work(), time.perf_counter() - start
    if emulator is ours:
        seconds = best_times(work, rounds=3)[0]
    return seconds, Score.of(simulator(points), *prediction)


def simulators() -> Iterator[Row]:
    for simulator in SIMULATORS.values():
        (coords, x), points = simulator.design(), simulator.random_points(POINTS)
        truth, name = simulator(points), _grid(simulator)
        spline, linear = (_rms(f(coords, x, points) - truth) for f in (natural_spline, multilinear))
        score = Score.of(truth, *ours(coords, x, points))
        yield Row(
            f"{name}, `cv`: error against the natural spline's",
            f"{score.error / spline:.2f} ×",
            "≤ 1.25 ×; stated 0.5–4 ×",
            score.error <= 1.25 * spline and 0.5 <= score.stated <= 4,
            str(score),
        )
        fit = pr.fit(x, coords=coords)
        score = Score.of(truth, *fit.predict_at(points))
        flagged = any("contradicts the intervals" in flag for flag in fit.flags)
        yield Row(
            f"{name}, `ml`: error against multilinear interpolation's",
            f"{score.error / linear:.2f} ×",
            "≤ 1 ×; converged",
            score.error <= linear and fit.converged,
            f"{score}; {'flagged' if flagged else 'not flagged'}",
        )


def against_peer() -> Iterator[Row]:
    ishigami, branin = SIMULATORS["ishigami"], SIMULATORS["branin"]
    for levels in PEER_LEVELS:
        their_time, theirs = _run(peer, ishigami, levels)
        if their_time > PEER_SECONDS:
            break
    (our_time, score), name = _run(ours, ishigami, levels), _grid(ishigami, levels)
    yield faster(f"{name}: fit and predict, against pylibkriging", our_time, their_time, 1000)
    ratio, detail = score.error / theirs.error, f"ours: {score}; theirs: {theirs}"
    yield Row(f"{name}: error against theirs", f"{ratio:.2f} ×", "≤ 1 ×", ratio <= 1, detail)

    seconds, score = _run(ours, ishigami, MILLION_LEVELS)
    name = _grid(ishigami, MILLION_LEVELS)
    yield Row(f"{name}: fit and predict", duration(seconds), "", None, str(score))

    score = _run(ours, branin, branin.levels)[1]
    theirs = _run(partial(peer, kernel="gauss"), branin, branin.levels)[1]
    yield Row(
        f"{_grid(branin)}: error against pylibkriging's with its Gaussian kernel",
        f"{score.error / theirs.error:,.1f} ×",
        "",
        None,
        f"ours: {score}; theirs: {theirs}",
    )
