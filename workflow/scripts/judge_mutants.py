"""Print the full mutation score, and fail if a mutant survived."""

import sys
from pathlib import Path

from paper_repro.pipeline.log import logged
from paper_repro.verify.ledger.mutation_score import Score

if __name__ == "__main__":
    with logged(snakemake.log[0]):
        score = Score.read(Path(snakemake.input[0]))
        print(score.describe())
        if problems := score.problems():
            sys.exit("\n".join(["The mutation test FAILED:", *problems]))
