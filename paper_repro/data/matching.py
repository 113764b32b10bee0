"""Put a user's points, axes or values on the axes of a model, by the rule in grid/pairing.py."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from paper_repro.data.arrays import Array, is_pandas
from paper_repro.data.grid import Axis, Grid, GridDescription
from paper_repro.data.grid.coordinates import on_axis, per_axis, span_text
from paper_repro.data.grid.metadata import ROTATED_AXES, Metadata
from paper_repro.data.grid.pairing import Labels, pair_by_name, pair_with_axes
from paper_repro.data.objects import grid_of_object
from paper_repro.data.wording import counted, listed, quoted, shape_text, warn

_REMEDY = "name them as the axes are named"
_AUTOMATIC_NAME = re.compile(r"(dim_|axis )?\d+")  # from xarray, this package and pandas


def match_points(points: Any, model: GridDescription) -> Array:
    """Points as an (m, d) array of numbers, with its columns in the order of the model's axes.

    Args:
        points: A DataFrame, mapping or structured array with a column per axis, which are paired
            by name; or an (m, d) array, whose columns are in the order of the axes.
        model: The grid that was fitted.

    Raises:
        ValueError: The labels contradict the axes, or the shape is wrong.
        TypeError: A column holds dates where the axis holds numbers.

    Example:
        >>> model = GridDescription(names=("lat", "lon"))
        >>> match_points({"Longitude": [260], "Latitude": [40]}, model).tolist()
        [[40.0, 260.0]]
    """
    d = len(model.names)
    if (labelled := _labelled_columns(points, d)) is None:
        table = np.asarray(points, dtype=object if isinstance(points, list | tuple) else None)
        table = table[:, None] if table.ndim == d == 1 else table
        if table.ndim != 2 or table.shape[1] != d:
            raise ValueError(f"points must have the shape (m, {d}), not {table.shape}")
        columns = [list(run) if run.dtype == object else run for run in table.T]
        return np.column_stack(_positions(columns, model))
    return match_columns(*labelled, model)


def match_columns(names: Sequence[Any], columns: Sequence[Any], model: GridDescription) -> Array:
    """`match_points`, for columns and their names."""
    labels = [_label(name, model) for name in names]
    system = coordinate_system(labels, model)
    columns = [np.atleast_1d(columns[k]) for k in pair_with_axes(labels, system, _REMEDY)]
    if system is not model:
        on_raster = model.metadata.from_map(*_positions(columns, system))
        columns = [on_raster[ROTATED_AXES.index(name)] for name in model.names]
    return np.column_stack(_positions(columns, model))


def coordinate_system(labels: Labels, model: GridDescription) -> GridDescription:
    """The model's own axes; or the y and x of its map, if it is rotated and the labels say so."""
    if not model.metadata.is_rotated or set(model.names) != set(ROTATED_AXES):
        return model
    if not any(labels) or len(pair_by_name(labels, model, _REMEDY)) == 2:
        return model
    return GridDescription(("y", "x"), metadata=Metadata(projected=model.metadata.projected))


def match_axes(coords: Any, model: GridDescription) -> list[Array]:
    """The axes of a grid to predict on, as arrays of numbers in the order of the model's axes.

    Args:
        coords: A mapping from names to one-dimensional arrays, or a list of such arrays. Those
            with a name, as in xarray and pandas, are paired by it.
        model: The grid that was fitted.

    Raises:
        ValueError: The labels contradict the axes, or there is not one array per axis.
        TypeError: `coords` is no list or mapping, or holds dates where the axis holds numbers.

    Example:
        >>> match_axes({"T": [0, 1], "x": [5]}, GridDescription(names=("x", "time")))
        [array([5.]), array([0., 1.])]
    """
    if isinstance(coords, Mapping):
        keys = [key for key in coords if np.ndim(coords[key]) == 1]
        labels, runs = [_label(key, model) for key in keys], [coords[key] for key in keys]
    else:
        runs = per_axis(coords, len(model.names))
        labels = [_label(getattr(run, "name", None), model) for run in runs]
    if coordinate_system(labels, model) is not model:
        raise ValueError(
            f"the raster is rotated, so its axes are {listed(model.names)}, not those of its map; "
            "use predict_at for points with an x and a y"
        )
    return _positions([runs[k] for k in pair_with_axes(labels, model, _REMEDY)], model)


def match_values(x: Any, model: GridDescription) -> Any:
    """New values for the model's grid, in the order of its axes and of their coordinates.

    Args:
        x: A pandas or xarray object, or a `Grid`. Any other array is returned as it is.
        model: The grid that was fitted.

    Returns:
        Something that `as_grid` takes.

    Raises:
        ValueError: The labels contradict the axes, or the shape differs.

    Example:
        >>> import pandas as pd
        >>> model = GridDescription(("depth",), coords=[np.array([5.0, 10.0])])
        >>> match_values(pd.Series([2.5, 1.5], index=[10, 5]), model).values.tolist()
        [1.5, 2.5]
    """
    if not (isinstance(x, Grid) or hasattr(x, "dims") or is_pandas(x)):
        return x
    try:
        grid = x if isinstance(x, Grid) else grid_of_object(x, needs_labels=True)
    except (TypeError, ValueError) as error:
        grid = grid_of_object(x, needs_labels=False)
        warn(f"the coordinates of x cannot be used, so its cells go by position ({error})")
    grid = grid.squeezed()
    order = pair_with_axes([_label(axis.name, model) for axis in grid.axes], model, _REMEDY)
    shape = tuple(map(len, model.coords))
    if len(order) != len(grid.axes) or tuple(grid.shape[k] for k in order) != shape:
        raise ValueError(
            f"x has {shape_text(grid.shape)} cells along {listed(grid.names)}, "
            f"but the model has {shape_text(shape)} along {listed(model.names)}"
        )
    cells = np.ix_(*(_cell_order(grid.axes[k], model, t) for t, k in enumerate(order)))
    arrays = {key: getattr(grid, key) for key in ("values", "repeats", "error_variance")}
    arranged = {
        key: np.moveaxis(array, order, range(len(order)))[cells]
        for key, array in arrays.items()
        if array is not None
    }
    return replace(grid, axes=tuple(map(Axis, shape, model.names)), **arranged)


def _cell_order(axis: Axis, model: GridDescription, t: int) -> np.ndarray:
    """For each coordinate of the model's axis t, its index on `axis`."""
    known, in_order = model.coords[t], np.arange(axis.length)
    if axis.coordinates is None:
        return in_order
    try:
        same_count = axis.unit == model.unit(t) != "longitude"
        given = axis.coordinates if same_count else _on_axis(axis.labels, model, t)
    except TypeError:  # dates, on an axis of numbers
        pass
    else:
        order = np.argsort(given)[np.argsort(np.argsort(known))]
        if np.abs(given[order] - known).max() <= 0.01 * np.diff(np.sort(known)).min():
            return order
    warn(
        f"the coordinates of x differ from the model's on {quoted(model.names[t])}, so its cells "
        f"go by position: {span_text(axis.coordinates[[0, -1]], axis.unit)} "
        f"as {span_text(known[[0, -1]], model.unit(t))}"
    )
    return in_order


def _label(name: Any, model: GridDescription) -> str | None:
    """None for a name that nobody chose, unless an axis has it too."""
    is_automatic = _AUTOMATIC_NAME.fullmatch(str(name)) and str(name) not in model.names
    return None if name is None or is_automatic else str(name)


def _labelled_columns(points: Any, dimension: int) -> tuple[list[Any], list[Any]] | None:
    """None if the points are a plain array."""
    if isinstance(points, list | tuple) and points and isinstance(points[0], Mapping):
        points = {key: [point[key] for point in points] for key in points[0]}
    if hasattr(points, "data_vars"):
        items = [(key, run) for key, run in points.variables.items() if run.ndim]
    elif hasattr(points, "dims") and points.ndim == 2 and points.dims[1] in points.coords:
        items = list(zip(points[points.dims[1]].values, points.values.T, strict=True))
    elif fields := getattr(getattr(points, "dtype", None), "names", None):
        items = [(name, points[name]) for name in fields]
    elif is_pandas(points) and hasattr(points, "columns"):
        items = list(points.items())
        if len(items) < dimension:  # the other coordinates may be in the index
            items = list(points.reset_index(allow_duplicates=True).items())
    elif isinstance(points, Mapping) or hasattr(points, "columns"):
        items = [(key, points[key]) for key in getattr(points, "columns", points)]
    else:
        return None
    return [key for key, _ in items], [run for _, run in items]


def _on_axis(labels: Any, model: GridDescription, t: int) -> Array:
    known = model.coords[t] if len(model.coords) else None
    counting = str(model.attributes(t).get("units", ""))
    return on_axis(labels, model.unit(t), known, model.names[t], counting)


def _positions(runs: Sequence[Any], model: GridDescription) -> list[Array]:
    runs = per_axis(runs, len(model.names))
    positions = [_on_axis(run, model, t) for t, run in enumerate(runs)]
    for t, known in enumerate(model.coords):
        if model.names[t] in model.log_axes:
            positive = positions[t][positions[t] > 0]  # the model refuses the others
            far = positive[lies_far_outside(np.log(positive), np.log(known))]
        else:
            far = positions[t][lies_far_outside(positions[t], known)]
        if far.size:
            unit, ends = model.unit(t), np.array([np.min(known), np.max(known)])
            warn(
                f"{quoted(model.names[t])} runs from {span_text(ends, unit)}, but is asked for "
                f"far outside that range at {counted(far.size, 'point')}, such as "
                f"{span_text(far[:1], unit)}; a prediction there says little about the data"
            )
    return positions


def lies_far_outside(positions: Array, known: Array) -> np.ndarray:
    """Which positions are further from an axis than half its length."""
    low, high = np.min(known), np.max(known)
    margin = (high - low) / 2
    return (positions < low - margin) | (positions > high + margin)


def as_points(
    points: Any, names: Sequence[str], units: Sequence[str] = (), known: Sequence[Any] = ()
) -> Array:
    """`match_points`, for a model with those names, units and coordinates."""
    return match_points(points, GridDescription(names, units, known))


def one_array_per_axis(
    coords: Any, names: Sequence[str], units: Sequence[str] = (), known: Sequence[Any] = ()
) -> list[Array]:
    """`match_axes`, for a model with those names, units and coordinates."""
    return match_axes(coords, GridDescription(names, units, known))
