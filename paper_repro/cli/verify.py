"""`paper-repro verify`: one claim, checked in the terminal."""

import argparse
import difflib
import sys
import textwrap
from collections.abc import Mapping
from typing import Any

from paper_repro.report.labels import (
    EVIDENCE_MEANING,
    PROOF_MEANING,
    VERDICT_MEANING,
    describe_witness,
    show,
)

_SETTINGS = ("preset", "theta", "n", "rungs", "seed", "replicates", "max_cells")
_READ_BACK = "its equations are parsed and matched with the check"
_NOT_READ_BACK = "not parsed, and only compared with the text in the accepted reference"
_KINDS = {
    "slip": "a slip of index, accent or range, which may be the transcription's",
    "substantive": "an error of mathematics",
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    what = parser.add_mutually_exclusive_group(required=True)
    what.add_argument("claim", nargs="?", help="such as theorem-5, lemma-A.5 or eq-34")
    what.add_argument("--list", action="store_true", help="list every claim's id and title")
    for name in _SETTINGS:
        parser.add_argument(f"--{name.replace('_', '-')}", help=f"the workflow's setting {name}")
    parser.add_argument("--json", action="store_true", help="print the ledger entries as JSON")


def run(arguments: argparse.Namespace) -> int:
    """Exit with 1 if our check failed, or a claim's words or proof are not the accepted ones.

    A defect of the paper is a result, and exits with 0.
    """
    from paper_repro.verify import config
    from paper_repro.verify.evaluate import evaluate, words_of_whole
    from paper_repro.verify.ledger.files import to_json
    from paper_repro.verify.ledger.regression import restated_since_reference
    from paper_repro.verify.registry import all_claims

    given = {name: value for name in _SETTINGS if (value := getattr(arguments, name)) is not None}
    settings = config.to_settings(config.resolve(given))
    claims = {key.lower(): claim for key, claim in all_claims().items()}
    if arguments.list:
        width = max(map(len, claims))
        print(*(f"{claim.id:{width}}  {claim.title}" for claim in claims.values()), sep="\n")
        return 0
    wanted = arguments.claim.lower()
    # An equation that is a formula of a theorem has the theorem's id, but answers to eq-N too.
    chosen = [claims[wanted]] if wanted in claims else _covering(wanted, list(claims.values()))
    if not chosen:
        close = [claims[key].id for key in difflib.get_close_matches(wanted, claims)]
        hint = f"did you mean {' or '.join(close)}? " if close else ""
        raise ValueError(f"no claim {arguments.claim!r}; {hint}`verify --list` names them all")
    entries = [entry for claim in chosen for entry in evaluate(claim, settings)]
    # A part is read under the hypotheses and definitions of its whole.
    wholes = [words_of_whole(claim) for claim in chosen if "/" in claim.id]
    changes = restated_since_reference([*wholes, *entries])
    if arguments.json:
        print(to_json({"claims": entries}), end="")
    else:
        print(*(_describe(entry, is_accepted=not changes) for entry in entries), sep="\n\n")
    for change in changes:
        print(f"not the accepted statement: {change}", file=sys.stderr)
    return int(bool(changes) or any(entry["verdict"] == "failed" for entry in entries))


def _covering(wanted: str, claims: list[Any]) -> list[Any]:
    return [claim for claim in claims if wanted in (f"eq-{number}" for number in claim.equations)]


def _meaning(entry: Mapping[str, Any], is_accepted: bool) -> str:
    """The verdict is about the formula in the code, which the words may no longer describe."""
    if not is_accepted and entry["verdict"] != "failed":
        return "of the formula in the code only: the claim differs from the accepted one"
    if entry["verdict"] == "holds":
        return "true as we read it" if entry["reading"] else "true as printed"
    return VERDICT_MEANING[entry["verdict"]]


def _describe(entry: Mapping[str, Any], is_accepted: bool) -> str:
    verdict, evidence, proof = entry["verdict"], entry["evidence"], entry["proof"]
    numbers = {name: number["value"] for name, number in entry["measurements"].items()}
    facts = {
        "about": entry["title"],
        "text": _READ_BACK if entry["read_back"] else _NOT_READ_BACK,
        "reading": entry["reading"],
        "left out": entry["unchecked"],
        "gap": entry["gap"],
        "evidence": evidence and f"{evidence} ({EVIDENCE_MEANING[evidence]})",
        "proof": proof and f"{proof} ({PROOF_MEANING[proof]})",
        "tried": show(entry["parameters"]),
        "measured": show(numbers),
        "witness": not entry["parts"] and entry["witness"] and describe_witness(entry["witness"]),
        "repair": entry["erratum"] and entry["erratum"]["repaired"],
        "kind": entry["erratum"] and _KINDS[entry["erratum"]["kind"]],
    }
    lines = [
        textwrap.fill(text, 100, initial_indent=f"  {name:10}", subsequent_indent=" " * 12)
        for name, text in facts.items()
        if text
    ]
    heading = f"{entry['id']}: {verdict} ({_meaning(entry, is_accepted)})"
    return "\n".join([heading, *lines, *([entry["error"]] if entry["error"] else [])])
