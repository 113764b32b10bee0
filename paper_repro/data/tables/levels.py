"""The levels of a column of coordinates: its distinct numbers, apart from rounding."""

from decimal import Decimal

import numpy as np

_MOST_LEVELS = 10_000  # beyond which a column is taken for measurements
_CLOSE = 0.02  # a gap, as a share of the gaps beside it
_SURE_DIGITS = 5


def distinct_levels(run: np.ndarray, exact: bool = False) -> np.ndarray:
    """The distinct finite numbers in ascending order. Unless `exact`, 0.1 + 0.2 and 0.3 are one."""
    ordered = run if (run[1:] > run[:-1]).all() else np.sort(run)
    ordered = ordered[ordered.searchsorted(-np.inf, "right") : ordered.searchsorted(np.inf)]
    largest = np.abs([*ordered[:1], *ordered[-1:], 0]).max()
    apart = np.diff(ordered) > (0 if exact else 16 * np.finfo(float).eps * largest)
    return ordered if apart.all() else ordered[np.append(True, apart)]


def close_pairs(levels: np.ndarray) -> np.ndarray:
    """Each k for which levels k and k + 1 are far closer together than those around them."""
    if not 2 < len(levels) <= _MOST_LEVELS:
        return np.empty(0, int)
    gaps = np.diff(levels)
    around = np.lib.stride_tricks.sliding_window_view(np.pad(gaps, 2), 5).max(axis=1)
    return np.flatnonzero(gaps < _CLOSE * around)


def merge_rounded(distinct: np.ndarray, codes: np.ndarray) -> np.ndarray:
    """`distinct`, with 0.333333 replaced by 1/3 where both occur. Row k holds `distinct[codes[k]]`.

    A design may also have levels that are close on purpose, such as 1 and 1.001. So a number with
    few digits counts as rounded only if the two together fill no more rows than one level does.
    """
    if len(distinct) > _MOST_LEVELS or not np.isfinite(distinct).all():
        return distinct
    levels, index = np.unique(distinct, return_inverse=True)
    if not len(pairs := close_pairs(levels)):
        return distinct
    rows = np.bincount(index[codes])
    group = np.cumsum(~np.isin(np.arange(len(levels)) - 1, pairs)) - 1
    rows_of_group = np.bincount(group, rows)
    usual = np.median(rows_of_group)
    merged = levels.copy()
    for number in np.unique(group[pairs]):
        members = np.flatnonzero(group == number)
        finest = max(levels[members].tolist(), key=_digits)
        shares_one_level = bool(usual > 1 and rows_of_group[number] <= 1.25 * usual)
        for k in members:
            if _is_rounded(float(levels[k]), finest, shares_one_level):
                merged[k] = finest
    return merged[index]


def _decimal(number: float) -> Decimal:
    return Decimal(repr(number)).normalize()


def _digits(number: float) -> int:
    return len(_decimal(number).as_tuple().digits)


def _is_rounded(short: float, long: float, shares_one_level: bool) -> bool:
    """Whether `short` is `long` with digits cut off, or one is the other stored as float32."""
    if _digits(long) > 8 and np.float32(short) == np.float32(long):
        in_float32 = float(np.float32(long)) in (short, long)
        if in_float32 and (shares_one_level or _digits(long) > 13):
            return True
    last_place = 10.0 ** int(_decimal(short).as_tuple().exponent)
    if abs(long - short) >= last_place or _digits(long) < max(_digits(short) + 2, 6):
        return False
    return shares_one_level or (_digits(short) >= _SURE_DIGITS and _digits(long) > 13)
