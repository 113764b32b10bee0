"""Tell the kind of a file by its content, unpack it, and hand it to the reader of that kind."""

import os
import re
import tempfile
import zipfile
from importlib import import_module
from pathlib import Path
from typing import IO, TYPE_CHECKING

from paper_repro.data.formats import common, netcdf, numpy_files, workbook
from paper_repro.data.grid import Grid
from paper_repro.data.options import ReadOptions
from paper_repro.data.wording import listed, quoted, warn

if TYPE_CHECKING:
    from paper_repro.data.tables.table import Table


MAX_BYTES = 512 * 2**20

_COMPRESSORS = {rb"\x1f\x8b": "gzip", rb"BZh\d1AY": "bz2", rb"\xfd7zXZ": "lzma"}
_SIDECARS = {
    ".msk": "the cells that it masks are fitted as data",
    ".tfw": "the position that it gives is not used",
    ".prj": "its coordinate reference system does not reach the output",
    ".aux.xml": "any fill value, scale or position in it is not used",
}
_REFUSED = {
    rb"\x80[\x02-\x05]": "a pickle, which is never loaded",
    rb"\s*<(\?xml|VRTDataset)": "XML, such as a VRT, which may point at other files",
    rb"(?s).{257}ustar": "a tar archive",
    rb"PAR1|\(\xb5/\xfd|GRIB|\x89PNG|\xff\xd8\xff|MATLAB |%PDF": "in a format that is not read",
}


def open_file(path: Path, options: ReadOptions, notes: list[str]) -> "Grid | Table":
    """A grid if the format gives its shape, else a table whose layout is still to be found."""
    with path.open("rb") as stream:
        if not path.is_file():  # a pipe cannot be measured or read twice
            return _unpack(stream, "", options, notes)
        start = stream.read(8)
        if start.startswith(b"\x93NUMPY"):
            return numpy_files.read_npy(path, options)
        if re.match(rb"\x89HDF|CDF[\x01\x02\x05]", start):
            return netcdf.read_netcdf(path, start[0] == 0x89, options)
        if start.startswith((b"PK\x03\x04", b"PK\x05\x06")):
            return _open_zip(path, options, notes)
        for magic, name in _COMPRESSORS.items():
            if re.match(magic, start):
                stream.seek(0)
                return _unpack(import_module(name).open(stream), name, options, notes)
    if path.stat().st_size > MAX_BYTES:
        raise ValueError(f"such a file is read up to {MAX_BYTES >> 20} MiB; save the grid as .npy")
    found = _from_content(path.read_bytes(), options, notes)
    if isinstance(found, Grid):
        _warn_of_sidecars(path)
    return found


def _warn_of_sidecars(path: Path) -> None:
    for suffix, content in _SIDECARS.items():
        for sidecar in {path.with_name(path.name + suffix), path.with_suffix(suffix)}:
            if sidecar != path and os.path.lexists(sidecar):
                warn(
                    f"{quoted(sidecar.name)} is not opened, so {content}; "
                    "save the raster as one GeoTIFF that holds everything"
                )


def _unpack(stream: IO[bytes], kind: str, options: ReadOptions, notes: list[str]) -> "Grid | Table":
    if notes:
        raise ValueError("the file is compressed twice; unpack it")
    limit = common.MAX_UNPACKED
    with tempfile.TemporaryDirectory() as folder:
        with (
            common.loading(f"the {kind or 'piped'} file"),
            (path := Path(folder, "file")).open("wb") as copy,
        ):
            while copy.tell() <= limit and (piece := stream.read(2**22)):
                copy.write(piece)
        if path.stat().st_size > limit:
            raise ValueError(f"the file unpacks to over {limit >> 20} MiB; unpack it first")
        return open_file(path, options, [f"the file is compressed ({kind})"] if kind else [])


def _open_zip(path: Path, options: ReadOptions, notes: list[str]) -> "Grid | Table":
    with common.loading("the archive"):
        archive = zipfile.ZipFile(path)
    with archive:
        names = [n for n in archive.namelist() if not n.endswith("/") and "__MACOSX/" not in n]
        if any(name.endswith(".npy") for name in names):
            return numpy_files.read_npz(archive, options)
        if "content.xml" in names or any(name.startswith("xl/") for name in names):
            return _from_content(path.read_bytes(), options, notes)
        if len(names) != 1:
            raise ValueError(f"the archive holds {listed(names) or 'nothing'}; unpack one file")
        with common.loading("the archive"):
            stream = archive.open(names[0])
        return _unpack(stream, "zip", options, notes)


def _from_content(content: bytes, options: ReadOptions, notes: list[str]) -> "Grid | Table":
    from paper_repro.data.formats import gslib, rasters
    from paper_repro.data.tables.from_text import read_table
    from paper_repro.data.tables.text import as_utf8

    for magic, kind in _REFUSED.items():
        if re.match(magic, content[:999]):
            raise ValueError(f"the file is {kind}; save the grid as CSV, NetCDF or .npy")
    if content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        options.refuse("delimiter encoding", "a workbook")
        content, options.delimiter = workbook.sheet_as_text(content, options, notes), "\t"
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
    if (header := gslib.GSLIB.match(content[:999])) and not options.skip_rows:
        return gslib.read_gslib(content, header, options, notes)
    return read_table(content, options, notes)
