"""Every claim follows the rule for verdicts in docs/checks.md."""

import re

import pytest

from paper_repro.verify import ledger
from paper_repro.verify.evaluate import evaluate
from paper_repro.verify.registry import all_claims
from paper_repro.verify.settings import Settings

CLAIMS = all_claims()
ERRATA = {key: claim.erratum for key, claim in CLAIMS.items() if claim.erratum}
QUICK = Settings(n=5, rungs=4)


def test_a_defect_has_one_kind_wherever_it_shows():
    followers = [erratum for erratum in ERRATA.values() if erratum.follows_from]
    assert followers
    assert all(erratum.kind == ERRATA[erratum.follows_from].kind for erratum in followers)


def test_a_repair_that_only_adds_a_lower_bound_mends_a_slip():
    bounded = {key: erratum.kind for key, erratum in ERRATA.items() if erratum.range}
    assert "theorem-3" in bounded
    assert set(bounded.values()) == {"slip"}


def test_whatever_speaks_of_the_misprinted_matrix_shares_its_slip():
    users = {key for key, claim in CLAIMS.items() if r"\tilde A_" in claim.statement}
    # These two take it at sizes 0 and 1, which the misprinted entry does not reach.
    small = {"theorem-3", "step-second-row"}
    sharing = {key for key, erratum in ERRATA.items() if erratum.follows_from == "eq-11"}
    assert users - small == {"eq-11", *sharing}


def test_each_misprint_is_told_with_its_claim():
    assert all(CLAIMS[slip["claim"]].reading for slip in ledger.notation_slips())


def test_no_statement_hides_a_reading_or_an_omission_in_its_words():
    hidden = re.compile(r"[Ww]e\s+read|is\s+read\s+as|not\s+checked")
    assert [key for key, claim in CLAIMS.items() if hidden.search(claim.statement)] == []


@pytest.mark.parametrize("number", [22, 24, 26, 29, 31, 32, 34, 35, 38, 39, 40])
def test_a_chain_that_is_checked_in_part_says_so(number):
    assert CLAIMS[f"eq-{number}"].unchecked


@pytest.mark.parametrize("number", [21, 29, 30, 34, 35, 36, 37, 38])
def test_an_order_that_the_paper_claims_uniformly_is_stated_so(number):
    assert "uniformly" in CLAIMS[f"eq-{number}"].statement


@pytest.mark.parametrize(
    "claim_id", ["theorem-5/expansion", "step-divergence-expansion", "step-sieve-sum"]
)
def test_no_single_size_refutes_an_order_or_a_limit(claim_id):
    [entry] = evaluate(CLAIMS[claim_id], QUICK)
    assert entry["verdict"] == "corrected"
    assert len(entry["witness"]["at"]["n"]) == QUICK.rungs
    assert entry["witness"]["printed"] == 0 != entry["witness"]["true"]


def test_the_witness_against_29_is_a_gap_that_closes():
    [entry] = evaluate(CLAIMS["eq-29"], QUICK)
    assert len(entry["witness"]["at"]["n"]) > 1
    assert entry["witness"]["true"] < entry["witness"]["printed"] / 10
    assert entry["proof"] == "written"


def test_theorem_5s_witness_is_the_missing_coefficient():
    [entry] = evaluate(CLAIMS["theorem-5/expansion"], QUICK)
    assert entry["witness"]["true"] == pytest.approx(2 / 3**0.5 - 2, abs=0.01)


def test_the_gap_in_the_proof_of_theorem_8_leaves_the_step_true():
    [entry] = evaluate(CLAIMS["step-determinant-curvature"], QUICK)
    assert entry["verdict"] == "holds"
    assert "differentiating" in entry["gap"]


def test_a_named_result_is_counted_by_its_worst_part():
    def entry(key, verdict, kind=None):
        return {"id": key, "verdict": verdict, "erratum": kind and {"kind": kind}}

    found = ledger.standing(
        [
            entry("lemma-A.1", "holds"),
            entry("lemma-A.2", "corrected", "slip"),
            entry("theorem-5", "corrected"),
            entry("theorem-5/a", "corrected", "slip"),
            entry("theorem-5/b", "corrected", "substantive"),
            entry("theorem-6", "failed"),
            entry("eq-7", "refuted", "substantive"),
        ]
    )
    assert found == ledger.Standing(["lemma-A.1"], ["lemma-A.2"], ["theorem-5"], ["theorem-6"])
