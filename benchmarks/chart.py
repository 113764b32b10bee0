"""The error of the log-likelihood against n, for one axis with θ = 1, beside other methods."""

import math
from collections.abc import Callable
from pathlib import Path

import numpy as np

import paper_repro as pr
from benchmarks import reference, rivals
from paper_repro.report.plotting.style import GREY, PALETTE, panels

FIELD = pr.MaternField(2 / math.pi, 1.0)  # of variance 1
SIZES = [k * 10**power for power in range(1, 7) for k in (1, 3)] + [10**7]
LARGEST_DENSE = 10**4
MATERIAL = 1.0  # an error that changes a likelihood ratio by the factor e

METHODS: dict[str, Callable[[np.ndarray, float], float]] = {
    "paper_repro": lambda x, _: FIELD.log_likelihood(x),
    "tinygp": lambda x, _: rivals.tiny(x, FIELD)(),
    "celerite2, best eps": lambda x, truth: rivals.best_celerite(x, FIELD, truth)[0](),
    "dense Cholesky": lambda x, _: rivals.axis_cholesky(x, FIELD)(),
}


def measure() -> tuple[dict[str, dict[int, float]], dict[str, int]]:
    """Each method's absolute errors, and the first n at which it gave no finite value."""
    errors: dict[str, dict[int, float]] = {name: {} for name in METHODS}
    failures: dict[str, int] = {}
    for n in SIZES:
        x = FIELD.sample(n, seed=0)
        truth = reference.kalman(x, FIELD)
        for name, method in METHODS.items():
            if name in failures or (name == "dense Cholesky" and n > LARGEST_DENSE):
                continue
            try:
                value = method(x, truth)
            except np.linalg.LinAlgError:
                value = math.nan
            if math.isfinite(value):  # the truth is itself rounded to float64
                errors[name][n] = max(abs(value - truth), math.ulp(truth) / 2)
            else:
                failures[name] = n
    return errors, failures


def draw(path: Path) -> str:
    """Save the chart, and return its failure points as a Markdown table."""
    errors, failures = measure()
    figure, (panel,) = panels(height=4.0)
    table = [
        "| Method | Off by more than 1 from | No answer at | Last error |",
        "|---|---|---|---|",
    ]
    for (name, curve), colour in zip(errors.items(), PALETTE, strict=False):
        panel.loglog(
            list(curve), list(curve.values()), "o-", color=colour, markersize=4, label=name
        )
        last, failure = max(curve), failures.get(name)
        if failure:
            panel.plot([last, failure], [curve[last]] * 2, ":", color=colour)
            panel.plot(failure, curve[last], "X", color=colour, markersize=10)
        wrong = next((n for n, error in curve.items() if error > MATERIAL), None)
        points = " | ".join(f"n = {n:,}" if n else "not reached" for n in (wrong, failure))
        table.append(f"| {name} | {points} | {curve[last]:.1e} at n = {last:,} |")
    panel.plot([], [], "X", color=GREY, markersize=8, label="raises, or is not finite")
    panel.axhline(MATERIAL, color=GREY, linewidth=0.8, linestyle="--")
    panel.set(xlabel="points on the unit interval, n (θ = 1)", ylabel="absolute error of log L")
    panel.legend(frameon=False, fontsize="small", loc="lower right")
    path.parent.mkdir(parents=True, exist_ok=True)
    figure.savefig(path, dpi=110)
    return "\n".join(table)
