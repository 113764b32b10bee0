"""Write a sweep's page and its table of values."""

from pathlib import Path

from paper_repro.pipeline.log import logged
from paper_repro.report.sweep import write_sweep

if __name__ == "__main__":
    with logged(snakemake.log[0]):
        failed = write_sweep(
            value_files=map(Path, snakemake.input.points),
            good_size_files=map(Path, snakemake.input.good_sizes),
            section_files=map(Path, snakemake.input.sections),
            folder=Path(snakemake.output.page).parent,
        )
        Path(snakemake.output.failed).write_text("\n".join(failed), encoding="utf-8")
