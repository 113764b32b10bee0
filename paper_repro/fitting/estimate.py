"""`fit`: from the user's array to estimates, standard errors and flags."""

from collections.abc import Sequence
from contextlib import AbstractContextManager, nullcontext
from dataclasses import replace
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from paper_repro.data import Grid, as_grid, finite_array
from paper_repro.fitting import by_cross_validation, by_likelihood
from paper_repro.fitting.blas import one_blas_thread
from paper_repro.fitting.data import observe
from paper_repro.fitting.engine import refuse_unsupported
from paper_repro.fitting.result import Fit
from paper_repro.fitting.solution import phi_of

LONGEST_SERIAL_AXIS = 600


def fit(
    x: ArrayLike | Grid,
    *,
    spacing: ArrayLike | None = None,
    coords: Sequence[ArrayLike] | None = None,
    mean: Literal["estimate", "linear"] | float = "estimate",
    noise: bool | float | ArrayLike = True,
    method: Literal["ml", "cv"] = "ml",
    axis_names: Sequence[str] | None = None,
) -> Fit:
    """Fit x = mean + field + white noise on a grid.

    The field has the covariance variance·∏ₜ (1 + θₜ|hₜ|)·exp(−θₜ|hₜ|) at the lag h.

    x: an array of any dimension, or a pandas or xarray object. NaN and masked cells are missing.
        A DataArray's dimension "repeat" holds repeated observations.
    spacing: the step of all axes, or of each; an axis then sits at 0, spacing, 2·spacing, …
    coords: one array of distinct coordinates per axis, in any order. With neither argument, an
        axis has the coordinates that x carries, or else sits at 1/n, …, n/n.
    mean: "estimate" for a constant, "linear" for a trend along each axis, or the known mean.
    noise: True to estimate the noise variance, False for no noise, the known variance, or an array
        of known variances, one per cell. True defers to error variances that x carries.
    method: "ml" for exact maximum likelihood, or "cv" for cross-validation, which suits
        simulators. It needs a complete grid, and takes the data as exact.
    axis_names: what messages, the summary and the plot call the axes.
    """
    if not isinstance(method, str) or method not in ("ml", "cv"):
        raise ValueError(f'method must be "ml" or "cv", not {method!r}')
    known_mean, linear = _known_mean(mean), isinstance(mean, str) and mean == "linear"
    per_cell = np.ndim(noise) > 0
    known_noise = None if per_cell else _known_noise(noise)
    grid = as_grid(x, spacing, coords, axis_names, noise if per_cell else None)
    grid, known_noise, notes = _settle_noise(grid, known_noise)

    data, names = observe(grid, known_mean, linear), grid.names
    unit = data.scale**2 * data.scatter.observation_variance
    if known_noise and not 1e-60 < known_noise / unit < 1e60:
        raise ValueError("noise must be 0 or between 1e-60 and 1e60 times the variance of x")
    # The search rejects the points where anything overflows.
    with np.errstate(all="ignore"), _blas_threads_for(grid.shape):
        if method == "cv":
            by_cross_validation.refuse_unsupported(data, known_noise)
            data, known_noise = replace(data, mean_is_free=False), 0.0
            solution = by_cross_validation.solve(data, names)
        else:
            refuse_unsupported(data)
            stored = grid.values[~np.isnan(grid.values)]
            solution = by_likelihood.solve(data, known_noise and known_noise / unit, names, stored)

    at, shifts = solution.at, np.zeros(1 + len(data.tilt))
    shifts[: len(at.coefficients)] = data.scale * at.coefficients
    slopes = zip(data.tilt, shifts[1:], data.axes, strict=False)
    variance = float(at.variance * data.scale**2)
    return Fit(
        theta=tuple(at.theta.tolist()),
        phi=phi_of(variance, at.theta),
        variance=variance,
        mean=float(data.centre + shifts[0]),
        trend=tuple(float(tilt + shift / axis.extent) for tilt, shift, axis in slopes),
        noise_variance=float(at.ratio * at.variance * unit) if known_noise is None else known_noise,
        log_likelihood=float(at.value - (data.count + data.scatter.count) * np.log(data.scale)),
        stderr=solution.stderr,
        shape=grid.shape,
        missing=grid.values.size - data.count,
        axis_names=names,
        converged=solution.converged,
        flags=solution.flags + notes,
        fixed=("mean",) * (known_mean is not None)
        + ("noise_variance",) * (known_noise is not None),
        method=method,
        coords=tuple(grid.coords),
        units=grid.units,
        _data=data,
        _ratio=at.ratio,
    )


def _settle_noise(grid: Grid, known: float | None) -> tuple[Grid, float | None, tuple[str, ...]]:
    """The grid with only what is to be fitted, the mean known variance, and flags."""
    if known is None and grid.error_variance is not None:
        variances = grid.error_variance[~np.isnan(grid.observations)]
        known = float(variances.mean()) if variances.any() else 0.0
        if known:
            return grid, known, ()
    grid = replace(grid, error_variance=None)
    if grid.repeats is None or known:
        return grid, known, ()
    highest, lowest = np.fmax.reduce(grid.repeats, axis=-1), np.fmin.reduce(grid.repeats, axis=-1)
    if not (highest > lowest).any():  # the likelihood would be infinite at zero noise
        repeated = (np.sum(~np.isnan(grid.repeats), axis=-1) > 1).any()
        notes = ("Repeated observations are identical, so each cell was counted once.",)
        return replace(grid, values=highest, repeats=None), known, notes if repeated else ()
    if known == 0:
        raise ValueError("noise=False does not support repeated observations that differ")
    return grid, known, ()


def _blas_threads_for(shape: tuple[int, ...]) -> AbstractContextManager[Any]:
    """NumPy and SciPy each have a pool, and on small matrices the idle one starves the other."""
    if len(shape) > 1 and max(shape) > LONGEST_SERIAL_AXIS:
        return nullcontext()
    return one_blas_thread()


def _number(value: Any, name: str, expected: str) -> float:
    if isinstance(value, str | bool | np.bool_) or value is None or np.ndim(value):
        found = "an array" if np.ndim(value) else repr(value)
        raise ValueError(f"{name} must be {expected}, not {found}")
    return float(finite_array(value, name))


def _known_mean(mean: Any) -> float | None:
    if isinstance(mean, str) and mean in ("estimate", "linear"):
        return None
    return _number(mean, "mean", '"linear", "estimate" or a number')


def _known_noise(noise: Any) -> float | None:
    if isinstance(noise, bool | np.bool_):
        return None if noise else 0.0
    variance = _number(noise, "noise", "True, False or a variance, for all cells or for each")
    if variance < 0:
        raise ValueError(f"noise is a variance and cannot be negative, but it is {variance:g}")
    return variance
