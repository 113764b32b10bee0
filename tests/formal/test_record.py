"""The label `kernel` needs a record of exactly the present formulas and proofs."""

import json
import re

import pytest

from paper_repro import cli
from paper_repro.formal import record, sources
from paper_repro.mutation.mutants import mutants_of, printed_formulas
from paper_repro.mutation.patching import replaced
from paper_repro.pipeline.sources import notebook_sources
from paper_repro.verify import evaluate, registry
from paper_repro.verify.model import Check, Claim, Evidence, Finding
from paper_repro.verify.settings import Settings

FOUND = {"statement": "Theorem one : 1 = 1."}


@pytest.fixture
def recorded(tmp_path):
    (tmp_path / "One.v").write_text("Theorem one : 1 = 1. Proof. easy. Qed.")
    digest = sources.digest(sources.read_sources(tmp_path), {"one": FOUND})
    file = tmp_path / "record.json"
    file.write_text(json.dumps({"digest": digest, "claims": {"one": FOUND}}))
    assert record.credited(file) == {"one": FOUND | {"recorded": True}}
    return file


@pytest.mark.parametrize("name", ["One.v", "New.v", "record.json"])
def test_a_changed_file_voids_the_record(recorded, name):
    (recorded.parent / name).write_text("[]")
    assert record.credited(recorded) == {}


def test_a_claim_added_to_the_record_voids_it(recorded):
    edited = json.loads(recorded.read_text())
    edited["claims"]["two"] = FOUND
    recorded.write_text(json.dumps(edited))
    assert record.credited(recorded) == {}


def test_a_claim_that_says_more_than_was_recorded_loses_the_label():
    registry.all_claims()
    wider = registry.restated("theorem-4/eq-13", range=r"3 \le i+1 \le m \le n-1")
    assert record.formal_proof(wider.id, evaluate.wording(wider)) is None
    assert record.formal_proof(wider.id, evaluate.wording(registry.restated(wider.id)))


def test_a_removed_proof_voids_the_record(recorded):
    (recorded.parent / "One.v").unlink()
    assert record.credited(recorded) == {}


def test_a_miscopied_formula_voids_the_record(recorded):
    [formula] = [each for each in printed_formulas() if each.name == "determinant.closed_form"]
    # Among them is weight(3), on which the generator fails.
    for mutant in mutants_of(formula):
        with replaced(formula, mutant.tree()):
            assert record.credited(recorded) == {}, mutant.change()


@pytest.mark.parametrize(
    ("accepted", "passed", "labels"),
    [
        ("ab", True, ["kernel", "kernel", "kernel"]),
        ("a", True, ["algebra", "kernel", "algebra"]),
        ("ab", False, [None, None, None]),
    ],
)
def test_a_whole_takes_the_weakest_label(monkeypatch, accepted, passed, labels):
    def check(settings):
        return Finding(Check(passed, Evidence.PROVED, ""))

    parts = [Claim(f"whole/{name}", "inverse", "", "", check=check) for name in "ab"]
    monkeypatch.setattr(evaluate, "parts_of", lambda whole: parts)
    found = FOUND | {"wording": evaluate.wording(parts[0])}
    monkeypatch.setattr(record, "_CREDITED", {f"whole/{name}": found for name in accepted})
    entries = evaluate.evaluate(Claim("whole", "inverse", "", ""), Settings())
    assert [entry["proof"] for entry in entries] == labels
    for entry in entries[1:]:
        assert entry["formal"] == (FOUND if entry["proof"] == "kernel" else None)


def test_verify_says_that_the_check_is_a_recorded_one(monkeypatch, capsys):
    found = FOUND | {"wording": evaluate.wording(registry.all_claims()["theorem-2"])}
    monkeypatch.setattr(record, "_CREDITED", {"theorem-2": found})
    cli.main(["verify", "theorem-2", "--preset", "quick"])
    assert re.search(r"proof +kernel .*record", capsys.readouterr().out)


def test_a_notebook_reruns_when_a_proof_changes():
    assert {str(file) for file in sources.FORMAL.rglob("*.v")} <= set(notebook_sources("inverse"))


def test_the_committed_record_is_current():
    credited = record.credited()
    assert credited, "formal/ or paper/ has changed: run ./run snakemake formal"
    tagged = {
        claim for result in sources.results(sources.read_sources()) for claim in result.claims
    }
    assert set(credited) == tagged
    claims = registry.all_claims()
    assert [
        key for key in tagged if credited[key]["wording"] != evaluate.wording(claims[key])
    ] == []
