"""How the named results stand: errors of mathematics are counted apart from slips."""

from collections.abc import Sequence
from dataclasses import dataclass

from paper_repro.verify.ids import is_named_result, paper_order, whole_id
from paper_repro.verify.ledger.entry import Entry
from paper_repro.verify.model import Verdict


@dataclass(frozen=True)
class Standing:
    """The ids of the named results, in the paper's order. Each is in exactly one list.

    `as_printed` hold. `with_slips` are false as transcribed through slips of index, accent or
    range alone. `with_errors` have an error of mathematics. `failed` did not pass our check.
    """

    as_printed: list[str]
    with_slips: list[str]
    with_errors: list[str]
    failed: list[str]


def standing(claims: Sequence[Entry]) -> Standing:
    """Sort the named results among the entries of a ledger, each by its worst part.

    >>> slip = {"id": "theorem-3", "verdict": "corrected", "erratum": {"kind": "slip"}}
    >>> standing([slip]).with_slips
    ['theorem-3']
    """
    verdicts = {entry["id"]: entry["verdict"] for entry in claims if is_named_result(entry["id"])}
    erring = {
        whole_id(entry["id"])
        for entry in claims
        if entry["erratum"] and entry["erratum"]["kind"] == "substantive"
    }
    found = Standing([], [], [], [])
    for key in sorted(verdicts, key=paper_order):
        if verdicts[key] == Verdict.HOLDS:
            found.as_printed.append(key)
        elif verdicts[key] == Verdict.FAILED:
            found.failed.append(key)
        else:
            (found.with_errors if key in erring else found.with_slips).append(key)
    return found
