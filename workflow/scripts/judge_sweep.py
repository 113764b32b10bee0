"""Say where a sweep's page is, and fail if a check failed at any point."""

import sys
from pathlib import Path

from paper_repro.pipeline.log import logged

if __name__ == "__main__":
    with logged(snakemake.log[0]):
        print(f"\nThe sweep's page: {Path(snakemake.input.page).resolve()}\n")
        if failed := Path(snakemake.input.failed).read_text(encoding="utf-8"):
            sys.exit(f"These checks FAILED:\n{failed}")
