"""Mutate the printed formulas and rerun their claims at the quick preset."""

import argparse
import random
import sys
from pathlib import Path

from paper_repro import config
from paper_repro.claims.sections import SECTIONS
from paper_repro.mutation.mutants import Mutant, mutants_of, printed_formulas
from paper_repro.mutation.score import Score


def _arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python -m paper_repro.mutation", description=__doc__)
    add = parser.add_argument
    add("--only", nargs="+", default=[""], metavar="PREFIX", help="such as notation.Notation.tau")
    add("--sections", nargs="+", choices=SECTIONS, default=list(SECTIONS), help="claims to rerun")
    add("--sample", type=int, metavar="COUNT", help="try this many mutants, drawn at random")
    add("--seed", type=int, default=0, help="of the sample")
    add("--jobs", type=int, default=1)
    add("--output", type=Path, help="store the score here, and leave judging it for later")
    add("--judge", type=Path, metavar="FILE", help="judge a stored score instead of running")
    return parser.parse_args()


def _results(mutants: list[Mutant], sections: list[str], jobs: int) -> list[dict[str, str]]:
    from paper_repro.claims.ids import is_ours
    from paper_repro.claims.registry import section_claims
    from paper_repro.mutation.campaign import explanations, run_campaign

    # A miscopied formula must be caught by a claim of the paper, not by an addition of ours.
    claims = [
        claim
        for section in sections
        for claim in section_claims(section).values()
        if claim.check and not is_ours(claim.id)
    ]
    settings = config.to_settings(config.resolve({"preset": "quick"}))
    return run_campaign(mutants, claims, settings, explanations(), jobs)


def _measure(job: argparse.Namespace) -> Score:
    every = [mutant for formula in printed_formulas() for mutant in mutants_of(formula)]
    chosen = [mutant for mutant in every if mutant.formula.name.startswith(tuple(job.only))]
    if not chosen:
        raise ValueError(f"no formula's name starts with {' or '.join(job.only)}")
    if job.jobs < 1:
        raise ValueError("--jobs must be at least 1")
    if job.sample is not None:
        chosen = random.Random(job.seed).sample(chosen, min(job.sample, len(chosen)))
    return Score.of(_results(chosen, job.sections, job.jobs) if chosen else [], len(every))


def main() -> None:
    job = _arguments()
    try:
        score = Score.read(job.judge) if job.judge else _measure(job)
    except (ValueError, OSError) as error:
        sys.exit(f"mutation: {error}")
    if job.output:
        score.write(job.output)
        return
    print(*score.problems(), score.describe(), sep="\n")
    sys.exit(bool(score.problems()))


if __name__ == "__main__":
    main()
