"""`stored/` holds excerpts of what two releases wrote: f9afaf6, and 00cc618 where so named."""

import json
from html import escape
from pathlib import Path

import pytest

from paper_repro.report.article import typeset
from paper_repro.report.site import read_run, write_site
from paper_repro.verify import config, ledger
from paper_repro.verify.evaluate import evaluate
from paper_repro.verify.ledger import regression
from paper_repro.verify.registry import all_claims

STORED = Path(__file__).with_name("stored")
OLD = json.loads((STORED / "claims.json").read_text(encoding="utf-8"))


@pytest.fixture(scope="module")
def theorem_3():
    return evaluate(all_claims()["theorem-3"], config.to_settings(config.resolve({})))[0]


def test_nothing_is_lost_and_every_field_of_today_is_filled_in(theorem_3):
    assert ledger.read(STORED / "claims.json") == OLD
    for old, new in zip(OLD["claims"], ledger.completed(OLD)["claims"], strict=True):
        assert new.keys() == theorem_3.keys()
        assert all(new[name] == old[name] for name in old.keys() - {"erratum"})
        assert new["proof"] == ("algebra" if old["evidence"] == "proved" else None)
        if old["erratum"]:
            assert new["erratum"].keys() == theorem_3["erratum"].keys()
            assert old["erratum"].items() <= new["erratum"].items()


def test_regression_compares_what_the_old_ledger_holds(theorem_3):
    run = OLD | {"claims": [theorem_3 if e["id"] == "theorem-3" else e for e in OLD["claims"]]}
    for first, second in ((run, OLD), (OLD, run)):
        changed = {drift.split(" was ")[0] for drift in regression.compare(first, second).drifts}
        assert "theorem-3: erratum (kind)" in changed
        numbers_and_later_fields = ("witness", "log10", "range", "proof", "reading", "Coq")
        assert not any(word in name for name in changed for word in numbers_and_later_fields)
    run["claims"] = [entry | {"verdict": "refuted"} for entry in run["claims"]]
    drifts = regression.against_reference(run, STORED / "claims.json").drifts
    assert "theorem-3: verdict was corrected, is now refuted" in drifts


def test_the_report_shows_it(tmp_path):
    context = read_run(STORED / "claims.json", STORED / "mutation.json")
    write_site(context, tmp_path)
    errata, mutation = (
        (tmp_path / f"{page}.html").read_text(encoding="utf-8") for page in ("errata", "mutation")
    )
    assert all(escape(entry["title"]) in errata for entry in OLD["claims"] if entry["erratum"])
    assert "2390" in mutation
    assert typeset(context).startswith(b"%PDF")


def test_the_ledger_of_the_second_release_opens_whole(theorem_3):
    stored = ledger.read(STORED / "claims-00cc618.json")
    completed = ledger.completed(stored)["claims"]
    for old, new in zip(stored["claims"], completed, strict=True):
        assert new.keys() == theorem_3.keys()
        assert old.items() <= new.items()
    assert ledger.standing(completed).with_errors == ["theorem-3"]
    assert not regression.compare(stored | {"claims": completed}, stored).drifts
