"""The unknowns s given data with positive noise, as a least-squares problem.

With M and D the Kronecker products of the axes' bands, s minimises |b − Js|², where J stacks
M/√noise on D, and b stacks data/√noise on zeros. The minimum is the data's quadratic form, and
log|A| = log|J′J| − log|D′D| + Σ log noise. A hole is a cell with infinite noise.
"""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from paper_repro.array_types import Array
from paper_repro.fitting.solvers.sparse.bands import (
    FIELD,
    INNOVATION,
    Bands,
    apply,
    apply_transpose,
    patches,
)
from paper_repro.fitting.solvers.sparse.cholesky import Cholesky
from paper_repro.fitting.solvers.sparse.dissection import dissect
from paper_repro.fitting.solvers.sparse.factor import Factor
from paper_repro.fitting.solvers.sparse.orthogonal import Orthogonal

# The estimated rounding error in −2 log L that each method may have, per √cells. The first is
# strict, so that a search does not feel the change of method; past the second, nothing is returned.
METHODS = ((Cholesky, 2e-8), (Orthogonal, 1e-4))
PROBES = 3
REFINEMENTS = 6


class LeastSquares:
    """`white[k]` is the residual b − Js of `grids[k]`, so that inner products are those of A⁻¹."""

    def __init__(self, axes: Sequence[Bands], noise: Array, grids: Array) -> None:
        self._axes, self._weight = axes, noise**-0.5
        self._rows = [(axes[0].rows[kind], axes[1].rows[kind]) for kind in (FIELD, INNOVATION)]
        self.factor, self._unknowns, self.white = self._solve_accurately(grids)
        self.log_det = self.factor.log_det + float(np.log(noise[np.isfinite(noise)]).sum())
        self.log_det -= (
            2 * noise.size * sum(np.log(d[:, -1]).mean() for d in self._rows[INNOVATION])
        )

    def _solve_accurately(self, grids: Array) -> tuple[Factor, Array, Array]:
        tree, rows = dissect(self._weight.shape), patches(*(axis.rows for axis in self._axes))
        rows[FIELD] *= self._weight.reshape(-1, 1)
        down, across = (axis.rows**2 for axis in self._axes)
        diagonal = apply_transpose(down[FIELD], across[FIELD], self._weight**2)
        diagonal += apply_transpose(down[INNOVATION], across[INNOVATION], np.ones(diagonal.shape))
        for method, tolerance in METHODS:
            tolerance *= np.sqrt(diagonal.size)
            try:
                factor = method(tree, rows)
            except FloatingPointError:
                continue
            # Draws from the posterior show how far each unknown's pivot has cancelled.
            probes = factor.backward(np.random.default_rng(0).normal(size=(diagonal.size, PROBES)))
            error = method.rounding(diagonal * np.mean(probes**2, axis=0))
            if error <= tolerance:
                unknowns, white, unexplained = self._solve(factor, grids)
                if error + unexplained * diagonal.size <= tolerance:
                    return factor, unknowns, white
            del factor
        raise FloatingPointError("the field is too smooth for the sparse form in double precision")

    def _solve(self, factor: Factor, grids: Array) -> tuple[Array, Array, float]:
        """s, b − Js, and the share of |b − Js|² that further refinement would still remove.

        The residual is updated by each step. Taken afresh, it would hold the rounding of s.
        """
        unknowns, innovations = np.zeros((2, *grids.shape))
        misfit, share = self._weight * grids, np.inf
        for remaining in range(REFINEMENTS, -1, -1):
            pull = apply_transpose(*self._rows[FIELD], self._weight * misfit)
            step = factor.forward(pull - apply_transpose(*self._rows[INNOVATION], innovations))
            size = np.vdot(misfit, misfit) + np.vdot(innovations, innovations)
            previous, share = share, float(np.vdot(step, step) / size)
            has_stalled = share > previous / 4 and remaining < REFINEMENTS - 1
            if share < 1e-22 or has_stalled or not remaining:
                break
            step = factor.backward(step)
            unknowns += step
            misfit -= self._weight * apply(*self._rows[FIELD], step)
            innovations += apply(*self._rows[INNOVATION], step)
        return unknowns, np.stack([misfit, -innovations], axis=1), share

    def field(self, mixture: Array) -> Array:
        """The conditional mean at every cell, given this combination of the grids."""
        return apply(*self._rows[FIELD], np.tensordot(mixture, self._unknowns, 1))

    def solution(self, mixture: Array) -> Array:
        """A⁻¹ times this combination of the grids; zero at the holes."""
        return self._weight * np.tensordot(mixture, self.white[:, FIELD], 1)

    @cached_property
    def _moments(self) -> tuple[Array, Array]:
        """The field's variance at every cell, and the derivatives of log|J′J| by each log θ."""
        down, across = self._axes
        rows = patches(down.rows, across.rows)
        covariances = self.factor.covariances(rows)
        variance = np.einsum("ik,ik->i", covariances[FIELD], rows[FIELD])
        covariances[FIELD] *= self._weight.reshape(-1, 1) ** 2
        changes = (down.slopes, across.rows), (down.rows, across.slopes)
        slopes = [2 * np.vdot(covariances, patches(*change)) for change in changes]
        return variance.reshape(self._weight.shape), np.array(slopes)

    @property
    def variance(self) -> Array:
        return self._moments[0]

    def slopes(self, mixture: Array, noise_slope: Array) -> Array:
        """Derivatives of log_det and of the mixture's quadratic form, as `Engine.slopes`.

        s minimises the form, so its own change drops out.
        """
        unknowns, solution = np.tensordot(mixture, self._unknowns, 1), self.solution(mixture)
        pulls = solution, np.tensordot(mixture, self.white[:, INNOVATION], 1)
        slopes = np.zeros((2, 3))
        for t, axis in enumerate(self._axes):
            own = axis.slopes[INNOVATION, :, -1] / axis.rows[INNOVATION, :, -1]
            slopes[0, t] = self._moments[1][t] - 2 * unknowns.size * own.mean()
            for kind, pull in enumerate(pulls):
                down, across = (a.slopes[kind] if a is axis else a.rows[kind] for a in self._axes)
                slopes[1, t] -= 2 * np.vdot(pull, apply(down, across, unknowns))
        precision = self._weight**2
        slopes[0, 2] = np.sum(noise_slope * precision * (1 - precision * self.variance))
        slopes[1, 2] = -np.sum(noise_slope * solution**2)
        return slopes

    def deviations(self, rng: np.random.Generator, size: int) -> Array:
        """Draws of the field less its conditional mean."""
        white = rng.standard_normal((size, self._weight.size)).T.copy()
        return apply(*self._rows[FIELD], self.factor.backward(white))
