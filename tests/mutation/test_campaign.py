import importlib
import sys

import pytest

from paper_repro.locations import REFERENCE
from paper_repro.mutation.campaign import explanations, run_campaign
from paper_repro.mutation.catalogue import every_mutant
from paper_repro.mutation.mutants import formulas_in, mutants_of
from paper_repro.verify.ledger.mutation_score import Score
from paper_repro.verify.model import Check, Claim, Erratum, Evidence, Finding, Witness
from paper_repro.verify.registry import all_claims
from paper_repro.verify.settings import Settings

SOURCE = '''
def alternating(n, i):
    """Has 2 numbers in its docstring."""
    if n < 0:
        raise ValueError(1)
    return (-1) ** (n + i) * 3 * n**2


def uncalled(x):
    return x[1]
'''


@pytest.fixture
def toy(tmp_path, monkeypatch):
    (tmp_path / "toy_formulas.py").write_text(SOURCE)
    monkeypatch.syspath_prepend(tmp_path)
    yield importlib.import_module("toy_formulas")
    del sys.modules["toy_formulas"]


MUTANTS = [mutant for f in formulas_in("toy_formulas", SOURCE) for mutant in mutants_of(f)]


def outcomes(check, explained=None, erratum=None, statement="$x = y$"):
    claim = Claim("eq-1", "determinant", "t", statement, check=check, erratum=erratum)
    results = run_campaign(MUTANTS, [claim], Settings(), explained or {}, jobs=2)
    return [result["outcome"] for result in results]


def test_signs_coefficients_exponents_and_indices_are_mutated_but_not_guards():
    kinds = ["sign", "coefficient", "sign", "coefficient", "exponent", "index"]
    assert [mutant.kind for mutant in MUTANTS] == kinds
    assert MUTANTS[4].change(context=5) == "n ** 2  →  n ** 3"


def test_a_sharp_check_catches_all_but_the_equivalent_mutant(toy):
    def sharp(_):
        return Finding(Check(toy.alternating(2, 1) == -12, Evidence.CERTIFIED, ""))

    assert outcomes(sharp) == ["verdict", "verdict", "identical", "verdict", "verdict", "unused"]
    assert toy.alternating(2, 1) == -12


@pytest.mark.parametrize(
    ("statement", "outcome"), [("$x = O(y)$", "inside-remainder"), ("$x = y$", "survived")]
)
def test_a_blunt_check_leaves_survivors_and_an_exact_claim_has_no_remainder(
    toy, statement, outcome
):
    def blunt(_):
        return Finding(Check(toy.alternating(1, 0) < 0, Evidence.RATE, ""))

    excuse = {MUTANTS[4].id: {"outcome": "inside-remainder", "reason": "Small."}}
    found = outcomes(blunt, excuse, statement=statement)
    assert found[:5] == ["verdict", "survived", "identical", "survived", outcome]


def test_a_false_formula_is_guarded_by_its_witness(toy):
    def refuting(_):
        witness = Witness({"n": 2}, printed=toy.alternating(2, 1), true=0.5)
        return Finding(Check(False, Evidence.CERTIFIED, "", witness=witness))

    assert outcomes(refuting, erratum=Erratum("slip", "", None, "")).count("witness") == 4


def test_a_claim_that_already_fails_catches_nothing(toy):
    with pytest.raises(ValueError, match="fails with no mutation"):
        outcomes(lambda _: Finding(Check(toy.alternating(2, 1) == 0, Evidence.CERTIFIED, "")))


def test_a_survivor_is_a_problem():
    survivor = {"formula": "f", "kind": "sign", "outcome": "survived", "id": "f:0", "change": "x"}
    score = Score.of([survivor, {"formula": "f", "kind": "sign", "outcome": "verdict"}], 5)
    assert score.problems() == ["mutant f:0 (survived, unexplained): x"]
    assert score.describe().startswith("2 of 5 mutants tried: 1 caught")


def test_every_explanation_is_about_a_present_mutant():
    present = [mutant.id for mutant in every_mutant(list(all_claims().values()))]
    assert len(set(present)) == len(present) >= 300
    assert set(explanations()) <= set(present)


def test_the_stored_full_run_is_clean():
    score = Score.read(REFERENCE / "mutation.json")
    assert score.tried == score.generated
    assert score.problems() == []
