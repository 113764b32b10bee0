"""A long table: each row holds coordinates and a value, in any order."""

import math
import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cache, cached_property

import numpy as np
import pandas as pd

from paper_repro.data.dates import are_meant_as_dates, from_digits, month_numbers, unreadable
from paper_repro.data.grid import Axis, Grid
from paper_repro.data.tables.levels import close_pairs, distinct_levels, merge_rounded
from paper_repro.data.tables.table import Table
from paper_repro.data.tables.text import MAX_CELLS
from paper_repro.data.wording import counted, listed, quoted, shape_text

ERROR_NAME = re.compile(r"(?i)(?<![a-z])(err(or)?s?|unc\w*|sigma|sd|se|std\w*)(?![a-z])|^e_|err$")
REPEAT_NAME = re.compile(r"(?i)rep(eat|licate|lication|etition)?s?|seed|trial")
_TIME_PARTS = {
    "year": "y(ea)?r|yyyy|yy|jahr|ann?[eéo]+|año",
    "month": "mo(n(th|at)?)?|mm|mth|mois|mes",
    "quarter": "qtr|quarter",
    "day": "day|dd|dy|tag|jour|d[ií]a",
    "yday": "doy|yday|day.?of.?year",
    "h": "h(ou)?r|hh",
    "m": "min(ute)?|mm",
    "s": "sec(ond)?|ss",
}


class Records:
    """`columns` are those that hold numbers or dates, and are not row names."""

    def __init__(self, table: Table, indexed: bool = False) -> None:
        self.table, self.name, self.count = table, table.name, len(table.values)
        self._guessed = {
            column: dates
            for column in table.words
            if table.has_only_text(column)
            and (dates := table.dates(table.words[column], guess=True)) is not None
        }
        self.dated = dict(self._guessed)
        self._factored: dict[int, tuple[np.ndarray, np.ndarray]] = {}
        self.cells_addressed = cache(self._cells_addressed)
        if any(run.dtype.kind == "m" for run in self.dated.values()):  # 20211231 beside 18:00
            first = from_digits(table.values[:, 0], "date")
            self.dated |= {} if first is None else {0: first}
        self.columns = [
            column
            for column in range(table.values.shape[1])
            if column in self.dated or not (table.has_only_text(column) or column < indexed)
        ]
        self.joined: dict[int, tuple[np.ndarray | None, list[int]]] = {}
        if table.options.coords is None:
            self._join_times()

    def _join_times(self) -> None:
        """Year, month, day and hour in columns of their own are one coordinate, not four."""
        table, parts = self.table, dict[str, int]()
        for column, name in enumerate(table.header or ()):
            word = name.lower().partition("(")[0].strip()
            unseen = [
                p for p in _TIME_PARTS if p not in parts and re.fullmatch(_TIME_PARTS[p], word)
            ]
            if unseen and name != table.options.value:
                parts[unseen[0]] = column
        values = table.values
        if not table.header and values.shape[1] > 2 and 1700 <= values[0, 0] < 2300:
            parts = {"year": 0, "month": 1} if {1, 12} <= set(values[:, 1]) else {}
            if parts and values.shape[1] > 3 and 28 <= values[:, 2].max() <= 31:
                parts["day"] = 2
        runs = {part: values[:, column] for part, column in parts.items()}
        if parts.get("month") in table.words:
            runs["month"] = month_numbers(table.words[parts["month"]])
        runs = {part: run.astype(int) for part, run in runs.items() if (run % 1 == 0).all()}
        if "quarter" in runs and "month" not in runs:
            parts["month"], runs["month"] = parts["quarter"], 3 * runs["quarter"] - 2
        days = [column for column, run in self.dated.items() if run.dtype.kind == "M"]
        start = None
        shift: np.ndarray | None = np.zeros(self.count, "m8[s]")
        if len(days) == 1:
            used = days
        elif "year" in runs and {"month", "yday"} & runs.keys():
            month, used = runs.get("month", np.ones(1, int)), []
            start = (12 * (runs["year"] - 1970) + month - 1).astype("M8[M]")
            day = runs.get("day", runs.get("yday") if "month" not in runs else None)
            dates = start if day is None else start + (day - 1).astype("m8[D]")
            period = "M8[M]" if "month" in runs else "M8[Y]"
            if month.min() < 1 or month.max() > 12 or (dates.astype(period) != start).any():
                return
            start, shift = dates, None if day is None else shift
            used = [parts[part] for part in ("year", "month", "day", "yday") if part in runs]
        else:
            return
        for column, run in self.dated.items():
            if run.dtype.kind == "m" and shift is not None:
                used, shift = [*used, column], shift + run
        for part in "hms" if "h" in runs and shift is not None and runs["h"].max() <= 24 else "":
            if part in runs:
                used, shift = [*used, parts[part]], shift + runs[part].astype(f"m8[{part}]")
        if len(used) > 1:
            first = self.dated[used[0]] if start is None else start
            self.dated[used[0]] = first if shift is None else first + shift
            self.columns = [column for column in self.columns if column not in used[1:]]
            self.joined[used[0]] = start, used

    def run(self, column: int) -> np.ndarray:
        """A column as floats that rise with it."""
        if (dates := self.dated.get(column)) is None:
            return self.table.values[:, column].astype(float, copy=False)
        return np.where(np.isnat(dates), np.nan, dates.view(np.int64))

    @cached_property
    def levels(self) -> dict[int, np.ndarray]:
        """The distinct numbers of each column that has mostly numbers."""
        found = {}
        for column in self.columns:
            run = self.run(column)
            if 2 * np.count_nonzero(np.isfinite(run)) > self.count:
                found[column] = self._levels_of(column, run)
        return found

    def _levels_of(self, column: int, run: np.ndarray) -> np.ndarray:
        if column in self.dated:
            return distinct_levels(run, exact=True)
        # Hashing a column of few levels is quicker than sorting it, and the grid needs it later.
        sample = run[:: max(1, self.count // 5000)]
        is_long_and_narrow = self.count > 10**4 and len(self.columns) <= 12
        if is_long_and_narrow and 2 * len(np.unique(sample)) < len(sample):
            return distinct_levels(self._factors(column)[1])
        levels = distinct_levels(run)
        return distinct_levels(self._factors(column)[1]) if len(close_pairs(levels)) else levels

    def _factors(self, column: int) -> tuple[np.ndarray, np.ndarray]:
        """Each row's index into the column's distinct entries, and those entries."""
        if column not in self._factored:
            run = self.dated[column] if column in self.dated else self.run(column)
            if (run[1:] > run[:-1]).all():
                return np.arange(self.count), run
            codes, distinct = pd.factorize(run.view(np.int64))
            distinct = distinct.view(run.dtype)
            if column not in self.dated:
                distinct = merge_rounded(distinct, codes)
            self._factored[column] = codes, distinct
        return self._factored[column]

    def _cells_addressed(self, columns: Sequence[int]) -> int:
        flat = np.zeros(self.count, int)
        for column in columns:
            (codes, distinct), levels = self._factors(column), self.levels[column]
            flat *= len(levels)
            flat += np.searchsorted(levels[1:], distinct.astype(float), "right").take(codes)
        return int(np.count_nonzero(np.bincount(flat)))

    def find(self, wanted: str, flag: str) -> int:
        """The column of that name, or else of that number, counting from 1."""
        header, width = self.table.header or [], self.table.values.shape[1]
        matches = [column for column, name in enumerate(header) if name == wanted]
        if len(matches) > 1:
            raise ValueError(f"{flag}: several columns are named {quoted(wanted)}; give a number")
        if matches or (wanted.isdecimal() and 1 <= int(wanted) <= width):
            return matches[0] if matches else int(wanted) - 1
        several = [part.strip() for part in wanted.split(",")]
        if (
            flag == "--value"
            and len(several) > 1
            and all(n in header or n.isdecimal() for n in several)
        ):
            raise ValueError(
                f"a fit has one output, but --value names {listed(several)}; run one fit per output"
            )
        names = f"one of {listed(header)} or " if header else ""
        raise ValueError(
            f"{flag}: there is no column {quoted(wanted)}; give {names}a number from 1 to {width}"
        )

    def refuse_bad_dates(self, columns: Iterable[int]) -> None:
        for column in columns:
            cells = self.table.words.get(column)
            if cells is not None and are_meant_as_dates(cells, self.name(column)):
                raise unreadable(self.table.cells(column, 10_000), self.table.options.dates)

    def labels(self, column: int) -> np.ndarray:
        """The numbers or dates of a column of coordinates, none of them absent or guessed."""
        table, run = self.table, self.dated.get(column)
        if run is None:
            self.refuse_bad_dates([column])
            table.require_numbers([column])
            run = table.values[:, column].astype(float, copy=False)
        elif column in self._guessed and not re.match(r"\d{4}", str(table.words[column][0])):
            correction = table.dates(table.words[column]) - self._guessed.pop(column)
            run = self.dated[column] = run + correction
            self._factored.pop(column, None)
        if not (known := np.isfinite(run)).all():
            raise ValueError(
                f"{table.place(int(known.argmin()))} has no finite coordinate in "
                f"{quoted(self.name(column))}; complete it or remove it"
            )
        return run

    def _axis(self, column: int) -> tuple[Axis, np.ndarray]:
        self.labels(column)  # refuses what is absent or ambiguous
        codes, distinct = self._factors(column)
        start, used = self.joined.get(column, (None, []))
        name = self.name(column) if start is None else "time"
        axis = Axis.labelled(distinct, name, self.table.options.dates)
        levels = distinct_levels(axis.positions)
        if len(levels) < len(distinct) and (
            merged := len(np.unique(self.run(column))) - len(levels)
        ):
            self.table.notes.append(
                f"levels of {quoted(name)} that differ only by rounding are taken as one, "
                f"which leaves {len(levels):,} of {len(levels) + merged:,}"
            )
        if used:
            self.table.notes.append(f"{listed([*map(self.name, used)])} make one time axis")
        if not np.array_equal(levels, axis.positions):
            codes = np.searchsorted(levels[1:], axis.positions, "right")[codes]
        return replace(axis, length=len(levels), coordinates=levels), codes

    def to_grid(self, coordinates: list[int], value: int, errors: int | None = None) -> Grid:
        """Axes follow the order of `coordinates` and ascend. A cell with no row is missing."""
        table, notes = self.table, self.table.notes
        axes, indices = zip(*map(self._axis, coordinates), strict=True)
        measured = [value] if errors is None else [value, errors]
        table.require_numbers(measured)
        cells = math.prod(shape := tuple(axis.length for axis in axes))
        if cells > max(min(10 * self.count, 2 * MAX_CELLS), 2500):
            raise ValueError(
                f"{counted(self.count, 'row')} span a grid of {shape_text(shape[:8])}"
                f"{' × ...' * (len(shape) > 8)} and leave it nearly empty; "
                "scattered points cannot be fitted, since the model needs a grid"
            )
        flat = indices[0]
        for length, index in zip(shape[1:], indices[1:], strict=True):
            flat = flat * length + index
        counts, slot = np.bincount(flat, minlength=cells), np.zeros(1, int)
        joined = [column for c in coordinates for column in self.joined.get(c, (0, [c]))[1]]
        unused = [c for c in range(table.values.shape[1]) if c not in (*joined, *measured)]
        notes.append(f"the values are {quoted(self.name(value))}")
        notes += [f"their errors are {quoted(self.name(c))}" for c in measured[1:]]
        if unused:
            notes.append(f"did not use {listed([*map(self.name, unused)])}")
        if absent := cells - int(np.count_nonzero(counts)):
            notes.append(f"there is no row for {counted(absent, 'cell')}")
        if counts.max() > 1:
            slot = self._slots(flat, measured, unused)
            if (most := int(slot.max()) + 1) * cells > max(MAX_CELLS, 2 * self.count):
                raise ValueError(f"one of {cells:,} cells has {most:,} rows; average or thin them")
            kind = (
                "hold repeated observations" if most > 1 else "only copy others, and are left out"
            )
            notes.append(f"{counted(self.count - cells + absent, 'further row')} {kind}")
        arrays, depth = [], int(slot.max()) + 1
        places = flat if depth == 1 else flat * depth + slot
        for column in measured:
            array = np.full(cells * depth, np.nan, np.result_type(table.values, "f4"))
            array[places] = table.values[:, column]
            arrays.append(array.reshape((*shape, depth) if depth > 1 else shape))
        grid = Grid(arrays[0], axes, "a long table", tuple(notes), name=self.name(value))
        return grid.holding(*arrays)

    def _slots(self, flat: np.ndarray, measured: list[int], unused: list[int]) -> np.ndarray:
        """Number the rows of each cell, unless they are copies or a column sets them apart."""
        table = self.table
        rows = pd.DataFrame(table.values[:, measured].astype(float)).assign(cell=flat)
        for column in unused if table.options.coords is None else ():
            codes, kinds = pd.factorize(table.words.get(column, table.values[:, column]))
            name = self.name(column)
            if ERROR_NAME.search(name) or REPEAT_NAME.fullmatch(name) or 2 * len(kinds) > len(flat):
                continue
            if pd.Index(flat * (len(kinds) + 1) + codes).is_unique:
                second = int(pd.Index(flat).duplicated().argmax())
                first = int((flat == flat[second]).argmax())
                raise ValueError(
                    f"{table.place(first)} and {table.place(second)} "
                    f"both give one cell but differ in {quoted(name)}; keep the rows of one "
                    "kind, or give --coords to take them as repeated observations"
                )
        if len(rows.drop_duplicates()) == rows["cell"].nunique():
            return np.zeros(1, int)
        return rows.groupby("cell").cumcount().to_numpy()
