"""The article's tables of simulation results, each number with its Monte Carlo standard error."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Any

import numpy as np

from paper_repro.simulation.design import NU, PHI, THETA, Design
from paper_repro.simulation.errors import MleSample, errors, root_mean_square
from paper_repro.simulation.results import results
from paper_repro.simulation.summary import with_error
from paper_repro.verify.settings import Settings

Row = tuple[int | str, ...]


@dataclass(frozen=True)
class Simulations:
    """Each row begins with d, n and the number of fields. `theta` is the first axis's own."""

    scale: list[Row]
    mle: list[Row]
    sieve: list[Row]
    theta: float
    phi: float = PHI
    fixed_theta: tuple[float, ...] = THETA
    nu: tuple[tuple[int, float], ...] = tuple(NU.items())


def of_run(settings: Mapping[str, Any], shard_dir: Path) -> Simulations | None:
    """From a ledger's settings and its run's shards; None if the shards were not kept."""
    if not shard_dir.is_dir():
        return None
    design = {field.name: settings[field.name] for field in fields(Design)}
    return tabulate(Settings(**design, shard_dir=shard_dir))


def tabulate(settings: Settings) -> Simulations:
    """The tables at every other size of each ladder, the largest included."""
    scale, mle, sieve = (list(rows(settings)) for rows in (_scale_rows, _mle_rows, _sieve_rows))
    return Simulations(scale, mle, sieve, settings.theta)


def _every_other(ladder: list[Any]) -> list[Any]:
    return ladder[::-2][::-1]


def _mean(values: np.ndarray) -> str:
    return with_error(values.mean(), values.std(ddof=1) / math.sqrt(len(values)))


def _rms(values: np.ndarray) -> str:
    return with_error(*root_mean_square(values))


def _share(events: np.ndarray) -> str:
    share = events.mean()
    return f"{share:.3f} ± {math.sqrt(share * (1 - share) / len(events)):.3f}"


def _scale_rows(settings: Settings) -> Iterator[Row]:
    """The relative bias and root mean square error of Theorem 9's estimator."""
    for d in (1, 2, 3):
        for case in _every_other(Design.of(settings).at_own_theta("scale", d)):
            relative = errors(case, results(settings, case))[:, 0] / case.phi
            yield d, case.n, case.replicates, _mean(relative), _rms(relative)


def _mle_rows(settings: Settings) -> Iterator[Row]:
    """For φ and θ₁: the error over the Cramér–Rao deviation, then the intervals' coverage."""
    for d in (2, 3, 4):
        for case in _every_other(Design.of(settings).at_own_theta("mle", d)):
            sample = MleSample(case, results(settings, case))
            ratios, coverage = (
                map(_rms, sample.standardised.T[:2]),
                map(_share, sample.covered.T[:2]),
            )
            yield d, case.n, case.replicates, *ratios, *coverage


def _sieve_rows(settings: Settings) -> Iterator[Row]:
    """The sieve's spacing, then the distance from the truth of its estimate and of the MLE."""
    design = Design.of(settings)
    for d, nu in NU.items():
        pairs = list(zip(design.sieve_ladder(d), design.at_fixed_theta("mle", d), strict=False))
        for sieve, mle in _every_other(pairs):
            # The sieve's fields are the first of the MLE's.
            missed = (errors(c, results(settings, c))[: sieve.replicates] for c in (sieve, mle))
            distances = (_rms(np.linalg.norm(each, axis=1)) for each in missed)
            yield d, sieve.n, sieve.replicates, f"{sieve.n**-nu:.2f}", *distances
