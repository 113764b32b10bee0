"""The simulation of Theorem 9 is about a wrong θ."""

from paper_repro.simulation.design import Case
from paper_repro.verify.evaluate import evaluate
from paper_repro.verify.registry import section_claims
from paper_repro.verify.settings import Settings


def test_an_estimator_that_is_told_the_true_theta_fails(monkeypatch):
    monkeypatch.setattr(Case, "assumed_theta", property(lambda case: case.theta))
    [entry] = evaluate(section_claims("estimators")["theorem-9/consistency"], Settings(n=5))
    assert entry["verdict"] == "failed"
    assert "not 50% too large" in entry["error"]
