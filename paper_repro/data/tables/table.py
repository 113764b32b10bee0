"""A rectangle of cells, from a text file, a sheet, an array or a DataFrame."""

from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from paper_repro.data.dates import as_dates
from paper_repro.data.grid import Axis
from paper_repro.data.options import ReadOptions
from paper_repro.data.tables import text
from paper_repro.data.wording import listed, quoted

MAX_ODD_NUMBERS, _FEW = 2**21, 1000  # each is parsed in Python


@dataclass
class Table:
    """`values` is NaN where a cell is missing or is in `words`, which has None elsewhere."""

    values: np.ndarray
    options: ReadOptions
    header: list[str] | None = None
    words: dict[int, np.ndarray] = field(default_factory=dict)
    decimal: str = "."
    notes: list[str] = field(default_factory=list)
    # Of a text file: the line of each row, the empty lines between them, and the first of those
    # that has separators.
    lines: np.ndarray | None = None
    empty: np.ndarray = field(default_factory=lambda: np.empty(0, int))
    padded: int = 0
    first_row: list[str] = field(default_factory=list)
    heading: str = ""  # the text above the data

    @classmethod
    def of(
        cls,
        frame: pd.DataFrame,
        options: ReadOptions,
        mark: str | None = ".",
        missing: frozenset[str] = text.MISSING,
        delimiter: str = ",",
    ) -> "Table":
        table = cls(np.full(frame.shape, np.nan, order="F"), options)
        for column, (_, run) in enumerate(frame.items()):
            if run.dtype.kind in "iuf":
                table.values[:, column] = run.to_numpy(float, na_value=np.nan)
                continue
            codes, distinct = pd.factorize(run.to_numpy(object))
            # An empty last entry stands for the code -1 of missing cells.
            cells, numbers = np.append(distinct, ""), np.full(len(distinct) + 1, np.nan)
            rest = np.arange(len(cells))
            sample = [str(cell).strip() for cell in text.spread(cells, 200)]
            if len(cells) > _FEW and sum(map(text.is_number, sample)) < len(sample) / 10:
                rest = np.append(rest[:_FEW], -1)  # dates or names, so the search is cut short
            elif mark == "." and pd.api.types.infer_dtype(distinct) == "string":
                numbers = pd.to_numeric(cells, errors="coerce").astype(float)
                rest = rest[np.isnan(numbers)]
            if len(rest) > MAX_ODD_NUMBERS:
                raise ValueError(
                    f"column {column + 1} has over {MAX_ODD_NUMBERS:,} numbers, and words or "
                    "grouped digits; write plain numbers, or give --missing for the words"
                )
            spelt = [str(cell).strip() for cell in cells[rest]]
            mark = mark or text.find_decimal_mark(spelt, delimiter)
            numbers[rest] = text.parse_numbers(spelt, mark or ".")
            cells[rest] = [
                None if word.lower() in missing else word if isinstance(cell, str) else cell
                for cell, word in zip(cells[rest], spelt, strict=True)
            ]
            cells[~np.isnan(numbers)] = None
            table.values[:, column] = numbers[codes]
            if pd.notna(cells).any():
                table.words[column] = cells[codes]
        table.decimal = mark or "."
        return table

    def name(self, column: int) -> str:
        return (self.header and self.header[column]) or f"column {column + 1}"

    def place(self, row: int) -> str:
        return f"row {row + 1}" if self.lines is None else f"line {self.lines[row]}"

    def is_text(self, column: int) -> np.ndarray:
        return pd.notna(self.words.get(column, self.values[:, column] * np.nan))

    def has_only_text(self, column: int) -> bool:
        return column in self.words and bool(np.isnan(self.values[:, column]).all())

    def cells(self, column: int, count: int | None = None) -> np.ndarray:
        """The words of a column and its numbers as text."""
        spelt = np.array([f"{number:.15g}" for number in self.values[:count, column]], object)
        return np.where(self.is_text(column)[:count], self.words.get(column, spelt)[:count], spelt)

    def shown(self, column: int) -> str:
        return listed([str(cell) for cell in self.cells(column, 7)])

    def dates(self, cells: Any, guess: bool = False) -> np.ndarray | None:
        """If day and month may be swapped, an even reading serves --spacing, and any a guess."""
        try:
            return as_dates(cells, self.options.dates)
        except ValueError:
            for order in ("day-first", "month-first"):
                with suppress(ValueError):
                    dates = as_dates(cells, order)
                    if guess or (self.options.spacing and Axis.labelled(dates, "").is_even):
                        return dates
            raise

    def read_labels_with_other_mark(self) -> None:
        """pandas writes the decimal mark that it is given in the cells, but not in the index."""
        if (
            self.values.shape[1] < 2
            or 0 not in self.words
            or not np.isnan(self.values[1:, 0]).all()
        ):
            return
        other = "." if self.decimal == "," else ","
        if not text.is_number(str(self.words[0][-1])):
            return
        numbers = text.parse_numbers(map(str, self.words[0]), other)
        if not np.isnan(numbers[1:]).any():
            self.values[:, 0] = np.fmax(numbers, self.values[:, 0])
            self.words[0][~np.isnan(numbers)] = None
            if not pd.notna(self.words[0]).any():
                del self.words[0]
            self.notes.append(f"the decimal mark in column 1 is {other!r}")

    def promote_first_row(self) -> None:
        if len(self.values) < 2 or self.lines is None:
            raise ValueError("the file has a header but no rows of numbers")
        self.notes.append(f"{self.place(0)} is a header")
        self.header, self.values, self.lines = self.first_row, self.values[1:], self.lines[1:]
        self.words = {c: run[1:] for c, run in self.words.items() if pd.notna(run[1:]).any()}
        self.empty = self.empty[self.empty > self.lines[0]]

    def require_numbers(self, columns: Any) -> None:
        found = [(int(self.is_text(c).argmax()), c) for c in columns if c in self.words]
        if not found:
            return
        row, column = min(found)
        word = str(self.words[column][row])
        where = f"{self.place(row)}, column {column + 1}: {quoted(word)}"
        if text.is_number(word):
            raise ValueError(
                f"{where} does not have the decimal mark {self.decimal!r} of the rest; "
                "correct it, or give --decimal"
            )
        if text.is_number(word[1:-1]) and word[0] + word[-1] == "()":
            raise ValueError(
                f"{where} may be negative or provisional; write it without the brackets"
            )
        if self.has_only_text(column) and len(self.values) > 1:
            raise ValueError(
                f"column {column + 1} holds text, such as {quoted(word)} on {self.place(row)}; "
                "values must be numbers, and coordinates numbers or dates"
            )
        remedy = "give --missing if it marks a missing cell"
        if self.options.columns:  # a point needs all its coordinates
            remedy = "correct it"
        raise ValueError(
            f"{where} is not a number; {remedy}, "
            "or give --skip-rows or --skip-footer if the line is not data"
        )
