"""Everything that the report names leads somewhere."""

import posixpath
import re
from collections import Counter
from types import FunctionType
from urllib.parse import unquote, urlsplit

import pytest
from bs4 import BeautifulSoup

from paper_repro.formal.record import credited
from paper_repro.locations import PACKAGE
from paper_repro.paper.determinant import closed_form
from paper_repro.report import coq, markup, notation, sources
from paper_repro.report.labels import claim_page
from paper_repro.report.references import link_references
from paper_repro.report.sources import claim_code
from paper_repro.verify import ledger
from paper_repro.verify.ids import is_named_result, whole_id

COQ_KEYWORDS = {
    *("Theorem", "Lemma", "Definition", "Fixpoint", "Record", "Inductive", "Notation"),
    *("forall", "exists", "fun", "let", "in", "if", "then", "else", "match", "with", "end"),
    *("at", "level", "left", "right", "associativity"),
}


@pytest.fixture
def claims(site):
    return {entry["id"]: entry for entry in ledger.read(site / "claims.json")["claims"]}


def test_every_link_has_exactly_one_target(site, parsed):
    ids = {name: Counter(tag["id"] for tag in page(id=True)) for name, page in parsed.items()}
    broken = set()
    for name, page in parsed.items():
        for link in (urlsplit(tag["href"]) for tag in page("a", href=True)):
            path = posixpath.join(posixpath.dirname(name), unquote(link.path))
            target = posixpath.normpath(path) if link.path else name
            has_anchor = not link.fragment or ids.get(target, {}).get(unquote(link.fragment)) == 1
            if not link.scheme and not (has_anchor and (site / target).is_file()):
                broken.add((name, link.geturl()))
    assert not broken


def test_no_reference_in_a_written_proof_is_plain_text(parsed):
    proofs = [proof for page in parsed.values() for proof in page(class_="proof")]
    assert len(proofs) > 5
    for proof in proofs:
        plain = " ".join(text for text in proof(string=True) if not text.find_parent("a"))
        prose = re.sub(r"(?s)\$\$.+?\$\$|\$[^$]+\$", "", plain)
        assert not re.findall(r"(?i)(?:theorem|lemma|proposition|step)s? [A.]*\d|\(\d+\)", prose)


@pytest.mark.parametrize(
    ("text", "targets"),
    [
        ("Theorem 9, not Theorem 10", ["#theorem-9", "../claims/theorem-10.html"]),
        ("Lemmas A.5 and A.6", ["../claims/lemma-A.5.html", "../claims/lemma-A.6.html"]),
        ("by (12), but not O(1), (99) or $f (3)$", ["../equations.html#eq-12"]),
        ("By step 1 and 2 more", ["#proof-theorem-9-step-1"]),
        ("step 1 of the proof of Theorem 9", ["#proof-theorem-9-step-1", "#theorem-9"]),
        ("step 1 of the proof of the sandwich, <code>Theorem 9</code> &lt;a href=x&gt;", []),
    ],
)
def test_references_become_links(text, targets):
    page = BeautifulSoup(
        '<div id="theorem-9"></div><div class="proof" id="proof-theorem-9">'
        f"<p><strong>1. First.</strong> {text}</p></div>",
        "html.parser",
    )
    words = page.get_text()
    link_references(page, "../", {})
    assert [link["href"] for link in page("a")] == targets
    assert page.get_text() == words


def test_every_claim_links_to_its_check_and_every_figure_to_its_code(parsed, claims):
    linked = {a["href"] for page in parsed.values() for a in page.select("article .sources a")}
    for key, entry in claims.items():
        assert f"../{claim_page(key)}#check" in linked
        assert parsed[claim_page(key)].select("#check ~ pre"), key
        assert not entry["formal"] or f"../{claim_page(key)}#coq" in linked
    figures = [figure for page in parsed.values() for figure in page.select("article figure")]
    assert len(figures) > 20 and all(figure.select("figcaption a") for figure in figures)
    [field] = parsed["notebooks/01_determinant.html"].select("#picture-field")
    assert "sections/determinant/figures.py" in str(field.figcaption)


@pytest.mark.parametrize(
    ("key", "formula"),
    [
        ("theorem-1", "closed_form"),
        ("proposition-2/case-1", "_case_1"),
        ("theorem-5/expansion", "bracket"),
        ("theorem-6/first-last", "Theorem6.entry_1_n"),
    ],
)
def test_a_claims_formula_is_found_from_its_check(claims, key, formula):
    assert formula in [excerpt.name for excerpt in claim_code([claims[key]]).formulas]


def bound_variables(text):
    """Those of the command's own head, of typed binders, and of quantifiers."""
    binders = re.findall(
        r"^\w+ [^:]*|[({]([^(){}:]+):|(?:forall|exists|fun|let) ([^,:=]+)|\\matrix_\(([^)]*)", text
    )
    head = re.match(r"[^:]*", text)[0]
    return set(coq.words(" ".join([head, *(" ".join(found) for found in binders)])))


def test_every_name_in_a_coq_statement_is_explained():
    """A name of Coq's libraries that a new statement uses needs a line in `coq.LIBRARY`."""
    unexplained = set()
    assert credited()
    for formal in credited().values():
        ours = {name for item in formal["glossary"] for name in item["names"]}
        for text in [*formal["statement"].split("\n\n"), *(g["text"] for g in formal["glossary"])]:
            known = ours | COQ_KEYWORDS | coq.LIBRARY.keys() | bound_variables(text)
            unexplained |= set(coq.words(text)) - known
    # Single letters and Greek names are variables, bound in ways that the patterns miss.
    assert not {name for name in unexplained if len(name) > 1 and name[0].isascii()}


def test_a_symbols_formula_is_the_one_in_the_checked_statement(claims):
    def bare(tex):
        return re.sub(r"\s|&|\\,", "", tex).rstrip(".")

    compared = 0
    for symbol in notation.symbols():
        for formula in markup.formulas(symbol.meaning):
            if symbol.stated_in and "=" in formula:
                assert bare(formula) in bare(claims[symbol.stated_in]["statement"]), formula
                compared += 1
    assert compared > 15


def test_the_symbols_of_each_named_result_and_erratum_are_defined(claims):
    letter = r"\\(?:tilde|hat|bar)\s*(?:\\[a-z]+|[A-Za-z])|\\[A-Za-z]+|[A-Za-z]"
    greek = "alpha beta delta lambda mu nu xi rho tau phi theta Omega Sigma"
    # Indices, variables of summation, and the names that a statement introduces in words.
    free = {*"ijklmrstzcabeOAI", r"\hat\theta"}
    for key, entry in claims.items():
        if entry["erratum"] or is_named_result(whole_id(key)):
            entries = [claims[whole_id(key)], entry]
            texts = [each["statement"] for each in entries]
            texts += [(entry["erratum"] or {}).get(name) or "" for name in ("printed", "repaired")]
            tex = re.sub(
                r"\\(begin|end|mathrm|text)\{.*?\}",
                "",
                " ".join(formula for text in texts for formula in markup.formulas(text)),
            )
            meanings = " ".join(symbol.meaning for symbol in notation.symbols_of(entries))
            defined = re.findall(letter, " ".join(markup.formulas(meanings)))
            scripts = r"(?:[_^](?:\{[^=]{0,30}?\}|\\?\w+))*(?:\([^=)]*\))?"
            defined += re.findall(rf"({letter}){scripts}\s*&?=", tex)
            used = {
                found
                for found in re.findall(letter, tex)
                if not re.fullmatch(r"\\[A-Za-z]+", found) or found[1:] in greek.split()
            }
            assert used <= {*defined, *free}, key


def test_a_coq_theorem_on_the_random_field_shows_what_it_assumes():
    formals = credited()
    assert "second and fourth moments" in coq.statement(formals["theorem-9/mean"])
    [data] = [g for g in formals["theorem-9/mean"]["glossary"] if "observations" in g["names"]]
    assert "second and fourth moments are those of N(0," in data["comment"]
    assert "moments" not in coq.statement(formals["theorem-1"])


def test_the_code_of_a_package_reached_through_a_link_is_found(tmp_path):
    (tmp_path / "link").symlink_to(PACKAGE)
    linked = FunctionType(closed_form.__code__, {})
    linked.__code__ = linked.__code__.replace(co_filename=f"{tmp_path}/link/paper/determinant.py")
    assert sources._excerpt(linked).file == "paper_repro/paper/determinant.py"
