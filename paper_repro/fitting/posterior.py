"""The field given the data and the estimates. It takes plain arrays, and checks none of them."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from math import prod, sqrt
from typing import Any, Literal, NotRequired, TypedDict

import numpy as np

from paper_repro.array_types import Array
from paper_repro.data import GridDescription, Metadata
from paper_repro.field.memory import require_memory
from paper_repro.field.smoothness import is_tuned
from paper_repro.fitting.data import Observations
from paper_repro.fitting.solvers.draws import largest_grid
from paper_repro.fitting.solvers.engine import Predictor, condition_on
from paper_repro.fitting.solvers.interpolant import Interpolant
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
    _chose_smoothness: bool = field(default=False, repr=False)

    def __getstate__(self) -> dict[str, Any]:
        """Pickles leave out the factorisation, which is kept between predictions."""
        return {name: value for name, value in vars(self).items() if name != "_predictor"}

    @property
    def smoothness(self) -> tuple[float, ...]:
        """The paper's α along each axis."""
        return tuple(order - 0.5 for order in self._data.orders)

    @cached_property
    def box(self) -> tuple[Array, Array]:
        """The least and the greatest coordinate along each axis."""
        return np.array(list(map(np.min, self.coords))), np.array(list(map(np.max, self.coords)))

    @property
    def log_axes(self) -> tuple[str, ...]:
        """The names of the axes that are modelled on a logarithmic scale."""
        pairs = zip(self.axis_names, self._data.axes, strict=True)
        return tuple(name for name, axis in pairs if axis.is_log)

    @property
    def description(self) -> GridDescription:
        """The grid of the data: its axes, units, attributes and coordinate reference system."""
        metadata = self._metadata or Metadata()
        return GridDescription(self.axis_names, self.units, self.coords, metadata, self.log_axes)

    @property
    def length_scale(self) -> tuple[float, ...]:
        """√(2α)/θ: scikit-learn's `length_scale`, GPyTorch's `lengthscale`, DiceKriging's range."""
        pairs = zip(self.smoothness, self.theta, strict=True)
        return tuple(sqrt(2 * alpha) / theta for alpha, theta in pairs)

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
        targets = self.positions(targets)
        mean, variance = self._predictor.predict(self._within_reach(targets))
        return self.prior_mean(np.ix_(*targets)) + data.scale * mean, self.variance * variance

    def at_points(self, table: Array) -> tuple[Array, Array]:
        """The mean and variance at the rows of an (m, d) array."""
        require_memory(8 * 40 * len(table), f"a prediction at {len(table)} points")
        if not len(table):
            return np.empty(0), np.empty(0)
        columns = self.positions(list(table.T))
        mean, variance = self._predictor.predict_at(np.column_stack(self._within_reach(columns)))
        return self.prior_mean(columns) + self._data.scale * mean, self.variance * variance

    def draws(self, targets: Sequence[Array], size: int, rng: np.random.Generator) -> Array:
        """A stack of `size` draws on the grid with these axes."""
        data = self._data
        shape = (size, *map(len, targets))
        if 0 in shape:
            return np.empty(shape)
        cells = max(data.orders) * largest_grid(data.values.shape, shape[1:])
        step = max(1, 4 * BATCH_CELLS // cells)
        numbers = prod(shape) + 6 * step * cells + 40 * max(shape[1:]) + 20 * data.values.size
        require_memory(8 * numbers, f"draws of shape {shape}")
        targets = self.positions(targets)
        near, deviation = self._within_reach(targets), sqrt(self.variance) / data.scale
        result = np.empty(shape)
        for start in range(0, size, step):
            count = min(step, size - start)
            result[start : start + count] = self._predictor.draw(near, count, deviation, rng)
        result *= data.scale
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
        if self.method == "cv" and len(data.axes) > 1 and (data.holes or not is_tuned(data.orders)):
            white, log_scale = self._interpolant().whitened()
            white = np.where(np.isnan(data.values), np.nan, white * np.exp(log_scale))
        else:
            white = condition_on(data, self.theta, self._ratio).residuals()
        residuals[np.ix_(*(axis.indices for axis in data.axes))] = white
        return residuals * (data.scale / sqrt(self.variance))

    def field_at_nodes(self) -> Array:
        """The mean of the field alone, on the ascending axes of the data."""
        data = self._data
        return data.scale * self._predictor.mean_at_nodes()

    def prior_mean(self, coords: Sequence[Array]) -> Array | float:
        """The constant or linear mean, at `positions` that broadcast together."""
        terms = zip(self.trend, coords, self._data.axes, strict=False)
        return sum((slope * (points - axis.middle) for slope, points, axis in terms), self.mean)

    def positions(self, coords: Sequence[Array]) -> list[Array]:
        """Coordinates along each axis, on the scale on which that axis is modelled."""
        result = []
        for name, axis, values in zip(self.axis_names, self._data.axes, coords, strict=True):
            if axis.is_log and values.min() <= 0:
                raise ValueError(f"{name} is a log axis, so it has no coordinate {values.min():g}")
            result.append(np.log(values) if axis.is_log else values)
        return result

    @cached_property
    def _predictor(self) -> Predictor:
        data = self._data
        if len(data.axes) > 1 and self._ratio == 0 and (data.fill or not data.holes):
            return self._interpolant()
        return condition_on(data, self.theta, self._ratio)

    def _interpolant(self) -> Interpolant:
        data = self._data
        offsets = np.ix_(*(axis.points - axis.middle for axis in data.axes))
        slopes = zip(self.trend, data.tilt, offsets, strict=False)
        shift = sum(((a - b) * offset for a, b, offset in slopes), self.mean - data.centre)
        return Interpolant(data, self.theta, self.variance / data.scale**2, shift / data.scale)

    def _within_reach(self, targets: Sequence[Array]) -> list[Array]:
        """Nothing is correlated at this distance, and further out the lags could overflow."""
        return [
            target.clip(axis.points[0] - 1000 / theta, axis.points[-1] + 1000 / theta)
            for target, axis, theta in zip(targets, self._data.axes, self.theta, strict=True)
        ]
