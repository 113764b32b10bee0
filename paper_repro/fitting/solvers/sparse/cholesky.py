"""The factor by Cholesky's method: quick, but forming P = J′J squares the condition number.

A front's symmetric matrix is held as three blocks (pivots, between, boundary), of which only the
lower triangles count.
"""

import numpy as np
from scipy.linalg.blas import dgemm, dsymm, dsyrk, dtrmm, dtrsm
from scipy.linalg.lapack import dlauum, dpotrf, dtrtri

from paper_repro.array_types import Array, Indices
from paper_repro.field.compiling import inlined, kernel
from paper_repro.fitting.solvers.sparse.dissection import Front
from paper_repro.fitting.solvers.sparse.factor import Factor

Blocks = tuple[Array, Array, Array]


class Cholesky(Factor):
    def _eliminate(self, front: Front, rows: Array, updates: list[Array]) -> Blocks:
        p, b = front.sizes
        lower, below, rest = np.zeros((p, p)).T, np.zeros((p, b)).T, np.zeros((b, b)).T
        blocks = lower.T, below.T, rest.T
        if not front.children:
            _add_patches(*blocks, rows, front.patches, front.slots)
        for child, update in zip(front.children, updates, strict=True):
            _add_update(*blocks, update.T, child.place)
        if dpotrf(lower, lower=1, clean=0, overwrite_a=1)[1]:
            raise FloatingPointError("rounding has left the precision matrix indefinite")
        if b:
            dtrsm(1.0, lower, below, side=1, lower=1, trans_a=1, overwrite_b=1)
            dsyrk(-1.0, below, 1.0, rest, lower=1, overwrite_c=1)
        return lower, below, rest

    def covariances(self, rows: Array) -> Array:
        result = np.zeros(rows.shape)
        known = {self.tree.root: np.empty((0, 0))}  # P⁻¹ on a front's boundary
        for front, (lower, below) in reversed(self.blocks.items()):
            outer, between = known.pop(front), below
            inverse = dtrtri(lower, lower=1)[0]
            inner = dlauum(inverse, lower=1)[0]
            if len(outer):
                regression = dtrmm(-1.0, inverse, below, side=1, lower=1)
                between = dsymm(1.0, outer, regression, lower=1)
                dgemm(1.0, regression, between, 1.0, inner, trans_a=1, overwrite_c=1)
            blocks = inner.T, between.T, outer.T
            if not front.children:
                _multiply_patches(*blocks, rows, front.patches, front.slots, result)
            for child in front.children:
                known[child] = _select(*blocks, child.place).T
        return result

    @staticmethod
    def rounding(inflation: Array) -> float:
        return float(np.finfo(float).eps * inflation.sum())


# The kernels see the transposes: upper triangles, in C order.


@inlined
def _joined(inner: Array, between: Array, outer: Array) -> Array:
    p = len(inner)
    whole = np.empty((p + len(outer), p + len(outer)))
    for i in range(p):
        for j in range(i, p):
            whole[i, j] = inner[i, j]
        for j in range(len(outer)):
            whole[i, p + j] = between[i, j]
    for i in range(len(outer)):
        for j in range(i, len(outer)):
            whole[p + i, p + j] = outer[i, j]
    return whole


@kernel
def _add_patches(
    inner: Array, between: Array, outer: Array, rows: Array, patches: Indices, slots: Indices
) -> None:
    p = len(inner)
    for k, cell in enumerate(patches):
        for a in range(slots.shape[1]):
            for b in range(a + 1):
                i, j = min(slots[k, a], slots[k, b]), max(slots[k, a], slots[k, b])
                entry = rows[0, cell, a] * rows[0, cell, b] + rows[1, cell, a] * rows[1, cell, b]
                if j < p:
                    inner[i, j] += entry
                elif i < p:
                    between[i, j - p] += entry
                else:
                    outer[i - p, j - p] += entry


@kernel
def _multiply_patches(
    inner: Array,
    between: Array,
    outer: Array,
    rows: Array,
    patches: Indices,
    slots: Indices,
    result: Array,
) -> None:
    whole = _joined(inner, between, outer)
    for k, cell in enumerate(patches):
        for a in range(slots.shape[1]):
            first = second = 0.0
            for b in range(slots.shape[1]):
                entry = whole[min(slots[k, a], slots[k, b]), max(slots[k, a], slots[k, b])]
                first += entry * rows[0, cell, b]
                second += entry * rows[1, cell, b]
            result[0, cell, a], result[1, cell, a] = first, second


@kernel
def _add_update(inner: Array, between: Array, outer: Array, update: Array, place: Indices) -> None:
    p = len(inner)
    split = np.searchsorted(place, p)
    near, far = place[:split].astype(np.uint64), (place[split:] - p).astype(np.uint64)
    for a in range(split):
        _scatter(inner[near[a]], near[a:], update[a, a:split])
        _scatter(between[near[a]], far, update[a, split:])
    for a in range(len(far)):
        _scatter(outer[far[a]], far[a:], update[split + a, split + a :])


@kernel
def _select(inner: Array, between: Array, outer: Array, place: Indices) -> Array:
    p, part = len(inner), np.empty((len(place), len(place)))
    split = np.searchsorted(place, p)
    near, far = place[:split].astype(np.uint64), (place[split:] - p).astype(np.uint64)
    for a in range(split):
        _gather(inner[near[a]], near[a:], part[a, a:split])
        _gather(between[near[a]], far, part[a, split:])
    for a in range(len(far)):
        _gather(outer[far[a]], far[a:], part[split + a, split + a :])
    return part


@inlined
def _scatter(line: Array, indices: Indices, values: Array) -> None:
    for k in range(len(indices)):
        line[indices[k]] += values[k]


@inlined
def _gather(line: Array, indices: Indices, values: Array) -> None:
    for k in range(len(indices)):
        values[k] = line[indices[k]]
