"""The witness against Theorem 5, the derivation against the oracle, and wrong formulas."""

from dataclasses import replace

import pytest
from flint import arb, ctx

from paper_repro.oracle.matrices import determinant
from paper_repro.paper import determinant_expansion as printed
from paper_repro.paper import determinant_expansion_repairs as repairs
from paper_repro.sections.asymptotics.claims import theorem_5, theorem_6, theorem_7
from paper_repro.sections.asymptotics.claims.roots import dense_roots
from paper_repro.sections.asymptotics.claims.whitening import determinant_amplitude, whitening
from paper_repro.verify.evaluate import evaluate
from paper_repro.verify.registry import restated, section_claims
from paper_repro.verify.settings import Settings

QUICK = Settings(n=8, rungs=4)
FORMULAS = {formula.id: formula for formula in (*theorem_6.FORMULAS, *theorem_7.FORMULAS)}


def entry(claim_id):
    return evaluate(section_claims("asymptotics")[claim_id], QUICK)[0]


def test_the_known_witness_against_theorem_5():
    assert float(theorem_5.true_bracket(1.0, 40)) == pytest.approx(0.984102, abs=1e-6)
    assert printed.bracket(1 / 40, 40, 3**0.5) == pytest.approx(1.005387, abs=1e-6)
    assert repairs.bracket(1 / 40, 40, 3**0.5) == pytest.approx(0.984254, abs=1e-6)


def test_the_printed_bracket_is_one_order_short():
    numbers = entry("theorem-5/expansion")["measurements"]
    assert numbers["median order"]["value"] == pytest.approx(1, abs=0.05)
    assert numbers["repaired: median order"]["value"] == pytest.approx(2, abs=0.05)


def test_a_nearly_right_repair_fails(monkeypatch):
    right = repairs.bracket
    monkeypatch.setattr(repairs, "bracket", lambda w, n, root3: right(w, n, root3) + w / 10**9)
    assert entry("theorem-5/expansion")["verdict"] == "failed"


def test_a_series_wrong_only_in_far_terms_fails(monkeypatch):
    right = printed.zeta_coefficient

    def wrong(k, factorial):
        vanishing = 1
        for root in range(60):
            vanishing *= k - root
        return right(k, factorial) + vanishing / factorial(k + 7)

    monkeypatch.setattr(printed, "zeta_coefficient", wrong)
    outcome = entry("step-zeta")
    assert (outcome["verdict"], outcome["error"]) == ("failed", None)


@pytest.mark.parametrize("theta", [0.1, 1.0, 20.0])
def test_the_derivation_gives_the_dense_determinant(theta):
    n = 40
    with ctx.workprec(320):
        limit, roots = whitening(arb(theta) / n), dense_roots(theta, n)
        value = determinant_amplitude(limit) * limit.variance ** (n - 2)
        assert abs(value / determinant(theta, n) - 1) < 1e-40
        assert abs(limit.carry**2 * roots.larger / roots.smaller - 1) < 1e-40


def test_a_formula_fails_outside_its_range():
    wider = r"1 \le i \le n"
    assert not FORMULAS["theorem-7/diagonal"].is_proved(wider)
    assert not restated("theorem-7/diagonal", range=wider).check(QUICK).printed.passed


def test_the_proof_needs_the_dropped_part_of_a_cofactor():
    formula = FORMULAS["theorem-6/last-last"]
    assert formula.is_proved()
    assert not replace(formula, dropped=None).is_proved()


def test_an_empty_range_proves_nothing():
    with pytest.raises(ArithmeticError, match="bounds n"):
        FORMULAS["theorem-7/diagonal"].is_proved("n < 3")
