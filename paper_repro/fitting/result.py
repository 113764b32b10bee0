"""The result of `fit`."""

import os
import warnings
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from math import prod, sqrt
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from paper_repro.data import as_grid, as_points, one_array_per_axis
from paper_repro.field.memory import require_memory
from paper_repro.fitting import draws
from paper_repro.fitting.data import Observations
from paper_repro.fitting.engine import Engine, condition_on
from paper_repro.fitting.kalman import Array
from paper_repro.fitting.solution import StandardErrors
from paper_repro.fitting.spectrum import BATCH_CELLS
from paper_repro.fitting.summary import as_html, as_text

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from paper_repro.fitting.checking import ModelCheck

FORMAT_VERSION = 1


@dataclass(frozen=True, eq=False)
class Fit:
    """Estimates for x = mean + field + noise. Read `flags` before using them."""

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
    # Older pickles lack what follows, and so find these defaults on the class.
    method: Literal["ml", "cv"] = "ml"
    trend: tuple[float, ...] = ()  # slopes of a linear mean; `mean` holds midway across the data
    units: tuple[str, ...] = field(default=(), repr=False)

    @property
    def length_scale(self) -> tuple[float, ...]:
        """√3/θ: scikit-learn's `length_scale`, GPyTorch's `lengthscale`, DiceKriging's range."""
        return tuple(sqrt(3) / theta for theta in self.theta)

    def predict(self, coords: Sequence[ArrayLike]) -> tuple[Array, Array]:
        """Kriging mean and variance of mean + field, without noise, on the grid `coords`.

        `coords` has one array per axis. All estimates, the mean too, are taken as known.
        """
        data, targets = self._data, self._grid(coords)
        shape = tuple(map(len, targets))
        numbers = 6 * prod(shape) + 40 * max(shape) + 20 * data.values.size
        if len(shape) > 1:
            numbers += 2 * sum(m * n for m, n in zip(shape, data.values.shape, strict=True))
        require_memory(8 * numbers, f"a prediction on a grid of shape {shape}")
        if 0 in shape:
            return np.empty(shape), np.empty(shape)
        mean, variance = self._engine().predict(self._within_reach(targets))
        return self._level(np.ix_(*targets)) + data.scale * mean, self.variance * variance

    def predict_at(self, points: ArrayLike) -> tuple[Array, Array]:
        """As `predict`, at the rows of an (m, d) array. Both results have the length m."""
        table = as_points(points, self.axis_names, self.units, self.coords)
        require_memory(8 * 40 * len(table), f"a prediction at {len(table)} points")
        if not len(table):
            return np.empty(0), np.empty(0)
        columns = list(table.T)
        mean, variance = self._engine().predict_at(np.column_stack(self._within_reach(columns)))
        return self._level(columns) + self._data.scale * mean, self.variance * variance

    def sample(self, coords: Sequence[ArrayLike], size: int = 1, seed: Any = None) -> Array:
        """Exact draws of mean + field given the data, with the shape (size, *grid of `coords`).

        Their mean and variance are those of `predict`. `seed` goes to `numpy.random.default_rng`.
        """
        if isinstance(size, bool) or not isinstance(size, int | np.integer) or size < 1:
            raise ValueError(f"size must be a whole number of draws, at least 1, not {size!r}")
        data, targets, rng = self._data, self._grid(coords), np.random.default_rng(seed)
        nodes, shape = [axis.points for axis in data.axes], (int(size), *map(len, targets))
        if 0 in shape:
            return np.empty(shape)
        cells = draws.largest_grid(nodes, targets)
        step = max(1, 4 * BATCH_CELLS // cells)
        numbers = prod(shape) + 6 * step * cells + 40 * max(shape[1:]) + 20 * data.values.size
        require_memory(8 * numbers, f"draws of shape {shape}")
        near, result, deviation = self._within_reach(targets), np.empty(shape), sqrt(self.variance)
        standard = replace(data, values=data.values * (data.scale / deviation))  # so that σ = 1
        engine = condition_on(standard, self.theta, self._ratio)
        for start in range(0, size, step):
            at_nodes = engine.draw_nodes(rng, min(step, size - start))
            result[start : start + step] = draws.extend(at_nodes, nodes, near, self.theta, rng)
        result *= deviation
        result += self._level(np.ix_(*targets))
        return result

    def _engine(self) -> Engine:
        return condition_on(self._data, self.theta, self._ratio)

    def _grid(self, coords: Any) -> list[Array]:
        targets = one_array_per_axis(coords, self.axis_names, self.units, self.coords)
        d = len(targets)
        if d > 1 and getattr(coords, "shape", None) == (d, d):
            warnings.warn(
                f"coords is a {d} x {d} array, and each row was read as the coordinates of one "
                "axis. For points use predict_at; for axes, pass a list of arrays",
                stacklevel=3,
            )
        return targets

    def _within_reach(self, targets: Sequence[Array]) -> list[Array]:
        """Nothing is correlated at this distance, and further out the lags could overflow."""
        return [
            np.clip(target, axis.points[0] - 1000 / theta, axis.points[-1] + 1000 / theta)
            for target, axis, theta in zip(targets, self._data.axes, self.theta, strict=True)
        ]

    def _level(self, coords: Sequence[Array]) -> Array | float:
        """The mean, at coordinates that broadcast together."""
        terms = zip(self.trend, coords, self._data.axes, strict=False)
        return sum((slope * (points - axis.middle) for slope, points, axis in terms), self.mean)

    def refit(self, x: ArrayLike) -> "Fit":
        """The same model and method, fitted to other values on the same grid.

        Noise that was given or that differs between cells is held as it is in this fit. Unless `x`
        has repeats, it stands for the cells' means.
        """
        from paper_repro.fitting.estimate import fit

        data, mean = self._data, "linear" if self.trend else "estimate"
        noise: Any = self.noise_variance / data.scatter.observation_variance
        if as_grid(x, coords=self.coords).repeats is not None:
            noise = self.noise_variance if "noise_variance" in self.fixed else True
            if noise is not True and data.noise_shape is not None:
                raise ValueError("refit does not keep each repeat's variance; use paper_repro.fit")
        elif data.noise_shape is not None:
            noise = np.full(self.shape, noise)
            noise[np.ix_(*(axis.indices for axis in data.axes))] *= data.noise_shape
        elif "noise_variance" not in self.fixed:
            noise = True
        options: dict[str, Any] = {"mean": self.mean if "mean" in self.fixed else mean}
        options |= {"noise": noise, "method": self.method, "axis_names": self.axis_names}
        return replace(fit(x, coords=self.coords, **options), units=self.units)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the fit with its data to one file, without pickles, for `paper_repro.load`."""
        from paper_repro.fitting.storage import save

        save(self, path)

    def residuals(self) -> Array:
        """Whitened residuals, independent N(0, 1) if the model holds; NaN at missing cells."""
        data, residuals = self._data, np.full(self.shape, np.nan)
        white = self._engine().residuals()
        residuals[np.ix_(*(axis.indices for axis in data.axes))] = white
        return residuals * (data.scale / sqrt(self.variance))

    def check(self, seed: int = 0) -> "ModelCheck":
        """Test the model on its residuals, and against a simple interpolator on withheld cells.

        Print the result. `seed` chooses the cells.
        """
        from paper_repro.fitting.checking import check

        return check(self, seed)

    def plot_diagnostics(self) -> "Figure":
        """The whitened residuals: where they are, their quantiles and their autocorrelation."""
        from paper_repro.fitting.diagnostics import plot

        return plot(self.residuals(), self.coords, self.axis_names)

    def to_dict(self) -> dict[str, Any]:
        """The fields, without the coordinates, as strict JSON data.

        `method` and `trend` are left out where they have their defaults.
        """
        stderr = {k: list(v) if isinstance(v, tuple) else v for k, v in self.stderr.items()}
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
            "stderr": stderr,
            "fixed": list(self.fixed),
            "converged": self.converged,
            "flags": list(self.flags),
            **({"method": self.method} if self.method != "ml" else {}),
            **({"trend": list(self.trend)} if self.trend else {}),
        }

    def summary(self) -> str:
        """The estimates, standard errors and flags as plain text."""
        return as_text(self.to_dict())

    __str__ = summary

    def _repr_html_(self) -> str:
        return as_html(self.to_dict())
