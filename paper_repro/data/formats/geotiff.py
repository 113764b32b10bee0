"""Write a filled grid as a GeoTIFF, through rasterio."""

import tempfile
import warnings
from pathlib import Path
from typing import Any

import numpy as np

from paper_repro.data.formats.common import library
from paper_repro.data.grid import GridDescription
from paper_repro.data.grid.metadata import Attributes
from paper_repro.data.wording import quoted, warn


def require_raster(grid: GridDescription) -> None:
    """Refuse what a GeoTIFF cannot hold."""
    library("rasterio", "a GeoTIFF")
    remedy = "write .nc or .csv"
    if len(grid.names) != 2:
        raise ValueError(f"a GeoTIFF has two axes, and the grid has {len(grid.names)}; {remedy}")
    for t, name in enumerate(grid.names):
        if grid.unit(t) not in ("", "longitude"):
            raise ValueError(f"a GeoTIFF cannot hold the times along {quoted(name)}; {remedy}")
        run = np.sort(grid.coords[t])
        even, step = np.linspace(run[0], run[-1], len(run), retstep=True)
        if np.abs(run - even).max() > 0.01 * step:
            raise ValueError(
                f"a GeoTIFF has equal cells, but {quoted(name)} is unequally spaced; {remedy}"
            )


def write_geotiff(
    path: Path, grid: GridDescription, bands: dict[str, tuple[np.ndarray, Attributes]]
) -> None:
    """One band per entry of `bands`, which has its values and its attributes."""
    rasterio = library("rasterio", "a GeoTIFF")
    values, transform = np.array([values for values, _ in bands.values()]), grid.metadata.transform
    crs = _crs(rasterio, grid) if transform or not grid.metadata.coordinates_replaced else None
    if transform is None:
        values, transform = _as_raster(values, grid)
    count, height, width = values.shape
    profile = {"count": count, "height": height, "width": width, "dtype": "float64", "crs": crs}
    # In memory first, since GDAL only logs that a disk is full.
    with rasterio.MemoryFile() as memory, warnings.catch_warnings():
        warnings.simplefilter("ignore", rasterio.errors.NotGeoreferencedWarning)
        with memory.open(driver="GTiff", transform=rasterio.Affine(*transform), **profile) as file:
            file.write(values)
            file.update_tags(**_tags(grid.metadata.file_attributes))
            for band, (name, (_, attributes)) in enumerate(bands.items(), start=1):
                file.set_band_description(band, name)
                file.set_band_unit(band, str(attributes.get("units", "")))
                file.update_tags(band, **_tags(attributes))
        path.write_bytes(memory.read())


def _tags(attributes: Attributes) -> Attributes:
    return {key: value for key, value in attributes.items() if key not in ("bidx", "ns")}


def _as_raster(bands: np.ndarray, grid: GridDescription) -> tuple[np.ndarray, tuple[float, ...]]:
    """North at the top and east on the right. Without such axes, the first row is at the top."""
    on_map = grid.map_axes()
    down, along = on_map or (0, 1)
    y, x = grid.coords[down], grid.coords[along]
    rows = np.argsort(-y) if on_map or y[0] > y[-1] else np.argsort(y)
    columns = np.argsort(x)
    y, x = y[rows], x[columns]
    dy, dx = (y[-1] - y[0]) / (len(y) - 1), (x[-1] - x[0]) / (len(x) - 1)
    arranged = bands.transpose(0, 1 + down, 1 + along)[:, rows][:, :, columns]
    return arranged, (dx, 0, x[0] - dx / 2, 0, dy, y[0] - dy / 2)


def _crs(rasterio: Any, grid: GridDescription) -> Any:
    """GDAL reads a CRS in the CF conventions only from a NetCDF file, so it is given a tiny one."""
    on_map = grid.map_axes()
    if grid.metadata.crs or not grid.metadata.grid_mapping or on_map is None:
        return grid.metadata.crs
    import xarray as xr

    coords = {
        name: (name, grid.coords[t][:2], grid.attributes(t))
        for name, t in zip("yx", on_map, strict=True)
    }
    sample = xr.Dataset({"v": (("y", "x"), np.zeros((2, 2)), {"grid_mapping": "crs"})}, coords)
    sample["crs"] = (), 0, grid.metadata.grid_mapping
    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings():
        warnings.simplefilter("ignore", rasterio.errors.NotGeoreferencedWarning)
        sample.to_netcdf(path := Path(folder, "crs.nc"))
        with rasterio.open(path, driver="netCDF") as file:
            crs = file.crs
    if not crs:
        warn("GDAL does not know the file's grid mapping, so the GeoTIFF has no CRS; write .nc")
    return crs
