"""The one registry of claims, filled by importing each section's package."""

import importlib
import pkgutil
from collections.abc import Callable
from pathlib import Path
from typing import Any

from paper_repro.claims.ids import whole_id
from paper_repro.claims.model import Check, Claim, Finding
from paper_repro.claims.sections import SECTIONS
from paper_repro.claims.settings import Settings

CheckFunction = Callable[[Settings], Check | Finding]

_claims: dict[str, Claim] = {}


def _section_of(module: str) -> str:
    return module.removeprefix("paper_repro.claims.").split(".")[0]


def _add(entry: Claim) -> None:
    if entry.id in _claims:
        raise ValueError(f"claim {entry.id} is declared twice")
    _claims[entry.id] = entry


def claim(claim_id: str, **text: Any) -> Callable[[CheckFunction], CheckFunction]:
    """Register the decorated check; `text` holds the fields of `Claim`.

    The claim belongs to the section whose package defines the check.
    """

    def register(function: CheckFunction) -> CheckFunction:
        def check(settings: Settings) -> Finding:
            outcome = function(settings)
            return outcome if isinstance(outcome, Finding) else Finding(outcome)

        _add(Claim(claim_id, _section_of(function.__module__), check=check, **text))
        return function

    return register


def claim_with_parts(claim_id: str, *, section: str, **text: Any) -> None:
    """Register a claim that takes the worst verdict and weakest evidence of its parts."""
    _add(Claim(claim_id, section, **text))


def section_claims(section: str) -> dict[str, Claim]:
    """The claims of one section, by id."""
    if SECTIONS[section].has_claims:
        package = importlib.import_module(f"paper_repro.claims.{section}")
        for module in pkgutil.iter_modules(package.__path__):
            importlib.import_module(f"{package.__name__}.{module.name}")
    return {key: entry for key, entry in _claims.items() if entry.section == section}


def all_claims() -> dict[str, Claim]:
    """Every claim by id, section after section."""
    return {key: entry for name in SECTIONS for key, entry in section_claims(name).items()}


def written_proof(section: str, name: str) -> str:
    """The text of `claims/<section>/proofs/<name>.md`."""
    return (Path(__file__).parent / section / "proofs" / f"{name}.md").read_text(encoding="utf-8")


def whole_of(part: Claim) -> Claim:
    return _claims.get(whole_id(part.id), part)


def parts_of(whole: Claim) -> list[Claim]:
    siblings = section_claims(whole.section).values()
    return [entry for entry in siblings if entry.id.startswith(f"{whole.id}/")]
