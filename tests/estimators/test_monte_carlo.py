"""The significance tests hold their level, and have power."""

import numpy as np
import pytest

from paper_repro.sections.estimators.claims import controls
from paper_repro.verify.evidence import monte_carlo
from paper_repro.verify.settings import Settings

TESTS = {
    "mean": (monte_carlo.mean_test, lambda z: z + 0.5),
    "spread": (monte_carlo.spread_test, lambda z: 0.7 * z),
    "normality": (monte_carlo.normality_test, np.sign),
    "share": (lambda z: monte_carlo.share_test(z > 0, 0.5, 0.5), lambda z: z - 0.7),
}


@pytest.mark.parametrize("name", TESTS)
def test_the_level_is_no_more_than_stated_and_a_fault_is_rejected(name):
    test, fault = TESTS[name]
    samples = np.random.default_rng(1).standard_normal((600, 400))
    assert 0.01 < np.mean([test(z) < 0.1 for z in samples]) < 0.14
    assert not any(monte_carlo.accepts([test(fault(z))]) for z in samples[:20])


def test_a_margin_forgives_only_what_lies_within_it():
    z = np.random.default_rng(2).standard_normal(10**6)
    for test, near, far in [
        (monte_carlo.mean_test, z - 0.04, z - 0.06),
        (monte_carlo.spread_test, 1.04 * z, 1.06 * z),
        (monte_carlo.normality_test, z + 0.1, z + 0.15),
    ]:
        assert not monte_carlo.accepts([test(near)])
        assert monte_carlo.accepts([test(near, 0.05)])
        assert not monte_carlo.accepts([test(far, 0.05)])


@pytest.mark.parametrize("name", ["mean", "spread", "normality"])
def test_nan_is_never_accepted(name):
    assert not monte_carlo.accepts([TESTS[name][0](np.array([0.1, np.nan, -1.0]))])


def test_the_false_alarm_rate_is_shared_and_no_test_is_no_evidence():
    assert not monte_carlo.accepts([])
    assert not monte_carlo.accepts([6e-7])
    assert monte_carlo.accepts([6e-7, 1.0])


def test_each_planted_fault_is_rejected_on_another_seed():
    found = controls.outcomes(Settings(seed=1))
    assert {fault for _, fault, accepted in found if accepted} == {controls.NO_FAULT}
    assert controls.NO_FAULT not in {fault for _, fault, accepted in found if not accepted}
