"""Join the notebooks' results into claims.json."""

from pathlib import Path

from paper_repro.pipeline.collect import collect
from paper_repro.pipeline.log import logged

if __name__ == "__main__":
    with logged(snakemake.log[0]):
        collect(map(Path, snakemake.input.sections), Path(snakemake.output[0]))
