"""The definitions that a statement uses, from the cross-references that Coq writes."""

import re
from collections.abc import Iterable
from pathlib import Path

from paper_repro.formal.sources import GENERATED, Result, Sentence, Sources, module_of, sentences

_REFERENCE = re.compile(r"^R(\d+):\d+ (\S+) \S+ (\S+) \w+$", re.M)
_DEFINITION = re.compile(r"^(?:def|abbrev|not|rec|proj|ind|constr) (\d+):\d+ \S+ (\S+)$", re.M)


class Glossary:
    """Of compiled sources. What a generated definition uses in turn is in `paper_repro.paper`."""

    def __init__(self, sources: Sources, folder: Path) -> None:
        self._references: dict[str, list[tuple[int, str, str]]] = {}
        self._definitions: dict[tuple[str, str], tuple[str, Sentence]] = {}
        for file, text in sources.items():
            index = (folder / file).with_suffix(".glob").read_text(encoding="utf-8")
            self._references[file] = [
                (int(at), module, name) for at, module, name in _REFERENCE.findall(index)
            ]
            commands = sentences(text)
            for at, name in _DEFINITION.findall(index):
                sentence = next(each for each in commands if int(at) < each.end)
                self._definitions[module_of(file), name] = file, sentence

    def needed_by(self, theorems: Iterable[Result]) -> list[str]:
        """Each definition comes after those that it uses."""
        seen: set[tuple[str, Sentence]] = set()
        texts: list[str] = []

        def visit(file: str, sentence: Sentence) -> None:
            for at, module, name in self._references[file]:
                used = self._definitions.get((module, name))
                if sentence.start <= at < sentence.end and used and used not in seen:
                    seen.add(used)
                    if used[0] != GENERATED:
                        visit(*used)
                    texts.append(used[1].text)

        for theorem in theorems:
            visit(theorem.file, theorem.statement)
        return texts
