"""Have Coq check formal/ against the present formulas, and record what it accepted."""

import argparse
import shutil
import sys

from paper_repro.formal.build import BUILD, require_coq
from paper_repro.formal.check import check
from paper_repro.formal.record import RECORD
from paper_repro.formal.sources import FormalError, read_sources
from paper_repro.locations import IS_CHECKOUT
from paper_repro.verify.evaluate import wording
from paper_repro.verify.ledger.files import to_json, write_json
from paper_repro.verify.registry import all_claims


def _check_and_record(jobs: int, resume: bool) -> str:
    require_coq()
    if BUILD.exists() and not resume:
        shutil.rmtree(BUILD)
    checkable = {key: wording(claim) for key, claim in all_claims().items() if claim.check}
    record = check(read_sources(), BUILD, jobs, checkable)
    accepted = f"Coq accepted the proofs of {len(record['claims'])} claims"
    if RECORD.exists() and RECORD.read_bytes() == to_json(record).encode():
        return f"{accepted}, as formal/record.json says."
    if not IS_CHECKOUT:
        raise FormalError(f"{accepted}, but the installed {RECORD} says otherwise")
    write_json(RECORD, record)
    return f"{accepted}. That changed formal/record.json: commit it."


def check_or_exit(jobs: int, resume: bool = False) -> None:
    try:
        print(_check_and_record(jobs, resume))
    except FormalError as error:
        sys.exit(f"formal FAILED: {error}")


def main() -> None:
    parser = argparse.ArgumentParser(
        prog="python -m paper_repro.pipeline.formal", description=__doc__
    )
    parser.add_argument("--jobs", type=int, default=1)
    parser.add_argument("--resume", action="store_true", help="compile only what has changed")
    job = parser.parse_args()
    if job.jobs < 1:
        parser.error("--jobs must be at least 1")
    check_or_exit(job.jobs, job.resume)


if __name__ == "__main__":
    main()
