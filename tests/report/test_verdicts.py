import pytest

from paper_repro.report import cards
from paper_repro.report.findings import Findings
from paper_repro.verify import evaluate as evaluation
from paper_repro.verify.model import Check, Claim, Erratum, Evidence, Finding, Measurement, Witness
from paper_repro.verify.settings import Settings

WITNESS = Witness({"n": 4}, printed=0.75, true=0.45)
REPAIRABLE = Erratum("substantive", "$x$", "$y$", "None.")
BEYOND_REPAIR = Erratum("substantive", "$x$", None, "None.")


@pytest.mark.parametrize(
    ("passed", "witness", "erratum", "repaired", "verdict"),
    [
        (True, None, None, None, "holds"),
        (True, None, REPAIRABLE, True, "holds"),
        (False, WITNESS, REPAIRABLE, True, "corrected"),
        (False, WITNESS, BEYOND_REPAIR, None, "refuted"),
        (False, WITNESS, REPAIRABLE, False, "failed"),
        (False, WITNESS, REPAIRABLE, None, "failed"),
        (False, None, REPAIRABLE, True, "failed"),
        (False, WITNESS, None, True, "failed"),
    ],
)
def test_the_checks_decide_the_verdict(make_entry, passed, witness, erratum, repaired, verdict):
    entry = make_entry(passed=passed, witness=witness, erratum=erratum, repaired=repaired)
    assert entry["verdict"] == verdict
    assert (entry["erratum"] is not None) == (verdict in ("corrected", "refuted"))


def test_a_check_that_raises_has_failed():
    claim = Claim("eq-1", "determinant", "t", "s", check=lambda _: 1 / 0)
    [entry] = evaluation.evaluate(claim, Settings())
    assert entry["verdict"] == "failed"
    assert "ZeroDivisionError" in entry["error"]


def test_a_whole_takes_the_worst_verdict_and_weakest_evidence(monkeypatch):
    proved, rate = Check(True, Evidence.PROVED, ""), Check(True, Evidence.RATE, "")
    repaired = Finding(Check(False, Evidence.PROVED, "", witness=WITNESS), proved)
    parts = [
        Claim("lemma-A.1/a", "determinant", "t", "s", check=lambda _: Finding(rate)),
        Claim("lemma-A.1/b", "determinant", "t", "s", erratum=REPAIRABLE, check=lambda _: repaired),
    ]
    monkeypatch.setattr(evaluation, "parts_of", lambda _: parts)
    whole, *_ = evaluation.evaluate(Claim("lemma-A.1", "determinant", "t", "s"), Settings())
    assert (whole["verdict"], whole["evidence"]) == ("corrected", "rate")
    assert whole["witness"]["at"] == {"n": 4}


def test_a_measurement_cannot_be_nan():
    with pytest.raises(ValueError, match="finite"):
        Measurement(float("nan"))


def test_a_card_shows_witness_and_repair(make_entry):
    card = cards.card(make_entry(passed=False, witness=WITNESS, erratum=REPAIRABLE, repaired=True))
    assert 'id="theorem-1"' in card
    assert "At n = 4: printed 0.75, true 0.45." in card
    assert "*Repair.* $y$" in card


def test_bars_do_not_split_a_table_cell():
    row = cards.table(["a", "b"], [["$|R|$", "x|y"]]).splitlines()[-1]
    assert row == r"| $\vert R\vert $ | x&#124;y |"


def test_a_card_shows_where_the_check_and_the_paper_part(make_entry):
    entry = make_entry(reading="A tilde.", unchecked="The middle.", gap="No bound.")
    for shown in (cards.card(entry), cards.detail(entry, False, str)):
        assert all(text in shown for text in ("A tilde.", "The middle.", "No bound."))


def test_the_headline_counts_slips_apart_from_errors(make_entry):
    def false(key, kind):
        erratum = Erratum(kind, "$x$", "$y$", "None.")
        return make_entry(key, passed=False, witness=WITNESS, erratum=erratum, repaired=True)

    claims = [make_entry(gap="No bound."), false("theorem-3", "slip"), false("lemma-A.2", "slip")]
    claims.append(false("theorem-5", "substantive"))
    found = Findings({"claims": claims, "notation_slips": [], "settings": {}})
    assert found.verdict_sentence() == (
        "Of the paper’s 4 named results, 1 holds as printed; 2 hold once a slip of index, accent "
        "or range is mended; 1 has an error of mathematics, which we repair."
    )
    assert "1 error of mathematics and 1 gap in an argument" in found.error_sentence()
    assert "2 slips" in found.error_sentence()
