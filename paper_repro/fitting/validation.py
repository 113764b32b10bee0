"""Check everything that `fit` is given, once, before any parameter is estimated."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from paper_repro.data import Grid, GridDescription, finite_array
from paper_repro.data.arrays import warn_of_fill_values
from paper_repro.data.grid.coordinates import is_dated
from paper_repro.data.grid.pairing import pair_by_name
from paper_repro.field.smoothness import ORDERS, as_smoothness, orders_of
from paper_repro.fitting.data import Observations
from paper_repro.fitting.observing import observe
from paper_repro.fitting.posterior import Method
from paper_repro.fitting.solvers.engine import refuse_unsupported
from paper_repro.fitting.solvers.failed_runs import MOST_FAILED_RUNS, most_failed_runs


@dataclass(frozen=True)
class Problem:
    """A request that estimation can serve without further checks."""

    grid: Grid  # as the user gave it
    data: Observations
    method: Method
    chooses_smoothness: bool  # if not, the axes of `data` carry it
    known_mean: float | None
    known_noise: float | None  # the variance of one observation, in the user's units
    notes: tuple[str, ...]  # flags that the checks raised


def validate(
    grid: Grid, mean: Any, noise: Any, method: Any, smoothness: Any, log_axes: Any
) -> Problem:
    """The arguments are those of `fit`. Noise per cell must already be part of `grid`."""
    if not isinstance(method, str) or method not in ("ml", "cv"):
        raise ValueError(f'method must be "ml" or "cv", not {method!r}')
    known_mean = _known_mean(mean)
    known_noise = None if np.ndim(noise) else _known_noise(noise)
    grid, known_noise, notes = _settle_noise(grid, known_noise)
    linear = isinstance(mean, str) and mean == "linear"
    data = observe(grid, known_mean, linear, _log_axis_numbers(log_axes, grid.description))
    chooses = isinstance(smoothness, str) and smoothness == "auto"
    if not chooses:
        data = data.with_orders(orders_of(as_smoothness(smoothness, len(data.axes), ', or "auto"')))
    if not grid.screened:
        warn_of_fill_values(grid.observations, "set them to NaN")
    if known_noise and not 1e-60 < known_noise / data.noise_unit < 1e60:
        raise ValueError("noise must be 0 or between 1e-60 and 1e60 times the variance of x")
    if method == "ml":
        refuse_unsupported(data)
        if chooses:
            refuse_unsupported(data.with_orders([max(ORDERS)] * len(data.axes)))
        return Problem(grid, data, "ml", chooses, known_mean, known_noise, notes)
    _refuse_for_cross_validation(data, known_noise)
    # Near the spline limit, the generalised least-squares mean diverges.
    return Problem(grid, replace(data, mean_is_free=False), "cv", chooses, known_mean, 0.0, notes)


def _log_axis_numbers(log_axes: Any, grid: GridDescription) -> set[int]:
    if log_axes is None:
        return set()
    is_single = isinstance(log_axes, str | Mapping) or not np.iterable(log_axes)
    numbers = {_axis_number(axis, grid) for axis in ([log_axes] if is_single else log_axes)}
    for t in numbers:
        if is_dated(grid.unit(t)):
            raise ValueError(f"log_axes cannot take {grid.names[t]}: dates have no logarithm")
    return numbers


def _axis_number(axis: Any, grid: GridDescription) -> int:
    if isinstance(axis, str) and axis in grid.names:
        return grid.names.index(axis)
    if str(axis).isdecimal() and int(axis) < len(grid.names):
        return int(axis)
    if isinstance(axis, str) and (paired := pair_by_name([axis], grid, "give the axis's number")):
        return next(iter(paired))
    raise ValueError(
        f"log_axes takes the names of axes, or their numbers from 0, not {axis!r}; "
        f"the axes are {', '.join(map(repr, grid.names))}"
    )


def _refuse_for_cross_validation(data: Observations, noise: float | None) -> None:
    if data.scatter.count:
        unsupported = "repeated observations"
    elif noise:
        unsupported = "a known noise variance"
    elif data.holes > (limit := most_failed_runs(data.values.size)):
        raise ValueError(
            f'method="cv" does not support more than {limit} missing cells on this grid (5% of it, '
            f"and at most {MOST_FAILED_RUNS}), but x has {data.holes} outside wholly missing "
            "slices. Repeat some runs, or drop the levels where most of them failed"
        )
    elif max(data.values.shape) == 2:
        unsupported = "a grid with only two points on each axis, which has no slice to leave out"
    else:
        return
    raise ValueError(f'method="cv" does not support {unsupported}; use method="ml"')


def _settle_noise(grid: Grid, known: float | None) -> tuple[Grid, float | None, tuple[str, ...]]:
    """The grid with only what is to be fitted, the mean known variance, and flags."""
    if known is None and grid.error_variance is not None:
        variances = grid.error_variance[~np.isnan(grid.observations)]
        known = float(variances.mean()) if variances.any() else 0.0
        if known:
            return grid, known, ()
    grid = replace(grid, error_variance=None)
    if grid.repeats is None or known:
        return grid, known, ()
    highest, lowest = np.fmax.reduce(grid.repeats, axis=-1), np.fmin.reduce(grid.repeats, axis=-1)
    if not (highest > lowest).any():  # the likelihood would be infinite at zero noise
        repeated = (np.sum(~np.isnan(grid.repeats), axis=-1) > 1).any()
        notes = ("Repeated observations are identical, so each cell was counted once.",)
        return replace(grid, values=highest, repeats=None), known, notes if repeated else ()
    if known == 0:
        raise ValueError("noise=False does not support repeated observations that differ")
    return grid, known, ()


def _number(value: Any, name: str, expected: str) -> float:
    if isinstance(value, str | bool | np.bool_) or value is None or np.ndim(value):
        found = "an array" if np.ndim(value) else repr(value)
        raise ValueError(f"{name} must be {expected}, not {found}")
    return float(finite_array(value, name))


def _known_mean(mean: Any) -> float | None:
    if isinstance(mean, str) and mean in ("estimate", "linear"):
        return None
    return _number(mean, "mean", '"linear", "estimate" or a number')


def _known_noise(noise: Any) -> float | None:
    if isinstance(noise, bool | np.bool_):
        return None if noise else 0.0
    variance = _number(noise, "noise", "True, False or a variance, for all cells or for each")
    if variance < 0:
        raise ValueError(f"noise is a variance and cannot be negative, but it is {variance:g}")
    return variance
