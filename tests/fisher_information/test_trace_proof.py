"""The certified constants against values that they must bound, and the proofs against slips."""

import itertools

import pytest
import sympy
from flint import acb, arb, ctx

from paper_repro.paper import trace_expansions as printed
from paper_repro.paper.notation import Notation
from paper_repro.sections.fisher_information.claims import derivation, trace_bound
from paper_repro.sections.fisher_information.claims.derivation import THETA, H, S, Unknown
from paper_repro.sections.fisher_information.claims.trace_form import (
    closed_form,
    has_no_real_pole,
    polynomial_at,
)
from paper_repro.verify.evaluate import evaluate
from paper_repro.verify.evidence.domain import RING
from paper_repro.verify.evidence.rational import Rational
from paper_repro.verify.registry import restated, section_claims
from paper_repro.verify.settings import Settings

QUICK = Settings(n=8, rungs=4)
Z, U, X = RING.gens()


def entry(claim):
    return evaluate(claim, QUICK)[0]


@pytest.mark.parametrize("claim_id", ["lemma-A.5", "lemma-A.6", "theorem-8", "eq-26"])
def test_the_expansions_are_proved(claim_id):
    found = entry(section_claims("fisher_information")[claim_id])
    assert (found["verdict"], found["evidence"]) == ("holds", "proved")


def test_the_bounds_on_the_disc_hold_at_complex_points():
    torus, form = trace_bound.Torus(), closed_form()
    coefficients = [part for pair in (*form.constants, *form.slopes) for part in pair]
    scaled = [(c, trace_bound.POLE) for c in coefficients] + [(c, 0) for c in (form.P, *form.bases)]
    bounds = [torus.bound(c, power) for c, power in scaled]
    points = [acb(k / 3.5).exp_pi_i() * radius for k in range(7) for radius in (0.1, 0.499)]
    with ctx.workprec(300):
        for w, other in itertools.product(points, points[1::4]):
            p = Notation(w, (-w).exp())
            z = max(p.alpha_1, p.alpha_2, key=abs)
            assert torus.root.contains(z / p.u)
            for (c, power), bound in zip(scaled, bounds, strict=True):
                top, bottom = (polynomial_at(f, z, p.u, (-other).exp()) for f in (c.top, c.bottom))
                assert abs(w**power * top / bottom) <= bound


@pytest.mark.parametrize("denominator", [U - X, (U - 1) ** 4, Z + 4 * U, 2 * X - 3])
def test_a_pole_on_the_disc_is_refused(denominator):
    with pytest.raises(ArithmeticError, match="may vanish"):
        trace_bound.Torus().bound(Rational(1, denominator), trace_bound.POLE)


@pytest.mark.parametrize("denominator", [U - X, Z * X + U, (Z - U) * (2 * X - 1)])
def test_a_pole_at_some_real_point_is_seen(denominator):
    assert not has_no_real_pole(Rational(1, denominator))


def test_the_constant_is_the_sum_that_the_argument_displays():
    torus, form = trace_bound.Torus(), closed_form()
    a, b = ([float(torus.scaled_bound(c)) for c in of] for of in (form.constants, form.slopes))
    P, _, q, g = (float(torus.bound(c)) for c in (form.P, *form.bases))
    terms = (a[1] + P * a[0], b[1] + P * b[0], q), (a[2], b[2], g)
    rest = sum(max((k + 6) ** 5 * (c + k * d) * base**k for k in range(99)) for c, d, base in terms)
    total = 512 * b[0] + 64 * a[0] + rest / (1 - P)
    assert total <= trace_bound.remainder_constant(derivation.ORDERS) < 1.1 * total


def test_the_geometric_part_finds_a_late_peak():
    found = trace_bound._geometric_part(arb(1), arb(2), arb(0.9), 5)
    assert float(found) == pytest.approx(
        max((k + 6) ** 5 * (1 + 2 * k) * 0.9**k for k in range(999))
    )


def test_a_bound_adds_up_its_terms():
    K = trace_bound.remainder_constant(derivation.ORDERS)
    assert derivation.bound(H * THETA + H**2, 2) is None
    known = derivation.bound(H**2 * (3 * THETA**2 - 4 * sympy.sqrt(3) / THETA), 2)
    assert (known.constant, known.shape) == (10, S**3 / THETA)
    unknown = derivation.bound(8 * H**3 * Unknown("e"), 2)
    assert (unknown.constant, unknown.shape) == (2 * K, S**5)


@pytest.mark.parametrize("factor", [sympy.Symbol("rho"), 1 / Unknown("e"), 1 / (THETA - 1)])
def test_a_factor_without_a_bound_is_refused(factor):
    with pytest.raises(ArithmeticError, match="nothing bounds"):
        derivation.bound(H**2 * factor, 2)


def test_a_slip_too_small_for_the_ladder_is_not_proved(monkeypatch):
    right = printed.lemma_a6_first
    monkeypatch.setattr(printed, "lemma_a6_first", lambda t, n: right(t, n) + t / n / 10**12)
    found = entry(restated("lemma-A.6/first-derivative", shown=None))
    assert (found["verdict"], found["error"]) == ("failed", None)


@pytest.mark.parametrize(
    ("claim_id", "change"),
    [
        ("lemma-A.5", {"order": "n^{-3}"}),
        ("theorem-8/theta-theta", {"order": "n^{d-3}"}),
        ("theorem-8/mixed-theta", {"order": "n^{-2}"}),
        ("extension-trace-closed-form", {"range": r"n \ge 5"}),
    ],
)
def test_a_stronger_statement_is_not_proved(claim_id, change):
    section_claims("fisher_information")
    assert entry(restated(claim_id, **change))["verdict"] == "failed"
