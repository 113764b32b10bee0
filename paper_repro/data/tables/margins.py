"""Find the rows of data among the titles, header and footer of a text file."""

import re
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from paper_repro.data.dates import is_date
from paper_repro.data.tables.text import MISSING, Lines, Row, is_number
from paper_repro.data.wording import quoted

_MARGIN_LINES, _MARGIN_BYTES = 10_000, 2**22  # of titles, and of a footer
_BAD_VALUE = re.compile(r"^#[A-Z/0]+[!?]$|(?<![\w.])\d+[.,．]\d+\W*$")

_SUMMARY = re.compile(r"(grand )?(totals?|sum|mean|average):?", re.IGNORECASE)


@dataclass
class Sections:
    """The parts of a file from top to bottom. `body` holds the indices of its lines of data."""

    above: list[Row]
    body: np.ndarray
    footer: list[Row]


def split_sections(lines: Lines, sample: list[Row], missing: frozenset[str]) -> Sections:
    """The data begin at the first line that is mostly numbers, or is like most of `sample`."""
    width = Counter(row.width for row in sample).most_common(1)[0][0]
    patterns = Counter(_numeric_columns(row) for row in sample if row.width == width)
    usual = patterns.most_common(1)[0][0]

    def is_data(row: Row) -> bool:
        if width > 2 and row.width == width and usual and usual == _numeric_columns(row):
            return True
        return _is_data(row, width, missing)

    above = _margin(lines, lines.kept, is_data)
    if above is None:
        raise ValueError(
            "the file begins with no numbers, or no line that is mostly numbers; "
            "give --delimiter, --encoding or --skip-rows, or remove columns of text"
        )
    footer = _margin(lines, lines.kept[::-1], lambda row: not _is_remark(row, width, missing)) or []
    end = max(len(lines.kept) - len(footer), len(above) + 1)
    return Sections(above, lines.kept[len(above) : end], footer)


def reclaim_incomplete_rows(sections: Sections, header: Row) -> None:
    """Below the header, a row with a bad or empty cell is data, and must not pass for a title."""
    above = sections.above
    for k in range(above.index(header) + 1, len(above)):
        if len(above[k].cells) >= header.width and _is_faulty_data(above[k].cells):
            sections.body = np.append([row.line - 1 for row in above[k:]], sections.body)
            del above[k:]
            break
    while above[-1] is not header and above[-1].width == 1 < len(above[-1].cells):
        sections.body = np.append(above.pop().line - 1, sections.body)


def _is_faulty_data(cells: list[str]) -> bool:
    """Unlike a line of units, it has a date, or a number beside a gap or a spreadsheet's error."""
    has_gap = any(cell.lower() in MISSING or cell.startswith("#") for cell in cells)
    return any(map(is_date, cells)) or (has_gap and any(map(is_number, cells)))


def describe_margins(sections: Sections, header: Row | None) -> list[str]:
    titles = [row for row in sections.above if row is not header]
    notes = [f"skipped line {row.line}, {_gist(row)}" for row in titles[:8]]
    if len(titles) > 8:
        notes.append("skipped the other lines of text above the data")
    if header:
        notes.append(f"line {header.line} is a header")
    for row in sections.footer[:8]:
        notes.append(f"skipped the footer on line {row.line}, {_gist(row)}")
    return notes


def ends_in_summary(lines: Lines, body: np.ndarray) -> bool:
    """Whether the last row holds totals or means."""
    first, last = lines.row(body[0]), lines.row(body[-1])
    if not _SUMMARY.fullmatch(last.cells[0]):
        return False
    if not (is_date(first.cells[0]) or is_number(first.cells[0])):  # it may name a row
        raise ValueError(f"line {last.line} is a summary; leave it out with --skip-footer")
    return True


def _numeric_columns(row: Row) -> tuple[int, ...]:
    return tuple(k for k, cell in enumerate(row.cells[:50]) if is_number(cell))


def _margin(lines: Lines, order: np.ndarray, is_data: Callable[[Row], bool]) -> list[Row] | None:
    """The titles and header at the top, or the remarks at the bottom; None if they never end."""
    rows: list[Row] = []
    for k in order[:_MARGIN_LINES]:
        if is_data(row := lines.row(k)):
            return rows
        rows.append(row)
        if abs(lines.starts[k] - lines.starts[order[0]]) > _MARGIN_BYTES:
            break
    return None


def _is_data(row: Row, width: int, missing: frozenset[str]) -> bool:
    """Generous, so that a row with a slip in it is reported and not dropped as a title."""
    if all(set(cell) <= set("-–—*") for cell in row.cells):
        return False  # a rule under the header, or a line of units with none to give
    words = [cell for cell in row.cells if cell.lower() not in missing and not is_number(cell)]
    if not words or len(row.cells) < width:
        return not words
    first, *rest = row.cells[: max(width, 1)]
    if not rest:
        return bool(_BAD_VALUE.search(first[-100:])) or is_date(first)
    dates = sum(map(is_date, words))
    if 0 < dates <= 2 and any(rest) and any(map(is_date, row.cells[: min(2, width - 1)])):
        return dates < width
    if 2 * sum(map(is_number, row.cells)) >= len(words):
        return True
    return all(cell and cell.lower() in missing for cell in rest)  # a row name, then NA


def _is_remark(row: Row, width: int, missing: frozenset[str]) -> bool:
    first = row.cells[0]
    # Under a single column, a last word is as likely to be a bad value as a remark.
    if width < 2 or first.lower() in missing or is_number(first) or is_number(row.cells[-1]):
        return False
    if len(row.cells) == width:  # it may be the name of a row whose cells are all missing
        return " " in first and row.width == 1 and len(first) > 12 and not is_date(first)
    return not any(map(is_number, row.cells))


def _gist(row: Row) -> str:
    return quoted(" ".join(cell for cell in row.cells if cell))
