"""Job: join the notebooks' results into `claims.json`."""

import sys
from pathlib import Path

from paper_repro.report import provenance
from paper_repro.verify import ledger
from paper_repro.verify.ledger.files import read_json, write_json


def main(output: str, *section_files: str) -> None:
    sections = [read_json(Path(file)) for file in section_files]
    run = ledger.assemble(sections)
    run["equations"] = ledger.equation_index(run["claims"])
    run["notation_slips"] = ledger.notation_slips()
    run["provenance"] = provenance.describe_run() | {
        "seed": run["settings"]["estimators"]["seed"],
        "notebook_seconds": {part["section"]: part["seconds"] for part in sections},
    }
    write_json(Path(output), run)


if __name__ == "__main__":
    main(*sys.argv[1:])
