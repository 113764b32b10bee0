"""Compare a run with the accepted reference, section by section."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from itertools import takewhile
from pathlib import Path
from typing import Any

from paper_repro.locations import REFERENCE
from paper_repro.verify.ledger.document import Ledger, read
from paper_repro.verify.ledger.entry import Entry

_REFERENCE = REFERENCE / "claims.json"
# A witness comes from ball arithmetic or a seeded draw: only rounding can move it.
_WITNESS_RTOL = 1e-6
# So many characters of a changed text are quoted.
_QUOTED = 60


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
    return Comparison(compared, [name for name in run["settings"] if name not in compared], drifts)


def differences(
    old: Mapping[str, Any] | None, new: Mapping[str, Any] | None
) -> Iterator[tuple[str, Any, Any]]:
    """What changed, with the old and the new value. The tolerances are the old entry's."""
    if old is None or new is None:
        yield "verdict", old["verdict"] if old else "absent", new["verdict"] if new else "absent"
        return
    # A ledger from before a field existed says nothing about it.
    for name in ("verdict", "evidence", "proof"):
        if name in old and name in new and old[name] != new[name]:
            yield name, old[name], new[name]
    yield from restatements(old, new)
    before, after = _numbers(old), _numbers(new)
    for name in before | after:
        if name not in before or name not in after or _moved(before[name], after[name]["value"]):
            was, now = (
                side[name]["value"] if name in side else "absent" for side in (before, after)
            )
            yield name, was, now


def restated_since_reference(entries: Iterable[Entry], reference: Path = _REFERENCE) -> list[str]:
    """How these claims now say something else than they did when the reference was accepted."""
    accepted = {entry["id"]: entry for entry in read(reference)["claims"]}
    return [
        f"{entry['id']}: {what} was {before}, is now {after}"
        for entry in entries
        if entry["id"] in accepted
        for what, before, after in restatements(accepted[entry["id"]], entry)
    ]


def restatements(old: Mapping[str, Any], new: Mapping[str, Any]) -> Iterator[tuple[str, Any, Any]]:
    """What changed in the things that a claim says, which no setting affects."""
    before, after = _wording(old), _wording(new)
    for name, was in before.items():
        if name in after and was != after[name]:
            quoted_old, quoted_new = _around_the_change(str(was), str(after[name]))
            yield name, quoted_old, quoted_new


def _wording(entry: Mapping[str, Any]) -> dict[str, Any]:
    erratum: Mapping[str, Any] = entry["erratum"] or {}
    said = {name: entry.get(name) for name in ("statement", "range", "order") if name in entry}
    said |= {
        f"erratum ({name})": erratum[name]
        for name in ("printed", "repaired", "range", "order")
        if name in erratum
    }
    return {name: text and " ".join(text.split()) for name, text in said.items()}


def _around_the_change(*texts: str) -> list[str]:
    alike = takewhile(lambda letters: len(set(letters)) == 1, zip(*texts, strict=False))
    start = max(0, len(list(alike)) - _QUOTED // 2)
    return [
        f"“{'…' * (start > 0)}{text[start : start + _QUOTED]}{'…' * (len(text) > start + _QUOTED)}”"
        for text in texts
    ]


def _numbers(entry: Mapping[str, Any]) -> dict[str, Mapping[str, float]]:
    sides = ("printed", "true") if entry["witness"] and not entry["parts"] else ()
    return entry["measurements"] | {
        f"witness ({side})": {"value": entry["witness"][side], "rtol": _WITNESS_RTOL, "atol": 0.0}
        for side in sides
    }


def _moved(old: Mapping[str, float], value: float) -> bool:
    return not abs(value - old["value"]) <= old["atol"] + old["rtol"] * abs(old["value"])
