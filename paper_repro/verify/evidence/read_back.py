"""Every equation of a statement must be a definition, or an equation that the check compares."""

import itertools
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import Any

from flint import arb, ctx, fmpq

from paper_repro.verify import latex
from paper_repro.verify.evidence.balls import TIGHT_BITS, coefficient_pairs
from paper_repro.verify.latex import Tokens, Tree
from paper_repro.verify.latex.values import Abbreviation, Symbols, holds, value
from paper_repro.verify.scope import Scope

BITS = 512
# The value at which the declared O(·) is read, so that its place in a formula is tested too.
REMAINDER = fmpq(3, 17)
# A definition is tried at these values of each index. The paper's l numbers the two roots.
_INDEX_VALUES, _ROOTS = range(-4, 5), (1, 2)
_RELATIONS = ("=", r"\to", *latex.INEQUALITIES)
_MATHS = re.compile(r"\$\$(.+?)\$\$|\$(.+?)\$", re.DOTALL)


@dataclass(frozen=True)
class Sample:
    """One point at which a statement is read.

    `chains` are the equations that the check compares there, each as its members' values. A
    chain with any other relation lists its relations too, in order: (x, "<", y).
    `symbols` gives the letters their values; a key of several tokens is matched as a phrase.
    `notation` does too, for those symbols whose definition a statement may spell out.
    """

    symbols: Symbols
    chains: Sequence[Sequence[Any]]
    notation: Symbols = field(default_factory=dict)


Shown = Callable[[Scope], Iterable[Sample]]


class Mismatch(ValueError):
    """The statement displays something other than what is checked."""


@dataclass(frozen=True)
class _Equation:
    """`condition` limits the indices of a definition."""

    text: str = field(repr=False)
    members: tuple[Tree, ...]
    relations: Tokens
    condition: Tokens

    @property
    def is_equality(self) -> bool:
        return set(self.relations) <= {"="}


def read_back(text: str, context: str, scope: Scope, shown: Shown) -> None:
    """Raise unless `text`, read after `context`, says at every sample what the check compares."""
    with ctx.workprec(BITS):
        count = 0
        for count, sample in enumerate(shown(scope), start=1):
            _read(text, context, scope, sample, with_definitions=count == 1)
    if not count:
        raise Mismatch("there is no point at which to read the statement")


def has_equation(text: str, scope: Scope) -> bool:
    return bool(_equations(text, scope.range, ()))


def _read(text: str, context: str, scope: Scope, sample: Sample, with_definitions: bool) -> None:
    symbols = {**sample.notation, **sample.symbols, f"O({scope.order})": REMAINDER}
    phrases = tuple(filter(_is_phrase, symbols))
    own = _equations(text, scope.range, phrases)
    asserted = []
    for equation in (*_equations(context, scope.range, phrases), *own):
        key, indices, arguments = _head(equation.members[0] if equation.is_equality else ())
        if key and key not in symbols and all(indices + arguments) and len(equation.members) == 2:
            symbols[key] = Abbreviation(indices, arguments, equation.members[1])
            if with_definitions:
                _test_abbreviation(equation, own)
        else:
            asserted.append((key, equation))
    if any(equation.condition and key not in sample.notation for key, equation in asserted):
        raise Mismatch("only a definition may have a condition that is not the declared range")
    if not any(equation in own for _, equation in asserted):
        raise Mismatch("the statement displays no equation that the check compares")
    for key, equation in asserted:
        if key not in sample.notation:
            _test_equation(equation, symbols, sample)
        elif with_definitions:
            _test_definition(equation, symbols)


def _test_equation(equation: _Equation, symbols: Symbols, sample: Sample) -> None:
    values = [value(member, symbols) for member in equation.members]

    def matches(chain: Sequence[Any]) -> bool:
        relations = tuple(item for item in chain if isinstance(item, str))
        if equation.is_equality:
            return not relations and _same_values(values, chain)
        return relations == equation.relations and all(map(_close, values, chain[::2]))

    if not any(map(matches, sample.chains)):
        at = {key: found for key, found in sample.symbols.items() if isinstance(found, int)}
        raise Mismatch(f"the check does not compare {equation.text} at {at}")


def _test_abbreviation(equation: _Equation, own: Sequence[_Equation]) -> None:
    """A misprinted name would otherwise pass for a new symbol."""
    key, indices, arguments = _head(equation.members[0])
    used = equation not in own or repr(own).count(repr(key)) > 1
    if not used or any(repr(name) not in repr(equation.members[1]) for name in indices + arguments):
        raise Mismatch(f"the symbol or an index of {equation.text} is never used")


def _test_definition(equation: _Equation, symbols: Symbols) -> None:
    names = [name for name in _head(equation.members[0])[1] if name]
    points = itertools.product(*(_ROOTS if name == "l" else _INDEX_VALUES for name in names))
    places = [{**symbols, **dict(zip(names, point, strict=True))} for point in points]
    inside = [place for place in places if holds(equation.condition, place)]
    values = ([value(member, place) for member in equation.members] for place in inside)
    if not inside or not all(_same_values(members, members[:1]) for members in values):
        raise Mismatch(f"the checked formulas do not use {equation.text}")


def _head(tree: Tree) -> tuple[str, list[str], list[str]]:
    """The key and the names in a left side such as P_k(i). An index that is no name gives ""."""

    def names(trees: Iterable[Tree]) -> list[str]:
        return [item[1] if item[0] == "symbol" else "" for item in trees]

    match tree:
        case ("symbol", key, indices):
            return key, names(indices), []
        case ("*", ("symbol", key, indices), ("group", *arguments)):
            return key, names(indices), names(arguments)
    return "", [], []


@cache
def _is_phrase(key: str) -> bool:
    return "#" not in key and len(latex.tokens(key)) > 1


@cache
def _equations(text: str, declared_range: str, phrases: Tokens) -> tuple[_Equation, ...]:
    """Those of every display, and of the maths in prose that has an equals sign."""
    conditions = set(latex.split(latex.tokens(declared_range), ","))
    return tuple(
        equation
        for display, inline in _MATHS.findall(text)
        if (words := latex.tokens(display or inline)) not in conditions
        and (display or len(list(latex.split(words, "="))) > 1)
        for equation in _clauses(latex.joined(words, phrases))
    )


def _clauses(words: Tokens) -> Iterator[_Equation]:
    clauses = list(latex.split(words, ",", "."))
    limits = [part for part in clauses if "=" not in part and latex.is_condition(part)]
    condition = tuple(word for limit in limits for word in (*limit, ","))
    for clause in (part for part in clauses if part not in limits):
        members = list(latex.split(clause, *_RELATIONS))
        ends = itertools.accumulate(len(member) + 1 for member in members[:-1])
        relations = tuple(clause[end - 1] for end in ends)
        yield _Equation(" ".join(clause), tuple(map(latex.parse, members)), relations, condition)


def _same_values(first: Sequence[Any], second: Sequence[Any]) -> bool:
    """Whether each value of either list is among those of the other."""
    return all(
        any(_close(one, other) for other in theirs)
        for ours, theirs in ((first, second), (second, first))
        for one in ours
    )


def _close(first: Any, second: Any) -> bool:
    if hasattr(first, "prec") != hasattr(second, "prec"):
        return False
    tolerance = arb(2) ** -TIGHT_BITS
    return all(
        abs(arb(one) - arb(other)) < tolerance * (abs(arb(other)) + tolerance)
        for one, other in coefficient_pairs(first, second)
    )
