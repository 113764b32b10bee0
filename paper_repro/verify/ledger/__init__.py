"""`claims.json`: the record of every verdict, and its comparison with the accepted one."""

from paper_repro.verify.ledger.document import (
    FORMAT_VERSION,
    NUMBERED_EQUATIONS,
    Ledger,
    assemble,
    completed,
    count,
    equation_index,
    notation_slips,
    read,
    single_checks,
    tally,
)
from paper_repro.verify.ledger.entry import Entry, erratum_of
from paper_repro.verify.ledger.standing import Standing, standing

__all__ = [
    "FORMAT_VERSION",
    "NUMBERED_EQUATIONS",
    "Entry",
    "Ledger",
    "Standing",
    "assemble",
    "completed",
    "count",
    "equation_index",
    "erratum_of",
    "notation_slips",
    "read",
    "single_checks",
    "standing",
    "tally",
]
