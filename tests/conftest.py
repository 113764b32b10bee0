import pytest

from paper_repro.verify.evaluate import evaluate
from paper_repro.verify.model import Check, Claim, Evidence, Finding, Measurement
from paper_repro.verify.settings import Settings


@pytest.fixture
def make_entry(monkeypatch):
    """A ledger entry from a check with the given outcome, made as real ones are."""
    monkeypatch.setattr("paper_repro.verify.evaluate.formal_proof", lambda *_: None)

    def make(claim_id="theorem-1", passed=True, value=1.0, witness=None, repaired=None, **text):
        numbers = {"determinant": Measurement(value, rtol=1e-6)}
        printed = Check(passed, Evidence.CERTIFIED, "A method.", {"n": 3}, numbers, witness)
        repair = None if repaired is None else Check(repaired, Evidence.PROVED, "A proof.")
        text = {"section": "determinant", "title": "A title", "statement": "$x = y$"} | text
        claim = Claim(claim_id, check=lambda _: Finding(printed, repair), **text)
        return evaluate(claim, Settings())[0]

    return make
