"""Markdown with TeX in it: its sentences, its links to claims, and its HTML."""

import functools
import html
import re
from collections.abc import Callable

import mistune

from paper_repro.verify.latex import for_github as for_github

LONG_SENTENCE = 10  # words

# Code comes first, so that a dollar sign inside it starts no maths.
_VERBATIM = re.compile(r"(?P<code>```.*?```|`[^`\n]+`)|\$\$.+?\$\$|(?<!\\)\$[^$]+\$", re.DOTALL)
_CLAIM_LINK = re.compile(r"\]\(claim:([^)\s]+)\)")


def _hide_maths(text: str) -> tuple[str, Callable[..., str]]:
    """The text with a token for each formula, and the function that puts the formulas back."""
    formulas: list[str] = []

    def hide(match: re.Match[str]) -> str:
        if match["code"]:
            return match[0]
        formulas.append(match[0])
        return f"\ue000{len(formulas) - 1}\ue001"

    def restore(hidden: str, escape: Callable[[str], str] = str) -> str:
        return re.sub("\ue000(\\d+)\ue001", lambda token: escape(formulas[int(token[1])]), hidden)

    return _VERBATIM.sub(hide, re.sub("[\ue000\ue001]", "", text)), restore


def paragraphs(text: str) -> list[list[str]]:
    """The sentences of each paragraph. A list or a table counts as one sentence."""
    hidden, restore = _hide_maths(text.strip("\n"))
    return [
        [restore(block)]
        if re.search(r"^\s*([-*] |\d+\. |\|)", block, re.MULTILINE)
        else [" ".join(restore(sentence).split()) for sentence in re.split(r"(?<=[.?])\s+", block)]
        for block in re.split(r"\n\s*\n", hidden)
        if block
    ]


def words(text: str) -> list[str]:
    """A formula counts as one word."""
    hidden, restore = _hide_maths(text)
    return [restore(word) for word in hidden.split()]


def cited_claims(text: str) -> list[str]:
    return list(dict.fromkeys(_CLAIM_LINK.findall(text)))


def link_claims(text: str, address: Callable[[str], str]) -> str:
    """Give each `[text](claim:id)` the address of its claim."""
    return _CLAIM_LINK.sub(lambda link: f"]({address(link[1])})", text)


@functools.cache
def _parser() -> mistune.Markdown:
    return mistune.create_markdown(escape=False, plugins=["table"])


def to_html(text: str) -> str:
    """The maths stays as TeX, for MathJax."""
    hidden, restore = _hide_maths(text)
    # A typeset formula is a box, after which a line could otherwise break before a comma.
    page = re.sub(
        "\ue000\\d+\ue001[.,;:)]+", r'<span class="tied">\g<0></span>', str(_parser()(hidden))
    )
    return restore(page, html.escape)
