"""Coordinates as numbers, and the unit that leads back to what they were.

A unit is "" for plain numbers, "longitude", "duration" (in days), "days" (since 1970), "years"
(for months, which count as equal), "days:" and the name of a model's calendar, or "days since "
and a moment (for times so close together that days since 1970 would lose their gaps).
"""

import re
from collections.abc import Mapping
from typing import Any

import numpy as np

from paper_repro.data.arrays import Array, finite_array
from paper_repro.data.sequences import is_evenly_spaced

_EPOCH = "days since 1970-01-01"
_DAY = np.timedelta64(1, "D")
_SINCE = "days since "
_FINEST_GAP = np.timedelta64(10, "ms")  # days since 1970 resolve it to 1 part in 30,000
_MONTHS_SINCE = re.compile(r"(month|year)s? since (\d{1,4})(?:-(\d\d?))?(?:-(\d\d?))?", re.I)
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
    if not unit and _is_finely_spaced(run):
        unit = f"{_SINCE}{run.min()}"
    if unit.startswith(_SINCE):
        return finite_array((run - np.datetime64(unit.removeprefix(_SINCE))) / _DAY, name), unit
    return finite_array((run - np.datetime64("1970-01-01")) / _DAY, name), "days"


def _is_finely_spaced(moments: np.ndarray) -> bool:
    if np.datetime_data(moments.dtype)[0] not in ("ms", "us", "ns") or np.isnat(moments).any():
        return False
    gaps = np.diff(np.sort(moments.ravel(), kind="stable"))
    return bool(((gaps > 0 * _DAY) & (gaps < _FINEST_GAP)).any())


def is_dated(unit: str) -> bool:
    return unit == "years" or unit.startswith("days")


def span_text(positions: Array, unit: str) -> str:
    """One position, or "first to last", as the user knows them."""
    if not is_dated(unit) or np.abs(positions).max() > (1e4 if unit == "years" else 1e6):
        suffix = " days" if unit == "duration" else ""
        return " to ".join(f"{position:.10g}" for position in positions) + suffix
    labels = to_labels(positions, unit)
    texts = np.datetime_as_string(labels, "auto") if labels.dtype.kind == "M" else labels
    return " to ".join(map(str, texts))


def digits_as_dates(run: Array, name: str, order: str | None = None) -> np.ndarray | None:
    from paper_repro.data.dates import from_digits  # loads pandas

    return from_digits(run, name, order)


def to_labels(numbers: Array, unit: str) -> np.ndarray:
    """The inverse of `to_numbers`, to the ten microseconds that a float count of days resolves."""
    if unit.startswith("days:"):
        import cftime

        return np.asarray(cftime.num2date(numbers, _EPOCH, unit.removeprefix("days:")))
    if unit.startswith(_SINCE):
        origin = np.datetime64(unit.removeprefix(_SINCE), "ns")
        return origin + np.round(numbers * 8.64e13).astype("m8[ns]")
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


def on_axis(labels: Any, unit: str, known: Any, name: str, counting: str = "") -> Array:
    """Positions on an axis with that unit and the coordinates `known`. Numbers are in its unit.

    `counting` is the attribute "units" of an axis of plain numbers. If it is like "months since
    1960-01-01", the axis takes dates too.
    """
    if not unit and (since := _MONTHS_SINCE.match(counting)):
        years, found = to_numbers(labels, f"coords for {name}", "years")
        if found == "years":
            year, month, day = (int(part or 1) for part in since.groups()[1:])
            origin = to_numbers(np.array([f"{year:04}-{month:02}-{day:02}"], "M8[D]"), name, found)
            return (years - origin[0]) * (12 if since[1].lower() == "month" else 1)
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
    if unit == "longitude" and known is not None:
        turns = np.round((numbers - (np.min(known) + np.max(known)) / 2) / 360)
        return numbers - 360 * np.where(np.abs(numbers) <= 1080, turns, 0)  # metres stay far off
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
