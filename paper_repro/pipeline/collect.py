"""Job: join the notebooks' results into `claims.json`."""

from collections.abc import Iterable
from pathlib import Path

from paper_repro.report import provenance
from paper_repro.verify import ledger
from paper_repro.verify.ledger.files import read_json, write_json


def collect(section_files: Iterable[Path], output: Path) -> None:
    sections = [read_json(file) for file in section_files]
    run = ledger.assemble(sections)
    run["equations"] = ledger.equation_index(run["claims"])
    run["notation_slips"] = ledger.notation_slips()
    run["provenance"] = provenance.describe_run() | {
        "seed": run["settings"]["estimators"]["seed"],
        "notebook_seconds": {part["section"]: part["seconds"] for part in sections},
    }
    write_json(output, run)
