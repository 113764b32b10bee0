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


def add_arguments(parser: argparse.ArgumentParser) -> None:
    what = parser.add_mutually_exclusive_group(required=True)
    what.add_argument("claim", nargs="?", help="such as theorem-5, lemma-A.5 or eq-34")
    what.add_argument("--list", action="store_true", help="list every claim's id and title")
    for name in _SETTINGS:
        parser.add_argument(f"--{name.replace('_', '-')}", help=f"the workflow's setting {name}")
    parser.add_argument("--json", action="store_true", help="print the ledger entries as JSON")


def run(arguments: argparse.Namespace) -> int:
    """Exit with 1 if our check failed, or a statement is not the accepted one.

    A defect of the paper is a result, and exits with 0.
    """
    from paper_repro.verify import config
    from paper_repro.verify.evaluate import evaluate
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
    if arguments.json:
        print(to_json({"claims": entries}), end="")
    else:
        print(*map(_describe, entries), sep="\n\n")
    changes = restated_since_reference(entries)
    for change in changes:
        print(f"not the accepted statement: {change}", file=sys.stderr)
    return int(bool(changes) or any(entry["verdict"] == "failed" for entry in entries))


def _covering(wanted: str, claims: list[Any]) -> list[Any]:
    return [claim for claim in claims if wanted in (f"eq-{number}" for number in claim.equations)]


def _describe(entry: Mapping[str, Any]) -> str:
    verdict, evidence, proof = entry["verdict"], entry["evidence"], entry["proof"]
    numbers = {name: number["value"] for name, number in entry["measurements"].items()}
    facts = {
        "about": entry["title"],
        "evidence": evidence and f"{evidence} ({EVIDENCE_MEANING[evidence]})",
        "proof": proof and f"{proof} ({PROOF_MEANING[proof]})",
        "tried": show(entry["parameters"]),
        "measured": show(numbers),
        "witness": not entry["parts"] and entry["witness"] and describe_witness(entry["witness"]),
        "repair": entry["erratum"] and entry["erratum"]["repaired"],
    }
    lines = [
        textwrap.fill(text, 100, initial_indent=f"  {name:10}", subsequent_indent=" " * 12)
        for name, text in facts.items()
        if text
    ]
    heading = f"{entry['id']}: {verdict} ({VERDICT_MEANING[verdict]})"
    return "\n".join([heading, *lines, *([entry["error"]] if entry["error"] else [])])
