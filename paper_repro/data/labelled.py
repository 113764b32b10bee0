"""From whatever a caller passes to a `Grid`: arrays, and the labels of pandas and xarray."""

import warnings
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from paper_repro.data.arrays import finite_array, is_pandas, real_array, with_nan
from paper_repro.data.coordinates import LONGITUDE, join_longitudes, per_axis, to_numbers
from paper_repro.data.grid import ERROR_VARIANCE, REPEAT, Axis, Grid
from paper_repro.data.wording import listed


def as_grid(
    x: Any,
    spacing: Any = None,
    coords: Any = None,
    axis_names: Sequence[str] | None = None,
    error_variance: Any = None,
) -> Grid:
    """The arguments override what `x` says of itself. Axes of length 1 are dropped."""
    if spacing is not None and coords is not None:
        raise ValueError("give spacing or coords, not both")
    grid = x if isinstance(x, Grid) else _from_object(x, spacing is None and coords is None)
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
        grid = replace(grid, axes=tuple(named))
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
    return replace(grid, axes=tuple(axes))


def _from_object(x: Any, needs_labels: bool) -> Grid:
    if hasattr(x, "data_vars"):
        if len(names := list(x.data_vars)) != 1:
            raise ValueError(f"x is a Dataset; pass one of its variables, {listed(names)}")
        x = x[names[0]]
    if hasattr(x, "dims"):
        return from_xarray(x, needs_labels)
    if is_pandas(x) and hasattr(x, "axes"):
        from paper_repro.data.frames import from_pandas

        return from_pandas(x, needs_labels)
    values = with_nan(real_array(x, "x"))
    return Grid(values, tuple(map(Axis, values.shape)))


def from_xarray(x: Any, needs_labels: bool = True) -> Grid:
    x = x.transpose(..., REPEAT) if REPEAT in x.dims else x
    coords, axes = getattr(x, "coords", {}), []
    for dimension, length in x.sizes.items():
        if dimension == REPEAT:
            continue
        axes.append(Axis(length, str(dimension)))
        # An axis without an index may still have one coordinate that runs along it.
        along = [c for key, c in coords.items() if c.dims == (dimension,) and key != ERROR_VARIANCE]
        along = [c for c in along if c.name == dimension] or [
            c for c in along if c.dtype.kind == "M"
        ]
        if length > 1 and len(along) == 1:
            try:
                axes[-1] = Axis.labelled(along[0], str(dimension))
            except (TypeError, ValueError):
                if needs_labels:
                    raise
    values = with_nan(real_array(x, "x"))
    grid = Grid(values, tuple(axes), name=getattr(x, "name", None)).holding(values)
    if ERROR_VARIANCE in coords:
        return replace(grid, error_variance=_aligned(coords[ERROR_VARIANCE], x, grid))
    return grid


def _aligned(variances: Any, x: Any, grid: Grid) -> np.ndarray:
    """One variance per observation. Labelled ones go by their labels."""
    shape = grid.observations.shape
    if hasattr(variances, "reindex_like") and type(variances) is type(x):
        variances = variances.reindex_like(x)
        if hasattr(x, "dims"):
            variances = variances.broadcast_like(x).transpose(*x.dims)
            variances = variances.transpose(..., REPEAT) if REPEAT in x.dims else variances
        elif variances.shape != shape or not x.index.is_unique:
            return _from_object(variances, False).observations.astype(float)
    array = with_nan(real_array(variances, "noise")).astype(float)
    for known in (shape, grid.shape):
        if array.squeeze().shape == tuple(length for length in known if length != 1):
            return np.broadcast_to(array.reshape(known + (1,) * (len(shape) - len(known))), shape)
    raise ValueError(f"noise has the shape {array.shape}, but needs one variance per cell: {shape}")


def check_errors(grid: Grid) -> None:
    if (variances := grid.error_variance) is not None:
        bad = ~np.isnan(grid.observations) & ~(np.isfinite(variances) & (variances >= 0))
        if bad.any():
            cell = tuple(np.argwhere(bad)[0].tolist())
            fault = "negative" if variances[cell] < 0 else "not finite"
            raise ValueError(
                f"the known noise at index {cell} is {fault}; "
                "every value needs a variance, or an error, of at least 0"
            )
