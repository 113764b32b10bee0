"""The paper's model: a mean-zero Gaussian field with covariance (2), observed on a grid."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from paper_repro.array_types import Array
from paper_repro.data import as_field
from paper_repro.field import compensated
from paper_repro.field.any_order.tables import SMALLEST_STEP
from paper_repro.field.axis import Factors
from paper_repro.field.inputs import (
    as_shape,
    axis_spacings,
    positive_number,
    positive_numbers,
    require_variation,
)
from paper_repro.field.memory import require_memory
from paper_repro.field.methods import colour, factorise, log_quadratic_form
from paper_repro.field.precision import ROUNDING_VARIANCE, loses_digits, warn_at_floor
from paper_repro.field.smoothness import (
    DEFAULT_SMOOTHNESS,
    as_smoothness,
    log_unit_variance,
    orders_of,
)

LOG_HALF_PI = math.log(math.pi / 2)
LOG_TWO_PI = math.log(2 * math.pi)
_LOG_RANGE = 690.0  # exp of anything within this is a normal float64, with room for a draw


@dataclass(frozen=True, init=False)
class MaternField:
    """The mean-zero Gaussian field of the paper's equation (2), on a regular grid.

    At the default smoothness, its covariance at the lag h is
    ∏ₜ (πφ/2θₜ³)·(1 + θₜ|hₜ|)·exp(−θₜ|hₜ|).

    Args:
        phi: the scale φ, a positive number.
        theta: a positive decay rate for each axis. `theta[t]` belongs to array axis t.
        spacing: the distance between neighbours, for all axes or for each. By default an axis of
            length n sits at 1/n, …, n/n.
        smoothness: the paper's α, for all axes or for each: 0.5, 1.5, 2.5 or 3.5.

    Raises:
        ValueError: a value is out of range, or the arguments disagree on the number of axes.
        TypeError: `phi`, `theta` or `spacing` is not made of real numbers.

    >>> field = MaternField(phi=1.0, theta=(1.0, 2.0), smoothness=(0.5, 2.5))
    >>> round(field.variance, 4)
    0.1157
    """

    phi: float
    theta: tuple[float, ...]
    spacing: tuple[float, ...] | None
    smoothness: tuple[float, ...]

    def __init__(
        self,
        phi: float,
        theta: ArrayLike,
        spacing: ArrayLike | None = None,
        smoothness: ArrayLike = DEFAULT_SMOOTHNESS,
    ) -> None:
        object.__setattr__(self, "phi", positive_number("phi", phi))
        object.__setattr__(self, "theta", positive_numbers("theta", theta))
        spacings = None if spacing is None else axis_spacings(spacing, [1] * len(self.theta))
        object.__setattr__(self, "spacing", spacings)
        object.__setattr__(self, "smoothness", as_smoothness(smoothness, len(self.theta)))

    def __setstate__(self, state: dict[str, Any]) -> None:
        """A field that an earlier release pickled has no smoothness."""
        vars(self).update({"smoothness": (DEFAULT_SMOOTHNESS,) * len(state["theta"]), **state})

    @property
    def variance(self) -> float:
        """The variance of one cell, ∏ₜ φ·√π·Γ(αₜ)/(Γ(αₜ + ½)·θₜ^2αₜ)."""
        return checked_exp(self._log_variance, "the variance")

    def sample(self, shape: int | Sequence[int], seed: Any = None) -> Array:
        """An exact draw of the field, in time linear in the number of cells.

        Args:
            shape: the length of each axis, and so the shape of the result.
            seed: anything that `numpy.random.default_rng` takes.

        Raises:
            ValueError: `shape` does not match `theta`.
            MemoryError: the draw would not fit in memory.

        Warns:
            PrecisionWarning: float64 cannot hold the detail of so smooth a field.

        >>> MaternField(1.0, (1.0, 2.0), smoothness=2.5).sample((8, 6), seed=0).shape
        (8, 6)
        """
        shape = as_shape(shape)
        factors = self._factors(shape)
        require_memory(8 * math.prod(shape), f"a grid of shape {shape}")
        log_variance = self._log_variance
        checked_exp(log_variance / 2, "the standard deviation")
        x = np.random.default_rng(seed).standard_normal(shape)
        colour(x, factors, self._orders, log_variance / 2)
        warn_at_floor(x, factors.log_noise_gain.sum(), log_variance)
        return x

    def log_likelihood(self, x: ArrayLike) -> float:
        """The log of the density of x (equation (5) at 3/2), in one pass and without a copy.

        Just above the precision floor, a slower pass over a copy keeps the result accurate.

        Args:
            x: the values, with one array axis for each θ.

        Raises:
            ValueError: x does not match `theta`, or has a cell that is not finite.
            OverflowError: the result is beyond the range of float64.

        Warns:
            PrecisionWarning: the rounding of x moves the result.

        >>> round(MaternField(1.0, 2.0).log_likelihood([0.1, 0.3, 0.2]), 4)
        0.4615
        """
        x = as_field(x, located=self.spacing is not None)
        factors = self._factors(x.shape)
        log_form, _ = log_quadratic_form(x, factors, self._orders)
        value = self._log_density(log_form, factors, x.shape)
        gain, log_variance = factors.log_noise_gain.sum(), self._log_variance
        scale = max(log_variance, log_form - math.log(x.size))
        share = warn_at_floor(x, gain, scale)
        if share is None or min(steps := self._steps(x.shape)) < SMALLEST_STEP:
            return value
        # The kernels round only after an exact first difference. That is a fraction of the data,
        # or of the field's standard deviation where the data happen to lie near 0.
        share = max(share, ROUNDING_VARIANCE * math.exp(min(gain + log_variance - scale, 200.0)))
        pairs = zip(steps, self.smoothness, strict=True)
        fraction = max(min(step, 1.0) ** min(alpha, 1.0) for step, alpha in pairs)
        scatter = fraction * math.sqrt(x.size * share) * math.exp(scale - log_variance)
        if loses_digits(scatter, value, x.size):
            return compensated_log_likelihood(self, x)
        return value

    def fisher_information(self, shape: int | Sequence[int]) -> Array:
        """The exact information about (φ, θ₁, …, θ_d) in a grid, in O(1) for each axis.

        Args:
            shape: the length of each of the d axes.

        Returns:
            A matrix of shape (d + 1, d + 1).

        Raises:
            ValueError: `shape` does not match `theta`.

        >>> float(MaternField(1.0, (1.0, 2.0)).fisher_information((10, 10))[0, 0])
        200.0
        """
        shape = as_shape(shape)
        factors = self._factors(shape)
        # Entry (s, t) is ½ tr(Σ⁻¹ ∂ₛΣ Σ⁻¹ ∂ₜΣ), and the trace of a Kronecker product factorises.
        parameters = np.array([self.phi, *self.theta])
        means = np.array([len(shape), *factors.mean_slope]) / parameters
        spreads = np.array([0.0, *factors.spread]) / parameters / parameters
        return math.prod(shape) / 2 * (np.outer(means, means) + np.diag(spreads))

    @property
    def _log_variance(self) -> float:
        return sum(
            log_unit_variance(order) + math.log(self.phi) - (2 * order - 1) * math.log(rate)
            for rate, order in zip(self.theta, self._orders, strict=True)
        )

    @property
    def _orders(self) -> tuple[int, ...]:
        return orders_of(self.smoothness)

    def _log_density(self, log_form: float, factors: Factors, shape: tuple[int, ...]) -> float:
        log_variance = self._log_variance
        form = checked_exp(max(log_form - log_variance, -_LOG_RANGE), "the quadratic form")
        per_cell = LOG_TWO_PI + log_variance + log_det_per_cell(factors, shape)
        return -0.5 * (math.prod(shape) * per_cell + form)

    def _factors(self, shape: tuple[int, ...]) -> Factors:
        return factorise(self._steps(shape), shape, self._orders)

    def _steps(self, shape: tuple[int, ...]) -> list[float]:
        if len(shape) != len(self.theta):
            raise ValueError(
                f"theta needs one value for each axis, but it has {len(self.theta)} "
                f"and the grid's shape {shape} has {len(shape)}"
            )
        spacings = self.spacing or [1 / n for n in shape]
        return [rate * h for rate, h in zip(self.theta, spacings, strict=True)]


def compensated_log_likelihood(field: MaternField, x: NDArray[Any], mean: float = 0.0) -> float:
    """The log-likelihood of x − mean, with all its digits down to the precision floor."""
    log_form = compensated.log_quadratic_form(x, mean, field._steps(x.shape), field._orders)
    return field._log_density(log_form, field._factors(x.shape), x.shape)


def estimate_scale(
    x: ArrayLike,
    theta: ArrayLike,
    *,
    spacing: ArrayLike | None = None,
    smoothness: ArrayLike = DEFAULT_SMOOTHNESS,
) -> float:
    """The φ that maximises the likelihood at the given θ, right or wrong (Section 6).

    Args:
        x: the values, with one array axis for each θ.
        theta, spacing, smoothness: as in `MaternField`.

    Raises:
        ValueError: x does not match `theta`, is constant, or has a cell that is not finite.

    Warns:
        PrecisionWarning: the rounding of x moves the estimate.

    >>> x = MaternField(2.0, (3.0, 3.0)).sample((200, 200), seed=0)
    >>> round(estimate_scale(x, theta=(4.0, 4.0)), 1)
    2.0
    """
    x = as_field(x, located=spacing is not None)
    field = MaternField(1.0, theta, spacing, smoothness)
    factors = field._factors(x.shape)
    require_variation(x)
    log_variance = log_quadratic_form(x, factors, field._orders)[0] - math.log(x.size)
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
