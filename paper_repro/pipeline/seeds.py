"""Check every simulated claim again on other seeds, to see that none passes by luck."""

import sys
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace

from paper_repro.verify.evaluate import evaluate
from paper_repro.verify.registry import section_claims
from paper_repro.verify.sections import SECTIONS
from paper_repro.verify.settings import Settings

SEEDS = 20


def verdicts(settings: Settings) -> dict[str, str]:
    """The verdict of each separately checked claim in the sections that simulate."""
    return {
        claim.id: evaluate(claim, settings)[0]["verdict"]
        for name, section in SECTIONS.items()
        if section.simulates
        for claim in section_claims(name).values()
        if claim.check is not None
    }


def departures(expected: dict[str, str], found: dict[str, str]) -> list[str]:
    return [
        f"{claim_id} is {verdict}"
        for claim_id, verdict in found.items()
        if verdict == "failed" or verdict != expected[claim_id]
    ]


def check_other_seeds(settings: Settings, jobs: int) -> str:
    """The outcome for each seed. Exits if a verdict depends on the seed."""
    runs = [replace(settings, seed=settings.seed + shift) for shift in range(SEEDS + 1)]
    expected: dict[str, str] = {}
    bad_seeds, lines = 0, []
    with ProcessPoolExecutor(jobs) as pool:
        for run, found in zip(runs, pool.map(verdicts, runs), strict=True):
            expected = expected or found
            problems = departures(expected, found)
            bad_seeds += bool(problems)
            lines.append(f"seed {run.seed}: {'; '.join(problems) or 'all pass'}")
            print(lines[-1])
    if bad_seeds:
        sys.exit(f"A check failed or changed its verdict on {bad_seeds} of {len(runs)} seeds.")
    lines.append(f"{len(expected)} claims keep their verdicts on {SEEDS} other seeds.")
    print(lines[-1])
    return "\n".join(lines) + "\n"
