"""The paper's model: a mean-zero Gaussian field with covariance (3), observed on a grid."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from paper_repro.array_types import Array
from paper_repro.data import as_field
from paper_repro.field.axis import Factors, factorise
from paper_repro.field.colouring import colour
from paper_repro.field.inputs import (
    as_shape,
    axis_spacings,
    positive_number,
    positive_numbers,
    require_variation,
)
from paper_repro.field.memory import require_memory
from paper_repro.field.precision import warn_at_floor
from paper_repro.field.quadratic import log_quadratic_form

LOG_HALF_PI = math.log(math.pi / 2)
LOG_TWO_PI = math.log(2 * math.pi)
_LOG_RANGE = 690.0  # exp of anything within this is a normal float64, with room for a draw


@dataclass(frozen=True, init=False)
class MaternField:
    """The field with covariance ∏ₜ (πφ/2θₜ³)·(1 + θₜ|hₜ|)·exp(−θₜ|hₜ|) at lag h.

    `theta[t]` belongs to array axis t. An axis of length n sits at 1/n, …, n/n, unless `spacing`
    gives the distance between neighbours: one number, or one for each axis.
    """

    phi: float
    theta: tuple[float, ...]
    spacing: tuple[float, ...] | None

    def __init__(self, phi: float, theta: ArrayLike, spacing: ArrayLike | None = None) -> None:
        object.__setattr__(self, "phi", positive_number("phi", phi))
        object.__setattr__(self, "theta", positive_numbers("theta", theta))
        spacings = None if spacing is None else axis_spacings(spacing, [1] * len(self.theta))
        object.__setattr__(self, "spacing", spacings)

    @property
    def variance(self) -> float:
        """The variance of one cell, ∏ₜ πφ/2θₜ³."""
        return checked_exp(self._log_variance, "the variance")

    def sample(self, shape: int | Sequence[int], seed: Any = None) -> Array:
        """An exact draw, in O(N). `seed` is anything that `numpy.random.default_rng` takes."""
        shape = as_shape(shape)
        factors = self._factors(shape)
        require_memory(8 * math.prod(shape), f"a grid of shape {shape}")
        log_variance = self._log_variance
        checked_exp(log_variance / 2, "the standard deviation")
        x = np.random.default_rng(seed).standard_normal(shape)
        colour(x, factors.tables, log_variance / 2)
        warn_at_floor(x, factors.log_noise_gain.sum(), log_variance)
        return x

    def log_likelihood(self, x: ArrayLike) -> float:
        """log L of equation (5), in one pass over x and without copying it."""
        x = as_field(x, located=self.spacing is not None)
        factors = self._factors(x.shape)
        log_form, _ = log_quadratic_form(x, factors)
        log_variance = self._log_variance
        form = checked_exp(max(log_form - log_variance, -_LOG_RANGE), "the quadratic form")
        scale = max(log_variance, log_form - math.log(x.size))
        warn_at_floor(x, factors.log_noise_gain.sum(), scale)
        per_cell = LOG_TWO_PI + log_variance + log_det_per_cell(factors, x.shape)
        return -0.5 * (x.size * per_cell + form)

    def fisher_information(self, shape: int | Sequence[int]) -> Array:
        """The exact information about (φ, θ₁, …, θ_d) in a grid, in O(1) for each axis."""
        shape = as_shape(shape)
        factors = self._factors(shape)
        # Entry (s, t) is ½ tr(Σ⁻¹ ∂ₛΣ Σ⁻¹ ∂ₜΣ), and the trace of a Kronecker product factorises.
        parameters = np.array([self.phi, *self.theta])
        means = np.array([len(shape), *factors.mean_slope]) / parameters
        spreads = np.array([0.0, *factors.spread]) / parameters / parameters
        return math.prod(shape) / 2 * (np.outer(means, means) + np.diag(spreads))

    @property
    def _log_variance(self) -> float:
        return sum(LOG_HALF_PI + math.log(self.phi) - 3 * math.log(rate) for rate in self.theta)

    def _factors(self, shape: tuple[int, ...]) -> Factors:
        if len(shape) != len(self.theta):
            raise ValueError(
                f"theta needs one value for each axis, but it has {len(self.theta)} "
                f"and the grid's shape {shape} has {len(shape)}"
            )
        spacings = self.spacing or [1 / n for n in shape]
        return factorise([rate * h for rate, h in zip(self.theta, spacings, strict=True)], shape)


def estimate_scale(x: ArrayLike, theta: ArrayLike, *, spacing: ArrayLike | None = None) -> float:
    """The φ that maximises the likelihood at the given θ, right or wrong (Section 6)."""
    x = as_field(x, located=spacing is not None)
    field = MaternField(1.0, theta, spacing)
    factors = field._factors(x.shape)
    require_variation(x)
    log_variance = log_quadratic_form(x, factors)[0] - math.log(x.size)
    warn_at_floor(x, factors.log_noise_gain.sum(), log_variance)
    return checked_exp((log_variance - field._log_variance) / x.ndim, "the estimate of phi")


def log_det_per_cell(factors: Factors, shape: tuple[int, ...]) -> float:
    """log |⊗R| / N."""
    return sum(value / n for value, n in zip(factors.log_det.tolist(), shape, strict=True))


def checked_exp(logarithm: float, name: str) -> float:
    if abs(logarithm) > _LOG_RANGE:
        raise OverflowError(
            f"{name} is about 1e{logarithm / math.log(10):+.0f}, beyond the range of float64"
        )
    return math.exp(logarithm)
