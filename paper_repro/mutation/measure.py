"""Choose mutants, and rerun the claims on each at the quick preset."""

import random
from collections.abc import Collection

from paper_repro.mutation.campaign import explanations, run_campaign
from paper_repro.mutation.catalogue import every_mutant, likeliest_first
from paper_repro.verify import config
from paper_repro.verify.ledger.mutation_score import Score
from paper_repro.verify.registry import all_claims
from paper_repro.verify.sections import SECTIONS


def measure(
    only: tuple[str, ...] = ("",),
    sections: Collection[str] = tuple(SECTIONS),
    sample: int | None = None,
    seed: int = 0,
    jobs: int = 1,
) -> Score:
    """`only` holds prefixes of subjects or families, and `sample` draws that many of those."""
    if jobs < 1:
        raise ValueError("--jobs must be at least 1")
    claims = list(all_claims().values())
    every = every_mutant(claims)
    chosen = [m for m in every if m.subject.startswith(only) or m.family.startswith(only)]
    if not chosen:
        raise ValueError(f"no formula, claim or family starts with {' or '.join(only)}")
    if sample is not None:
        chosen = random.Random(seed).sample(chosen, min(sample, len(chosen)))
    checked = [claim for claim in claims if claim.check and claim.section in sections]
    settings = config.to_settings(config.resolve({"preset": "quick"}))
    results = run_campaign(chosen, likeliest_first(checked, chosen), settings, explanations(), jobs)
    return Score.of(results, len(every))
