"""Warm timings, each beside its yardstick."""

import itertools
import math
import time
from collections.abc import Iterator
from functools import partial

import numpy as np

import paper_repro as pr
from benchmarks import rivals
from benchmarks.measuring import Row, best_times, duration, faster, slower
from paper_repro.field.threads import use_threads

CUBE = pr.MaternField(1.0, (1.0, 2.0, 3.0))


def likelihood() -> Iterator[Row]:
    for name, field, shape, target in [
        ("4096²", pr.MaternField(1.0, (1.0, 2.0)), (4096, 4096), 4),
        ("256³", CUBE, (256, 256, 256), 2),
    ]:
        x = field.sample(shape, seed=0)
        call = partial(field.log_likelihood, x)
        ours, summed = best_times(call, x.sum, rounds=10)
        yield slower(f"Log-likelihood, {name}, against `x.sum()`", ours, summed, target)
        with use_threads(1):
            yield slower("The same on one thread", *best_times(call), summed, None)
    for work, invert, target in [
        ("Log-likelihood, 256³, against per-axis Cholesky on BLAS", False, 40),
        ("The same against products with the inverted factors", True, None),
    ]:
        rival = rivals.axis_cholesky(x, CUBE, invert)
        # Timed apart from ours, because idle BLAS threads go on spinning.
        yield faster(work, ours, *best_times(rival), target, _gap(rival(), call()))


def against_peers() -> Iterator[Row]:
    field = pr.MaternField(2e9 / math.pi, 1000.0)  # of variance 1
    x = field.sample(10**6, seed=0)
    call = partial(field.log_likelihood, x)
    celerite, ratio = rivals.best_celerite(x, field, call())
    for name, rival in [
        (f"celerite2 (eps = {ratio:g}·θ)", celerite),
        ("tinygp", rivals.tiny(x, field)),
    ]:
        gap = _gap(rival(), call())
        work = f"Log-likelihood, 10⁶ points, θ·spacing = 0.001, against {name}"
        yield faster(work, *best_times(call, rival, rounds=10), 100, gap)


def draw() -> Iterator[Row]:
    shape = (256, 256, 256)
    ours, normals = best_times(
        lambda: CUBE.sample(shape, seed=0), lambda: np.random.default_rng(0).standard_normal(shape)
    )
    yield slower("Exact draw, 256³, against as many normals", ours, normals, 1.5)


def estimators() -> Iterator[Row]:
    x = CUBE.sample((128, 128, 128), seed=0)
    fit, one = best_times(lambda: pr.mle(x), lambda: CUBE.log_likelihood(x), rounds=10)
    yield slower("`mle`, 128³, against one log-likelihood", fit, one, 40)

    values = np.arange(1, 11) / 128**0.2
    search = partial(pr.sieve_mle, x, [(values[0], values[-1])] * 4, 0.2)
    start = time.perf_counter()
    best = max(
        itertools.product(values.tolist(), repeat=4),
        key=lambda point: pr.MaternField(point[0], point[1:]).log_likelihood(x),
    )
    # Credit brute force with its best speed throughout, whatever disturbed this run of it.
    each = min(time.perf_counter() - start, 10**4 * one)
    estimate = search()
    same = (estimate.phi, *estimate.theta) == best
    work = "`sieve_mle`, 128³, against evaluating each of 10⁴ points"
    row = faster(work, *best_times(search), each, 20, "same answer" if same else "ANOTHER ANSWER")
    yield row._replace(met=row.met and same)


def information() -> Iterator[Row]:
    long, short = best_times(*(partial(CUBE.fisher_information, (n,) * 3) for n in (10**6, 10**3)))
    yield Row(
        "Exact Fisher information, n = 10⁶ against n = 10³ on each axis",
        f"{long / short:.3g} ×",
        "O(n) or better",
        long / short <= 1000 and bool(np.isfinite(CUBE.fisher_information((10**6,) * 3)).all()),
        f"{duration(long)} against {duration(short)}",
    )


def _gap(value: float, ours: float) -> str:
    return f"values differ by {abs(value / ours - 1):.0e}"
