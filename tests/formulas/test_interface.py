import itertools
import math
import pickle
from fractions import Fraction

import mpmath
import numpy as np
import pytest
import sympy

import paper_repro as pr
from paper_repro.formulas.catalogue import STATEMENTS
from paper_repro.formulas.statement import value_of
from paper_repro.verify.declaration import scope_of
from paper_repro.verify.ids import is_named_result, whole_id
from paper_repro.verify.registry import all_claims

CLAIMS = all_claims()


def test_every_named_result_with_a_formula_is_listed():
    named = {key for key in CLAIMS if is_named_result(whole_id(key))}
    limits = {key for key in named if key.startswith(("theorem-10", "theorem-9/consistency"))}
    table = pr.formulas()
    assert set(table.id) == named - limits | {"appendix-B"}
    assert dict(zip(table.id, table.title, strict=True)) == {k: CLAIMS[k].title for k in table.id}


@pytest.mark.parametrize(
    "key", [key for key in STATEMENTS if CLAIMS[key].range and CLAIMS[key].check]
)
def test_a_range_is_that_of_the_claim(key):
    statement = STATEMENTS[key]
    names = [name for name in statement.arguments if name in "nmijkl"]
    covers = scope_of(CLAIMS[key]).covers(*names)
    for rest in itertools.product(range(8), repeat=len(names) - 1):
        at = dict(zip(names, (7, *rest), strict=True))
        in_the_matrix = all(at.get(name, 0) < 7 for name in "klm") or "proposition-2" not in key
        assert value_of(statement.where, at) == (covers(*at.values()) and in_the_matrix), at


@pytest.mark.parametrize(
    ("key", "arguments", "message"),
    [
        ("theorem-4/eq-16", {"i": 0, "j": 9}, r"5 <= i \+ 2 <= j <= n - 1.*i = 0.*from 1"),
        ("theorem-6", {"i": 0, "j": 1}, "i = 0"),
        ("theorem-4/eq-16", {"i": 3}, "needs j; it takes theta, n, i, j"),
        ("theorem-1", {"i": 3}, "no argument i; it takes theta, n, m=n"),
        ("theorem-1", {"theta": -1}, "positive"),
        ("theorem-1", {"theta": math.nan}, "finite"),
        ("theorem-1", {"theta": mpmath.inf}, "finite"),
        ("theorem-1", {"theta": "1e999999999"}, "finite"),
        ("theorem-1", {"theta": mpmath.mpf("1e999999999")}, "finite"),
        ("theorem-1", {"theta": 1e9}, "to 1000"),
        ("theorem-1", {"theta": [1, 2]}, "`compare` takes lists"),
        ("theorem-1", {"n": 2.5}, "whole"),
        ("theorem-1", {"digits": 10**6}, "1 to 1000"),
        ("theorem-3", {"n": 3, "j": 3}, "j >= 4.*printed=True"),
        ("proposition-1", {"n": 10**6}, "up to 5,000"),
        ("lemma-A.1", {"z": 1}, "converges"),
        ("theorem-9", {"phi": 1, "theta_tilde": (1, 2)}, "each axis"),
    ],
)
def test_bad_arguments_are_refused_with_what_is_allowed(key, arguments, message):
    with pytest.raises(ValueError, match=message):
        pr.formula(key).evaluate(**{"theta": 2, "n": 40} | arguments)


@pytest.mark.parametrize(
    ("key", "message"),
    [
        ("theorem-5/expansoin", "mean theorem-5/expansion"),
        ("theorem-10", "in probability"),
        (5, "lemma-A.7"),
    ],
)
def test_an_unknown_id_is_refused(key, message):
    with pytest.raises(ValueError, match=message):
        pr.formula(key)


def test_a_false_printed_form_stays_available():
    third = pr.formula("theorem-3")
    at = {"theta": 1, "n": 3, "j": 3}
    assert abs(third.evaluate(printed=True, **at) / third.exact(**at) - 1) > 0.01
    assert third.compare(**at).repaired[0] is None
    row = pr.formula("proposition-2/case-2-row-3").compare(theta=1, n=6, j=5, l=3).iloc[0]
    assert row.printed_error > 0.01 and row.repaired_error == 0


def test_numbers_of_any_kind_are_taken_exactly():
    kinds = [
        0.5,
        "1/2",
        "0.5",
        Fraction(1, 2),
        sympy.Rational(1, 2),
        np.float32(0.5),
        mpmath.mpf(0.5),
    ]
    first = pr.formula("theorem-1")
    assert len({str(first.evaluate(theta=theta, n=np.int64(9))) for theta in kinds}) == 1
    assert first.evaluate(theta="0.1", n=9) != first.evaluate(theta=0.1, n=9)


def test_a_value_prints_and_keeps_its_digits():
    value = pr.formula("theorem-5").evaluate(theta=2, n=1000, digits=50)
    assert len(str(value).split("e")[0]) == 51
    assert pickle.loads(pickle.dumps(value)) == value
    assert mpmath.mp.dps == 15


def test_a_candidate_gets_its_order():
    theta, n = sympy.symbols("theta n", positive=True)
    lemma = pr.formula("lemma-A.6/first-derivative")
    orders = [
        lemma.compare(theta=1, n=[200, 400], candidate=candidate).candidate_order.iloc[-1]
        for candidate in (-3, -3 / theta + (2 + 4 / theta) / n, lemma.sympy())
    ]
    assert orders == pytest.approx([1, 2, 2], abs=0.02)


@pytest.mark.parametrize("key", ["theorem-1", "theorem-6/last-last", "theorem-6/penultimate-last"])
def test_a_candidate_may_use_the_symbols_of_the_paper(key):
    formula = pr.formula(key)
    row = formula.compare(theta=1, n=10**4, candidate=formula.sympy()).iloc[0]
    assert row.candidate_error == 0


@pytest.mark.parametrize(
    ("candidate", "message"),
    [
        (sympy.Symbol("x"), "uses x; it may use theta, n"),
        ("__import__('os')", "SymPy expression"),
        (sympy.sqrt(-sympy.Symbol("n")), "no finite real value"),
        (sympy.Matrix([1, 2]), "shape"),
    ],
)
def test_a_bad_candidate_is_refused(candidate, message):
    with pytest.raises(ValueError, match=message):
        pr.formula("theorem-5").compare(theta=1, n=[5], candidate=candidate)


def test_compare_takes_every_combination_and_refuses_too_many():
    table = pr.formula("theorem-5/expansion").compare(theta=[1, 2], n=[10, 100, 1000])
    assert list(table.n) == [10, 100, 1000] * 2
    assert list(table.route) == ["dense", "dense", "closed form"] * 2
    assert list(table.printed_order.isna()) == [True, False, False] * 2
    assert len(pr.formula("theorem-8").compare(phi=1, theta=(1, 2), n=[4, 8])) == 18
    with pytest.raises(ValueError, match="2,000"):
        pr.formula("theorem-1").compare(theta=1, n=range(2, 10**9))


def test_theorem_1_is_typeset_as_briefly_as_in_its_claim():
    def length(text):
        return len(
            "".join(text.split())
            .replace(r"\left", "")
            .replace(r"\right", "")
            .replace("{", "")
            .replace("}", "")
        )

    displayed = CLAIMS["theorem-1"].statement.split("$$")[1]
    assert length(pr.formula("theorem-1").latex()) <= length(displayed)
