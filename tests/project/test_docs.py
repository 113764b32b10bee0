import math
import re

import pytest

from paper_repro.locations import COMPENDIUM
from paper_repro.verify import registry
from paper_repro.verify.evaluate import evaluate
from paper_repro.verify.settings import Settings

PAGES = [COMPENDIUM / "README.md", *sorted((COMPENDIUM / "docs").glob("*.md"))]


def examples(page):
    blocks = re.findall(r"^( *)```python\n(.*?)^\1```", page.read_text("utf-8"), re.M | re.S)
    return [re.sub(f"(?m)^{indent}", "", code) for indent, code in blocks]


def anchors(page):
    headings = re.findall(r"(?m)^#+ (.*)", page.read_text("utf-8"))
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\(([^)#:]*)(?:#([^)]*))?\)", page.read_text("utf-8")):
        target = page.parent / (path or page.name)
        assert target.exists(), path
        assert not anchor or anchor in anchors(target), (path, anchor)


@pytest.mark.parametrize("name", ["README.md", "docs/api.md", "docs/fitting.md"])
def test_library_examples_run(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = {}
    for code in examples(COMPENDIUM / name):
        exec(code, names)
    assert names["x"].ndim == len(names["field"].theta)


def test_the_formula_examples_give_what_they_say():
    names = {}
    for code in examples(COMPENDIUM / "docs/formulas.md"):
        exec(code, names)
    assert names["table"].candidate_order.iloc[-1] == pytest.approx(2, abs=0.02)
    assert str(names["determinant"].evaluate(theta=2, n=1000)).startswith("1.7731121493")


def test_the_example_claim_is_proved(monkeypatch):
    monkeypatch.setattr(registry, "_claims", {})
    [code] = examples(COMPENDIUM / "docs/checks.md")
    exec(code, {"__name__": "paper_repro.sections.determinant.claims.example"})
    [entry] = evaluate(registry._claims["step-two-sites"], Settings())
    assert (entry["verdict"], entry["evidence"]) == ("holds", "proved")


def test_the_ledger_example_lists_the_errors(monkeypatch, capsys):
    monkeypatch.chdir(COMPENDIUM)
    [code] = examples(COMPENDIUM / "docs/ledger.md")
    exec(code, {})
    assert "theorem-5/expansion corrected" in capsys.readouterr().out


def test_the_emulator_example_predicts_its_simulator(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    [code], names = examples(COMPENDIUM / "docs/emulator.md"), {}
    exec(code, names)
    truth = [math.sin(0.5) * math.log(2.5), math.sin(2.3) * math.log(7)]
    assert names["mean"] == pytest.approx(truth, abs=0.01)
