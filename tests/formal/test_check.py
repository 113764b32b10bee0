"""The check itself, on files of a few lines. What needs Coq is skipped without it."""

import shutil

import pytest

from paper_repro.formal.build import INSTALL, Rejected, build
from paper_repro.formal.check import check
from paper_repro.formal.sources import GENERATED, FormalError, reject_shortcuts, results

needs_coq = pytest.mark.skipif(not shutil.which("coqc"), reason="Coq is not installed")

BASE = """(* α. Not an Axiom. *)
Definition double n := n + n.
Definition unused := 0.
Definition four := double 2.
"""
STATEMENT = "Theorem square : four = 2 * 2."
TOP = f"""From Loh Require Import Base.
(* claim: one, two *)
{STATEMENT}
Proof. easy. Qed.
Example square_applies := square.
"""
SOURCES = {"A/Top.v": TOP, "Base.v": BASE}
WORDINGS = {"one": "a", "two": "a"}


@pytest.mark.parametrize(
    "text",
    ["Admitted.", "Local Axiom x : False.", "Parameter\nx : nat.", "Unset  Guard Checking."],
)
def test_shortcuts_are_refused(text):
    reject_shortcuts({"A.v": f"(* (* nested *) {text} *)"})
    with pytest.raises(FormalError, match=r"formal/A\.v uses"):
        reject_shortcuts({"A.v": f"(* a comment *) {text}"})


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("(* claim: one *) Definition x := 0.", "no theorem follows"),
        ("Section S. Hypothesis no : False. (* claim: one *) Theorem t : 0 = 1.", "a section"),
    ],
)
def test_a_tag_needs_a_whole_statement(text, cause):
    with pytest.raises(FormalError, match=cause):
        list(results({"A.v": text}))


def test_a_tag_that_is_commented_out_tags_nothing():
    text = "(* α (* claim: one *) Theorem old : 0 = 1. *) Theorem other : 1 = 1."
    assert list(results({"A.v": text})) == []


def test_a_tag_must_name_a_claim(tmp_path):
    with pytest.raises(FormalError, match="tagged two"):
        check(SOURCES, tmp_path, 1, {"one": "a"})


def test_without_coq_the_command_that_installs_it_is_given(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(FormalError, match=INSTALL):
        build(SOURCES, tmp_path, 1)


@needs_coq
def test_the_record_shows_the_statement_and_what_it_uses(tmp_path):
    record = check(SOURCES, tmp_path / "a space", 2, WORDINGS)
    expected = {
        "file": "formal/A/Top.v",
        "theorems": ["square"],
        "statement": STATEMENT,
        "glossary": [
            {
                "names": ["double"],
                "text": "Definition double n := n + n.",
                "comment": "α. Not an Axiom.",
                "file": "formal/Base.v",
            },
            {
                "names": ["four"],
                "text": "Definition four := double 2.",
                "comment": "",
                "file": "formal/Base.v",
            },
        ],
        "axioms": [],
        "wording": "a",
    }
    assert record["claims"] == {"one": expected, "two": expected}


@needs_coq
def test_each_thing_has_one_name_of_its_own(tmp_path):
    sources = {
        GENERATED: "Module notation. Definition w := 1. End notation. "
        "Module a. Definition f := notation.w. End a. "
        "Module b. Definition f (w : nat) := S w. End b.",
        "A.v": "From Loh Require Import Printed. Import a. (* claim: one *) "
        "Theorem t : f < b.f 1. Proof. constructor. Qed. Example t_applies := t.",
    }
    found = check(sources, tmp_path, 1, {"one": "a"})["claims"]["one"]
    assert found["statement"] == "Theorem t : a.f < b.f 1."
    assert [(each["text"], each["file"]) for each in found["glossary"]] == [
        ("Definition w := 1.", "paper_repro/paper/notation.py"),
        ("Definition a.f := w.", "paper_repro/paper/a.py"),
        ("Definition b.f (w_ : nat) := S w_.", "paper_repro/paper/b.py"),
    ]


@needs_coq
def test_two_definitions_of_one_name_are_refused(tmp_path):
    other = TOP.replace("From Loh Require Import Base.", "Definition four := 4.")
    with pytest.raises(FormalError, match="two things named four"):
        check(SOURCES | {"Other.v": other}, tmp_path, 1, WORDINGS)


@needs_coq
def test_a_result_can_be_imported_after_it_was_asked_about(tmp_path):
    first = check(SOURCES, tmp_path, 1, WORDINGS)
    later = check(SOURCES | {"B.v": "From Loh Require Import Top."}, tmp_path, 1, WORDINGS)
    assert later["claims"] == first["claims"]


@needs_coq
def test_a_changed_import_is_checked_again(tmp_path):
    build(SOURCES, tmp_path, 1)
    with pytest.raises(Rejected, match="A/Top"):
        build(SOURCES | {"Base.v": BASE.replace("double 2", "double 3")}, tmp_path, 1)


@needs_coq
@pytest.mark.parametrize(
    ("preamble", "proof", "assumed"),
    [
        ("Context (no : False).", "destruct no", "no"),
        ("Require Import ProofIrrelevance.", "apply proof_irrelevance", "proof_irrelevance"),
    ],
)
def test_other_assumptions_are_refused(tmp_path, preamble, proof, assumed):
    text = f"{preamble} (* claim: one *) Theorem t (p q : 0 < 1) : p = q. Proof. {proof}. Qed."
    text += " Example t_applies := t (le_n 1) (le_n 1)."
    with pytest.raises(FormalError, match=f"assumes .*{assumed}"):
        check({"A.v": text}, tmp_path, 1, {"one": "a"})


@pytest.mark.parametrize(
    ("example", "cause"),
    [
        ("", "add `Example t_applies"),
        ("Example t_applies := I.", "add `Example t_applies"),
        ("(* Example t_applies := t 0. *)", "add `Example t_applies"),
        pytest.param("Example t_applies := t 0.", "leaves a hypothesis", marks=needs_coq),
    ],
)
def test_hypotheses_must_be_shown_to_be_satisfiable(tmp_path, example, cause):
    text = "(* claim: one *) Theorem t n : let m := n in m < 0 -> 0 = 1. Proof. easy. Qed. "
    with pytest.raises(FormalError, match=cause.replace(" a ", r"\s+a\s+")):
        check({"A.v": text + example}, tmp_path, 1, {"one": "a"})


@needs_coq
def test_a_missing_library_is_not_blamed_on_the_proof(tmp_path):
    with pytest.raises(FormalError, match=INSTALL):
        build({"A.v": "From mathcomp Require Import absent."}, tmp_path, 1)
