"""Compare one notebook's results with the reference."""

from pathlib import Path

from paper_repro.pipeline.check import check
from paper_repro.pipeline.log import logged

if __name__ == "__main__":
    with logged(snakemake.log[0]):
        print(check(Path(snakemake.input.section), Path(snakemake.input.page)))
