"""HTML pages that need no network: the template environment, and writing one page."""

import functools
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import jinja2
from bs4 import BeautifulSoup
from markupsafe import Markup
from nbconvert.filters.markdown_mistune import IPythonRenderer, MarkdownWithMath

from paper_repro.locations import TEMPLATES
from paper_repro.report import cells, coq, labels, markup, notation
from paper_repro.report.references import link_references
from paper_repro.verify.ledger import Entry
from paper_repro.verify.sections import SECTIONS


@functools.cache
def environment() -> jinja2.Environment:
    templates = jinja2.Environment(
        loader=jinja2.FileSystemLoader(TEMPLATES),
        autoescape=jinja2.select_autoescape(["html.j2"]),
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    templates.filters |= {
        name: getattr(labels, name)
        for name in (
            "basis",
            "cited",
            "heading",
            "label",
            "listed",
            "remarks",
            "short_list",
            "show",
        )
    } | {
        "claim_page": labels.claim_page,
        "coq_definitions": coq.definitions,
        "coq_statement": coq.statement,
        "counted": labels.count,
        "inline_markdown": _inline_markdown,
        "markdown": _markdown,
        "literal": lambda text: re.sub(r"([^\w\s]|_)", r"\\\1", text),
        "one_line": lambda text: " ".join(text.split()),
        "place": place,
        "symbols": notation.symbols_of,
        "witness": labels.describe_witness,
    }
    templates.globals |= {
        "sections": SECTIONS,
        "verdict_meaning": labels.VERDICT_MEANING,
        "evidence_meaning": labels.EVIDENCE_MEANING,
        "proof_meaning": labels.PROOF_MEANING,
        "proof_name": labels.PROOF_NAME | {None: "numerical only"},
    }
    return templates


@functools.cache
def _markdown_parser() -> MarkdownWithMath:
    return MarkdownWithMath(IPythonRenderer(escape=False, exclude_anchor_links=True))


@functools.cache
def markdown_to_html(text: str) -> str:
    """As nbconvert renders a notebook's Markdown. The maths stays as TeX, for MathJax."""
    return _markdown_parser().render(text)


@jinja2.pass_context
def _markdown(context: jinja2.runtime.Context, text: str) -> Markup:
    def address(claim_id: str) -> str:
        entry = context["found"].by_id.get(claim_id)
        return context["root"] + (place(entry) if entry else "index.html#claims")

    return Markup(markdown_to_html(markup.link_claims(text, address)))


@jinja2.pass_context
def _inline_markdown(context: jinja2.runtime.Context, text: str) -> Markup:
    return Markup(str(_markdown(context, text)).strip().removeprefix("<p>").removesuffix("</p>"))


def place(entry: Entry) -> str:
    """Where a claim stands in its rendered notebook, from the folder of `index.html`."""
    return f"notebooks/{SECTIONS[entry['section']].notebook}.html#{entry['id']}"


def write_page(
    path: Path, template: str, root: str = "", places: Mapping[str, str] = {}, **context: Any
) -> BeautifulSoup:
    """Fill the template, link the references and the Coq names in it, and return what was written.

    `root` leads from the page to the folder of `index.html`. `places` is as for `link_references`.
    """
    text = environment().get_template(template).render(root=root, here=path.name, **context)
    page = BeautifulSoup(text, "html.parser")
    link_references(page, root, places)
    coq.link_names(page)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(str(page), encoding="utf-8")
    return page


def render_notebook(source: Path, page: Path) -> None:
    """Write the executed notebook `source` as a page in the report's folder `notebooks/`."""
    spec = next(spec for spec in SECTIONS.values() if spec.notebook == source.stem)
    root = "../"
    body = BeautifulSoup(cells.convert(source, root, not spec.has_claims), "html.parser")
    for link in body.find_all("a", href=re.compile(r"^0\d_\w+\.ipynb")):
        link["href"] = str(link["href"]).replace(".ipynb", ".html")
    for number, heading in enumerate(body.select("h2"), 1):
        heading["id"] = f"section-{number}"
    # pandas leaves these empty, and a screen reader would announce each as a heading.
    for corner in body.select("th:empty"):
        corner.name = "td"
    _add_source_links(body, root)
    write_page(
        page,
        "notebook.html.j2",
        root,
        title=spec.title,
        body=Markup(body.decode()),
        headings=[Markup(heading.decode_contents()) for heading in body.select("h2")],
        stem=source.stem,
    )


def _add_source_links(body: BeautifulSoup, root: str) -> None:
    """They are no part of the notebook itself, since they lead to pages of the report."""
    links = environment().get_template("macros.html.j2").make_module({"root": root})
    for claim in body.select(".claim[id], .account[id]"):
        status = claim.select(".status")[0]
        claim_id = str(claim["id"]).removeprefix("check-")
        row = vars(links)["sources"](claim_id, "Coq" in status.get_text())
        status.insert_after(BeautifulSoup(row, "html.parser"))
