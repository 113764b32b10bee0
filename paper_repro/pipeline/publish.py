"""Job: write the front page, its companions and the article beside `claims.json`."""

import sys
from pathlib import Path

from paper_repro.report.article import typeset
from paper_repro.report.site import read_run, write_site

if __name__ == "__main__":
    ledger_file, mutation_sample = map(Path, sys.argv[1:])
    context = read_run(ledger_file, mutation_sample)
    write_site(context, ledger_file.parent)
    ledger_file.with_name("article.pdf").write_bytes(typeset(context))
