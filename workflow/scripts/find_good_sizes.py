"""Find from which n each expansion is good to 1%, at one θ."""

from paper_repro.formulas.survey import good_sizes
from paper_repro.pipeline.log import logged

if __name__ == "__main__":
    with logged(snakemake.log[0]):
        good_sizes(float(snakemake.wildcards.theta)).to_csv(snakemake.output[0], index=False)
