"""GSLIB's text format for grids and points."""

import math
import re

from paper_repro.data.grid import Axis, Grid
from paper_repro.data.options import ReadOptions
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
    for line in (header[3], header[1]):
        for sizes in re.finditer(rb"(?<![\d.])(?=(\d+)\D{1,8}(\d+)(?:\D{1,8}(\d+))?)", line):
            shape = tuple(int(size) for size in sizes.groups(b"1")[::-1])
            if math.prod(shape) == len(table.values) and not options.coords:
                if count > 1 and options.value is None:
                    raise ValueError(f"the value may be any of {listed(names)}; give --value")
                table.require_numbers(
                    [column := Records(table).find(options.value or "1", "--value")]
                )
                axes = tuple(map(Axis, shape, "zyx"))
                return Grid(table.values[:, column].reshape(shape), axes, "a GSLIB grid")
    if count == 1:
        raise ValueError(
            "the GSLIB title gives no nx ny nz that match the values; add them, "
            "or give --skip-rows 3 for a series"
        )
    return table
