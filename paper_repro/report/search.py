"""The index behind the report's search: every sentence, under the nearest place with an anchor."""

import json
import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import TypedDict

from bs4 import BeautifulSoup, Tag

from paper_repro.report import markup

_BLOCKS = ["p", "li", "tr", "dt", "dd", "pre", "h1", "h2", "h3", "h4", "summary", "figcaption"]
_NOT_CONTENT = "aside, style, svg, .sources, .drawn-by, .plumbing"
_LITERAL = "code, pre, .text"


class Passage(TypedDict):
    """`sentences` keep their formulas as TeX between dollar signs."""

    address: str
    page: str
    heading: str
    sentences: list[str]


def script(pages: Mapping[str, BeautifulSoup]) -> str:
    """The index of these pages, by address. It is a script, as `file://` allows no fetching."""
    passages = [passage for address, page in pages.items() for passage in _passages(address, page)]
    return f"const SEARCH_INDEX = {json.dumps(passages, ensure_ascii=False)};\n"


def _passages(address: str, page: BeautifulSoup) -> Iterator[Passage]:
    title = _plain(page.select("h1")[0])
    places = {tag["id"]: tag for tag in page.find_all(id=True)}
    for anchor, blocks in _blocks_by_anchor(page).items():
        sentences = [
            sentence
            for block in blocks.values()
            for paragraph in markup.paragraphs(" ".join("".join(block).split()))
            for sentence in paragraph
        ]
        if sentences:
            heading = _heading(places[anchor]) if anchor else title
            place = f"{address}#{anchor}" if anchor else address
            yield {"address": place, "page": title, "heading": heading, "sentences": sentences}


def _blocks_by_anchor(page: BeautifulSoup) -> dict[str, dict[int, list[str]]]:
    """The pieces of text of each paragraph, under the id around it or the heading before it."""
    skipped, literal = (
        {id(text) for tag in page.select(selector) for text in tag.find_all(string=True)}
        for selector in (_NOT_CONTENT, _LITERAL)
    )
    found: dict[str, dict[int, list[str]]] = defaultdict(lambda: defaultdict(list))
    section = ""
    for text in page.select("main")[0].find_all(string=True):
        if id(text) in skipped:
            continue
        around = list(text.parents)
        block = next((tag for tag in around if tag.name in _BLOCKS), around[0])
        holder = next(tag for tag in around if tag.has_attr("id") and tag.name != "p")
        if holder.name == "h2":
            section = str(holder["id"])
        anchor = section if holder.name == "main" else str(holder["id"])
        piece = re.sub(r"[\\$]", r"\\\g<0>", text) if id(text) in literal else text
        cell = next((tag for tag in around if tag.name in ("td", "th")), None)
        starts_cell = cell is not None and cell.find(string=True) is text
        found[anchor][id(block)].append(" " * starts_cell + piece)
    return found


def _heading(place: Tag) -> str:
    anchor = str(place["id"])
    if place.name == "h2":
        return _plain(place)
    if anchor.startswith("cell-"):
        return "Code"
    title = place.find(["h3", "h4", "strong", "summary", "th", "a"])
    kind = {"check": " (check)", "proof": " (proof)"}.get(anchor.partition("-")[0], "")
    return _plain(title if isinstance(title, Tag) else place) + kind


def _plain(tag: Tag) -> str:
    return " ".join(tag.get_text().split()).rstrip(".")
