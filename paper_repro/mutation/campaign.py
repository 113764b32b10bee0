"""Try mutants against one claim after another, and account for those that no claim catches."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from pathlib import Path

import yaml
from tqdm import tqdm

from paper_repro.mutation.catalogue import AnyMutant, may_catch
from paper_repro.mutation.equivalence import is_equivalent
from paper_repro.mutation.mutants import Mutant, Planted
from paper_repro.mutation.restatements import BOUNDED, NARROWER, STRONGER, WEAKER, WIDER
from paper_repro.mutation.trials import Trial
from paper_repro.verify.ledger.mutation_score import CAUGHT
from paper_repro.verify.model import Claim
from paper_repro.verify.settings import Settings

Explanation = Mapping[str, str]

tqdm.monitor_interval = 0  # its thread must not be running when a trial forks


def explanations() -> dict[str, Explanation]:
    """By mutant id: why surviving does no harm."""
    files = sorted((Path(__file__).parent / "explanations").glob("*.yaml"))
    return {
        mutant_id: {"outcome": group["outcome"], "reason": group["reason"].strip()}
        for file in files
        for group in yaml.safe_load(file.read_text(encoding="utf-8"))
        for mutant_id in group["mutants"]
    }


def run_campaign(
    mutants: Sequence[AnyMutant],
    claims: Sequence[Claim],
    settings: Settings,
    explained: Mapping[str, Explanation],
    jobs: int = 1,
) -> list[dict[str, str]]:
    """One result per mutant, in order."""
    settled: dict[AnyMutant, dict[str, str]] = {}
    missed: dict[AnyMutant, list[tuple[Claim, str]]] = defaultdict(list)
    with tqdm(total=len(mutants), desc="mutants caught", delay=30, mininterval=15) as progress:
        for claim in claims:
            if not (alive := [m for m in mutants if m not in settled and may_catch(claim, m)]):
                continue
            trial = Trial(claim, settings, alive)
            if trial.mutants and trial.baseline["verdict"] == "failed":
                raise ValueError(f"{claim.id} fails with no mutation, so it cannot test mutants")
            for mutant, response in trial.outcomes(jobs):
                if outcome := _settles(mutant, response, is_first=mutant not in missed):
                    settled[mutant] = {"outcome": outcome, "claim": claim.id}
                    progress.update()
                    continue
                missed[mutant].append((claim, response))
                # Or one harmless mutant in a sample would have every other claim run for it.
                reason = explained.get(mutant.id) if isinstance(mutant, Mutant) else None
                if reason and _account_for(mutant, missed[mutant], reason) is reason:
                    settled[mutant] = dict(reason)
    return [
        _described(m, settled.get(m) or _account_for(m, missed[m], explained.get(m.id)))
        for m in mutants
    ]


def _settles(mutant: AnyMutant, response: str, is_first: bool) -> str | None:
    """The outcome, if no further claim needs to be tried."""
    if response in ("proved", "regression"):
        # Regression sees every change of a statement. It gets the credit only where no check could.
        # A few n must not earn a proof for every n.
        weaker = (NARROWER, WEAKER) if response == "proved" else (NARROWER, WEAKER, BOUNDED)
        return "regression" if mutant.family in weaker else None
    if response in CAUGHT:
        return response
    return (
        "identical" if is_first and isinstance(mutant, Mutant) and is_equivalent(mutant) else None
    )


def _account_for(
    mutant: AnyMutant, trials: Sequence[tuple[Claim, str]], explanation: Explanation | None
) -> Explanation:
    responses = {response for _, response in trials}
    if not trials:
        return {"outcome": "unused"}
    if "unfinished" in responses:
        return {"outcome": "unfinished"}
    if mutant.family in (WIDER, STRONGER):
        if responses == {"proved"} and not explanation:
            return {"outcome": "proved"}
        allowed = [] if "unnoticed" in responses else ["beyond-the-check"]
    else:
        has_remainder = any("O(" in claim.statement for claim, _ in trials)
        allowed = ["equivalent", "inside-remainder"] if has_remainder else ["equivalent"]
    if explanation and explanation["outcome"] in allowed:
        return explanation
    return {"outcome": "survived"}


def _described(mutant: AnyMutant, found: Explanation) -> dict[str, str]:
    """Only a mutant that the report lists needs its id and its change, which are slow to make."""
    result = {"formula": mutant.subject, "family": mutant.family, "kind": mutant.kind, **found}
    if found["outcome"] in CAUGHT and not isinstance(mutant, Planted):
        return result
    return result | {"id": mutant.id, "change": mutant.change()}
