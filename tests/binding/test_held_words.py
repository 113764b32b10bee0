"""What no check reads is held by regression: a planted change in it must not pass."""

import copy
import json
from dataclasses import replace

import pytest

from paper_repro.cli import main
from paper_repro.formal import record
from paper_repro.locations import REFERENCE
from paper_repro.verify import ledger, registry
from paper_repro.verify.ledger import regression
from paper_repro.verify.registry import all_claims, declaration, restated

ACCEPTED = ledger.read(REFERENCE / "claims.json")
CLAIMS = all_claims()


def drifts_after(claim_id, path, value):
    old = ledger.completed(ACCEPTED)
    new = copy.deepcopy(old)
    [holder] = [entry for entry in new["claims"] if entry["id"] == claim_id]
    *outer, last = path.split(".")
    for name in outer:
        holder = holder[name]
    assert last in holder
    holder[last] = value
    return regression.compare(new, old).drifts


@pytest.mark.parametrize(
    ("claim_id", "path", "value", "named"),
    [
        ("theorem-10", "written_proof", "Obvious.", "written_proof"),
        ("theorem-1", "argument", "Obvious.", "argument"),
        ("theorem-1", "title", "Another", "title"),
        ("theorem-1", "method", "Nothing was compared.", "method"),
        ("theorem-1", "read_back", False, "read_back"),
        ("lemma-A.5", "reading", "Anything.", "reading"),
        ("eq-34", "unchecked", "Anything.", "unchecked"),
        ("step-determinant-curvature", "gap", "Anything.", "gap"),
        ("theorem-5/expansion", "erratum.summary", "Nothing is wrong.", "erratum (summary)"),
        ("theorem-5/expansion", "erratum.consequence", "All falls.", "erratum (consequence)"),
        ("theorem-5/expansion", "erratum.kind", "slip", "erratum (kind)"),
        ("eq-29", "erratum.follows_from", "", "erratum (follows_from)"),
        ("theorem-3", "witness.at.n", 50, "witness (at)"),
        ("theorem-3", "witness.quantity", "another", "witness (quantity)"),
        ("lemma-A.5", "formal.statement", "forall n, exists C, True", "Coq (statement)"),
        ("lemma-A.5", "formal.definitions", "Definition trace := 0.", "Coq (definitions)"),
        ("lemma-A.5", "formal.axioms", ["False"], "Coq (axioms)"),
    ],
)
def test_the_run_notices(claim_id, path, value, named):
    [drift] = drifts_after(claim_id, path, value)
    assert drift.startswith(f"{claim_id}: {named} was")


def test_rounding_does_not_move_the_place_of_a_witness():
    assert not drifts_after("theorem-3", "witness.at.theta", 1 + 1e-12)


def test_the_run_notices_a_misprint_that_the_errata_no_longer_list():
    run = ACCEPTED | {"notation_slips": ACCEPTED["notation_slips"][1:]}
    [drift] = regression.compare(run, ACCEPTED).drifts
    assert drift.startswith("notation slips were")


@pytest.fixture
def complaint(capsys, monkeypatch):
    """Accepts a claim as it is. The function returned then runs `verify`, which must refuse."""

    def accept(claim_id):
        main(["verify", claim_id.split("/")[0], "--preset", "quick", "--json"])
        accepted = ACCEPTED | json.loads(capsys.readouterr().out)
        monkeypatch.setattr(regression, "read", lambda _: accepted)
        assert main(["verify", claim_id, "--preset", "quick"]) == 0
        capsys.readouterr()

        def refused():
            assert main(["verify", claim_id, "--preset", "quick"]) == 1
            printed = capsys.readouterr()
            assert "true as printed" not in printed.out
            return printed.err

        return refused

    return accept


def test_verify_notices_a_weaker_coq_statement_that_was_recorded_again(complaint, monkeypatch):
    refused = complaint("lemma-A.5")
    weaker = record._CREDITED["lemma-A.5"] | {"statement": "forall n, exists C, True"}
    monkeypatch.setitem(record._CREDITED, "lemma-A.5", weaker)
    assert "lemma-A.5: Coq (statement) was" in refused()


def test_verify_notices_a_lost_proof_label(complaint, monkeypatch):
    refused = complaint("theorem-2")
    monkeypatch.delitem(record._CREDITED, "theorem-2")
    assert "theorem-2: proof was kernel, is now algebra" in refused()


def test_verify_holds_a_part_to_the_words_of_its_whole(complaint, monkeypatch):
    refused = complaint("theorem-5/leading-term")
    words = declaration("theorem-5")["statement"].replace("a compact interval of", "all of")
    monkeypatch.setitem(registry._claims, "theorem-5", restated("theorem-5", statement=words))
    assert "theorem-5: statement was" in refused()


def test_verify_does_not_call_true_a_changed_statement_that_it_cannot_read(complaint, monkeypatch):
    refused = complaint("eq-41")
    monkeypatch.setitem(registry._claims, "eq-41", restated("eq-41", statement="$$1 = 2.$$"))
    assert "eq-41: statement was" in refused()


def test_verify_says_which_statements_it_does_not_read(capsys):
    main(["verify", "eq-41"])
    assert "not parsed" in capsys.readouterr().out
    main(["verify", "theorem-2", "--n", "4"])
    assert "not parsed" not in capsys.readouterr().out


def test_verify_refuses_a_claim_that_was_never_accepted(monkeypatch, capsys):
    monkeypatch.setitem(registry._claims, "step-new", replace(CLAIMS["eq-41"], id="step-new"))
    assert main(["verify", "step-new"]) == 1
    assert "step-new: the reference has no such claim" in capsys.readouterr().err
