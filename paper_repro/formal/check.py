"""Have Coq check the proofs, ask it what they assume, and describe what it accepted."""

import re
from collections.abc import Collection
from pathlib import Path
from typing import Any

from paper_repro.formal.build import build, printed_by
from paper_repro.formal.glossary import Glossary
from paper_repro.formal.sources import (
    FormalError,
    Result,
    Sources,
    digest,
    module_of,
    reject_shortcuts,
    results,
)

ALLOWED_AXIOMS = {
    # Coq's standard library builds the real numbers on these four.
    "ClassicalDedekindReals.sig_forall_dec",
    "ClassicalDedekindReals.sig_not_dec",
    "Classical_Prop.classic",
    "FunctionalExtensionality.functional_extensionality_dep",
    # MathComp needs this form of choice to treat them as one of its fields.
    "Epsilon.epsilon_statement",
}


def check(sources: Sources, folder: Path, jobs: int, claim_ids: Collection[str]) -> dict[str, Any]:
    """The record of a successful check. It depends on neither the machine nor the time."""
    reject_shortcuts(sources)
    theorems = list(results(sources))
    settled = sorted({claim for theorem in theorems for claim in theorem.claims})
    if unknown := [claim for claim in settled if claim not in claim_ids]:
        raise FormalError(f"a theorem is tagged {unknown[0]}, which is no claim that has a check")

    files = sorted({theorem.file for theorem in theorems})
    questions = {f"Assumptions/{file}": _question(file, theorems) for file in files}
    build({**sources, **questions}, folder, jobs)
    axioms = {file: _axioms(file, printed_by(f"Assumptions/{file}", folder)) for file in files}
    glossary = Glossary(sources, folder)

    def describe(own: list[Result]) -> dict[str, Any]:
        return {
            "file": f"formal/{own[0].file}",
            "theorems": [theorem.name for theorem in own],
            "statement": "\n\n".join(theorem.statement.text for theorem in own),
            "definitions": "\n".join(glossary.needed_by(own)),
            "axioms": sorted({axiom for theorem in own for axiom in axioms[theorem.file]}),
        }

    return {
        "digest": digest(sources),
        "claims": {
            claim: describe([theorem for theorem in theorems if claim in theorem.claims])
            for claim in settled
        },
    }


def _question(file: str, theorems: list[Result]) -> str:
    """One question for all results of a file, since each walks the libraries anew."""
    module = module_of(file)
    uses = "".join(f"let x := @{module}.{each.name} in " for each in theorems if each.file == file)
    return f"Require {module}.\nDefinition results := {uses}tt.\nPrint Assumptions results.\n"


def _axioms(file: str, answer: str) -> set[str]:
    if answer.strip() == "Closed under the global context":
        return set()
    # An assumption starts a line, and the rest of its type is indented.
    heading, *assumed = re.findall(r"^\S+", answer, re.M) or [""]
    if heading != "Axioms:":
        raise FormalError(f"cannot read what formal/{file} assumes:\n{answer}")
    if others := sorted(set(assumed) - ALLOWED_AXIOMS):
        raise FormalError(f"formal/{file} assumes {', '.join(others)}, which is not allowed")
    return set(assumed)
