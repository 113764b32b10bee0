"""Every formula, in the paper's order. Each calls `paper/`, so none is written a second time."""

import difflib

from paper_repro.formulas.catalogue import asymptotics, determinant, information, inverse
from paper_repro.formulas.statement import Statement

STATEMENTS = {
    statement.id: statement
    for section in (determinant, inverse, asymptotics, information)
    for statement in section.STATEMENTS
}
_LIMITS_IN_PROBABILITY = ("theorem-9/consistency", "theorem-10")


def find(claim_id: str) -> Statement:
    by_lower_case = {key.lower(): statement for key, statement in STATEMENTS.items()}
    wanted = str(claim_id).lower()
    if wanted in by_lower_case:
        return by_lower_case[wanted]
    if wanted.startswith(_LIMITS_IN_PROBABILITY):
        reason = "it states a limit in probability, which has no value to compute"
    elif close := difflib.get_close_matches(wanted, by_lower_case):
        reason = f"did you mean {' or '.join(by_lower_case[key].id for key in close)}?"
    else:
        reason = "an id looks like theorem-1 or theorem-5/expansion"
    wholes = ", ".join(key for key in STATEMENTS if "/" not in key)
    raise ValueError(
        f"no formula has the id {claim_id!r}: {reason} (`pr.formulas()` lists them all: {wholes}, "
        "and their parts)"
    )
