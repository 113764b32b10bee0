"""The outcome of a mutation run, as stored in `mutation/*.json`."""

import hashlib
from collections import Counter
from dataclasses import asdict, dataclass
from pathlib import Path

from paper_repro.claims.files import read_json, write_json
from paper_repro.mutation.mutants import printed_files

CAUGHT = {
    "verdict": "caught: a verdict changed",
    "witness": "caught: the witness against a false formula changed",
    "error": "caught: the check raised an error",
}
HARMLESS = {
    "identical": "equivalent: SymPy proves the changed expression equal to the original",
    "equivalent": "equivalent, for a stated reason",
    "inside-remainder": "inside the claim's own remainder, for a stated reason",
}
UNEXPLAINED = {
    "survived": "survived, unexplained",
    "unfinished": "a check broke down or ran out of time",
    "unused": "no claim calls this formula",
}
MEANING = CAUGHT | HARMLESS | UNEXPLAINED


def formulas_digest() -> str:
    return hashlib.sha256(b"".join(file.read_bytes() for file in printed_files())).hexdigest()


@dataclass(frozen=True)
class Score:
    """`counts` is by outcome and `kinds` by sort of change; only uncaught mutants are listed."""

    generated: int
    formulas: int
    counts: dict[str, int]
    kinds: dict[str, int]
    uncaught: list[dict[str, str]]
    digest: str
    format_version: int = 1

    @classmethod
    def of(cls, results: list[dict[str, str]], generated: int) -> "Score":
        return cls(
            generated,
            len({result["formula"] for result in results}),
            dict(sorted(Counter(result["outcome"] for result in results).items())),
            dict(sorted(Counter(result["kind"] for result in results).items())),
            [result for result in results if result["outcome"] not in CAUGHT],
            formulas_digest(),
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
            f"{harmless} equivalent or inside a remainder, {unexplained} unexplained"
        )
