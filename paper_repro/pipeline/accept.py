"""Job: copy the latest run into `outputs/reference`."""

import shutil
import sys
from collections.abc import Sequence
from pathlib import Path

from paper_repro.locations import IS_CHECKOUT, REFERENCE
from paper_repro.pipeline.check import failed_claims
from paper_repro.report.article import typeset
from paper_repro.report.site import read_run
from paper_repro.verify import ledger
from paper_repro.verify.ledger.files import read_json
from paper_repro.verify.ledger.mutation_score import Score


def accept(ledger_file: Path, notebooks: Sequence[Path], article: bytes, reference: Path) -> None:
    if failed := failed_claims(ledger.read(ledger_file)):
        raise ValueError("a run with failed claims cannot be the reference:\n" + "\n".join(failed))
    if any(
        read_json(file)["metadata"]["papermill"]["parameters"].get("data") for file in notebooks
    ):
        raise ValueError("the reference is committed, so it cannot hold a run on your own data")
    reference.mkdir(parents=True, exist_ok=True)
    for outdated in reference.glob("*.ipynb"):
        outdated.unlink()
    for file in (ledger_file, *notebooks):
        shutil.copyfile(file, reference / file.name)
    (reference / "article.pdf").write_bytes(article)
    mutation = ledger_file.parent / "mutation" / "full.json"
    if mutation.exists() and (score := Score.read(mutation)).is_current() and not score.problems():
        shutil.copyfile(mutation, reference / "mutation.json")


def accept_run(ledger_file: Path, mutation_sample: Path, notebooks: Sequence[Path]) -> None:
    if not IS_CHECKOUT:
        sys.exit("`accept` changes the project's reference, so it needs a checkout")
    # Set again, as the run's own article reports how it differs from the outgoing reference.
    article = typeset(read_run(ledger_file, mutation_sample, accepted=True))
    try:
        accept(ledger_file, notebooks, article, REFERENCE)
    except ValueError as error:
        sys.exit(str(error))
    print(f"The reference is now this run: review and commit {REFERENCE}")
