"""The notebooks as a reader meets them, on the site or on GitHub."""

import json
import re
import subprocess
import sys
from collections import Counter

import pytest

from paper_repro.locations import COMPENDIUM, REFERENCE
from paper_repro.report import cards, markup, notebook
from paper_repro.report.methods import SharedMethods
from paper_repro.verify import ledger, section_run
from paper_repro.verify.methods import shared_method
from paper_repro.verify.sections import SECTIONS


def prose(file):
    cells = json.loads(file.read_bytes())["cells"]
    outputs = [output.get("data", {}) for cell in cells for output in cell.get("outputs", [])]
    texts = [cell["source"] for cell in cells if cell["cell_type"] == "markdown"]
    texts += [data["text/markdown"] for data in outputs if "text/markdown" in data]
    return "\n\n".join(map("".join, texts))


def sentences_in_row(row):
    """A table's cell with no full stop is a name or a list of numbers."""
    return "".join(f"\n\n{cell}\n\n" for cell in row[0].split("|") if cell.strip().endswith("."))


def long_sentences(text):
    """Without markup, so that a sentence cannot hide behind its link or its tags."""
    text = re.sub(r'(?m)^<span class="status">.*', "", text)  # a row of labels is no sentence
    text = re.sub(r"(?m)^\|.*", sentences_in_row, text)
    plain = re.sub(r"(?s)```.*?```|</?(div|span|b|br|code)\b[^>]*>|(?<=\])\([^)]*\)", " ", text)
    sentences = [sentence for block in markup.paragraphs(plain) for sentence in block]
    worded = [[word for word in markup.words(s) if re.search(r"\w", word)] for s in sentences]
    return Counter(" ".join(words) for words in worded if len(words) >= markup.LONG_SENTENCE)


def test_no_long_sentence_appears_more_than_four_times(site):
    counts = long_sentences("\n\n".join(map(prose, site.glob("notebooks/*.ipynb"))))
    assert len(counts) > 300
    assert {sentence: n for sentence, n in counts.items() if n > 4} == {}


def test_a_shared_method_is_printed_once():
    shared = "Both sides are computed in ball arithmetic, and must agree to $100$ bits."
    shared_method("Ball test", shared)
    with pytest.raises(ValueError, match="Ball test"):
        shared_method("Ball test", "Another text.")
    texts = [f"Case {k} is its own. {shared}" for k in range(6)]
    methods = SharedMethods(texts)
    page = "\n\n".join([*map(methods.abridge, texts), *methods.passages()])
    assert page.count(shared) == 1 and page.count("[Ball test](#method-ball-test)") == 6
    assert all(f"Case {k} is its own." in page for k in range(6))
    assert max(long_sentences("\n\n".join(texts)).values()) == 6


@pytest.mark.parametrize("which", ["reference", "report"])
def test_github_can_show_it(site, which):
    folder = REFERENCE if which == "reference" else site
    files = [*folder.glob("**/*.ipynb"), folder / "claims.json"]
    assert len(files) > len(SECTIONS)
    for file in files:
        assert not re.findall(r"<details|\\operatorname", file.read_text("utf-8")), file.name


def test_operator_names_are_respelled():
    assert markup.for_github(r"$\operatorname{tr}A$") == r"$\mathop{\mathrm{tr}}A$"
    assert markup.for_github(r"$\operatorname{E}_x$") == r"$\mathop{\mathrm{E}}\nolimits_x$"


def test_every_claim_is_shown_with_its_proof_range_and_order(site):
    texts = {
        name: prose(site / f"notebooks/{spec.notebook}.ipynb") for name, spec in SECTIONS.items()
    }
    for entry in ledger.read(site / "claims.json")["claims"]:
        text = texts[entry["section"]]
        detail = text.split(f'id="check-{entry["id"]}"')[1].split('class="account"')[0]
        for declared in (entry["range"], entry["order"], (entry["formal"] or {}).get("statement")):
            assert not declared or declared in detail
        assert (f'id="proof-{entry["id"]}"' in text) == bool(entry["written_proof"])


def test_a_claim_that_no_cell_places_is_still_listed(make_entry, monkeypatch):
    shown, entry = [], make_entry("step-new")
    monkeypatch.setattr(section_run, "section_claims", lambda _: {"step-new": None})
    monkeypatch.setattr(section_run, "evaluate", lambda *_: [entry])
    monkeypatch.setattr(notebook, "display", lambda markdown: shown.append(markdown.data))
    notebook.Notebook("determinant").conclude()
    assert "(#step-new)" in "".join(shown) and 'id="step-new"' in "".join(shown)


def test_a_coq_statement_stands_with_the_repair_that_it_proves(make_entry):
    formal = {"statement": "Theorem t : y = y.", "file": "T.v", "axioms": []}
    entry = make_entry() | {"proof": "kernel", "formal": formal, "erratum": {"repaired": "$y$"}}
    detail = cards.detail(entry, True, str)
    assert re.search(r"(?s)recorded.*\$x = y\$.*Repair\.\* \$y\$.*Theorem t : y = y\.", detail)


def test_the_github_workflows_fit_their_schema():
    files = sorted(COMPENDIUM.glob(".github/workflows/*.yml"))
    assert "pages.yml" in [file.name for file in files]
    check = [sys.executable, "-m", "check_jsonschema", "--builtin-schema", "github-workflows"]
    done = subprocess.run([*check, *files], capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
