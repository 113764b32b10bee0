"""What the search and a `Fit` ask of the linear algebra, and which method serves which data."""

from collections.abc import Sequence
from typing import Protocol

import numpy as np

from paper_repro.array_types import Array
from paper_repro.field.memory import require_memory
from paper_repro.field.smoothness import TUNED_ORDER
from paper_repro.fitting.data import Observations
from paper_repro.fitting.solvers.kronecker import KroneckerEngine
from paper_repro.fitting.solvers.line import LineEngine
from paper_repro.fitting.solvers.spectrum import Spectrum

FEW_HOLES = 500
MAX_DENSE_HOLES = 2500

Spectra = dict[int, tuple[float, Spectrum]]  # the last θ of each axis, and its decomposition


class Predictor(Protocol):
    """The field of unit variance, given the deviations r of the observed cells from their mean."""

    def predict(self, targets: Sequence[Array]) -> tuple[Array, Array]:
        """The mean and variance of the field given r, on a grid."""

    def predict_at(self, points: Array) -> tuple[Array, Array]:
        """The same at the rows of an (m, d) array."""

    def mean_at_nodes(self) -> Array:
        """The mean alone, at every cell of the data's grid."""

    def draw(
        self, targets: Sequence[Array], size: int, deviation: float, rng: np.random.Generator
    ) -> Array:
        """A stack of draws on a grid, if the field has this standard deviation."""


class Engine(Predictor, Protocol):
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


def is_sparse(data: Observations) -> bool:
    """Whether the sparse form is the only method for these data, or the quicker one."""
    break_even = min(max(5 * data.values.size**0.5, FEW_HOLES), MAX_DENSE_HOLES)
    return data.orders == (TUNED_ORDER,) * 2 and (
        data.noise_shape is not None or bool(data.holes > break_even)
    )


def refuse_unsupported(data: Observations) -> None:
    shape = data.values.shape
    if is_sparse(data):
        numbers = data.values.size * (200 + 60 * np.log2(min(shape)))  # two factors, and work space
        require_memory(int(8 * numbers), f"a sparse fit to a grid of shape {shape}")
    elif len(shape) == 2 and (data.noise_shape is not None or data.holes > MAX_DENSE_HOLES):
        cause = f"more than {MAX_DENSE_HOLES} missing cells (x has {data.holes})"
        if data.noise_shape is not None:
            cause = "noise that differs between cells"
        raise ValueError(f"a grid with {cause} needs the sparse solver, and so smoothness=1.5")
    elif data.noise_shape is not None and len(shape) > 2:
        raise ValueError(
            "noise that differs between cells (noise=variances, or unequal numbers of repeats) is "
            f"not supported in {len(shape)} dimensions; give one variance for all cells"
        )
    elif data.holes > MAX_DENSE_HOLES:
        raise ValueError(
            f"x has {data.holes} missing cells outside wholly missing slices; the limit in three "
            f"or more dimensions is {MAX_DENSE_HOLES}. Crop the grid, or fit each 2-D slice"
        )
    else:
        require_memory(8 * 10 * data.holes**2, f"a fit with {data.holes} missing cells")


def condition_on(
    data: Observations, theta: Sequence[float] | Array, ratio: float, spectra: Spectra | None = None
) -> Engine:
    """`spectra` is kept by a caller whose scans and differences leave most θ unchanged."""
    if len(theta) == 1:
        return LineEngine(data, theta[0], ratio)
    if is_sparse(data):
        # Imported here because SciPy's BLAS is slow to load.
        from paper_repro.fitting.solvers.sparse.engine import SparseEngine

        try:
            return SparseEngine(data, theta, ratio)
        except FloatingPointError:  # the dense correction is exact too, and takes smoother fields
            if data.noise_shape is not None or data.holes > MAX_DENSE_HOLES:
                raise
    spectra = {} if spectra is None else spectra
    for t, axis in enumerate(data.axes):
        if t not in spectra or spectra[t][0] != theta[t]:
            spectra[t] = theta[t], Spectrum(axis, theta[t])
    return KroneckerEngine(data, [spectrum for _, spectrum in spectra.values()], ratio)
