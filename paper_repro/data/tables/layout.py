"""Decide whether a table is a matrix or a long table, and which columns are the coordinates."""

import math
import re
from itertools import combinations

import numpy as np
import pandas as pd

from paper_repro.data.dates import from_digits
from paper_repro.data.grid import Grid
from paper_repro.data.sequences import is_counting, is_evenly_spaced, is_monotone
from paper_repro.data.tables.lookalikes import (
    grid_of_declared_shape,
    is_unordered_design,
    signs_of_points,
    warn_if_points,
)
from paper_repro.data.tables.matrix import (
    grid_from_matrix,
    has_index_column,
    has_month_columns,
    is_series,
    settle_header,
)
from paper_repro.data.tables.records import ERROR_NAME, REPEAT_NAME, Records
from paper_repro.data.tables.table import Table
from paper_repro.data.wording import counted, listed, quoted, warn

_COORDINATE = re.compile(
    r"(?i)([xyztijk]|x[123]|row|col|column|index|lon|long|longitude|lat|latitude|easting|northing"
    r"|time|timestamp|datetime|date|y+mm(dd)?|day|month|year|m?jd|depth|distance|position)"
    r"( ?[(\[].*)?"
)
# The search tries subsets of the columns, so in wider tables nearly all must be coordinates.
_WIDEST_SEARCH = 12
# With fewer rows, whole numbers in a matrix fill most of a grid, or are in order, by chance.
_SURE_GRID, _SURE_ORDER = 12, 6


def grid_from_table(table: Table) -> Grid:
    options = table.options
    settle_header(table)
    if options.layout == "matrix":
        return grid_from_matrix(table)
    if not options.asks_for_long and (grid := grid_of_declared_shape(table)):
        return grid
    indexed = has_index_column(table) if options.row_names is None else options.row_names
    layout = Layout(table, indexed)
    if not (layout.dated or options.coords or options.spacing):
        layout.refuse_bad_dates(list(table.words)[:1])
    long = options.asks_for_long or layout.is_long()
    has_dated_rows = 0 in table.words and 0 in layout.dated and (indexed or options.spacing)
    if long is None and not has_dated_rows:
        raise ValueError(layout.why_no_grid())
    if not long:
        if len(layout.columns) <= _WIDEST_SEARCH and not layout.dated:
            warn_if_points(table.values[:, layout.columns], "--layout matrix says so")
        return grid_from_matrix(table)
    if len(table.empty):
        table.notes.append(f"skipped {counted(len(table.empty), 'empty line')}")
    return layout.to_grid(*layout.choose())


class Layout(Records):
    def coordinate_names(self, columns: list[int]) -> list[int]:
        return [c for c in columns if c in self.dated or _COORDINATE.fullmatch(self.name(c))]

    def spanning(self, columns: list[int], spare: int = 1, repeats: bool = False) -> list[int]:
        """Those of the columns that plainly span a grid of two or more axes, leaving `spare`."""
        smallest = 2 if len(columns) <= _WIDEST_SEARCH else len(columns) - 2
        if len(columns) < 2 + spare or self.count < 2**smallest:
            return []
        counts = {c: len(self.levels.get(c, ())) for c in columns}
        varying = [c for c in columns if counts[c] > 1 and not REPEAT_NAME.fullmatch(self.name(c))]
        for size in range(min(len(varying), len(columns) - spare), smallest - 1, -1):
            # Two columns of a small matrix of whole numbers may span a grid by chance.
            if size < len(columns) - spare and self.count <= 2 * len(columns):
                break
            for subset in combinations(varying, size):
                cells = math.prod(counts[column] for column in subset)
                if repeats:
                    # The values are what varies most, and nothing but coordinates varies less.
                    rest = [counts[c] for c in self.unmarked(varying) if c not in subset]
                    fits = min(rest, default=math.inf) >= 2 * max(counts[c] for c in subset)
                    if fits and cells < 2 * self.count and self.cells_addressed(subset) > cells / 2:
                        return list(subset)
                elif 0.8 * self.count <= cells < 2 * self.count and (
                    self.cells_addressed(subset) >= 0.9 * self.count
                ):
                    return list(subset)
        return []

    def unmarked(self, columns: list[int]) -> list[int]:
        """Without those named as errors or as the number of a repeat."""
        names = {column: self.name(column) for column in columns}
        return [
            c for c, n in names.items() if not (ERROR_NAME.search(n) or REPEAT_NAME.fullmatch(n))
        ]

    def series(self, columns: list[int]) -> list[int]:
        """The one column that is plainly the coordinate of a series, if there is one."""
        named = [c for c in self.coordinate_names(columns) if len(self.levels.get(c, ())) != 1]
        columns = self.unmarked(columns) or columns
        if len(dated := [c for c in columns if c in self.dated]) == 1 and (
            len(named) == 1 or len(self.levels.get(dated[0], ())) == self.count
        ):
            return dated
        if len(columns) == 2:  # with one coordinate, y and z are the usual names of the value
            named = [c for c in named if self.name(c).lower() not in ("y", "z", "depth")]
        if len(named) == 1 or (len(named) > 1 and len(columns) > 2):
            return named if len(named) == 1 else []
        for column in columns if self.count >= 4 else ():
            levels = self.levels.get(column, np.empty(0))
            if len(levels) == self.count and is_evenly_spaced(levels):
                return [column]
        first = self.run(columns[0])
        if np.isfinite(first).all() and from_digits(first, self.name(columns[0])) is not None:
            return columns[:1]
        if len(columns) == 2 and self.count >= _SURE_ORDER and is_monotone(first):
            return columns[:1]
        return []

    def is_long(self) -> bool | None:
        """None where the table could be either."""
        columns, height, header = self.columns, self.count, self.table.header
        if (width := len(columns)) < 2 or height < 2 or has_month_columns(self.table):
            return False
        names = [self.name(column) for column in columns]
        numbered = bool(header) and (is_series(names) or (width > 2 and is_series(names[1:])))
        named = bool(header) and not numbered
        if spanning := self.spanning(columns):
            full = height == math.prod(len(self.levels[column]) for column in spanning)
            if named or height >= _SURE_GRID or full:
                return True
        coordinates = self.coordinate_names(columns)
        if len(coordinates) > 1 and named and self.spanning(columns, repeats=True):
            return True
        varying = self.unmarked(columns)
        if named and coordinates and width <= _WIDEST_SEARCH:  # a station's number is no axis
            varying = [column for column in varying if len(self.levels.get(column, ())) != 1]
        if len(varying) == 2 and (named or columns[0] == 0) and self.series(columns):
            return True
        if self.joined:
            return True
        # The columns of a spreadsheet run through x, y and z too.
        if spanning or (
            named and len(coordinates) > 1 and not {"A", "B"} <= {*map(str.upper, names)}
        ):
            return None
        if width <= (8 if named else 3) and not numbered and (width == 2 or height >= 4 * width):
            return None
        if not 3 <= width <= 8 or height < 2 * width:
            return False
        # Two columns with few values each may be a sparse or repeated grid.
        counts = [len(self.levels.get(column, ())) for column in columns]
        return None if min(counts[:2]) > 1 and 2 * max(counts[:2]) <= max(counts[2:]) else False

    def why_no_grid(self) -> str:
        """Why `is_long` gave None, with only such advice as would lead to a sensible fit."""
        what = f"the table ({listed([*map(self.name, self.columns)])})"
        if (column := self._category()) is not None:
            kinds = listed([str(word) for word in pd.unique(self.table.words[column])])
            return (
                f"the column {quoted(self.name(column))} holds text ({kinds}), which cannot be an "
                "axis; fit the rows of each kind on their own, or write it as numbers"
            )
        if self.table.header and len(self.spanning(self.columns, spare=0)) == len(self.columns):
            return f"{what} lists the cells of a grid, but has no column of values; add one"
        named = self.coordinate_names(self.columns) if len(self.columns) > 2 else []
        unrepeated = [c for c in named[:2] if len(self.levels.get(c, ())) > 0.8 * self.count]
        values = self.table.values[:, self.columns]
        if len(unrepeated) == 2 or is_unordered_design(values[:, :-1]):
            return (
                f"{what} seems to hold scattered points, whose coordinates fill no grid; "
                "the model needs a value at most combinations of a few levels per axis"
            )
        if len(named) > 1 or signs_of_points(values):
            return (
                f"{what} seems to hold coordinates, but they do not plainly fill a grid; "
                "if they lie on one, give --layout long with --coords and --value"
            )
        return (
            f"{what} is not plainly a matrix, nor coordinates that fill a grid and one value; "
            "give --layout matrix if every cell is a value, or else --layout long with --coords "
            "and --value"
        )

    def _category(self) -> int | None:
        """A column of a few words that tells apart the rows which share their coordinates."""
        factors = [c for c in self.columns if 1 < len(self.levels.get(c, ())) <= self.count / 4]
        texts = [c for c in self.table.words if c not in self.columns]
        if not factors or not texts:
            return None
        rows = pd.DataFrame({column: self.run(column) for column in factors})
        for column in texts:
            codes, kinds = pd.factorize(self.table.words[column])
            with_kind = rows.assign(kind=codes)
            if (
                2 * len(kinds) <= self.count
                and with_kind.duplicated().sum() < rows.duplicated().sum()
            ):
                return column
        return None

    def _warn_of_unused_coordinates(self, coordinates: list[int], used: list[int | None]) -> None:
        """One column may order the rows of a scattered design, which is then no series."""
        others = [c for c in self.unmarked(self.columns) if c not in (*coordinates, *used)]
        if len(coordinates) > 1 or coordinates[0] in self.dated or not others:
            return
        varying = [c for c in others if len(self.levels.get(c, ())) > 1]
        suspects = self.coordinate_names(varying)
        if is_unordered_design(self.table.values[:, [*coordinates, *varying]]):
            suspects = varying
        if suspects:
            warn(
                f"the table is read as a series along {quoted(self.name(coordinates[0]))}, but "
                f"{listed([*map(self.name, suspects)])} may be coordinates too. If the rows are "
                "scattered points, the fit means nothing. If they are a series, --coords says so"
            )

    def choose(self) -> tuple[list[int], int, int | None]:
        """The columns of the coordinates, the value and its error."""
        options = self.table.options
        if len(self.columns) < 2 and not (options.coords and options.value):
            raise ValueError("a long table needs a column of coordinates and a column of values")
        value = self.find(options.value, "--value") if options.value else None
        errors = self.find(options.errors, "--errors") if options.errors else None
        free = [column for column in self.columns if column not in (value, errors)]
        spare = int(value is None)
        if options.coords is not None:
            coordinates = [self.find(name, "--coords") for name in options.coords]
        elif len(free) == 1 or not free:
            coordinates = free
        else:
            timed = [c for c in self.joined if len(self.levels.get(c, ())) == self.count]
            pair = [column for column in self.columns if column != errors]
            coordinates = (
                timed
                or self.spanning(free, spare)
                or (len(self.coordinate_names(free)) > 1 and self.spanning(free, spare, True))
                or [column for column in self.series(pair) if column != value]
                or self.unmarked(free)[: -1 if spare else None]
            )
        if value is None:
            candidates = [column for column in free if column not in coordinates]
            value = self._only_value(candidates, may_be_matrix=len(coordinates) < 2)
        if not coordinates or len({*coordinates, value, errors}) < len(coordinates) + 2:
            raise ValueError("--coords, --value and --errors must name different columns")
        if options.coords is None:
            self._warn_of_unused_coordinates(coordinates, [value, errors])
        return coordinates, value, errors

    def _only_value(self, candidates: list[int], may_be_matrix: bool) -> int:
        if not candidates:
            raise ValueError("--coords leaves no column for the value")
        measured = candidates
        if len(candidates) > 1:
            measured = [c for c in self.unmarked(candidates) if self._may_be_measured(c)]
        if len(measured) != 1:
            names = listed([self.name(column) for column in measured or candidates])
            other_way = ", or give --layout matrix" if may_be_matrix else ", one fit per output"
            raise ValueError(f"the value may be any of {names}; choose one with --value{other_way}")
        return measured[0]

    def _may_be_measured(self, column: int) -> bool:
        """Whether the column holds numbers that vary, and do more than count the rows."""
        if column in self.dated:
            return False
        run = self.run(column)
        levels = np.unique(run[~np.isnan(run)])
        return len(levels) > 1 and not (len(levels) == self.count and is_counting(levels))
