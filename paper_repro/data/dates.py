"""Dates and times in their usual spellings. Months come as datetime64[M], and no zone is UTC.

`order` is the flag --dates: the order of day, month and year, or a format for `strptime`.
"""

import re
from bisect import bisect
from contextlib import suppress
from typing import Any

import numpy as np
import pandas as pd

from paper_repro.data.sequences import is_evenly_spaced
from paper_repro.data.wording import quoted

_LONGEST = 60
_MONTH = "(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)"
_DATE_LIKE = re.compile(
    r"""(?ix)
    \d{1,4} [-/.\ ]\s? \d\d? [-/.\ ]\s? \d{1,4}\b               # 31/12/2021
    | x?\d{4} [-._]\d\d [-._]\d\d | \d{4}年\d | \d{8}[-t\ _]\d  # 2021_12_31, 20211231T18
    | \d{4} ([-/]\d\d? | _\d\d | -[0-3]\d\d)$ | (\d\d?[-/] | q\d\W?) \d{4}$  # 2021-12, Q4 2021
    | \d{1,4} (\W?[mqw]\d | :\d\d | t\d | \ days?\b)            # 2021M12, 18:00, 3 days
    | (?=.*\d\d) ([a-z]{3,9},?\ )? (\d{1,4}\w{0,2}\W{0,2})? MONTH [a-z]{0,6}\W{0,2}\d
    | \d{4}\W? MONTH | \d\d?\.?\ [^\W\d]{3,10}\.?\ (19|20)\d\d  # 2021 Dec, 31. Dezember 2021
    """.replace("MONTH", _MONTH)
)
_ISO = re.compile(r"\d{4}-\d\d-\d\d")
_CLOCK = r"\d\d?:\d\d(?::\d\d(?:\.\d+)?)?"
_TIME = re.compile(
    rf"(?s)^(.*?)(?:(?:^|[-t ,_:]+?)({_CLOCK}.*|\d\d? ?[ap]m|(?<=\d{{8}}.)\d\d.*))?$"
)
_RESPELLINGS = {
    r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*|(?<=\d)(st|nd|rd|th)\b|^x": "",
    rf"({_MONTH})[a-z]*": r" \1 ",
    r"^q(\d)\W*(\d{4})$": r"\2q\1",
    r"\W*q([1-4])$": lambda quarter: f" {3 * int(quarter[1]) - 2}",
    r"\W*w(\d\d)$": r" w\1 1",
    r"^(\d{4})-(\d{3})$": r"\1d\2",
    r"(?<=\d)m(?=\d)|[\W_年月日]+": " ",
}
_MONTHS = ("%Y %m", "%m %Y", "%b %Y", "%Y %b")
_DAYS = ("%Y %m %d", "%d %b %Y", "%b %d %Y", "%Y %b %d", "%d %b %y", "%b %d %y", "%G w%V %u")
_ORDERS = {
    "day-first": ("%d %m %Y", "%d %m %y"),
    "month-first": ("%m %d %Y", "%m %d %y"),
    "year-first": ("%y %m %d",),
}
_DIGITS = {6: "%Y%m", 7: "%Y%j", 8: "%Y%m%d", 10: "%Y%m%d%H", 12: "%Y%m%d%H%M", 14: "%Y%m%d%H%M%S"}
_DATE_NAME = re.compile(r"dat(e|um)|fecha|yymm|ymd|mmyy|mmdd", re.IGNORECASE)
_TIME_NAME = re.compile(rf"{_DATE_NAME.pattern}|time|day|month|period|yyyy", re.IGNORECASE)


def is_date(cell: str) -> bool:
    """Whether the cell begins as a date or a time of day does."""
    return len(cell) < _LONGEST and bool(_DATE_LIKE.match(cell))


def are_meant_as_dates(cells: Any, name: str) -> bool:
    """Whether to refuse labels that are not understood, since to ignore them would close gaps."""
    numbers = r"\d+[^\d-]+\d|\d\d-\d\d|\d+\W*[^\W\d]{3}|[^\W\d]{3,9}\W+\d\d"  # 27/12, Dec 27
    named, some = _TIME_NAME.search(name), [str(cell) for cell in cells[:1000]]
    return 2 * sum(is_date(c) or bool(named and re.match(numbers, c)) for c in some) >= len(some)


def month_numbers(cells: Any) -> np.ndarray:
    """1 to 12 for the English names of months, and NaN for anything else."""
    numbers = {name: k + 1 for k, name in enumerate(re.findall("[a-z]{3}", _MONTH))}
    return np.array([numbers.get(str(cell)[:3].lower(), np.nan) for cell in cells])


def _parse(cells: Any, *formats: str) -> np.ndarray | None:
    """By the first format that fits all cells."""
    for form in formats:
        with suppress(TypeError, ValueError, OverflowError, re.error):
            moments = pd.DatetimeIndex(pd.to_datetime(cells, format=form, utc=True))
            monthly = "%" in form and not re.search("%[^YymbB]", form)
            return moments.tz_localize(None).to_numpy("M8[M]" if monthly else None)
    return None


def as_dates(cells: Any, order: str | None = None) -> np.ndarray | None:
    """Text or date objects as datetime64, times of day as timedelta64; None if some are neither."""
    cells = np.asarray(cells, dtype=object)
    if not order and _is_long_iso_series(cells) and (dates := _parse(cells, "ISO8601")) is not None:
        return dates
    codes, distinct = pd.factorize(cells)
    if len(distinct) == 0:
        return None
    if isinstance(distinct[0], pd.Period):
        periods = pd.PeriodIndex(distinct)
        dates = periods.to_timestamp().to_numpy("M8[M]" if periods.freqstr[0] in "MQYA" else None)
    elif not isinstance(distinct[0], str):
        dates = _parse(distinct, "mixed")
    elif order and "%" in order:
        dates = _parse(distinct, order)
    else:
        dates = _from_text(distinct, order) if is_date(distinct[0]) else None
    return None if dates is None else np.where(codes < 0, dates.dtype.type("NaT"), dates[codes])


def _is_long_iso_series(cells: np.ndarray) -> bool:
    """Whether the dates begin as 2021-12-31 and do not repeat, so pooling saves nothing."""
    if len(cells) < 1000 or pd.api.types.infer_dtype(cells, skipna=False) != "string":
        return False
    return bool(_ISO.match(cells[0])) and len(set(cells[:1000])) == 1000


def unreadable(cells: Any, order: str | None) -> ValueError:
    """The error for dates that `as_dates` rejects. It names the first that does not fit."""

    def fails(count: int) -> bool:
        with suppress(ValueError):
            return as_dates(cells[: count + 1], order) is None
        return False

    cell = cells[bisect(range(min(len(cells), 10_000) - 1), False, key=fails)]
    return ValueError(
        f"the dates are not all valid and of one known form, as {quoted(str(cell))} shows; "
        "correct them, or give their format, as in --dates '%d/%m/%Y %H:%M'"
    )


def _from_text(cells: np.ndarray, order: str | None) -> np.ndarray | None:
    if _ISO.match(cells[0]) and (dates := _parse(cells, "ISO8601")) is not None:
        return dates
    if pd.api.types.infer_dtype(cells) != "string" or max(map(len, cells)) >= _LONGEST:
        return None
    text = pd.Series(cells, dtype=object).str.lower()
    if re.match(rf"({_CLOCK} )\S*\d{{4}}|\w+ \w+ +\d+ {_CLOCK}.* \d{{4}}$", text[0]):
        text = text.str.replace(rf"({_CLOCK}(?: [a-z]{{3,4}})?) (.+)", r"\2 \1", regex=True)
    if zone := re.search(r"(?<=[\dm]) ([a-z]{2,3}t|utc|msk)$", text[0]):  # one zone shifts no gap
        text = text.str.removesuffix(zone[0])
    if re.fullmatch(r"\d+ days?.*|\d+:\d\d:[\d.]+", text[0]):
        with suppress(ValueError):
            return _past_midnight(pd.to_timedelta(text).to_numpy())
    # Days and times of day each repeat, so only the distinct ones are parsed.
    if _TIME.findall(text[0])[0][0] == text[0].partition(" ")[0] and ":" in text[0]:
        day_of, time_of = ([cell.partition(" ")[k] for cell in text.to_numpy()] for k in (0, 2))
    else:
        day_of, time_of = map(list, zip(*(_TIME.findall(c)[0] for c in text), strict=True))
    codes, days = pd.factorize(pd.Index(day_of, dtype=object))
    for pattern, replacement in _RESPELLINGS.items():
        days = days.str.replace(pattern, replacement, regex=True).str.strip()
    ticks, clocks = pd.factorize(pd.Index(time_of, dtype=object))
    clocks = clocks.str.upper().where(clocks != "", "00:00")
    clocks = "1970-01-01 " + clocks.str.replace(r"^24:00(:00)?$", "23:59:59.999999", regex=True)
    if clocks.str.contains("[A-Z]{3}$").any() or (times := _parse(clocks, "mixed")) is None:
        return None
    since_midnight = (times - np.datetime64("1970-01-01"))[ticks]
    if (days == "").all():
        return _past_midnight(since_midnight)
    if not since_midnight.any():
        # "Dec 21" is a month only if the next row has another.
        short = ["%b %y"] if 2 * (days.str[:3][1:] != days.str[:3][:-1]).sum() >= len(days) else []
        if (months := _parse(days, *_MONTHS, *short)) is not None:
            return months[codes]
    if (dates := _parse(days, *_DAYS, "%Y%m%d", "%Yd%j")) is None:
        dates = _in_the_only_order(days, order, cells[0])
    return None if dates is None else dates[codes] + since_midnight


def _past_midnight(times: np.ndarray) -> np.ndarray:
    """Times that rise throughout, but for a fall from the evening to the morning."""
    day = np.timedelta64(24, "h")
    later = times + day * np.append(0, np.diff(times) < -day / 2).cumsum()
    return later if (np.diff(later) > 0 * day).all() else times


def _in_the_only_order(days: Any, order: str | None, example: str) -> np.ndarray | None:
    tried = {name: _parse(days, *_ORDERS[name]) for name in ([order] if order else _ORDERS)}
    readings = {name: dates for name, dates in tried.items() if dates is not None}
    # Most dates with a short year can be read backwards, but then they scatter over decades.
    if "year-first" in readings and len(readings) > 1:
        *others, span = (np.ptp(dates) for dates in readings.values())
        if span > min(others):
            del readings["year-first"]
        elif example.isdecimal():  # without separators, this order is the custom
            return readings["year-first"]
    if len({dates.tobytes() for dates in readings.values()}) > 1:
        raise ValueError(
            f"day and month cannot be told apart in dates such as {quoted(example)}; "
            f"give {' or '.join(f'--dates {name}' for name in readings)}"
        )
    return next(iter(readings.values()), None)


def from_digits(run: np.ndarray, name: str, order: str | None = None) -> np.ndarray | None:
    """20211231, 202112 or 2021.12 as dates, if their name or their uneven steps show that."""
    named, spelt = bool(_TIME_NAME.search(name)), bool(order and "%" in order)
    if not len(run) or not 1 <= run.min() <= run.max() < 1e14:
        return None
    if spelt and (named or name.startswith("column ") or not name):
        size = len(pd.Timestamp("2000-10-10").strftime(str(order)))
        return as_dates([f"{number:0{size}.0f}" for number in run], order)
    if named and run.max() < 13:  # 12.2021
        run = 1e4 * (run % 1) + run // 1 / 100
    if run.min() < 1700:
        return None
    levels, codes = np.unique(run, return_inverse=True)
    if levels[0] + 0.5 < levels[-1] < 2300 and np.allclose(
        100 * levels, (100 * levels).round(), 0, 1e-6
    ):
        levels = (100 * levels).round()
    size, sure = len(f"{levels[-1]:.0f}"), bool(_DATE_NAME.search(name))
    if size not in _DIGITS or (size != 8 and (levels % 1).any()):
        return None
    if not named and (
        size == 7 or re.fullmatch("(?i)[xy]|easting|northing", name) or is_evenly_spaced(levels)
    ):
        return None
    text = pd.Index(np.char.zfill(levels.astype(np.int64).astype(str), size), dtype=object)
    recent = text[0] >= "1700" and text[-1] < "2300"
    dates = _parse(text, _DIGITS[size]) if recent else None
    if dates is not None and (pd.DatetimeIndex(dates).strftime(_DIGITS[size]) == text).all():
        return (dates + pd.to_timedelta(levels % 1, "D").values if size == 8 else dates)[codes]
    if not sure or size > 8 or run.max() < 2300:
        return None
    days = text.str.zfill(size + size % 2).str.replace(r"^(..)(..)", r"\1 \2 ", regex=True)
    if (dates := _in_the_only_order(days, order, text[0])) is None and recent and size == 8:
        raise unreadable(text, "%Y%m%d")
    return None if dates is None else dates[codes]
