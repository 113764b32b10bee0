"""The definitions that statements use, from the cross-references that Coq writes.

In a Coq file, what a name means depends on the imports and on the variables in scope. The report
shows statements of many files together, so here each thing is spelled in one way of its own.
"""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import TypedDict

from paper_repro.formal.sources import (
    GENERATED,
    FormalError,
    Result,
    Sentence,
    Sources,
    module_of,
    sentences,
)

_REFERENCE = re.compile(r"^R(\d+):(\d+) (\S+) (\S+) (\S+) (\w+)$", re.M)
_INTRODUCTION = re.compile(
    r"^(def|prf|abbrev|not|rec|proj|ind|constr|binder) (\d+):(\d+) (\S+) (\S+)$", re.M
)
_COMMENT_ABOVE = re.compile(r"\(\*((?:(?!\(\*|\*\)).)*)\*\)\n\Z", re.S)
_VARIABLES = ("binder", "var")
# Every proof imports the paper's symbols, so these alone go without their module.
_SYMBOLS = "notation"


class Definition(TypedDict):
    """One Coq command, with the names that it introduces and the file that it comes from."""

    names: list[str]
    text: str
    comment: str
    file: str


@dataclass(frozen=True)
class _Mention:
    """A name in a file. `start` and `end` count bytes; `target` is (library, module, name)."""

    start: int
    end: int
    target: tuple[str, str, str]
    kind: str

    @property
    def spelling(self) -> str:
        library, module, name = self.target
        if self.kind == "not":
            return re.findall(r"'(.+?)'", name)[0]
        if self.kind in _VARIABLES:
            return name.partition(":")[0]
        is_formula = library == module_of(GENERATED) and module != _SYMBOLS
        return f"{module}.{name}" if is_formula else name


_Command = tuple[str, Sentence]  # with its file


class Glossary:
    """Of the statements of `theorems`, whose `sources` have been compiled in `folder`."""

    def __init__(self, sources: Sources, folder: Path, theorems: Iterable[Result]) -> None:
        self._sources = sources
        self._mentions: dict[str, list[_Mention]] = {}
        self._defined_by: dict[tuple[str, str, str], _Command] = {}
        self._introduced: dict[_Command, list[_Mention]] = {}
        for file in sources:
            self._read_index(file, (folder / file).with_suffix(".glob").read_text(encoding="utf-8"))
        self._taken: dict[str, _Command] = {}
        for command in self._used_by(theorems):
            for name in self._names(command):
                if self._taken.setdefault(name, command) != command:
                    files = f"formal/{self._taken[name][0]} and formal/{command[0]}"
                    raise FormalError(f"statements use two things named {name}, from {files}")

    def statement(self, theorem: Result) -> str:
        return self._respelled((theorem.file, theorem.statement))

    def definitions(self, theorems: Iterable[Result]) -> list[Definition]:
        """All that the statements use, directly or not. Each comes after those that it uses."""
        return [self._describe(command) for command in self._used_by(theorems)]

    def _read_index(self, file: str, index: str) -> None:
        mentions = [
            _Mention(int(start), int(last) + 1, (library, module, name), kind)
            for start, last, library, module, name, kind in _REFERENCE.findall(index)
        ]
        commands = sentences(self._sources[file])
        for kind, start, last, module, name in _INTRODUCTION.findall(index):
            mention = _Mention(int(start), int(last) + 1, (module_of(file), module, name), kind)
            mentions.append(mention)
            if kind != "binder":
                command = file, next(each for each in commands if mention.start < each.end)
                self._defined_by[mention.target] = command
                self._introduced.setdefault(command, []).append(mention)
        self._mentions[file] = sorted(mentions, key=lambda mention: mention.start)

    def _within(self, command: _Command) -> Iterator[_Mention]:
        file, sentence = command
        return (
            each for each in self._mentions[file] if sentence.start <= each.start < sentence.end
        )

    def _used_by(self, theorems: Iterable[Result]) -> list[_Command]:
        seen: set[_Command] = set()
        ordered: list[_Command] = []

        def visit(command: _Command) -> None:
            for mention in self._within(command):
                used = self._defined_by.get(mention.target)
                if used and used != command and used not in seen:
                    seen.add(used)
                    visit(used)
                    ordered.append(used)

        for theorem in theorems:
            visit((theorem.file, theorem.statement))
        return ordered

    def _names(self, command: _Command) -> list[str]:
        return [mention.spelling for mention in self._introduced[command]]

    def _respelled(self, command: _Command) -> str:
        """A variable that has the name of a definition gets an underscore."""
        sentence = command[1]
        spellings = {}
        for mention in self._within(command):
            span = mention.start - sentence.start, mention.end - sentence.start
            if mention.kind in _VARIABLES and mention.spelling in self._taken:
                spellings[span] = f"{mention.spelling}_"
            elif mention.kind != "not" and mention.target in self._defined_by:
                spellings[span] = mention.spelling
        text = bytearray(sentence.text.encode())
        for (start, end), spelling in sorted(spellings.items(), reverse=True):
            text[start:end] = spelling.encode()
        return text.decode()

    def _describe(self, command: _Command) -> Definition:
        file, sentence = command
        comment = _COMMENT_ABOVE.search(self._sources[file].encode()[: sentence.start].decode())
        module = self._introduced[command][0].target[1]
        return {
            "names": self._names(command),
            "text": self._respelled(command),
            "comment": " ".join(comment[1].split()) if comment else "",
            "file": f"paper_repro/paper/{module}.py" if file == GENERATED else f"formal/{file}",
        }
