"""method="ml": the maximum of the likelihood, with its standard errors and flags."""

import warnings

import numpy as np

from paper_repro.array_types import Array
from paper_repro.field.precision import PrecisionWarning, likelihood_scatter
from paper_repro.field.smoothness import ORDERS, is_tuned
from paper_repro.fitting.data import Observations
from paper_repro.fitting.estimation.ascent import UNRESOLVED
from paper_repro.fitting.estimation.flags import estimation_flags, left_out_flags, rounding_flag
from paper_repro.fitting.estimation.left_out import chord_errors
from paper_repro.fitting.estimation.likelihood import Likelihood
from paper_repro.fitting.estimation.search import Maximum, maximise
from paper_repro.fitting.estimation.solution import Solution, phi_of
from paper_repro.fitting.posterior import StandardErrors
from paper_repro.fitting.solvers.engine import is_sparse
from paper_repro.fitting.solvers.spectrum import Spectrum
from paper_repro.fitting.solvers.tensor import lines_along
from paper_repro.fitting.solvers.whitening import Whitening
from paper_repro.fitting.validation import Problem

NOISE_BOUND = 1e-3  # its standard deviation, over the error of a line through a cell's neighbours


def solve(problem: Problem) -> Solution:
    data, names = problem.data, problem.grid.names
    noise = problem.known_noise and problem.known_noise / data.noise_unit
    stored = problem.grid.values[~np.isnan(problem.grid.values)]  # in the user's own type
    if problem.chooses_smoothness:
        likelihood, maximum = _most_likely_orders(data, noise)
        data = likelihood.data
    else:
        likelihood = Likelihood(data, noise)
        maximum = maximise(likelihood)
    rounding = rounding_flag(likelihood, maximum, stored)
    scatter = 0.0 if rounding else _solver_scatter(data, maximum)
    left_out, flags = left_out_flags(data, maximum.at), []
    if likelihood.noise_may_vanish and rounding and (left_out or not maximum.converged):
        # A simulator's high-order interactions vanish, which no field of this model allows. The
        # likelihood then rises until rounding stops it, and the peak is that of the rounding.
        likelihood = Likelihood(data, _least_noise(data))
        maximum = maximise(likelihood)
        rounding, left_out = None, left_out_flags(data, maximum.at)
        flags.append(
            "These data are so much smoother than the model that rounding decides the likelihood. "
            "The noise variance was therefore held at a lower bound, and is not an estimate. For a "
            'simulator use method="cv".'
        )
    if rounding:
        warnings.warn(rounding, PrecisionWarning, stacklevel=4)
        left_out.insert(0, rounding)
    flags = left_out + flags + estimation_flags(likelihood, maximum, names)
    errors = _standard_errors(likelihood, maximum)
    return Solution(data, maximum.at, errors, maximum.converged, tuple(flags), scatter)


def _solver_scatter(data: Observations, maximum: Maximum) -> float:
    """A solver rounds the standardised values anew, which acts as the data's own rounding does."""
    at, gain = maximum.at, maximum.slopes.mean_inverse_eigenvalue
    if data.holes and len(data.axes) > 1 and not is_sparse(data):  # it whitens the filled grid
        gain = np.mean(Whitening(list(map(Spectrum, data.axes, at.theta)), at.ratio).weight ** 2)
    values = data.values[~np.isnan(data.values)]
    return likelihood_scatter(values, np.log(gain), np.log(at.variance))


def _most_likely_orders(data: Observations, noise: float | None) -> tuple[Likelihood, Maximum]:
    """Start from the best common order, then move one axis by one order while that gains."""
    found: dict[tuple[int, ...], tuple[Likelihood, Maximum]] = {}

    def value(orders: tuple[int, ...]) -> float:
        if orders not in found:
            likelihood = Likelihood(data.with_orders(orders), noise)
            try:
                found[orders] = likelihood, maximise(likelihood)
            except (ValueError, *UNRESOLVED):
                if is_tuned(orders):
                    raise
                return -np.inf  # too smooth for double precision
        return found[orders][1].at.value

    best, previous = max(((order,) * len(data.axes) for order in ORDERS), key=value), None
    while best != previous:
        previous = best
        for t in range(len(best)):
            nearby = [order for order in ORDERS if abs(order - best[t]) == 1]
            best = max([best, *((*best[:t], order, *best[t + 1 :]) for order in nearby)], key=value)
    return found[best]


def _least_noise(data: Observations) -> float:
    """Far below the error of interpolation, so that it costs the predictions nothing."""
    mean_squares = [1e-14]
    for t, axis in enumerate(data.axes):
        errors = chord_errors(axis.gaps, lines_along(data.values, t))
        errors = errors[~np.isnan(errors)]
        mean_squares.append(float(errors @ errors) / max(errors.size, 1))
    return NOISE_BOUND**2 * max(mean_squares)


def _standard_errors(likelihood: Likelihood, maximum: Maximum) -> StandardErrors:
    """From the observed information, by the delta method, with estimates at a bound held there."""
    data, at, slopes, free = likelihood.data, maximum.at, maximum.slopes, maximum.free
    d, variance = likelihood.dimension, at.variance * data.scale**2
    # Given the point, a variance found in closed form still has the relative variance 2/N.
    own_variance = 0.0 if likelihood.noise else 2 / likelihood.count

    def error(estimate: float, power_of_variance: float, other_slopes: Array) -> float | None:
        if maximum.covariance is None:
            return None
        gradient = (power_of_variance * slopes.log_variance + other_slopes)[free]
        relative = power_of_variance**2 * own_variance + gradient @ maximum.covariance @ gradient
        return float(estimate * np.sqrt(relative))

    log_theta, phi = np.eye(d, len(at.point)), phi_of(variance, at.theta, data.orders)
    has_field = not likelihood.noise or free[-1]
    has_noise = likelihood.noise is None and at.ratio > 0
    noise_variance = at.ratio * variance * data.scatter.observation_variance
    of_mean = np.sqrt(variance * np.diag(np.linalg.inv(at.information)))
    errors: StandardErrors = {
        "phi": error(phi, 1 / d, likelihood.powers / d @ log_theta) if has_field else None,
        "theta": tuple(error(at.theta[t], 0, log_theta[t]) if free[t] else None for t in range(d)),
        "variance": error(variance, 1, np.zeros(len(free))) if has_field else None,
        "mean": float(of_mean[0]) if data.mean_is_free else None,
        "noise_variance": error(noise_variance, 1, slopes.ratio / at.ratio) if has_noise else None,
    }
    if data.tilt:
        errors["trend"] = tuple((of_mean[1:] / likelihood.extents).tolist())
    return errors
