"""Carry draws of the field from the nodes of the data's grid to another grid, exactly.

Along one axis, the field at new coordinates is its interpolation from the nodes, plus a remainder.
Because the covariance is a product, that remainder is independent of the field on every slice
through a node, so it can be taken from a fresh draw that knows nothing of the data.
"""

from collections.abc import Sequence
from math import prod

import numpy as np

from paper_repro.array_types import Array
from paper_repro.fitting.solvers.kalman import colour
from paper_repro.fitting.solvers.smoother import Smoother
from paper_repro.fitting.solvers.tensor import along


def largest_grid(nodes: Sequence[Array], targets: Sequence[Array]) -> int:
    """The most cells that `extend` holds for one draw in one array."""
    shape, largest = [len(points) for points in nodes], 0
    for t in _order(nodes, targets):
        shape[t] += len(targets[t])
        largest = max(largest, prod(shape))
        shape[t] = len(targets[t])
    return largest


def _order(nodes: Sequence[Array], targets: Sequence[Array]) -> list[int]:
    return sorted(range(len(nodes)), key=lambda t: len(targets[t]) / len(nodes[t]))


def extend(
    draws: Array,
    nodes: Sequence[Array],
    targets: Sequence[Array],
    theta: Sequence[float],
    rng: np.random.Generator,
) -> Array:
    """`draws` is a stack of grids, of a field with σ = 1."""
    coords = list(nodes)
    for t in _order(nodes, targets):
        coords[t] = np.concatenate([nodes[t], targets[t]])
        fresh = _free_draws(coords, theta, len(draws), rng)
        at_nodes, at_targets = np.split(fresh, [len(nodes[t])], axis=t + 1)
        smoother = Smoother(nodes[t], targets[t], theta[t], 0.0)
        draws = at_targets + _interpolate(smoother, draws - at_nodes, t - len(nodes))
        coords[t] = targets[t]
    return draws


def _free_draws(
    coords: Sequence[Array], theta: Sequence[float], size: int, rng: np.random.Generator
) -> Array:
    """Unconditional, at coordinates in any order, which may repeat."""
    distinct, places = zip(*(np.unique(c, return_inverse=True) for c in coords), strict=True)
    draws = rng.standard_normal((size, *map(len, distinct)))
    for t, points in enumerate(distinct):
        colour(
            np.diff(points), theta[t], draws.reshape(prod(draws.shape[: t + 1]), len(points), -1)
        )
    return draws[(slice(None), *np.ix_(*places))]


def _interpolate(smoother: Smoother, grids: Array, axis: int) -> Array:
    n = grids.shape[axis]
    if grids.size > n * n:  # more lines than nodes, so the weights are the cheaper thing to find
        return along(np.transpose([smoother(unit)[0] for unit in np.eye(n)]), grids, axis)
    return np.apply_along_axis(lambda line: smoother(line)[0], axis, grids)
