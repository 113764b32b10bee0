"""The emulator's speed: predictions beside SciPy's tensor spline, and the cost of "auto"."""

import copy
from collections.abc import Iterator
from functools import partial

import numpy as np
from scipy.interpolate import NdBSpline, make_interp_spline

import paper_repro as pr
from benchmarks.measuring import Row, best_times, duration, linear_memory, peak_bytes, slower
from paper_repro.array_types import Array
from paper_repro.fitting.simulators import SIMULATORS

POINTS = 10**5
GRIDS = [("100³", "ishigami", 100), ("256²", "franke", 256)]


def _cubic_spline(coords: list[Array], x: Array) -> NdBSpline:
    knots = []
    for t, axis in enumerate(coords):
        along = make_interp_spline(axis, x, 3, axis=t)
        knots.append(along.t)
        x = np.moveaxis(along.c, 0, t)
    return NdBSpline(tuple(knots), np.ascontiguousarray(x), 3)


def at_points() -> Iterator[Row]:
    for grid, name, levels in GRIDS:
        coords, x = SIMULATORS[name].design(levels)
        spline, points = _cubic_spline(coords, x), SIMULATORS[name].random_points(POINTS)
        for smoothness in (1.5, 0.5, 2.5, 3.5):
            fit = pr.fit(x, coords=coords, method="cv", smoothness=smoothness)
            fit.predict_at(points[:1])  # loads the kernels
            for work, chosen, target in (("10⁵ points", points, 5), ("one point", points[:1], 20)):
                calls = partial(fit.predict_at, chosen), partial(spline, chosen)
                row = slower(
                    f"{grid} at {smoothness}: mean and variance at {work}, against `NdBSpline`",
                    *best_times(*calls, rounds=3),
                    target if smoothness == 1.5 else None,
                )
                if len(chosen) == 1:
                    [first] = best_times(partial(_first_call, fit, chosen), rounds=1)
                    row = row._replace(
                        detail=f"{row.detail}; the first call takes {duration(first)}"
                    )
                yield row


def _first_call(fit: pr.Fit, points: Array) -> None:
    copy.copy(fit).predict_at(points)  # a copy lacks the factorisation


def automatic_fit() -> Iterator[Row]:
    for grid, name, levels in (("100³", "ishigami", 100), ("1000²", "franke", 1000)):
        coords, x = SIMULATORS[name].design(levels)
        fit = partial(pr.fit, x, coords=coords, method="cv")
        times = best_times(partial(fit, smoothness="auto"), fit, rounds=2)
        yield slower(f'{grid}: a fit with "auto", against one at 3/2', *times, 20)
    peaks = []
    for levels in (50, 100):
        coords, x = SIMULATORS["ishigami"].design(levels)
        peaks.append(peak_bytes(partial(pr.fit, x, coords=coords, method="cv", smoothness="auto")))
    yield linear_memory('A fit with "auto", 100³ against 50³: memory', peaks[1], peaks[0], 8)
