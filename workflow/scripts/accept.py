"""Make the latest run the reference."""

from pathlib import Path

from paper_repro.pipeline.accept import accept_run
from paper_repro.pipeline.log import logged

if __name__ == "__main__":
    with logged(snakemake.log[0]):
        given = snakemake.input
        accept_run(Path(given.ledger), Path(given.mutation), list(map(Path, given.notebooks)))
