"""The field given the data and the estimates. It takes plain arrays, and checks none of them."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from math import prod, sqrt
from typing import Literal, NotRequired, TypedDict

import numpy as np

from paper_repro.array_types import Array
from paper_repro.data import GridDescription, Metadata
from paper_repro.field.memory import require_memory
from paper_repro.fitting.data import Observations
from paper_repro.fitting.solvers import draws
from paper_repro.fitting.solvers.engine import Engine, condition_on
from paper_repro.fitting.solvers.tensor import BATCH_CELLS

Method = Literal["ml", "cv"]


class StandardErrors(TypedDict):
    """None where a parameter was given or is at a bound, or the maximum is not strict."""

    phi: float | None
    theta: tuple[float | None, ...]
    variance: float | None
    mean: float | None
    noise_variance: float | None
    trend: NotRequired[tuple[float | None, ...]]


@dataclass(frozen=True, eq=False)
class Posterior:
    """The estimates with their data. `Fit` describes the fields, and adds what users call."""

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
    method: Method = "ml"
    trend: tuple[float, ...] = ()  # slopes of a linear mean; `mean` holds midway across the data
    units: tuple[str, ...] = field(default=(), repr=False)
    _metadata: Metadata | None = field(default=None, repr=False)

    @property
    def description(self) -> GridDescription:
        """The grid of the data: its axes, units, attributes and coordinate reference system."""
        metadata = self._metadata or Metadata()
        return GridDescription(self.axis_names, self.units, self.coords, metadata)

    @property
    def length_scale(self) -> tuple[float, ...]:
        """√3/θ: scikit-learn's `length_scale`, GPyTorch's `lengthscale`, DiceKriging's range."""
        return tuple(sqrt(3) / theta for theta in self.theta)

    def on_grid(self, targets: Sequence[Array]) -> tuple[Array, Array]:
        """The mean and variance on the grid with these axes."""
        data = self._data
        shape = tuple(map(len, targets))
        numbers = 6 * prod(shape) + 40 * max(shape) + 20 * data.values.size
        if len(shape) > 1:
            numbers += 2 * sum(m * n for m, n in zip(shape, data.values.shape, strict=True))
        require_memory(8 * numbers, f"a prediction on a grid of shape {shape}")
        if 0 in shape:
            return np.empty(shape), np.empty(shape)
        mean, variance = self._engine().predict(self._within_reach(targets))
        return self.prior_mean(np.ix_(*targets)) + data.scale * mean, self.variance * variance

    def at_points(self, table: Array) -> tuple[Array, Array]:
        """The mean and variance at the rows of an (m, d) array."""
        require_memory(8 * 40 * len(table), f"a prediction at {len(table)} points")
        if not len(table):
            return np.empty(0), np.empty(0)
        columns = list(table.T)
        mean, variance = self._engine().predict_at(np.column_stack(self._within_reach(columns)))
        return self.prior_mean(columns) + self._data.scale * mean, self.variance * variance

    def draws(self, targets: Sequence[Array], size: int, rng: np.random.Generator) -> Array:
        """A stack of `size` draws on the grid with these axes."""
        data = self._data
        nodes = [axis.points for axis in data.axes]
        shape = (size, *map(len, targets))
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
        result += self.prior_mean(np.ix_(*targets))
        return result

    def residuals(self) -> Array:
        """Whitened residuals, independent N(0, 1) if the model holds.

        The result has the shape of the data, with NaN at the missing cells.

        >>> import paper_repro as pr
        >>> x = pr.MaternField(1.0, (3.0, 4.0)).sample((12, 10), seed=0)
        >>> round(float(pr.fit(x, noise=False).residuals().std()), 1)
        1.0
        """
        data, residuals = self._data, np.full(self.shape, np.nan)
        white = self._engine().residuals()
        residuals[np.ix_(*(axis.indices for axis in data.axes))] = white
        return residuals * (data.scale / sqrt(self.variance))

    def prior_mean(self, coords: Sequence[Array]) -> Array | float:
        """The constant or linear mean, at coordinates that broadcast together."""
        terms = zip(self.trend, coords, self._data.axes, strict=False)
        return sum((slope * (points - axis.middle) for slope, points, axis in terms), self.mean)

    def _engine(self) -> Engine:
        return condition_on(self._data, self.theta, self._ratio)

    def _within_reach(self, targets: Sequence[Array]) -> list[Array]:
        """Nothing is correlated at this distance, and further out the lags could overflow."""
        return [
            np.clip(target, axis.points[0] - 1000 / theta, axis.points[-1] + 1000 / theta)
            for target, axis, theta in zip(targets, self._data.axes, self.theta, strict=True)
        ]
