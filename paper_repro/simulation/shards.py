"""The plan that packs a design's replicates into jobs. Snakemake imports this, so it is light."""

import hashlib
import json
import math
from dataclasses import asdict, dataclass
from functools import cache
from pathlib import Path
from typing import Any

from paper_repro.simulation.design import Case, Design

SECTIONS = ("estimators", "beyond")
# Rough CPU seconds per replicate and per cell. They shape the shards and no result.
COST = {"scale": (3e-4, 25e-9), "sieve": (4e-3, 80e-9), "mle": (2e-3, 55e-9), "ratio": (5e-3, 5e-8)}
DEARER_SIEVE_IN_4D = 6
# A shard should be worth its start-up, and cheap to lose.
SHORTEST_SECONDS, LONGEST_SECONDS = 5.0, 60.0


def seconds_per_replicate(case: Case) -> float:
    overhead, per_cell = COST[case.measure]
    if case.measure == "sieve" and case.d == 4:
        per_cell *= DEARER_SIEVE_IN_4D
    return overhead + per_cell * case.cells


@dataclass(frozen=True)
class Batch:
    """Consecutive replicates of one case."""

    case: Case
    replicates: range

    @property
    def seconds(self) -> float:
        return len(self.replicates) * seconds_per_replicate(self.case)


@dataclass(frozen=True)
class Shard:
    """One job and the resources that it declares."""

    index: int
    batches: tuple[Batch, ...]

    @property
    def seconds(self) -> float:
        return sum(batch.seconds for batch in self.batches)

    @property
    def mem_mb(self) -> int:
        """The interpreter with its kernels, and three arrays of the largest field."""
        return 500 + math.ceil(3 * 8 * max(batch.case.cells for batch in self.batches) / 1e6)

    @property
    def minutes(self) -> int:
        """With room for a machine ten times slower."""
        return 5 + math.ceil(10 * self.seconds / 60)


def all_cases(design: Design) -> list[Case]:
    return list(dict.fromkeys(case for section in SECTIONS for case in design.cases(section)))


def pack(cases: list[Case], seconds: float) -> list[Shard]:
    """Fill shards in order, each up to about `seconds` of work."""
    groups: list[list[Batch]] = []
    room = 0.0
    for case in cases:
        start, each = 0, seconds_per_replicate(case)
        while start < case.replicates:
            if room <= 0:
                groups.append([])
                room = seconds
            stop = min(case.replicates, start + math.ceil(room / each))
            groups[-1].append(Batch(case, range(start, stop)))
            room -= groups[-1][-1].seconds
            start = stop
    return [Shard(index, tuple(group)) for index, group in enumerate(groups)]


@cache
def plan(design: Design) -> list[Shard]:
    cases = all_cases(design)
    total = sum(case.replicates * seconds_per_replicate(case) for case in cases)
    seconds = min(max(total / 8, SHORTEST_SECONDS), LONGEST_SECONDS)
    return pack(cases, total / math.ceil(total / seconds))


def to_json(design: Design) -> str:
    return json.dumps(asdict(design))


def folder_name(design: Design) -> str:
    """Each design has its own folder, so that no run can read the shards of other settings."""
    return hashlib.sha256(to_json(design).encode()).hexdigest()[:12]


def shard_path(shard_dir: Path, design: Design, shard: Shard) -> Path:
    return shard_dir / folder_name(design) / f"{shard.index}.npz"


class Jobs:
    """What the Snakemake rules ask of the plan."""

    def __init__(self, settings: Any, shard_dir: str) -> None:
        self._design, self._shard_dir = Design.of(settings), Path(shard_dir)
        self.design = asdict(self._design)
        self.folder = folder_name(self._design)
        self.largest_mem_mb = max(shard.mem_mb for shard in plan(self._design))
        self.total_minutes = sum(shard.minutes for shard in plan(self._design))

    def shard(self, wildcards: Any) -> Shard:
        return plan(self._design)[int(wildcards.shard)]

    def files(self, section: str) -> list[str]:
        needed = set(self._design.cases(section))
        return [
            str(shard_path(self._shard_dir, self._design, shard))
            for shard in plan(self._design)
            if any(batch.case in needed for batch in shard.batches)
        ]
