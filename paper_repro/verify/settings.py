"""What a reader may vary when a claim is checked."""

from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Settings:
    """The parameters of one run. `workflow/config.schema.yaml` states their ranges.

    theta: the correlation parameter; "uniformly" is tested on an interval around it.
    n: the reader's grid size. Exact checks include it; ladders of n start no lower.
    rungs: how many sizes a ladder of n has.
    seed: the root of every random stream.
    replicates: Monte Carlo replicates at the smaller sizes.
    max_cells: the largest field that a Monte Carlo study draws.
    shard_dir: finished Monte Carlo shards to read; None computes the same numbers in place.
    """

    theta: float = 1.0
    n: int = 12
    rungs: int = 5
    seed: int = 2005
    replicates: int = 200
    max_cells: int = 128**3
    shard_dir: Path | None = None
