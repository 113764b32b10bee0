"""Coq statements for a reader: each with the definitions of all its names, and links to them."""

import html
import re
from collections.abc import Iterable
from typing import Any
from urllib.parse import quote

from bs4 import BeautifulSoup, Tag

from paper_repro.report.markup import block

# What the names from Coq's own libraries mean. Ours are defined in each entry's glossary.
LIBRARY = {
    "R": "the real numbers",
    "Z": "the integers",
    "nat": "the natural numbers, from 0",
    "Prop": "the type of statements",
    "IZR": "an integer as a real number",
    "INR": "a natural number as a real number",
    "Rabs": "the absolute value of a real number",
    "exp": "the exponential function",
    "ln": "the natural logarithm",
    "sqrt": "the square root",
    "PI": "π",
    "Rplus": "the sum of two real numbers",
    "Rmult": "the product of two real numbers",
    "powerRZ": "a real number to an integer power",
    "Z.abs": "the absolute value of an integer",
    "Z.of_nat": "a natural number as an integer",
    "Z.to_nat": "an integer as a natural number, or 0 if it is negative",
    "nat_rect": "recursion on a natural number: a value at 0, and a step from each to the next",
    "derivable_pt_lim": "the statement that a function has a given derivative at a given point",
    "is_series": "the statement that a series converges to a given sum",
    "'M": "the type of matrices: `'M[R]_m` holds the real ones of size m × m",
    "\\matrix_": "the matrix with the given entries, whose indices count from 0",
    "\\det": "the determinant",
    "invmx": "the inverse of a matrix, or the matrix itself if it is singular",
    "inord": "a natural number as an index of a matrix",
    "Type": "the type of types",
    "'I": "the type of indices: `'I_n` holds 0, …, n − 1",
    "Ordinal": "a natural number as an index, with the proof that it is small enough",
    "enum": "the list of all members of a finite type, in order",
    "fieldType": "any field, such as the real numbers",
    "\\sum_": "the sum over all values of the index that follows",
    "\\prod_": "the product over all values of the index that follows",
    "*:": "a number times a matrix",
    "expn": "a natural number to a natural power",
    "%/": "the quotient of two natural numbers, rounded down",
    "%%": "the remainder of that division",
    ".+1": "the next natural number",
    "Rpower": "a positive number to a real power; Coq makes it 1 at the base 0",
    "list": "the type of finite lists",
    "length": "the number of items in a list",
    "map": "a function applied to each item of a list",
    "List.fold_right": "the items of a list combined by a function, starting from its end",
}

# MathComp joins an index to some of its names, as in 'I_n, and writes others as signs.
_WORD = re.compile(
    r"'[IM](?![A-Za-z])|\\(?:sum|prod|matrix)_|\*\*|\*:|%/|%%|\.\+1"
    r"|\\?[^\W\d_][\w']*(?:\.[^\W\d][\w']*)*"
)
_COMMENT_OR_WORD = re.compile(rf"(\(\* .*? \*\)|{_WORD.pattern})")

# The record that holds all that the theorems on estimation assume of the random field.
_DATA = "observations"
_ASSUMED = (
    rf"*Assumed of the data, in [`{_DATA}`](#coq-{_DATA})*. "
    r"Only that second and fourth moments match $N(0,\Sigma)$."
)


def words(text: str) -> list[str]:
    """The names and keywords of Coq text, in order."""
    return _WORD.findall(text)


def statement(formal: dict[str, Any]) -> str:
    """Markdown for the theorems of a ledger entry's `formal` field, with what they assume."""
    shown = block("coq-text", _fenced(formal["statement"]))
    return f"{shown}\n\n{_ASSUMED}" if _DATA in words(formal["statement"]) else shown


def definitions(formals: Iterable[dict[str, Any]]) -> str:
    """Markdown for all that these statements rest on: axioms, definitions and library names."""
    formals = list(formals)
    glossary = {item["text"]: item for formal in formals for item in _glossary(formal)}
    texts = [*glossary, *(formal["statement"] for formal in formals)]
    used = {word for text in texts for word in words(text)}
    axioms = sorted({f"`{axiom}`" for formal in formals for axiom in formal["axioms"]})
    library = [
        f'- <span id="coq-{html.escape(name)}"></span>`{name}` is {meaning}.'
        for name, meaning in LIBRARY.items()
        if name in used
    ]
    return "\n\n".join(
        [
            *map(_definition, glossary.values()),
            "These names come from Coq's libraries. Any other is a keyword or a bound variable.",
            "\n".join(library),
            f"Axioms used: {', '.join(axioms) or 'none'}.",
        ]
    )


def _glossary(formal: dict[str, Any]) -> list[dict[str, Any]]:
    """A ledger from an earlier release has its definitions as one text, without their names."""
    if "glossary" in formal:
        return formal["glossary"]
    commands = re.split(r"(?<=\.)\n(?=\S)", formal["definitions"])
    return [{"names": [], "text": text, "comment": ""} for text in commands if text]


def _definition(item: dict[str, Any]) -> str:
    anchors = "".join(f'<span id="coq-{html.escape(name)}"></span>' for name in item["names"])
    comment = f"(* {item['comment']} *)\n" if item["comment"] else ""
    return block("coq-text", anchors and f"<div>{anchors}</div>", _fenced(comment + item["text"]))


def _fenced(text: str) -> str:
    return f"```\n{text}\n```"


def link_names(page: BeautifulSoup) -> None:
    """Make each name in the page's Coq text a link to its definition on the same page."""
    defined = _defined_in(page)
    for holder in page.find_all(class_="coq-text"):
        here = _defined_in(holder)
        for code in holder.find_all("pre"):
            pieces = _COMMENT_OR_WORD.split(code.get_text().rstrip())
            code.clear()
            for piece in pieces:
                if piece in here:
                    code.append(page.new_tag("b", string=piece))
                elif piece in defined:
                    code.append(page.new_tag("a", href=f"#coq-{quote(piece)}", string=piece))
                else:
                    code.append(page.new_tag("i", string=piece) if piece[:3] == "(* " else piece)


def _defined_in(holder: Tag) -> set[str]:
    anchors = holder.find_all("span", id=re.compile("^coq-"))
    return {str(anchor["id"]).removeprefix("coq-") for anchor in anchors}
