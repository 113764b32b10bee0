"""Coordinates as numbers, and the unit that leads back to what they were.

A unit is "" for plain numbers, "longitude", "duration" (in days), "days" (since 1970), "years"
(for months, which count as equal), or "days:" and the name of a model's calendar.
"""

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from paper_repro.data.arrays import Array, finite_array
from paper_repro.data.sequences import is_evenly_spaced
from paper_repro.data.wording import listed

_EPOCH = "days since 1970-01-01"
_DAY = np.timedelta64(1, "D")
LONGITUDE = re.compile(r"(?<![a-z])(x?lon(g|gitude)?s?|lng|degrees?_?e(ast)?)(?![a-z])", re.I)


def to_numbers(labels: Any, name: str, unit: str = "") -> tuple[Array, str]:
    """Numbers, dates or durations as floats and their unit. `unit` says how dates are counted."""
    run, unit = np.asarray(labels), getattr(labels, "attrs", {}).get("counted_in", unit)
    if hasattr(labels, "to_index") and getattr(labels.dtype, "tz", None):
        run = np.asarray(labels.to_index())  # some xarray releases give nanoseconds as integers
    first = run.flat[0] if run.size else None
    if hasattr(first, "calendar"):
        import cftime

        days = cftime.date2num(run, _EPOCH, run.flat[0].calendar)
        return finite_array(days, name), f"days:{run.flat[0].calendar}"
    if run.dtype.kind in "OU" and (isinstance(first, str) or hasattr(first, "year")):
        from paper_repro.data.dates import as_dates

        dates = as_dates(run.ravel())
        run = run if dates is None else dates.reshape(run.shape)
    elif hasattr(first, "total_seconds"):
        run = run.astype("timedelta64[us]")
    if run.dtype.kind == "m":
        return finite_array(run / _DAY, name), "duration"
    if run.dtype.kind != "M":
        return finite_array(labels, name), ""
    if unit == "years" or (not unit and np.datetime_data(run.dtype)[0] in "YM"):
        month = run.astype("datetime64[M]")
        part = (run - month.astype("M8[D]")) / ((month + 1).astype("M8[D]") - month)
        return finite_array(1970 + (month.astype(float) + part) / 12, name), "years"
    return finite_array((run - np.datetime64("1970-01-01")) / _DAY, name), "days"


def digits_as_dates(run: Array, name: str, order: str | None = None) -> np.ndarray | None:
    from paper_repro.data.dates import from_digits  # loads pandas

    return from_digits(run, name, order)


def to_labels(numbers: Array, unit: str) -> np.ndarray:
    """The inverse of `to_numbers`, to the ten microseconds that a float count of days resolves."""
    if unit.startswith("days:"):
        import cftime

        return np.asarray(cftime.num2date(numbers, _EPOCH, unit.removeprefix("days:")))
    if unit == "years":
        months = np.floor((numbers - 1970) * 12 + 1e-9)
        start, end = ((months + k).astype(int).astype("M8[M]").astype("M8[D]") for k in (0, 1))
        if not (part := np.round((numbers - 1970) * 12 - months, 9)).any():
            return start.astype("M8[M]")
        numbers = np.round((start.astype(float) + part * ((end - start) / _DAY)) * 86400) / 86400
    if unit in ("days", "years", "duration"):
        ticks = np.round(numbers * 8.64e9).astype(np.int64) * 10
        return ticks.astype("m8[us]" if unit == "duration" else "M8[us]")
    return numbers


def join_longitudes(run: Array, name: str) -> tuple[Array, str]:
    """Longitudes across 180° or 0° as one region. Their name shows them, or their even steps."""
    named = bool(LONGITUDE.search(name))
    if len(run) < 2 or not -180 <= run.min() <= run.max() <= min(run.min() + 360, 360):
        return run, ""
    levels = np.unique(run)
    gaps = np.diff(levels, append=levels[0] + 360)
    if gaps.max() > 1.5 * np.sort(gaps)[-2:][0] and gaps.argmax() < len(gaps) - 1:
        west = run > levels[gaps.argmax()]
        joined = np.where(west, run, run + 360) - (360 if levels[0] >= 0 else 0)
        if named or (len(levels) > 5 and is_evenly_spaced(np.unique(joined))):
            return joined, "longitude"
    return run, "longitude" if named else ""


def on_axis(labels: Any, unit: str, known: Any, name: str) -> Array:
    """Positions on an axis with that unit and the coordinates `known`. Numbers are in its unit."""
    if unit.startswith("days:") and np.asarray(labels).dtype.kind == "M":
        import cftime

        moments = np.asarray(labels, "M8[us]").tolist()
        labels = [
            cftime.datetime.strptime(f"{t:%F %T}", "%Y-%m-%d %H:%M:%S", unit[5:]) for t in moments
        ]
    numbers, found = to_numbers(labels, f"coords for {name}", unit)
    if not found and unit in ("days", "years") and (numbers > 1e5).all():
        dates = digits_as_dates(numbers, "date")
        numbers = numbers if dates is None else to_numbers(dates, name, unit)[0]
    if found not in ("", unit):
        held = "dates or durations of another kind" if unit not in ("", "longitude") else "numbers"
        raise TypeError(f"coords for {name} holds dates or durations, but the axis has {held}")
    if unit == "longitude":
        return numbers - 360 * np.round((numbers - (np.min(known) + np.max(known)) / 2) / 360)
    return numbers


def per_axis(coords: Any, dimension: int) -> list[Any]:
    """One run of labels per axis. In one dimension the enclosing list may be left out."""
    expected = f"coords must be a list of {dimension} one-dimensional arrays, one per axis"
    if isinstance(coords, str | Mapping) or not hasattr(coords, "__len__"):
        raise TypeError(expected)
    if dimension == 1 and len(coords) and np.ndim(next(iter(coords))) == 0:
        coords = [coords]
    if len(coords) != dimension:
        raise ValueError(f"{expected}, not of {len(coords)}")
    if any(np.ndim(run) != 1 for run in coords):
        raise ValueError(expected)
    return list(coords)


def one_array_per_axis(
    coords: Any, names: Sequence[str], units: Sequence[str] = (), known: Sequence[Any] = ()
) -> list[Array]:
    """The axes of a grid to predict on, for a fit with those names, units and coordinates."""
    return [
        on_axis(run, units[t] if units else "", known[t] if known else None, names[t])
        for t, run in enumerate(per_axis(coords, len(names)))
    ]


def columns_named(names: Sequence[str], columns: Iterable[Any]) -> list[Any] | None:
    """The column of each name, in any case, if all have one."""
    found = {str(c).lower(): c for c in columns} | {str(c): c for c in columns}
    matches = [found.get(name, found.get(name.lower())) for name in names]
    return None if None in matches or len(set(matches)) < len(names) else matches


def require_in_order(names: Sequence[str], columns: Sequence[str], remedy: str) -> None:
    """Columns stand for the axes in their order, unless one has the name of another axis."""
    axes, found = [name.lower() for name in names], [column.lower() for column in columns]
    if len(found) != len(axes) or any(
        c in axes and c != a for c, a in zip(found, axes, strict=True)
    ):
        raise ValueError(f"the points have {listed(columns)} for {listed(names)}; {remedy}")


def as_points(
    points: Any, names: Sequence[str], units: Sequence[str] = (), known: Sequence[Any] = ()
) -> Array:
    """An (m, d) array. The columns of a DataFrame or a mapping go by name if it has all names."""
    if isinstance(points, Mapping) or hasattr(points, "columns"):
        if (keys := columns_named(names, list(points))) is None:
            keys = list(points)
            require_in_order(names, [*map(str, keys)], "name a column per axis")
        columns: list[Any] = [np.atleast_1d(points[key]) for key in keys]
    else:
        table = np.asarray(points, dtype=object if isinstance(points, list | tuple) else None)
        table = table[:, None] if table.ndim == len(names) == 1 else table
        if table.ndim != 2 or table.shape[1] != len(names):
            raise ValueError(f"points must have the shape (m, {len(names)}), not {table.shape}")
        columns = [list(run) if run.dtype == object else run for run in table.T]
    return np.column_stack(one_array_per_axis(columns, names, units, known))
