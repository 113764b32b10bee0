"""Job: fail on a failed claim, a drift or a surviving mutant; otherwise give the tally."""

import sys
from pathlib import Path

from paper_repro.verify import ledger
from paper_repro.verify.ledger import regression
from paper_repro.verify.ledger.files import read_json
from paper_repro.verify.ledger.mutation_score import Score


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


def check(results_file: Path, page: Path, mutation_file: Path | None = None) -> str:
    """The summary of `claims.json`, or of one notebook's part of it. Exits if the run failed."""
    results = read_json(results_file)
    run = ledger.assemble([results]) if "section" in results else results
    comparison = regression.against_reference(run)
    problems = failed_claims(run) + comparison.drifts
    lines = [*_tally_lines(run), f"{'Regression:':32}{comparison.describe()}"]
    if mutation_file:
        score = Score.read(mutation_file)
        problems += score.problems()
        lines.append(f"{'Mutation sample:':32}{score.describe()}")
    summary = "\n".join([*lines, f"{'Report:':32}{page.resolve()}"])
    if problems:
        lines = [summary, "", "The run FAILED:", *(f"  {problem}" for problem in problems)]
        if comparison.drifts:
            lines.append("If the change is intended, run the `accept` target.")
        sys.exit("\n".join(lines))
    return summary
