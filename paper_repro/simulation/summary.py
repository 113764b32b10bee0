"""A finished run in Markdown: `python -m paper_repro.simulation.summary outputs/latest/shards`."""

import argparse
import math
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from paper_repro.simulation import shards
from paper_repro.simulation.design import NU, SMALLEST_SIDE, Design
from paper_repro.simulation.errors import MleSample, errors, root_mean_square
from paper_repro.simulation.results import cpu_seconds, design_of, read


def with_error(value: float | np.ndarray, standard_error: float | np.ndarray) -> str:
    """Rounded to two digits of the standard error, unless that is zero up to rounding."""
    is_zero = float(standard_error) <= 1e-12 * abs(float(value))
    places = 3 if is_zero else max(0, 1 - math.floor(math.log10(standard_error)))
    return f"{value:.{places}f} ± {standard_error:.{places}f}"


def _table(*rows: tuple[object, ...]) -> str:
    lines = [rows[0], ("---",) * len(rows[0]), *rows[1:]]
    return "\n".join(f"| {' | '.join(map(str, line))} |" for line in lines)


def _every_other(ladder: list[Any]) -> list[Any]:
    """The largest size is kept."""
    return ladder[::-2][::-1]


def _mle_rows(shard_dir: Path, design: Design) -> Iterator[tuple[object, ...]]:
    for d in SMALLEST_SIDE:
        for case in _every_other(design.at_own_theta("mle", d)):
            sample = MleSample(case, read(shard_dir, design, case))
            ratios = (with_error(*root_mean_square(z)) for z in sample.standardised.T[:2])
            coverage = (f"{share:.3f}" for share in sample.covered.mean(axis=0)[:2])
            yield d, case.n, case.replicates, *ratios, *coverage


def _sieve_rows(shard_dir: Path, design: Design) -> Iterator[tuple[object, ...]]:
    for d, nu in NU.items():
        pairs = zip(design.sieve_ladder(d), design.at_fixed_theta("mle", d), strict=False)
        for pair in _every_other(list(pairs)):
            squares = (errors(case, read(shard_dir, design, case)) ** 2 for case in pair)
            distances = (f"{math.sqrt(values.sum(axis=1).mean()):.2g}" for values in squares)
            yield d, pair[0].n, f"{pair[0].n ** -nu:.2f}", *distances


def summary(shard_dir: Path, design: Design) -> str:
    cases, plan = shards.all_cases(design), shards.plan(design)
    mle = _table(
        ("d", "n", "fields", "error of φ̂", "error of θ̂₁", "coverage of φ", "coverage of θ₁"),
        *_mle_rows(shard_dir, design),
    )
    sieve = _table(("d", "n", "spacing", "sieve", "MLE"), *_sieve_rows(shard_dir, design))
    seconds = sum(cpu_seconds(shards.shard_path(shard_dir, design, shard)) for shard in plan)
    return (
        f"θ = {design.theta:g}, seed {design.seed}: {sum(c.replicates for c in cases):,} "
        f"replicates of up to {max(c.cells for c in cases):,} cells, in {len(plan)} shards and "
        f"{seconds / 60:.1f} CPU-minutes. The tables show every other size.\n\n"
        "The MLE's root mean square error over the exact Cramér–Rao deviation (± one Monte Carlo "
        f"standard error), and the coverage of its 95% intervals:\n\n{mle}\n\n"
        f"The root mean square distance of (φ̂, θ̂) from the truth:\n\n{sieve}"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description="Summarise a finished Monte Carlo run.")
    parser.add_argument(
        "folder",
        type=Path,
        help="a run's shards folder, for its newest design; or one design in it",
    )
    folder = parser.parse_args().folder
    files = [*folder.glob("*.npz"), *folder.glob("*/*.npz")]
    if not files:
        parser.error(f"{folder} holds no shards")
    newest = max(files, key=lambda path: path.stat().st_mtime).resolve()
    try:
        print(summary(newest.parents[1], design_of(newest)))
    except (OSError, ValueError) as error:
        parser.error(str(error))


if __name__ == "__main__":
    main()
