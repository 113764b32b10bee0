"""Minimise a cost over a grid of θ exactly, while computing the quadratic form at few points.

Let q(θ) = x′(⊗R/θ³)⁻¹x. Along one axis, q is the least ∫(θ² + ω²)²|f̂(ω)|² dω, up to a constant
factor, over the functions f that interpolate the data. Each such integral is concave in θ⁴, so
their minimum is too. Interpolating q linearly in each θₜ⁴ therefore bounds it from below, and a
point whose cost exceeds the best known even at that bound cannot be the minimum.
"""

import itertools
import math
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from paper_repro.array_types import Array, Indices
from paper_repro.field.axis import Factors
from paper_repro.field.quadratic import rescaled_sums

# (log q, an index array for each axis) ↦ cost. It must increase with q, and broadcast.
Cost = Callable[[Array, Sequence[Any]], Array]

_FIRST_NODES = 4
_MARGIN = 1e-12  # for the rounding of a bound


class Minimum(NamedTuple):
    cost: float
    point: tuple[int, ...]
    log_form: float


def minimise(x: NDArray[Any], thetas: list[Array], axes: list[Factors], cost: Cost) -> Minimum:
    """The least cost over the product of `thetas`, whose factors are `axes`."""
    offsets = [3 * np.log(rates) - axis.log_unit for rates, axis in zip(thetas, axes, strict=True)]

    def log_forms(line: Sequence[int], last: Indices) -> Array:
        """log q at points that differ in their last index alone, from one pass over x."""
        leading = [axis.tables[k : k + 1] for axis, k in zip(axes, line, strict=False)]
        sums, log_scale = rescaled_sums(x, np.concatenate([*leading, axes[-1].tables[last]]), x)
        shared = log_scale + sum(offset[k] for offset, k in zip(offsets, line, strict=False))
        return np.log(sums) + (shared + offsets[-1][last])

    def best_of(forms: Array, grid: Sequence[Indices]) -> Minimum:
        costs = cost(forms, np.ix_(*grid))
        at = np.unravel_index(np.argmin(costs), costs.shape)
        point = tuple(int(indices[k]) for indices, k in zip(grid, at, strict=True))
        return Minimum(float(costs[at]), point, float(forms[at]))

    # `floor` bounds the cost on the product of `open_indices`; it is infinite once ruled out.
    open_indices = [np.arange(len(rates)) for rates in thetas]
    floor = np.full([len(rates) for rates in thetas], -np.inf)
    best, count = Minimum(math.inf, (0,) * x.ndim, math.nan), _FIRST_NODES
    while floor.size:
        places = [_spread(len(indices), count) for indices in open_indices]
        lines = np.count_nonzero(floor.min(axis=-1) < math.inf)
        if best.cost < math.inf and lines <= math.prod(map(len, places[:-1])):
            break
        nodes = [indices[k] for indices, k in zip(open_indices, places, strict=True)]
        forms = np.array([log_forms(line, nodes[-1]) for line in itertools.product(*nodes[:-1])])
        forms = forms.reshape([len(indices) for indices in nodes])
        best = min(best, best_of(forms, nodes))

        rates = [rates[indices] for rates, indices in zip(thetas, open_indices, strict=True)]
        floor = np.maximum(floor, cost(_chords(forms, rates, places), np.ix_(*open_indices)))
        floor[np.ix_(*places)] = floor[floor > _threshold(best)] = np.inf
        before, alive = floor.size, floor < math.inf
        kept = [alive.any(axis=tuple(set(range(x.ndim)) - {t})) for t in range(x.ndim)]
        open_indices = [indices[mask] for indices, mask in zip(open_indices, kept, strict=True)]
        floor = floor[np.ix_(*kept)]
        if 2 * floor.size > before:
            count += count // 2

    # Few points are left: take their lines in order of promise.
    promise = floor.min(axis=-1, initial=np.inf)
    for flat in np.argsort(promise, axis=None, kind="stable"):
        at = np.unravel_index(flat, promise.shape)
        if promise[at] > _threshold(best):
            break
        line = [indices[k] for indices, k in zip(open_indices, at, strict=False)]
        last = open_indices[-1][floor[at] <= _threshold(best)]
        forms = log_forms(line, last).reshape([1] * len(line) + [-1])
        best = min(best, best_of(forms, [*np.array(line)[:, None], last]))
    return best


def _threshold(best: Minimum) -> float:
    return best.cost + _MARGIN * (1 + abs(best.cost) + abs(best.log_form))


def _spread(length: int, count: int) -> Indices:
    """About `count` places from first to last, or all of them if that is hardly more."""
    if length <= count + 1:
        return np.arange(length)
    return np.arange(count) * (length - 1) // (count - 1)


def _chords(log_forms: Array, thetas: list[Array], places: list[Indices]) -> Array:
    """A lower bound of log q at all `thetas`, from its values at the `places` among them."""
    top = log_forms.max()
    forms = np.exp(log_forms - top)
    for t, (rates, nodes) in enumerate(zip(thetas, places, strict=True)):
        if len(nodes) < len(rates):
            powers = (rates / rates[-1]) ** 4
            right = np.searchsorted(nodes, np.arange(len(rates))).clip(1)
            low, high = powers[nodes[right - 1]], powers[nodes[right]]
            shape = [-1] + [1] * (forms.ndim - t - 1)
            near = ((high - powers) / (high - low)).reshape(shape)
            far = ((powers - low) / (high - low)).reshape(shape)
            forms = near * forms.take(right - 1, axis=t) + far * forms.take(right, axis=t)
    with np.errstate(divide="ignore"):
        return np.log(forms) + top
