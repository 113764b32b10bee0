"""Lists of reals whose length is not known, such as the sieve, as sets in Coq's syntax.

A set is a term of the type `R -> Prop`. Like `tracing.py`, this file is trusted.
"""

from collections.abc import Callable, Iterator
from typing import Any

from paper_repro.formal.tracing import Integer, Real, integer, real

# No Python name has a prime, so these cannot hide an argument of a formula.
_INDEX, _OTHER_INDEX, _MEMBER, _OTHER_MEMBER = "i'", "j'", "x'", "y'"


class RealSet(str):
    """The text of a set. It can be returned, or given to `minimisers`."""

    def __iter__(self) -> Iterator[str]:
        raise TypeError(f"a loop over {self} has no translation")


def floor(x: Any) -> Integer:
    """Stands for `math.floor`."""
    return Integer(f"(Int_part {real(x)})")


def ceil(x: Any) -> Integer:
    """Stands for `math.ceil`."""
    return Integer(f"(- {floor(-x).text})")


def minimisers(values: RealSet, key: Callable[[Real], Any]) -> RealSet:
    """Stands for `min`. Python breaks a tie, and this set has all who share it."""
    x, y = _MEMBER, _OTHER_MEMBER
    least = f"{real(key(Real(x)))} <= {real(key(Real(y)))}"
    return RealSet(f"(fun {x} => {values} {x} /\\ forall {y}, {values} {y} -> {least})")


class Comprehension:
    """One run of a formula that returns `[term(i) for i in range(first, stop)]`."""

    def __init__(self) -> None:
        self._ranges: list[str] = []

    def range(self, first: Any, stop: Any) -> list[Integer]:
        """Stands for `range`. Two indices show whether each gives a member of its own."""
        self._ranges.append(f"({integer(first)} <= {_INDEX} < {integer(stop)})%Z")
        return [Integer(_INDEX), Integer(_OTHER_INDEX)]

    def members(self, result: list[Any]) -> RealSet:
        terms = [real(member) for member in result]
        renamed = [term.replace(_INDEX, _OTHER_INDEX) for term in terms[:1]]
        if len(self._ranges) != 1 or terms[1:] != renamed or _OTHER_INDEX in terms[0]:
            raise TypeError("only a list with one term for each index of a range has a translation")
        condition = f"{self._ranges[0]} /\\ {_MEMBER} = {terms[0]}"
        return RealSet(f"(fun {_MEMBER} => exists {_INDEX} : Z, {condition})")
