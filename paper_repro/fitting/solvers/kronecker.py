"""The model in two or more dimensions, by one eigendecomposition per axis."""

from collections.abc import Callable, Sequence
from functools import reduce

import numpy as np

from paper_repro.array_types import Array
from paper_repro.fitting.data import Observations
from paper_repro.fitting.solvers import trend
from paper_repro.fitting.solvers.draws import remainders
from paper_repro.fitting.solvers.holes import Holes
from paper_repro.fitting.solvers.spectrum import Spectrum
from paper_repro.fitting.solvers.tensor import BATCH_CELLS, at_points, either_unknown, kronecker
from paper_repro.fitting.solvers.whitening import Whitening


class KroneckerEngine:
    """The `Engine` for A = R₁ ⊗ … ⊗ R_d + ratio·I, with at most a few holes."""

    def __init__(self, data: Observations, spectra: Sequence[Spectrum], ratio: float) -> None:
        self._whitening = whitening = Whitening(spectra, ratio)
        self._missing = np.isnan(data.values)
        self._holes = Holes(whitening, np.nonzero(self._missing)) if data.holes else None
        self.log_det = whitening.log_det
        if self._holes:
            self.log_det += self._holes.log_det
            grids = np.concatenate([np.nan_to_num(data.values)[None], trend.basis(data)])
            values, *regressors = self._holes.whiten(grids)
        else:
            values, regressors = whitening.apply(data.values), []
            for vectors in trend.factors(data):
                modes = [v @ basis for v, basis in zip(vectors, whitening.vectors, strict=True)]
                regressors.append(whitening.weight * reduce(np.multiply.outer, modes))
        self.information, self.coefficients = trend.least_squares(regressors, values)
        for coefficient, regressor in zip(self.coefficients, regressors, strict=True):
            values -= coefficient * regressor
        self._white = values
        self.quadratic = float(np.vdot(self._white, self._white))

    def slopes(self) -> Array:
        """The mean and the filled cells minimise the quadratic form, so their change drops out."""
        log_det = self._whitening.log_det_slopes()
        if self._holes:
            log_det += self._holes.log_det_slopes()
        return np.array([log_det, -self._whitening.slopes_along(self._white)])

    def residuals(self) -> Array:
        """A^(−1/2)(x − mean), with the symmetric root, so that each residual stays at its cell."""
        if self._holes:
            return np.where(self._missing, np.nan, self._holes.residuals(self._white))
        return self._whitening.to_cells(self._white)

    def predict(self, targets: Sequence[Array]) -> tuple[Array, Array]:
        return self._krige(targets, kronecker, np.ix_)

    def predict_at(self, points: Array) -> tuple[Array, Array]:
        step = 4 * BATCH_CELLS // max(self._white.shape)
        batches = (points[start : start + step].T for start in range(0, len(points), step))
        parts = [self._krige(batch, at_points, lambda *axes: axes) for batch in batches]
        mean, variance = np.concatenate(parts, axis=1)
        return mean, variance

    def _krige(
        self,
        targets: Sequence[Array] | Array,
        contract: Callable[[Sequence[Array], Array], Array],
        align: Callable[..., Sequence[Array]],
    ) -> tuple[Array, Array]:
        """The variance adds up what interpolation, noise and holes each leave unknown. The usual
        1 − k′A⁻¹k would cancel to rounding error on a smooth field.
        """
        whitening = self._whitening
        weights, left_over = zip(
            *(s.interpolation(t) for s, t in zip(whitening.spectra, targets, strict=True)),
            strict=True,
        )
        variance = either_unknown(align(*left_over))
        if whitening.ratio:
            variance += contract([w**2 for w in weights], whitening.ratio * whitening.weight**2)
        for batch in self._holes.basis(variance.size) if self._holes else ():
            variance += np.sum(contract(weights, whitening.signal * batch) ** 2, axis=0)
        return contract(weights, whitening.signal * self._white), variance

    def mean_at_nodes(self) -> Array:
        whitening = self._whitening
        return whitening.to_cells(whitening.signal**2 / whitening.weight * self._white)

    def draw(
        self, targets: Sequence[Array], size: int, deviation: float, rng: np.random.Generator
    ) -> Array:
        """Noise leaves each mode uncertain, and holes leave the unobserved directions so."""
        whitening = self._whitening
        errors = np.zeros((size, *self._white.shape))
        for batch in self._holes.basis() if self._holes else ():
            errors += np.tensordot(rng.standard_normal((size, len(batch))), batch, 1)
        errors *= whitening.signal
        if whitening.ratio:
            errors += whitening.ratio**0.5 * whitening.weight * rng.standard_normal(errors.shape)
        weights = [s.interpolation(t)[0] for s, t in zip(whitening.spectra, targets, strict=True)]
        explained = kronecker(weights, whitening.signal * self._white + deviation * errors)
        processes = [spectrum.process for spectrum in whitening.spectra]
        return explained + deviation * remainders(processes, targets, size, rng)
