"""From a checked problem to its posterior, in the user's units."""

from contextlib import AbstractContextManager, nullcontext
from typing import Any

import numpy as np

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
    return _in_users_units(problem, solution)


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
