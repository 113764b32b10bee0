"""Write the front page, its companions and the article."""

from pathlib import Path

from paper_repro.pipeline.log import logged
from paper_repro.report.article import typeset
from paper_repro.report.site import read_run, write_site

if __name__ == "__main__":
    with logged(snakemake.log[0]):
        context = read_run(Path(snakemake.input.ledger), Path(snakemake.input.mutation))
        write_site(context, Path(snakemake.output.front_page).parent)
        Path(snakemake.output.article).write_bytes(typeset(context))
