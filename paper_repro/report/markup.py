"""Markdown with TeX in it: its sentences, its formulas and its links to claims."""

import re
from collections.abc import Callable

from paper_repro.verify.latex import for_github as for_github

LONG_SENTENCE = 10  # words

# Code comes first, so that a dollar sign inside it starts no maths.
_VERBATIM = re.compile(r"(?P<code>```.*?```|`[^`\n]+`)|\$\$.+?\$\$|(?<!\\)\$[^$]+\$", re.DOTALL)
_CLAIM_LINK = re.compile(r"\]\(claim:([^)\s]+)\)")


def _hide_maths(text: str) -> tuple[str, Callable[[str], str]]:
    """The text with a token for each formula, and the function that puts the formulas back."""
    formulas: list[str] = []

    def hide(match: re.Match[str]) -> str:
        if match["code"]:
            return match[0]
        formulas.append(match[0])
        return f"\ue000{len(formulas) - 1}\ue001"

    def restore(hidden: str) -> str:
        return re.sub("\ue000(\\d+)\ue001", lambda token: formulas[int(token[1])], hidden)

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


def formulas(text: str) -> list[str]:
    """The TeX of each formula, without its dollar signs."""
    return [found[0].strip("$") for found in _VERBATIM.finditer(text) if not found["code"]]


def block(css_class: str, *paragraphs: str, anchor: str = "") -> str:
    """Markdown inside an element that the site can style and link to."""
    opening = f'<div class="{css_class}"' + (f' id="{anchor}">' if anchor else ">")
    return "\n\n".join(filter(None, [opening, *paragraphs, "</div>"]))


def cited_claims(text: str) -> list[str]:
    return list(dict.fromkeys(_CLAIM_LINK.findall(text)))


def link_claims(text: str, address: Callable[[str], str]) -> str:
    """Give each `[text](claim:id)` the address of its claim."""
    return _CLAIM_LINK.sub(lambda link: f"]({address(link[1])})", text)
