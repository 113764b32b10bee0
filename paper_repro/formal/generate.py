"""Write the formulas of `paper/` as Coq definitions, by running them on tracing numbers.

Each function becomes a definition of the same name, in a Coq module named after its file.
`p` becomes the two reals `w u`. An argument annotated `int`, and the position in a returned tuple,
become part of the name: `C(p, 6, 1)` is `appendix_b.C_6_1 w u`. A vector becomes a list of
reals, a `list[float]` becomes a set, and a formula that compares reals becomes a proposition.
"""

import inspect
import sys
from collections.abc import Callable, Iterable, Sequence
from contextlib import ExitStack
from functools import cached_property, partial
from graphlib import TopologicalSorter
from itertools import count
from types import SimpleNamespace
from typing import Any, get_args, get_origin
from unittest.mock import patch

from paper_repro.formal import sets
from paper_repro.formal.formulas import FORMULAS
from paper_repro.formal.tracing import (
    Integer,
    Proposition,
    Real,
    Vector,
    integer,
    length,
    product,
    real,
    trace,
    without_branches,
)
from paper_repro.paper import sums
from paper_repro.paper.notation import Notation

Formula = Callable[..., Any]

PACKAGE = "paper_repro.paper."
# At run time `Index` and `Number` are both `Any`, so an index is known by its name.
INDICES = {"d", "i", "j", "k", "l", "m", "n", "lag"}
HEADER = """(* Generated from paper_repro/paper by paper_repro.formal.generate. Do not edit. *)
From Loh Require Import Sums.
"""


def _apply(name: str, *arguments: str) -> Real:
    return Real(f"({' '.join([name, *arguments])})")


def _exp(x: Any) -> Real:
    return _apply("exp", real(x))


def _sqrt(x: Any) -> Real:
    return _apply("sqrt", real(x))


def _log(x: Any) -> Real:
    return _apply("ln", real(x))


def _element(name: str, *indices: Any) -> Real:
    return _apply(name, *(f"{integer(index)}%Z" for index in indices))


def is_vector(parameter: inspect.Parameter) -> bool:
    return get_origin(parameter.annotation) is Sequence


def _is_set(annotation: Any) -> bool:
    return bool(annotation == list[float])


def _bodies(formula: Formula, arguments: list[Any]) -> list[str]:
    """The text of each member. Only a formula that takes or returns a set may use `sets`."""
    if _is_set(inspect.signature(formula).return_annotation):
        run = sets.Comprehension()
        with patch.dict(formula.__globals__, range=run.range, ceil=sets.ceil, floor=sets.floor):
            return [without_branches(lambda: run.members(formula(*arguments)))]
    if any(isinstance(argument, sets.RealSet) for argument in arguments):
        with patch.dict(formula.__globals__, min=sets.minimisers):
            return [without_branches(lambda: formula(*arguments))]
    return trace(lambda: formula(*arguments))


def _type(body: str) -> str:
    if isinstance(body, sets.RealSet):
        return "R -> Prop"
    return "Prop" if isinstance(body, Proposition) else "R"


def arity(parameter: inspect.Parameter) -> int:
    """How many indices it takes: 1 for a `Sequence`, 2 for a `Matrix`, else 0."""
    return len(next(iter(get_args(parameter.annotation)), []))


def owner(formula: Formula) -> Any:
    """The class of a method."""
    return formula.__globals__[formula.__qualname__.split(".")[0]]


def coq_name(formula: Formula, labels: Iterable[int] = ()) -> str:
    name = formula.__qualname__.removeprefix("Notation.").replace(".", "_")
    return "_".join([f"{formula.__module__.removeprefix(PACKAGE)}.{name}", *map(str, labels)])


class Generator:
    def __init__(self) -> None:
        self.members: dict[str, list[str]] = {}
        self.definitions: dict[str, list[str]] = {}
        self.uses: dict[str, list[str]] = {}
        self._open: list[str] = []
        self._bound = count()
        symbols: dict[str, Any] = {}
        for name, member in vars(Notation).items():
            if isinstance(member, cached_property):
                symbols[name] = property(partial(self.call, member.func))
            elif inspect.isfunction(member) and name not in ("__init__", "alpha"):
                symbols[name] = lambda *arguments, f=member: self.call(f, *arguments)
        self.p = type("Symbols", (Notation,), symbols)(Real("w"), Real("u"), _sqrt)

    def define(self, formula: Formula, labels: dict[str, int]) -> list[str]:
        """Define `formula`, after all that it calls. Returns the name of each member."""
        name = coq_name(formula, labels.values())
        module = name.split(".")[0]
        if self._open and self._open[-1] != module:
            self.uses.setdefault(self._open[-1], []).append(module)
        if name not in self.members:
            parameters = [
                ("", labels[key]) if key in labels else self._parameter(formula, parameter)
                for key, parameter in inspect.signature(formula).parameters.items()
            ]
            binders = "".join(binder for binder, _ in parameters)
            self._open.append(module)
            bodies = _bodies(formula, [value for _, value in parameters])
            self._open.pop()
            names = [f"{name}_{k + 1}" for k in range(len(bodies))] if bodies[1:] else [name]
            self.members[name] = names
            self.definitions.setdefault(module, []).extend(
                f"Definition {member.split('.')[1]}{binders} : {_type(body)} :=\n  {body}."
                for member, body in zip(names, bodies, strict=True)
            )
        return self.members[name]

    def _parameter(self, formula: Formula, parameter: inspect.Parameter) -> tuple[str, Any]:
        """Its binder in Coq, and the value that stands for it in Python."""
        key = parameter.name
        if key == "p" or (key == "self" and owner(formula) is Notation):
            return " (w u : R)", self.p
        if key == "self":  # Theorems 6 and 7
            return " (w u : R) (n : Z)", owner(formula)(self.p, Integer("n"))
        if key == "fn":
            return "", SimpleNamespace(exp=_exp, sqrt=_sqrt, log=_log, pi=Real("PI"))
        if key == "log":
            return "", _log
        if _is_set(parameter.annotation):
            return f" ({key} : R -> Prop)", sets.RealSet(key)
        if is_vector(parameter):
            return f" ({key} : list R)", Vector(key)
        if arity(parameter):
            return f" ({key} : {'Z -> ' * arity(parameter)}R)", partial(_element, key)
        return (f" ({key} : Z)", Integer(key)) if key in INDICES else (f" ({key} : R)", Real(key))

    def call(self, formula: Formula, *arguments: Any) -> Any:
        """What one formula gets when it calls another: a reference to that one's definition."""
        labels, texts = {}, []
        parameters = inspect.signature(formula).parameters
        for (key, parameter), value in zip(parameters.items(), arguments, strict=True):
            if parameter.annotation is int and isinstance(value, int):
                labels[key] = value
            elif key == "fn" or value is _log:
                continue
            elif is_vector(parameter):
                texts.append(value.text)
            elif value is self.p:
                texts.append("w u")
            elif arity(parameter):
                texts.append(self._function(value, arity(parameter)))
            else:
                texts.append(integer(value) if key in INDICES else real(value))
        members = tuple(_apply(name, *texts) for name in self.define(formula, labels))
        return members if members[1:] else members[0]

    def _function(self, function: Formula, arity: int) -> str:
        names = [f"k{next(self._bound)}" for _ in range(arity)]
        [body] = trace(lambda: function(*map(Integer, names)))
        return f"(fun {' '.join(names)} : Z => {body})"

    def _fold(self, name: str, term: Formula, first: Any, last: Any) -> Real:
        return _apply(name, self._function(term, 1), integer(first), integer(last))

    def replacement(self, function: Formula) -> Formula:
        if function.__module__ == sums.__name__:
            return partial(self._fold, function.__name__)
        return partial(self.call, function)


def printed_v(formulas: Iterable[Formula] = FORMULAS) -> str:
    """The text of Printed.v. While it runs, the functions of `paper/` are replaced."""
    generator = Generator()
    with ExitStack() as replaced:
        for module in [m for name, m in sys.modules.items() if name.startswith(PACKAGE)]:
            math = SimpleNamespace(prod=product, log=_log)
            replaced.enter_context(patch.dict(vars(module), len=length, prod=product, math=math))
            for name, function in inspect.getmembers(module, inspect.isfunction):
                if function.__module__.startswith(PACKAGE):
                    stand_in = generator.replacement(function)
                    replaced.enter_context(patch.object(module, name, stand_in))
        for formula in formulas:
            generator.define(formula, {})
    order = TopologicalSorter(
        {name: generator.uses.get(name, []) for name in generator.definitions}
    )
    return HEADER + "".join(
        "\n".join([f"\nModule {name}.", *generator.definitions[name], f"End {name}.\n"])
        for name in order.static_order()
    )
