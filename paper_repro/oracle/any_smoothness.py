"""Equation (2) as printed, with its Bessel function, in balls at the caller's working precision.

Any smoothness and any sites are allowed. The grid's sites are in C order: the last axis is fastest.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import reduce
from typing import Any

import numpy as np
from flint import arb, arb_mat

from paper_repro.oracle.density import log_density

Sites = Sequence[Sequence[Any]]  # the coordinates along each axis, as floats or balls


def axis_factor(alpha: float, phi: Any, theta: Any, distance: Any) -> arb:
    """One factor of equation (2)."""
    order, s = arb(alpha), arb(theta) * abs(arb(distance))
    scale = arb.pi().sqrt() * phi / (2 ** (order - 1) * (order + 0.5).gamma())
    limit_at_zero = 2 ** (order - 1) * order.gamma()
    shape = limit_at_zero if s.is_zero() else s**order * s.bessel_k(order)
    return scale * shape / arb(theta) ** (2 * order)


@dataclass(frozen=True)
class BallField:
    """The field with mean zero and the covariance (2). `theta` and `smoothness` go by axis."""

    phi: Any
    theta: Sequence[Any]
    smoothness: Sequence[float]

    def axis_covariance(self, t: int, rows: Sequence[Any], columns: Sequence[Any]) -> np.ndarray:
        def entry(a: Any, b: Any) -> arb:
            distance = 0 if a is b else arb(a) - arb(b)
            return axis_factor(self.smoothness[t], self.phi, self.theta[t], distance)

        columns = list(columns)
        return np.array([[entry(a, b) for b in columns] for a in rows])

    def covariance(self, rows: Sites, columns: Sites) -> np.ndarray:
        """Between the sites of two grids, as an array of balls."""
        factors = map(self.axis_covariance, range(len(rows)), rows, columns)
        return reduce(np.kron, factors)

    def log_likelihood(self, sites: Sites, x: np.ndarray, noise_variance: Any = 0) -> arb:
        """Of the cells of x that are not NaN."""
        return log_density(self._of_data(sites, x, noise_variance), x[~np.isnan(x)].tolist())

    def complete_log_likelihood(self, sites: Sites, x: np.ndarray) -> arb:
        """The same without holes or noise. One inverse per axis lets the grid be larger."""
        balls = solved = np.vectorize(arb, otypes=[object])(x)
        log_det = x.size * (2 * arb.pi()).log()
        for t, points in enumerate(sites):
            matrix = arb_mat(self.axis_covariance(t, points, points).tolist())
            lines = np.moveaxis(solved, t, 0)
            image = matrix.solve(arb_mat(lines.reshape(len(points), -1).tolist()))
            solved = np.moveaxis(np.reshape(np.array(image.tolist()), lines.shape), 0, t)
            log_det += x.size // len(points) * matrix.det().log()
        return -(log_det + (balls * solved).sum()) / 2

    def predict(
        self, sites: Sites, x: np.ndarray, points: np.ndarray, noise_variance: Any = 0
    ) -> tuple[list[arb], list[arb]]:
        """The conditional means and variances at the rows of an (m, d) array."""
        seen = ~np.isnan(x).ravel()
        grids = [point[:, None].tolist() for point in points]
        cross = np.hstack([self.covariance(sites, grid)[seen] for grid in grids])
        solved = self._of_data(sites, x, noise_variance).solve(arb_mat(cross.tolist()))
        weights = np.array(solved.tolist())
        prior = self.covariance(grids[0], grids[0])[0, 0]
        means = x.ravel()[seen].astype(object) @ weights
        return list(means), [prior - explained for explained in (weights * cross).sum(axis=0)]

    def complete_predict(
        self, sites: Sites, x: np.ndarray, point: Sequence[Any]
    ) -> tuple[arb, arb]:
        """The same at one point, without holes or noise, by one solve per axis."""
        mean, prior, explained = x.astype(object), arb(1), arb(1)
        for t, (points, at) in enumerate(zip(sites, point, strict=True)):
            cross = self.axis_covariance(t, points, [at])
            matrix = arb_mat(self.axis_covariance(t, points, points).tolist())
            weights = np.array(matrix.solve(arb_mat(cross.tolist())).entries())
            mean = np.tensordot(weights, mean, 1)
            prior *= self.axis_covariance(t, [at], [at])[0, 0]
            explained *= weights @ cross[:, 0]
        return mean.item(), prior - explained

    def _of_data(self, sites: Sites, x: np.ndarray, noise_variance: Any) -> arb_mat:
        seen = ~np.isnan(x).ravel()
        matrix = self.covariance(sites, sites)
        matrix[np.diag_indices(x.size)] += np.broadcast_to(noise_variance, x.shape).ravel()
        return arb_mat(matrix[np.ix_(seen, seen)].tolist())
