"""Compare a run with the accepted reference, section by section."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from itertools import takewhile
from pathlib import Path
from typing import Any

from paper_repro.locations import REFERENCE
from paper_repro.verify.ledger.document import Ledger, read

_REFERENCE = REFERENCE / "claims.json"
# A witness comes from ball arithmetic or a seeded draw: only rounding can move it.
_WITNESS_RTOL = 1e-6
# So many characters of a changed text are quoted.
_QUOTED = 60
# What a claim says. No setting affects these fields, nor any field of an erratum.
_WORDS = (
    *("title", "statement", "range", "order", "read_back", "reading", "unchecked", "gap"),
    *("argument", "written_proof", "uses", "equations"),
)
_COQ_WORDS = ("statement", "definitions", "axioms")


@dataclass(frozen=True)
class Comparison:
    """`skipped` sections ran at the reader's own settings, where a difference is no regression."""

    compared: list[str]
    skipped: list[str]
    drifts: list[str]

    def describe(self) -> str:
        sentences = []
        if self.compared:
            outcome = f"{len(self.drifts)} differences from" if self.drifts else "matches"
            sentences.append(f"{outcome} the reference in {', '.join(self.compared)}")
        if self.skipped:
            sentences.append(
                f"not compared in {', '.join(self.skipped)}, where the settings are not "
                "the reference's"
            )
        return "; ".join(sentences) or "no claims to compare"


def against_reference(run: Ledger, reference: Path = _REFERENCE) -> Comparison:
    if not reference.exists():
        return Comparison([], [], [f"{reference} is missing; the `accept` target creates it"])
    return compare(run, read(reference))


def compare(run: Ledger, reference: Ledger) -> Comparison:
    # A section that the reference lacks is compared, so that all its claims show up as new.
    compared = [
        section
        for section, settings in run["settings"].items()
        if reference["settings"].get(section, settings) == settings
    ]
    old, new = (
        {entry["id"]: entry for entry in side["claims"] if entry["section"] in compared}
        for side in (reference, run)
    )
    drifts = [
        f"{key}: {what} was {before}, is now {after}"
        for key in old | new
        for what, before, after in differences(old.get(key), new.get(key))
    ]
    drifts += [
        f"{what} were {before}, are now {after}"
        for what, before, after in _reworded(_notes(reference, old), _notes(run, new))
    ]
    return Comparison(compared, [name for name in run["settings"] if name not in compared], drifts)


def differences(
    old: Mapping[str, Any] | None, new: Mapping[str, Any] | None
) -> Iterator[tuple[str, Any, Any]]:
    """What changed, with the old and the new value. The tolerances are the old entry's."""
    if old is None or new is None:
        yield "verdict", old["verdict"] if old else "absent", new["verdict"] if new else "absent"
        return
    yield from _relabelled(old, new, ("verdict", "evidence", "proof"))
    yield from restatements(old, new)
    yield from _reworded(_account(old), _account(new))
    before, after = _numbers(old), _numbers(new)
    for name in before | after:
        if name not in before or name not in after or _moved(before[name], after[name]["value"]):
            was, now = (
                side[name]["value"] if name in side else "absent" for side in (before, after)
            )
            yield name, was, now


def restated_since_reference(
    entries: Iterable[Mapping[str, Any]], reference: Path = _REFERENCE
) -> list[str]:
    """How these claims differ from the accepted ones in their words or their proof label."""
    accepted = {entry["id"]: entry for entry in read(reference)["claims"]}
    changes = []
    for entry in entries:
        if (old := accepted.get(entry["id"])) is None:
            changes.append(f"{entry['id']}: the reference has no such claim")
            continue
        # A failed check has no proof, and is reported as failed.
        labels = () if entry.get("verdict") == "failed" else ("proof",)
        found = (*_relabelled(old, entry, labels), *restatements(old, entry))
        changes += [f"{entry['id']}: {what} was {was}, is now {now}" for what, was, now in found]
    return changes


def restatements(old: Mapping[str, Any], new: Mapping[str, Any]) -> Iterator[tuple[str, Any, Any]]:
    """What changed in the things that a claim says, which no setting affects."""
    return _reworded(_wording(old), _wording(new))


def _relabelled(
    old: Mapping[str, Any], new: Mapping[str, Any], names: Iterable[str]
) -> Iterator[tuple[str, Any, Any]]:
    """A ledger from before a field existed says nothing about it."""
    for name in names:
        if name in old and name in new and old[name] != new[name]:
            yield name, old[name], new[name]


def _reworded(old: Mapping[str, Any], new: Mapping[str, Any]) -> Iterator[tuple[str, Any, Any]]:
    """The texts that both sides have, and that differ in more than their line breaks."""
    for name in (name for name in old if name in new):
        before, after = (" ".join(str(side[name]).split()) for side in (old, new))
        if before != after:
            quoted_old, quoted_new = _around_the_change(before, after)
            yield name, quoted_old, quoted_new


def _wording(entry: Mapping[str, Any]) -> dict[str, Any]:
    erratum, coq = entry["erratum"] or {}, entry.get("formal") or {}
    return {
        **{name: entry[name] for name in _WORDS if name in entry},
        **{f"erratum ({name})": text for name, text in erratum.items()},
        **{f"Coq ({name})": coq[name] for name in _COQ_WORDS if name in coq},
    }


def _account(entry: Mapping[str, Any]) -> dict[str, Any]:
    """How the check went at these settings, apart from its numbers."""
    told = {"method": entry["method"], "repaired: method": entry["repair_method"]}
    if witness := _own_witness(entry):
        told |= {"witness (at)": _rounded(witness["at"]), "witness (quantity)": witness["quantity"]}
    return told


def _rounded(place: Any) -> Any:
    """JSON data, without the digits that differ between machines."""
    if isinstance(place, Mapping):
        return {name: _rounded(item) for name, item in place.items()}
    if isinstance(place, list | tuple):
        return list(map(_rounded, place))
    return float(f"{place:.6g}") if isinstance(place, float) else place


def _own_witness(entry: Mapping[str, Any]) -> Mapping[str, Any]:
    """A claim with parts only repeats the witness of one of them."""
    return entry["witness"] if entry["witness"] and not entry["parts"] else {}


def _notes(run: Ledger, compared: Mapping[str, Any]) -> dict[str, Any]:
    """What the errata say beside the claims. One section's ledger has none of this."""
    notes = {}
    if "notation_slips" in run:
        notes["notation slips"] = [s for s in run["notation_slips"] if s["claim"] in compared]
    if "equations" in run:
        notes["reasons for no check"] = [row["nothing_to_check"] for row in run["equations"]]
    return notes


def _around_the_change(*texts: str) -> list[str]:
    alike = takewhile(lambda letters: len(set(letters)) == 1, zip(*texts, strict=False))
    start = max(0, len(list(alike)) - _QUOTED // 2)
    return [
        f"“{'…' * (start > 0)}{text[start : start + _QUOTED]}{'…' * (len(text) > start + _QUOTED)}”"
        for text in texts
    ]


def _numbers(entry: Mapping[str, Any]) -> dict[str, Mapping[str, float]]:
    sides = ("printed", "true") if _own_witness(entry) else ()
    return entry["measurements"] | {
        f"witness ({side})": {"value": entry["witness"][side], "rtol": _WITNESS_RTOL, "atol": 0.0}
        for side in sides
    }


def _moved(old: Mapping[str, float], value: float) -> bool:
    return not abs(value - old["value"]) <= old["atol"] + old["rtol"] * abs(old["value"])
