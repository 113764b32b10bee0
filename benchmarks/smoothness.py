"""Other smoothnesses: their cost beside that of 3/2, and their agreement with two references."""

import warnings
from collections.abc import Iterator
from functools import partial
from itertools import product

import numpy as np
from flint import ctx

import paper_repro as pr
from benchmarks.measuring import Row, best_times, linear_memory, peak_bytes, slower
from paper_repro.field.smoothness import SMOOTHNESSES
from paper_repro.oracle.any_smoothness import BallField

SPACING = 1 / 16  # a power of two, so that the sites are the same in floats and in balls


def _field(dimension: int, smoothness: float) -> pr.MaternField:
    return pr.MaternField(1.0, [0.3] * dimension, 1.0, smoothness)


def speed() -> Iterator[Row]:
    for grid, shape in (("4096²", (4096, 4096)), ("256³", (256,) * 3)):
        x = _field(len(shape), 1.5).sample(shape, seed=0)
        calls = [partial(_field(len(shape), alpha).log_likelihood, x) for alpha in SMOOTHNESSES]
        times = dict(zip(SMOOTHNESSES, best_times(*calls), strict=True))
        for alpha, target in ((2.5, 4), (0.5, None), (3.5, None)):
            work = f"Log-likelihood, {grid}, at {alpha} against 1.5"
            yield slower(work, times[alpha], times[1.5], target)
    rng = np.random.default_rng(0)
    calls = [partial(_field(2, 2.5).log_likelihood, rng.random((n, n))) for n in (12288, 4096)]
    work = "Log-likelihood at 2.5, 9 times the cells"
    yield slower(f"{work}: time", *best_times(*calls, rounds=3), 10.8)
    yield linear_memory(f"{work}: memory", *map(peak_bytes, calls), 9)


def against_balls() -> Iterator[Row]:
    """θ·spacing runs from 6e-6 to 0.6, through the point at which the warning starts."""
    for alpha in SMOOTHNESSES:
        found: dict[str, list[float]] = {}
        for shape, theta in product([(40,), (12, 12), (6, 6, 6)], np.geomspace(1e-4, 10, 11)):
            for name, error in _errors(
                pr.MaternField(1.0, [theta] * len(shape), SPACING, alpha), shape
            ):
                found.setdefault(name, []).append(error)
        for name, errors in found.items():
            within = f"{np.sum(np.array(errors) <= 1e-8)} of {len(errors)} cases are within it"
            work = f"{name} at {alpha}, against balls: worst error without a warning"
            yield Row(work, f"{max(errors):.0e}", "≤ 1e-08", max(errors) <= 1e-8, within)


def _errors(field: pr.MaternField, shape: tuple[int, ...]) -> list[tuple[str, float]]:
    """Relative errors, up to the first call that warns. The mean's is over the data's size."""
    sites, errors = [(SPACING * np.arange(n)).tolist() for n in shape], []
    point = np.array([[0.37 * run[-1] for run in sites]])
    with warnings.catch_warnings(action="error", category=pr.PrecisionWarning), ctx.workprec(500):
        try:
            x = field.sample(shape, seed=0)
            exact = BallField(field.phi, field.theta, field.smoothness).complete_log_likelihood(
                sites, x
            )
            errors.append(
                ("`MaternField`'s likelihood", abs(field.log_likelihood(x) / float(exact) - 1))
            )
            fit = pr.fit(x, spacing=SPACING, mean=0, noise=False, smoothness=field.smoothness)
        except pr.PrecisionWarning:
            return errors
        model = BallField(fit.phi, fit.theta, fit.smoothness)
        exact = model.complete_log_likelihood(sites, x)
        errors.append(("`fit`'s likelihood", abs(fit.log_likelihood / float(exact) - 1)))
        mean, variance = map(float, model.complete_predict(sites, x, point[0].tolist()))
    [found_mean], [found_variance] = fit.predict_at(point)
    gaps = abs(found_mean - mean) / np.abs(x).max(), abs(found_variance / variance - 1)
    return [*errors, ("`fit`'s prediction", max(gaps))]


def against_pylibkriging() -> Iterator[Row]:
    """The peer gets our θ, and estimates the mean and variance itself.

    Its variance has a term for the unknown mean, so only the kriging means are compared.
    """
    from pylibkriging import Kriging

    for alpha, kernel in ((0.5, "exp"), (2.5, "matern5_2")):
        x = pr.MaternField(1.0, (9.0, 12.0), smoothness=alpha).sample((14, 12), seed=0)
        fit = pr.fit(x, noise=False, smoothness=alpha)
        runs = np.stack(np.meshgrid(*fit.coords, indexing="ij"), axis=-1).reshape(x.size, -1)
        ranges = np.array([fit.length_scale])
        peer = Kriging(x.ravel(), runs, kernel, optim="none", parameters={"theta": ranges})
        points = np.random.default_rng(0).random((50, 2))
        theirs = peer.predict(points, False, False, False)[0].ravel()
        of_mean = np.abs(fit.predict_at(points)[0] - theirs).max() / x.std()
        of_likelihood = abs(peer.logLikelihood() / fit.log_likelihood - 1)
        error = max(of_mean, of_likelihood)
        detail = f"likelihood {of_likelihood:.0e}, kriging mean {of_mean:.0e}"
        yield Row(
            f"`fit` at {alpha} against pylibkriging's `{kernel}`", f"{error:.0e}", "", None, detail
        )
