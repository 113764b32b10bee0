"""The `Engine` for two dimensions with any holes and any noise per cell."""

from collections.abc import Callable, Sequence
from functools import cached_property

import numpy as np
from scipy.special import ellipj, ellipkm1

from paper_repro.array_types import Array, Indices
from paper_repro.field.memory import require_memory
from paper_repro.fitting.data import Observations
from paper_repro.fitting.solvers import trend
from paper_repro.fitting.solvers.blas import one_blas_thread
from paper_repro.fitting.solvers.draws import remainders
from paper_repro.fitting.solvers.process import Process
from paper_repro.fitting.solvers.progress import progress
from paper_repro.fitting.solvers.sparse.bands import Bands, bands
from paper_repro.fitting.solvers.sparse.kriging import Interpolation, solved_variances
from paper_repro.fitting.solvers.sparse.least_squares import LeastSquares
from paper_repro.fitting.solvers.tensor import kronecker

FAINT = 4e-6  # of a cell's variance given all the others; extrapolation errs by its square
ROOT_ERROR = 1e-7
POINTS_AT_ONCE = 4096


class Limit:
    """The posterior where some noise is zero, or so faint that dividing by it would lose digits.

    Every result is analytic in the noise, out to a cell's variance given the others. So it is
    taken at two levels just above, and extrapolated along the line through them.
    """

    def __init__(self, axes: Sequence[Bands], noise: Array, grids: Array) -> None:
        floor = FAINT * np.outer(*(axis.least_variance for axis in axes))
        lift = np.maximum(floor - noise, 0)
        self.first = LeastSquares(axes, noise + lift, grids)
        self.second = LeastSquares(axes, noise + 2 * lift, grids) if lift.any() else None
        self.true_share = 1 - lift / (noise + lift)  # of the noise in `first`

    def __call__(self, result: Callable[[LeastSquares], Array | float]) -> Array:
        first = np.asarray(result(self.first))
        return first if self.second is None else 2 * first - result(self.second)


class SparseEngine:
    @one_blas_thread()
    def __init__(self, data: Observations, theta: Sequence[float] | Array, ratio: float) -> None:
        self._data, self._theta = data, [float(value) for value in theta]
        self._axes = [bands(a.gaps, t) for a, t in zip(data.axes, self._theta, strict=True)]
        self._processes = list(map(Process.along, data.axes, self._theta))
        self._missing = np.isnan(data.values)
        self._shape = np.ones(data.values.shape) if data.noise_shape is None else data.noise_shape
        self._noise = np.where(self._missing, np.inf, ratio * self._shape)
        self._grids = np.concatenate([np.nan_to_num(data.values)[None], trend.basis(data)])
        self._limit = limit = Limit(self._axes, self._noise, self._grids)

        self.log_det = float(limit(lambda p: p.log_det))
        gram = limit(lambda p: np.tensordot(p.white, p.white, ((1, 2, 3), (1, 2, 3))))
        self.information = gram[1:, 1:]
        self.coefficients: Array = np.linalg.solve(self.information, gram[1:, 0]).astype(float)
        self._mixture = mixture = np.append(1, -self.coefficients)
        self.quadratic = float(limit(lambda p: np.sum(np.tensordot(mixture, p.white, 1) ** 2)))

    @one_blas_thread()
    def slopes(self) -> Array:
        return self._limit(lambda p: p.slopes(self._mixture, self._shape))

    @one_blas_thread()
    def residuals(self) -> Array:
        """A^(−1/2)r with the symmetric root, which is (2/π)∫(A + t²)⁻¹r dt over t > 0."""
        noise = self._noise[~self._missing]
        least, greatest = 1.0, 1.0  # bounds on the eigenvalues of R
        for axis, theta, rows in zip(self._data.axes, self._theta, self._axes, strict=True):
            least *= rows.least_variance.min() / 10
            greatest *= min(len(axis.points), 1 + 4 / (theta * axis.gaps.min()))
        deviations = np.tensordot(self._mixture, self._grids, 1)[None]
        white = np.zeros(self._missing.shape)
        nodes = _root_quadrature(least + noise.min(), greatest + noise.max())
        with progress("residuals", len(nodes)) as step:
            for shift, weight in nodes:
                white += weight * Limit(self._axes, self._noise + shift, deviations)(
                    lambda p: p.solution(np.ones(1))
                )
                step()
        return np.where(self._missing, np.nan, white)

    @one_blas_thread()
    def predict(self, targets: Sequence[Array]) -> tuple[Array, Array]:
        down, across = axes = self._interpolations(targets)
        mean = down.weights.T @ self._field @ across.weights
        i, j = np.indices(mean.shape).reshape(2, -1)
        return mean, self._variances(axes, i, j).reshape(mean.shape)

    @one_blas_thread()
    def predict_at(self, points: Array) -> tuple[Array, Array]:
        field, (mean, variance) = self._field, np.empty((2, len(points)))
        order = np.argsort(points[:, 0])  # neighbours share most of their work
        for start in range(0, len(order), POINTS_AT_ONCE):
            chosen = order[start : start + POINTS_AT_ONCE]
            down, across = axes = self._interpolations(list(points[chosen].T))
            mean[chosen] = np.einsum("ik,ik->k", down.weights, field @ across.weights)
            variance[chosen] = self._variances(axes, *np.indices((2, len(chosen)))[1])
        return mean, variance

    def mean_at_nodes(self) -> Array:
        return self._field

    @one_blas_thread()
    def draw(
        self, targets: Sequence[Array], size: int, deviation: float, rng: np.random.Generator
    ) -> Array:
        weights = [axis.weights.T for axis in self._interpolations(targets)]
        errors = kronecker(weights, self.errors_at_cells(rng, size))
        errors += remainders(self._processes, targets, size, rng)
        return kronecker(weights, self._field) + deviation * errors

    def errors_at_cells(self, rng: np.random.Generator, size: int) -> Array:
        """A stack of draws of the field less its conditional mean, on the grid of the data."""
        require_memory(48 * size * self._noise.size, f"{size} draws on the grid of the data")
        deviations = self._limit.first.deviations(rng, size)
        return np.sqrt(self._limit.true_share) * deviations

    @cached_property
    def _field(self) -> Array:
        return self._limit(lambda p: p.field(self._mixture))

    def _interpolations(self, targets: Sequence[Array]) -> list[Interpolation]:
        return list(map(Interpolation, self._processes, targets, self._axes))

    def _variances(self, axes: Sequence[Interpolation], i: Indices, j: Indices) -> Array:
        (down, across), variance = axes, np.empty(len(i))
        on = down.is_on_cell[i] & across.is_on_cell[j]
        if on.any():
            variance[on] = self._limit(lambda p: p.variance)[down.cell[i[on]], across.cell[j[on]]]
        variance[~on] = self._limit(lambda p: solved_variances(p.factor, axes, i[~on], j[~on]))
        left_over = down.left_over[i] + (1 - down.left_over[i]) * across.left_over[j]
        return np.maximum(variance, 0) + left_over  # an extrapolated zero has either sign


def _root_quadrature(least: float, greatest: float) -> list[tuple[float, float]]:
    """Pairs such that Σ weight/(x + shift) = 1/√x between the bounds, within ROOT_ERROR.

    It is the midpoint rule after t = √least·sc(u), as in Hale, Higham and Trefethen (2008).
    """
    spread = least / greatest
    half = int(np.ceil(np.log(4 / ROOT_ERROR) * np.log(16 / spread) / (4 * np.pi**2)))
    step = ellipkm1(spread) / (2 * half)
    sine, cosine, *_ = ellipj(step * (np.arange(half) + 0.5), 1 - spread)
    shifts = least * (sine / cosine) ** 2
    shifts = np.append(shifts, least * greatest / shifts)  # the upper half mirrors the lower
    weights = 2 / np.pi * step * np.sqrt((shifts + least) * (shifts + greatest) / greatest)
    return list(zip(shifts.tolist(), weights.tolist(), strict=True))
