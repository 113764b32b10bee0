"""What the search and a `Fit` ask of the linear algebra, and which method serves which data."""

from collections.abc import Sequence
from typing import Protocol

import numpy as np

from paper_repro.fitting.data import Observations
from paper_repro.fitting.grid import Grid
from paper_repro.fitting.kalman import Array
from paper_repro.fitting.line import Line
from paper_repro.fitting.spectrum import Spectrum

Spectra = dict[int, tuple[float, Spectrum]]  # the last θ of each axis, and its decomposition


class Engine(Protocol):
    """The observed cells y under the covariance A = R + ratio·diag(noise_shape).

    F is `trend.basis`, and r = y − Fβ. Where double precision cannot give an answer, an engine
    raises FloatingPointError.
    """

    log_det: float  # log|A|
    information: Array  # F′A⁻¹F
    coefficients: Array  # β, by generalised least squares
    quadratic: float  # r′A⁻¹r

    def slopes(self) -> Array:
        """Derivatives of log_det (row 0) and quadratic (row 1) by each log θ and the ratio."""

    def residuals(self) -> Array:
        """r whitened, with NaN at the holes."""

    def predict(self, targets: Sequence[Array]) -> tuple[Array, Array]:
        """The mean and variance of the field given r, on a grid."""

    def predict_at(self, points: Array) -> tuple[Array, Array]:
        """The same at the rows of an (m, d) array."""

    def draw_nodes(self, rng: np.random.Generator, size: int) -> Array:
        """A stack of draws of the field given r, at every cell of the data's grid."""


def refuse_unsupported(data: Observations) -> None:
    if data.noise_shape is not None and len(data.axes) > 1:
        raise ValueError(
            "noise that differs between cells (noise=variances, or unequal numbers of repeats) is "
            f"not supported in {len(data.axes)} dimensions; give one variance for all cells"
        )


def condition_on(
    data: Observations, theta: Sequence[float] | Array, ratio: float, spectra: Spectra | None = None
) -> Engine:
    """`spectra` is kept by a caller whose scans and differences leave most θ unchanged."""
    if len(theta) == 1:
        return Line(data, theta[0], ratio)
    spectra = {} if spectra is None else spectra
    for t, axis in enumerate(data.axes):
        if t not in spectra or spectra[t][0] != theta[t]:
            spectra[t] = theta[t], Spectrum(axis, theta[t])
    return Grid(data, [spectrum for _, spectrum in spectra.values()], ratio)
