"""A parser for the LaTeX of our statements. What it does not understand is an error.

A tree is a tuple that starts with its kind. The tree of a symbol is ("symbol", key, indices),
and its key has # for each index: τ̂_{k−1} has the key `\\hat\\tau_#`.
"""

import re
from collections.abc import Iterator
from functools import cache
from typing import Any

Tree = tuple[Any, ...]
Tokens = tuple[str, ...]

_LAYOUT = re.compile(
    r"\\\\|\\[,;! ]|\\(?:q?quad|[Bb]igg?[lr]?|left|right|times|cdot)(?![a-z])"
    r"|\\(?:begin|end)\{aligned\}|\{\}|&"
)
_CASES = re.compile(r"\\begin\{cases\}(.*?)\\end\{cases\}", re.DOTALL)
_TOKEN = re.compile(r"\\(?:hat|tilde|bar) ?(?:\\[A-Za-z]+|[A-Za-z])|\\[A-Za-z]+|\\.|\S")
_BRACKETS = {"(": ")", "[": "]", "{": "}", r"\{": r"\}", r"\lvert": r"\rvert", r"\cases": r"\stop"}
INEQUALITIES = {r"\le": "<=", r"\ge": ">=", "<": "<", ">": ">", r"\ne": "!="}
_COMPARISONS = INEQUALITIES | {"=": "=="}
_ENDS_A_TERM = {*_BRACKETS.values(), "+", "-", ",", ";", "=", ""}


@cache
def tokens(text: str) -> Tokens:
    """Without spacing, alignment, sizes of brackets or signs of multiplication."""

    def marked(cases: re.Match[str]) -> str:
        body = cases[1].replace("\\\\", r" \row ").replace("&", r" \if ")
        return rf" \cases {body} \stop "

    text = re.sub(r"\\(?:operatorname|mathrm)\{(\w+)\}", r"\\\1 ", _CASES.sub(marked, text))
    return tuple(_TOKEN.findall(_LAYOUT.sub(" ", text.replace(r"\tfrac", r"\frac"))))


def joined(words: Tokens, phrases: Tokens) -> Tokens:
    """With each phrase as one token, which keeps the phrase's own spelling."""
    for phrase in sorted(phrases, key=lambda phrase: -len(tokens(phrase))):
        run, at = tokens(phrase), 0
        while at < len(words):
            if words[at : at + len(run)] == run:
                words = (*words[:at], phrase, *words[at + len(run) :])
            at += 1
    return words


def split(words: Tokens, *separators: str) -> Iterator[Tokens]:
    """The non-empty stretches between the separators that stand outside all brackets."""
    depth = start = 0
    for at, word in enumerate((*words, separators[0])):
        depth += (word in _BRACKETS) - (word in _BRACKETS.values())
        if at == len(words) or (depth == 0 and word in separators):
            if at > start:
                yield words[start:at]
            start = at + 1


@cache
def parse(words: Tokens) -> Tree:
    parser = _Parser(words)
    tree = parser.expression()
    parser.take("")
    return tree


class _Parser:
    def __init__(self, words: Tokens) -> None:
        self.words, self.at = words, 0

    @property
    def next(self) -> str:
        return self.words[self.at] if self.at < len(self.words) else ""

    def take(self, expected: str | None = None) -> str:
        word = self.next
        if expected not in (None, word):
            raise self.confusion()
        self.at += 1
        return word

    def confusion(self) -> SyntaxError:
        return SyntaxError(f"cannot read {' '.join(self.words)} at token {self.at + 1}")

    def expression(self) -> Tree:
        tree = ("number", 0) if self.next in ("+", "-") else self.term()
        while self.next in ("+", "-"):
            tree = (self.take(), tree, self.term())
        return tree

    def term(self) -> Tree:
        factors = [self.factor()]
        while self.next not in _ENDS_A_TERM:
            if self.next == "/":
                self.take()
                # Whatever follows must end the term, since a/bc has two readings.
                return ("/", ("*", *factors), self.factor())
            factors.append(self.factor())
        return ("*", *factors) if len(factors) > 1 else factors[0]

    def factor(self) -> Tree:
        if self.next in (r"\sum", r"\prod"):
            kind = self.take()
            _, _, name, _ = self.take("_"), self.take("{"), self.take(), self.take("=")
            first, _, _ = self.expression(), self.take("}"), self.take("^")
            return (kind, name, first, self.argument(), self.term())
        if self.next.isdigit():
            digits = ""
            while self.next.isdigit():
                digits += self.take()
            return self.scripts(("number", int(digits)))
        return self.scripts(self.argument())

    def scripts(self, base: Tree) -> Tree:
        marks, shape, power = "", "", None
        indices: tuple[Tree, ...] = ()
        while self.next in ("_", "^", "'"):
            script = self.take()
            if script == "'" or self.next == "*":
                marks += "'" if script == "'" else script + self.take()
            elif script == "^" and power is None:
                power = self.argument()
            elif script == "_" and not shape:
                shape, indices = self.subscript()
            else:
                raise self.confusion()
        if base[0] == "symbol":
            base = ("symbol", base[1] + marks + shape, indices)
        elif shape == "_#,#" and not marks:
            base = ("entry", base, *indices)
        elif marks or shape:
            raise self.confusion()
        return ("^", base, power) if power else base

    def subscript(self) -> tuple[str, tuple[Tree, ...]]:
        if self.next != "{":
            return "_#", (self.argument(),)
        self.take()
        shape, indices = "_#", [self.expression()]
        while self.next in (",", ";"):
            shape += self.take() + "#"
            indices.append(self.expression())
        self.take("}")
        return shape, tuple(indices)

    def argument(self) -> Tree:
        """One token or one bracketed group, as TeX takes after ^ or \\frac."""
        if self.next in _ENDS_A_TERM:
            raise self.confusion()
        word = self.take()
        if word.isdigit():
            return ("number", int(word))
        if word == r"\frac":
            return ("/", self.argument(), self.argument())
        if word == r"\sqrt":
            return ("sqrt", self.argument())
        if word == r"\cases":
            return self.cases()
        if word not in _BRACKETS:
            return ("symbol", word, ())
        items = [self.expression()]
        while word == "(" and self.next == ",":
            self.take()
            items.append(self.expression())
        self.take(_BRACKETS[word])
        return ("abs" if word == r"\lvert" else "group", *items)

    def cases(self) -> Tree:
        end = self.words.index(r"\stop", self.at)
        rows = [split(row, r"\if") for row in split(self.words[self.at : end], r"\row")]
        self.at = end + 1
        return ("cases", *((parse(*split(value, ",")), when) for value, when in rows))


def is_condition(words: Tokens) -> bool:
    """Whether these are comparisons of sums of indices and integers, separated by commas."""
    return all(word in _COMPARISONS or word in "+-,." or word.isalnum() for word in words)


@cache
def predicate(words: Tokens, names: Tokens) -> Any:
    """A condition as a function of the indices `names`, which may be symbolic.

    It is compiled, because a check calls it on every tuple of indices.
    """
    if not is_condition(words) or {*filter(str.isalpha, words)} - {*names}:
        raise SyntaxError(f"{' '.join(words)} is no condition on {', '.join(names)}")
    clauses = ("".join(_COMPARISONS.get(w, w) for w in part) for part in split(words, ",", "."))
    return eval(f"lambda {', '.join(names)}: {' and '.join(clauses) or True}", {})
