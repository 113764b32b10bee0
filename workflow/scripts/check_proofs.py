"""Have Coq check the proofs, and record what it accepted."""

from paper_repro.pipeline.formal import check_or_exit
from paper_repro.pipeline.log import logged

if __name__ == "__main__":
    with logged(snakemake.log[0]):
        check_or_exit(jobs=snakemake.threads)
