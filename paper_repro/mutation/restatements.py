"""Mutants of what a claim declares: each bound of its range, and the order of its remainder."""

import hashlib
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

from paper_repro.verify.ids import whole_id
from paper_repro.verify.latex import tokens
from paper_repro.verify.ledger.mutation_score import BOUNDED, NARROWER, STRONGER, WEAKER, WIDER
from paper_repro.verify.model import Claim
from paper_repro.verify.registry import declaration, restated

_RELATION = re.compile(r"\s*(\\le|\\ge|\\ne|<|>|=)\s*")
# The change in its right side that lets a comparison admit something new.
_WIDENING = {r"\le": 1, "<": 1, r"\ge": -1, ">": -1}


@dataclass(frozen=True)
class Restatement:
    """The claim `subject`, or its repair, with `new` for its range or its order (the `kind`)."""

    subject: str
    family: str
    kind: str
    old: str
    new: str
    in_repair: bool

    @property
    def id(self) -> str:
        return f"{self.subject}:{hashlib.sha256(self.change().encode()).hexdigest()[:6]}"

    def change(self) -> str:
        return f"{'repair, ' * self.in_repair}{self.kind} {self.old}  →  {self.new}"

    def concerns(self, claim: Claim) -> bool:
        """Parts inherit the range of their whole."""
        return self.subject in (claim.id, whole_id(claim.id))

    def applied_to(self, claim: Claim) -> Claim:
        changes: dict[str, Any] = {self.kind: self.new}
        if self.in_repair:
            changes = {"erratum": replace(declaration(self.subject)["erratum"], **changes)}
        changed = restated(self.subject, **changes)
        return changed if claim.id == self.subject else restated(claim.id, whole=changed)


def restatements_of(claim_id: str) -> Iterator[Restatement]:
    declared = declaration(claim_id)
    erratum = declared.get("erratum")
    for in_repair, fields in enumerate((declared, vars(erratum) if erratum else {})):
        for kind, changes in (("range", _ranges), ("order", _orders)):
            if old := fields.get(kind):
                for family, new in changes(old):
                    yield Restatement(claim_id, family, kind, old, new, bool(in_repair))
    if "n" in tokens(old := declared.get("range", "")):
        yield Restatement(claim_id, BOUNDED, "range", old, rf"{old}, n \le 7", False)


def _orders(order: str) -> list[tuple[str, str]]:
    if "w" in order:
        return [(STRONGER, rf"{order}\cdot w"), (WEAKER, f"{order}/w")]
    return [(STRONGER, f"{order}/n"), (WEAKER, rf"{order}\cdot n")]


def _ranges(text: str) -> Iterator[tuple[str, str]]:
    conditions = text.split(", ")
    for at, condition in enumerate(conditions):
        words = _RELATION.split(condition)
        for link in range(1, len(words), 2):
            step = _WIDENING.get(words[link])
            for family, shift in [(WIDER, step), (NARROWER, -step)] if step else [(WIDER, 1)]:
                moved = _with_link_moved(words, link, shift)
                yield family, ", ".join([*conditions[:at], moved, *conditions[at + 1 :]])


def _with_link_moved(words: list[str], link: int, shift: int) -> str:
    """The chain with one comparison off by one, and the others as they were."""
    if link == 1 and len(words) > 3:
        return " ".join([_plus(words[0], -shift), *words[1:]])
    head = " ".join([*words[: link + 1], _plus(words[link + 1], shift)])
    return head if link + 2 == len(words) else f"{head}, {' '.join(words[link + 1 :])}"


def _plus(member: str, shift: int) -> str:
    constant = re.search(r"(^|[+-])\d+$", member)
    rest = member[: constant.start()] if constant else member
    total = shift + int(constant[0] if constant else 0)
    return f"{rest}{total:+}".removesuffix("+0") if rest else str(total)
