"""Run a claim's check and write the outcome as a ledger entry."""

import traceback
from collections.abc import Mapping
from dataclasses import asdict
from typing import Any, cast

from paper_repro.formal.record import formal_proof
from paper_repro.formal.sources import digest
from paper_repro.verify.latex import for_github
from paper_repro.verify.ledger.entry import Entry, ErratumRecord
from paper_repro.verify.model import Check, Claim, Evidence, Finding, Proof, Verdict, judge
from paper_repro.verify.registry import parts_of, whole_of
from paper_repro.verify.settings import Settings


def evaluate(claim: Claim, settings: Settings) -> list[Entry]:
    """The claim's entry, followed by those of its parts."""
    if claim.check is None:
        parts = [entry for part in parts_of(claim) for entry in evaluate(part, settings)]
        return [_summary_entry(claim, parts), *parts]
    try:
        if claim.read_back:
            claim.read_back()
        return [_checked_entry(claim, claim.check(settings))]
    except Exception:
        # One broken check must not hide the other verdicts; `failed` still fails the run.
        return [_entry(claim, Verdict.FAILED, None, error=traceback.format_exc())]


def words_of_whole(part: Claim) -> dict[str, Any]:
    """What the entry of a part's whole says, without checking the other parts."""
    entry: Mapping[str, Any] = _entry(whole_of(part), Verdict.FAILED, None)
    found_by_checks = ("verdict", "evidence", "proof", "read_back")
    return {name: value for name, value in entry.items() if name not in found_by_checks}


def wording(claim: Claim) -> str:
    """A digest of all that the claim asserts: its statement and range, its whole's, its repair."""
    texts = [
        (each.statement, each.range, each.erratum and each.erratum.repaired)
        for each in (whole_of(claim), claim)
    ]
    return digest([[" ".join((text or "").split()) for text in three] for three in texts])


def _entry(claim: Claim, verdict: Verdict, evidence: Evidence | None, **found: Any) -> Entry:
    blames_paper = verdict in (Verdict.CORRECTED, Verdict.REFUTED)
    erratum = claim.erratum if blames_paper else None
    proof = _proof(claim, verdict, evidence)
    entry: Entry = {
        "id": claim.id,
        "verdict": verdict.value,
        "evidence": evidence.value if evidence else None,
        "proof": proof,
        "section": claim.section,
        "title": claim.title,
        "statement": claim.statement,
        "range": claim.range or None,
        "order": claim.order or None,
        "read_back": claim.read_back is not None,
        "reading": claim.reading,
        "unchecked": claim.unchecked,
        "gap": claim.gap,
        "uses": list(claim.uses),
        "equations": list(claim.equations),
        "argument": claim.argument,
        "written_proof": claim.written_proof,
        "formal": formal_proof(claim.id, wording(claim)) if proof == Proof.KERNEL else None,
        "parts": [],
        "method": "",
        "repair_method": "",
        "parameters": {},
        "measurements": {},
        "witness": None,
        "erratum": cast(ErratumRecord, asdict(erratum)) if erratum else None,
        "error": None,
    }
    return _respelled({**entry, **found})


def _respelled(value: Any) -> Any:
    """The accepted ledger is committed, so GitHub must be able to typeset its texts."""
    if isinstance(value, dict):
        return {name: _respelled(item) for name, item in value.items()}
    return for_github(value) if isinstance(value, str) else value


def _proof(claim: Claim, verdict: Verdict, evidence: Evidence | None) -> str | None:
    """A written proof counts only while the numerical check that guards it passes."""
    if verdict not in (Verdict.HOLDS, Verdict.CORRECTED):
        return None
    if formal_proof(claim.id, wording(claim)):
        return Proof.KERNEL.value
    if evidence == Evidence.PROVED:
        return Proof.ALGEBRA.value
    return Proof.WRITTEN.value if claim.written_proof or whole_of(claim).written_proof else None


def _measurements(check: Check, prefix: str = "") -> dict[str, dict[str, float]]:
    return {
        prefix + name: {key: float(number) for key, number in asdict(measurement).items()}
        for name, measurement in check.measurements.items()
    }


def _checked_entry(claim: Claim, finding: Finding) -> Entry:
    verdict = judge(claim, finding)
    printed = finding.printed
    repaired = None if printed.passed else finding.repaired
    witness = None if printed.passed else printed.witness
    parameters, measurements = dict(printed.parameters), _measurements(printed)
    if repaired:
        parameters |= {
            f"repaired: {name}": value
            for name, value in repaired.parameters.items()
            if value != parameters.get(name)
        }
        measurements |= _measurements(repaired, "repaired: ")
    return _entry(
        claim,
        verdict,
        (repaired or printed).evidence,
        method=printed.method,
        repair_method=repaired.method if repaired else "",
        parameters=parameters,
        measurements=measurements,
        witness=asdict(witness) if witness else None,
    )


def _summary_entry(claim: Claim, parts: list[Entry]) -> Entry:
    if not parts:
        return _entry(claim, Verdict.FAILED, None, error="no check and no parts are registered")
    verdict = max((Verdict(part["verdict"]) for part in parts), key=list(Verdict).index)
    kinds = [Evidence(part["evidence"]) for part in parts if part["evidence"]]
    witnesses = [part["witness"] for part in parts if part["verdict"] == verdict]
    return _entry(
        claim,
        verdict,
        max(kinds, key=list(Evidence).index, default=None),
        proof=max((part["proof"] for part in parts), key=[*Proof, None].index),
        read_back=all(part["read_back"] for part in parts),
        parts=[part["id"] for part in parts],
        method="The worst verdict and the weakest evidence among its parts.",
        witness=witnesses[0],
    )
