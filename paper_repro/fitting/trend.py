"""The mean as a regression: on nothing if it is known, on a constant, or also on each axis."""

import numpy as np

from paper_repro.fitting.data import Axis, Observations
from paper_repro.fitting.kalman import Array


def term_count(data: Observations) -> int:
    return 1 + len(data.tilt) if data.mean_is_free else 0


def ramp(axis: Axis, points: Array) -> Array:
    """Coordinates from the middle of the axis, in units of its extent."""
    return (points - axis.middle) / axis.extent


def factors(data: Observations) -> list[list[Array]]:
    """Each regressor as an outer product of one vector per axis. The constant comes first."""
    return [
        [
            ramp(axis, axis.points) if term == t + 1 else np.ones(len(axis.points))
            for t, axis in enumerate(data.axes)
        ]
        for term in range(term_count(data))
    ]


def basis(data: Observations) -> Array:
    """The regressors as a stack of grids."""
    stack = np.ones((term_count(data), *data.values.shape))
    for grid, vectors in zip(stack, factors(data), strict=True):
        for vector in np.ix_(*vectors):
            grid *= vector
    return stack
