"""The quadratic form x′(⊗R)⁻¹x, as a logarithm so that no scale or dimension overflows."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from paper_repro.array_types import Array
from paper_repro.field.axis import WEIGHT, Factors
from paper_repro.field.inputs import require_finite
from paper_repro.field.sweep import sums_of_squares

_TINY, _HUGE = 1e-200, 1e200
_WORTH_TRANSPOSING = 2**20
_WORTH_COPYING = 2**22


def for_many_passes(x: NDArray[Any]) -> NDArray[Any]:
    """A small field converted to float64 once; a large one is converted as it streams by."""
    return np.ascontiguousarray(x, dtype=np.float64) if x.size <= _WORTH_COPYING else x


def rescaled_sums(
    x: NDArray[Any], tables: Array, data: NDArray[Any], slopes: bool = False
) -> tuple[Array, float]:
    """`sums_of_squares` of x times a power of two, and the log of what the sums must regain.

    A NaN or infinite cell spoils the sums, so clean data are never scanned for one. It is
    reported by its index in `data`, the caller's view of x.
    """
    with np.errstate(all="ignore"):
        sums = sums_of_squares(x, tables, slopes)
        if _TINY < sums[0] < _HUGE:
            return sums, 0.0
        require_finite(data)
        largest = max(abs(float(x.min())), abs(float(x.max())))
        if largest == 0:
            return sums, 0.0
        first_axis = slice(None) if x.ndim == 1 else slice(1)
        for exponent in range(-math.frexp(largest)[1], 1000, 300):
            scaled = tables.copy()
            scaled[first_axis, WEIGHT] *= 2.0**exponent
            sums = sums_of_squares(x, scaled, slopes)
            if _TINY < sums[0] < math.inf:
                return sums, -2 * exponent * math.log(2)
    raise ValueError(f"data as large as {largest:.3g} are too near the limits of float64: rescale")


def log_quadratic_form(
    x: NDArray[Any], factors: Factors, slopes: bool = False
) -> tuple[float, Array]:
    """log x′(⊗R)⁻¹x and, if asked, the slopes of log x′(⊗R/w³)⁻¹x in each log w."""
    data, order = x, slice(None)
    if x.size >= _WORTH_TRANSPOSING and abs(x.strides[0]) < abs(x.strides[-1]):
        x, order = x.T, slice(None, None, -1)  # follow the memory of a Fortran-ordered array
    tables = factors.tables[order]
    if 1 in x.shape and x.size > 1 and not slopes:  # R is 1 there, and rows should be long
        x, tables = x.squeeze(), tables[np.array(x.shape) > 1]
    sums, log_scale = rescaled_sums(x, np.ascontiguousarray(tables), data, slopes)
    if sums[0] == 0:
        return -math.inf, sums[1:]
    log_form = math.log(sums[0]) + log_scale - math.fsum(factors.log_unit.tolist())
    return log_form, sums[1:][order] * (2 / sums[0])
