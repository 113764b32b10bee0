"""The registry, the notebooks and the committed reference describe the same compendium."""

import ast
import re
from dataclasses import asdict

import nbformat
import networkx as nx
import pytest
from pypdf import PdfReader

from paper_repro.cli import main
from paper_repro.locations import NOTEBOOKS, REFERENCE
from paper_repro.report import graph
from paper_repro.verify import config, ledger
from paper_repro.verify.evaluate import evaluate
from paper_repro.verify.ids import is_named_result
from paper_repro.verify.ledger.files import to_json
from paper_repro.verify.ledger.regression import restated_since_reference
from paper_repro.verify.registry import all_claims
from paper_repro.verify.sections import SECTIONS

CLAIMS = all_claims()
DECLARED = [asdict(claim) for claim in CLAIMS.values()]


def test_all_nineteen_named_results_are_claims():
    assert set(filter(is_named_result, CLAIMS)) == {
        *(f"proposition-{k}" for k in (1, 2)),
        *(f"theorem-{k}" for k in range(1, 11)),
        *(f"lemma-A.{k}" for k in range(1, 8)),
    }


def test_every_numbered_equation_is_checked_or_excused():
    index = ledger.equation_index(DECLARED)
    assert [
        row["number"] for row in index if bool(row["claims"]) == bool(row["nothing_to_check"])
    ] == []


def test_claims_refer_to_claims_and_never_in_a_circle():
    named = {key for claim in CLAIMS.values() for key in claim.uses}
    assert named | {slip["claim"] for slip in ledger.notation_slips()} <= CLAIMS.keys()
    assert nx.is_directed_acyclic_graph(graph.dependencies(DECLARED))


@pytest.mark.parametrize("claim_id", [key for key in CLAIMS if "/" not in key])
def test_the_quick_preset_reaches_the_reference_verdict(claim_id):
    """With no failure and no restatement, `paper-repro verify` exits with 0."""
    reference = {e["id"]: e["verdict"] for e in ledger.read(REFERENCE / "claims.json")["claims"]}
    entries = evaluate(CLAIMS[claim_id], config.to_settings(config.resolve({"preset": "quick"})))
    for entry in entries:
        assert entry["verdict"] == reference[entry["id"]] != "failed", entry["error"]
    assert claim_id in to_json(entries)
    assert restated_since_reference(entries) == []


@pytest.mark.parametrize("claim_id", ["lemma-A.5", "lemma-A.7", "lemma-A.6/first-derivative"])
def test_verify_exits_with_zero_where_the_ledger_respells_the_source(claim_id, capsys):
    assert main(["verify", claim_id, "--preset", "quick"]) == 0, capsys.readouterr().err


@pytest.mark.parametrize("section", SECTIONS)
def test_a_notebook_is_unexecuted_and_defaults_to_the_default_preset(section):
    spec = SECTIONS[section]
    cells = nbformat.read(NOTEBOOKS / f"{spec.notebook}.ipynb", 4).cells
    assert not any(cell.get("outputs") for cell in cells)
    [cell] = [cell for cell in cells if "parameters" in cell.metadata.get("tags", [])]
    given = {
        line.targets[0].id: eval(ast.unparse(line.value)) for line in ast.parse(cell.source).body
    }
    folders = ["outdir", "shard_dir"] if spec.simulates else ["outdir"]
    defaults = config.resolve({})
    assert given == {name: defaults[name] for name in spec.settings} | dict.fromkeys(folders)


def text_of(file):
    if file.suffix == ".pdf":
        return "\n".join(page.extract_text() for page in PdfReader(file).pages)
    return file.read_text("utf-8")


def test_the_reference_is_whole_small_and_free_of_local_paths():
    files = list(REFERENCE.iterdir())
    notebooks = {f"{spec.notebook}.ipynb" for spec in SECTIONS.values()}
    assert {"article.pdf", *notebooks} <= {file.name for file in files}
    assert sum(file.stat().st_size for file in files) < 7e6
    for file in files:
        assert not re.search(r"""[\s"'(]/(home|root|tmp|Users|usr|work)/""", text_of(file))


def test_the_reference_is_at_the_default_settings():
    defaults = config.resolve({})
    assert ledger.read(REFERENCE / "claims.json")["settings"] == {
        name: {key: defaults[key] for key in spec.settings}
        for name, spec in SECTIONS.items()
        if spec.has_claims
    }
