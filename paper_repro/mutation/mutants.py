"""Generate mutants from the source of the formulas, their repairs and the sampler."""

import ast
import copy
import hashlib
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

from paper_repro.locations import PACKAGE
from paper_repro.verify.ledger.mutation_score import PRINTED, REPAIR, SAMPLER

# Symbols that a transcriber could take for one another.
_LOOKALIKES = {"alpha_1": "alpha_2", "tau_hat": "tau_tilde", "a": "a_tilde", "b": "b_tilde"}
_LOOKALIKES |= {second: first for first, second in _LOOKALIKES.items()}


@dataclass(frozen=True)
class Formula:
    """One function or method of a module that is mutated."""

    module: str
    qualname: str
    tree: ast.FunctionDef

    @property
    def name(self) -> str:
        return f"{self.module.rpartition('.')[2]}.{self.qualname}"


@dataclass(frozen=True)
class _OfCode:
    formula: Formula

    @property
    def subject(self) -> str:
        return self.formula.name

    @property
    def family(self) -> str:
        if self.formula.module.startswith("paper_repro.field."):
            return SAMPLER
        return REPAIR if self.formula.module.endswith("_repairs") else PRINTED


@dataclass(frozen=True)
class Planted(_OfCode):
    """A fault written by us: `line` goes before the formula's own code."""

    line: str
    description: str
    kind: str = "planted"

    @property
    def id(self) -> str:
        return f"{self.subject}:planted"

    def tree(self) -> ast.FunctionDef:
        return with_first_line(self.formula.tree, self.line)

    def change(self) -> str:
        return self.description


@dataclass(frozen=True)
class Mutant(_OfCode):
    """`replacement` takes the place of node number `position` in a walk of the formula."""

    kind: str
    position: int
    replacement: ast.expr

    @property
    def id(self) -> str:
        """Changes with the formula's code, so that an explanation cannot outlive its subject."""
        change = f"{ast.unparse(_body(self.formula.tree))} {self.position} {self.kind}"
        return f"{self.formula.name}:{hashlib.sha256(change.encode()).hexdigest()[:6]}"

    @property
    def target(self) -> ast.expr:
        node = list(ast.walk(self.formula.tree))[self.position]
        assert isinstance(node, ast.expr)
        return node

    def tree(self) -> ast.FunctionDef:
        tree = copy.deepcopy(self.formula.tree)
        target, replacement = list(ast.walk(tree))[self.position], copy.deepcopy(self.replacement)

        class Swap(ast.NodeTransformer):
            def visit(self, node: ast.AST) -> ast.AST:
                return replacement if node is target else self.generic_visit(node)

        Swap().visit(tree)
        return ast.fix_missing_locations(tree)

    def change(self, context: int = 24) -> str:
        """The code around the change, before and after."""
        old, new = (
            " ".join(ast.unparse(_body(tree)).split()) for tree in (self.formula.tree, self.tree())
        )
        first = next(k for k, (x, y) in enumerate(zip(old, new + " ", strict=False)) if x != y)
        window = slice(max(0, first - context), first + context)
        return f"{old[window].strip()}  →  {new[window].strip()}"


def with_first_line(function: ast.FunctionDef, line: str) -> ast.FunctionDef:
    changed = copy.copy(function)
    changed.body = [*ast.parse(line).body, *function.body]
    return changed


def _body(function: ast.FunctionDef) -> ast.Module:
    has_docstring = ast.get_docstring(function) is not None
    return ast.Module(function.body[has_docstring:], [])


def printed_files() -> list[Path]:
    """Our repairs are not transcriptions, so they are left out."""
    return sorted(f for f in (PACKAGE / "paper").glob("*.py") if not f.stem.endswith("_repairs"))


def formulas_in(module: str, source: str) -> Iterator[Formula]:
    for node in ast.parse(source).body:
        members = node.body if isinstance(node, ast.ClassDef) else [node]
        prefix = f"{node.name}." if isinstance(node, ast.ClassDef) else ""
        for member in members:
            if isinstance(member, ast.FunctionDef):
                yield Formula(module, prefix + member.name, member)


def formulas_of(files: Iterable[Path]) -> list[Formula]:
    modules = {f"paper_repro.{file.parent.name}.{file.stem}": file for file in files}
    return [f for name, file in modules.items() for f in formulas_in(name, file.read_text("utf-8"))]


def printed_formulas() -> list[Formula]:
    return formulas_of(printed_files())


def mutants_of(formula: Formula) -> list[Mutant]:
    positions = {id(node): position for position, node in enumerate(ast.walk(formula.tree))}
    return [
        Mutant(formula, kind, positions[id(node)], replacement)
        for statement in formula.tree.body
        for node, kind, replacement in _changes(statement, "coefficient")
    ]


def _changes(node: ast.AST, role: str) -> Iterator[tuple[ast.AST, str, ast.expr]]:
    """Every change at or under `node`; `role` is what a number would be at this place."""
    match node:
        case ast.Raise() | ast.Assert() | ast.arguments() | ast.If(body=[ast.Raise()], orelse=[]):
            return  # guards on the arguments are ours, not the paper's
        case ast.BinOp(left, ast.Add() | ast.Sub() as sign, right):
            flipped = ast.Sub() if isinstance(sign, ast.Add) else ast.Add()
            yield node, "sign", ast.BinOp(left, flipped, right)
        case ast.UnaryOp(ast.USub(), operand):
            yield node, "sign", operand
        case ast.Constant(int(number) | float(number)) if not isinstance(number, bool):
            # Many indices are 1 or 2, where a 3 would only crash.
            yield node, role, ast.Constant(1 if (role, number) == ("index", 2) else number + 1)
        case ast.Attribute(owner, name, ast.Load()) if name in _LOOKALIKES:
            yield node, "index", ast.Attribute(owner, _LOOKALIKES[name], ast.Load())
    for name, value in ast.iter_fields(node):
        for child in value if isinstance(value, list) else [value]:
            if isinstance(child, ast.AST) and name not in ("annotation", "returns"):
                yield from _changes(child, _role_of(node, name, child, role))


def _role_of(parent: ast.AST, field: str, child: ast.AST, inherited: str) -> str:
    if isinstance(parent, ast.BinOp) and isinstance(parent.op, ast.Pow) and field == "right":
        return "exponent"
    if isinstance(parent, ast.Compare) or field == "slice":
        return "index"
    if isinstance(parent, ast.Call) and field == "args":
        return "index" if _is_index_arithmetic(child) else "coefficient"
    return inherited


def _is_index_arithmetic(node: ast.AST) -> bool:
    other = (ast.Mult, ast.Div, ast.Pow, ast.Call, ast.Attribute)
    return not any(isinstance(part, other) for part in ast.walk(node))
