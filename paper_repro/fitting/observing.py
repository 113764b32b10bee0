"""Check that a grid can be fitted, and put it in the form that the computations expect."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from math import prod

import numpy as np
from numpy.typing import NDArray

from paper_repro.array_types import Array
from paper_repro.data import Grid
from paper_repro.field.memory import require_memory
from paper_repro.fitting.data import MAX_AXIS, Observations, ObservedAxis
from paper_repro.fitting.noise import pool


def observe(
    grid: Grid, mean: float | None, linear: bool = False, log_axes: Collection[int] = ()
) -> Observations:
    """`mean` is the known mean, or None to estimate it. `linear` adds a slope along each axis."""
    x, names = grid.values, grid.names
    _check_size(x.shape, names)
    if np.isinf(grid.observations).any():
        cell = tuple(np.argwhere(np.isinf(grid.observations))[0].tolist())
        raise ValueError(f"x is infinite at index {cell}; mark a missing cell with NaN")
    present = ~np.isnan(x)
    if (count := np.count_nonzero(present)) < 2:
        found = "a single point" if count else "no values, only missing cells"
        raise ValueError(f"x has {found}; a fit needs at least two values")
    values, noise_shape, scatter = pool(grid)
    observed = values[present]
    if observed.min() == observed.max():
        raise ValueError(f"x is constant ({observed[0]:g} everywhere), so there is nothing to fit")

    axes = tuple(
        _axis(axis.positions, axis.step, np.moveaxis(present, t, 0), names[t], t in log_axes)
        for t, axis in enumerate(grid.axes)
    )
    holes = prod(len(axis.points) for axis in axes) - observed.size

    with np.errstate(over="ignore", invalid="ignore"):
        centre = float(observed.mean()) if mean is None else mean
        scale = float(np.abs(observed - centre).max())
    if not 1e-75 < scale < 1e75:
        raise ValueError("x must vary about its mean by between 1e-75 and 1e75; rescale it")
    kept = np.ix_(*(axis.indices for axis in axes))
    values, tilt = np.ascontiguousarray(values[kept] - centre), np.empty(0)
    if linear:
        level, tilt = _remove_plane(values, axes)
        centre += level
        if np.nanmax(np.abs(values)) < 1e-13 * (scale + abs(centre)):
            raise ValueError('x is exactly linear, so mean="linear" leaves nothing to fit')
    scale *= float(np.sqrt(np.nanmean((values / scale) ** 2)))
    values /= scale
    return Observations(
        values=values,
        axes=axes,
        centre=centre,
        scale=scale,
        mean_is_free=mean is None,
        holes=holes,
        tilt=tuple(tilt.tolist()),
        noise_shape=None if noise_shape is None else np.ascontiguousarray(noise_shape[kept]),
        scatter=replace(scatter, squares=scatter.squares / scale**2),
    )


def _remove_plane(values: Array, axes: Sequence[ObservedAxis]) -> tuple[float, Array]:
    """Subtract the least-squares plane in place, so that a steep one costs no digits later.

    Returns its height at the middle of the grid, and its slopes.
    """
    seen = ~np.isnan(values)
    ramps = np.ix_(*((axis.points - axis.middle) / axis.extent for axis in axes))
    design = np.column_stack([np.broadcast_to(r, seen.shape)[seen] for r in (np.ones(1), *ramps)])
    solution, _, rank, _ = np.linalg.lstsq(design, values[seen], rcond=1e-10)
    if rank < design.shape[1]:
        raise ValueError('the observed cells lie in too few directions to give mean="linear"')
    values[seen] -= design @ solution
    return float(solution[0]), solution[1:] / [axis.extent for axis in axes]


def _check_size(shape: tuple[int, ...], names: Sequence[str]) -> None:
    numbers = 16 * prod(shape)
    if len(shape) > 1:
        numbers += 12 * sum(n * n for n in shape)
        for n, name in zip(shape, names, strict=True):
            if n > MAX_AXIS:
                raise ValueError(
                    f"{name} has {n} points; the limit in two or more dimensions is {MAX_AXIS} "
                    "per axis. Crop or thin the grid"
                )
    require_memory(8 * numbers, f"a fit to a grid of shape {shape}")


def _axis(
    points: Array, spacing: float | None, present: NDArray[np.bool_], name: str, is_log: bool
) -> ObservedAxis:
    """`present` says which cells have a value, with this axis first."""
    if is_log:
        if points.min() <= 0:
            raise ValueError(
                f"log_axes needs positive coordinates, but {name} has {points.min():g}"
            )
        points, spacing = np.log(points), None
    order = np.argsort(points, kind="stable")
    repeated = points[order][1:][np.diff(points[order]) == 0]
    if repeated.size:
        raise ValueError(f"coords for {name} must be distinct, but {repeated[0]:g} is repeated")
    indices = order[present[order].reshape(len(order), -1).any(axis=1)]
    if len(indices) < 2:
        raise ValueError(
            f"x has values at a single point of {name}, which says nothing of its theta; "
            "drop that axis"
        )
    gaps = np.diff(points[indices]) if spacing is None else spacing * np.diff(indices)
    if gaps.min() < 1e-30 or gaps.sum() > 1e30:
        raise ValueError(f"distances along {name} must lie between 1e-30 and 1e30; rescale them")
    return ObservedAxis(points[indices], gaps, indices, is_log=is_log)
