"""From text to a table of cells. Each step has a module of its own; this one orders them."""

import re

import numpy as np

from paper_repro.data.options import ReadOptions
from paper_repro.data.tables import text
from paper_repro.data.tables.header import (
    declared_fill_value,
    find_header,
    names_in_comment,
    repeats_of_header,
)
from paper_repro.data.tables.margins import (
    describe_margins,
    ends_in_summary,
    reclaim_incomplete_rows,
    split_sections,
)
from paper_repro.data.tables.parsing import (
    MAX_COLUMNS,
    name_and_trim,
    parse_rows,
    refuse_split_decimals,
)
from paper_repro.data.tables.table import Table
from paper_repro.data.tables.text import Lines
from paper_repro.data.wording import counted


def read_table(data: bytes, options: ReadOptions, notes: list[str]) -> Table:
    """The cells of UTF-8 text, without its titles and comments. Decisions are added to `notes`."""
    lines = Lines(data, options, notes)
    missing = text.MISSING | {code.strip().lower() for code in options.missing or ()}
    empty, comments = _take_empty_lines_and_comments(lines, missing, notes)

    sample_size = min(60, 3 + 2**17 * len(lines.starts) // len(lines.data))
    sample = [lines.row(k) for k in text.spread(lines.kept, sample_size)]
    if max(len(row.cells) for row in sample) > MAX_COLUMNS:
        raise ValueError(f"text is read up to {MAX_COLUMNS:,} columns; save the grid as .npy")
    sections = split_sections(lines, sample, missing)
    sampled = np.union1d(sections.body[:sample_size], text.spread(sections.body, sample_size))
    sample = [lines.row(k) for k in sampled]
    if lines.delimiter == "," and not (options.delimiter or options.decimal or options.columns > 1):
        refuse_split_decimals(sections.above, sample)

    header = None if options.header is False else find_header(sections.above, sample)
    if header:
        reclaim_incomplete_rows(sections, header)
    notes += describe_margins(sections, header)
    body = sections.body
    if ends_in_summary(lines, body):
        summary_line, body = body[-1] + 1, body[:-1]
        notes.append(f"skipped the summary on line {summary_line}")
        sample = [row for row in sample if row.line != summary_line]
    if fill := declared_fill_value(lines, body[0]):
        options.missing = (*(options.missing or ()), fill)
        notes.append(f"the heading declares {fill} as missing")
    first = lines.row(body[0])
    names = header.cells if header else None
    if names is None and options.header is not False and body[0] - 1 in comments:
        names = names_in_comment(lines.row(body[0] - 1), len(first.cells))

    cells = (cell for row in sample for cell in row.cells)
    mark = options.decimal or text.find_decimal_mark(cells, lines.delimiter)
    frame = parse_rows(lines, body, [first, *sample], mark or ".", missing)
    # A header that comes again turns every column into text, so only then is it looked for.
    if header and not any(dtype.kind in "iuf" for dtype in frame.dtypes):
        repeats = np.intersect1d(body, repeats_of_header(lines, header))
        if len(repeats):
            notes.append(f"skipped the header where it comes again, first on line {repeats[0] + 1}")
            body = np.setdiff1d(body, repeats)
            frame = parse_rows(lines, body, [first, *sample], mark or ".", missing)
    table = Table.of(frame, options, mark, missing, lines.delimiter)
    table.lines, table.first_row, table.notes = body + 1, first.cells, notes
    name_and_trim(table, names, lines, body)
    table.heading = lines.data[: min(lines.starts[body[0]], 2**12)].decode(errors="ignore")
    table.read_labels_with_other_mark()
    if table.decimal == ",":
        notes.append("the decimal mark is a comma")
    _record_empty_lines(table, lines, body, empty)
    return table


def _take_empty_lines_and_comments(
    lines: Lines, missing: frozenset[str], notes: list[str]
) -> tuple[np.ndarray, np.ndarray]:
    """Remove both from `lines`. A row that begins with #N/A, #DIV/0! or #12 is no comment."""
    separators = f' \t"{re.escape(lines.delimiter)}'
    empty = lines.take(f"[{separators}]*+\n")
    codes = "|".join(re.escape(code[1:]) for code in missing if code.startswith("#"))
    comments = lines.take(f"#(?!(?:{codes}|[a-z/0]+[!?]|\\d+)[{separators}\n])")
    if len(comments):
        notes.append(f"skipped {counted(len(comments), 'comment line')}")
    if not len(lines.kept):
        raise ValueError("the file has no rows to read")
    return empty, comments


def _record_empty_lines(table: Table, lines: Lines, body: np.ndarray, empty: np.ndarray) -> None:
    """Those between rows of data may stand for missing cells, which the layout decides."""
    table.empty = empty[(body[0] < empty) & (empty < body[-1])] + 1
    table.padded = next((k for k in table.empty[:1000] if len(lines.row(k - 1).cells) > 1), 0)
    if outside := len(empty) - len(table.empty):
        table.notes.append(f"skipped {counted(outside, 'empty line')} around the data")
