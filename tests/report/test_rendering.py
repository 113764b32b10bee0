"""One notebook as a page, by our template and by nbconvert's own."""

import nbformat
import pandas as pd
import pytest
from bs4 import BeautifulSoup
from nbconvert import HTMLExporter
from nbformat import v4

from paper_repro.report import cards
from paper_repro.report.assets import copy_assets
from paper_repro.report.pages import render_notebook


def cell(source, *data, tags=()):
    outputs = [v4.new_output("display_data", each) for each in data]
    return v4.new_code_cell(source, outputs=outputs, metadata={"tags": list(tags)})


@pytest.fixture
def render(tmp_path):
    def write(*cells, name="01_determinant"):
        source = tmp_path / "notebooks" / f"{name}.ipynb"
        source.parent.mkdir(exist_ok=True)
        title = v4.new_markdown_cell("# A title")
        nbformat.write(v4.new_notebook(cells=[title, *cells]), source)
        render_notebook(source, source.with_suffix(".html"))
        return BeautifulSoup(source.with_suffix(".html").read_text("utf-8"), "html.parser")

    return write


def test_plumbing_is_folded_and_other_code_is_shown(render):
    page = render(
        cell("theta = 1", tags=["parameters"]),
        cell("import sympy", tags=["plumbing"]),
        cell('paper.verify("theorem-1")\npaper.steps("eq-7")'),
        cell('x = 2\npaper.verify("theorem-1")'),
        cell("%time x"),
    )
    assert [tag["id"] for tag in page.select(".plumbing")] == ["cell-1", "cell-2", "cell-3"]
    assert [tag["id"] for tag in page.select(".input")] == ["cell-4", "cell-5"]


def test_printed_text_stays_text(render):
    printed = cell("print(x)", {"text/plain": "<b>x</b>"})
    printed.outputs.append(v4.new_output("stream", text="\x1b[31m<i>y</i>"))
    assert [tag.get_text() for tag in render(printed).select(".printed")] == [
        "<b>x</b>",
        "<i>y</i>",
    ]


def test_wide_outputs_fit_a_phone_without_the_rest_of_the_report(render, browser, tmp_path):
    terms = " + ".join(f"{k} x^{{{k}}}" for k in range(30))
    render(
        cell("table", {"text/html": pd.DataFrame([range(10**6, 10**6 + 20)])._repr_html_()}),
        cell("series", {"text/latex": rf"$\displaystyle {terms}$", "text/plain": "series"}),
        cell("text", {"text/plain": "word " * 80}),
    )
    assert not (tmp_path / "assets").exists()
    copy_assets(tmp_path / "assets")
    page = browser.new_page(viewport={"width": 390, "height": 720}, offline=True)
    page.goto((tmp_path / "notebooks/01_determinant.html").as_uri())
    page.evaluate("window.reportReady")
    assert page.evaluate("document.documentElement.scrollWidth") == 390
    assert page.locator(".broken .lines svg").count() == 30
    assert page.locator("table.dataframe").is_visible()


def test_plain_nbconvert_keeps_a_cards_heading_apart_from_its_labels(make_entry):
    whole, part = make_entry("theorem-4"), make_entry("theorem-4/eq-12", title="A part")
    shown = cell(
        "", {"text/markdown": cards.card(whole, [part]) + "\n\n" + cards.detail(part, True, str)}
    )
    html, _ = HTMLExporter(template_name="basic").from_notebook_node(v4.new_notebook(cells=[shown]))
    lines = [tag.get_text() for tag in BeautifulSoup(html, "html.parser")("p")]
    assert {"Theorem 4: A title", "A part"} <= set(lines)
    assert sum(line.startswith("holds · numerical only") for line in lines) == 3
