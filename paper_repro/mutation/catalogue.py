"""Every mutant, and the claims that are asked to catch it."""

import inspect
import re
import sys
from collections.abc import Sequence
from functools import cache

from paper_repro.mutation import mutants
from paper_repro.mutation.mutants import Mutant, Planted
from paper_repro.mutation.restatements import Restatement, restatements_of
from paper_repro.verify.ids import is_ours
from paper_repro.verify.ledger.mutation_score import mutated_files
from paper_repro.verify.model import Claim
from paper_repro.verify.registry import declaration

AnyMutant = Mutant | Planted | Restatement

SAMPLER_CLAIM = "extension-library-sampler"
# Faults that no single miscopied symbol makes: the function, and a new first line for it.
_PLANTED = {
    "the variance at the sampler's first site is 2% too large": (
        "colouring.colour",
        "normals.flat[0] *= 1.02**0.5",
    ),
    "Theorem 10 is repaired by taking the nearer neighbour": (
        "divergence_repairs.comparison_phi",
        "return min(sieve, key=lambda value: abs(value - phi))",
    ),
}


def every_mutant(claims: Sequence[Claim]) -> list[AnyMutant]:
    formulas = {formula.name: formula for formula in mutants.formulas_of(mutated_files())}
    return [
        *(mutant for formula in formulas.values() for mutant in mutants.mutants_of(formula)),
        *(Planted(formulas[name], line, what) for what, (name, line) in _PLANTED.items()),
        *(mutant for claim in claims for mutant in restatements_of(claim.id)),
    ]


def may_catch(claim: Claim, mutant: AnyMutant) -> bool:
    if isinstance(mutant, Restatement):
        return mutant.concerns(claim)
    if mutant.family == mutants.SAMPLER:
        return claim.id == SAMPLER_CLAIM
    # A miscopied formula must be caught by a claim of the paper, not by an addition of ours.
    return mutant.family == mutants.REPAIR or not is_ours(claim.id)


def likeliest_first(claims: Sequence[Claim], chosen: Sequence[AnyMutant]) -> list[Claim]:
    """Claims whose module names a mutated formula come first: a sample then needs few others."""
    names = {tuple(mutant.subject.split(".")) for mutant in chosen}

    def names_one(claim: Claim) -> bool:
        words = _words(declaration(claim.id)["function"].__module__)
        return any({name[0], name[-1]} <= words for name in names)

    return sorted(claims, key=lambda claim: not names_one(claim))


@cache
def _words(module: str) -> set[str]:
    return set(re.findall(r"\w+", inspect.getsource(sys.modules[module])))
