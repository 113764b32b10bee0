import json
import re

import pytest

from paper_repro.locations import REFERENCE
from paper_repro.pipeline import accept, check
from paper_repro.verify import ledger
from paper_repro.verify.ledger import regression
from paper_repro.verify.ledger.files import write_json


def run_of(*claims, theta=1.0):
    return ledger.assemble(
        [{"section": "determinant", "settings": {"theta": theta}, "claims": list(claims)}]
    )


def test_a_number_within_its_tolerance_is_no_drift(make_entry):
    outcome = regression.compare(run_of(make_entry(value=1 + 1e-7)), run_of(make_entry()))
    assert (outcome.compared, outcome.drifts) == (["determinant"], [])


def test_drift_names_the_claim_and_both_values(make_entry):
    outcome = regression.compare(run_of(make_entry(value=1.001)), run_of(make_entry()))
    assert outcome.drifts == ["theorem-1: determinant was 1.0, is now 1.001"]


def test_a_run_cannot_loosen_its_own_tolerance(make_entry):
    loosened = make_entry(value=2.0)
    loosened["measurements"]["determinant"]["rtol"] = 10
    assert regression.compare(run_of(loosened), run_of(make_entry())).drifts


def test_changed_lost_and_new_claims_are_drift(make_entry):
    old = run_of(make_entry("theorem-1"), make_entry("eq-7"))
    new = run_of(make_entry("theorem-1", passed=False), make_entry("eq-8"))
    assert regression.compare(new, old).drifts == [
        "theorem-1: verdict was holds, is now failed",
        "eq-7: verdict was holds, is now absent",
        "eq-8: verdict was absent, is now holds",
    ]


@pytest.mark.parametrize("field", ["statement", "range", "order", "proof"])
def test_what_a_claim_says_is_compared(make_entry, field):
    old, new = (make_entry() | {field: text} for text in ("one", "another"))
    [drift] = regression.compare(run_of(new), run_of(old)).drifts
    assert re.match(f"theorem-1: {field} was .?one.?, is now .?another", drift)


def test_a_changed_repair_is_quoted_where_it_changed(make_entry):
    old, new = (make_entry() | {"erratum": {"repaired": "x + " * 50 + end}} for end in "12")
    [drift] = regression.compare(run_of(new), run_of(old)).drifts
    assert re.fullmatch(r"theorem-1: erratum \(repaired\) was “….{30}1”, is now “….{30}2”", drift)


def test_rewrapping_a_statement_is_no_drift(make_entry):
    old, new = (make_entry(statement=text) for text in ("a b", "a\nb"))
    assert not regression.compare(run_of(new), run_of(old)).drifts


def test_a_ledger_from_before_a_field_existed_is_compared_on_the_rest(make_entry):
    new = make_entry(range="n > 1", order="w") | {"proof": "algebra"}
    old = {key: value for key, value in new.items() if key not in ("range", "order", "proof")}
    assert not regression.compare(run_of(new), run_of(old)).drifts
    assert not regression.compare(run_of(old), run_of(new)).drifts
    assert regression.compare(run_of(new | {"statement": "$x = z$"}), run_of(old)).drifts


def test_the_readers_own_settings_are_not_regression(make_entry):
    outcome = regression.compare(run_of(make_entry(value=5), theta=2.0), run_of(make_entry()))
    assert (outcome.skipped, outcome.drifts) == (["determinant"], [])


def test_a_missing_reference_does_not_pass(make_entry, tmp_path):
    [drift] = regression.against_reference(run_of(make_entry()), tmp_path / "claims.json").drifts
    assert "missing" in drift


def test_a_ledger_from_a_later_release_is_refused(make_entry, tmp_path):
    write_json(tmp_path / "claims.json", run_of(make_entry()) | {"format_version": 99})
    with pytest.raises(ValueError, match="format version 99"):
        ledger.read(tmp_path / "claims.json")


def test_the_check_job_passes_the_reference_and_fails_on_drift(tmp_path):
    run = ledger.read(REFERENCE / "claims.json")
    arguments = tmp_path / "claims.json", tmp_path / "index.html"
    write_json(tmp_path / "claims.json", run)
    assert "Named results (19)" in check.check(*arguments)

    entry = next(entry for entry in run["claims"] if entry["measurements"])
    next(iter(entry["measurements"].values()))["value"] = 12345.0
    write_json(tmp_path / "claims.json", run)
    with pytest.raises(SystemExit, match=f"{entry['id']}: .* is now 12345.0"):
        check.check(*arguments)


def test_a_failed_claim_fails_the_run_at_any_settings(make_entry, tmp_path):
    write_json(tmp_path / "claims.json", run_of(make_entry(passed=False), theta=7.0))
    with pytest.raises(SystemExit, match="theorem-1: failed"):
        check.check(tmp_path / "claims.json", tmp_path / "index.html")


@pytest.mark.parametrize(
    ("passed", "data", "refusal"),
    [(True, None, None), (False, None, "failed claims"), (True, "mine.csv", "your own data")],
)
def test_accept_takes_only_a_sound_run(make_entry, tmp_path, passed, data, refusal):
    claims, notebook, reference = tmp_path / "claims.json", tmp_path / "a.ipynb", tmp_path / "ref"
    write_json(claims, run_of(make_entry(passed=passed)))
    notebook.write_text(json.dumps({"metadata": {"papermill": {"parameters": {"data": data}}}}))
    if refusal:
        with pytest.raises(ValueError, match=refusal):
            accept.accept(claims, [notebook], b"%PDF", reference)
        assert not reference.exists()
    else:
        accept.accept(claims, [notebook], b"%PDF", reference)
        assert sorted(file.name for file in reference.iterdir()) == [
            "a.ipynb",
            "article.pdf",
            "claims.json",
        ]
