"""Read the points to predict at from a file. Loads pandas."""

import os
from collections.abc import Sequence
from typing import Any

import numpy as np

from paper_repro.data.formats.detection import open_file
from paper_repro.data.grid import Grid, GridDescription
from paper_repro.data.grid.coordinates import digits_as_dates, is_dated, on_axis
from paper_repro.data.grid.pairing import pair_by_name, pair_by_position, pair_with_axes
from paper_repro.data.matching import coordinate_system, lies_far_outside
from paper_repro.data.options import ReadOptions
from paper_repro.data.reader import naming_the_file
from paper_repro.data.tables.records import Records
from paper_repro.data.tables.table import Table
from paper_repro.data.wording import counted, listed, quoted, warn

_REMEDY = "name the columns as the axes are named, or give --coords with a column per axis"
_SPREADSHEET_DAY_ZERO = np.datetime64("1899-12-30", "s")
_SKIPPED_ROW = ("skipped line", "skipped the")


def read_points(
    path: str | os.PathLike[str], model: GridDescription, **given: Any
) -> tuple[Sequence[str], list[np.ndarray]]:
    """The names of the axes, and the numbers or dates on each. Keywords are those of `read`."""
    wanted = ReadOptions(**given).coords
    options = ReadOptions(**given | {"coords": None, "layout": "matrix"})
    options.columns = len(model.names)
    with naming_the_file(path) as file:
        table = _as_table(open_file(file, options, []), options)
        _warn_of_skipped_rows(table)
        system = coordinate_system(wanted or table.header or [], model)
        if wanted:
            options.coords = wanted
            records = Records(table)
            columns = [records.find(name, "--coords") for name in wanted]
            if len(columns) != len(system.names):
                raise ValueError(f"--coords needs one column for each of {listed(system.names)}")
            _warn_if_crossed(wanted, system)
        else:
            records, columns = _coordinate_columns(table, system)
        runs = [records.labels(column) for column in columns]
        runs = [_numbers_as_dates(run, system, t, options.dates) for t, run in enumerate(runs)]
    return system.names, runs


def _as_table(found: Grid | Table, options: ReadOptions) -> Table:
    if isinstance(found, Grid):
        if not 0 < found.values.ndim < 3 or found.layout.startswith("variable"):
            raise ValueError("points must be a table with one row per point")
        return Table(found.values.reshape(len(found.values), -1), options)
    if options.header and found.header is None:
        found.promote_first_row()
    return found


def _warn_of_skipped_rows(table: Table) -> None:
    """The predictions are one per row, so a row that is left out shifts all those below it."""
    skipped = [n for n in table.notes if n.startswith(_SKIPPED_ROW) or "comment line" in n]
    if len(table.empty):
        skipped.append(f"skipped {counted(len(table.empty), 'empty line')} between points")
    if skipped:
        warn("; ".join(skipped))


def _warn_if_crossed(names: list[str], model: GridDescription) -> None:
    """--coords lists the columns in the order of the axes, whatever they are called."""
    if any(t != k for t, k in pair_by_name(names, model, _REMEDY).items()):
        pairs = ", ".join(map("{!r} as {!r}".format, names, model.names))
        warn(f"--coords goes by position, against the names of the columns: {pairs}")


def _coordinate_columns(table: Table, model: GridDescription) -> tuple[Records, list[int]]:
    header, axes = table.header or [], range(len(model.names))
    timed = [t for t in axes if model.role(t) == "time"]
    indexed = header[:1] == [""]
    # With no `coords`, columns of year, month, day and hour are joined into one date.
    table.options.coords = None if timed else ()
    records = Records(table, indexed)
    if records.joined and not _joins_the_time_axis(records, model, timed[0]):
        table.options.coords = ()
        records = Records(table, indexed)
    labels = [name or None for name in header] or [None] * table.values.shape[1]
    for first, (_, parts) in records.joined.items():
        for column in parts:
            labels[column] = model.names[timed[0]] if column == first and header else None
    if len(pair_by_name(labels, model, _REMEDY)) == len(axes):
        return records, pair_with_axes(labels, model, _REMEDY)
    if len(records.columns) != len(axes):
        records.refuse_bad_dates(table.words)
    pair_by_position([labels[column] for column in records.columns], model, _REMEDY)
    return records, records.columns


def _joins_the_time_axis(records: Records, model: GridDescription, t: int) -> bool:
    """False if a joined column is another axis, or if axis t has a column of its own."""
    parts = {records.name(column) for _, used in records.joined.values() for column in used}
    others = set(records.table.header or ()) - parts
    return parts.isdisjoint(set(model.names) - {model.names[t]}) and model.names[t] not in others


def _numbers_as_dates(
    run: np.ndarray, model: GridDescription, t: int, order: str | None
) -> np.ndarray:
    """On an axis of dates, 20211231 is a date, and so is a spreadsheet's number of a day."""
    if model.role(t) != "time" or run.dtype.kind != "f":
        return run
    unit, known, name = model.unit(t), model.coords[t], model.names[t]
    counting = str(model.attributes(t).get("units", ""))
    if not (is_dated(unit) or counting.startswith(("month", "year"))):
        return run
    if run.min() > 1e5 and (dates := digits_as_dates(run, "date", order)) is not None:
        return dates
    if not (lies_far_outside(run, known).all() and 60 < run.min() <= run.max() < 1e5):
        return run
    dates = _SPREADSHEET_DAY_ZERO + np.round(run * 86400).astype("m8[s]")
    if lies_far_outside(on_axis(dates, unit, known, name, counting), known).all():
        return run
    first = np.datetime_as_string(dates[0], "auto")
    warn(f"took {quoted(name)} as a spreadsheet's day numbers, so that {run[0]:g} is {first}")
    return dates
