"""Reading files: the pace beside pandas, growth with size, and input that must not exhaust us.

`python -m benchmarks.reading PYTHON` compares this reader with the one that another interpreter
has installed, such as an earlier release.
"""

import argparse
import gzip
import os
import subprocess
import sys
import tempfile
import time
import tracemalloc
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

import paper_repro as pr
from benchmarks.measuring import Row, best_times, duration, slower

_TEXT_BYTES, _CAP_BYTES, _CAP_SECONDS = 60 * 2**20, 2 * 10**9, 20
_CAPPED = f"""
import resource, sys
resource.setrlimit(resource.RLIMIT_AS, ({_CAP_BYTES}, {_CAP_BYTES}))
resource.setrlimit(resource.RLIMIT_CPU, ({2 * _CAP_SECONDS}, {2 * _CAP_SECONDS}))
import paper_repro
try:
    print("read", paper_repro.read(sys.argv[1]).size, "cells")
except ValueError as error:
    print("refused:", str(error).partition(": ")[2].partition(";")[0])
"""
_TIMED = """
import sys, time, paper_repro
times = []
for _ in range(4):  # the first also loads the libraries
    start = time.perf_counter()
    total = paper_repro.read(sys.argv[1]).sum().item()
    times.append(time.perf_counter() - start)
print(min(times), total)
"""


def reading() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder:
        yield from _long_tables(Path(folder))
        for name, write in _HARD.items():
            write(path := Path(folder, "hard.npz"))
            yield _capped(name, path)


def _long_tables(folder: Path) -> Iterator[Row]:
    calls, peaks = [], []
    for rows in (10**7, 10**6):
        x, y = np.divmod(np.arange(rows), 1000)
        z = np.random.default_rng(0).normal(300, 20, rows).round(4)
        path = folder / f"{rows}.csv"
        pd.DataFrame({"x": 30 * x, "y": 2.5 * y, "z": z}).to_csv(path, index=False)
        calls.append(partial(pr.read, path))
        if not np.array_equal(calls[-1]().values.ravel(), z):
            raise AssertionError("the long table was misread")
        tracemalloc.start()
        calls[-1]()
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    large, small, yardstick = best_times(*calls, partial(pd.read_csv, path), rounds=3)
    yield slower("A long table of 10⁶ rows, against `pandas.read_csv`", small, yardstick, 3)
    yield slower("Reading 10⁷ against 10⁶ rows, time", large, small, 12)
    ratio, detail = (
        peaks[0] / peaks[1],
        "{:.0f} MB against {:.0f} MB".format(*np.divide(peaks, 1e6)),
    )
    yield Row("The same, memory", f"{ratio:.3g} ×", "≤ 12 ×", ratio <= 12, detail)


def _numbers(separator: str, path: Path) -> None:
    text = np.random.default_rng(0).integers(48, 58, (_TEXT_BYTES // 8, 8), dtype=np.uint8)
    text[:, 2], text[:, 7] = ord("."), ord(separator)
    text.tofile(path)


_HARD: dict[str, Callable[[Path], object]] = {
    "60 MiB of numbers in one line": partial(_numbers, ","),
    "60 MiB of numbers in one column": partial(_numbers, "\n"),
    "60 MiB in one cell": lambda path: path.write_bytes(b"1" * _TEXT_BYTES + b"x"),
    "A .npz file that unpacks to 1.2 GB": lambda path: np.savez_compressed(
        path, x=np.broadcast_to(0.0, (12_000, 12_000))
    ),
    "A gzip file that unpacks to 10 GB": lambda path: path.write_bytes(
        gzip.compress(b"0\n" * 2**23) * 600
    ),
}


def _capped(name: str, path: Path) -> Row:
    # Each BLAS thread reserves address space, which the cap would count.
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "1"}
    start = time.perf_counter()
    command = [sys.executable, "-c", _CAPPED, path]
    result = subprocess.run(command, env=environment, capture_output=True, text=True)
    seconds, outcome = time.perf_counter() - start, result.stdout.strip() or "crashed"
    met = result.returncode == 0 and seconds <= _CAP_SECONDS
    return Row(f"{name}, within 2 GB", duration(seconds), f"≤ {_CAP_SECONDS} s", met, outcome)


def against_release(python: Path, rows: int, rounds: int) -> Iterator[Row]:
    """The two interpreters take turns on each file, and must read the same values."""
    x, y = np.divmod(np.arange(rows), 1000)
    z = np.random.default_rng(0).normal(300, 20, rows).round(4)
    tables = {
        "A long table": pd.DataFrame({"x": 30 * x, "y": 2.5 * y, "z": z}),
        "A dated series": pd.DataFrame({"time": np.arange(rows).astype("M8[m]"), "z": z}),
    }
    with tempfile.TemporaryDirectory() as folder:
        for name, table in tables.items():
            table.to_csv(path := Path(folder, "table.csv"), index=False)
            results = np.array(
                [[_timed(p, path) for p in (Path(sys.executable), python)] for _ in range(rounds)]
            )
            if np.ptp(results[..., 1]):
                raise AssertionError("the two readers disagree")
            ours, theirs = results[..., 0].min(axis=0)
            yield slower(f"{name} of {rows:,} rows, against the other reader", ours, theirs, 1)


def _timed(python: Path, path: Path) -> list[float]:
    # In the file's folder, so that each interpreter imports the package that it has installed.
    output = subprocess.check_output([python.absolute(), "-c", _TIMED, path], cwd=path.parent)
    return [float(word) for word in output.split()]


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.reading", description=__doc__)
    parser.add_argument("python", type=Path, help="an interpreter with another paper-repro")
    parser.add_argument("--rows", type=int, default=10**6)
    parser.add_argument("--rounds", type=int, default=5)
    arguments = parser.parse_args()
    for row in against_release(arguments.python, arguments.rows, arguments.rounds):
        print(row.markdown(), flush=True)


if __name__ == "__main__":
    main()
