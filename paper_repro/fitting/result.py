"""The result of `fit`."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from math import prod, sqrt
from typing import TYPE_CHECKING, Any, TypedDict

import numpy as np
from numpy.typing import ArrayLike

from paper_repro.data import one_array_per_axis
from paper_repro.field.memory import require_memory
from paper_repro.fitting.data import Observations
from paper_repro.fitting.kalman import Array
from paper_repro.fitting.likelihood import condition_on
from paper_repro.fitting.summary import as_html, as_text

if TYPE_CHECKING:
    from matplotlib.figure import Figure

FORMAT_VERSION = 1


class StandardErrors(TypedDict):
    """None where a parameter was given or is at a bound, or the maximum is not strict."""

    phi: float | None
    theta: tuple[float | None, ...]
    variance: float | None
    mean: float | None
    noise_variance: float | None


@dataclass(frozen=True, eq=False)
class Fit:
    """Maximum-likelihood estimates for x = mean + field + noise. Read `flags` before using them."""

    theta: tuple[float, ...]
    phi: float
    variance: float
    mean: float
    noise_variance: float
    log_likelihood: float
    stderr: StandardErrors
    shape: tuple[int, ...]
    missing: int
    axis_names: tuple[str, ...]
    fixed: tuple[str, ...]
    converged: bool
    flags: tuple[str, ...]
    coords: tuple[Array, ...] = field(repr=False)
    _data: Observations = field(repr=False)
    _ratio: float = field(repr=False)

    @property
    def length_scale(self) -> tuple[float, ...]:
        """√3/θ: scikit-learn's `length_scale`, GPyTorch's `lengthscale`, DiceKriging's range."""
        return tuple(sqrt(3) / theta for theta in self.theta)

    def predict(self, coords: Sequence[ArrayLike]) -> tuple[Array, Array]:
        """Kriging mean and variance of mean + field, without noise, on the grid `coords`.

        `coords` has one array per axis. All estimates, the mean too, are taken as known.
        """
        data, targets = self._data, one_array_per_axis(coords, self.axis_names)
        shape = tuple(map(len, targets))
        numbers = 6 * prod(shape) + 40 * max(shape) + 20 * data.values.size
        if len(shape) > 1:
            numbers += 2 * sum(m * n for m, n in zip(shape, data.values.shape, strict=True))
        require_memory(8 * numbers, f"a prediction on a grid of shape {shape}")
        if 0 in shape:
            return np.empty(shape), np.empty(shape)
        # Nothing is correlated at this distance, and further out the lags could overflow.
        targets = [
            np.clip(target, axis.points[0] - 1000 / theta, axis.points[-1] + 1000 / theta)
            for target, axis, theta in zip(targets, data.axes, self.theta, strict=True)
        ]
        mean, variance = condition_on(data, self.theta, self._ratio).predict(targets)
        return self.mean + data.scale * mean, self.variance * variance

    def residuals(self) -> Array:
        """Whitened residuals, independent N(0, 1) if the model holds; NaN at missing cells."""
        data, residuals = self._data, np.full(self.shape, np.nan)
        white = condition_on(data, self.theta, self._ratio).residuals()
        residuals[np.ix_(*(axis.indices for axis in data.axes))] = white
        return residuals * (data.scale / sqrt(self.variance))

    def plot_diagnostics(self) -> "Figure":
        """The whitened residuals: where they are, their quantiles and their autocorrelation."""
        from paper_repro.fitting.diagnostics import plot

        return plot(self.residuals(), self.coords, self.axis_names)

    def to_dict(self) -> dict[str, Any]:
        """The fields, without the coordinates, as strict JSON data."""
        return {
            "format_version": FORMAT_VERSION,
            "shape": list(self.shape),
            "missing": self.missing,
            "axis_names": list(self.axis_names),
            "theta": list(self.theta),
            "length_scale": list(self.length_scale),
            "phi": self.phi,
            "variance": self.variance,
            "mean": self.mean,
            "noise_variance": self.noise_variance,
            "log_likelihood": self.log_likelihood,
            "stderr": {**self.stderr, "theta": list(self.stderr["theta"])},
            "fixed": list(self.fixed),
            "converged": self.converged,
            "flags": list(self.flags),
        }

    def summary(self) -> str:
        """The estimates, standard errors and flags as plain text."""
        return as_text(self.to_dict())

    __str__ = summary

    def _repr_html_(self) -> str:
        return as_html(self.to_dict())
