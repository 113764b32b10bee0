"""GeoTIFF, ESRI ASCII and Surfer grids, through GDAL."""

import math
import re
import warnings
from typing import Any

import numpy as np

from paper_repro.data.arrays import scaled, with_nan
from paper_repro.data.formats.common import choose, library, loading, require_real, require_size
from paper_repro.data.grid import Axis, Grid
from paper_repro.data.grid.metadata import ROTATED_AXES, Attributes, Metadata, lasting_attributes
from paper_repro.data.options import ReadOptions

# How a file begins, and the only driver that may open it.
RASTERS = {
    rb"II[*+]\0|MM\0[*+]": ("GTiff", "a GeoTIFF"),
    rb"DSBB": ("GSBG", "a Surfer grid"),
    rb"DSRB": ("GS7BG", "a Surfer grid"),
    rb"DSAA\s": ("GSAG", "a Surfer grid"),
    rb"(?ism)(?=.*^\W*ncols\W)(?=.*^\W*nrows\W)(?=.*^\W*(cellsize|dx)\W)": (
        "AAIGrid",
        "an ESRI ASCII grid",
    ),
}
_ESRI_ENTRY = re.compile(
    rb"(?im)^[ \t]*(ncols|nrows|[xy]llc\w+|cellsize|d[xy]|no_?data\w*)([ \t,;:=]+)"
    rb"([^\s;]*[^\s,;]).*\n"
)


def read_raster(content: bytes, driver: str, kind: str, options: ReadOptions) -> Grid:
    options.refuse("value coords errors", kind)
    rasterio = library("rasterio", kind)
    if driver == "AAIGrid":
        header, body = _plain_esri(content)
        content = header + body
    elif driver == "GSAG":
        body = content.split(b"\n", 5)[-1]
    # In memory, the file has no neighbours from which GDAL could take a mask or a position.
    with (
        rasterio.Env(AAIGRID_DATATYPE="Float64"),
        rasterio.MemoryFile(content) as memory,
        warnings.catch_warnings(),
    ):
        warnings.simplefilter("ignore", rasterio.errors.NotGeoreferencedWarning)
        with loading("the raster"):
            file = memory.open(driver=driver)
        with file:
            for shape in (file.shape, (file.count, *file.block_shapes[0])):
                require_size(shape, len(content))
            bands = [str(band) for band in file.indexes]
            band = int(choose(options.key, bands, bands, "band"))
            with loading("the raster"):
                values = file.read(band, masked=True)
            scale, offset, t = file.scales[band - 1], file.offsets[band - 1], file.transform
            fill = file.nodata
            metadata = _metadata(file, band)
            if t.is_identity and (file.gcps[0] or file.rpcs) and options.spacing is None:
                raise ValueError(
                    "the raster is placed by control points, so its grid is curvilinear; "
                    "warp it to a map, or give the size of its cells as --spacing"
                )
    values = with_nan(require_real(values, "the raster"))
    if driver in ("AAIGrid", "GSAG"):  # GDAL reads a word as 0, and stops when it has enough
        digits = np.frombuffer(b" " + body, np.uint8) > 32
        if word := body.lower().replace(b"nan", b"").translate(None, b"-+.,0123456789e \t\n")[:9]:
            raise ValueError(f"the raster holds {word.decode(errors='replace')!r}, not a number")
        if (count := np.count_nonzero(digits[1:] > digits[:-1])) != values.size:
            raise ValueError(f"the header declares {values.size:,} cells, but {count:,} follow")
    if driver.startswith("GS") or abs(fill or 0) > 1e38:  # such a fill value is often rounded
        values = np.where(np.abs(values) > 1e38, np.nan, values)
    if abs(t.a * t.b + t.d * t.e) > 1e-6 * abs(t.determinant):
        raise ValueError("the raster is sheared, so its rows and columns are not a grid's axes")
    axes = _axes(values.shape, t, list(metadata.axis_attributes))
    grid = Grid(scaled(values, scale, offset), axes, kind, metadata=metadata)
    if metadata.is_rotated:
        return grid.noting("the raster is rotated, so its axes are distances from its first corner")
    return grid


def _axes(shape: tuple[int, ...], transform: Any, names: list[str]) -> tuple[Axis, ...]:
    """Coordinates are those of the cells' centres."""
    if transform.is_identity:
        return tuple(map(Axis, shape, names))
    a, b, c, d, e, f = transform[:6]
    corners, steps = (f, c), (e, a)
    if b or d:
        corners, steps = (0, 0), (math.hypot(b, e), math.hypot(a, d))
    return tuple(
        Axis.labelled(corner + (np.arange(length) + 0.5) * step, name)
        for length, name, corner, step in zip(shape, names, corners, steps, strict=True)
    )


def _metadata(file: Any, band: int) -> Metadata:
    crs, transform = file.crs, file.transform
    described = {"units": file.units[band - 1], "long_name": file.descriptions[band - 1]}
    return Metadata(
        attributes=lasting_attributes(file.tags(band) | described),
        axis_attributes=_axis_attributes(crs, transform),
        file_attributes=lasting_attributes(file.tags()),
        grid_mapping=dict.fromkeys(("crs_wkt", "spatial_ref"), crs.to_wkt()) if crs else {},
        transform=None if transform.is_identity else tuple(transform[:6]),
        projected=bool(crs and not crs.is_geographic),
    )


def _axis_attributes(crs: Any, transform: Any) -> dict[str, Attributes]:
    """By the CF conventions, without which GDAL would not place a NetCDF file."""
    if transform.is_identity:
        return {"y": {}, "x": {}}
    if transform.b or transform.d:
        return {name: {} for name in ROTATED_AXES}
    if crs and crs.is_geographic:
        return {
            "lat": {"axis": "Y", "standard_name": "latitude", "units": "degrees_north"},
            "lon": {"axis": "X", "standard_name": "longitude", "units": "degrees_east"},
        }
    units = {"units": crs.linear_units} if crs and crs.is_projected else {}
    return {
        name: {"axis": name.upper(), "standard_name": f"projection_{name}_coordinate"} | units
        for name in "yx"
    }


def _plain_esri(content: bytes) -> tuple[bytes, bytes]:
    """The header and the cells as GDAL expects them, even after an editor or a spreadsheet."""
    entries = [*_ESRI_ENTRY.finditer(content[:2000] + b"\n")]
    if not entries:
        raise ValueError("the ESRI header is damaged")
    header, body = b"", content[entries[-1].end() :]
    if delimiter := entries[0][2].strip(b" \t:="):
        body = body.replace(delimiter[:1], b" ")
    for key, _, value in (entry.groups() for entry in entries):
        if key.lower().startswith(b"no"):
            key = b"nodata_value"
            if not re.search(rb"\d", value):
                body, value = body.replace(value, b"nan"), b"nan"
        header += key.lower() + b" " + value + b"\n"
    return header, body
