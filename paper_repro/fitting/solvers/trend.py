"""The mean as a regression: on nothing if it is known, on a constant, or also on each axis."""

from collections.abc import Sequence

import numpy as np

from paper_repro.array_types import Array
from paper_repro.fitting.data import Observations, ObservedAxis


def term_count(data: Observations) -> int:
    return 1 + len(data.tilt) if data.mean_is_free else 0


def ramp(axis: ObservedAxis, points: Array) -> Array:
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


def least_squares(regressors: Sequence[Array], values: Array) -> tuple[Array, Array]:
    """From whitened regressors and values: the information, and the coefficients."""
    terms = len(regressors)
    information = np.array([[np.vdot(a, b) for a in regressors] for b in regressors])
    cross = np.array([np.vdot(a, values) for a in regressors])
    if terms < 2:  # the usual case, which is spared the solver's overhead
        return information.reshape(terms, terms), cross / information.ravel()
    return information, np.linalg.solve(information, cross)
