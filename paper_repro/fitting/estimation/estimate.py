"""From a checked problem to its posterior, in the user's units."""

import warnings
from contextlib import AbstractContextManager, nullcontext
from dataclasses import replace
from typing import Any

import numpy as np

from paper_repro.data import Grid
from paper_repro.field import MaternField, PrecisionWarning
from paper_repro.field.model import compensated_log_likelihood
from paper_repro.field.precision import loses_digits
from paper_repro.fitting.estimation import by_cross_validation, by_likelihood
from paper_repro.fitting.estimation.solution import Solution, phi_of
from paper_repro.fitting.posterior import Posterior
from paper_repro.fitting.solvers.blas import one_blas_thread
from paper_repro.fitting.validation import Problem

LONGEST_SERIAL_AXIS = 600


def estimate(problem: Problem) -> Posterior:
    solve = by_cross_validation.solve if problem.method == "cv" else by_likelihood.solve
    # The search rejects the points where anything overflows.
    with np.errstate(all="ignore"), _blas_threads_for(problem.grid.shape):
        solution = solve(problem)
    posterior = _in_users_units(problem, solution)
    if not loses_digits(solution.scatter, posterior.log_likelihood, solution.data.count):
        return posterior
    if _is_bare(posterior):
        return replace(posterior, log_likelihood=_bare_log_likelihood(posterior, problem.grid))
    flag = (
        "On a field this smooth, rounding in the computation may move the log-likelihood by about "
        f"{solution.scatter:.1g}, so fewer than eight of its digits are sure. Do not rank fits by "
        "a difference of that order."
    )
    warnings.warn(flag, PrecisionWarning, stacklevel=3)
    return replace(posterior, flags=(*posterior.flags, flag))


def _is_bare(fit: Posterior) -> bool:
    """Whether the data are exact, on a complete and regular grid, with a constant mean."""
    is_regular = all(np.ptp(axis.gaps) == 0 for axis in fit._data.axes)
    return is_regular and not fit._data.holes and fit._ratio == 0 and not fit.trend


def _bare_log_likelihood(fit: Posterior, grid: Grid) -> float:
    axes = fit._data.axes
    values = grid.values[np.ix_(*(axis.indices for axis in axes))]
    field = MaternField(fit.phi, fit.theta, [axis.gaps[0] for axis in axes], fit.smoothness)
    return compensated_log_likelihood(field, values, fit.mean)


def _in_users_units(problem: Problem, solution: Solution) -> Posterior:
    grid, data, at = problem.grid, solution.data, solution.at
    shifts = np.zeros(1 + len(data.tilt))  # of the mean and of each slope
    shifts[: len(at.coefficients)] = data.scale * at.coefficients
    slopes = zip(data.tilt, shifts[1:], data.axes, strict=False)
    variance = float(at.variance * data.scale**2)
    noise_variance = problem.known_noise
    if noise_variance is None:
        noise_variance = float(at.ratio * at.variance * data.noise_unit)
    given = {"mean": problem.known_mean, "noise_variance": problem.known_noise}
    return Posterior(
        theta=tuple(at.theta.tolist()),
        phi=phi_of(variance, at.theta, data.orders),
        variance=variance,
        mean=float(data.centre + shifts[0]),
        trend=tuple(float(tilt + shift / axis.extent) for tilt, shift, axis in slopes),
        noise_variance=noise_variance,
        log_likelihood=float(at.value - (data.count + data.scatter.count) * np.log(data.scale)),
        stderr=solution.stderr,
        shape=grid.shape,
        missing=grid.values.size - data.count,
        axis_names=grid.names,
        converged=solution.converged,
        flags=solution.flags + problem.notes,
        fixed=tuple(name for name, value in given.items() if value is not None),
        method=problem.method,
        coords=tuple(grid.coords),
        units=grid.units,
        _metadata=grid.metadata,
        _data=data,
        _ratio=at.ratio,
        _chose_smoothness=problem.chooses_smoothness,
    )


def _blas_threads_for(shape: tuple[int, ...]) -> AbstractContextManager[Any]:
    """NumPy and SciPy each have a pool, and on small matrices the idle one starves the other."""
    if len(shape) > 1 and max(shape) > LONGEST_SERIAL_AXIS:
        return nullcontext()
    return one_blas_thread()
