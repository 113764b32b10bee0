"""NumPy's .npy and .npz files. Pickles are never loaded."""

import io
import math
import zipfile
from pathlib import Path

import numpy as np

from paper_repro.data.formats.common import (
    TEXT_ONLY,
    choose,
    loading,
    require_real,
    require_size,
)
from paper_repro.data.grid import Axis, Grid
from paper_repro.data.options import ReadOptions
from paper_repro.data.sequences import is_monotone
from paper_repro.data.wording import listed, quoted, shape_text

_NPY = np.lib.format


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
            read_header = _NPY.read_array_header_1_0 if old else _NPY.read_array_header_2_0
            headers[name] = read_header(start)

    def load(name: str) -> np.ndarray:
        shape, _, dtype = headers[choose(name, list(members), [], "array")]
        require_size(shape, members[name].compress_size)
        if not dtype.hasobject:
            require_real(
                np.empty(1, dtype.base if dtype.itemsize < 99 else "S1"), f"array {quoted(name)}"
            )
        with loading(f"array {quoted(name)}"), archive.open(members[name]) as stream:
            return require_real(_NPY.read_array(stream), f"array {quoted(name)}")

    names = options.coords or ()
    likely = [
        name
        for name, (shape, _, dtype) in headers.items()
        if math.prod(shape) > 1 and dtype.kind not in "SU" and name not in (*names, options.errors)
    ]
    key = choose(options.key, list(members), likely, "array")
    array = load(key)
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
        from paper_repro.data.tables.layout import Layout
        from paper_repro.data.tables.lookalikes import warn_if_points
        from paper_repro.data.tables.table import Table

        records = Layout(Table(array, options))
        if options.asks_for_long:
            return records.to_grid(*records.choose())
        if records.spanning(records.columns):
            raise ValueError(
                f"the {shape_text(array.shape)} array looks like rows of coordinates and a value; "
                "give --layout long if it is, or --layout matrix if every cell is a value"
            )
        warn_if_points(array, "--layout matrix says so")
    return Grid(array, tuple(map(Axis, array.shape)), layout)
