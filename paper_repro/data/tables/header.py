"""What the lines above the data say: the names of the columns, and a fill value."""

import re

import numpy as np

from paper_repro.data.tables.text import Lines, Row, is_number

_DECLARED_FILL = re.compile(
    rb'(?im)^[#"_ ]*+(?:no_?data(?:[_ ]value)?|(?:missing|fill)[_ ]?(?:value|code))[:=,; \t]++'
    rb'(-?\d++(?:\.\d*+)?(?:e[-+]?\d++)?)[",; \t]*+$'
)


def find_header(above: list[Row], body: list[Row]) -> Row | None:
    """The line of words above the data that names most columns; the others are titles."""
    width = max(row.width for row in body)
    # R leaves out the name of its column of row names, and a spreadsheet pads its titles.
    if is_number(body[-1].cells[0]) and body[0].cells[0][:1].isalpha():
        above = [row for row in above if row.width >= width]  # the first row may be the header
    candidates = [
        row
        for row in above
        if sum(map(bool, row.cells)) >= max(width - 1, 1)
        and row.width <= max(width, len(body[0].cells))
        and (width == 1 or not row.width == 1 < len(row.cells))
    ]
    # The first of equals, since a line of units goes under the names. But over a single column,
    # every title is a candidate, and the name comes last.
    if width == 1:
        candidates.reverse()
    return max(candidates, key=lambda row: row.width, default=None)


def names_in_comment(comment: Row, width: int) -> list[str] | None:
    """The names in a comment just above the data, which is where numpy.savetxt puts them."""
    first, *rest = comment.cells
    names = [name for name in (first.lstrip("# "), *rest) if name]
    return names if len(names) == width and not any(map(is_number, names)) else None


def declared_fill_value(lines: Lines, first_data_line: int) -> str | None:
    """The number in a line such as "NODATA_value -9999"."""
    found = _DECLARED_FILL.search(lines.data, 0, min(lines.starts[first_data_line], 2**16))
    return found[1].decode() if found else None


def repeats_of_header(lines: Lines, header: Row) -> np.ndarray:
    """The indices of later lines that copy the header, as in printed pages or joined files."""
    pattern = re.compile(b"\n(?=" + re.escape(lines.text(header.line - 1).encode()) + b"\n)")
    starts = [found.end() for found in pattern.finditer(lines.data, lines.starts[header.line] - 1)]
    return np.searchsorted(lines.starts, starts)
