"""Sobol indices of the posterior mean, for independent inputs that are uniform over the design.

The mean is a sum of products of functions of one input. So each integral over the box is a product
of integrals along the axes, and these are taken by Gauss's rule in each gap.
"""

from typing import NamedTuple

import numpy as np

from paper_repro.array_types import Array
from paper_repro.fitting.data import ObservedAxis
from paper_repro.fitting.posterior import Posterior
from paper_repro.fitting.solvers.process import Process
from paper_repro.fitting.solvers.tensor import kronecker

NODES_PER_GAP = 12


class _Moments(NamedTuple):
    """Of a function along one axis, as maps of its coefficients.

    These are its values at the nodes, and last the slope of a line through the middle.
    """

    mean: Array  # one row
    spread: Array  # the variance is the sum of squares of the image
    size: Array  # the same for the mean square, without the slope


def sobol_indices(fit: Posterior) -> tuple[Array, Array]:
    """The first-order and the total index of each axis."""
    axes, d = fit._data.axes, len(fit.shape)
    if d == 1:
        return np.ones(1), np.ones(1)
    values = fit.field_at_nodes()
    moments = list(map(_moments, axes, fit.theta))
    means, sizes = [m.mean[:, :-1] for m in moments], [m.size for m in moments]
    first, total, variance = np.empty(d), np.empty(d), 0.0
    for t, slope in enumerate(fit.trend or [0.0] * d):
        spread = moments[t].spread
        main_effect = kronecker([*means[:t], np.eye(values.shape[t]), *means[t + 1 :]], values)
        first[t] = np.sum((spread @ np.append(main_effect, slope)) ** 2)
        # A trend changes only the main effect, and every variance that holds it by as much.
        of_trend = first[t] - np.sum((spread[:, :-1] @ main_effect.ravel()) ** 2)
        varying = [spread[:, :-1], *sizes[t + 1 :]]
        total[t] = np.sum(kronecker([*sizes[:t], *varying], values) ** 2) + of_trend
        variance += np.sum(kronecker([*means[:t], *varying], values) ** 2) + of_trend
    if not variance > 0:
        raise ValueError("the fitted mean is constant, so it has no Sobol indices")
    return first / variance, total / variance


def _moments(axis: ObservedAxis, theta: float) -> _Moments:
    process = Process.along(axis, theta)
    nodes, weights = np.polynomial.legendre.leggauss(NODES_PER_GAP)
    positions = (axis.points[:-1, None] + np.outer(axis.gaps, (1 + nodes) / 2)).ravel()
    weights = np.outer(axis.gaps, weights).ravel()
    if axis.is_log:  # the input is uniform in its own units
        weights *= np.exp(positions - positions[-1])
    weights /= weights.sum()
    basis = np.column_stack([process.weights(positions)[0], positions - axis.middle])
    mean = (weights @ basis)[None]
    spread = _root_of_gram(np.sqrt(weights)[:, None] * (basis - mean))
    size = _root_of_gram(np.vstack([mean, spread])[:, :-1])
    return _Moments(mean, spread, size)


def _root_of_gram(matrix: Array) -> Array:
    """A square matrix that gives every vector the same length as `matrix` does."""
    return np.asarray(np.linalg.qr(matrix, mode="r"))
