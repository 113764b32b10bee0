"""Fill the kernel cache once, so that parallel jobs do not each compile."""

from paper_repro.field import warm_up
from paper_repro.pipeline.log import logged

if __name__ == "__main__":
    with logged(snakemake.log[0]):
        warm_up()
