"""The outcome of a mutation run, as stored in `mutation/*.json`."""

import hashlib
import re
from collections import Counter
from dataclasses import asdict, dataclass, field
from pathlib import Path

from paper_repro.locations import PACKAGE
from paper_repro.verify.ledger.files import read_json, write_json

PRINTED, REPAIR, SAMPLER = "printed formula", "repair", "sampler"
NARROWER, WIDER, BOUNDED = "narrower range", "wider range", "range of a few n"
WEAKER, STRONGER = "weaker order", "stronger order"
FAMILIES = (PRINTED, REPAIR, SAMPLER, WIDER, NARROWER, BOUNDED, STRONGER, WEAKER)
CAUGHT = {
    "verdict": "caught by a claim: its verdict changed",
    "witness": "caught by a claim: the witness against a false formula changed",
    "error": "caught by a claim: its check raised an error",
    "reading": "caught by reading back: the displayed formula is not the checked one",
    "regression": "caught by regression alone: still true, but not the accepted statement",
}
HARMLESS = {
    "identical": "equivalent: SymPy proves the changed expression equal to the original",
    "equivalent": "equivalent, for a stated reason",
    "inside-remainder": "inside the claim's own remainder, for a stated reason",
    "proved": "also true: the prover proves it, with any repair; regression reports the change",
    "beyond-the-check": "seen by regression alone, for a stated reason",
}
UNEXPLAINED = {
    "survived": "survived, unexplained",
    "unfinished": "a check broke down or ran out of time",
    "unused": "no claim calls this formula",
}
MEANING = CAUGHT | HARMLESS | UNEXPLAINED


def mutated_files() -> list[Path]:
    return [*sorted((PACKAGE / "paper").glob("*.py")), PACKAGE / "field" / "colouring.py"]


def formulas_digest() -> str:
    """Of all that is mutated. Ranges and orders are read as text, to spare importing the claims."""
    code = [file.read_bytes() for file in mutated_files()]
    claims = b"".join(file.read_bytes() for file in sorted(PACKAGE.glob("sections/*/claims/*.py")))
    declared = re.findall(rb'\b(?:range|order)=r?f?"[^"]*"', claims)
    return hashlib.sha256(b"".join(code + declared)).hexdigest()


def _tally(results: list[dict[str, str]], key: str) -> dict[str, int]:
    return dict(sorted(Counter(result[key] for result in results if key in result).items()))


@dataclass(frozen=True)
class Score:
    """`counts` is by outcome and `kinds` by sort of change; `families` has the counts of each.

    `catchers` counts what each claim's own check caught. Uncaught and planted mutants are listed.
    """

    generated: int
    formulas: int
    counts: dict[str, int]
    kinds: dict[str, int]
    uncaught: list[dict[str, str]]
    digest: str
    format_version: int = 1
    families: dict[str, dict[str, int]] = field(default_factory=dict)
    catchers: dict[str, int] = field(default_factory=dict)
    planted: list[dict[str, str]] = field(default_factory=list)

    @classmethod
    def of(cls, results: list[dict[str, str]], generated: int) -> "Score":
        families = sorted(_tally(results, "family"), key=FAMILIES.index)
        by_a_check = [r for r in results if r["outcome"] in ("verdict", "witness", "error")]
        return cls(
            generated,
            len({result["formula"] for result in results}),
            _tally(results, "outcome"),
            _tally(results, "kind"),
            [result for result in results if result["outcome"] not in CAUGHT],
            formulas_digest(),
            families={
                name: _tally([r for r in results if r.get("family") == name], "outcome")
                for name in families
            },
            catchers=_tally(by_a_check, "claim"),
            planted=[result for result in results if result["kind"] == "planted"],
        )

    @classmethod
    def read(cls, path: Path) -> "Score":
        return cls(**read_json(path))

    def write(self, path: Path) -> None:
        write_json(path, asdict(self))

    @property
    def tried(self) -> int:
        return sum(self.counts.values())

    def is_current(self) -> bool:
        """Whether the formulas are still those that were mutated."""
        return self.digest == formulas_digest()

    def problems(self) -> list[str]:
        return [
            f"mutant {result['id']} ({MEANING[result['outcome']]}): {result['change']}"
            for result in self.uncaught
            if result["outcome"] in UNEXPLAINED
        ]

    def describe(self) -> str:
        if not self.tried:
            return "not run (mutants = 0)"
        caught, harmless, unexplained = (
            sum(self.counts.get(outcome, 0) for outcome in group)
            for group in (CAUGHT, HARMLESS, UNEXPLAINED)
        )
        return (
            f"{self.tried} of {self.generated} mutants tried: {caught} caught, "
            f"{harmless} explained, {unexplained} unexplained"
        )
