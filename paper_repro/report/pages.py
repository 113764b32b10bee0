"""HTML pages that need no network: the template environment, assets and notebooks."""

import functools
import json
import re
from pathlib import Path
from typing import Any

import jinja2
import pygments
from markupsafe import Markup
from pygments.formatters import HtmlFormatter
from pygments.lexers import PythonLexer

from paper_repro.locations import TEMPLATES
from paper_repro.report import labels, markup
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
        for name in ("basis", "cited", "heading", "label", "listed", "short_list", "show")
    } | {
        "counted": labels.count,
        "highlight": lambda code: Markup(pygments.highlight(code, PythonLexer(), HtmlFormatter())),
        "inline_markdown": _inline_markdown,
        "markdown": _markdown,
        "literal": lambda text: re.sub(r"([^\w\s]|_)", r"\\\1", text),
        "one_line": lambda text: " ".join(text.split()),
        "place": place,
        "plain": lambda text: re.sub(r"\x1b\[[0-9;]*m", "", text),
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


@jinja2.pass_context
def _markdown(context: jinja2.runtime.Context, text: str) -> Markup:
    def address(claim_id: str) -> str:
        entry = context["found"].by_id.get(claim_id)
        return place(entry) if entry else "index.html#claims"

    return Markup(markup.to_html(markup.link_claims(text, address)))


@jinja2.pass_context
def _inline_markdown(context: jinja2.runtime.Context, text: str) -> Markup:
    return Markup(str(_markdown(context, text)).strip().removeprefix("<p>").removesuffix("</p>"))


def write_page(path: Path, template: str, root: str = "", **context: Any) -> None:
    """`root` leads from the page to the folder of `index.html`."""
    page = environment().get_template(template).render(root=root, here=path.name, **context)
    path.write_text(page, encoding="utf-8")


def place(entry: dict[str, Any]) -> str:
    """Where a claim stands in its rendered notebook, from the folder of `index.html`."""
    return f"notebooks/{SECTIONS[entry['section']].notebook}.html#{entry['id']}"


def render_notebook(source: Path, page: Path) -> None:
    cells = json.loads(source.read_bytes())["cells"]
    body = environment().get_template("cells.html.j2").render(cells=cells)
    body = re.sub(r'(<a href="0\d_\w+)\.ipynb', r"\1.html", body)
    headings = re.findall(r"<h2>(.*?)</h2>", body)
    for number in range(1, len(headings) + 1):
        body = body.replace("<h2>", f'<h2 id="section-{number}">', 1)
    write_page(
        page,
        "notebook.html.j2",
        "../",
        title=next(spec.title for spec in SECTIONS.values() if spec.notebook == source.stem),
        body=Markup(body),
        headings=list(map(Markup, headings)),
        stem=source.stem,
    )
