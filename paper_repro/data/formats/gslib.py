"""GSLIB's text format for grids and points."""

import math
import re

import numpy as np

from paper_repro.data.grid import Axis, Grid
from paper_repro.data.options import ReadOptions, finite
from paper_repro.data.tables.from_text import read_table
from paper_repro.data.tables.records import Records
from paper_repro.data.tables.table import Table
from paper_repro.data.wording import listed

GSLIB = re.compile(rb"([^\n]*)\n[ \t]*([1-9]\d?)((?:[ \t]+[-+.\deE]+)*)[ \t]*\n(?=[ \t]*[^\W\d])")


def read_gslib(
    content: bytes, header: re.Match[bytes], options: ReadOptions, notes: list[str]
) -> Grid | Table:
    """A title, a count of variables, their names, and rows in which x runs fastest."""
    count = int(header[2])
    names = [name.decode().strip() for name in content.split(b"\n", count + 2)[2:-1]]
    if len(names) < count or not all(name[:1].isalpha() for name in names):
        return read_table(content, options, notes)
    options.skip_rows, options.header = count + 2, False
    table = read_table(content, options, [])
    if table.values.shape[1] != count:
        raise ValueError(f"the GSLIB header names {count} columns, and the rows do not match")
    table.header, table.notes = names, [*notes, "the header is GSLIB's"]
    title, after_count = header[1], header[3]
    for line in (after_count, title):
        for sizes in re.finditer(rb"(?<![\d.])(?=(\d+)\D{1,8}(\d+)(?:\D{1,8}(\d+))?)", line):
            shape = tuple(int(size) for size in sizes.groups(b"1")[::-1])
            if math.prod(shape) == len(table.values) and not options.coords:
                if count > 1 and options.value is None:
                    raise ValueError(f"the value may be any of {listed(names)}; give --value")
                column = Records(table).find(options.value or "1", "--value")
                table.require_numbers([column])
                axes, remarks = _axes(shape, line, is_title=line is title)
                return Grid(table.values[:, column].reshape(shape), axes, "a GSLIB grid", remarks)
    if count == 1:
        raise ValueError(
            "the GSLIB title gives no nx ny nz that match the values; add them, "
            "or give --skip-rows 3 for a series"
        )
    return table


def _axes(
    shape: tuple[int, ...], line: bytes, is_title: bool
) -> tuple[tuple[Axis, ...], tuple[str, ...]]:
    """The axes z, y and x, and a note of any cell sizes and origin that follow nx ny nz.

    In a title the sizes come first. After the count of variables, the origin does.
    """
    numbers = [finite(word) for word in line.split()]
    if len(numbers) == 6 and is_title:
        numbers += [0.0, 0.0, 0.0]
    if len(numbers) == 9 and None not in numbers:
        _, steps, origin = np.reshape(np.array(numbers, float), (3, 3))[:, ::-1]
        if not is_title:
            steps, origin = origin, steps
        if all(step > 0 or length == 1 for step, length in zip(steps, shape, strict=True)):
            axes = tuple(
                Axis(length, name, start + step * np.arange(length))
                for length, name, start, step in zip(shape, "zyx", origin, steps, strict=True)
            )
            order = "cell sizes, then the origin" if is_title else "origin, then the cell sizes"
            return axes, (f"took the numbers after nx ny nz as the {order}",)
    return tuple(map(Axis, shape, "zyx")), ()
