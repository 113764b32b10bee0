"""Claims, the checks made of them, and the verdict that follows.

docs/checks.md states the rule for verdicts, and `judge` applies it.
"""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any, Literal

from paper_repro.verify.settings import Settings


class Verdict(StrEnum):
    """Ordered from best to worst."""

    HOLDS = "holds"
    CORRECTED = "corrected"
    REFUTED = "refuted"
    FAILED = "failed"


class Evidence(StrEnum):
    """Ordered from strongest to weakest."""

    PROVED = "proved"
    CERTIFIED = "certified"
    RATE = "rate"
    SIMULATED = "simulated"


class Proof(StrEnum):
    """Ordered from strongest to weakest. A claim with none rests on numerical evidence."""

    KERNEL = "kernel"
    ALGEBRA = "algebra"
    WRITTEN = "written"


@dataclass(frozen=True)
class Measurement:
    """A number held against regression: it may move by atol + rtol·|value| between machines."""

    value: float
    rtol: float = 1e-9
    atol: float = 0.0

    def __post_init__(self) -> None:
        if not math.isfinite(self.value):
            raise ValueError(f"a measurement must be finite, not {self.value}")


@dataclass(frozen=True)
class Witness:
    """Where a statement is false: the smallest case found, and both sides there.

    No single n refutes an order or a limit, so its witness is a quantity along a ladder of n.
    """

    at: Mapping[str, Any]
    printed: float
    true: float
    quantity: str = "value"


@dataclass(frozen=True)
class Check:
    """The outcome of testing one form of a statement.

    `method` says in Markdown what was compared with what; `parameters` is plain JSON data.
    """

    passed: bool
    evidence: Evidence
    method: str
    parameters: Mapping[str, Any] = field(default_factory=dict)
    measurements: Mapping[str, Measurement] = field(default_factory=dict)
    witness: Witness | None = None


@dataclass(frozen=True)
class Finding:
    """The check of a statement as printed and, where one is proposed, of its repair."""

    printed: Check
    repaired: Check | None = None


@dataclass(frozen=True)
class Erratum:
    """What to tell the reader if the printed form proves false. Every text is Markdown.

    A `slip` is mended by changing an index or an accent, or by leaving the first few values out of
    a range. It may be the transcription's. Any other defect is `substantive`: an error of
    mathematics.
    `consequence` says what happens to the later results. `repaired` is None if none is known.
    `summary` is one plain sentence for the front page, which lists the substantive errors.
    `follows_from` is the claim whose erratum describes the same defect, so that it is listed once.
    `range` holds the conditions that the repair adds, and `order` the order of its remainder.
    """

    kind: Literal["substantive", "slip"]
    printed: str
    repaired: str | None
    consequence: str
    summary: str = ""
    follows_from: str = ""
    range: str = ""
    order: str = ""


@dataclass(frozen=True)
class Claim:
    """One separately checkable statement. Without a `check`, it sums up its parts `id/…`.

    `uses` follows the paper's own proofs. `argument` links what the machine checked to the
    statement, or says why the evidence stops short of a proof. `equations` are the paper's
    numbered displays that this claim covers. `written_proof` is a complete proof in Markdown of
    the claim, as repaired, and of all its parts; it cites a claim as `[text](claim:id)`.
    `range` and `order` are those of `Scope`. `read_back` raises unless the displayed equations
    are the checked ones.

    Three texts tell the reader where the check and the paper part. `reading` says how we read what
    the paper leaves undefined or unstated. `unchecked` names the members of a display that the
    check leaves out. `gap` says what the paper's own argument for a true statement lacks.
    """

    id: str
    section: str
    title: str
    statement: str
    uses: tuple[str, ...] = ()
    equations: tuple[int, ...] = ()
    argument: str = ""
    written_proof: str = ""
    erratum: Erratum | None = None
    check: Callable[[Settings], Finding] | None = None
    range: str = ""
    order: str = ""
    read_back: Callable[[], None] | None = None
    reading: str = ""
    unchecked: str = ""
    gap: str = ""


def judge(claim: Claim, finding: Finding) -> Verdict:
    """Only a witness and a written erratum can blame the paper; any other miss is our failure."""
    if finding.printed.passed:
        return Verdict.HOLDS
    if claim.erratum is None or finding.printed.witness is None:
        return Verdict.FAILED
    if claim.erratum.repaired is None:
        return Verdict.REFUTED
    if finding.repaired is not None and finding.repaired.passed:
        return Verdict.CORRECTED
    return Verdict.FAILED
