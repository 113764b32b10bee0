"""The article says what its run found, whatever that was."""

import io
import re

import pytest
from pypdf import PdfReader

from paper_repro.report.article import manuscript, proofs_in_order, typeset
from paper_repro.report.labels import basis, label
from paper_repro.report.markup import cited_claims
from paper_repro.report.site import read_run, write_site
from paper_repro.verify import ledger
from paper_repro.verify.ids import is_named_result
from paper_repro.verify.ledger.files import write_json

ALARM = "This run failed"
CONCLUSION = "both estimators are consistent, stands"


def pages_of(pdf):
    return [" ".join(page.extract_text().split()) for page in PdfReader(io.BytesIO(pdf)).pages]


@pytest.fixture
def run(site):
    return ledger.read(site / "claims.json")


@pytest.fixture
def claims(run):
    return {entry["id"]: entry for entry in run["claims"]}


@pytest.fixture
def reread(run, site, tmp_path):
    """The context of `run`, as the test has changed it."""

    def read(accepted=False):
        write_json(tmp_path / "claims.json", run)
        return read_run(tmp_path / "claims.json", site / "mutation/sample.json", accepted)

    return read


def test_it_has_six_to_ten_pages_then_the_proofs_and_every_verdict(site, claims):
    pages = pages_of((site / "article.pdf").read_bytes())
    [before] = [k for k, page in enumerate(pages) if page.startswith("Appendix")]
    assert 6 <= before <= 10
    body, appendix = " ".join(pages[:before]), " ".join(pages[before:])
    assert len(set(re.findall(r"Figure \d+\.", body))) == 4
    for key, entry in claims.items():
        if is_named_result(key):
            assert f"{label(key)} {entry['title']} {entry['verdict']} {basis(entry)}" in body
        if entry["written_proof"]:
            assert entry["title"] in appendix
    assert not re.search(r"[$\\]|claim:|peer.review|\d′s", body + appendix)


def test_every_error_has_its_witness_and_repair_and_the_sieves_is_told_once(reread):
    context = reread(accepted=True)
    text = " ".join(manuscript(context).split())
    assert ALARM not in text and CONCLUSION in text
    for entry in context["found"].checks:
        if entry["erratum"]:
            assert f"true {entry['witness']['true']:.7g}" in text
            assert " ".join(entry["erratum"]["repaired"].split())[:30] in text
    [defect] = [d for d in context["found"].errors if "theorem-10" in d.named_results]
    assert {entry["id"] for entry in defect.followers} == {"eq-28", "eq-29"}


def test_a_step_is_located_by_its_proof(reread, claims):
    found = reread()["found"]
    assert found.where(claims["step-substitution"]).endswith("in the proof of Theorem 1")
    assert found.where(claims["eq-11"]) == "Equation (11)"
    assert found.mended_by_slips() == ["proposition-2"]


def test_a_proof_comes_after_the_proofs_that_it_cites(reread):
    proofs = proofs_in_order(reread()["found"])
    order = [entry["id"] for entry in proofs]
    assert "extension-mle-limit-law" in order
    for k, entry in enumerate(proofs):
        assert not set(cited_claims(entry["written_proof"])) & set(order[k + 1 :])


def test_a_failed_run_says_so_and_withdraws_what_failed(reread, claims, tmp_path):
    failed = ["theorem-5", "theorem-5/expansion", "theorem-10", "theorem-10/consistency"]
    for key in [*failed, "theorem-10/likelihood-ratio", "extension-mle-limit-law"]:
        claims[key] |= dict.fromkeys(["evidence", "proof", "formal", "erratum", "witness"])
        claims[key]["verdict"] = "failed"
    context = reread()
    first, *later = pages_of(typeset(context))
    assert ALARM in first and "2 did not pass our checks" in first
    assert CONCLUSION not in first and "We add" not in first and "We prove all" not in first
    assert " ".join(later).count("This run does not support the proof below") == 2
    write_site(context, tmp_path)
    front = (tmp_path / "index.html").read_text("utf-8")
    assert ALARM in front and CONCLUSION not in front


def test_other_settings_and_numbers_reach_the_page_as_text(reread, run, claims):
    for settings in run["settings"].values():
        settings["theta"] = 2.5
    claims["theorem-3"]["witness"]["true"] = 0.1234567
    run["provenance"]["hardware"] = "#panic() $x$ *y* <z> @w"
    text = " ".join(pages_of(typeset(reread())))
    assert ALARM not in text
    for expected in ("theta = 2.5", "0.1234567", "not compared", run["provenance"]["hardware"]):
        assert expected in text


def test_a_formula_that_cannot_be_set_is_an_error(reread, claims):
    claims["theorem-8"]["statement"] = r"$\nosuchmacro{x}$"
    with pytest.raises(RuntimeError, match="nosuchmacro"):
        typeset(reread())
