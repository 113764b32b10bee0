"""Let pandas parse the rows of data, and refuse rows that are not all of one length."""

import re
import warnings
from collections import Counter
from collections.abc import Iterable

import numpy as np
import pandas as pd

from paper_repro.data.tables import text
from paper_repro.data.tables.table import Table
from paper_repro.data.tables.text import Lines, Row, is_number
from paper_repro.data.wording import counted, quoted

MAX_COLUMNS = 2**14
_SPLIT_DECIMAL = re.compile(r"[-+]?\d+(,\d+([eE][-+]?\d+)?)?")

# Older versions round the last digit wrongly unless asked.
_EXACT = {"float_precision": "round_trip"} if pd.__version__ < "3.1" else {}


def refuse_split_decimals(above: list[Row], body: list[Row]) -> None:
    """One column of decimal commas reads equally well as two columns of whole numbers."""
    cells = [",".join(row.cells) for row in body if is_number(row.cells[0])]
    named = above and len(above[-1].cells) == 2
    if cells and all(map(_SPLIT_DECIMAL.fullmatch, cells)) and not named:
        raise ValueError(
            f"{quoted(max(cells, key=len))} may be one number or two; "
            "give --decimal comma for one, or --delimiter comma for two"
        )


def parse_rows(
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


def name_and_trim(table: Table, names: list[str] | None, lines: Lines, body: np.ndarray) -> None:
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
        if named == width - 1 and len(names) < len(table.first_row):  # R leaves out the first
            names = ["", *names]
        width = max(width, named)
        names = [*names, *[""] * width][:width]
        filled[:width] |= [bool(name) for name in names]
    if blank[:, width - 1].any():
        rows.append(lines.row(body[blank[:, width - 1].argmin()]))
        short = body[blank[:, width - 1] & (lines.cell_counts()[body] < width)]
        _require_width(map(lines.row, short), width, rows)
    start = int(filled.argmax())
    if start or width < len(filled):
        table.notes.append("skipped empty columns at the edge")
    table.header, table.first_row = names and names[start:], table.first_row[start:width]
    table.values = table.values[:, start:width]
    table.words = {column - start: cells for column, cells in table.words.items()}
