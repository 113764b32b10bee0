"""The article says what its run found, whatever that was."""

import io
import re

import numpy as np
import pytest
import typst
from pypdf import PdfReader

from paper_repro.locations import TEMPLATES
from paper_repro.report import monte_carlo
from paper_repro.report.article import manuscript, proofs_in_order, typeset
from paper_repro.report.labels import basis, label
from paper_repro.report.markup import cited_claims
from paper_repro.report.site import read_run, write_site
from paper_repro.simulation.design import Design
from paper_repro.simulation.results import results
from paper_repro.verify import ledger
from paper_repro.verify.ids import is_named_result
from paper_repro.verify.ledger.files import write_json
from paper_repro.verify.settings import Settings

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


def test_it_has_six_to_twelve_pages_then_the_proofs_and_every_verdict(site, claims):
    pages = pages_of((site / "article.pdf").read_bytes())
    [before] = [k for k, page in enumerate(pages) if page.startswith("Appendix")]
    assert 6 <= before <= 12
    body, appendix = " ".join(pages[:before]), " ".join(pages[before:])
    assert len(set(re.findall(r"Figure \d+\.", body))) == 4
    for key, entry in claims.items():
        if is_named_result(key):
            assert f"{label(key)} {entry['title']} {entry['verdict']} {basis(entry)}" in body
        if entry["written_proof"]:
            assert entry["title"].replace("'", "’") in appendix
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
    assert {entry["id"] for entry in defect.followers} == {"eq-28", "eq-29", "step-sieve-sum"}


def test_a_step_is_located_by_its_proof(reread, claims):
    found = reread()["found"]
    assert found.where(claims["step-substitution"]).endswith("in the proof of Theorem 1")
    assert found.where(claims["eq-11"]) == "Equation (11)"
    assert found.mended_by_slips() == ["proposition-2", "theorem-3", "lemma-A.2"]


def test_a_proof_comes_after_the_proofs_that_it_cites(reread):
    proofs = proofs_in_order(reread()["found"])
    order = [entry["id"] for entry in proofs]
    assert "extension-mle-limit-law" in order
    for k, entry in enumerate(proofs):
        assert not set(cited_claims(entry["written_proof"])) & set(order[k + 1 :])


def test_a_failed_run_says_so_and_withdraws_what_failed(reread, claims, tmp_path):
    failed = ["theorem-5", "theorem-5/expansion", "theorem-10", "theorem-10/consistency"]
    for key in [*failed, "theorem-10/likelihood-ratio", "extension-any-smoothness"]:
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


def test_its_editable_source_compiles_and_cites_every_reference(site):
    pages = pages_of(typst.compile(str(site / "article/article.typ"), ignore_system_fonts=True))
    assert "not compared with the published text, and the author has not been asked" in pages[0]
    listed = re.findall(r"(?m)^@\w+\{(.+),", (TEMPLATES / "references.bib").read_text("utf-8"))
    cited = re.findall(r"#cite\(<(.+?)>\)", (site / "article/article.md").read_text("utf-8"))
    assert set(cited) == set(listed)
    assert "Inconsistent estimation and asymptotically equal" in " ".join(pages)


def test_it_tabulates_the_simulations_with_standard_errors(reread):
    settings = Settings(rungs=2, replicates=8, max_cells=12**3)
    tables = monte_carlo.tabulate(settings)
    case = Design.of(settings).at_own_theta("scale", 1)[-1]
    relative = results(settings, case)[:, 0] / case.phi - 1
    d, n, fields, bias, error = tables.scale[0]
    assert (d, n, fields) == (1, case.n, 8)
    mean, spread = map(float, bias.split("±"))
    assert spread == pytest.approx(relative.std(ddof=1) / 8**0.5, rel=0.06)
    assert mean == pytest.approx(relative.mean(), abs=spread / 10)
    assert float(error.split("±")[0]) == pytest.approx(np.sqrt(np.mean(relative**2)), rel=0.06)
    text = " ".join(pages_of(typeset(reread() | {"simulations": tables})))
    for row in (*tables.scale, *tables.mle, *tables.sieve):
        assert " ".join(map(str, row)).replace("-", "−") in text
