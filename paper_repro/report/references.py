"""Turn the references in a page's prose, such as "Theorem 9", "(28)" and "step 3", into links."""

import html
import re
from collections.abc import Callable, Mapping

from bs4 import BeautifulSoup, Tag

from paper_repro.report.labels import claim_page
from paper_repro.verify.ids import whole_id
from paper_repro.verify.ledger import NUMBERED_EQUATIONS

_NUMBER = r"(?:A\.)?\d+"
_REFERENCE = re.compile(
    rf"""\$\$.+?\$\$ | (?<!\\)\$[^$]+\$
    | \b(?P<kind>Theorem|Proposition|Lemma|Figure|Table|[Ss]tep)(?P<plural>s)?\s
      (?P<numbers>{_NUMBER}(?(plural)(?:(?:–|,\s|\sand\s|\sto\s){_NUMBER})*))\b
      (?=(?P<of>\sof\sthe\sproof\sof\s(?:(?P<result>(?:Theorem|Lemma)\s{_NUMBER}))?)?)
    | (?P<appendix>Appendix\sB)
    | (?<![\w)])\((?P<equation>\d\d?)\)""",
    re.VERBOSE | re.DOTALL,
)
# Links cannot nest, `text` marks what a user wrote, and the rest is no prose.
_NOT_PROSE = {"a", "code", "pre", "svg", "summary", "title", "h1", "h2", "h3", "h4"}
_ABOUT_A_CLAIM = ("claim", "part", "account", "step")


def link_references(page: BeautifulSoup, root: str, places: Mapping[str, str]) -> None:
    """Change `page` in place. `root` leads from it to the folder of `index.html`.

    `places` has the address of each claim in its notebook, from that folder. A notebook is
    rendered before the others exist, so it passes none, and links to their claims' own pages.
    """
    _add_anchors(page)
    targets = _Targets(page, root, places)
    for text in page.find_all(string=_REFERENCE):
        if text.parent and _is_prose(text.parent):
            plain = html.escape(text, quote=False)
            linked = _REFERENCE.sub(targets.linker(text.parent), plain)
            if linked != plain:
                text.replace_with(BeautifulSoup(linked, "html.parser"))


def _is_prose(parent: Tag) -> bool:
    around = [parent, *parent.parents]
    names, classes = {tag.name for tag in around}, set().union(*map(_classes, around))
    is_value = "table" in names and "account" in classes
    is_own_number = parent.name == "strong" and "caption" in classes
    return not (names & _NOT_PROSE or "text" in classes or is_value or is_own_number)


def _add_anchors(page: BeautifulSoup) -> None:
    for proof in page.find_all(class_="proof", id=True):
        for lead in proof.select("p > strong:first-child"):
            if lead.parent and (number := re.match(r"(\d+)\. ", lead.get_text())):
                lead.parent["id"] = f"{proof['id']}-step-{number[1]}"
    for caption in page.find_all(class_="caption"):
        if name := re.match(r"\s*((?:Figure|Table) \d+)\.", caption.get_text()):
            caption["id"] = _id(name[1])


def _id(name: str) -> str:
    kind, number = name.split()
    return f"{kind.lower()}-{number}"


class _Targets:
    """Where the references of one page lead."""

    def __init__(self, page: BeautifulSoup, root: str, places: Mapping[str, str]) -> None:
        self._root, self._places = root, places
        self._ids = {str(tag["id"]) for tag in page.find_all(id=True)}

    def linker(self, parent: Tag) -> Callable[[re.Match[str]], str]:
        """What stands in place of a reference inside this element."""
        around = [tag for tag in (parent, *parent.parents) if tag.has_attr("id")]
        proof = next((str(tag["id"]) for tag in around if "proof" in _classes(tag)), "")
        own = {
            whole_id(str(tag["id"]).removeprefix("check-"))
            for tag in around
            if _classes(tag) & set(_ABOUT_A_CLAIM)
        }

        def link(text: str, address: str | None) -> str:
            leads_away = address and address.removeprefix("#") not in own
            return f'<a href="{address}">{text}</a>' if leads_away else text

        def replace(found: re.Match[str]) -> str:
            if found["appendix"]:
                return link(found[0], self._claim("appendix-B"))
            if found["equation"]:
                return link(found[0], self._equation(int(found["equation"])))
            if not found["kind"]:
                return found[0]
            # The first link takes in the word before its number.
            return re.sub(
                rf"(?:^\w+\s)?({_NUMBER})",
                lambda number: link(number[0], self._numbered(found, number[1], proof)),
                found[0],
            )

        return replace

    def _numbered(self, found: re.Match[str], number: str, proof: str) -> str | None:
        kind = found["kind"].lower()
        if kind in ("figure", "table"):
            return self._local(f"{kind}-{number}")
        if kind != "step":
            return self._claim(f"{kind}-{number}")
        if not found["of"]:
            return self._local(f"{proof}-step-{number}")
        if not found["result"]:
            return None
        result = _id(found["result"])
        anchor = f"proof-{result}-step-{number}"
        if result in self._places:
            return f"{self._root}{self._places[result].partition('#')[0]}#{anchor}"
        return self._local(anchor) or self._claim(result)

    def _local(self, anchor: str) -> str | None:
        return f"#{anchor}" if anchor in self._ids else None

    def _claim(self, claim_id: str) -> str | None:
        if self._places:
            return self._root + self._places[claim_id] if claim_id in self._places else None
        return self._local(claim_id) or self._root + claim_page(claim_id)

    def _equation(self, number: int) -> str | None:
        if number not in NUMBERED_EQUATIONS:
            return None
        known = self._places or self._ids
        own = sorted(key for key in known if re.fullmatch(rf"(theorem-\d+/)?eq-{number}", key))
        return self._claim(own[0]) if own else f"{self._root}equations.html#eq-{number}"


def _classes(tag: Tag) -> set[str]:
    return set(tag.get_attribute_list("class"))
