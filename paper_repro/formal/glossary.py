"""The definitions that a statement uses, from the cross-references that Coq writes."""

import re
from collections.abc import Iterable
from pathlib import Path

from paper_repro.formal.sources import GENERATED, Result, Sentence, Sources, module_of, sentences

_REFERENCE = re.compile(r"^R(\d+):\d+ (\S+) (\S+) (\S+) \w+$", re.M)
_DEFINITION = re.compile(r"^(?:def|abbrev|not|rec|proj|ind|constr) (\d+):\d+ (\S+) (\S+)$", re.M)


def _full_name(library: str, module: str, name: str) -> str:
    """A generated formula and its repair have one name, in two modules."""
    return f"{module}.{name}" if library == module_of(GENERATED) else f"{library}.{name}"


class Glossary:
    """Of compiled sources. What a generated definition uses in turn is in `paper_repro.paper`."""

    def __init__(self, sources: Sources, folder: Path) -> None:
        self._references: dict[str, list[tuple[int, str]]] = {}
        self._definitions: dict[str, tuple[str, Sentence]] = {}
        for file, text in sources.items():
            index = (folder / file).with_suffix(".glob").read_text(encoding="utf-8")
            self._references[file] = [
                (int(at), _full_name(*name)) for at, *name in _REFERENCE.findall(index)
            ]
            commands = sentences(text)
            for at, *name in _DEFINITION.findall(index):
                sentence = next(each for each in commands if int(at) < each.end)
                self._definitions[_full_name(module_of(file), *name)] = file, sentence

    def needed_by(self, theorems: Iterable[Result]) -> list[str]:
        """Each definition comes after those that it uses."""
        seen: set[tuple[str, Sentence]] = set()
        texts: list[str] = []

        def visit(file: str, sentence: Sentence) -> None:
            for at, name in self._references[file]:
                used = self._definitions.get(name)
                if sentence.start <= at < sentence.end and used and used not in seen:
                    seen.add(used)
                    if used[0] == GENERATED:
                        texts.append(f"(* paper/{name.partition('.')[0]}.py *)\n{used[1].text}")
                    else:
                        visit(*used)
                        texts.append(used[1].text)

        for theorem in theorems:
            visit(theorem.file, theorem.statement)
        return texts
