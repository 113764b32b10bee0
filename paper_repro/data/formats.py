"""Binary and raster formats, each through its library. None may open another file."""

import io
import json
import math
import re
import subprocess
import sys
import tempfile
import warnings
import zipfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from importlib import import_module
from pathlib import Path
from typing import Any

import numpy as np

from paper_repro.data import sheet
from paper_repro.data.arrays import with_nan
from paper_repro.data.coordinates import is_monotone
from paper_repro.data.grid import Axis, Grid
from paper_repro.data.labelled import from_xarray
from paper_repro.data.options import ReadOptions
from paper_repro.data.wording import listed, quoted, shape_text

MAX_PACKED_CELLS, MAX_UNPACKED = 2**25, 96 * 2**20
TEXT_ONLY = "header row_names skip_rows skip_footer blank_lines delimiter decimal encoding dates"
_ESRI_ENTRY = re.compile(
    rb"(?im)^[ \t]*(ncols|nrows|[xy]llc\w+|cellsize|d[xy]|no_?data\w*)([ \t,;:=]+)"
    rb"([^\s;]*[^\s,;]).*\n"
)
_NPY = np.lib.format


def _library(name: str, kind: str) -> Any:
    try:
        return import_module(name)
    except ImportError:
        raise ValueError(f"{kind} needs {name}: pip install 'paper-repro[formats]'") from None


@contextmanager
def loading(what: str) -> Iterator[None]:
    """Libraries raise all manner of errors on a damaged file."""
    try:
        yield
    except MemoryError:
        raise
    except Exception as error:
        if "object" in str(error).lower() and isinstance(error, ValueError):
            raise ValueError(f"{what} holds pickled objects, which are never loaded") from None
        raise ValueError(f"{what} is damaged or cut short: {str(error)[:100]!r}") from None


def _require_size(shape: Sequence[int], stored: int) -> None:
    """A small file may declare a vast grid, so this comes before any of it is unpacked."""
    if math.prod(shape) > max(MAX_PACKED_CELLS, stored):
        raise ValueError(
            f"the file unpacks to {shape_text(shape)} cells, and the limit is "
            f"{MAX_PACKED_CELLS:,}; crop the grid, or save it as .npy"
        )


def _choose(key: str | None, names: list[str], likely: list[str], kind: str) -> str:
    if key is None and len(names) != 1 and len(likely) != 1:
        found = f"several {kind}s, {listed(likely or names)}" if names else f"no {kind}"
        raise ValueError(f"the file has {found}; choose one with --key")
    if key is not None and key not in names:
        raise ValueError(f"the file has no {kind} {quoted(key)}; it has {listed(names)}")
    return (likely or names)[0] if key is None else key


def _real(array: np.ndarray, what: str) -> np.ndarray:
    if array.dtype.kind not in "iuf":
        raise ValueError(f"{what} holds {quoted(str(array.dtype))}, not real numbers")
    if array.size == 0:
        raise ValueError(f"{what} is empty")
    return array


def read_npy(path: Path, options: ReadOptions) -> Grid:
    options.refuse(f"{TEXT_ONLY} key", "a .npy file")
    with loading("the .npy file"):
        # Mapping checks the declared shape against the file's size before anything is allocated.
        array = np.asarray(np.load(path, mmap_mode="c", allow_pickle=False))
    return _from_array(_real(array, "the .npy file"), "a .npy array", options)


def read_npz(archive: zipfile.ZipFile, options: ReadOptions) -> Grid:
    options.refuse(TEXT_ONLY, "a .npz file")
    members = {m.filename[:-4]: m for m in archive.infolist() if m.filename.endswith(".npy")}
    headers = {}
    for name, member in members.items():
        with loading(f"array {quoted(name)}"), archive.open(member) as stream:
            start = io.BytesIO(stream.read(2**16))
            old = _NPY.read_magic(start) == (1, 0)
            headers[name] = (_NPY.read_array_header_1_0 if old else _NPY.read_array_header_2_0)(
                start
            )

    def load(name: str) -> np.ndarray:
        shape, _, dtype = headers[name := _choose(name, list(members), [], "array")]
        _require_size(shape, members[name].compress_size)
        if not dtype.hasobject:
            _real(np.empty(1, dtype.base if dtype.itemsize < 99 else "S1"), f"array {quoted(name)}")
        with loading(f"array {quoted(name)}"), archive.open(members[name]) as stream:
            return _real(_NPY.read_array(stream), f"array {quoted(name)}")

    names = options.coords or ()
    likely = [k for k, (s, _, t) in headers.items() if math.prod(s) > 1 and t.kind not in "SU"]
    likely = [name for name in likely if name not in (*names, options.errors)]
    array = load(key := _choose(options.key, list(members), likely, "array"))
    layout = f"array {quoted(key)} of a .npz file"
    if (names or options.errors) and options.layout is None and options.value is None:
        axes = [Axis.labelled(load(name).ravel(), name) for name in names]
        if names and [headers[name][0] for name in names] != [(n,) for n in array.shape]:
            raise ValueError(
                f"--coords needs one 1-D array per axis of the {shape_text(array.shape)} grid, "
                "in that order"
            )
        if crooked := [str(axis.name) for axis in axes if not is_monotone(axis.positions)]:
            raise ValueError(f"the coordinates in {listed(crooked)} neither rise nor fall")
        grid = Grid(array, tuple(axes or map(Axis, array.shape)), layout, name=key)
        grid = grid.holding(array, load(options.errors) if options.errors else None)
    else:
        grid = _from_array(array, layout, options)
    unused = [name for name in members if name not in (key, *names, options.errors)]
    return grid.noting(f"did not use {listed(unused)}") if unused else grid


def _from_array(array: np.ndarray, layout: str, options: ReadOptions) -> Grid:
    if options.asks_for_long and array.ndim != 2:
        raise ValueError(f"a long table has two axes, but the array has {array.ndim}")
    if options.asks_for_long or (array.ndim == 2 and array.shape[1] <= 8 and not options.layout):
        from paper_repro.data.layout import Layout, Table

        records = Layout(Table(array, options))
        if options.asks_for_long:
            return records.to_grid(*records.choose())
        if records.spanning(records.columns):
            raise ValueError(
                f"the {shape_text(array.shape)} array looks like rows of coordinates and a value; "
                "give --layout long or --layout matrix"
            )
    return Grid(array, tuple(map(Axis, array.shape)), layout)


def read_netcdf(path: Path, is_hdf5: bool, options: ReadOptions) -> Grid:
    options.refuse(f"{TEXT_ONLY} layout value coords", "a NetCDF file (--key picks a variable)")
    netcdf, size = _library("netCDF4", "NetCDF"), path.stat().st_size
    if is_hdf5:
        _refuse_links(path, size)
    import xarray as xr

    group, _, key = (options.key or "").rpartition("/")
    with loading("the NetCDF file"):
        file = netcdf.Dataset(path.resolve())  # an absolute path is never taken for a URL
    with file:
        if file.file_format in ("NETCDF3_CLASSIC", "NETCDF3_64BIT_OFFSET"):
            with loading("the NetCDF file"):  # netCDF4 would read zeros past a premature end
                import_module("scipy.io").netcdf_file(path, mmap=True).close()
        elif not is_hdf5 and sum(v.size * v.dtype.itemsize for v in file.variables.values()) > size:
            raise ValueError("the NetCDF file is damaged or cut short")
        if group:
            _choose(group.strip("/").split("/")[0], list(file.groups), [], "group")
        with loading("the NetCDF file"), warnings.catch_warnings():
            warnings.simplefilter("ignore")
            source = file[group] if group else file
            store, settings = xr.backends.NetCDF4DataStore(source), {"decode_coords": "all"}
            try:
                dataset = xr.open_dataset(store, decode_timedelta=False, **settings)
            except ValueError:  # such as "months since 1960", which count evenly as they are
                dataset = xr.open_dataset(store, decode_times=False, **settings)
        names = [*map(str, dataset.data_vars)]
        sized = [n for n in names if dataset[n].size > 1 and dataset[n].dtype.kind in "iuf"]
        bounds = re.compile("(bnds|bounds)$")
        likely = [name for name in sized if name != options.errors and not bounds.search(name)]
        key = _choose(key or None, names, likely, "variable")

        def load(name: str) -> Any:
            variable = source[_choose(name, names, [], "variable")]
            _require_size(variable.shape, size)
            with loading(f"variable {quoted(name)}"):
                variable.set_auto_maskandscale(True)  # netCDF4 knows every way to declare a fill
                values = np.ma.asarray(variable[...])
            values = with_nan(_real(values, f"variable {quoted(name)}"))
            return dataset[name].copy(data=values)

        grid = from_xarray(x := load(key), options.spacing is None)
        if options.errors:
            errors = load(options.errors).broadcast_like(x).transpose(*x.dims)
            grid = grid.holding(grid.observations, from_xarray(errors, False).observations)
    return replace(grid, layout=f"variable {quoted(key)} of a NetCDF file")


def _refuse_links(path: Path, size: int) -> None:
    """HDF5, under NetCDF-4, can keep its data in other files, and would open them unasked."""
    h5py, shapes = _library("h5py", "NetCDF-4"), []

    def is_outside(name: str, link: Any) -> bool | None:
        if isinstance(link, h5py.HardLink) and isinstance(item := file[name], h5py.Dataset):
            shapes.extend([item.chunks or (), item.shape if item.ndim == 1 else ()])
            return bool(item.external or item.is_virtual) or None
        return isinstance(link, h5py.ExternalLink) or None

    with loading("the NetCDF file"), h5py.File(path, "r", locking=False) as file:
        outside = file.visititems_links(is_outside)
    if outside:
        raise ValueError("the file keeps data in other files, which are never opened")
    for shape in shapes:  # coordinates and chunks are unpacked whole
        _require_size(shape, size)


def read_raster(content: bytes, driver: str, kind: str, options: ReadOptions) -> Grid:
    options.refuse("value coords errors", kind)
    rasterio = _library("rasterio", kind)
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
                _require_size(shape, len(content))
            bands = [str(band) for band in file.indexes]
            band = int(_choose(options.key, bands, bands, "band"))
            with loading("the raster"):
                values = file.read(band, masked=True)
            scale, offset, t = file.scales[band - 1], file.offsets[band - 1], file.transform
            fill = file.nodata
            names = ("lat", "lon") if file.crs and file.crs.is_geographic else ("y", "x")
    values = with_nan(_real(values, "the raster"))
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
    steps = (math.hypot(t.b, t.e), math.hypot(t.a, t.d)) if t.b or t.d else (t.e, t.a)
    axes = [
        Axis(n, name) if t.is_identity else Axis.labelled(origin + (np.arange(n) + 0.5) * h, name)
        for n, name, origin, h in zip(values.shape, names, (t.f, t.c), steps, strict=True)
    ]
    return Grid(values if (scale, offset) == (1, 0) else values * scale + offset, tuple(axes), kind)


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


def sheet_as_text(content: bytes, options: ReadOptions, notes: list[str]) -> bytes:
    _library("python_calamine", "a workbook")
    wanted = [] if options.key is None else [options.key]
    command = [sys.executable, "-P", "-X", "utf8", sheet.__file__, *wanted]
    with tempfile.TemporaryFile() as output:
        failed = subprocess.run(command, input=content, stdout=output, stderr=subprocess.DEVNULL)
        output.seek(0)
        names, _, text = output.read(MAX_UNPACKED).partition(b"\n")
        if failed.returncode or output.read(1):
            raise ValueError("the workbook is damaged, locked or too large; save the sheet as CSV")
    every, filled = json.loads(names)
    notes.append(f"read the sheet {quoted(_choose(options.key, every, filled, 'sheet'))}")
    return text
