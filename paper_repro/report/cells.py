"""The cells of an executed notebook as HTML, by nbconvert with our template."""

import ast
import re
from pathlib import Path

import nbformat
from nbconvert import HTMLExporter
from nbformat import NotebookNode

from paper_repro.locations import PACKAGE, TEMPLATES
from paper_repro.report.sources import Excerpt, definitions

_PLUMBING_TAGS = {"plumbing", "parameters", "injected-parameters"}


def convert(source: Path, root: str, has_user_text: bool) -> str:
    """`root` leads from the page to the folder of `index.html`.

    With `has_user_text`, a dollar sign in an HTML output starts no formula.
    """
    notebook = nbformat.read(source, as_version=4)
    imported = _imported(notebook)
    exporter = HTMLExporter(
        template_name="basic",
        template_file=str(TEMPLATES / "cells.html.j2"),
        exclude_anchor_links=True,
        filters={
            "is_plumbing": is_plumbing,
            "drawing_code": lambda cell: _drawing_code(cell, imported),
        },
    )
    resources = {"root": root, "has_user_text": has_user_text}
    return exporter.from_notebook_node(notebook, resources)[0]


def _statements(cell: NotebookNode) -> list[ast.stmt]:
    try:
        return ast.parse(cell.source).body
    except SyntaxError:  # IPython's own syntax, such as %time
        return []


def is_plumbing(cell: NotebookNode) -> bool:
    """Whether a code cell's source is folded: it has such a tag, or only calls `paper`."""
    statements = _statements(cell)
    only_shows = all(re.match(r"paper\.\w+\(", ast.unparse(each)) for each in statements)
    return bool(_PLUMBING_TAGS & set(cell.metadata.get("tags", ())) or (statements and only_shows))


def _imported(notebook: NotebookNode) -> dict[str, str]:
    """The full name of all that the notebook imports from the sections, by its local name."""
    return {
        alias.asname or alias.name: f"{statement.module}.{alias.name}"
        for cell in notebook.cells
        if cell.cell_type == "code"
        for statement in _statements(cell)
        if isinstance(statement, ast.ImportFrom)
        and (statement.module or "").startswith("paper_repro.sections")
        for alias in statement.names
    }


def _drawing_code(cell: NotebookNode, imported: dict[str, str]) -> list[Excerpt]:
    """The functions of the sections that a cell calls."""
    found = []
    for statement in _statements(cell):
        for call in (node for node in ast.walk(statement) if isinstance(node, ast.Call)):
            head, dot, rest = ast.unparse(call.func).partition(".")
            module, _, name = (imported.get(head, "") + dot + rest).rpartition(".")
            file = module.replace(".", "/") + ".py"
            if head in imported and (PACKAGE.parent / file).is_file() and name in definitions(file):
                found.append(definitions(file)[name])
    return list(dict.fromkeys(found))
