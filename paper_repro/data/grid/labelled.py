"""A grid from an xarray object, whose dimensions and coordinates are its axes."""

from dataclasses import replace
from typing import Any

import numpy as np

from paper_repro.data.arrays import real_array, with_nan
from paper_repro.data.grid.axis import Axis
from paper_repro.data.grid.grid import ERROR_VARIANCE, REPEAT, Grid
from paper_repro.data.grid.metadata import ROTATED_AXES, Attributes, Metadata, lasting_attributes
from paper_repro.data.grid.names import role_of
from paper_repro.data.sequences import is_monotone
from paper_repro.data.wording import listed, quoted


def from_xarray(x: Any, needs_labels: bool = True) -> Grid:
    """Unless `needs_labels`, coordinates that cannot be used are left out and not refused."""
    x = x.transpose(..., REPEAT) if REPEAT in x.dims else x
    coords = getattr(x, "coords", {})
    geographic = [c for c in coords.values() if _is_geographic(c) and c.size > 1]
    curved = [c for c in geographic if len(_varies_along(c)) > 1]
    axes, attributes, scalars = [], {}, {}
    for dimension, length in x.sizes.items():
        if dimension == REPEAT:
            continue
        axis = Axis(length, str(dimension))
        try:
            name, coordinate = _coordinate_along(dimension, coords, geographic)
            if coordinate is not None:
                labelled = Axis.labelled(coordinate, name)
                attributes[name] = coordinate_attributes(coordinate)
                if length > 1:
                    axis = labelled
                else:
                    scalars[name] = float(labelled.positions[0]), labelled.unit
        except (TypeError, ValueError):
            if needs_labels and length > 1:
                raise
        axes.append(axis)
    values = with_nan(real_array(x, "x"))
    metadata = Metadata(
        attributes=lasting_attributes(getattr(x, "attrs", {})),
        axis_attributes=attributes,
        scalar_coordinates=scalars,
        projected=bool(curved),
    )
    metadata.attributes.pop("history", None)
    grid = Grid(values, tuple(axes), name=getattr(x, "name", None), metadata=metadata)
    grid = _with_crs(grid.holding(values), x)
    if ERROR_VARIANCE in coords:
        variances = laid_out_like(coords[ERROR_VARIANCE], x)
        return replace(grid, error_variance=one_variance_per_observation(variances, grid))
    return grid


def coordinate_attributes(coordinate: Any) -> Attributes:
    """With the units and the calendar of dates, which xarray keeps in the encoding."""
    encoding = getattr(coordinate, "encoding", {})
    counting = {key: encoding[key] for key in ("units", "calendar") if key in encoding}
    return lasting_attributes(counting | getattr(coordinate, "attrs", {}))


def _is_geographic(coordinate: Any) -> bool:
    in_degrees = str(coordinate.attrs.get("units")) in ("degrees_east", "degrees_north")
    named = role_of(str(coordinate.name)) in ("longitude", "latitude")
    return coordinate.dtype.kind in "iuf" and (in_degrees or named)


def _varies_along(coordinate: Any) -> list[Any]:
    values = coordinate.values
    return [
        dimension
        for t, dimension in enumerate(coordinate.dims)
        if not (values == values.take([0], axis=t)).all()
    ]


def _coordinate_along(dimension: Any, coords: Any, geographic: list[Any]) -> tuple[str, Any]:
    """The name and the coordinate of an axis: its index, or else the one that runs along it."""
    if dimension in coords and coords[dimension].dims == (dimension,):
        return str(dimension), coords[dimension]
    along = [c for key, c in coords.items() if c.dims == (dimension,) and key != ERROR_VARIANCE]
    if len(dates := [c for c in along if c.dtype.kind == "M"]) == 1:
        return str(dimension), dates[0]
    varying = [c for c in geographic if dimension in _varies_along(c)]
    names = listed([str(c.name) for c in varying])
    if any(len(_varies_along(c)) > 1 for c in varying):
        raise ValueError(
            f"the grid is curvilinear: {names} vary along more than one axis, and the model needs "
            "one list of coordinates per axis; regrid it, or give the size of its cells as "
            "--spacing (in Python, spacing=)"
        )
    if len(varying) > 1:
        raise ValueError(
            f"{names} all vary along {quoted(str(dimension))}, so these are scattered points or a "
            "track, which the model cannot represent"
        )
    if varying:  # it may be stored for every cell, though it changes along this axis only
        first_line = {other: 0 for other in varying[0].dims if other != dimension}
        return str(varying[0].name), varying[0].isel(first_line)
    ordered = [c for c in along if c.dtype.kind in "iuf" and c.size > 1 and is_monotone(c.values)]
    return (str(ordered[0].name), ordered[0]) if len(ordered) == 1 else (str(dimension), None)


def _with_crs(grid: Grid, x: Any) -> Grid:
    """The CF conventions keep the CRS in the attributes of a scalar coordinate."""
    marks = {"grid_mapping_name", "crs_wkt", "spatial_ref", "GeoTransform"}
    holders = {key: c for key, c in getattr(x, "coords", {}).items() if marks & c.attrs.keys()}
    holders = {key: holder for key, holder in holders.items() if holder.size == 1}
    if not holders:
        return grid
    declared = str(x.encoding.get("grid_mapping") or x.attrs.get("grid_mapping"))
    attributes = holders.get(declared, next(iter(holders.values()))).attrs
    metadata = replace(grid.metadata, grid_mapping=lasting_attributes(attributes))
    projected = str(metadata.crs).startswith("PROJ") or (
        attributes.get("grid_mapping_name", "latitude_longitude") != "latitude_longitude"
    )
    metadata = replace(
        metadata,
        projected=metadata.projected or projected,
        transform=_transform(str(attributes.get("GeoTransform")), grid),
    )
    return replace(grid, metadata=metadata)


def _transform(text: str, grid: Grid) -> tuple[float, ...] | None:
    """GDAL's six numbers, unless cutting or turning the array has made them untrue."""
    try:
        c, a, b, f, d, e = map(float, text.split())
    except ValueError:
        return None
    if not np.isfinite([a, b, c, d, e, f]).all():
        return None
    if b or d:
        return (a, b, c, d, e, f) if set(grid.names) == set(ROTATED_AXES) else None
    axes = [axis for axis in grid.axes if axis.length > 1][-2:]
    for axis, corner, step in zip(axes, (f, c), (e, a), strict=False):
        centres = corner + (np.arange(axis.length) + 0.5) * step
        if np.abs(axis.positions - centres).max() > 0.01 * abs(step):
            return None
    return (a, b, c, d, e, f) if len(axes) == 2 else None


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
