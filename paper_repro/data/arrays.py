"""What an array is, and which of its cells are missing."""

import re
import sys
import warnings
from typing import Any

import numpy as np
from numpy.typing import NDArray

from paper_repro.data.wording import counted

Array = NDArray[np.float64]

_FILL_ATTRIBUTES = ("_FillValue", "missing_value", "nodata", "nodatavals")
_USUAL_FILL_VALUE = re.compile(r"-9+\.?9+|9{3,}(\.9+)?|-?3276[78]|65535")


def is_pandas(x: Any) -> bool:
    return type(x).__module__.startswith("pandas")


def real_array(x: Any, name: str) -> np.ma.MaskedArray:
    """`x`, unpacked and masked as it declares; in its own type and not copied where possible."""
    array = x.data if hasattr(x, "dims") and hasattr(x.data, "compute") else x
    if hasattr(array, "compute"):  # dask, whose mask NumPy would drop
        array = array.compute()
    elif hasattr(array, "ncattrs"):  # netCDF4, likewise
        array = array[...]
    elif hasattr(array, "dims"):
        array = array.values
    try:
        if isinstance(array, list | tuple) and _holds_masks(array):
            array = np.ma.stack([real_array(row, name) for row in array])
        values, mask = np.asarray(array), getattr(array, "mask", np.ma.nomask)
        if values.dtype == object:  # None or pd.NA may mark the missing cells
            if pandas := sys.modules.get("pandas"):
                values = np.where(pandas.isna(values), np.nan, values)
            values = values.astype(float)
    except (TypeError, ValueError) as error:
        raise ValueError(f"{name} must be a rectangular array of numbers: {error}") from None
    if values.dtype.kind not in "biuf":
        raise TypeError(f"{name} must hold real numbers, not {values.dtype.name}")
    mask = mask if isinstance(mask, np.ndarray | np.bool_) else np.ma.nomask
    for attribute in _FILL_ATTRIBUTES:
        for code in np.ravel(getattr(x, "attrs", {}).get(attribute, ())).tolist():
            mask = mask | equals(values, code)
    return np.ma.MaskedArray(_unpacked(values, x), mask)


def _unpacked(values: np.ndarray, x: Any) -> np.ndarray:
    """xarray leaves these attributes on values that it has not unpacked."""
    attributes = getattr(x, "attrs", {})
    return scaled(values, attributes.get("scale_factor", 1), attributes.get("add_offset", 0))


def scaled(values: np.ndarray, scale: Any, offset: Any) -> np.ndarray:
    """Widened first, since in float32 a large offset would round the values away."""
    if np.all(scale == 1) and np.all(offset == 0):
        return values
    return values.astype(float) * np.asarray(scale, float) + np.asarray(offset, float)


def _holds_masks(rows: Any) -> bool:
    if isinstance(rows, list | tuple):
        return not {*map(type, rows)} <= {float, int} and any(map(_holds_masks, rows))
    return isinstance(rows, np.ma.MaskedArray) or hasattr(rows, "ncattrs")


def equals(values: np.ndarray, code: Any) -> Any:
    """Which cells hold `code`, in their own precision. A word matches none."""
    try:
        with np.errstate(over="ignore"):
            return values == float(code)
    except (TypeError, ValueError):
        return np.False_


def with_nan(array: np.ma.MaskedArray) -> np.ndarray:
    """Floats keep their type, by which the fit judges the precision of the data."""
    return np.where(array.mask, np.nan, array.data) if np.ma.is_masked(array) else array.data


def finite_array(x: Any, name: str) -> Array:
    array = with_nan(real_array(x, name)).astype(float)
    if not np.isfinite(array).all():
        raise ValueError(f"{name} must be finite")
    return array


def as_field(x: Any, located: bool = True, remedy: str = "give spacing") -> np.ndarray:
    """A complete array for the paper's estimators. Unless `located`, unused coordinates warn."""
    if type(x) is not np.ndarray or x.dtype.kind not in "biuf":
        array = real_array(x, "the data")
        if np.ma.is_masked(array):
            cell = tuple(int(i) for i in np.unravel_index(array.mask.argmax(), array.shape))
            raise ValueError(f"cell {cell} is masked; only paper_repro.fit handles missing cells")
        labels = x.axes if is_pandas(x) and hasattr(x, "axes") else ()
        if not located and (
            any(dimension in getattr(x, "coords", ()) for dimension in getattr(x, "dims", ()))
            or any(run.dtype.kind in "iufmM" and list(run) != [*range(len(run))] for run in labels)
        ):
            warnings.warn(
                "the data's coordinates are ignored, and an axis of n cells sits at 1/n, ..., n/n; "
                f"{remedy}, or use paper_repro.fit",
                stacklevel=3,
            )
        x = array.data
    if x.ndim == 0:
        raise ValueError("the data are a single point with no axis; pass an array")
    if x.size == 0:
        raise ValueError(f"the data are empty: their shape is {x.shape}")
    return x


def warn_of_fill_values(values: np.ndarray, remedy: str) -> None:
    """Name an extreme that the other values are far from. `remedy` has a place for it."""
    extremes = np.fmin.reduce(values, axis=None), np.fmax.reduce(values, axis=None)
    inner = values[(extremes[0] < values) & (values < extremes[1])]  # both may be fill values
    if inner.size < 2:
        return
    low, high = float(inner.min()), float(inner.max())
    for extreme in extremes:
        count, code = int(np.count_nonzero(values == extreme)), float(str(extreme))
        gap, spread = max(low - code, code - high), high - low
        if _USUAL_FILL_VALUE.fullmatch(f"{code:g}") or abs(code) >= 1e20:
            far = gap > spread / 2
        else:  # a few values say little of their range, and a heavy tail does not repeat itself
            factor = (1 if count > 2 else 3) + 30 / inner.size + 300 / inner.size**2
            far = 0 < factor * spread < gap
        if far:
            warnings.warn(
                f"the value {code!r} in {counted(count, 'cell')} is far from all others; "
                f"if it marks missing cells, {remedy.format(code)}",
                stacklevel=4,
            )
