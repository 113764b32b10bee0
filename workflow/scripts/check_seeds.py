"""Check every simulated claim again on other seeds."""

from pathlib import Path

from paper_repro.pipeline.log import logged
from paper_repro.pipeline.seeds import check_other_seeds
from paper_repro.verify.settings import Settings

if __name__ == "__main__":
    with logged(snakemake.log[0]):
        outcome = check_other_seeds(Settings(**snakemake.params.design), snakemake.threads)
        Path(snakemake.output[0]).write_text(outcome, encoding="utf-8")
