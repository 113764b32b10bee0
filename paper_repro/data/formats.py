"""NumPy files, NetCDF and workbooks, each through its library. None may open another file."""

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
_NPY = np.lib.format


def library(name: str, kind: str) -> Any:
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


def require_size(shape: Sequence[int], stored: int) -> None:
    """A small file may declare a vast grid, so this comes before any of it is unpacked."""
    if math.prod(shape) > max(MAX_PACKED_CELLS, stored):
        raise ValueError(
            f"the file unpacks to {shape_text(shape)} cells, and the limit is "
            f"{MAX_PACKED_CELLS:,}; crop the grid, or save it as .npy"
        )


def choose(key: str | None, names: list[str], likely: list[str], kind: str) -> str:
    if key is None and len(names) != 1 and len(likely) != 1:
        found = f"several {kind}s, {listed(likely or names)}" if names else f"no {kind}"
        raise ValueError(f"the file has {found}; choose one with --key")
    if key is not None and key not in names:
        raise ValueError(f"the file has no {kind} {quoted(key)}; it has {listed(names)}")
    return (likely or names)[0] if key is None else key


def require_real(array: Any, what: str) -> Any:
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
    return _from_array(require_real(array, "the .npy file"), "a .npy array", options)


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
        shape, _, dtype = headers[name := choose(name, list(members), [], "array")]
        require_size(shape, members[name].compress_size)
        if not dtype.hasobject:
            require_real(
                np.empty(1, dtype.base if dtype.itemsize < 99 else "S1"), f"array {quoted(name)}"
            )
        with loading(f"array {quoted(name)}"), archive.open(members[name]) as stream:
            return require_real(_NPY.read_array(stream), f"array {quoted(name)}")

    names = options.coords or ()
    likely = [k for k, (s, _, t) in headers.items() if math.prod(s) > 1 and t.kind not in "SU"]
    likely = [name for name in likely if name not in (*names, options.errors)]
    array = load(key := choose(options.key, list(members), likely, "array"))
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
    netcdf, size = library("netCDF4", "NetCDF"), path.stat().st_size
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
            choose(group.strip("/").split("/")[0], list(file.groups), [], "group")
        with loading("the NetCDF file"), warnings.catch_warnings():
            warnings.simplefilter("ignore")
            source = file[group] if group else file
            store = xr.backends.NetCDF4DataStore(source)
            try:
                dataset = xr.open_dataset(store, decode_timedelta=False, decode_coords="all")
            except ValueError:  # such as "months since 1960", which count evenly as they are
                dataset = xr.open_dataset(store, decode_times=False, decode_coords="all")
        names = [*map(str, dataset.data_vars)]
        sized = [n for n in names if dataset[n].size > 1 and dataset[n].dtype.kind in "iuf"]
        bounds = re.compile("(bnds|bounds)$")
        likely = [name for name in sized if name != options.errors and not bounds.search(name)]
        key = choose(key or None, names, likely, "variable")

        def load(name: str) -> Any:
            variable = source[choose(name, names, [], "variable")]
            require_size(variable.shape, size)
            with loading(f"variable {quoted(name)}"):
                variable.set_auto_maskandscale(True)  # netCDF4 knows every way to declare a fill
                values = np.ma.asarray(variable[...])
            return dataset[name].copy(
                data=with_nan(require_real(values, f"variable {quoted(name)}"))
            )

        grid = from_xarray(x := load(key), options.spacing is None)
        if options.errors:
            errors = load(options.errors).broadcast_like(x).transpose(*x.dims)
            grid = grid.holding(grid.observations, from_xarray(errors, False).observations)
    return replace(grid, layout=f"variable {quoted(key)} of a NetCDF file")


def _refuse_links(path: Path, size: int) -> None:
    """HDF5, under NetCDF-4, can keep its data in other files, and would open them unasked."""
    h5py, shapes = library("h5py", "NetCDF-4"), list[tuple[int, ...]]()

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
        require_size(shape, size)


def sheet_as_text(content: bytes, options: ReadOptions, notes: list[str]) -> bytes:
    library("python_calamine", "a workbook")
    wanted = [] if options.key is None else [options.key]
    command = [sys.executable, "-P", "-X", "utf8", sheet.__file__, *wanted]
    with tempfile.TemporaryFile() as output:
        failed = subprocess.run(command, input=content, stdout=output, stderr=subprocess.DEVNULL)
        output.seek(0)
        names, _, text = output.read(MAX_UNPACKED).partition(b"\n")
        if failed.returncode or output.read(1):
            raise ValueError("the workbook is damaged, locked or too large; save the sheet as CSV")
    every, filled = json.loads(names)
    notes.append(f"read the sheet {quoted(choose(options.key, every, filled, 'sheet'))}")
    return text
