"""The paper's symbols that its statements use without defining them."""

import functools
import re
from collections.abc import Iterable
from dataclasses import dataclass

import yaml

from paper_repro.locations import TEMPLATES
from paper_repro.report import markup
from paper_repro.verify.ledger import Entry


@dataclass(frozen=True)
class Symbol:
    """One item of `notation.yaml`, which explains the fields."""

    pattern: str
    meaning: str
    sections: list[str] | None = None
    stated_in: str = ""

    def occurs_in(self, text: str) -> bool:
        return any(re.search(self.pattern, _spaced(tex)) for tex in markup.formulas(text))


def _spaced(tex: str) -> str:
    r"""A space before each symbol, with its accent attached: ` \tilde{a}` or ` \tau_`."""
    tex = re.sub(r"\\(?:begin|end|text|mathrm)\{[^}]*\}", " ", tex)
    return re.sub(
        r"(?:(?P<accent>\\(?:tilde|hat|bar))\s*)?(?P<name>\\[A-Za-z]+|[A-Za-z])",
        lambda s: f" {s['accent']}{{{s['name']}}}" if s["accent"] else f" {s['name']}",
        "".join(re.sub(r"(\\[A-Za-z]+)\s+", r"\1 ", tex).splitlines()),
    )


@functools.cache
def symbols() -> list[Symbol]:
    """Every symbol, each after those that its meaning uses."""
    listed = yaml.safe_load((TEMPLATES / "notation.yaml").read_text(encoding="utf-8"))
    return [Symbol(**fields) for fields in listed]


def symbols_of(entries: Iterable[Entry]) -> list[Symbol]:
    """Those that the statements and errata of these entries use, directly or through another."""
    entries = list(entries)
    sections = {entry["section"] for entry in entries}
    texts = [entry["statement"] for entry in entries]
    for erratum in filter(None, (entry["erratum"] for entry in entries)):
        texts += [erratum["printed"], erratum["repaired"] or "", erratum["consequence"]]
    used: list[Symbol] = []
    for symbol in reversed(symbols()):
        applies = symbol.sections is None or sections & set(symbol.sections)
        if applies and any(map(symbol.occurs_in, texts)):
            used.insert(0, symbol)
            texts.append(symbol.meaning)
    return used
