"""Copy the style sheet and the scripts that the pages load."""

from pathlib import Path

from paper_repro.pipeline.log import logged
from paper_repro.report.assets import copy_assets

if __name__ == "__main__":
    with logged(snakemake.log[0]):
        copy_assets(Path(snakemake.output[0]))
