"""The report in headless Chromium, with the network off.

With REQUIRE_REPORT set, as in CI, a missing browser is an error.
"""

import os
import shutil
from pathlib import Path
from urllib.parse import unquote, urlsplit

import pytest
from playwright.sync_api import sync_playwright

from paper_repro.verify import ledger
from paper_repro.verify.sections import SECTIONS

REQUIRED = bool(os.environ.get("REQUIRE_REPORT"))
BROWSER = next(
    filter(None, map(shutil.which, ["chromium", "google-chrome", "chromium-browser"])), None
)
NOTEBOOK_PAGES = [f"notebooks/{spec.notebook}.html" for spec in SECTIONS.values()]
PAGES = ["index.html", "errata.html", "graph.html", "equations.html", "mutation.html"]

pytestmark = pytest.mark.skipif(not (BROWSER or REQUIRED), reason="no Chromium on PATH")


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
        main.querySelectorAll("pre, code, mjx-container, li.text").forEach(node => node.remove());
        return main.textContent;
    }""")
    assert [line for line in prose.splitlines() if "$" in line or "\\" in line] == []
    assert page.locator("img:not([alt]), img[alt=''], img[alt^='Figure']").count() == 0
    page.evaluate("document.querySelectorAll('main details').forEach(fold => fold.open = true)")
    for width in (1280, 360):
        page.set_viewport_size({"width": width, "height": 720})
        assert page.evaluate("document.documentElement.scrollWidth") <= width
    if name in NOTEBOOK_PAGES:
        assert page.locator("mjx-container svg").count() > 0
        widths = page.eval_on_selector_all("img", "all => all.map(image => image.naturalWidth)")
        assert widths and min(widths) > 300

    links = page.eval_on_selector_all("a", "all => all.map(a => a.getAttribute('href'))")
    for link in map(urlsplit, set(links)):
        if not link.scheme:
            target = (site / name).parent / unquote(link.path or Path(name).name)
            content, anchor = target.read_bytes(), f'id="{unquote(link.fragment)}"'
            assert not link.fragment or content.count(anchor.encode()) == 1, link


def test_the_first_screen_has_the_question_the_pictures_and_the_findings(page, site):
    visit(page, site / "index.html")
    page.evaluate("document.querySelector('[role=alert]')?.remove()")
    shown = page.locator("h1, .pictures img, .found").all()
    assert len(shown) == 4
    for box in (part.bounding_box() for part in shown):
        assert box["y"] + box["height"] <= page.viewport_size["height"]


def test_the_front_page_gives_every_verdict_in_words(page, site):
    visit(page, site / "index.html")
    listed = page.eval_on_selector_all(
        ".claims tr[data-claim]",
        "rows => rows.map(row => [row.dataset.claim, row.querySelector('.badge').textContent])",
    )
    assert listed == [[e["id"], e["verdict"]] for e in ledger.read(site / "claims.json")["claims"]]


def test_a_keyboard_reaches_a_notebook_through_the_menu(page, site):
    visit(page, site / "index.html")
    for key in [*["Tab"] * 5, "Enter", "Tab", "Enter"]:
        page.keyboard.press(key)
    page.wait_for_url(f"**/{NOTEBOOK_PAGES[0]}", timeout=120_000)


def test_a_step_leads_to_its_detail_and_unfolds_it(page, site):
    visit(page, site / NOTEBOOK_PAGES[0])
    assert not page.locator("[id='eq-7']").is_visible()
    page.locator(".verdicts a[href='#eq-7']").click()
    page.locator("[id='eq-7']").wait_for(state="visible")


def test_a_box_of_the_graph_leads_to_its_claim(page, site):
    visit(page, site / "graph.html")
    page.locator(".graph a.corrected", has_text="Theorem 5").click()
    page.wait_for_url("**/03_asymptotics.html#theorem-5", timeout=120_000)
    assert "Theorem 5" in page.locator(":target").inner_text()
