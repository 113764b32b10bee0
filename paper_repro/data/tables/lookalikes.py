"""Tables that could pass for a matrix or a series, although their columns are coordinates."""

import math
import re
from itertools import combinations

import numpy as np

from paper_repro.data.grid import Axis, Grid
from paper_repro.data.sequences import is_evenly_spaced, is_monotone
from paper_repro.data.tables.table import Table
from paper_repro.data.wording import shape_text, warn

_WIDEST, _FEWEST_ROWS, _SAMPLE = 12, 10, 5000
_DECLARED = re.compile(
    r"(?i)(?<![a-z])(n[xyz]|[sd][xyz]|nrows|ncols)[ \t]*[:=,;]?[ \t]*(\d{1,9}(?:\.\d+)?)(?![\w.])"
)


def signs_of_points(values: np.ndarray) -> str | None:
    """Why the rows seem to be points, each with coordinates and a value; None if they do not."""
    values = values[:_SAMPLE]
    values = values[np.isfinite(values).all(axis=1)].astype(float)
    height, width = values.shape
    if not 3 <= width <= _WIDEST or height < max(_FEWEST_ROWS, 2 * width):
        return None
    if pair := _columns_that_address_cells(values):
        return f"columns {pair[0] + 1} and {pair[1] + 1} give each row its own cell of a grid"
    if is_unordered_design(values[:, :-1]):
        return "the columns are spread evenly, and each row is unrelated to the next"
    if _has_unlike_columns(values):
        return "neighbouring columns hold numbers of quite different sizes"
    return None


def _columns_that_address_cells(values: np.ndarray) -> tuple[int, int] | None:
    levels = [np.unique(column) for column in values.T]
    most = max(map(len, levels))
    few = [c for c, run in enumerate(levels) if 2 < len(run) <= most / 3 and is_evenly_spaced(run)]
    for pair in combinations(few, 2):
        if len(np.unique(values[:, pair], axis=0)) == len(values):
            return pair
    return None


def is_unordered_design(columns: np.ndarray) -> bool:
    """As a Latin hypercube or a random sample is. It may be sorted by one column."""
    columns = columns[:_SAMPLE]
    columns = columns[np.isfinite(columns).all(axis=1)]
    if len(columns) < _FEWEST_ROWS or columns.shape[1] < 2:
        return False
    columns = columns[:, [2 * len(np.unique(column)) > len(column) for column in columns.T]]
    if columns.shape[1] < 2:
        return False
    standard = (columns - columns.mean(axis=0)) / columns.std(axis=0)
    correlation_with_next_row = (standard[1:] * standard[:-1]).mean(axis=0)
    shuffled = standard[:, np.abs(correlation_with_next_row) < 0.5]
    if shuffled.shape[1] < max(columns.shape[1] - 1, 1):
        return False
    # The fourth moment is 1.8 for a uniform spread, and 3 for normal noise.
    return bool((shuffled**4).mean() < 2.15)


def _has_unlike_columns(values: np.ndarray) -> bool:
    """Whether a column lies far from the next, other than by a trend across the matrix."""
    middles, spreads = np.median(values, axis=0), np.ptp(values, axis=0)
    far = np.abs(np.diff(middles)) > 10 * np.maximum(spreads[1:], spreads[:-1])
    sizes = np.abs(middles) + spreads
    unlike = np.maximum(sizes[1:], sizes[:-1]) > 50 * np.minimum(sizes[1:], sizes[:-1])
    return bool((far & unlike & (spreads[1:] > 0) & (spreads[:-1] > 0)).any()) and not (
        is_monotone(middles) and is_monotone(spreads)
    )


def warn_if_points(values: np.ndarray, remedy: str) -> None:
    """For values that are about to be read as a matrix. `remedy` says how to confirm that."""
    if sign := signs_of_points(values):
        warn(
            f"the {shape_text(values.shape)} table is read as a matrix, but its columns look like "
            f"the coordinates and values of scattered points: {sign}. If so, the fit means "
            f"nothing. If it really is a matrix, {remedy}"
        )


def grid_of_declared_shape(table: Table) -> Grid | None:
    """A single column under a heading such as "NX 14, NY 12", in which x runs fastest."""
    declared = {key.lower(): float(number) for key, number in _DECLARED.findall(table.heading)}
    for alias, key in (("ncols", "nx"), ("nrows", "ny")):
        if alias in declared:
            declared.setdefault(key, declared[alias])
    if table.values.shape[1] != 1 or not {"nx", "ny"} <= declared.keys():
        return None
    shape = tuple(int(declared.get(f"n{name}", 1)) for name in "zyx")
    if math.prod(shape) != len(table.values):
        raise ValueError(
            f"the heading declares {shape_text(shape[::-1])} cells, but {len(table.values):,} "
            "values follow; correct the heading, or write NA in missing cells"
        )
    table.require_numbers([0])
    axes = tuple(
        Axis(length, name, spacing=declared.get(f"s{name}") or declared.get(f"d{name}") or None)
        for length, name in zip(shape, "zyx", strict=True)
    )
    notes = (*table.notes, "the heading gives the shape, and x is taken to run fastest")
    return Grid(table.values.reshape(shape), axes, "a single column", notes)
