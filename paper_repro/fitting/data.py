"""The data of a fit, in the form that the computations expect."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from paper_repro.array_types import Array, Indices
from paper_repro.field.smoothness import TUNED_ORDER
from paper_repro.fitting.noise import NO_SCATTER, Scatter

MAX_AXIS = 4096


@dataclass(frozen=True)
class ObservedAxis:
    """The positions along one axis at which some cell has a value, and the model along it."""

    points: Array  # ascending
    gaps: Array  # kept apart from the points, so that a regular axis has exactly equal gaps
    indices: Indices  # where the points are in the user's array
    order: int = TUNED_ORDER  # the smoothness plus ½
    is_log: bool = False  # whether `points` are the logarithms of the user's coordinates

    @property
    def extent(self) -> float:
        return float(self.points[-1] - self.points[0])

    @property
    def middle(self) -> float:
        return float(self.points[0] + self.points[-1]) / 2


Axis = ObservedAxis  # the name under which earlier releases pickled it


@dataclass(frozen=True)
class Observations:
    """The data as (x − centre)/scale, on ascending axes, without the wholly missing slices.

    Pickled fits hold this class, so it stays in this module, and each new field has a default.
    """

    values: Array
    axes: tuple[ObservedAxis, ...]
    centre: float
    scale: float
    mean_is_free: bool
    holes: int
    tilt: tuple[float, ...] = ()  # of a linear mean: least-squares slopes, also taken out of x
    noise_shape: Array | None = None  # each cell's noise variance over their mean, unless equal
    scatter: Scatter = NO_SCATTER
    fill: tuple[int, float] | None = None  # the order and θ·gap that fill failed runs, under "cv"

    @property
    def orders(self) -> tuple[int, ...]:
        return tuple(axis.order for axis in self.axes)

    def with_orders(self, orders: Sequence[int]) -> "Observations":
        pairs = zip(self.axes, orders, strict=True)
        return replace(self, axes=tuple(replace(axis, order=order) for axis, order in pairs))

    @property
    def count(self) -> int:
        return self.values.size - self.holes

    @property
    def noise_unit(self) -> float:
        """The variance of one observation, in the user's units, if `values` have unit noise."""
        return self.scale**2 * self.scatter.observation_variance
