"""Dates and times in their usual spellings. Months come as datetime64[M], and no zone is UTC."""

import re
from typing import Any

import numpy as np
import pandas as pd

from paper_repro.data.coordinates import is_evenly_spaced
from paper_repro.data.wording import quoted

_MONTH = "(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)"
_DATE_LIKE = re.compile(
    rf"\d{{1,4}}([-/. 年]\s?\d\d?[-/. 月]\s?\d{{1,4}}(?!\w(?<!日))|\W?[mqw]\d|:\d\d|t\d)|\d{{4}}-\d\d-\d\d"
    rf"|(\d{{4}}[-/]\d\d?|(\d\d?[-/]|q\d\W?)\d{{4}})$|\d{{8}}[t ]\d"
    rf"|(?=.*\d\d)([a-z]{{3,9}},? )?(\d{{1,4}}\w{{0,2}}\W{{0,2}})?{_MONTH}[a-z]{{0,6}}\W{{0,2}}\d"
    rf"|\d{{4}}\W?{_MONTH}",
    re.IGNORECASE,
)
_CLOCK = r"^(.*?)(?:(?:^|[t ,_]+)(\d\d?:\d\d.*)|t(\d{4}.*))?$"
_RESPELLINGS = {
    r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*|(?<=\d)(st|nd|rd|th)\b": "",
    rf"({_MONTH})[a-z]*": r" \1 ",
    r"^q(\d)\W*(\d{4})$": r"\2q\1",
    r"\W*q([1-4])$": lambda quarter: f" {3 * int(quarter[1]) - 2}",
    r"\W*w(\d\d)$": r" w\1 1",
    r"(?<=\d)m(?=\d)|[\W年月日]+": " ",
}
_MONTHS = ("%Y %m", "%m %Y", "%b %Y", "%Y %b", "%b %y")
_PLAIN = ("%Y %m %d", "%d %b %Y", "%b %d %Y", "%Y %b %d", "%d %b %y", "%b %d %y", "%G w%V %u")
_ORDERS = {
    "day-first": ("%d %m %Y", "%d %m %y"),
    "month-first": ("%m %d %Y", "%m %d %y"),
    "year-first": ("%y %m %d",),
}
_DIGITS = {6: "%Y%m", 7: "%Y%j", 8: "%Y%m%d", 10: "%Y%m%d%H", 12: "%Y%m%d%H%M", 14: "%Y%m%d%H%M%S"}
_DATE_NAME = re.compile(r"dat[eu]|time|day|month|period|yyyy|ymd", re.IGNORECASE)


def is_date(cell: str) -> bool:
    """Whether the cell begins as a date or a time of day does."""
    return len(cell) < 60 and bool(_DATE_LIKE.match(cell))


def month_numbers(cells: Any) -> np.ndarray:
    """1 to 12 for the English names of months, and NaN for anything else."""
    numbers = {name: k + 1 for k, name in enumerate(re.findall("[a-z]{3}", _MONTH))}
    return np.array([numbers.get(str(cell)[:3].lower(), np.nan) for cell in cells])


def _parse(cells: Any, *formats: str) -> np.ndarray | None:
    for form in formats:
        try:
            moments = pd.to_datetime(cells, format=form, utc=True)
        except (ValueError, OverflowError):
            continue
        return pd.DatetimeIndex(moments).tz_localize(None).to_numpy()
    return None


def as_dates(cells: Any, order: str | None = None) -> np.ndarray | None:
    """Text or date objects as datetime64, times of day as timedelta64; None if some are neither."""
    codes, distinct = pd.factorize(np.asarray(cells, dtype=object))
    if len(distinct) == 0:
        return None
    if isinstance(distinct[0], pd.Period):
        periods = pd.PeriodIndex(distinct)
        dates = periods.to_timestamp().to_numpy()
        dates = dates.astype("M8[M]") if periods.freqstr[0] in "MQYA" else dates
    elif not isinstance(distinct[0], str):
        dates = _parse(distinct, "mixed")
    else:
        dates = _from_text(distinct, order) if is_date(distinct[0]) else None
    return None if dates is None else np.where(codes < 0, dates.dtype.type("NaT"), dates[codes])


def _from_text(cells: np.ndarray, order: str | None) -> np.ndarray | None:
    is_iso = re.match(r"\d{4}-\d\d-\d\d", cells[0])
    if is_iso and (dates := _parse(cells, "ISO8601")) is not None:
        return dates
    if not all(isinstance(cell, str) and is_date(cell) for cell in cells):
        return None
    year_last = r"( \d\d:\d\d:\d\d(?: [a-z]{3})?)( \d{4})$"  # as C's ctime writes it
    lowered = pd.Series(cells, dtype=object).str.lower()
    parts = lowered.str.replace(year_last, r"\2\1", regex=True).str.extract(_CLOCK)
    codes, days = pd.factorize(parts[0])
    for pattern, replacement in _RESPELLINGS.items():
        days = days.str.replace(pattern, replacement, regex=True).str.strip()
    ticks, clocks = pd.factorize(parts[1].fillna(parts[2]).fillna("00:00").str.upper())
    clocks = "1970-01-01 " + clocks.str.replace(r"^24:00(:00)?$", "23:59:59.999999", regex=True)
    if (times := _parse(clocks.str.replace(r" ?(UTC|GMT)", "Z", regex=True), "mixed")) is None:
        return None
    since_midnight = (times - np.datetime64("1970-01-01"))[ticks]
    if (days == "").all():
        return since_midnight
    if not since_midnight.any() and (months := _parse(days, *_MONTHS)) is not None:
        return months.astype("M8[M]")[codes]
    if (dates := _parse(days, *_PLAIN, "%Y%m%d")) is None:
        dates = _in_the_only_order(days, order, cells[0])
    return None if dates is None else dates[codes] + since_midnight


def _in_the_only_order(days: pd.Index, order: str | None, example: str) -> np.ndarray | None:
    tried = {name: _parse(days, *_ORDERS[name]) for name in ([order] if order else _ORDERS)}
    readings = {name: dates for name, dates in tried.items() if dates is not None}
    # Most dates with a short year can be read backwards, but then they scatter over decades.
    if "year-first" in readings and len(readings) > 1:
        spans = [np.ptp(dates) for dates in readings.values()]
        if spans[-1] > min(spans[:-1]):
            del readings["year-first"]
    if len({dates.tobytes() for dates in readings.values()}) > 1:
        raise ValueError(
            f"day and month cannot be told apart in dates such as {quoted(example)}; "
            f"give {' or '.join(f'--dates {name}' for name in readings)}"
        )
    if order and not readings and re.fullmatch(r"\d+ \d+ \d+", days[0]):
        raise ValueError(f"not all dates such as {quoted(example)} are {order}; check --dates")
    return next(iter(readings.values()), None)


def from_digits(run: np.ndarray, name: str) -> np.ndarray | None:
    """Numbers such as 20211231 or 202112 as dates, if their name or uneven steps show that."""
    named = bool(_DATE_NAME.search(name))
    if not 1e5 <= run[0] < 1e14 or not 1e5 <= run.min() <= run.max() < 1e14 or (run % 1).any():
        return None
    levels, codes = np.unique(run.astype(np.int64), return_inverse=True)
    size = len(str(levels[0]))
    if size not in _DIGITS or size != len(str(levels[-1])):
        return None
    if not named and (
        size == 7 or re.fullmatch("(?i)[xy]|easting|northing", name) or is_evenly_spaced(levels)
    ):
        return None
    text = levels.astype(str).astype(object)
    dates = _parse(text, _DIGITS[size]) if text[0] >= "1700" and text[-1] < "2300" else None
    if dates is not None and (pd.DatetimeIndex(dates).strftime(_DIGITS[size]) == text).all():
        return (dates.astype("M8[M]") if size == 6 else dates)[codes]
    short = _parse(text, "%y%m%d") if size == 6 and re.search("date|ymd|yymm", name, re.I) else None
    return None if short is None else short[codes]
