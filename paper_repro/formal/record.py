"""What Coq accepted, as recorded by the target `formal`. Reading the record needs no Coq."""

import json
from pathlib import Path
from typing import Any

from paper_repro.formal.sources import FORMAL, digest, read_sources

RECORD = FORMAL / "record.json"


def credited(record: Path = RECORD) -> dict[str, dict[str, Any]]:
    """The recorded claims, or none unless the record is of the present formulas and proofs."""
    try:
        recorded = json.loads(record.read_text(encoding="utf-8"))
        if recorded["digest"] != digest(read_sources(record.parent), recorded["claims"]):
            return {}
        return {claim: found | {"recorded": True} for claim, found in recorded["claims"].items()}
    except Exception:
        # A miscopied formula may raise anything in the generator. Its claims are still to be run.
        return {}


# Read on import, before a mutation trial can patch a formula or start to record its calls.
_CREDITED = credited()


def formal_proof(claim_id: str, wording: str) -> dict[str, Any] | None:
    """The claim's `formal` field in the ledger, which docs/formal.md describes.

    None unless it is still worded as it was when Coq's statement was recorded for it.
    """
    found = dict(_CREDITED.get(claim_id, {}))
    if found.pop("wording", None) != wording:
        return None
    if "glossary" in found:
        found["definitions"] = "\n".join(each["text"] for each in found["glossary"])
    return found
