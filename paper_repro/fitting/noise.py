"""Observations of unequal variance, perhaps several to a cell, reduced to one value per cell.

The weighted mean of a cell is all that its observations say about the field. Their scatter about
that mean is independent of it, and adds a term to the likelihood that involves the noise alone.
"""

from dataclasses import dataclass

import numpy as np

from paper_repro.array_types import Array
from paper_repro.data import Grid


@dataclass(frozen=True)
class Scatter:
    """In units in which the noise of a cell's mean has, on average, the variance 1."""

    count: int = 0  # observations beyond the first of each cell
    squares: float = 0.0  # the weighted sum of squares about the cells' means
    log_det: float = 0.0  # Σ log variance over the observations, less that over the means
    observation_variance: float = 1.0  # averaged over the observations


NO_SCATTER = Scatter()


def pool(grid: Grid) -> tuple[Array, Array | None, Scatter]:
    """The cells' means, their relative noise variances (None if equal), and the scatter."""
    if grid.repeats is None and grid.error_variance is None:
        return grid.values.astype(float), None, NO_SCATTER
    values = grid.observations.astype(float).reshape(*grid.shape, -1)
    seen = ~np.isnan(values)
    given = 1.0 if grid.error_variance is None else grid.error_variance.reshape(values.shape)
    variances, counts = np.where(seen, given, np.inf), seen.sum(axis=-1)
    variances /= variances[seen].mean() or 1
    repeated = seen & (counts > 1)[..., None]
    if (exact := repeated & (variances == 0)).any():
        cell = tuple(np.argwhere(exact)[0, :-1].tolist())
        raise ValueError(f"the cell {cell} is repeated, so its noise variances cannot be 0")

    with np.errstate(divide="ignore", invalid="ignore"):
        weights = np.where(repeated, 1 / variances, seen)
        means = np.nansum(weights * values, axis=-1) / weights.sum(axis=-1)
        of_means = 1 / np.sum(1 / variances, axis=-1)
    unit, count = float(of_means[counts > 0].mean()) or 1.0, int(np.sum(counts[counts > 0] - 1))
    log_det = np.log(variances[repeated] / unit).sum() - np.log(of_means[counts > 1] / unit).sum()
    squares = unit * np.sum((weights * (values - means[..., None]) ** 2)[repeated])
    shape = np.where(counts > 0, of_means / unit, 1.0) if np.ptp(of_means[counts > 0]) else None
    return means, shape, Scatter(count, float(squares), float(log_det), 1 / unit)
