"""Estimate the same model again, from other values on the same grid."""

from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from paper_repro.data import as_grid, match_values
from paper_repro.fitting.estimation.estimate import estimate
from paper_repro.fitting.posterior import Posterior
from paper_repro.fitting.validation import validate


def refit(fit: Posterior, x: ArrayLike) -> Posterior:
    """See `Fit.refit`."""
    x = match_values(x, fit.description)
    grid = as_grid(x, None, fit.coords, fit.axis_names)
    noise = _noise_of_repeats(fit) if grid.repeats is not None else _noise_of_cells(fit)
    if np.ndim(noise):
        grid = as_grid(x, None, fit.coords, fit.axis_names, noise)
    mean: str | float = "linear" if fit.trend else "estimate"
    if "mean" in fit.fixed:
        mean = fit.mean
    smoothness = "auto" if fit._chose_smoothness else fit.smoothness
    log_axes = [t for t, axis in enumerate(fit._data.axes) if axis.is_log]
    refitted = estimate(validate(grid, mean, noise, fit.method, smoothness, log_axes))
    return replace(refitted, units=fit.units, _metadata=fit._metadata)


def _noise_of_repeats(fit: Posterior) -> bool | float:
    if "noise_variance" not in fit.fixed:
        return True
    if fit._data.noise_shape is not None:
        raise ValueError("refit does not keep each repeat's variance; use paper_repro.fit")
    return fit.noise_variance


def _noise_of_cells(fit: Posterior) -> Any:
    data = fit._data
    variance = fit.noise_variance / data.scatter.observation_variance
    if data.noise_shape is None:
        return variance if "noise_variance" in fit.fixed else True
    variances = np.full(fit.shape, variance)
    variances[np.ix_(*(axis.indices for axis in data.axes))] *= data.noise_shape
    return variances
