"""The one registry of claims, filled by importing each section's package."""

import importlib
import pkgutil
from collections.abc import Callable
from typing import Any

from paper_repro.locations import PACKAGE
from paper_repro.verify.declaration import make_claim, scope_of, with_scope
from paper_repro.verify.ids import whole_id
from paper_repro.verify.model import Check, Claim, Finding
from paper_repro.verify.sections import SECTIONS
from paper_repro.verify.settings import Settings

# Called with the settings, and with the `Scope` too if the claim has a range or an order.
CheckFunction = Callable[..., Check | Finding]

_claims: dict[str, Claim] = {}
_declarations: dict[str, dict[str, Any]] = {}


def _section_of(module: str) -> str:
    return module.removeprefix("paper_repro.sections.").split(".")[0]


def _add(claim_id: str, **declared: Any) -> Claim:
    if claim_id in _claims:
        raise ValueError(f"claim {claim_id} is declared twice")
    _claims[claim_id] = make_claim(claim_id, _claims.get(whole_id(claim_id)), **declared)
    _declarations[claim_id] = declared
    return _claims[claim_id]


def claim(claim_id: str, **text: Any) -> Callable[[CheckFunction], Callable[[Settings], Any]]:
    """Register the decorated check; `text` holds the fields of `Claim`, and `shown`.

    The claim belongs to the section whose package defines the check. Its statement shows the
    declared `range` and `order` at the marks `<range>` and `<order>`. `shown(scope)` gives the
    samples at which the statement is read back; a check that has that method supplies it.
    """

    def register(function: CheckFunction) -> Callable[[Settings], Any]:
        declared = {"shown": getattr(function, "shown", None), **text}
        added = _add(
            claim_id, section=_section_of(function.__module__), function=function, **declared
        )
        return with_scope(function, scope_of(added))

    return register


def claim_with_parts(claim_id: str, *, section: str, **text: Any) -> None:
    """Register a claim that takes the worst verdict and weakest evidence of its parts.

    They inherit its range, and the definitions in its statement.
    """
    _add(claim_id, section=section, **text)


def declaration(claim_id: str) -> dict[str, Any]:
    """The arguments with which a claim was registered."""
    return dict(_declarations[claim_id])


def restated(claim_id: str, whole: Claim | None = None, **changes: Any) -> Claim:
    """The claim with some of those arguments changed, or as part of another whole.

    Nothing is registered.
    """
    if whole is None and "/" in claim_id:
        whole = _claims.get(whole_id(claim_id))
    return make_claim(claim_id, whole, **declaration(claim_id) | changes)


def section_claims(section: str) -> dict[str, Claim]:
    """The claims of one section, by id."""
    if SECTIONS[section].has_claims:
        package = importlib.import_module(f"paper_repro.sections.{section}.claims")
        for module in pkgutil.iter_modules(package.__path__):
            importlib.import_module(f"{package.__name__}.{module.name}")
    return {key: entry for key, entry in _claims.items() if entry.section == section}


def all_claims() -> dict[str, Claim]:
    """Every claim by id, section after section."""
    return {key: entry for name in SECTIONS for key, entry in section_claims(name).items()}


def written_proof(section: str, name: str) -> str:
    """The text of `sections/<section>/proofs/<name>.md`."""
    return (PACKAGE / "sections" / section / "proofs" / f"{name}.md").read_text(encoding="utf-8")


def whole_of(part: Claim) -> Claim:
    return _claims.get(whole_id(part.id), part)


def parts_of(whole: Claim) -> list[Claim]:
    siblings = section_claims(whole.section).values()
    return [entry for entry in siblings if entry.id.startswith(f"{whole.id}/")]
