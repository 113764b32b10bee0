"""A grid from an xarray object, whose dimensions and coordinates are its axes."""

from dataclasses import replace
from typing import Any

import numpy as np

from paper_repro.data.arrays import real_array, with_nan
from paper_repro.data.grid.axis import Axis
from paper_repro.data.grid.grid import ERROR_VARIANCE, REPEAT, Grid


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
        variances = laid_out_like(coords[ERROR_VARIANCE], x)
        return replace(grid, error_variance=one_variance_per_observation(variances, grid))
    return grid


def laid_out_like(other: Any, x: Any) -> Any:
    """The DataArray `other` with the dimensions of `x`, and any repeats last."""
    other = other.broadcast_like(x).transpose(*x.dims)
    return other.transpose(..., REPEAT) if REPEAT in x.dims else other


def one_variance_per_observation(variances: Any, grid: Grid) -> np.ndarray:
    shape = grid.observations.shape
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
