"""The covariance A = R₁ ⊗ … ⊗ R_d + ratio·I of a complete grid, in its eigenbasis."""

from collections.abc import Sequence
from functools import reduce

import numpy as np

from paper_repro.array_types import Array
from paper_repro.fitting.solvers.spectrum import Spectrum
from paper_repro.fitting.solvers.tensor import along, kronecker


class Whitening:
    """W = diag(weight)·U′, so that W′W = A⁻¹. Methods take a grid or a stack of grids."""

    def __init__(self, spectra: Sequence[Spectrum], ratio: float) -> None:
        self.spectra, self.ratio = spectra, ratio
        self.vectors = [spectrum.vectors for spectrum in spectra]
        roots = reduce(np.multiply.outer, [spectrum.roots for spectrum in spectra])
        self.weight = 1 / np.sqrt(roots**2 + ratio)
        self.signal = roots * self.weight  # squared, the field's share of each mode's variance
        self.log_det = -2 * float(np.log(self.weight).sum())

    def apply(self, cells: Array) -> Array:
        return self.weight * kronecker([vectors.T for vectors in self.vectors], cells)

    def apply_transpose(self, white: Array) -> Array:
        return self.to_cells(self.weight * white)

    def to_cells(self, modes: Array) -> Array:
        return kronecker(self.vectors, modes)

    def slopes_along(self, white: Array) -> Array:
        """The sum of v′(W dA W′)v over the grids v in `white`, by each log θ and the ratio."""
        field, weighted, d = self.signal * white, self.weight * white, len(self.spectra)
        by_theta = [
            np.vdot(field, along(spectrum.slope, field, t - d))
            for t, spectrum in enumerate(self.spectra)
        ]
        return np.array([*by_theta, np.vdot(weighted, weighted)])

    def log_det_slopes(self) -> Array:
        """The trace of W dA W′, by each log θ and the ratio."""
        share, d = self.signal**2, len(self.spectra)
        by_theta = [
            along(spectrum.slope.diagonal()[None], share, t - d).sum()
            for t, spectrum in enumerate(self.spectra)
        ]
        return np.array([*by_theta, np.vdot(self.weight, self.weight)])
