"""Set every formula beside its exact value, at one point of a sweep."""

from paper_repro.formulas.survey import values_at
from paper_repro.pipeline.log import logged

if __name__ == "__main__":
    with logged(snakemake.log[0]):
        values = values_at(float(snakemake.wildcards.theta), int(snakemake.wildcards.n))
        values.to_csv(snakemake.output[0], index=False)
