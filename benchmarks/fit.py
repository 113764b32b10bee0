"""Speed and memory of `fit` against its targets: `python -m benchmarks.fit`.

Each figure comes from a fresh process, after a small fit that loads the compiled code. The peer
comes with the `benchmark` extra and takes most of the run.
"""

import importlib.metadata
import importlib.util
import multiprocessing
import os
import platform
import resource
import sys
import time
import tracemalloc
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any

import numpy as np

import paper_repro as pr
from paper_repro.array_types import Array

Row = tuple[str, str, str, bool | None]  # figure, measured, target, met

PEER_SIDE = 50
LINE_POINTS = 10**6
LINEAR_GROWTH = 15  # ten times the points, with room for a few more steps of the search


def elevations() -> Array:
    from matplotlib.cbook import get_sample_data

    archive: Any = get_sample_data("jacksboro_fault_dem.npz")
    with archive:
        return np.asarray(archive["elevation"], dtype=float)


def noisy_line(points: int) -> Array:
    field = pr.MaternField(1.0, (0.01,), spacing=1.0)
    signal = field.sample((points,), seed=0) / field.variance**0.5
    return signal + 0.1 * np.random.default_rng(1).standard_normal(points)


def timed_fit(x: Array, repeats: int) -> tuple[float, pr.Fit]:
    """The median time, once the compiled code is loaded."""
    pr.fit(x[(slice(20),) * x.ndim])
    seconds = []
    for _ in range(repeats):
        start = time.perf_counter()
        fit = pr.fit(x, spacing=1)
        seconds.append(time.perf_counter() - start)
    if not fit.converged:
        raise RuntimeError(f"the fit to shape {x.shape} did not converge")
    return float(np.median(seconds)), fit


def whole_grid() -> tuple[float, float]:
    seconds, _ = timed_fit(elevations(), repeats=3)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return seconds, peak * (1 if sys.platform == "darwin" else 1024) / 1e6


def line(points: int) -> tuple[float, float]:
    x = noisy_line(points)
    seconds, _ = timed_fit(x, repeats=3)
    tracemalloc.start()
    pr.fit(x, spacing=1)
    return seconds, tracemalloc.get_traced_memory()[1] / 1e6


def dense_log_likelihood(x: Array, theta: Any, variance: float, mean: float, noise: float) -> float:
    """One judge for both packages' estimates, from the definition."""
    lags = [t * np.abs(np.subtract(*np.ogrid[:n, :n])) for t, n in zip(theta, x.shape, strict=True)]
    rows, columns = ((1 + lag) * np.exp(-lag) for lag in lags)
    covariance = variance * np.kron(rows, columns) + noise * np.eye(x.size)
    deviations = x.ravel() - mean
    quadratic = deviations @ np.linalg.solve(covariance, deviations)
    return float(-(np.linalg.slogdet(2 * np.pi * covariance)[1] + quadratic) / 2)


def our_corner() -> tuple[float, float]:
    x = elevations()[:PEER_SIDE, :PEER_SIDE]
    seconds, fit = timed_fit(x, repeats=5)
    return seconds, dense_log_likelihood(x, fit.theta, fit.variance, fit.mean, fit.noise_variance)


def peer_corner() -> tuple[float, float]:
    """The same model: a product of Matérn 3/2 kernels, a constant trend and a nugget."""
    from pylibkriging import Kriging

    x = elevations()[:PEER_SIDE, :PEER_SIDE]
    cells = np.indices(x.shape, dtype=float).reshape(2, -1).T
    start = time.perf_counter()
    model = Kriging(x.ravel(), cells, "matern3_2", "constant", objective="LL", noise="nugget")
    seconds = time.perf_counter() - start
    theta, mean = 3**0.5 / model.theta().ravel(), model.beta().item()
    return seconds, dense_log_likelihood(x, theta, model.sigma2(), mean, model.nugget())


def measure(work: Callable[..., tuple[float, float]], *arguments: int) -> tuple[float, float]:
    print(f"measuring {work.__name__}", *arguments, file=sys.stderr, flush=True)
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(work, *arguments).result()


def grid_rows() -> list[Row]:
    seconds, megabytes = measure(whole_grid)
    return [
        ("Jacksboro, 344 × 403: time", f"{seconds:.2f} s", "≤ 10 s", seconds <= 10),
        (
            "Jacksboro: peak memory of the process",
            f"{megabytes:.0f} MB",
            "≤ 500 MB",
            megabytes <= 500,
        ),
    ]


def peer_rows() -> list[Row]:
    grid = f"Its {PEER_SIDE} × {PEER_SIDE} corner"
    if importlib.util.find_spec("pylibkriging") is None:
        return [(f"{grid}: speed-up", "pylibkriging is not installed", "≥ 100 ×", None)]
    peer = f"pylibkriging {importlib.metadata.version('pylibkriging')}"
    (ours, our_value), (theirs, their_value) = measure(our_corner), measure(peer_corner)
    speed_up = f"{theirs / ours:.0f} × ({ours:.3f} s, {theirs:.1f} s)"
    values = f"{our_value:.6f}, {their_value:.6f}"
    return [
        (f"{grid}: speed-up over {peer}", speed_up, "≥ 100 ×", theirs >= 100 * ours),
        (f"{grid}: log-likelihood, ours and theirs", values, "no lower", our_value >= their_value),
    ]


def line_rows() -> list[Row]:
    short, long = measure(line, LINE_POINTS // 10), measure(line, LINE_POINTS)
    return [
        (
            f"Noisy 1-D fit, 10⁵ to 10⁶ points: growth of {name}",
            f"{after / before:.1f} × ({before:.2f} {unit}, {after:.2f} {unit})",
            f"linear: ≤ {LINEAR_GROWTH} ×",
            after <= LINEAR_GROWTH * before,
        )
        for name, unit, before, after in zip(
            ("time", "memory"), ("s", "MB"), short, long, strict=True
        )
    ]


def hardware() -> str:
    cpuinfo = Path("/proc/cpuinfo")
    lines = cpuinfo.read_text().splitlines() if cpuinfo.exists() else []
    models = [line.partition(":")[2].strip() for line in lines if line.startswith("model name")]
    return (
        f"{models[0] if models else platform.machine()}, {os.cpu_count()} cores, "
        f"{platform.system()}, Python {platform.python_version()}, NumPy {np.__version__}"
    )


def main() -> None:
    rows = [*grid_rows(), *peer_rows(), *line_rows()]
    outcomes = {True: "met", False: "missed", None: "not measured"}
    print("| Figure | Measured | Target | Outcome |\n|---|---|---|---|")
    for figure, measured, target, met in rows:
        print(f"| {figure} | {measured} | {target} | {outcomes[met]} |")
    print(f"\nHardware: {hardware()}.")


if __name__ == "__main__":
    main()
