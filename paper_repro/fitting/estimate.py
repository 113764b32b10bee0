"""`fit`: from the user's array to estimates, standard errors and flags."""

import warnings
from collections.abc import Sequence
from contextlib import AbstractContextManager, nullcontext
from functools import cache
from importlib import import_module
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike
from threadpoolctl import ThreadpoolController

from paper_repro.data import as_grid, finite_array
from paper_repro.field.precision import PrecisionWarning
from paper_repro.fitting.data import observe
from paper_repro.fitting.flags import estimation_flags, rounding_flag
from paper_repro.fitting.kalman import Array
from paper_repro.fitting.likelihood import Likelihood
from paper_repro.fitting.result import Fit, StandardErrors
from paper_repro.fitting.search import Maximum, maximise

LONGEST_SERIAL_AXIS = 600


def fit(
    x: ArrayLike,
    *,
    spacing: ArrayLike | None = None,
    coords: Sequence[ArrayLike] | None = None,
    mean: Literal["estimate"] | float = "estimate",
    noise: bool | float = True,
    axis_names: Sequence[str] | None = None,
) -> Fit:
    """Fit x = mean + field + white noise on a grid by exact maximum likelihood.

    The field has the covariance variance·∏ₜ (1 + θₜ|hₜ|)·exp(−θₜ|hₜ|) at the lag h.

    x: an array of any dimension or an xarray DataArray. NaN and masked cells are missing.
    spacing: the step of all axes, or of each; an axis then sits at 0, spacing, 2·spacing, …
    coords: one array of distinct coordinates per axis, in any order. With neither argument, an
        axis has the DataArray's coordinates, or else sits at 1/n, …, n/n.
    mean: "estimate", or the known mean.
    noise: True to estimate the noise variance, False for no noise, or the known variance.
    axis_names: what messages, the summary and the plot call the axes.
    """
    known_mean, known_noise = _known_mean(mean), _known_noise(noise)
    grid = as_grid(x, spacing, coords, axis_names)
    array, names = grid.values, grid.names
    data = observe(grid, known_mean)
    unit = data.scale**2
    if known_noise and not 1e-60 < known_noise / unit < 1e60:
        raise ValueError("noise must be 0 or between 1e-60 and 1e60 times the variance of x")

    likelihood = Likelihood(data, known_noise and known_noise / unit)
    # The search rejects the points where anything overflows.
    with np.errstate(all="ignore"), _blas_threads_for(array.shape):
        maximum = maximise(likelihood)
    at = maximum.at
    variance = float(at.variance * unit)
    # Equation (3) of the paper: variance = (πφ/2)^d / ∏θ³.
    phi = float(2 / np.pi * np.exp((np.log(variance) + 3 * np.log(at.theta).sum()) / array.ndim))

    flags = estimation_flags(likelihood, maximum, names)
    if rounding := rounding_flag(likelihood, maximum, array[~np.isnan(array)]):
        warnings.warn(rounding, PrecisionWarning, stacklevel=2)
        flags.insert(0, rounding)
    return Fit(
        theta=tuple(at.theta.tolist()),
        phi=phi,
        variance=variance,
        mean=float(data.centre + data.scale * at.mean),
        noise_variance=at.ratio * variance if known_noise is None else known_noise,
        log_likelihood=float(at.value - data.count * np.log(data.scale)),
        stderr=_standard_errors(likelihood, maximum, phi),
        shape=array.shape,
        missing=array.size - data.count,
        axis_names=names,
        converged=maximum.converged,
        flags=tuple(flags),
        fixed=("mean",) * (known_mean is not None)
        + ("noise_variance",) * (known_noise is not None),
        coords=tuple(grid.coords),
        _data=data,
        _ratio=at.ratio,
    )


def _blas_threads_for(shape: tuple[int, ...]) -> AbstractContextManager[Any]:
    """NumPy and SciPy each have a pool, and on small matrices the idle one starves the other."""
    if len(shape) > 1 and max(shape) > LONGEST_SERIAL_AXIS:
        return nullcontext()
    return _thread_pools().limit(limits=1, user_api="blas")


@cache
def _thread_pools() -> ThreadpoolController:
    import_module("scipy.linalg")  # only a loaded library is found
    return ThreadpoolController()


def _number(value: Any, name: str, expected: str) -> float:
    if isinstance(value, str | bool | np.bool_) or value is None or np.ndim(value):
        found = "an array" if np.ndim(value) else repr(value)
        raise ValueError(f"{name} must be {expected}, not {found}")
    return float(finite_array(value, name))


def _known_mean(mean: Any) -> float | None:
    if isinstance(mean, str) and mean == "estimate":
        return None
    return _number(mean, "mean", '"estimate" or a number')


def _known_noise(noise: Any) -> float | None:
    if isinstance(noise, bool | np.bool_):
        return None if noise else 0.0
    variance = _number(noise, "noise", "True, False or a variance")
    if variance < 0:
        raise ValueError(f"noise is a variance and cannot be negative, but it is {variance:g}")
    return variance


def _standard_errors(likelihood: Likelihood, maximum: Maximum, phi: float) -> StandardErrors:
    """From the observed information, by the delta method, with estimates at a bound held there."""
    data, at, slopes, free = likelihood.data, maximum.at, maximum.slopes, maximum.free
    d, unit = likelihood.dimension, data.scale**2
    # Given the point, a variance found in closed form still has the relative variance 2/N.
    own_variance = 0.0 if likelihood.noise else 2 / data.count

    def error(estimate: float, power_of_variance: float, other_slopes: Array) -> float | None:
        if maximum.covariance is None:
            return None
        gradient = (power_of_variance * slopes.log_variance + other_slopes)[free]
        relative = power_of_variance**2 * own_variance + gradient @ maximum.covariance @ gradient
        return float(estimate * np.sqrt(relative))

    log_theta = np.eye(d, len(at.point))
    has_field = not likelihood.noise or free[-1]
    has_noise = likelihood.noise is None and at.ratio > 0
    noise_variance = at.ratio * at.variance * unit
    return {
        "phi": error(phi, 1 / d, 3 / d * log_theta.sum(axis=0)) if has_field else None,
        "theta": tuple(error(at.theta[t], 0, log_theta[t]) if free[t] else None for t in range(d)),
        "variance": error(at.variance * unit, 1, np.zeros(len(free))) if has_field else None,
        "mean": float(np.sqrt(at.mean_variance * unit)) if data.mean_is_free else None,
        "noise_variance": error(noise_variance, 1, slopes.ratio / at.ratio) if has_noise else None,
    }
