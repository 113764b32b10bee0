"""`claims.json`: assembling it from the sections, and reading it."""

import importlib
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

from paper_repro.verify.ids import is_named_result, is_ours
from paper_repro.verify.ledger.entry import Entry
from paper_repro.verify.ledger.files import read_json
from paper_repro.verify.model import Evidence, Proof, Verdict
from paper_repro.verify.sections import SECTIONS

Ledger = dict[str, Any]

FORMAT_VERSION = 1
NUMBERED_EQUATIONS = range(1, 42)


def assemble(sections: Sequence[Mapping[str, Any]]) -> Ledger:
    """The compared part of a ledger, from what each notebook wrote."""
    return {
        "format_version": FORMAT_VERSION,
        "settings": {part["section"]: part["settings"] for part in sections if part["claims"]},
        "claims": [entry for part in sections for entry in part["claims"]],
    }


def _declared(name: str) -> list[Any]:
    packages = [
        f"paper_repro.sections.{key}.claims" for key, spec in SECTIONS.items() if spec.has_claims
    ]
    return [getattr(importlib.import_module(package), name, {}) for package in packages]


def equation_index(claims: Sequence[Mapping[str, Any]]) -> list[dict[str, Any]]:
    """For each numbered equation, the claims that cover it or the reason why none does."""
    reasons = {key: why for listed in _declared("NOTHING_TO_CHECK") for key, why in listed.items()}
    return [
        {
            "number": number,
            "claims": [entry["id"] for entry in claims if number in entry["equations"]],
            "nothing_to_check": reasons.get(number),
        }
        for number in NUMBERED_EQUATIONS
    ]


def notation_slips() -> list[dict[str, str]]:
    """Misprints with no literal meaning, which leave only one reading to check."""
    return [
        dict(zip(("claim", "where", "printed", "read_as"), slip, strict=True))
        for listed in _declared("NOTATION_SLIPS")
        for slip in listed
    ]


def read(path: Path) -> Ledger:
    ledger = read_json(path)
    if not isinstance(ledger, dict) or not {"claims", "settings"} <= ledger.keys():
        raise ValueError(f"{path} is not a ledger: it needs `claims` and `settings`")
    if ledger.get("format_version") != FORMAT_VERSION:
        raise ValueError(
            f"{path} has format version {ledger.get('format_version')}, "
            f"but this release reads version {FORMAT_VERSION}"
        )
    return ledger


def completed(run: Ledger) -> Ledger:
    """With the fields that a ledger from an earlier release lacks, for a report to show.

    The regression check takes a ledger as it was read, since it must not compare these.
    """
    return run | {"claims": list(map(_completed, run["claims"]))}


def _completed(entry: dict[str, Any]) -> dict[str, Any]:
    is_proved = entry["evidence"] == Evidence.PROVED
    stands = entry["verdict"] in (Verdict.HOLDS, Verdict.CORRECTED)
    added = {"proof": Proof.ALGEBRA.value if is_proved and stands else None, "written_proof": ""}
    added |= {"formal": None, "range": None, "order": None}
    added |= {"reading": "", "unchecked": "", "gap": ""}
    erratum = entry["erratum"] and {"follows_from": "", "range": "", "order": ""} | entry["erratum"]
    return {**added, "read_back": False, **entry, "erratum": erratum}


def single_checks(claims: Iterable[Entry]) -> list[Entry]:
    """The entries that ran a check, without those that sum up parts."""
    return [entry for entry in claims if not entry["parts"]]


def count(claims: Iterable[Entry]) -> dict[str, int]:
    found = Counter(entry["verdict"] for entry in claims)
    return {verdict.value: found[verdict] for verdict in Verdict}


def tally(claims: Sequence[Entry]) -> dict[str, dict[str, int]]:
    """Counts of verdicts, for each group of claims that is present."""
    checks = single_checks(claims)
    groups = {
        "Named results": [entry for entry in claims if is_named_result(entry["id"])],
        "Statements of the paper": [entry for entry in checks if not is_ours(entry["id"])],
        "Our additions": [entry for entry in checks if is_ours(entry["id"])],
    }
    return {name: count(entries) for name, entries in groups.items() if entries}
