"""What a referee does in the browser: search, follow links, go back and copy."""

import re

import pytest

PROOF = "notebooks/05_estimators.html#proof-theorem-10"
TOP = "element => element.getBoundingClientRect().top"


def follow(page, action):
    left = page.url
    action()
    page.wait_for_url(lambda url: url != left)
    page.evaluate("window.reportReady")


def search(page, words):
    page.fill("header input", words)
    follow(page, lambda: page.press("header input", "Enter"))


def test_search_finds_a_word_on_every_page_that_has_it(visit, parsed):
    page = visit("notebooks/07_your_own_data.html")
    search(page, "Sieve")
    addresses = "all => all.map(a => a.getAttribute('href').split('?')[0])"
    expected = {
        name
        for name, soup in parsed.items()
        if not name.startswith(("claims/", "source/"))
        and any(not text.find_parent("svg") for text in soup.main(string=re.compile("(?i)sieve")))
    }
    assert set(page.eval_on_selector_all("#results a", addresses)) == expected
    assert len(expected) >= 5 and page.trouble == []


def test_a_result_inside_a_closed_fold_is_opened_and_marked(visit):
    page = visit("search.html?q=cantelli")
    follow(page, page.locator("#results a[href*='#check-']").first.click)
    mark = page.locator("details[open] :target mark").first
    assert mark.inner_text() == "Cantelli" and 0 < mark.evaluate(TOP) < 720


@pytest.mark.parametrize(
    ("words", "first"), [("theorem 1", "Theorem 1:"), ("matern", ""), ("θ sieve", "")]
)
def test_search_knows_numbers_accents_and_symbols(visit, words, first):
    page = visit("search.html")
    search(page, words)
    assert page.locator("#results a").count() > 0
    assert not first or page.locator("#results a", has_text=first).count() > 0
    assert not first or not page.locator("#results a").first.inner_text().startswith("Theorem 10")


def test_a_query_stays_text(visit):
    page = visit("search.html")
    search(page, '<b id="made">(*[</b>')
    assert page.inner_text("#found") == "Nothing has all of these words."
    assert page.locator("#made").count() == 0 and page.trouble == []


@pytest.mark.parametrize("target", ["eq-30", "step-3", "errata.html"])
def test_back_returns_to_the_sentence_that_was_left(visit, target):
    page = visit(PROOF)
    link = page.locator(f":target a[href$='{target}']").first
    sentence = page.locator("[id='proof-theorem-10-step-5']")
    sentence.evaluate("element => element.scrollIntoView({block: 'center'})")
    if target == "errata.html":
        link = page.locator("header a[href$='errata.html']")
    before = sentence.evaluate(TOP)
    # Without scrolling to the link, as Playwright's own click would.
    follow(page, lambda: link.evaluate("a => a.click()"))
    assert target == "errata.html" or abs(sentence.evaluate(TOP) - before) > 100
    follow(page, page.go_back)
    assert sentence.evaluate(TOP) == pytest.approx(before, abs=2)


def test_a_copied_erratum_pastes_as_tex(visit):
    page = visit("errata.html")
    erratum = page.locator("[id='theorem-5/expansion']")
    erratum.locator(".permalink").click()
    assert page.url.endswith("errata.html#theorem-5/expansion")
    erratum.evaluate("element => getSelection().selectAllChildren(element)")
    page.keyboard.press("Control+C")
    page.evaluate("document.body.appendChild(document.createElement('textarea')).focus()")
    page.keyboard.press("Control+V")
    pasted = " ".join(page.input_value("textarea").split())
    assert "without it the remainder is $O(w)$. No later" in pasted
    assert r"$$\begin{aligned}\lvert R_{\theta,n}\rvert &= \frac{w^{3n-4}" in pasted


def test_a_claim_leads_to_its_formula_check_and_proof_in_the_source(visit):
    page = visit("notebooks/01_determinant.html#theorem-1")
    follow(page, page.locator(":target").get_by_role("link", name="formula", exact=True).click)
    for file, line in [
        ("paper/determinant.py", "def closed_form"),
        ("results.py", "@identity"),
        ("Theorem1.v", "Theorem theorem_1"),
    ]:
        follow(page, page.locator("a", has_text=file).first.click)
        assert page.inner_text(":target").startswith(line)
        follow(page, page.go_back)
    assert page.trouble == []


def test_a_coq_name_leads_to_its_definition(visit):
    page = visit("notebooks/01_determinant.html#check-theorem-1")
    holder = page.locator(":target")
    for name in ("determinant.closed_form", "weight_1", "a_tilde"):
        holder.get_by_role("link", name=name, exact=True).first.click()
        holder = page.locator(".coq-text:has(:target)")
        assert f"Definition {name} " in holder.inner_text()
        assert 0 <= holder.evaluate(TOP) < 720
