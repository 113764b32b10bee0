"""Rerun the claims on a sample of mutants, or on all of them."""

from pathlib import Path

from paper_repro.mutation.measure import measure
from paper_repro.pipeline.log import logged

if __name__ == "__main__":
    with logged(snakemake.log[0]):
        score = measure(**snakemake.params.selection, jobs=snakemake.threads)
        score.write(Path(snakemake.output[0]))
