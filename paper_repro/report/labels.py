"""How claims, verdicts and numbers are named for a reader."""

import numbers
from collections.abc import Mapping
from typing import Any

from paper_repro.claims.ids import whole_id

VERDICT_MEANING = {
    "holds": "true as printed",
    "corrected": "false as printed, and a repair passes",
    "refuted": "false, with no repair",
    "failed": "our check did not pass or did not run",
}
EVIDENCE_MEANING = {
    "proved": "a symbolic proof for every n",
    "certified": "exact or ball arithmetic at the listed sizes, not a proof for every n",
    "rate": "the measured order of a remainder: numerical evidence, not a proof",
    "simulated": "Monte Carlo: numerical evidence, not a proof",
}
PROOF_MEANING = {
    "kernel": "Coq accepted the whole statement",
    "algebra": "our prover and ball arithmetic settle it for every n, up to a short written link",
    "written": "a full written proof, whose steps are claims where they can be",
    None: "numerical evidence only",
}


def label(claim_id: str) -> str:
    """`theorem-5/expansion` is part of "Theorem 5"."""
    kind, _, name = whole_id(claim_id).partition("-")
    if kind == "eq":
        return f"Equation ({name})"
    return {"step": "Proof step", "extension": "Our addition"}.get(kind, f"{kind.title()} {name}")


def show(value: Any, digits: int = 7) -> str:
    """A number, or JSON data made of numbers, as short plain text."""
    if isinstance(value, Mapping):
        return ", ".join(f"{name} = {show(item, digits)}" for name, item in value.items())
    if isinstance(value, list | tuple):
        return f"({', '.join(show(item, digits) for item in value)})"
    if isinstance(value, numbers.Real) and not isinstance(value, numbers.Integral):
        return f"{float(value):.{digits}g}"
    return str(value)


def describe_witness(witness: Mapping[str, Any]) -> str:
    printed, true = witness["printed"], witness["true"]
    digits = next((k for k in range(7, 17) if show(printed, k) != show(true, k)), 7)
    where = show(witness["at"]).replace("theta", "θ").replace("phi", "φ")
    quantity = "" if witness["quantity"] == "value" else f", {witness['quantity']}"
    return f"At {where}{quantity}: printed {show(printed, digits)}, true {show(true, digits)}."
