"""Where the printed statements first fail."""

import pytest

from paper_repro.sections.inverse.figures import second_row_table
from paper_repro.verify.evaluate import evaluate
from paper_repro.verify.registry import section_claims
from paper_repro.verify.settings import Settings

WITNESSES = {
    "theorem-3": {"n": 2, "j": 2},
    "proposition-2/case-2-row-3": {"n": 4, "i": 2, "j": 3, "k": 3, "l": 2},
    "proposition-2/case-2-later-rows": {"n": 5, "i": 2, "j": 4, "k": 4, "l": 4},
    "proposition-2/case-3-row-i": {"n": 4, "i": 3, "j": 3, "k": 3, "l": 2},
    "eq-11": {"n": 6, "m": 5, "k": 3, "l": 4},
    "step-corner-recursion": {"n": 3, "m": 2},
    "step-second-row": {"n": 4, "j": 3},
    "lemma-A.2": {"n": 6, "m": 5},
    "step-tail-series": {"n": 6, "m": 5},
    "step-blocks": {"n": 10, "i": 3, "j": 5},
}


@pytest.mark.parametrize("theta", [0.1, 10.0])
@pytest.mark.parametrize("claim_id", WITNESSES)
def test_the_witness_does_not_depend_on_the_settings(claim_id, theta):
    [entry] = evaluate(section_claims("inverse")[claim_id], Settings(theta=theta, n=2))
    assert (entry["verdict"], entry["evidence"]) == ("corrected", "proved")
    assert entry["witness"]["at"] == {"theta": theta, **WITNESSES[claim_id]}


def test_theorem_3_fails_exactly_below_column_four():
    rows = {(n, j): rest for n, j, *rest in second_row_table(Settings(theta=1.0))}
    assert [key for key, row in rows.items() if row[2] == "no"] == [(2, 2), (3, 2), (3, 3), (4, 3)]
    assert rows[4, 3][:2] == pytest.approx([0.00751126, 0.004544485], rel=1e-6)


def test_lemma_a2_is_false_for_the_matrix_as_transcribed():
    [entry] = evaluate(section_claims("inverse")["lemma-A.2"], Settings(theta=1.0))
    sides = entry["witness"]["printed"], entry["witness"]["true"]
    assert sides == pytest.approx((6.388e-11, 3.271e-11), rel=1e-3, abs=0)
