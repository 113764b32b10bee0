"""Missing cells of a grid, handled exactly.

Let B = WE be the whitened indicators of the m missing cells and M = B′B, a block of A⁻¹. The
observed cells have the log-determinant log|A| + log|M|, and their quadratic form is that of the
complete grid once the holes are filled so as to make it least. With M = CC′, the columns of
Q = BC⁻ᵀ are an orthonormal basis of the whitened directions that were not observed.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np
import scipy

from paper_repro.array_types import Array
from paper_repro.fitting.solvers.tensor import BATCH_CELLS
from paper_repro.fitting.solvers.whitening import Whitening

TRUSTED_CONDITION = 1e11  # up to here, forming M costs the log-likelihood less than 1e-5
REFINEMENTS = 6


class Holes:
    def __init__(self, whitening: Whitening, cells: tuple[np.ndarray, ...]) -> None:
        self._whitening, self._cells, self._count = whitening, cells, len(cells[0])
        self._stacked_cells: tuple[Any, ...] = (slice(None), *cells)
        gram = self._pairs(whitening.weight)
        self._factor, condition = factorise(gram)
        self._gram_is_trusted = condition <= TRUSTED_CONDITION
        if not self._gram_is_trusted:
            self._refine_factor(gram)
        self.log_det = 2 * float(np.log(np.diag(self._factor)).sum())

    def _pairs(self, weight: Array, axis: int | None = None, kernel: Array | None = None) -> Array:
        """E′U·weight·kernel·weight·U′E, where `kernel` acts along `axis` and defaults to I.

        Holes with the same index on `axis` share the work along it, so that the cost grows with
        the number of such indices, not of holes.
        """
        if axis is None:
            shares = [len(set(c)) / n for c, n in zip(self._cells, weight.shape, strict=True)]
            axis = int(np.argmin(shares))
        order = np.argsort(self._cells[axis], kind="stable")
        cells, vectors = [c[order] for c in self._cells], list(self._whitening.vectors)
        indices, starts, group = np.unique(cells.pop(axis), return_index=True, return_inverse=True)
        rows = vectors.pop(axis)[indices]
        weight = np.moveaxis(weight, axis, 0)
        lines = weight.reshape(len(weight), -1)
        pairs = np.zeros((self._count, self._count))
        for batch in _batches(lines.shape[1], max(self._count, len(lines))):
            modes = np.unravel_index(np.arange(batch.start, batch.stop), weight.shape[1:])
            across = np.ones((self._count, len(modes[0])))
            for basis, cell, mode in zip(vectors, cells, modes, strict=True):
                across *= basis[np.ix_(cell, mode)]
            part = np.ascontiguousarray(lines[:, batch])
            squared = part * part
            for k, (start, stop) in enumerate(zip(starts, [*starts[1:], self._count], strict=True)):
                if kernel is None:
                    coupling = (rows[k:] * rows[k]) @ squared
                else:
                    coupling = rows[k:] @ (part * ((kernel * rows[k]) @ part))
                later = coupling[group[start:] - k]
                later *= across[start:]
                pairs[start:stop, start:] += across[start:stop] @ later.T
        restore = np.argsort(order)
        return (np.triu(pairs) + np.triu(pairs, 1).T)[np.ix_(restore, restore)]

    def _refine_factor(self, gram: Array) -> None:
        """Find C where rounding has spoilt M: a wide hole in a smooth field with little noise.

        A shifted M gives a first C, which only preconditions. Each pass measures Q′Q through W,
        without M, and absorbs its factor into C, so nothing of the shift remains.
        """
        self._factor = _shifted_cholesky(gram)
        for _ in range(REFINEMENTS):
            gram = np.concatenate([self._coefficients(batch) for batch in self.basis()])
            correction, condition = factorise(gram)
            if condition <= 1e6:
                self._factor = self._factor @ correction
                return
            self._factor = self._factor @ _shifted_cholesky(gram)
        raise FloatingPointError("the missing cells cannot be resolved in double precision")

    def _coefficients(self, white: Array) -> Array:
        """Q′v for each grid v of a stack."""
        at_holes = self._whitening.apply_transpose(white)[self._stacked_cells]
        return scipy.linalg.solve_triangular(
            self._factor, at_holes.T, lower=True, check_finite=False
        ).T

    def _scatter(self, coefficients: Array) -> Array:
        """The grids that W maps to Qc, for each row c. They are zero outside the holes."""
        grids = np.zeros((len(coefficients), *self._whitening.weight.shape))
        grids[self._stacked_cells] = scipy.linalg.solve_triangular(
            self._factor, coefficients.T, lower=True, trans="T", check_finite=False
        ).T
        return grids

    def basis(self, cells_of_each: int = 0) -> Iterator[Array]:
        """The columns of Q in small stacks; smaller still if each will grow to `cells_of_each`."""
        for batch in _batches(self._count, max(cells_of_each, self._whitening.weight.size)):
            units = np.eye(batch.stop - batch.start, self._count, batch.start)
            yield self._whitening.apply(self._scatter(units))

    def whiten(self, grids: Array) -> Array:
        """Fill the holes of a stack of grids with their conditional means, and whiten it."""
        white = self._whitening.apply(grids)
        for _ in range(REFINEMENTS):  # the first guess is so rough that one step loses digits
            excess = self._coefficients(white)
            sizes = np.linalg.norm(white.reshape(len(white), -1), axis=1)
            if np.all(np.linalg.norm(excess, axis=1) <= 1e-10 * sizes):
                break
            grids = grids - self._scatter(excess)
            white = self._whitening.apply(grids)
        return white

    def log_det_slopes(self) -> Array:
        """Derivatives of log|M| by each log θ and the ratio: minus the trace of Q′(W dA W′)Q."""
        whitening = self._whitening
        if not self._gram_is_trusted:
            return -np.sum([whitening.slopes_along(batch) for batch in self.basis()], axis=0)
        inverse = scipy.linalg.cho_solve(
            (self._factor, True), np.eye(self._count), check_finite=False
        )
        field = whitening.signal * whitening.weight
        by_theta = [
            np.vdot(inverse, self._pairs(field, axis, spectrum.slope))
            for axis, spectrum in enumerate(whitening.spectra)
        ]
        return -np.array([*by_theta, np.vdot(inverse, self._pairs(whitening.weight**2))])

    def residuals(self, white: Array) -> Array:
        """Independent residuals at the observed cells, from whitened data orthogonal to Q.

        The reflection that swaps the span of Q with that of the holes leaves zero in the holes,
        keeps lengths, and changes little far from them.
        """
        whitening = self._whitening
        at_holes = [whitening.to_cells(batch)[self._stacked_cells] for batch in self.basis()]
        left, cosines, right = np.linalg.svd(np.concatenate(at_holes))
        cells = whitening.to_cells(white)
        coefficients = left @ (right @ cells[self._cells] / (1 + cosines))
        return cells - whitening.to_cells(whitening.apply(self._scatter(coefficients[None])[0]))


def _batches(count: int, size_of_each: int) -> list[slice]:
    step = max(1, BATCH_CELLS // size_of_each)
    return [slice(start, min(start + step, count)) for start in range(0, count, step)]


def factorise(gram: Array) -> tuple[Array, float]:
    """The lower Cholesky factor and the condition number, which is infinite if that failed."""
    factor, failed = scipy.linalg.lapack.dpotrf(gram, lower=True)
    reciprocal = (
        0.0 if failed else scipy.linalg.lapack.dpocon(factor, np.linalg.norm(gram, 1), uplo="L")[0]
    )
    return factor, 1 / reciprocal if reciprocal > 0 else np.inf


def _shifted_cholesky(gram: Array) -> Array:
    asymmetry = np.linalg.norm(gram - gram.T, 1)  # a measure of its rounding errors
    shift = 1e-13 * np.linalg.norm(gram, 1) + 2 * asymmetry
    return scipy.linalg.cholesky(gram + shift * np.eye(len(gram)), lower=True, check_finite=False)
