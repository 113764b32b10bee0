"""Have Coq check the proofs, ask it what they assume, and describe what it accepted."""

import re
from collections.abc import Mapping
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
    require_examples,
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

# An example shows that hypotheses can be met only if it supplies all of them.
_NOTHING_LEFT = """Goal True.
let statement := type of @{example} in
lazymatch eval cbv zeta in statement with
| forall x, _ => fail "{example} leaves a hypothesis or a variable open"
| _ => exact I
end.
Qed.
"""


def check(sources: Sources, folder: Path, jobs: int, wordings: Mapping[str, str]) -> dict[str, Any]:
    """The record of a successful check. It depends on neither the machine nor the time.

    `wordings` has a digest of what each claim says, by id.
    """
    reject_shortcuts(sources)
    theorems = list(results(sources))
    settled = sorted({claim for theorem in theorems for claim in theorem.claims})
    if unknown := [claim for claim in settled if claim not in wordings]:
        raise FormalError(f"a theorem is tagged {unknown[0]}, which is no claim that has a check")
    require_examples(sources, theorems)

    files = sorted({theorem.file for theorem in theorems})
    questions = {_question_file(file): _question(file, theorems) for file in files}
    build({**sources, **questions}, folder, jobs)
    axioms = {file: _axioms(file, printed_by(_question_file(file), folder)) for file in files}
    glossary = Glossary(sources, folder, theorems)

    def describe(own: list[Result]) -> dict[str, Any]:
        return {
            "file": f"formal/{own[0].file}",
            "theorems": [theorem.name for theorem in own],
            "statement": "\n\n".join(map(glossary.statement, own)),
            "glossary": glossary.definitions(own),
            "axioms": sorted({axiom for theorem in own for axiom in axioms[theorem.file]}),
        }

    claims = {
        claim: describe([theorem for theorem in theorems if claim in theorem.claims])
        | {"wording": wordings[claim]}
        for claim in settled
    }
    return {"digest": digest(sources, claims), "claims": claims}


def _question_file(file: str) -> str:
    """Under the proof's own name, it would make an import of that proof ambiguous."""
    return f"Assumptions/of_{file.replace('/', '_')}"


def _question(file: str, theorems: list[Result]) -> str:
    """One question for all results of a file, since each walks the libraries anew."""
    module = module_of(file)
    names = [f"{module}.{each.name}" for each in theorems if each.file == file]
    uses = "".join(f"let x := @{name} in let x := @{name}_applies in " for name in names)
    examples = "".join(_NOTHING_LEFT.format(example=f"{name}_applies") for name in names)
    return (
        f"Require {module}.\n{examples}Definition results := {uses}tt.\n"
        "Print Assumptions results.\n"
    )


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
