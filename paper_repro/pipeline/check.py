"""Job: fail on a failed claim, a drift or a surviving mutant; otherwise give the tally."""

import argparse
import sys
from collections.abc import Sequence
from pathlib import Path

from paper_repro.mutation.score import Score
from paper_repro.verify import ledger
from paper_repro.verify.ledger import regression
from paper_repro.verify.ledger.files import read_json


def failed_claims(run: ledger.Ledger) -> list[str]:
    return [
        f"{entry['id']}: failed. {(entry['error'] or 'Its check did not pass.').splitlines()[-1]}"
        for entry in ledger.single_checks(run["claims"])
        if entry["verdict"] == "failed"
    ]


def _tally_lines(run: ledger.Ledger) -> list[str]:
    return [
        f"{f'{group} ({sum(counts.values())}):':32}"
        + ", ".join(f"{number} {verdict}" for verdict, number in counts.items())
        for group, counts in ledger.tally(run["claims"]).items()
    ]


def main(argv: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("results", type=Path, help="claims.json, or one notebook's part of it")
    parser.add_argument("page", type=Path)
    parser.add_argument("--mutation", type=Path)
    parser.add_argument("--summary", type=Path, help="write the tally here instead of printing it")
    job = parser.parse_args(argv)

    results = read_json(job.results)
    run = ledger.assemble([results]) if "section" in results else results
    comparison = regression.against_reference(run)
    problems = failed_claims(run) + comparison.drifts
    lines = [*_tally_lines(run), f"{'Regression:':32}{comparison.describe()}"]
    if job.mutation:
        score = Score.read(job.mutation)
        problems += score.problems()
        lines.append(f"{'Mutation sample:':32}{score.describe()}")
    summary = "\n".join([*lines, f"{'Report:':32}{job.page.resolve()}"])
    if problems:
        advice = "\nIf the change is intended, run the `accept` target." * bool(comparison.drifts)
        listed = "\n".join(f"  {problem}" for problem in problems)
        sys.exit(f"{summary}\n\nThe run FAILED:\n{listed}{advice}")
    if job.summary:
        job.summary.write_text(summary, encoding="utf-8")
    else:
        print(summary)


if __name__ == "__main__":
    main()
