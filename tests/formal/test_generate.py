"""The generator is trusted, so Coq and Python must agree on the value of every formula.

Coq cannot compute with real numbers. It reads the same text with the rationals in their place,
and both sides use the same made-up rational functions for exp, log and sqrt.
"""

import inspect
import random
import re
import shutil
import sys
from fractions import Fraction
from types import SimpleNamespace

import pytest

from paper_repro.formal.build import build, printed_by
from paper_repro.formal.formulas import FORMULAS
from paper_repro.formal.generate import (
    INDICES,
    PACKAGE,
    arity,
    coq_name,
    is_vector,
    owner,
    printed_v,
)
from paper_repro.formal.sources import FORMAL, GENERATED
from paper_repro.formal.tracing import Integer, Real, Vector, product, trace
from paper_repro.paper import divergence_repairs, reduction, reduction_repairs, scale, sieve
from paper_repro.paper.notation import Notation

RATIONALS = """From Coq Require Export ZArith.
From Coq Require Import QArith List.
Definition R := Q.
Declare Scope R_scope. Delimit Scope R_scope with R. Bind Scope R_scope with R.
Definition IZR : Z -> R := inject_Z.
Definition printed (x : R) : option Z := None.
Number Notation Q IZR printed : R_scope.
Definition plus : R -> R -> R := Qplus'. Infix "+" := plus : R_scope.
Definition minus : R -> R -> R := Qminus'. Infix "-" := minus : R_scope.
Definition times : R -> R -> R := Qmult'. Infix "*" := times : R_scope.
Definition over (x y : R) : R := times x (Qinv y). Infix "/" := over : R_scope.
Definition opposite : R -> R := Qopp. Notation "- x" := (opposite x) : R_scope.
Definition powerRZ : R -> Z -> R := Qpower.
Definition pow (x : R) (k : nat) : R := powerRZ x (Z.of_nat k). Infix "^" := pow : R_scope.
Notation Rplus := plus. Notation Rmult := times.
Definition exp (x : R) : R := (x * x + x + 2)%R.
Definition sqrt (x : R) : R := (x + 1)%R.
Definition ln (x : R) : R := (x * x - 3)%R.
Definition PI : R := 3%R.
Definition shown (x : R) : Z * Z := (Qnum x, Zpos (Qden x)).
"""
FN = SimpleNamespace(
    exp=lambda x: x * x + x + 2, sqrt=lambda x: x + 1, log=lambda x: x * x - 3, pi=Fraction(3)
)
SEQUENCES = {
    1: (lambda k: Fraction(2 * k + 1, 3), "(fun k => IZR (2 * k + 1) / 3)"),
    2: (lambda k, l: Fraction(k + 3 * l, 5), "(fun k l => IZR (k + 3 * l) / 5)"),
}
# These are cheap, and have many branches.
BRANCHING = {reduction.reduced_entry, reduction_repairs.reduced_entry, reduction_repairs.tail_entry}
# Real powers, inequalities and sets have no rational value, so their text is compared instead.
NOT_RATIONAL = {
    scale.estimate: "(Rpower (scale.statistic pi n assumed form) (1 / (IZR (dimension assumed))))",
    sieve.is_near: "((Rabs (truth - value)) < (Rpower (IZR n) (- nu)))",
    sieve.is_far: "((Rabs (value - truth)) >= epsilon)",
    sieve.sieve_axis: "(fun x' => exists i' : Z, ((- (Int_part (- (lower * (Rpower (IZR n) nu)))))"
    " <= i' < ((Int_part (upper * (Rpower (IZR n) nu))) + 1))%Z"
    r" /\ x' = ((IZR i') / (Rpower (IZR n) nu)))",
    divergence_repairs.comparison_phi: r"(fun x' => sieve x' /\ forall y', sieve y' ->"
    " (divergence.f ((phi / x') ** d)) <= (divergence.f ((phi / y') ** d)))",
}
RATIONAL = [formula for formula in (*FORMULAS, scale.statistic) if formula not in NOT_RATIONAL]


def rational(rng):
    return Fraction(rng.choice([-3, -1, 1, 3]), rng.choice([2, 4, 5]))


def argument(formula, parameter, rng, index):
    """Its value in Python, and its text in Coq."""
    if parameter.name in ("p", "self"):
        p, n = Notation(Fraction(rng.randint(1, 3)), rational(rng), FN.sqrt), rng.randint(4, 7)
        if parameter.name == "p":
            return p, f"({p.w}) ({p.u})"
        return owner(formula)(p, index(n)), f"({p.w}) ({p.u}) {n}"
    if parameter.name == "fn":
        return FN, ""
    if parameter.name == "log":
        return FN.log, ""
    if is_vector(parameter):
        vector = [rational(rng) for _ in range(rng.randint(1, 3))]
        return vector, "".join(f"(cons ({entry})%R " for entry in vector) + "nil" + ")" * len(
            vector
        )
    if arity(parameter):
        return SEQUENCES[arity(parameter)]
    value = index(rng.randint(1, 6)) if parameter.name in INDICES else rational(rng)
    return value, f"({value})"


def values(formula, seed, index=int):
    """The Coq term for each member of the formula at one point, with its value in Python."""
    rng = random.Random(seed)
    parameters = inspect.signature(formula).parameters.values()
    point, texts = zip(*(argument(formula, each, rng, index) for each in parameters), strict=True)
    name, result = coq_name(formula), formula(*point)
    members = {name: result}
    if isinstance(result, tuple):
        members = {f"{name}_{k}": member for k, member in enumerate(result, 1)}
    if index is int and any(isinstance(member, float) for member in members.values()):
        # Python rounds 1 / n and (-1) ** -k, unless the index is a fraction too.
        return values(formula, seed, Fraction)
    return {" ".join([member, *texts]): value for member, value in members.items()}


@pytest.mark.skipif(not shutil.which("coqc"), reason="Coq is not installed")
def test_both_sides_agree_at_rational_points(tmp_path):
    expected = {}
    for formula in RATIONAL:
        for seed in range(600 if formula in BRANCHING else 3):
            expected |= values(formula, f"{coq_name(formula)} {seed}")
    sums = (FORMAL / "Base/Sums.v").read_text(encoding="utf-8")
    questions = "".join(f"Compute shown ({term}).\n" for term in expected)
    sources = {
        "Rationals.v": RATIONALS,
        "Sums.v": re.sub(r"From Coq Require .*", "From Loh Require Export Rationals.", sums),
        GENERATED: printed_v(RATIONAL),
        "Values.v": f"From Loh Require Import Sums Printed.\n{questions}",
    }
    build(sources, tmp_path, 1)
    answers = printed_by("Values.v", tmp_path).split("=")[1:]
    found = [Fraction(*map(int, re.findall(r"-?\d+", answer))) for answer in answers]
    assert dict(zip(expected, found, strict=True)) == expected


@pytest.mark.parametrize("formula", NOT_RATIONAL)
def test_real_powers_inequalities_and_sets(formula):
    assert f":=\n  {NOT_RATIONAL[formula]}.\n" in printed_v([formula])


def test_each_comparison_becomes_a_branch():
    k, x = Integer("k"), Real("x")
    assert trace(lambda: (x, 1) if k != 2 else (k / 3, x**-1 if k > 0 else 2**k)) == [
        "(if (k =? 2)%Z then (if (k >? 0)%Z then ((IZR k) / 3) else ((IZR k) / 3)) else x)",
        "(if (k =? 2)%Z then (if (k >? 0)%Z then (x ** (-1)) else (2 ** k)) else 1)",
    ]


@pytest.mark.parametrize(
    "formula",
    [
        lambda k, x: x * (1 / 3),
        lambda k, x: x**0.5,
        lambda k, x: k // 2,
        lambda k, x: sum(Vector("v")),
        lambda k, x: product(s * t for s, t in zip(Vector("v"), Vector("w"), strict=True)),
        lambda k, x: product(t for t in Vector("v") if t > 0),
        lambda k, x: product(product(s * t for s in Vector("v")) for t in Vector("v")),
        lambda k, x: 1 if x > 0 else 2,
        lambda k, x: 1 if k else 2,
        lambda k, x: {1: x}[k],
        lambda k, x: sum(range(k)),
        lambda k, x: k > 0,
    ],
)
def test_what_has_no_exact_translation_is_refused(formula):
    with pytest.raises(TypeError):
        trace(lambda: formula(Integer("k"), Real("x")))


@pytest.mark.parametrize(
    "members",
    [
        lambda n: [n],
        lambda n: [i for i in range(0, n) if i > 2],
        lambda n: [sum(range(0, n))],
        lambda n: list(range(0, n))[1:],
        lambda n: list(range(0, n))[::-1],
        lambda n: [*range(0, n), n],
        lambda n: list(range(0, n, 2)),
        lambda n: [i * j for i in range(0, n) for j in range(0, n)],
    ],
)
def test_a_list_that_is_not_one_term_for_each_index_is_refused(members):
    def formula(n) -> list[float]:
        return members(n)

    with pytest.raises(TypeError, match=r"translation|range\(\) takes"):
        printed_v([formula])


def test_generating_leaves_the_formulas_as_they_were():
    def contents():
        return {name: dict(vars(m)) for name, m in sys.modules.items() if name.startswith(PACKAGE)}

    before, text = contents(), printed_v()
    with pytest.raises(TypeError):
        printed_v([lambda x: x / 0.5])
    assert contents() == before
    assert printed_v() == text
