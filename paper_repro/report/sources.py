"""Find the code behind a claim, and lay out source files for the report to show offline."""

import ast
import dataclasses
import functools
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from types import CodeType, FunctionType, MethodType, ModuleType
from typing import Any

import pygments
from pygments.formatters import HtmlFormatter
from pygments.lexers import get_lexer_by_name

from paper_repro.locations import COMPENDIUM, PACKAGE
from paper_repro.paper.notation import Notation
from paper_repro.verify.ledger import Entry
from paper_repro.verify.registry import all_claims, declaration

_FORMULAS, _SECTIONS = "paper_repro.paper.", "paper_repro.sections."


@dataclass(frozen=True)
class Excerpt:
    """The lines `first` to `last`, counted from 1, of `file`, which is a path in the repository."""

    name: str
    file: str
    first: int
    last: int

    @property
    def address(self) -> str:
        """Its place in the whole file's page, from the folder of `index.html`."""
        return f"source/{self.file}.html#L{self.first}"

    @property
    def html(self) -> str:
        return "\n".join(highlighted_lines(self.file)[self.first - 1 : self.last])


def _text(file: str) -> str:
    folder = PACKAGE.parent if file.startswith(PACKAGE.name) else COMPENDIUM
    return (folder / file).read_text(encoding="utf-8")


@functools.cache
def highlighted_lines(file: str) -> list[str]:
    """The HTML of each line of a Python or Coq file of the repository."""
    lexer = get_lexer_by_name("coq" if file.endswith(".v") else "python", stripnl=False)
    return pygments.highlight(_text(file), lexer, HtmlFormatter(nowrap=True)).splitlines()


@functools.cache
def definitions(file: str) -> dict[str, Excerpt]:
    """The functions, classes and methods of a Python file, by their qualified names."""

    def inside(node: ast.AST, prefix: str) -> Iterator[Excerpt]:
        for child in ast.iter_child_nodes(node):
            if isinstance(child, ast.FunctionDef | ast.ClassDef):
                # The report shows a claim's wording typeset, so its declaration is left out.
                kept = [d for d in child.decorator_list if not ast.unparse(d).startswith("claim(")]
                first = min(part.lineno for part in (child, *kept))
                yield Excerpt(prefix + child.name, file, first, child.end_lineno or first)
                yield from inside(child, f"{prefix}{child.name}.")

    return {excerpt.name: excerpt for excerpt in inside(ast.parse(_text(file)), "")}


def _excerpt(function: FunctionType) -> Excerpt:
    """A lambda or an inner function is shown within the statement that holds it."""
    code = function.__code__
    file = Path(code.co_filename).resolve().relative_to(PACKAGE.parent).as_posix()
    name = code.co_qualname.partition(".<locals>")[0]
    if name in definitions(file):
        return definitions(file)[name]
    holder = [node for node in ast.parse(_text(file)).body if node.lineno <= code.co_firstlineno][
        -1
    ]
    return Excerpt("", file, holder.lineno, holder.end_lineno or holder.lineno)


def _names_in(code: CodeType) -> Iterator[str]:
    yield from code.co_names
    for inner in code.co_consts:
        if isinstance(inner, CodeType):
            yield from _names_in(inner)


def _referred_to(value: Any) -> list[Any]:
    """The objects that a check, or something that it holds, may call."""
    if isinstance(value, FunctionType):
        enclosed = [cell.cell_contents for cell in value.__closure__ or ()]
        names = list(dict.fromkeys(_names_in(value.__code__)))
        if value.__module__.startswith(_FORMULAS):
            return [value.__globals__.get(name) for name in names if name.startswith("_")]
        if not value.__module__.startswith(_SECTIONS):
            return enclosed
        used = [value.__globals__[name] for name in names if name in value.__globals__]
        holders = [item for item in used if isinstance(item, ModuleType) and _is_ours(item)]
        members = [vars(item)[name] for item in holders for name in names if name in vars(item)]
        return [*enclosed, *used, *members]
    if isinstance(value, tuple | list):
        return list(value)
    if isinstance(value, MethodType):
        return [value.__func__, value.__self__]
    if isinstance(value, functools.partial):
        return [value.func, *value.args, *value.keywords.values()]
    if dataclasses.is_dataclass(value) and not isinstance(value, type):
        return [getattr(value, field.name) for field in dataclasses.fields(value)]
    return [value.__wrapped__] if callable(value) and hasattr(value, "__wrapped__") else []


def _is_ours(module: ModuleType) -> bool:
    return module.__name__.startswith((_FORMULAS, _SECTIONS))


def _functions_behind(check: Any) -> list[FunctionType]:
    """Nearest first. The search ends at a formula's own helpers, and at the framework."""
    reached, seen = [check], {id(check)}
    for value in reached:
        new = {id(item): item for item in _referred_to(value) if id(item) not in seen}
        seen |= new.keys()
        reached += new.values()
    functions = [value for value in reached if isinstance(value, FunctionType)]
    # Some formulas are methods, which a check calls on an object that it makes itself.
    in_checks = (each for each in functions if each.__module__.startswith(_SECTIONS))
    names = {name for each in in_checks for name in _names_in(each.__code__)}
    methods = [
        method
        for value in reached
        if isinstance(value, type) and value.__module__.startswith(_FORMULAS)
        for name, method in vars(value).items()
        if name in names and value is not Notation and isinstance(method, FunctionType)
    ]
    return [*methods, *functions]


@dataclass(frozen=True)
class ClaimCode:
    """The transcribed formulas that a claim's check calls, the check, and its Coq theorems."""

    formulas: list[Excerpt]
    checks: list[Excerpt]
    theorems: list[Excerpt]


def claim_code(entries: list[Entry]) -> ClaimCode:
    """The code behind these single checks together. A claim that no longer exists has none."""
    formulas, checks, known = [], [], _claim_ids()
    for entry in entries:
        if entry["id"] in known:
            functions = _functions_behind(declaration(entry["id"])["function"])
            formulas += [each for each in functions if each.__module__.startswith(_FORMULAS)]
            checks += [each for each in functions if each.__module__.startswith(_SECTIONS)][:1]
    theorems = [found for e in entries if e["formal"] for found in _theorems(e["formal"])]
    return ClaimCode(
        list(dict.fromkeys(map(_excerpt, formulas))),
        list(dict.fromkeys(map(_excerpt, checks))),
        list(dict.fromkeys(theorems)),
    )


@functools.cache
def _claim_ids() -> set[str]:
    return set(all_claims())


def _theorems(formal: dict[str, Any]) -> Iterator[Excerpt]:
    for name in formal["theorems"]:
        for number, line in enumerate(_text(formal["file"]).splitlines(), 1):
            if re.match(rf"\s*[A-Z]\w+ {re.escape(name)}(?![\w'])", line):
                yield Excerpt(name, formal["file"], number, number)
