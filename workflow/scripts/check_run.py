"""Fail on a failed claim, a drift or a surviving mutant; otherwise write the summary."""

from pathlib import Path

from paper_repro.pipeline.check import check
from paper_repro.pipeline.log import logged

if __name__ == "__main__":
    with logged(snakemake.log[0]):
        given = snakemake.input
        summary = check(Path(given.ledger), Path(given.front_page), Path(given.mutation))
        Path(snakemake.output[0]).write_text(summary, encoding="utf-8")
