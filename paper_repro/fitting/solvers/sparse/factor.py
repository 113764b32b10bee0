"""The triangular factor of P = J′J, front by front, and what can be solved with it.

J has two rows per cell, each given as nine weights on the cell's patch. A front keeps the blocks
(L, B) of the lower factor at its pivots and its boundary, in Fortran order. Subclasses find them.
"""

from abc import ABC, abstractmethod

import numpy as np
from scipy.linalg.blas import dtrsm

from paper_repro.array_types import Array
from paper_repro.fitting.solvers.sparse.dissection import Dissection, Front


class Factor(ABC):
    def __init__(self, tree: Dissection, rows: Array) -> None:
        self.tree = tree
        self.blocks: dict[Front, tuple[Array, Array]] = {}
        left_over: dict[Front, Array] = {}
        pivots = np.empty(tree.rank.size)
        for front in tree.fronts:
            updates = [left_over.pop(child) for child in front.children]
            lower, below, left_over[front] = self._eliminate(front, rows, updates)
            self.blocks[front], pivots[front.pivots] = (lower, below), lower.diagonal()
        self.log_det = 2 * float(np.log(np.abs(pivots)).sum())

    @abstractmethod
    def _eliminate(self, front: Front, rows: Array, updates: list[Array]) -> tuple[Array, ...]:
        """L, B and what the front leaves to its parent."""

    @abstractmethod
    def covariances(self, rows: Array) -> Array:
        """P⁻¹ times each of these rows, on the row's own patch: selected inversion."""

    @staticmethod
    @abstractmethod
    def rounding(inflation: Array) -> float:
        """A generous estimate of the error in log|P|, from each unknown's Pᵢᵢ·(P⁻¹)ᵢᵢ."""

    def forward(self, grids: Array) -> Array:
        """L⁻¹ on a stack of grids; the result has a column for each."""
        columns = grids.reshape(len(grids), -1).T[self.tree.order]
        for front, (lower, below) in self.blocks.items():
            solved = columns[front.pivots] = _divide(lower, columns[front.pivots])
            columns[front.boundary] -= below @ solved
        return columns

    def backward(self, columns: Array) -> Array:
        """L⁻ᵀ on columns, which it overwrites; the result is a stack of grids."""
        for front, (lower, below) in reversed(self.blocks.items()):
            rest = columns[front.pivots] - below.T @ columns.take(front.boundary, axis=0)
            columns[front.pivots] = _divide(lower, rest, transposed=True)
        return columns.T[:, self.tree.rank]

    def variances(self, down: Array, across: Array) -> Array:
        """v′P⁻¹v for each v = down[:, k] ⊗ across[:, k]. Boxes where all v vanish cost nothing."""
        reached = [np.flatnonzero(weights.any(axis=1)) for weights in (down, across)]
        total = np.zeros(down.shape[1])

        def is_reached(front: Front) -> bool:
            pairs = zip(front.box, reached, strict=True)
            return all(len(r) and r[0] < span.stop and span.start <= r[-1] for span, r in pairs)

        def visit(front: Front) -> Array:
            (lower, below), (count, _) = self.blocks[front], front.sizes
            i, j = np.divmod(self.tree.order[front.pivots], len(across))
            columns = np.zeros((sum(front.sizes), len(total)))
            columns[:count] = down[i] * across[j]
            for child in filter(is_reached, front.children):
                columns[child.place] += visit(child)
            solved = _divide(lower, columns[:count])
            total[:] += np.einsum("ik,ik->k", solved, solved)
            return columns[count:] - below @ solved

        visit(self.tree.root)
        return total


def _divide(lower: Array, columns: Array, transposed: bool = False) -> Array:
    # From the right, on the transpose, so that nothing is copied into Fortran order.
    return dtrsm(1.0, lower, columns.T, side=1, lower=1, trans_a=not transposed, overwrite_b=1).T
