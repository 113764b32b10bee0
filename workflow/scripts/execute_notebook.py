"""Execute one notebook with papermill."""

from pathlib import Path

from paper_repro.pipeline.execute import execute_or_exit
from paper_repro.pipeline.log import logged

if __name__ == "__main__":
    with logged(snakemake.log[0]):
        Path(snakemake.output.figures).mkdir(parents=True)
        execute_or_exit(
            source=Path(snakemake.input.notebook),
            draft=Path(snakemake.log.draft),
            published=Path(snakemake.output.notebook),
            parameters=snakemake.params.parameters,
        )
