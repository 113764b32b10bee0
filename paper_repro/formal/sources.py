"""The Coq files that make up one check, and what can be read off their text."""

import hashlib
import json
import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path

from paper_repro.formal.generate import printed_v
from paper_repro.locations import COMPENDIUM

FORMAL = COMPENDIUM / "formal"
LIBRARY = "Loh"
GENERATED = "Generated/Printed.v"

# The text of each file, by its path under formal/.
Sources = Mapping[str, str]

_SHORTCUT = re.compile(
    r"\b(Admitted|Admit|admit|give_up|Abort|Axioms?|Parameters?|Conjectures?|Primitive"
    r"|bypass_check|Unset\s+\w+\s+Checking|Declare|Load)\b"
)
_TAG = re.compile(rb"\(\*\s*claim:(.*?)\*\)", re.S)
_THEOREM = re.compile(r"(?:Theorem|Lemma|Corollary|Proposition|Example)\s+([\w']+)")


class FormalError(Exception):
    """The proofs were not accepted."""


@dataclass(frozen=True)
class Sentence:
    """One command of a Coq file. `start` and `end` count bytes, as Coq does."""

    text: str
    start: int
    end: int


@dataclass(frozen=True)
class Result:
    """A theorem under a comment `(* claim: id, id *)`, which names the claims that it settles."""

    file: str
    name: str
    statement: Sentence
    claims: tuple[str, ...]


def read_sources(folder: Path = FORMAL) -> Sources:
    """The proofs in the folder, and the definitions that `paper_repro.paper` gives now."""
    proofs = {
        file.relative_to(folder).as_posix(): file.read_text(encoding="utf-8")
        for file in folder.rglob("*.v")
    }
    return dict(sorted((proofs | {GENERATED: printed_v()}).items()))


def digest(*parts: object) -> str:
    return hashlib.sha256(json.dumps(parts, sort_keys=True).encode()).hexdigest()


def module_of(file: str) -> str:
    return ".".join([LIBRARY, *file.removesuffix(".v").split("/")])


def _without_comments(text: str) -> bytes:
    """Blanks take the place of comments, which nest, so that positions stay as they are."""
    code = bytearray(text.encode())
    opened: list[int] = []
    for mark in re.finditer(rb'"[^"]*"|\(\*|\*\)', bytes(code)):
        if mark[0] == b"(*":
            opened.append(mark.start())
        elif mark[0] == b"*)" and opened:
            start = opened.pop()
            code[start : mark.end()] = b" " * (mark.end() - start)
    return bytes(code)


def _is_code_at(text: str, position: int) -> bool:
    """Whether that byte lies outside every comment that began before it."""
    data = text.encode()
    marked = (data[:position] + b"!" + data[position:]).decode()
    return _without_comments(marked)[position] == ord("!")


def sentences(text: str) -> list[Sentence]:
    found = re.finditer(rb'(?=\S)(?:"[^"]*"|[^"])*?(?<!\.)\.(?=\s|\Z)', _without_comments(text))
    data = text.encode()
    return [Sentence(data[slice(*each.span())].decode(), *each.span()) for each in found]


def reject_shortcuts(sources: Sources) -> None:
    """An early, plain refusal. `Print Assumptions` is what no shortcut gets past."""
    for file, text in sources.items():
        if word := _SHORTCUT.search(_without_comments(text).decode()):
            raise FormalError(f"formal/{file} uses `{word[0]}`, which no proof here may use")


def results(sources: Sources) -> Iterator[Result]:
    for file, text in sources.items():
        commands = sentences(text)
        for tag in _TAG.finditer(text.encode()):
            if not _is_code_at(text, tag.start()):
                continue  # the tag is itself commented out
            claims = tuple(re.findall(r"[^\s,]+", tag[1].decode()))
            below = next((each for each in commands if each.start >= tag.end()), None)
            if below is None or not (theorem := _THEOREM.match(below.text)):
                raise FormalError(f"in formal/{file}, no theorem follows {tag[0].decode()}")
            before = [each.text.split()[0] for each in commands if each.end <= below.start]
            if before.count("Section") + before.count("Module") > before.count("End"):
                raise FormalError(
                    f"in formal/{file}, {theorem[1]} is inside a section or a module, "
                    "so its text may not show all of its hypotheses"
                )
            yield Result(file, theorem[1], below, claims)


def require_examples(sources: Sources, theorems: Iterable[Result]) -> None:
    """A theorem whose hypotheses contradict each other would say nothing."""
    for theorem in theorems:
        name = re.escape(theorem.name)
        code = _without_comments(sources[theorem.file]).decode()
        if not re.search(rf"\bExample\s+{name}_applies\s*:=\s*{name}[\s.]", code):
            raise FormalError(
                f"formal/{theorem.file} does not show that the hypotheses of {theorem.name} can "
                f"be met: add `Example {theorem.name}_applies := {theorem.name} ...`"
            )
