"""The README's findings are those of the accepted ledger."""

import re

import pytest

from paper_repro.locations import COMPENDIUM, REFERENCE
from paper_repro.report.findings import Findings
from paper_repro.report.labels import count, label
from paper_repro.verify import ledger

FOUND = Findings(ledger.completed(ledger.read(REFERENCE / "claims.json")))
README = (COMPENDIUM / "README.md").read_text(encoding="utf-8")
FINDINGS = README.partition("## Findings")[2].partition("\n## ")[0]


def unsupported(text):
    """What the ledger says and the text does not, and each row of its table that is wrong."""
    standing = FOUND.standing
    repaired = list(filter(FOUND.stands, standing.with_errors + standing.with_slips))
    phrases = [
        f"Of the {len(FOUND.named)} propositions",
        f" {len(standing.as_printed)} hold as printed",
        f" {len(standing.with_errors)} have an error of mathematics",
        f" {len(standing.with_slips)} have only slips",
        f"All {len(repaired)} hold after a repair",
        f"all {len(FOUND.named_with('kernel'))} are also proved in Coq",
        f" {count(len(FOUND.errors), 'error')} of mathematics and {count(len(FOUND.gaps), 'gap')} ",
        *(f"{label(entry['id'])} is among those that hold" for entry in FOUND.read_in_favour()),
    ]
    rows = {(label(key), "error") for key in standing.with_errors}
    rows |= {(label(key), "slip") for key in standing.with_slips}
    printed_rows = set(re.findall(r"(?m)^\| (\w+ [A.\d]+) \| (\w+) \|", text))
    words = " ".join(text.split())
    return [*(phrase for phrase in phrases if phrase not in words), *(rows ^ printed_rows)]


def test_the_counts_and_the_table_are_the_ledgers():
    assert unsupported(FINDINGS) == []


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("14 hold", "15 hold"),
        ("2 have", "1 have"),
        ("all 19", "all 18"),
        ("3 errors", "4 errors"),
        ("| Theorem 3 | slip", "| Theorem 3 | error"),
        ("| Lemma A.2 |", "| Lemma A.3 |"),
    ],
)
def test_a_wrong_count_or_row_is_noticed(old, new):
    assert len(unsupported(FINDINGS.replace(old, new))) > len(unsupported(FINDINGS))
