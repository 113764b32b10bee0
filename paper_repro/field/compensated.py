"""The quadratic form x′(⊗R)⁻¹x near the precision floor, where the fast kernels lose digits.

They round after each axis, and the later axes magnify that as they do the rounding of the data.
Only the factors 1 − uB of any_order/tables.py cancel. So here those of all axes come first, with
each number held as the sum of two floats (Dekker 1971). Plain float64 serves for the rest.
"""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from paper_repro.array_types import Array
from paper_repro.field.any_order import tables, whitening
from paper_repro.field.memory import require_memory

Pair = tuple[Array, Array]  # a rounded value, and what the rounding left out

_SLAB_CELLS = 2**15  # the many temporary arrays stay in cache


def log_quadratic_form(
    x: NDArray[Any], mean: float, steps: Sequence[float], orders: Sequence[int]
) -> float:
    """Of x − mean, for the θ·spacing and the order of each axis."""
    require_memory(8 * x.size, f"the likelihood of so smooth a field of shape {x.shape}")
    factors = tables.factorise(steps, x.shape, orders)
    decays = factors.tables[:, 0, tables.DECAY].real
    exponent = math.frexp(max(abs(float(x.min())), abs(float(x.max())), abs(mean)))[1]
    y, planes = np.empty(x.shape), max(_SLAB_CELLS * len(x) // x.size, 4 * orders[0])
    for top in range(0, len(x), planes):
        start = max(top - orders[0], 0)
        slab = np.ldexp(x[start : top + planes].astype(float), -exponent)
        high, low = _sum(slab, -math.ldexp(mean, -exponent))
        for t, (decay, order) in enumerate(zip(decays, orders, strict=True)):
            for done in range(order):
                _difference(high.swapaxes(0, t)[done:], low.swapaxes(0, t)[done:], decay)
        y[top : top + planes] = high[top - start :]
    factors.tables[:, :, : tables.GAINS + 1] = np.eye(1, tables.GAINS + 1)  # y needs no differences
    return whitening.log_quadratic_form(y, factors, orders)[0] + 2 * exponent * math.log(2)


def _difference(high: Array, low: Array, decay: float) -> None:
    """Apply 1 − (1 − decay)·B along the first axis, in place. The first position stays."""
    change, change_error = _sum(high[1:], -high[:-1])
    decayed, decayed_error = _product(high[:-1], decay)
    total, total_error = _sum(change, decayed)
    of_low = (low[1:] - low[:-1]) + decay * low[:-1]
    high[1:], low[1:] = _sum(total, change_error + decayed_error + total_error + of_low)


def _sum(a: Array, b: Array | float) -> Pair:
    total = a + b
    from_b = total - a
    return total, (a - (total - from_b)) + (b - from_b)


def _product(a: Array, b: float) -> Pair:
    (a_high, a_low), (b_high, b_low), product = _halves(a), _halves(b), a * b
    return product, (a_high * b_high - product + a_high * b_low + a_low * b_high) + a_low * b_low


def _halves(a: Any) -> Pair:
    """Two parts of 26 bits each, so that products of parts are exact."""
    spread = (2.0**27 + 1) * a
    high = spread - (spread - a)
    return high, a - high
