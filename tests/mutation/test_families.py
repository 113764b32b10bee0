"""Mutants of statements, repairs and the sampler, against the real claims."""

import itertools

import pytest

from paper_repro.mutation.campaign import run_campaign
from paper_repro.mutation.catalogue import SAMPLER_CLAIM, every_mutant
from paper_repro.mutation.restatements import BOUNDED, NARROWER, WIDER, restatements_of
from paper_repro.verify.evaluate import evaluate
from paper_repro.verify.evidence import identity
from paper_repro.verify.ledger.mutation_score import Score
from paper_repro.verify.registry import all_claims
from paper_repro.verify.scope import Scope
from paper_repro.verify.settings import Settings

QUICK = Settings(n=5, rungs=4)
CLAIMS = all_claims()
EVERY = every_mutant(list(CLAIMS.values()))


def results(mutants, *claim_ids):
    return run_campaign(list(mutants), [CLAIMS[key] for key in claim_ids], QUICK, {}, jobs=2)


def outcomes(claim_id, *part_ids):
    mutants = list(restatements_of(claim_id))
    found = results(mutants, *(part_ids or [claim_id]))
    return {mutant.new: result["outcome"] for mutant, result in zip(mutants, found, strict=True)}


def test_the_planted_faults_are_caught_and_the_score_names_the_claims():
    planted = [mutant for mutant in EVERY if mutant.kind == "planted"]
    score = Score.of(results(planted, SAMPLER_CLAIM, "eq-29"), len(EVERY))
    assert score.families == {"repair": {"verdict": 1}, "sampler": {"verdict": 1}}
    assert [result["claim"] for result in score.planted] == [SAMPLER_CLAIM, "eq-29"]


def test_a_compiled_kernel_is_mutated_and_then_restored():
    signs = [m for m in EVERY if m.subject == "colouring._colour_strips" and m.kind == "sign"]
    assert {result["outcome"] for result in results(signs[-3:], SAMPLER_CLAIM)} == {"verdict"}
    assert evaluate(CLAIMS[SAMPLER_CLAIM], QUICK)[0]["verdict"] == "holds"


def test_each_bound_of_a_range_moves_both_ways():
    assert outcomes("eq-7") == {
        r"1 \le m \le n": "verdict",
        r"3 \le m \le n": "regression",
        r"2 \le m \le n+1": "proved",
        r"2 \le m \le n-1": "regression",
        r"2 \le m \le n, n \le 7": "error",
    }


def test_an_order_moves_both_ways():
    assert outcomes("eq-21") == {r"w^2\cdot w": "verdict", "w^2/w": "regression"}


def test_parts_answer_for_the_range_of_their_whole():
    assert outcomes("lemma-A.4", "lemma-A.4/diagonal")[r"3 \le i \le n-1, n \le 7"] == "error"


def test_a_range_beyond_the_displayed_formula_is_caught_by_reading_back():
    assert outcomes("proposition-2/case-2")[r"i = 3, l \ge 1, 1 \le k \le 2"] == "reading"


def test_regression_gets_no_credit_for_a_range_that_the_check_never_tries():
    assert outcomes("eq-8")[r"2 \le m \le n+1"] == "survived"


def test_a_proof_for_a_few_n_would_be_a_survivor(monkeypatch):
    monkeypatch.setattr(identity, "proof_cases", lambda sides, where: [True])
    [bounded] = [mutant for mutant in restatements_of("eq-7") if mutant.family == BOUNDED]
    assert results([bounded], "eq-7")[0]["outcome"] == "survived"


@pytest.mark.parametrize("claim_id", ["lemma-A.3", "theorem-3", "theorem-4/eq-16", "step-blocks"])
def test_narrower_and_wider_ranges_are_what_they_are_called(claim_id):
    def inside(text):
        points = itertools.product(range(9), repeat=3)
        return {point for point in points if Scope(text).covers("n", "i", "j")(*point)}

    for mutant in restatements_of(claim_id):
        old, new = inside(mutant.old), inside(mutant.new)
        assert {NARROWER: new < old, BOUNDED: new < old, WIDER: new > old}[mutant.family]
