"""Mutate formulas, repairs, ranges, orders and the sampler; rerun claims at the quick preset."""

import argparse
import random
import sys
from pathlib import Path

from paper_repro.mutation.score import Score
from paper_repro.verify import config
from paper_repro.verify.sections import SECTIONS


def _arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python -m paper_repro.mutation", description=__doc__)
    add = parser.add_argument
    add(
        "--only",
        nargs="+",
        default=[""],
        metavar="PREFIX",
        help="such as sieve.brace, eq-7 or wider",
    )
    add("--sections", nargs="+", choices=SECTIONS, default=list(SECTIONS), help="claims to rerun")
    add("--sample", type=int, metavar="COUNT", help="try this many mutants, drawn at random")
    add("--seed", type=int, default=0, help="of the sample")
    add("--jobs", type=int, default=1)
    add("--output", type=Path, help="store the score here, and leave judging it for later")
    add("--judge", type=Path, metavar="FILE", help="judge a stored score instead of running")
    return parser.parse_args()


def _measure(job: argparse.Namespace) -> Score:
    from paper_repro.mutation.campaign import explanations, run_campaign
    from paper_repro.mutation.catalogue import every_mutant, likeliest_first
    from paper_repro.verify.registry import all_claims

    if job.jobs < 1:
        raise ValueError("--jobs must be at least 1")
    claims, only = list(all_claims().values()), tuple(job.only)
    every = every_mutant(claims)
    chosen = [m for m in every if m.subject.startswith(only) or m.family.startswith(only)]
    if not chosen:
        raise ValueError(f"no formula, claim or family starts with {' or '.join(only)}")
    if job.sample is not None:
        chosen = random.Random(job.seed).sample(chosen, min(job.sample, len(chosen)))
    checked = [claim for claim in claims if claim.check and claim.section in job.sections]
    settings = config.to_settings(config.resolve({"preset": "quick"}))
    results = run_campaign(
        chosen, likeliest_first(checked, chosen), settings, explanations(), job.jobs
    )
    return Score.of(results, len(every))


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
