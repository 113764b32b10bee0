"""The report in headless Chromium, with the network off.

It is built from the committed reference. With REQUIRE_REPORT set, as in CI, it is the latest
run instead, and a missing browser is an error.
"""

import os
import shutil
from pathlib import Path
from urllib.parse import unquote, urlsplit

import pytest
from playwright.sync_api import sync_playwright

from paper_repro.claims import ledger
from paper_repro.claims.sections import SECTIONS
from paper_repro.locations import REFERENCE
from paper_repro.report.pages import render_notebook
from paper_repro.report.site import write_site

REQUIRED = bool(os.environ.get("REQUIRE_REPORT"))
BROWSER = next(
    filter(None, map(shutil.which, ["chromium", "google-chrome", "chromium-browser"])), None
)
NOTEBOOK_PAGES = [f"notebooks/{spec.notebook}.html" for spec in SECTIONS.values()]
PAGES = ["index.html", "errata.html", "graph.html", "equations.html", "mutation.html"]

pytestmark = pytest.mark.skipif(not (BROWSER or REQUIRED), reason="no Chromium on PATH")


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    if REQUIRED:
        return REFERENCE.parent / "latest"
    folder = tmp_path_factory.mktemp("a report")
    (folder / "notebooks").mkdir()
    for notebook in REFERENCE.glob("*.ipynb"):
        copy = Path(shutil.copy(notebook, folder / "notebooks"))
        render_notebook(copy, copy.with_suffix(".html"))
    write_site(Path(shutil.copy(REFERENCE / "claims.json", folder)), REFERENCE / "mutation.json")
    return folder


@pytest.fixture(scope="module")
def browser():
    assert BROWSER, "no Chromium on PATH"
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=BROWSER, args=["--disable-quic"])


@pytest.fixture
def page(browser):
    context = browser.new_context(offline=True)
    page = context.new_page()
    page.trouble = []
    page.on("request", lambda r: r.url.startswith(("file:", "data:")) or page.trouble.append(r.url))
    page.on("requestfailed", lambda request: page.trouble.append(request.url))
    page.on("pageerror", lambda error: page.trouble.append(str(error)))
    yield page
    context.close()


def visit(page, file):
    page.goto(file.as_uri(), timeout=120_000)
    page.evaluate("MathJax.startup.promise")


@pytest.mark.parametrize("name", PAGES + NOTEBOOK_PAGES)
def test_maths_figures_and_links_work_offline(page, site, name):
    visit(page, site / name)
    assert page.trouble == []
    assert (
        page.eval_on_selector_all("[data-mjx-error]", "all => all.map(e => e.dataset.mjxError)")
        == []
    )
    prose = page.evaluate("""() => {
        const main = document.querySelector("main").cloneNode(true);
        main.querySelectorAll("pre, code, mjx-container").forEach(node => node.remove());
        return main.textContent;
    }""")
    assert [line for line in prose.splitlines() if "$" in line or "\\" in line] == []
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
    if name in NOTEBOOK_PAGES:
        assert page.locator("mjx-container svg").count() > 0
        widths = page.eval_on_selector_all("img", "all => all.map(image => image.naturalWidth)")
        assert widths and min(widths) > 300

    links = page.eval_on_selector_all("a", "all => all.map(a => a.getAttribute('href'))")
    for link in map(urlsplit, set(links)):
        if not link.scheme:
            target = (site / name).parent / unquote(link.path or Path(name).name)
            text = target.read_text("utf-8")
            assert not link.fragment or f'id="{unquote(link.fragment)}"' in text, link


def test_the_front_page_lists_every_claim_after_the_findings(page, site):
    visit(page, site / "index.html")
    headings = page.locator("h2").all_inner_texts()
    assert headings == ["What holds and what does not", "Every claim", "Provenance"]
    listed = page.locator(".claims code").all_inner_texts()
    assert listed == [entry["id"] for entry in ledger.read(site / "claims.json")["claims"]]


def test_a_box_of_the_graph_leads_to_its_claim(page, site):
    visit(page, site / "graph.html")
    page.locator(".graph a.corrected", has_text="Theorem 5").click()
    page.wait_for_url("**/03_asymptotics.html#theorem-5", timeout=120_000)
    assert "Theorem 5" in page.locator(":target").inner_text()
