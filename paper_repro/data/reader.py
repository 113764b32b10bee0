"""Tell the kind of a file by its content, read it, and check the grid.

A file is either read, with every decision listed in `Grid.notes`, or refused by a one-line
ValueError that names the cause and the flag that settles it.
"""

import os
import re
import tempfile
import zipfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from importlib import import_module
from pathlib import Path
from typing import IO, TYPE_CHECKING, Any

import numpy as np

from paper_repro.data import formats
from paper_repro.data.arrays import equals, warn_of_fill_values
from paper_repro.data.coordinates import columns_named, digits_as_dates, require_in_order
from paper_repro.data.grid import Grid
from paper_repro.data.labelled import check_errors
from paper_repro.data.options import ReadOptions
from paper_repro.data.wording import listed, shape_text

if TYPE_CHECKING:
    import xarray as xr

    from paper_repro.data.table import Table

MAX_BYTES = 512 * 2**20

_COMPRESSORS = {rb"\x1f\x8b": "gzip", rb"BZh\d1AY": "bz2", rb"\xfd7zXZ": "lzma"}
_REFUSED = {
    rb"\x80[\x02-\x05]": "a pickle, which is never loaded",
    rb"\s*<(\?xml|VRTDataset)": "XML, such as a VRT, which may point at other files",
    rb"(?s).{257}ustar": "a tar archive",
    rb"PAR1|\(\xb5/\xfd|GRIB|\x89PNG|\xff\xd8\xff|MATLAB |%PDF": "in a format that is not read",
}


def read(path: str | os.PathLike[str], **options: Any) -> "xr.DataArray":
    """The grid in a file, with NaN in its missing cells. Keywords are the command's flags.

    Repeated observations lie along the dimension "repeat", and the squares of `errors` are the
    coordinate "error_variance". The attribute "history" says how the file was understood.
    """
    return _read_checked(path, options).to_xarray()


def read_grid(path: str | os.PathLike[str], **options: Any) -> Grid:
    """As `read`, without xarray."""
    return _read_checked(path, options)


class _UnreadableError(OSError, ValueError):
    """Callers may expect either."""


@contextmanager
def _naming(path: str | os.PathLike[str]) -> Iterator[Path]:
    try:
        # Differences of extreme values may overflow while the layout is being recognised.
        with np.errstate(over="ignore", invalid="ignore"):
            yield Path(os.path.expanduser(path))  # noqa: PTH111 - never raises
    except OSError as error:
        cause = "only local files are read" if "://" in str(path) else error.strerror or error
        raise _UnreadableError(f"cannot read {os.fspath(path)!r}: {cause}") from None
    except ValueError as error:
        raise ValueError(f"{Path(path).name!r}: {error}") from None


def _read_checked(path: str | os.PathLike[str], given: dict[str, Any]) -> Grid:
    options = ReadOptions(**given)
    with _naming(path) as file:
        if options.layout == "matrix":
            options.refuse("value coords errors", "a matrix")
        found = _open(file, options, [])
        if not isinstance(found, Grid):
            found = import_module("paper_repro.data.layout").grid_from_table(found)
        if found.values.size < 2:
            raise ValueError("the file holds a single value, and a fit needs a grid of them")
        grid = _checked(found.squeezed(), options)
    warn_of_fill_values(grid.observations, "give --missing={0!r} (in Python, missing={0!r})")
    return replace(grid, screened=True)


def read_points(
    path: str | os.PathLike[str], names: Sequence[str], units: Sequence[str], **given: Any
) -> list[np.ndarray]:
    """Numbers or dates for each axis: the columns of those names, or else all in order."""
    from paper_repro.data.records import Records, Table

    options = ReadOptions(**given | {"coords": None, "layout": "matrix"})
    options.columns, wanted = len(names), ReadOptions(**given).coords
    with _naming(path) as file:
        table = _open(file, options, [])
        if isinstance(table, Grid):
            if not 0 < table.values.ndim < 3 or table.layout.startswith("variable"):
                raise ValueError("points must be a table with one row per point")
            table = Table(table.values.reshape(len(table.values), -1), options)
        elif options.header and table.header is None:
            table.promote_first_row()
        header = table.header or []
        wanted = wanted or columns_named(names, header)
        options.coords = wanted or (None if "time" in names else ())  # None joins year and month
        records = Records(table, indexed=header[:1] == [""])
        columns = [records.find(name, "--coords") for name in wanted] if wanted else records.columns
        if len(columns) != len(names):
            records.refuse_bad_dates(table.words)
        if not wanted or len(wanted) != len(names):
            require_in_order(names, [*map(table.name, columns)], "give --coords, a column per axis")
        runs = [records.labels(column) for column in columns]
        for t, unit in enumerate(units):
            if unit in ("days", "years") and runs[t].dtype.kind == "f" and runs[t].min() > 1e5:
                dates = digits_as_dates(runs[t], "date", options.dates)
                runs[t] = runs[t] if dates is None else dates
        return runs


def _open(path: Path, options: ReadOptions, notes: list[str]) -> "Grid | Table":
    with path.open("rb") as stream:
        if not path.is_file():  # a pipe cannot be measured or read twice
            return _unpack(stream, "", options, notes)
        start = stream.read(8)
        if start.startswith(b"\x93NUMPY"):
            return formats.read_npy(path, options)
        if re.match(rb"\x89HDF|CDF[\x01\x02\x05]", start):
            return formats.read_netcdf(path, start[0] == 0x89, options)
        if start.startswith((b"PK\x03\x04", b"PK\x05\x06")):
            return _open_zip(path, options, notes)
        for magic, name in _COMPRESSORS.items():
            if re.match(magic, start):
                stream.seek(0)
                return _unpack(import_module(name).open(stream), name, options, notes)
    if path.stat().st_size > MAX_BYTES:
        raise ValueError(f"such a file is read up to {MAX_BYTES >> 20} MiB; save the grid as .npy")
    return _from_content(path.read_bytes(), options, notes)


def _unpack(stream: IO[bytes], kind: str, options: ReadOptions, notes: list[str]) -> "Grid | Table":
    if notes:
        raise ValueError("the file is compressed twice; unpack it")
    limit = formats.MAX_UNPACKED
    with tempfile.TemporaryDirectory() as folder:
        with (
            formats.loading(f"the {kind or 'piped'} file"),
            (path := Path(folder, "file")).open("wb") as copy,
        ):
            while copy.tell() <= limit and (piece := stream.read(2**22)):
                copy.write(piece)
        if path.stat().st_size > limit:
            raise ValueError(f"the file unpacks to over {limit >> 20} MiB; unpack it first")
        return _open(path, options, [f"the file is compressed ({kind})"] if kind else [])


def _open_zip(path: Path, options: ReadOptions, notes: list[str]) -> "Grid | Table":
    with formats.loading("the archive"):
        archive = zipfile.ZipFile(path)
    with archive:
        names = [n for n in archive.namelist() if not n.endswith("/") and "__MACOSX/" not in n]
        if any(name.endswith(".npy") for name in names):
            return formats.read_npz(archive, options)
        if "content.xml" in names or any(name.startswith("xl/") for name in names):
            return _from_content(path.read_bytes(), options, notes)
        if len(names) != 1:
            raise ValueError(f"the archive holds {listed(names) or 'nothing'}; unpack one file")
        with formats.loading("the archive"):
            stream = archive.open(names[0])
        return _unpack(stream, "zip", options, notes)


def _from_content(content: bytes, options: ReadOptions, notes: list[str]) -> "Grid | Table":
    from paper_repro.data import rasters
    from paper_repro.data.body import read_table
    from paper_repro.data.text import as_utf8

    for magic, kind in _REFUSED.items():
        if re.match(magic, content[:999]):
            raise ValueError(f"the file is {kind}; save the grid as CSV, NetCDF or .npy")
    if content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        options.refuse("delimiter encoding", "a workbook")
        content, options.delimiter = formats.sheet_as_text(content, options, notes), "\t"
        table = read_table(content, options, notes)
        notes.remove("cells are separated by tabs")
        return table
    if not re.match(rb"II[*+]\0|MM\0[*+]|DS[BR]B", content):
        content = as_utf8(content, options.encoding, notes)
    for magic, (driver, kind) in rasters.RASTERS.items():
        # Whoever skips a header means the rest as a plain table.
        if re.match(magic, content[:999]) and not options.skip_rows:
            return rasters.read_raster(content, driver, kind, options).noting(*notes)
    options.refuse("key", "a text file")
    if (header := rasters.GSLIB.match(content[:999])) and not options.skip_rows:
        return rasters.read_gslib(content, header, options, notes)
    return read_table(content, options, notes)


def _checked(grid: Grid, options: ReadOptions) -> Grid:
    values = grid.observations
    for code in options.missing or ():  # by value, and never in coordinates
        if (marked := equals(values, code)).any():
            grid = grid.holding(values := np.where(marked, np.nan, values))
    if (infinite := np.isinf(values)).any():
        cell = np.unravel_index(infinite.argmax(), values.shape)
        raise ValueError(
            f"cell {[int(i) for i in cell]} (counting from 0) is infinite; "
            f"--missing={values[cell]} treats such cells as missing"
        )
    if grid.missing_count == grid.values.size:
        raise ValueError("every cell of the grid is missing")
    check_errors(grid)
    if (spacing := options.spacing) is None:
        return grid
    if len(spacing) not in (1, len(grid.axes)):
        raise ValueError(
            f"--spacing has {len(spacing)} values but the grid has shape "
            f"{shape_text(grid.shape)}; give one value, or one per axis"
        )
    if uneven := [t for t, axis in enumerate(grid.axes) if not axis.is_even]:
        raise ValueError(
            f"the file gives {grid.axis_label(uneven[0])} unequally spaced coordinates, "
            "which --spacing would distort; leave --spacing out"
        )
    if max(spacing) * max(grid.shape) == np.inf:
        raise ValueError("--spacing is so large that the coordinates overflow")
    located = any(axis.coordinates is not None for axis in grid.axes)
    return grid.spaced(spacing).noting(*["--spacing replaces the file's coordinates"] * located)
