"""Turn an executed notebook into a page of the report."""

from pathlib import Path

from paper_repro.pipeline.log import logged
from paper_repro.report.pages import render_notebook

if __name__ == "__main__":
    with logged(snakemake.log[0]):
        render_notebook(Path(snakemake.input.notebook), Path(snakemake.output[0]))
