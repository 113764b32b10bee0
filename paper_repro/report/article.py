"""The article: a Markdown template filled from the run, then pandoc to Typst, then PDF."""

import functools
import re
import shutil
import tempfile
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import pypandoc
import typst

from paper_repro.locations import TEMPLATES
from paper_repro.report import markup
from paper_repro.report.findings import Findings, outcome
from paper_repro.report.pages import environment
from paper_repro.verify.ids import is_named_result, whole_id
from paper_repro.verify.ledger import Entry

# Claims are written for CommonMark, where none of these has a meaning.
_DIALECT = "markdown-citations-subscript-superscript-raw_tex-fancy_lists-auto_identifiers"


def proofs_in_order(found: Findings) -> list[Entry]:
    """The claims that have a written proof, each after those that its proof cites."""
    seen: set[str] = set()
    order: list[Entry] = []

    def visit(entry: Entry | None) -> None:
        if entry and entry["id"] not in seen:
            seen.add(entry["id"])
            for key in markup.cited_claims(entry["written_proof"]):
                visit(found.by_id.get(key))
                visit(found.by_id.get(whole_id(key)))
            order.append(entry)

    for entry in found.by_id.values():
        if entry["written_proof"]:
            visit(entry)
    return [entry for entry in order if entry["written_proof"]]


def _cited_steps(found: Findings, proofs: Sequence[Entry]) -> list[Entry]:
    """What the proofs cite that is neither proved in writing nor in the table of verdicts."""
    cited = {whole_id(k) for entry in proofs for k in markup.cited_claims(entry["written_proof"])}
    return [
        entry
        for key, entry in found.by_id.items()
        if key in cited and not entry["written_proof"] and not is_named_result(key)
    ]


def manuscript(context: Mapping[str, Any]) -> str:
    """The article in pandoc's Markdown. A link to a claim that it does not print becomes text."""
    proofs = proofs_in_order(context["found"])
    cited = _cited_steps(context["found"], proofs)
    numbers = {entry["id"]: f"P{k}" for k, entry in enumerate(proofs, 1)}
    numbers |= {entry["id"]: f"S{k}" for k, entry in enumerate(cited, 1)}
    template = environment().get_template("article.md.j2")
    text = template.render(context, proofs=proofs, cited=cited, numbers=numbers, outcome=outcome)

    def mark(link: re.Match[str]) -> str:
        key = link["id"] if link["id"] in numbers else whole_id(link["id"])
        if key not in numbers:
            return link["text"]
        return f"{link['text']} [\\[§{numbers[key]}\\]](#section-{numbers[key]})"

    return re.sub(r"\[(?P<text>(?:\$[^$]+\$|[^][$])*)\]\(claim:(?P<id>[^)\s]+)\)", mark, text)


def _as_one_word(letters: re.Match[str]) -> str:
    return f'"{letters[1].replace(" ", "")}"'


def _spaced_as_in_tex(formula: re.Match[str]) -> str:
    """Pandoc makes a big bracket a scaled box, a name plain text and a bar a spaced relation."""
    text = re.sub(r"upright\(((?:[A-Za-z] )+[A-Za-z])\)", _as_one_word, formula[0])
    text = re.sub(r'(?<!upright\()"([A-Za-z]+)"', r'op("\1")', text)
    text = re.sub(
        r"#scale\(x: (\d+)%, y: \d+%\)\[\\?(.)\]",
        lambda big: f"stretch(\\{big[2]}, size: #{int(big[1]) / 100}em)",
        text,
    )
    text = re.sub(r"\bparallel\b", 'class("normal", bar.v.double)', text)
    text = re.sub(r"stretch\(\\\|[^)]*\)|\\\|", r' class("normal", \g<0>)', text)
    return text.replace("square.stroked.tiny", "square.stroked")


@functools.lru_cache(maxsize=1)
def _as_typst(text: str) -> str:
    body = pypandoc.convert_text(
        text,
        "typst",
        _DIALECT,
        # Otherwise a formula that pandoc cannot read would be printed as its source.
        extra_args=["--fail-if-warnings", "--wrap=none"],
        verify_format=False,
    )
    body = re.sub(r"(?s)(?<!\\)\$.+?(?<!\\)\$", _spaced_as_in_tex, body)
    body = re.sub(r"(?<=\d)'s\b", "’s", body)  # after a digit, Typst would set a prime
    return f'#import "style.typ": *\n#show: article\n{body}'


def write_source(context: Mapping[str, Any], folder: Path) -> Path:
    """Write the article's editable source, and return the file that Typst compiles to the PDF."""
    folder.mkdir(parents=True, exist_ok=True)
    for stem, picture in context["pictures"].items():
        (folder / f"{stem}.png").write_bytes(picture.png)
    shutil.copyfile(TEMPLATES / "article.typ", folder / "style.typ")
    shutil.copyfile(TEMPLATES / "references.bib", folder / "references.bib")
    text = manuscript(context)
    (folder / "article.md").write_text(text, encoding="utf-8")
    (folder / "article.typ").write_text(_as_typst(text), encoding="utf-8")
    return folder / "article.typ"


def typeset(context: Mapping[str, Any]) -> bytes:
    """The PDF, from what `read_run` gives."""
    with tempfile.TemporaryDirectory() as folder:
        return typst.compile(str(write_source(context, Path(folder))), ignore_system_fonts=True)
