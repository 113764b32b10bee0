"""A mutant counts as caught by Coq only if its own definitions break a proof."""

import shutil
from itertools import islice

import pytest

from paper_repro.formal.build import build
from paper_repro.formal.generate import printed_v
from paper_repro.formal.sources import GENERATED
from paper_repro.mutation.kernel import (
    REFUSED,
    REJECTED,
    SURVIVED,
    UNUSED,
    changed_definitions,
    outcome,
    used_definitions,
)

SOURCES = {
    GENERATED: "Definition four :=\n  2 + 2.\nDefinition twice :=\n  four * 2.\n",
    "A.v": "From Loh Require Import Printed. Goal twice = 8. easy. Qed.",
    "B.v": "From Loh Require Import Printed. Goal four < 6. repeat constructor. Qed.",
}


@pytest.mark.skipif(not shutil.which("coqc"), reason="Coq is not installed")
@pytest.mark.parametrize(
    ("four", "expected"),
    [
        ("1 + 3", (SURVIVED, "")),
        ("2 + 3", (REJECTED, "A.v")),
        ("3 + 3", (REJECTED, "B.v")),
        ("2 + x", (REFUSED, GENERATED)),
    ],
)
def test_outcomes(tmp_path, four, expected):
    build(SOURCES, tmp_path, 1)
    assert outcome(SOURCES, SOURCES[GENERATED].replace("2 + 2", four), tmp_path, 1) == expected


def test_a_definition_is_used_if_a_proof_reaches_it(tmp_path):
    sources = {GENERATED: SOURCES[GENERATED], "A.v": SOURCES["A.v"]}
    assert {"four", "twice"} <= used_definitions(sources)
    sources = {GENERATED: SOURCES[GENERATED], "B.v": SOURCES["B.v"]}
    assert outcome(sources, sources[GENERATED].replace("* 2", "* 3"), tmp_path, 1) == (UNUSED, "")


def test_a_seed_fixes_the_sample_and_the_formulas_are_restored():
    original = printed_v()
    first, again = (
        [(mutant.id, text) for mutant, text in islice(changed_definitions(0), 2)] for _ in range(2)
    )
    assert first == again
    assert original not in dict(first).values()
    assert printed_v() == original
