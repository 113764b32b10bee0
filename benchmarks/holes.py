"""A whole fit to a grid with many holes, beside one likelihood of the same form by SciPy's LU."""

import multiprocessing
import resource
import sys
import time
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor

import numpy as np
from scipy import ndimage, sparse
from scipy.sparse.linalg import splu

import paper_repro as pr
from benchmarks.measuring import Row, duration, slower
from paper_repro.array_types import Array
from paper_repro.fitting.solvers.sparse.bands import WIDTH, bands

SHAPE, HOLES = (300, 500), 44_431  # as in the satellite image of Heaton et al. (2019)
MOST_SECONDS, MOST_BYTES = 60, 1.5e9


def image(cloud_size: float) -> Array:
    """Noise, texture and broad patches, which the model does not describe, under clouds."""
    rng = np.random.default_rng(0)
    noise, texture, patches, clouds = (
        ndimage.gaussian_filter(rng.standard_normal(SHAPE), size)
        for size in (0, 1.5, 20, cloud_size)
    )
    x = 0.4 * noise + texture / texture.std() + 3 * patches / patches.std()
    x.flat[np.argsort(clouds, axis=None)[:HOLES]] = np.nan
    return x


def scipy_log_likelihood(x: Array, fit: pr.Fit) -> float:
    """At the fit's estimates. The symbols are those of docs/holes.md."""
    factors = [
        [
            sparse.diags_array(
                [rows[lag:, -1 - lag] for lag in range(WIDTH)], offsets=range(0, -WIDTH, -1)
            ).tocsr()
            for rows in bands(np.ones(n - 1), theta).rows
        ]
        for n, theta in zip(x.shape, fit.theta, strict=True)
    ]
    field, innovation = (sparse.kron(*pair, format="csr") for pair in zip(*factors, strict=True))
    seen, ratio = ~np.isnan(x).ravel(), fit.noise_variance / fit.variance
    field, y = field[seen], x.ravel()[seen] - fit.mean
    precision = (innovation.T @ innovation + field.T @ field / ratio).tocsc()
    lu = splu(precision, "MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True})
    log_det = np.log(lu.U.diagonal()).sum() - 2 * np.log(innovation.diagonal()).sum()
    quadratic = y @ (y - field @ lu.solve(field.T @ y / ratio)) / fit.noise_variance
    return float(-(len(y) * np.log(2 * np.pi * fit.noise_variance) + log_det + quadratic) / 2)


def _timed_fit(x: Array) -> tuple[pr.Fit, float, float]:
    pr.fit(x[:12, :12], noise=np.linspace(0.1, 0.2, 144).reshape(12, 12))  # loads the kernels
    start = time.perf_counter()
    fit = pr.fit(x, spacing=1)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return fit, time.perf_counter() - start, peak * (1 if sys.platform == "darwin" else 1024)


def many_holes() -> Iterator[Row]:
    for kind, cloud_size in (("in clouds", 8), ("scattered", 0)):
        x = image(cloud_size)
        # A fork server's child starts small, so its peak memory owes nothing to earlier parts.
        with ProcessPoolExecutor(1, multiprocessing.get_context("forkserver")) as pool:
            fit, seconds, peak = pool.submit(_timed_fit, x).result()
        start = time.perf_counter()
        difference = abs(scipy_log_likelihood(x, fit) - fit.log_likelihood)
        yardstick = time.perf_counter() - start
        if not fit.converged or difference > 1e-4:
            raise RuntimeError(f"the fit is unconverged, or log L is off by {difference:.1g}")
        work = f"Whole fit, 300 × 500 with {HOLES:,} holes {kind}, against one SciPy likelihood"
        row = slower(work, seconds, yardstick, 15)
        yield row._replace(detail=f"{row.detail}; values differ by {difference:.0e}")
        yield Row(
            "Its time, and the peak memory of the process",
            f"{duration(seconds)}, {peak / 1e9:.2f} GB",
            f"≤ {MOST_SECONDS} s, {MOST_BYTES / 1e9} GB",
            seconds <= MOST_SECONDS and peak <= MOST_BYTES,
            "",
        )
