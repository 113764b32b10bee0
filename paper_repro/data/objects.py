"""From whatever a caller passes to a `Grid`: arrays, and the labels of pandas and xarray."""

import warnings
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from paper_repro.data.arrays import finite_array, is_pandas, real_array, with_nan
from paper_repro.data.grid import Axis, Grid
from paper_repro.data.grid.coordinates import LONGITUDE, join_longitudes, per_axis, to_numbers
from paper_repro.data.grid.labelled import (
    check_errors,
    from_xarray,
    laid_out_like,
    one_variance_per_observation,
)
from paper_repro.data.wording import listed


def as_grid(
    x: Any,
    spacing: Any = None,
    coords: Any = None,
    axis_names: Sequence[str] | None = None,
    error_variance: Any = None,
) -> Grid:
    """The `Grid` that an array, a pandas object or an xarray object stands for.

    Args:
        x: The values. Axes of length 1 are dropped.
        spacing: One step for all axes, or one for each. It replaces the coordinates of `x`.
        coords: One array of coordinates per axis. They replace those of `x`.
        axis_names: One name per axis. They replace those of `x`.
        error_variance: The known noise variance of each value.

    Raises:
        ValueError: `x` is no grid of two or more values, or an argument does not fit its shape.
        TypeError: The values are not real numbers.

    Example:
        >>> as_grid([3.0, 1.0, 2.0], coords=[0, 1, 5], axis_names=["depth"]).names
        ('depth',)
    """
    if spacing is not None and coords is not None:
        raise ValueError("give spacing or coords, not both")
    grid = x if isinstance(x, Grid) else grid_of_object(x, spacing is None and coords is None)
    if grid.values.size < 2:
        found = "a single point" if grid.values.size else "no values"
        raise ValueError(f"x has {found}; a fit needs at least two values")
    if error_variance is not None:
        grid = replace(grid, error_variance=_aligned(error_variance, x, grid))
    check_errors(grid)
    kept = sum(length > 1 for length in grid.shape)
    if axis_names is not None:
        grid = grid.squeezed() if len(axis_names) == kept else grid
        if isinstance(axis_names, str) or len(axis_names) != len(grid.axes):
            raise ValueError(f"axis_names must be a list of {len(grid.axes)} names, one per axis")
        named = (replace(a, name=str(n)) for a, n in zip(grid.axes, axis_names, strict=True))
        grid = _renamed(grid, tuple(named))
    if coords is not None:
        whole = hasattr(coords, "__len__") and len(coords) == len(grid.axes)
        grid = _located(grid if whole else grid.squeezed(), coords)
    if spacing is not None:
        steps = finite_array(spacing, "spacing")
        grid = grid.squeezed() if steps.size == kept else grid
        if steps.shape not in ((), (len(grid.axes),)):
            raise ValueError(f"spacing has {steps.size} values, but there are {kept} axes")
        if steps.min() <= 0:
            raise ValueError(f"spacing must be positive and finite, not {steps.min()}")
        if uneven := [n for n, a in zip(grid.names, grid.axes, strict=True) if not a.is_even]:
            warnings.warn(
                f"spacing replaces the unequally spaced coordinates of {listed(uneven)}, and so "
                "closes their gaps; leave spacing out to keep them",
                stacklevel=3,
            )
        grid = grid.spaced(steps)
    return grid.squeezed()


def _renamed(grid: Grid, axes: tuple[Axis, ...]) -> Grid:
    new_names = {old.name: str(new.name) for old, new in zip(grid.axes, axes, strict=True)}
    attributes = {new_names.get(k, k): v for k, v in grid.metadata.axis_attributes.items()}
    return replace(grid, axes=axes, metadata=replace(grid.metadata, axis_attributes=attributes))


def _located(grid: Grid, coords: Any) -> Grid:
    axes = []
    for labels, axis, name in zip(
        per_axis(coords, len(grid.axes)), grid.axes, grid.names, strict=True
    ):
        run, unit = to_numbers(labels, f"coords for {name}")
        if len(run) != axis.length:
            raise ValueError(f"{name} has {axis.length} points but {len(run)} coordinates")
        if not unit and LONGITUDE.search(name):
            run, unit = join_longitudes(run, name)
        axes.append(Axis(axis.length, axis.name, run, unit=unit))
    located = replace(grid, axes=tuple(axes))
    if all(map(np.array_equal, located.coords, grid.coords)):
        return located
    return replace(located, metadata=grid.metadata.with_coordinates_replaced())


def grid_of_object(x: Any, needs_labels: bool) -> Grid:
    if hasattr(x, "data_vars"):
        if len(names := list(x.data_vars)) != 1:
            raise ValueError(f"x is a Dataset; pass one of its variables, {listed(names)}")
        x = x[names[0]]
    if hasattr(x, "dims"):
        return from_xarray(x, needs_labels)
    if is_pandas(x) and hasattr(x, "axes"):
        from paper_repro.data.tables.frames import from_pandas

        return from_pandas(x, needs_labels)
    values = with_nan(real_array(x, "x"))
    return Grid(values, tuple(map(Axis, values.shape)))


def _aligned(variances: Any, x: Any, grid: Grid) -> np.ndarray:
    """One variance per observation. Labelled ones go by their labels."""
    if hasattr(variances, "reindex_like") and type(variances) is type(x):
        variances = variances.reindex_like(x)
        if hasattr(x, "dims"):
            variances = laid_out_like(variances, x)
        elif variances.shape != grid.observations.shape or not x.index.is_unique:
            return grid_of_object(variances, False).observations.astype(float)
    return one_variance_per_observation(variances, grid)
