"""Write predictions as GeoTIFF, NetCDF or CSV, with the description of the grid they came from."""

import re
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from paper_repro.data.arrays import Array
from paper_repro.data.formats.geotiff import require_raster, write_geotiff
from paper_repro.data.grid import GridDescription
from paper_repro.data.grid.coordinates import to_labels
from paper_repro.data.grid.description import CRS_VARIABLE
from paper_repro.data.grid.metadata import Attributes
from paper_repro.data.writer import replacing

_FORMATS = {".csv": "CSV", ".nc": "NetCDF", ".tif": "GeoTIFF", ".tiff": "GeoTIFF"}
_ON_MAP = {
    "latitude": {"axis": "Y", "standard_name": "latitude", "units": "degrees_north"},
    "longitude": {"axis": "X", "standard_name": "longitude", "units": "degrees_east"},
    "northing": {"axis": "Y", "standard_name": "projection_y_coordinate"},
    "easting": {"axis": "X", "standard_name": "projection_x_coordinate"},
    "y": {"axis": "Y"},
    "x": {"axis": "X"},
}
Variables = dict[str, tuple[Array, Attributes]]


def output_format(path: str | None, for_points: bool = False) -> str:
    """The format that the suffix asks for. No path is CSV on standard output."""
    found = "CSV" if path is None else _FORMATS.get(Path(path).suffix.lower())
    if found is None or (for_points and found == "GeoTIFF"):
        allowed = ".nc or .csv" if for_points else ".tif, .nc or .csv"
        raise ValueError(f"--output must end in {allowed}, unlike {path!r}")
    return found


def require_writable(path: str, grid: GridDescription) -> None:
    """Refuse, before the fit, a format that cannot hold the grid."""
    if output_format(path) == "GeoTIFF":
        require_raster(grid)
    elif output_format(path) == "NetCDF" and grid.metadata.is_rotated:
        raise ValueError("the raster is rotated, which NetCDF cannot express; write .tif or .csv")


def write_grid(path: str, grid: GridDescription, mean: Array, sd: Array) -> None:
    """`mean` and `sd` have a value for every cell of `grid`."""
    require_writable(path, grid)
    variables = _variables(grid, mean, sd)
    if output_format(path) == "GeoTIFF":
        with replacing(path) as temporary:
            write_geotiff(temporary, grid, variables)
    elif output_format(path) == "NetCDF":
        _write_netcdf(path, _grid_dataset(grid, variables), grid)
    else:
        labels = [grid.labels(t) for t in range(len(grid.names))]
        spelt = np.meshgrid(*map(_spelt, labels), indexing="ij")
        names, columns = list(grid.names), [run.ravel() for run in spelt]
        if grid.metadata.is_rotated:
            names, columns = ["y", "x"], list(grid.metadata.to_map(*columns))
        _write_csv(path, names, columns, variables)


def write_points(
    path: str | None,
    grid: GridDescription,
    names: Sequence[str],
    columns: Sequence[Any],
    mean: Array,
    sd: Array,
) -> None:
    """`columns` has the coordinates of the predictions, on the axes `names`."""
    variables = _variables(grid, mean, sd)
    if path is None or output_format(path, for_points=True) == "CSV":
        _write_csv(path, list(names), [*map(_spelt, columns)], variables)
        return
    import xarray as xr

    coords = {}
    for plain, name, run in zip(_netcdf_names(names), names, columns, strict=True):
        dims, _, attributes, encoding = grid.variable(name, "point", run)
        if run.dtype.kind == "M":  # the grid's own count may not suit these dates
            encoding = {}
        coords[plain] = dims, run, attributes, encoding
    data = {name: ("point", *variable) for name, variable in variables.items()}
    _write_netcdf(path, xr.Dataset(data, coords), grid)


def _variables(grid: GridDescription, mean: Array, sd: Array) -> Variables:
    attributes = grid.metadata.attributes
    of_mean = {"long_name": "kriging mean"} | attributes
    of_sd = {"long_name": "standard deviation of the mean's error, without noise"}
    if "units" in attributes:
        of_sd["units"] = attributes["units"]
    return {"mean": (mean, of_mean), "sd": (sd, of_sd)}


def _grid_dataset(grid: GridDescription, variables: Variables) -> Any:
    import xarray as xr

    scalars = grid.metadata.scalar_coordinates
    plain = _netcdf_names([*grid.names, *scalars])
    dims = plain[: len(grid.names)]
    coords = {dim: grid.variable(grid.names[t], dim, grid.labels(t)) for t, dim in enumerate(dims)}
    for key, (name, (position, unit)) in zip(plain[len(dims) :], scalars.items(), strict=True):
        coords[key] = grid.variable(name, (), to_labels(np.array([position]), unit).reshape(()))
    dataset = xr.Dataset({name: (dims, *variable) for name, variable in variables.items()}, coords)
    if (on_map := grid.map_axes()) is None or grid.metadata.coordinates_replaced:
        return dataset
    # GDAL takes the last two dimensions for y and x. Without a CRS, x and y may be anything.
    is_a_map = grid.metadata.grid_mapping or grid.role(on_map[0]) != "y"
    if is_a_map or on_map == (len(dims) - 2, len(dims) - 1):
        for t in on_map:
            dataset[dims[t]].attrs = _ON_MAP[str(grid.role(t))] | dataset[dims[t]].attrs
        return dataset.transpose(..., *(dims[t] for t in on_map))
    return dataset


def _write_netcdf(path: str, dataset: Any, grid: GridDescription) -> None:
    dataset = dataset.assign_coords(grid.crs_coordinate())
    dataset.attrs = dict(grid.metadata.file_attributes)
    for coordinate in dataset.coords.values():
        coordinate.encoding["_FillValue"] = None
    if CRS_VARIABLE in dataset.coords:
        for variable in dataset.data_vars.values():
            variable.attrs["grid_mapping"] = CRS_VARIABLE
    with replacing(path) as temporary:
        try:
            dataset.to_netcdf(temporary)
        except RuntimeError as error:  # how netCDF4 reports a full disk
            raise OSError(str(error)) from None


def _write_csv(
    path: str | None, names: list[str], columns: list[np.ndarray], variables: Variables
) -> None:
    import pandas as pd

    # A spreadsheet would take a name that begins with one of these signs for a formula.
    safe = _distinct(["'" + name if re.match(r"\s*[-=+@]", name) else name for name in names])
    results = {name: values.ravel() for name, (values, _) in variables.items()}
    table = pd.DataFrame(dict(zip(safe, columns, strict=True)) | results)
    if path is None:
        table.to_csv(sys.stdout, index=False)
        return
    with replacing(path) as temporary:
        table.to_csv(temporary, index=False)


def _spelt(run: np.ndarray) -> np.ndarray:
    """Dates as text, no finer than they need to be."""
    if run.dtype.kind != "M":
        return run
    for unit in ("D", "s", "ms") if run.dtype != "M8[M]" else ():
        if ((coarse := run.astype(f"M8[{unit}]")) == run).all():
            return coarse.astype(str)
    return run.astype(str)


def _netcdf_names(names: Sequence[str]) -> list[str]:
    return _distinct([re.sub(r"^\W|[/\x00-\x1f\x7f]|\s$", "_", name[:60]) for name in names])


def _distinct(names: Sequence[str]) -> list[str]:
    distinct: list[str] = []
    for name in names:
        while name in (*distinct, "mean", "sd", "point", CRS_VARIABLE):
            name += "_"
        distinct.append(name)
    return distinct
