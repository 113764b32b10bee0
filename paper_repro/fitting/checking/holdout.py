"""Withhold cells like those that a user will predict, and score kriging and its rivals there."""

from abc import ABC, abstractmethod
from collections.abc import Iterable

import numpy as np

from paper_repro.array_types import Mask
from paper_repro.fitting.posterior import Posterior
from paper_repro.fitting.prediction import Prediction
from paper_repro.fitting.solvers.failed_runs import FailedRuns


def on_users_grid(fit: Posterior, cells: np.ndarray) -> np.ndarray:
    """An array over the cells that were fitted, in the shape and order of the user's grid."""
    grid = np.full(fit.shape, np.nan)
    grid[np.ix_(*(axis.indices for axis in fit._data.axes))] = cells
    return grid


def values_of(fit: Posterior, fills_failed_runs: bool = False) -> np.ndarray:
    data = fit._data
    values = FailedRuns(data, *data.fill).filled if fills_failed_runs and data.fill else data.values
    offsets = np.ix_(*(axis.points - axis.middle for axis in data.axes))
    plane = sum(slope * offset for slope, offset in zip(data.tilt, offsets, strict=False))
    return on_users_grid(fit, data.centre + plane + data.scale * values)


class Holdout(ABC):
    """Arrays are on the whole grid with ascending axes. Each fold is withheld in turn."""

    description: str
    folds: list[Mask]
    rivals: dict[str, Prediction]

    def __init__(self, fit: Posterior) -> None:
        orders = [np.argsort(points) for points in fit.coords]
        self.ascending, self._back = np.ix_(*orders), np.ix_(*map(np.argsort, orders))
        self.coords = [points[order] for points, order in zip(fit.coords, orders, strict=True)]
        self.positions = fit.positions(self.coords)  # logarithms, on a log axis
        self.values = values_of(fit)[self.ascending]

    def krige(self, fit: Posterior) -> Prediction:
        """By this model of the same grid, from the cells that are not withheld."""
        means, variances, slopes = [], [], []
        for fold in self.folds:
            mean, variance, noise = self._predict(fit, fold)
            if (shape := fit._data.noise_shape) is not None:
                noise = fit.variance * fit._ratio * on_users_grid(fit, shape)[self.ascending]
            rises = [np.gradient(mean, points, axis=t) for t, points in enumerate(self.positions)]
            means.append(mean)
            variances.append(variance + noise)
            slopes.append(np.linalg.norm(rises, axis=0))
        return Prediction(self._errors(means), self._pooled(variances) ** 0.5, self._pooled(slopes))

    def _pooled(self, grids: Iterable[np.ndarray]) -> np.ndarray:
        return np.concatenate([grid[fold] for grid, fold in zip(grids, self.folds, strict=True)])

    def _errors(self, surfaces: Iterable[np.ndarray]) -> np.ndarray:
        return self._pooled(surface - self.values for surface in surfaces)

    @abstractmethod
    def _predict(
        self, fit: Posterior, fold: Mask
    ) -> tuple[np.ndarray, np.ndarray, np.ndarray | float]:
        """The kriging mean and variance, and the noise variance of a cell."""

    @abstractmethod
    def independent_errors(self, fit: Posterior) -> float:
        """Roughly how many independent errors the withheld cells amount to, on the low side."""
