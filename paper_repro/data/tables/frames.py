"""A pandas Series or DataFrame: its index is a coordinate, and a long table is put on its grid."""

from dataclasses import replace
from typing import Any

import pandas as pd

from paper_repro.data.arrays import real_array, with_nan
from paper_repro.data.dates import are_meant_as_dates, as_dates, unreadable
from paper_repro.data.grid import Axis, Grid
from paper_repro.data.options import ReadOptions
from paper_repro.data.sequences import is_counting, is_monotone
from paper_repro.data.tables.layout import Layout
from paper_repro.data.tables.lookalikes import warn_if_points
from paper_repro.data.tables.records import ERROR_NAME
from paper_repro.data.tables.table import Table

_ADVICE = "pass x.set_index([its coordinates])[its value], with any dates parsed, or x.to_numpy()"


def from_pandas(x: Any, needs_labels: bool) -> Grid:
    try:
        grid = _from_records(x, needs_labels)
        axes = () if grid else tuple(_axis(index, needs_labels) for index in x.axes)
    except ValueError as error:
        raise ValueError(
            f"x is not plainly a grid: {str(error).split(';')[0]}; {_ADVICE}"
        ) from None
    return grid or Grid(with_nan(real_array(x, "x")), axes)


def _records(frame: pd.DataFrame) -> Layout:
    table = Table.of(frame, ReadOptions())
    table.header = [str(name) for name in frame.columns]
    return Layout(table)


def _from_records(x: Any, needs_labels: bool) -> Grid | None:
    if x.size == 0:
        return None
    if x.ndim == 2 and x.shape[1] > 1:
        labelled = x.index.name is not None or x.index.dtype.kind not in "iu"
        has_errors = any(ERROR_NAME.search(str(name)) for name in x.columns[1:3])
        if x.index.nlevels > 1 or (labelled and (has_errors or not x.index.is_unique)):
            x, labelled = x.reset_index(allow_duplicates=True), False  # the index is a column too
        records = _records(x)
        if records.spanning(records.columns) or not labelled:
            long, named = records.is_long(), records.coordinate_names(records.columns)
            if long and (named or len(records.columns) > 2 or x.columns.dtype.kind != "i"):
                return records.to_grid(*records.choose())
            if long is None and named:
                raise ValueError("it names coordinates, but they fill no grid with one value")
            if x.columns.dtype.kind not in "iuf":
                warn_if_points(records.table.values, "pass x.to_numpy()")
        return None
    levels = x.index.nlevels
    if levels == 1 and (x.index.is_unique or not needs_labels or _labels(x.index) is None):
        return None
    frame = pd.DataFrame({t: x.index.get_level_values(t) for t in range(levels)})
    frame.columns = [f"axis {t}" if name is None else name for t, name in enumerate(x.index.names)]
    frame.insert(levels, "value", with_nan(real_array(x, "x")).ravel(), allow_duplicates=True)
    records = _records(frame)
    joined = [column for _, used in records.joined.values() for column in used[1:]]
    return records.to_grid([column for column in range(levels) if column not in joined], levels)


def _labels(index: pd.Index) -> Any:
    """Dates, or numbers that do more than count the rows; else None."""
    if index.nlevels > 1 or (isinstance(index, pd.RangeIndex) and index.name is None):
        return None
    if index.dtype.kind in "mM" and getattr(index, "tz", None) is None:
        return index.to_numpy()
    if hasattr(index, "calendar"):  # cftime
        return index.to_numpy()
    if index.dtype.kind not in "iuf" and (dates := as_dates(index)) is not None:
        return dates
    if index.dtype.kind == "O" and are_meant_as_dates(index, str(index.name)):
        raise unreadable(index, None)
    run = pd.to_numeric(index.astype(object), errors="coerce").to_numpy(float)
    # Whole numbers in no order and with no name are what sorting or joining frames leaves.
    shuffled = index.dtype.kind in "iu" and index.name is None and not is_monotone(run)
    return None if pd.isna(run).any() or is_counting(run) or shuffled else run


def _axis(index: pd.Index, needs_labels: bool) -> Axis:
    name = None if index.name is None else str(index.name)
    try:
        labels = _labels(index)
        if labels is not None and len(index) > 1:
            return replace(Axis.labelled(labels, name or "the index"), name=name)
    except ValueError:
        if needs_labels:
            raise
    return Axis(len(index), name)
