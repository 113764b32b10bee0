"""One claim's record in the ledger. docs/ledger.md explains each field."""

from typing import Any, TypedDict


class MeasurementRecord(TypedDict):
    value: float
    rtol: float
    atol: float


class WitnessRecord(TypedDict):
    at: dict[str, Any]
    printed: float
    true: float
    quantity: str


class ErratumRecord(TypedDict):
    kind: str
    printed: str
    repaired: str | None
    consequence: str
    summary: str
    follows_from: str
    range: str
    order: str


class Entry(TypedDict):
    """A dictionary, since it is stored as JSON and notebooks read it by key."""

    id: str
    verdict: str
    evidence: str | None
    proof: str | None
    section: str
    title: str
    statement: str
    range: str | None
    order: str | None
    read_back: bool
    reading: str
    unchecked: str
    gap: str
    uses: list[str]
    equations: list[int]
    argument: str
    written_proof: str
    formal: dict[str, Any] | None
    parts: list[str]
    method: str
    repair_method: str
    parameters: dict[str, Any]
    measurements: dict[str, MeasurementRecord]
    witness: WitnessRecord | None
    erratum: ErratumRecord | None
    error: str | None


def erratum_of(entry: Entry) -> ErratumRecord:
    """The erratum of an entry that is known to have one."""
    if entry["erratum"] is None:
        raise ValueError(f"{entry['id']} has no erratum")
    return entry["erratum"]
