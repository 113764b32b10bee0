"""Compute one Monte Carlo shard."""

from pathlib import Path

from paper_repro.pipeline.log import logged
from paper_repro.simulation.design import Design
from paper_repro.simulation.results import write_shard
from paper_repro.simulation.shards import plan

if __name__ == "__main__":
    with logged(snakemake.log[0]):
        design = Design(**snakemake.params.design)
        shard = plan(design)[int(snakemake.wildcards.shard)]
        write_shard(design, shard, Path(snakemake.output[0]))
