"""The counterexample to Theorem 10's first display, and what its repair does and does not need."""

import itertools
import math
from dataclasses import replace

import numpy as np
import pytest

import paper_repro as pr
from paper_repro.paper import divergence_repairs
from paper_repro.report.findings import defects
from paper_repro.sections.estimators.claims import comparison, theorem_10
from paper_repro.sections.estimators.claims.comparison import EPSILON, NU, TRUTH, Ratio, WholeSieve
from paper_repro.simulation.design import Design
from paper_repro.simulation.replicates import draw, simulate
from paper_repro.verify.evaluate import evaluate
from paper_repro.verify.registry import section_claims
from paper_repro.verify.settings import Settings

QUICK = Settings(n=8, rungs=4, replicates=50, max_cells=64**3)


@pytest.mark.parametrize(
    ("n", "phi_bar", "low", "high"), [(32, 3 / 2, 1000, 1500), (243, 4 / 3, 1.07e6, 1.09e6)]
)
def test_the_known_witnesses(n, phi_bar, low, high):
    ratio = comparison.against_farther_neighbour(n)
    assert ratio.bar == pytest.approx((phi_bar, 1, 1, 1))
    assert ratio.rival == pytest.approx((1, 2, 1, 1))
    assert ratio.is_allowed
    assert low < ratio.moments[0] < high


@pytest.mark.parametrize(
    ("rival", "bar"),
    [
        ((1, 1.5, 1, 1), (1.5, 1, 1, 1)),
        ((1, 2, 1, 1), (2, 1, 1, 1)),
        ((1, 2, 1, 1), (1.4, 1, 1, 1)),
    ],
    ids=["rival too near", "comparison too far", "off the sieve"],
)
def test_a_pair_outside_the_hypotheses_is_no_counterexample(rival, bar):
    assert not Ratio(32, rival, bar).is_allowed


def test_the_nearer_phi_would_not_repair_the_theorem():
    """Just short of a tie, f's asymmetry favours the farther neighbour by order n^(−3ν)."""
    m, n = 40, round((40.499 / TRUTH[0]) ** (1 / NU))
    nearer, farther, theta, wrong = (i / n**NU for i in (m, m + 1, 39, 62))
    ratio = Ratio(n, (farther, wrong, theta, theta), (nearer, theta, theta, theta))
    assert abs(nearer - TRUTH[0]) < abs(farther - TRUTH[0])
    assert ratio.is_allowed
    assert ratio.most_chance_below_epsilon < 1e-9


def nearer(phi, d, axis):
    return min(axis, key=lambda value: abs(value - phi))


def switching_at(share):
    """The rule that takes the upper neighbour once φ is this share of a step past the lower."""
    return lambda phi, d, axis: nearer(phi + (0.5 - share) * (axis[1] - axis[0]), d, axis)


@pytest.mark.parametrize("n", [9_090, 958_237])
def test_a_rival_beats_the_nearer_phi_but_not_the_repair(monkeypatch, n):
    assert WholeSieve(n).gaps(WholeSieve(n).repaired_bar).min() > 0
    monkeypatch.setattr(divergence_repairs, "comparison_phi", nearer)
    assert WholeSieve(n).gaps(WholeSieve(n).repaired_bar).min() < 0


@pytest.mark.parametrize("claim_id", ["eq-29", "theorem-10/likelihood-ratio"])
@pytest.mark.parametrize(
    ("rule", "verdict"),
    [
        (divergence_repairs.comparison_phi, "corrected"),
        (nearer, "failed"),
        (switching_at(0.45), "failed"),
    ],
    ids=["the repair", "nearer neighbour", "upper neighbour too soon"],
)
def test_only_the_true_repair_passes(monkeypatch, claim_id, rule, verdict):
    monkeypatch.setattr(divergence_repairs, "comparison_phi", rule)
    entry = evaluate(section_claims("estimators")[claim_id], QUICK)[0]
    assert (entry["verdict"], entry["error"]) == (verdict, None)


def test_the_choice_of_phi_is_one_defect():
    claims = section_claims("estimators")
    root = "theorem-10/likelihood-ratio"
    entries = [evaluate(claims[key], QUICK)[0] for key in ("eq-28", "eq-29", root)]
    [defect] = defects(entries)
    assert (defect.origin["id"], len(defect.followers)) == (root, 2)
    assert all(entry["witness"]["at"]["ν"] == NU for entry in entries)


def test_the_bound_is_void_for_the_farther_phi_and_small_for_the_repair():
    whole = WholeSieve(6**5)
    assert whole.chebyshev_bound(comparison.against_farther_neighbour(6**5).bar) == 1
    assert whole.chebyshev_bound(whole.repaired_bar) < 0.05


def test_the_simulated_supremum_is_that_over_all_rivals():
    case = Design.of(QUICK).counterexample()[0]
    x = draw(case, 0, 0)
    supremum = max(
        pr.MaternField(point[0], point[1:]).log_likelihood(x)
        for point in itertools.product(WholeSieve(case.n).axis, repeat=4)
        if np.abs(np.subtract(point, TRUTH)).max() >= EPSILON
    )
    assert math.isclose(simulate(case, 0, [0])[0, -1], supremum, rel_tol=1e-12)


def test_simulation_that_contradicts_the_moments_blames_us_and_not_the_paper(monkeypatch):
    results = theorem_10.results
    monkeypatch.setattr(
        theorem_10, "results", lambda s, case: results(s, replace(case, sampler="stretched"))
    )
    entry = evaluate(section_claims("estimators")["theorem-10/likelihood-ratio"], QUICK)[0]
    assert (entry["verdict"], entry["error"]) == ("failed", None)


def test_estimates_that_are_close_but_off_the_sieve_fail(monkeypatch):
    results = theorem_10.results
    monkeypatch.setattr(theorem_10, "results", lambda s, case: results(s, case) * (1 + 1e-6))
    entry = evaluate(section_claims("estimators")["theorem-10/consistency"], QUICK)[0]
    assert (entry["verdict"], entry["error"]) == ("failed", None)
