"""Find the rectangle of data among titles, comments and footers, and let pandas parse it."""

import re
import warnings
from collections import Counter
from collections.abc import Callable, Iterable

import numpy as np
import pandas as pd

from paper_repro.data import text
from paper_repro.data.dates import is_date
from paper_repro.data.options import ReadOptions
from paper_repro.data.table import Table
from paper_repro.data.text import Lines, Row, is_number
from paper_repro.data.wording import counted, quoted

MAX_COLUMNS = 2**14
_MARGIN_LINES, _MARGIN_BYTES = 10_000, 2**22  # of titles, and of a footer
_BAD_VALUE = re.compile(r"^#[A-Z/0]+[!?]$|(?<![\w.])\d+[.,．]\d+\W*$")
_SPLIT_DECIMAL = re.compile(r"[-+]?\d+(,\d+([eE][-+]?\d+)?)?")
_SUMMARY = re.compile(r"(grand )?(totals?|sum|mean|average):?", re.IGNORECASE)
_DECLARED_FILL = re.compile(
    rb'(?im)^[#"_ ]*+(?:no_?data(?:[_ ]value)?|(?:missing|fill)[_ ]?(?:value|code))[:=,; \t]++'
    rb'(-?\d++(?:\.\d*+)?(?:e[-+]?\d++)?)[",; \t]*+$'
)
# Older versions round the last digit wrongly unless asked.
_EXACT = {"float_precision": "round_trip"} if pd.__version__ < "3.1" else {}


def read_table(data: bytes, options: ReadOptions, notes: list[str]) -> Table:
    lines = Lines(data, options, notes)
    missing = text.MISSING | {code.strip().lower() for code in options.missing or ()}
    marks = "|".join(re.escape(code[1:]) for code in missing if code.startswith("#"))
    end = f'[ \t"{re.escape(lines.delimiter)}'
    empty = lines.take(f"{end}]*+\n")
    comments = lines.take(f"#(?!(?:{marks}|[a-z/0]+[!?]|\\d+){end}\n])")
    notes += [f"skipped {counted(len(comments), 'comment line')}"] * bool(len(comments))
    if not len(lines.kept):
        raise ValueError("the file has no rows to read")
    count = min(60, 3 + 2**17 * len(lines.starts) // len(lines.data))
    sample = [lines.row(k) for k in text.spread(lines.kept, count)]
    if max(len(row.cells) for row in sample) > MAX_COLUMNS:
        raise ValueError(f"text is read up to {MAX_COLUMNS:,} columns; save the grid as .npy")
    width = Counter(row.width for row in sample).most_common(1)[0][0]
    kinds = Counter(_numeric(row) for row in sample if row.width == width)
    usual = kinds.most_common(1)[0][0]

    def is_data(row: Row) -> bool:
        like_most = width > 2 and row.width == width and usual and usual == _numeric(row)
        return bool(like_most) or _is_data(row, width, missing)

    above = _margin(lines, lines.kept, is_data)
    if above is None:
        raise ValueError(
            "the file begins with no numbers, or no line that is mostly numbers; "
            "give --delimiter, --encoding or --skip-rows, or remove columns of text"
        )
    below = _margin(lines, lines.kept[::-1], lambda row: not _is_remark(row, width, missing)) or []
    body = lines.kept[len(above) : max(len(lines.kept) - len(below), len(above) + 1)]
    sample = [lines.row(k) for k in np.union1d(body[:count], text.spread(body, count))]
    if lines.delimiter == "," and not (options.delimiter or options.decimal or options.columns > 1):
        _refuse_split_decimals(above, sample)
    header = None if options.header is False else _find_header(above, sample)
    # Above the header, a name before empty cells is a title. Below it, it is a row without data.
    while header and above[-1] is not header and above[-1].width == 1 < len(above[-1].cells):
        body = np.append(above.pop().line - 1, body)
    titles = [f"skipped line {row.line}, {_gist(row)}" for row in above if row is not header]
    notes += titles[:8] + ["skipped the other lines of text above the data"] * (len(titles) > 8)
    notes += [f"line {header.line} is a header"] if header else []
    notes += [f"skipped the footer on line {row.line}, {_gist(row)}" for row in below[:8]]
    names, first, last = header and header.cells, lines.row(body[0]), lines.row(body[-1])
    if _SUMMARY.fullmatch(last.cells[0]):
        if not (is_date(first.cells[0]) or is_number(first.cells[0])):  # it may name a row
            raise ValueError(f"line {last.line} is a summary; leave it out with --skip-footer")
        notes.append(f"skipped the summary on line {last.line}")
        body, sample = body[:-1], [row for row in sample if row != last]
    if fill := _DECLARED_FILL.search(lines.data, 0, min(lines.starts[body[0]], 2**16)):
        options.missing = (*(options.missing or ()), fill[1].decode())
        notes.append(f"the heading declares {fill[1].decode()} as missing")
    if names is None and options.header is not False and body[0] - 1 in comments:
        names = lines.row(body[0] - 1).cells  # where numpy.savetxt puts its header
        names = [name for name in (names[0].lstrip("# "), *names[1:]) if name]
        names = names if len(names) == len(first.cells) and not any(map(is_number, names)) else None

    cells = (cell for row in sample for cell in row.cells)
    mark = options.decimal or text.find_decimal_mark(cells, lines.delimiter)
    frame = _parse(lines, body, [first, *sample], mark or ".", missing)
    table = Table.of(frame, options, mark, missing, lines.delimiter)
    table.lines, table.first_row, table.notes = body + 1, first.cells, notes
    _trim(table, names, lines, body)
    notes += ["the decimal mark is a comma"] * (table.decimal == ",")
    table.empty = empty[(body[0] < empty) & (empty < body[-1])] + 1
    table.padded = next((k for k in table.empty[:1000] if len(lines.row(k - 1).cells) > 1), 0)
    if outside := len(empty) - len(table.empty):
        notes.append(f"skipped {counted(outside, 'empty line')} around the data")
    return table


def _numeric(row: Row) -> tuple[int, ...]:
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


def _find_header(above: list[Row], body: list[Row]) -> Row | None:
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
    # The first of equals, since a line of units goes under the names.
    return max(candidates[:: -1 if width == 1 else 1], key=lambda row: row.width, default=None)


def _refuse_split_decimals(above: list[Row], body: list[Row]) -> None:
    """One column of decimal commas reads equally well as two columns of whole numbers."""
    cells = [",".join(row.cells) for row in body if is_number(row.cells[0])]
    named = above and len(above[-1].cells) == 2
    if cells and all(map(_SPLIT_DECIMAL.fullmatch, cells)) and not named:
        raise ValueError(
            f"{quoted(max(cells, key=len))} may be one number or two; "
            "give --decimal comma for one, or --delimiter comma for two"
        )


def _parse(
    lines: Lines, body: np.ndarray, sample: list[Row], mark: str, missing: frozenset[str]
) -> pd.DataFrame:
    words = [c for word in missing if not is_number(word) for c in (word, word.upper(), "NaN")]
    width = max(len(row.cells) for row in sample)
    for attempt in range(2):
        if width > MAX_COLUMNS or width * len(body) > max(text.MAX_CELLS, len(lines.data) // 4):
            _require_width(sample, width)
            raise ValueError(
                f"{width * len(body):,} cells are too many for text; save them as .npy"
            )
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore", pd.errors.DtypeWarning)
                frame = pd.read_csv(
                    lines.stream(body),
                    sep=r"\s+" if lines.delimiter == " " else lines.delimiter,
                    names=range(width),
                    decimal=mark,
                    na_values=words,
                    keep_default_na=False,
                    skipinitialspace=True,
                    **_EXACT,
                )
            if len(frame) == len(body):
                return frame
        except pd.errors.ParserError as error:
            if not attempt and (seen := re.search(r"line (\d+), saw (\d+)", str(error))):
                sample.append(row := lines.row(body[int(seen[1]) - 1]))
                _require_width(sample, row.width)
                width = int(seen[2]) + 8  # only separators trail, here and perhaps further on
                continue
        break
    line = next((k + 1 for k in body if lines.text(k).count('"') % 2), None)
    cause = f"line {line} has an open quote" if line else "the lines differ in length"
    raise ValueError(f"{cause}; correct that, or give --delimiter")


def _require_width(rows: Iterable[Row], width: int, sample: Iterable[Row] = ()) -> None:
    """pandas pads short rows, but a row that lacks a cell does not say which."""
    if short := next((row for row in rows if len(row.cells) < width), None):
        rows = [*(sample or rows), short]
        usual = Counter(len(row.cells) for row in rows).most_common(1)[0][0]
        line, cells = next((row for row in rows if len(row.cells) != usual), short)
        raise ValueError(
            f"line {line} has {counted(len(cells), 'cell')} where other lines have "
            f"{usual if len(cells) != usual else width}; "
            "write NA in missing cells, or give --skip-rows, --skip-footer or --delimiter"
        )


def _trim(table: Table, names: list[str] | None, lines: Lines, body: np.ndarray) -> None:
    """Name the columns, and drop the empty margins that spreadsheets leave."""
    blank = np.isnan(table.values)
    for column in table.words:
        blank[:, column] &= ~table.is_text(column)
    filled, rows = ~blank.all(axis=0), [lines.row(k) for k in body[:50]]
    for row in rows:  # a column of NA is no margin
        filled[np.flatnonzero([bool(cell) for cell in row.cells])] = True
    width = int(np.flatnonzero(filled).max(initial=0)) + 1
    if names is not None:
        named = Row(0, names).width
        names = [""] * (named == width - 1 and len(names) < len(table.first_row)) + names
        width = max(width, named)
        names = [*names, *[""] * width][:width]
        filled[:width] |= [bool(name) for name in names]
    if blank[:, width - 1].any():
        rows.append(lines.row(body[blank[:, width - 1].argmin()]))
        short = body[blank[:, width - 1] & (lines.cell_counts()[body] < width)]
        _require_width(map(lines.row, short), width, rows)
    start = int(filled.argmax())
    table.notes += ["skipped empty columns at the edge"] * bool(start or width < len(filled))
    table.header, table.first_row = names and names[start:], table.first_row[start:width]
    table.values = table.values[:, start:width]
    table.words = {column - start: cells for column, cells in table.words.items()}
