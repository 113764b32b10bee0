"""Mutate formulas, repairs, ranges, orders and the sampler; rerun claims at the quick preset."""

import argparse
import sys
from pathlib import Path

from paper_repro.mutation.measure import measure
from paper_repro.verify.ledger.mutation_score import Score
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


def main() -> None:
    job = _arguments()
    try:
        if job.judge:
            score = Score.read(job.judge)
        else:
            score = measure(tuple(job.only), job.sections, job.sample, job.seed, job.jobs)
    except (ValueError, OSError) as error:
        sys.exit(f"mutation: {error}")
    if job.output:
        score.write(job.output)
        return
    print(*score.problems(), score.describe(), sep="\n")
    sys.exit(bool(score.problems()))


if __name__ == "__main__":
    main()
