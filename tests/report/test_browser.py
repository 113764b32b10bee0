"""Every page in headless Chromium, with the network off."""

import re
from collections import Counter

import pytest
from axe_playwright_python.sync_playwright import Axe

from paper_repro.verify import ledger
from paper_repro.verify.sections import SECTIONS

NOTEBOOK_PAGES = [f"notebooks/{spec.notebook}.html" for spec in SECTIONS.values()]
PAGES = ["index.html", "errata.html", "graph.html", "equations.html", "mutation.html"]
# One template writes all the pages of each of these kinds.
SAMPLES = [
    "search.html?q=sieve",
    "claims/theorem-5.html",
    "claims/theorem-10.likelihood-ratio.html",
    "source/paper_repro/paper/determinant.py.html",
    "source/formal/Algebra/Theorem1.v.html",
]

# The least share of its natural size at which a formula is drawn, by its TeX.
SHRUNK = """selector => [...document.querySelectorAll(selector)].map(display => {
    const drawn = [...display.querySelectorAll("svg[width$=ex]")].filter(s => s.checkVisibility());
    const scales = drawn.map(svg => {
        const fitted = svg.getBoundingClientRect().width;
        svg.style.maxWidth = "none";
        const natural = svg.getBoundingClientRect().width;
        svg.style.maxWidth = "";
        return fitted / natural;
    });
    return [display.dataset.tex, Math.min(...scales)];
})"""


def open_folds(page):
    page.evaluate("document.querySelectorAll('main details').forEach(fold => fold.open = true)")


@pytest.mark.parametrize("name", PAGES + NOTEBOOK_PAGES + SAMPLES)
def test_a_page_works_offline_on_a_phone_and_for_a_screen_reader(visit, name):
    page = visit(name)
    open_folds(page)
    prose = page.evaluate("""() => {
        const main = document.querySelector("main").cloneNode(true);
        const literal = "pre, code, mjx-container, li.text, #results p";
        main.querySelectorAll(literal).forEach(node => node.remove());
        return main.textContent;
    }""")
    assert [line for line in prose.splitlines() if "$" in line or "\\" in line] == []
    assert page.locator("img[alt^='Figure'], img[alt^='No description']").count() == 0
    if name in NOTEBOOK_PAGES:
        assert page.locator("mjx-container svg").count() > 0
        widths = page.eval_on_selector_all("img", "all => all.map(image => image.naturalWidth)")
        assert widths and min(widths) > 300
    assert page.evaluate("document.documentElement.scrollWidth") <= 1280

    page.set_viewport_size({"width": 390, "height": 720})
    page.evaluate("new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))")
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
    displays = "mjx-container[display=true]"
    cut_off = "all => all.filter(e => e.scrollWidth > e.clientWidth + 1).map(e => e.dataset.tex)"
    assert page.eval_on_selector_all(displays, cut_off) == []
    assert [tex for tex, scale in page.evaluate(SHRUNK, displays) if scale < 0.6] == []
    errors = "all => all.map(e => e.dataset.mjxError)"
    assert page.eval_on_selector_all("[data-mjx-error]", errors) == []

    # MathJax's drawings are hidden from a screen reader, and are most of a page's elements.
    page.evaluate("document.querySelectorAll('mjx-container svg > *').forEach(e => e.remove())")
    results = Axe().run(page, options={"preload": False, "resultTypes": ["violations"]})
    assert results.violations_count == 0, results.generate_report()
    assert page.trouble == []


def symbols(code_points):
    """Without round brackets, which a tall formula draws from several parts."""
    return Counter(re.sub("[()⎛-⎠]", "", "".join(chr(int(point, 16)) for point in code_points)))


def test_a_broken_display_keeps_every_symbol(visit):
    page = visit("notebooks/03_asymptotics.html", width=390)
    pairs = page.eval_on_selector_all(
        ".broken",
        """all => all.map(display => [":scope > svg", ".lines"].map(form =>
            [...display.querySelector(form).querySelectorAll("use")].map(e => e.dataset.c)))""",
    )
    assert len(pairs) > 20
    for whole, broken in pairs:
        # A fraction whose numerator is set apart gains a 1 and two braces.
        assert not symbols(whole) - symbols(broken)
        assert set(symbols(broken) - symbols(whole)) <= {"1", "{", "}"}


def test_a_phone_has_the_sections_the_download_and_how_to_rerun_near_the_top(visit):
    page = visit(NOTEBOOK_PAGES[-1], width=390)
    for text in ("Sections", "Download (.ipynb)", "How to install and rerun it"):
        assert page.get_by_text(text, exact=True).bounding_box()["y"] < 200
    page.get_by_text("How to install and rerun it").click()
    assert "./run jupyter lab notebooks/07_your_own_data.ipynb" in page.inner_text(".rerun")
    page.get_by_text("Sections", exact=True).click()
    page.locator("aside .narrow a").last.click()
    assert page.locator("h2:target").count() == 1


def test_the_first_screen_has_the_question_the_pictures_and_the_findings(visit):
    page = visit("index.html")
    page.evaluate("document.querySelector('[role=alert]')?.remove()")
    shown = page.locator("h1, .pictures img, .found").all()
    assert len(shown) == 4
    for box in (part.bounding_box() for part in shown):
        assert box["y"] + box["height"] <= page.viewport_size["height"]


def test_the_front_page_gives_every_verdict_in_words(visit, site):
    page = visit("index.html")
    listed = page.eval_on_selector_all(
        ".claims tr[data-claim]",
        "rows => rows.map(row => [row.dataset.claim, row.querySelector('.badge').textContent])",
    )
    assert listed == [[e["id"], e["verdict"]] for e in ledger.read(site / "claims.json")["claims"]]


def test_a_keyboard_reaches_a_notebook_through_the_menu(visit):
    page = visit("index.html")
    for key in [*["Tab"] * 5, "Enter", "Tab", "Enter"]:
        page.keyboard.press(key)
    page.wait_for_url(f"**/{NOTEBOOK_PAGES[0]}", timeout=120_000)


def test_a_step_leads_to_its_detail_and_unfolds_it(visit):
    page = visit(NOTEBOOK_PAGES[0])
    assert not page.locator("[id='eq-7']").is_visible()
    page.locator(".verdicts a[href='#eq-7']").click()
    page.locator("[id='eq-7']").wait_for(state="visible")


def test_a_box_of_the_graph_leads_to_its_claim(visit):
    page = visit("graph.html")
    page.locator(".graph a.corrected", has_text="Theorem 5").click()
    page.wait_for_url("**/03_asymptotics.html#theorem-5", timeout=120_000)
    assert "Theorem 5" in page.locator(":target").inner_text()


def test_the_graph_has_no_ids_traces_a_result_and_has_a_text_form(visit):
    page = visit("graph.html")
    assert not re.search(r"(step|eq|theorem|lemma)-\w", page.locator("main").text_content())
    assert "The trailing determinant unrolled" in page.locator(".graph").text_content()
    page.locator(".graph [data-claim='theorem-5']").focus()
    claims = "all => all.map(box => box.dataset.claim)"
    traced = page.eval_on_selector_all(".graph a.traced", claims)
    assert {"proposition-1", "theorem-1", "theorem-10"} <= set(traced) and "theorem-2" not in traced
    assert page.eval_on_selector_all("tr[data-claim]", claims) == page.eval_on_selector_all(
        ".graph a", claims
    )
    assert (
        page.locator("tr[data-claim] td:nth-child(2) a").count() == page.locator(".arrow").count()
    )
    assert "Theorem 1" in page.inner_text("tr[data-claim='theorem-5'] td")


def test_escape_closes_the_menu(visit):
    page = visit("graph.html")
    page.get_by_text("Contents").click()
    page.keyboard.press("Tab")
    assert page.locator(".menu[open]").count() == 1
    page.keyboard.press("Escape")
    assert page.locator(".menu:not([open]) > summary:focus").count() == 1
