"""Standard test functions of computer experiments, and the interpolators that an emulator faces."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import scipy
from numpy import cos, exp, log, pi, sin

from paper_repro.array_types import Array
from paper_repro.fitting.solvers.tensor import at_points


@dataclass(frozen=True)
class Simulator:
    """A function of several inputs, with the box in which it is studied.

    >>> coords, runs = SIMULATORS["ishigami"].design(levels=5)
    >>> runs.shape
    (5, 5, 5)
    """

    name: str
    formula: Callable[..., Array]
    ranges: Mapping[str, tuple[float, float]]  # of each input, in the formula's order
    levels: int  # points per axis in its usual design

    @property
    def inputs(self) -> tuple[str, ...]:
        return tuple(self.ranges)

    @property
    def bounds(self) -> tuple[tuple[float, float], ...]:
        return tuple(self.ranges.values())

    def __call__(self, points: Array) -> Array:
        """The output at each row of an (m, d) array."""
        return self.formula(*np.transpose(points))

    def design(self, levels: int | None = None) -> tuple[list[Array], Array]:
        """The coordinates of an equally spaced factorial design, and the outputs on it."""
        coords = [np.linspace(low, high, levels or self.levels) for low, high in self.bounds]
        return coords, self.formula(*np.meshgrid(*coords, indexing="ij", sparse=True))

    def random_points(self, count: int, seed: int = 0) -> Array:
        low, high = np.transpose(self.bounds)
        return np.random.default_rng(seed).uniform(low, high, (count, len(low)))


def _ishigami(x1: Array, x2: Array, x3: Array) -> Array:
    return sin(x1) + 7 * sin(x2) ** 2 + 0.1 * x3**4 * sin(x1)


def _branin(x1: Array, x2: Array) -> Array:
    valley = x2 - 5.1 * x1**2 / (4 * pi**2) + 5 * x1 / pi - 6
    return valley**2 + 10 * (1 - 1 / (8 * pi)) * cos(x1) + 10


def _franke(x1: Array, x2: Array) -> Array:
    u, v = 9 * x1, 9 * x2
    return (
        0.75 * exp(-((u - 2) ** 2 + (v - 2) ** 2) / 4)
        + 0.75 * exp(-((u + 1) ** 2) / 49 - (v + 1) / 10)
        + 0.5 * exp(-((u - 7) ** 2 + (v - 3) ** 2) / 4)
        - 0.2 * exp(-((u - 4) ** 2) - (v - 7) ** 2)
    )


def _otl_circuit(rb1: Array, rb2: Array, rf: Array, rc1: Array, rc2: Array, beta: Array) -> Array:
    """The midpoint voltage of an output-transformerless push-pull circuit."""
    base, load = 12 * rb2 / (rb1 + rb2), beta * (rc2 + 9)
    return ((base + 0.74) * load + 11.35 * rf + 0.74 * rf * load / rc1) / (load + rf)


def _borehole(
    rw: Array, r: Array, tu: Array, hu: Array, tl: Array, hl: Array, length: Array, kw: Array
) -> Array:
    """The flow of water through a borehole between two aquifers."""
    reach = log(r / rw)
    return 2 * pi * tu * (hu - hl) / (reach * (1 + tu / tl) + 2 * length * tu / (rw**2 * kw))


_OTL_RANGES = {
    "Rb1": (50.0, 150.0),
    "Rb2": (25.0, 70.0),
    "Rf": (0.5, 3.0),
    "Rc1": (1.2, 2.5),
    "Rc2": (0.25, 1.2),
    "beta": (50.0, 300.0),
}
_BOREHOLE_RANGES = {
    "rw": (0.05, 0.15),
    "r": (100.0, 50000.0),
    "Tu": (63070.0, 115600.0),
    "Hu": (990.0, 1110.0),
    "Tl": (63.1, 116.0),
    "Hl": (700.0, 820.0),
    "L": (1120.0, 1680.0),
    "Kw": (9855.0, 12045.0),
}
SIMULATORS = {
    "ishigami": Simulator("Ishigami", _ishigami, dict.fromkeys(("x1", "x2", "x3"), (-pi, pi)), 12),
    "branin": Simulator("Branin", _branin, {"x1": (-5.0, 10.0), "x2": (0.0, 15.0)}, 16),
    "franke": Simulator("Franke", _franke, dict.fromkeys(("x1", "x2"), (0.0, 1.0)), 12),
    "otl": Simulator("OTL circuit", _otl_circuit, _OTL_RANGES, 5),
    "borehole": Simulator("Borehole", _borehole, _BOREHOLE_RANGES, 4),
}


def spline(coords: Sequence[Array], x: Array, points: Array, degree: int = 3) -> Array:
    """SciPy's not-a-knot spline along each ascending axis, of a lower degree on a short one."""
    make = scipy.interpolate.make_interp_spline
    weights = [
        make(axis, np.eye(len(axis)), min(degree, len(axis) - 1))(targets)
        for axis, targets in zip(coords, points.T, strict=True)
    ]
    return at_points(weights, x)


def natural_spline(coords: Sequence[Array], x: Array, points: Array) -> Array:
    """The tensor-product natural cubic spline through a complete grid with ascending axes."""
    weights = [
        scipy.interpolate.CubicSpline(axis, np.eye(len(axis)), bc_type="natural")(targets)
        for axis, targets in zip(coords, points.T, strict=True)
    ]
    return at_points(weights, x)


def multilinear(coords: Sequence[Array], x: Array, points: Array) -> Array:
    return np.asarray(scipy.interpolate.RegularGridInterpolator(tuple(coords), x)(points))
