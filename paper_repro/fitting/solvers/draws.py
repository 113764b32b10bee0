"""Draws of the part of the field that its values at the nodes of the data's grid leave unknown.

Along one axis, the covariance K of the targets is P + V: what the nodes explain, and the rest. On a
grid the rest is ⊗K − ⊗P, which is the sum over t of K ⊗ … ⊗ K ⊗ Vₜ ⊗ P ⊗ … ⊗ P. Each term is drawn
by itself. No two draws are subtracted, so a remainder far below the field's size keeps its digits.
"""

from collections.abc import Sequence
from functools import partial
from math import prod

import numpy as np

from paper_repro.array_types import Array
from paper_repro.fitting.solvers.process import Process
from paper_repro.fitting.solvers.tensor import along, map_lines


def largest_grid(nodes: Sequence[int], targets: Sequence[int]) -> int:
    """The most cells that `remainders` holds for one draw, from the lengths of the axes."""
    shape, largest = list(nodes), 0
    for t in _order(nodes, targets):
        shape[t] += targets[t]
        largest = max(largest, prod(shape))
        shape[t] = targets[t]
    return largest


def _order(nodes: Sequence[int], targets: Sequence[int]) -> list[int]:
    return sorted(range(len(nodes)), key=lambda t: targets[t] / nodes[t])


def remainders(
    processes: Sequence[Process], targets: Sequence[Array], size: int, rng: np.random.Generator
) -> Array:
    """A stack of draws on the grid of `targets`. The processes have no noise."""
    shape = [len(process.points) for process in processes]
    order = _order(shape, list(map(len, targets)))
    total = np.empty(0)
    for done, t in enumerate(order):
        others = (size, *shape[:t], *shape[t + 1 :])
        normals_of = partial(_normals, rng, prod(others))
        term = processes[t].errors(targets[t], normals_of).reshape(-1, *others)
        term = np.moveaxis(term, 0, t + 1)
        for s in order[:done]:
            term = map_lines(partial(_free_draws, processes[s], targets[s]), term, s + 1)
        if done:  # along this axis, the earlier terms still hold innovations
            term += along(_explained_root(processes[t], targets[t]), total, t - len(shape))
        total, shape[t] = term, len(targets[t])
    return total


def _normals(rng: np.random.Generator, columns: int, rows: int) -> Array:
    return rng.standard_normal((rows, columns))


def _explained_root(process: Process, targets: Array) -> Array:
    states = process.states_from_innovations(np.eye(len(process.points)))
    return process.interpolate(states, targets)[0]


def _free_draws(process: Process, targets: Array, normals: Array) -> Array:
    """Unconditional, at targets in any order, which may repeat."""
    distinct, places = np.unique(targets, return_inverse=True)
    at_targets = Process(distinct, process.theta, process.order)
    return at_targets.colour(normals[: len(distinct)])[places]
