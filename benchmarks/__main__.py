"""Measure the library against its targets, and print the results as Markdown."""

import argparse
import importlib.util
import os
import platform
import sys
from importlib.metadata import version
from pathlib import Path

import psutil
from threadpoolctl import threadpool_info

from benchmarks import (
    accuracy,
    chart,
    emulator,
    formulas,
    holes,
    prediction,
    reading,
    resources,
    smoothness,
    speed,
)
from paper_repro.field import warm_up
from paper_repro.field.threads import thread_count

TARGETS = {
    "likelihood": speed.likelihood,
    "peers": speed.against_peers,
    "draw": speed.draw,
    "estimators": speed.estimators,
    "information": speed.information,
    "accuracy": accuracy.extended_precision,
    "threads": accuracy.thread_counts,
    "scaling": resources.scaling,
    "memory": resources.memory,
    "start": resources.second_process,
    "reading": reading.reading,
    "smoothness": smoothness.speed,
    "balls": smoothness.against_balls,
    "kernels": smoothness.against_pylibkriging,
    "simulators": emulator.against_splines,
    "stated": emulator.stated_errors,
    "gaussian": emulator.against_gaussian_kernel,
    "prediction": prediction.at_points,
    "auto": prediction.automatic_fit,
    "emulator": emulator.against_peer,
    "holes": holes.many_holes,
    "formulas": formulas.formulas,
}
PARTS = [*TARGETS, "chart"]
PEERS = ("celerite2", "tinygp")


def describe_machine(packages: list[str]) -> str:
    processor, details = platform.machine(), Path("/proc/cpuinfo")
    for line in details.read_text().splitlines() if details.exists() else []:
        if line.startswith("model name"):
            processor = line.partition(":")[2].strip()
    blas = {
        f"{pool['internal_api']} ({pool.get('architecture')}, {pool['num_threads']} threads)"
        for pool in threadpool_info()
        if pool["user_api"] == "blas"
    }
    return (
        f"{processor}, {os.cpu_count()} cores, {psutil.virtual_memory().total / 2**30:.0f} GiB; "
        f"{thread_count()} kernel threads; load {psutil.getloadavg()[0]:.1f} at the start. "
        f"Python {platform.python_version()}, "
        f"{', '.join(f'{name} {version(name)}' for name in packages)}, {', '.join(sorted(blas))}."
    )


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("parts", nargs="*", help=f"any of {', '.join(PARTS)}; by default all")
    parser.add_argument(
        "--figure",
        type=Path,
        default=Path("outputs/latest/error-against-n.png"),
        help="where the chart goes (default: %(default)s)",
    )
    arguments = parser.parse_args()
    parts = arguments.parts or PARTS
    if unknown := [part for part in parts if part not in PARTS]:
        parser.error(f"no part is called {unknown[0]!r}; choose from {', '.join(PARTS)}")
    peers: tuple[str, ...] = PEERS if {"peers", "chart"} & set(parts) else ()
    if {"emulator", "gaussian", "kernels"} & set(parts):
        peers += ("pylibkriging",)
    if missing := [name for name in peers if importlib.util.find_spec(name) is None]:
        sys.exit(f"{' and '.join(missing)} not installed: ./run pip install {' '.join(missing)}")

    print(describe_machine(["numpy", "scipy", "numba", *peers]), end="\n\n")
    warm_up()
    if measured := [TARGETS[part] for part in parts if part in TARGETS]:
        print("| Work | Measured | Target | Outcome | Detail |\n|---|---|---|---|---|")
    for measure in measured:
        for row in measure():
            print(row.markdown(), flush=True)
    if "chart" in parts:
        print(f"\n{chart.draw(arguments.figure)}\n\nThe chart is in {arguments.figure}.")


if __name__ == "__main__":
    main()
