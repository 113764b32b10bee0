"""The derivation against the oracle, and the checks against wrong formulas."""

import inspect
from dataclasses import replace

import pytest
from flint import arb, ctx

from paper_repro import MaternField
from paper_repro.oracle import traces
from paper_repro.paper import trace_expansions as printed
from paper_repro.sections.asymptotics.claims.whitening import whitening
from paper_repro.sections.fisher_information.claims import extensions
from paper_repro.sections.fisher_information.claims.comparison import over_pairs
from paper_repro.sections.fisher_information.claims.diagonal import diagonal
from paper_repro.verify.evaluate import evaluate
from paper_repro.verify.evidence import rate
from paper_repro.verify.registry import section_claims
from paper_repro.verify.settings import Settings

QUICK = Settings(n=8, rungs=4)


def is_rejected(claim_id):
    claim = replace(section_claims("fisher_information")[claim_id], read_back=None)
    entry = evaluate(claim, QUICK)[0]
    assert entry["error"] is None
    return entry["verdict"] == "failed"


@pytest.mark.parametrize(("theta", "other"), [(0.5, 2.0), (2.0, 1.0)])
def test_the_closed_diagonal_is_the_dense_one_up_to_a_geometric_error(theta, other):
    n = rate.ladder(QUICK)[-1]
    dense = traces.ratio_diagonals(theta, other, n).plain
    with ctx.workprec(320):
        closed = diagonal(whitening(arb(theta) / n), arb(other) / n, (-arb(other) / n).exp())
        assert abs(closed.first - dense[0]) < 1e-30
        assert abs(closed.second - dense[1]) < 1e-30
        assert abs(closed.interior - dense[n // 2]) < 1e-14
        assert abs(n * closed.interior + 2 * closed.excess - sum(dense)) < 1e-30


@pytest.mark.parametrize(
    ("claim_id", "function", "integer"),
    [
        ("eq-34", "eq_34", 383722),
        ("eq-36", "eq_36_end_terms", 1300170624726),
        ("eq-36", "eq_36_end_terms", 22618441),
        ("eq-38", "eq_38", 14440993738),
        ("eq-38", "eq_38", 978122),
    ],
)
def test_a_wrong_last_digit_is_rejected(monkeypatch, claim_id, function, integer):
    assert not is_rejected(claim_id)
    source = inspect.getsource(getattr(printed, function)).replace(str(integer), str(integer + 1))
    namespace = dict(vars(printed))
    exec(source, namespace)
    monkeypatch.setattr(printed, function, namespace[function])
    assert is_rejected(claim_id)


def test_the_ladder_alone_rejects_a_wrong_coefficient_in_lemma_a5():
    def remainder(theta, other, n):
        value = printed.lemma_a5(arb(theta) / n, arb(other) / theta, n) + arb(0.001) / n
        return traces.ratio_trace(theta, other, n) / n - value

    assert not over_pairs(QUICK, remainder, 2).passed


def test_a_wrong_next_term_is_rejected(monkeypatch):
    monkeypatch.setattr(
        extensions, "next_mixed_theta", lambda s, t: 2 * (s + 2) * (t + 1) / (s * t)
    )
    assert is_rejected("extension-next-terms/mixed-theta")


@pytest.mark.parametrize("factor", [1 + 1e-8, float("inf"), float("nan")])
def test_an_inaccurate_library_does_not_pass(monkeypatch, factor):
    right = MaternField.fisher_information
    monkeypatch.setattr(MaternField, "fisher_information", lambda *grid: right(*grid) * factor)
    claim = section_claims("fisher_information")["extension-library-information"]
    assert evaluate(claim, QUICK)[0]["verdict"] == "failed"
