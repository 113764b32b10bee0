"""The factor by Householder's method, for smooth fields: slower, but it loses half the digits.

P = J′J is never formed, nor is its inverse: fronts pass square roots up and down the tree.
"""

import numpy as np
from scipy.linalg import solve_triangular
from scipy.linalg.lapack import dgeqrt, dtpqrt

from paper_repro.array_types import Array
from paper_repro.fitting.solvers.sparse.dissection import Front
from paper_repro.fitting.solvers.sparse.factor import Factor

BLOCK = 32


class Orthogonal(Factor):
    def _eliminate(self, front: Front, rows: Array, updates: list[Array]) -> tuple[Array, ...]:
        p, size = front.sizes[0], sum(front.sizes)
        if front.children:
            # Each child's triangle, spread over the front's unknowns, is still a triangle.
            (first, second), root = front.children, np.zeros((size, size), order="F")
            root[np.ix_(first.place, first.place)] = updates[0]
            more = np.zeros((len(second.place), size), order="F")
            more[:, second.place] = updates[1]
            root = dtpqrt(len(more), min(BLOCK, size), root, more, overwrite_a=1, overwrite_b=1)[0]
        else:
            weights = rows[:, front.patches].reshape(-1, rows.shape[-1])
            equations = np.zeros((len(weights), size))
            where = np.arange(len(weights))[:, None], np.tile(front.slots, (2, 1))
            np.add.at(equations, where, weights)
            # Householder's method is accurate row by row if the heavy rows come first.
            root = _triangle(equations[np.argsort(-np.abs(equations).max(axis=1))])
        return root[:p, :p].copy().T, root[:p, p:].copy().T, root[p:, p:]

    def covariances(self, rows: Array) -> Array:
        result = np.empty(rows.shape)
        known = {self.tree.root: np.empty((0, 0))}  # G, where GG′ is P⁻¹ on a front's boundary
        for front, (lower, below) in reversed(self.blocks.items()):
            outer, p = known.pop(front), len(lower)
            root = np.eye(p + len(outer))
            root[p:, p:], root[:p, p:] = outer, -below.T @ outer
            root[:p] = solve_triangular(lower, root[:p], lower=True, trans="T", check_finite=False)
            for child in front.children:
                known[child] = _triangle(root[child.place].T).T
            if not front.children:
                local = root[front.slots]
                white = rows[:, front.patches].swapaxes(0, 1) @ local
                result[:, front.patches] = (white @ local.swapaxes(1, 2)).swapaxes(0, 1)
        return result

    @staticmethod
    def rounding(inflation: Array) -> float:
        return float(np.finfo(float).eps * np.sqrt(inflation).sum())


def _triangle(matrix: Array) -> Array:
    """The square upper triangle R with R′R = matrix′·matrix."""
    packed = dgeqrt(min(BLOCK, *matrix.shape), matrix, overwrite_a=1)[0][: matrix.shape[1]]
    return np.pad(np.triu(packed), ((0, matrix.shape[1] - len(packed)), (0, 0)))
