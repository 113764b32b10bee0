"""Each claim of the section, on made-up estimates that follow its law and on some that do not."""

import numpy as np
import pytest

from paper_repro.sections.beyond.claims import limit_law, mle_theorem, samples, side_by_side
from paper_repro.simulation.errors import MleSample, exact_deviations, information
from paper_repro.verify.registry import section_claims
from paper_repro.verify.settings import Settings

SETTINGS = Settings(replicates=2000)


def ideal(case, change=lambda z, case: z, stderr=1.0):
    """Rows as the MLE gives them, exactly normal and efficient before `change`."""
    z = np.random.default_rng([case.n, case.d]).standard_normal((case.replicates, case.d + 1))
    errors = change(z, case) @ np.linalg.inv(np.linalg.cholesky(information(case)))
    estimates = case.truth * np.exp(errors / case.truth) if case.d == 1 else case.truth + errors
    return np.hstack([estimates, np.broadcast_to(stderr * exact_deviations(case), z.shape)])


def passes(claim_id):
    return section_claims("beyond")[claim_id].check(SETTINGS).printed.passed


@pytest.mark.parametrize(
    ("claim_id", "fault"),
    [
        ("extension-mle-rates", {"change": lambda z, case: z * case.n**0.15}),
        ("extension-mle-efficiency", {"change": lambda z, case: 1.2 * z}),
        ("extension-mle-efficiency", {"change": lambda z, case: z + 0.3}),
        ("extension-mle-normality", {"change": lambda z, case: (z**2 - 1) / 2**0.5}),
        ("extension-mle-coverage", {"stderr": 0.8}),
        ("extension-mle-coverage", {"stderr": 1.3}),
        ("extension-mle-limit-law", {"change": lambda z, case: 1.2 * z}),
        ("extension-mle-limit-law", {"change": lambda z, case: (z**2 - 1) / 2**0.5}),
        ("extension-planar-trial", {"change": lambda z, case: 1.2 * z}),
        ("extension-one-dimension/phi", {"change": lambda z, case: 1.2 * z}),
        ("extension-one-dimension/theta", {"change": lambda z, case: z * (256 / case.n) ** 0.25}),
    ],
)
def test_a_claim_accepts_its_law_and_rejects_a_departure(monkeypatch, claim_id, fault):
    monkeypatch.setattr(samples, "results", lambda _, case: ideal(case))
    assert passes(claim_id)
    monkeypatch.setattr(samples, "results", lambda _, case: ideal(case, **fault))
    assert not passes(claim_id)


def test_a_limit_law_with_the_wrong_variance_is_rejected(monkeypatch):
    stated = mle_theorem.limit_deviations
    monkeypatch.setattr(samples, "results", lambda _, case: ideal(case))
    monkeypatch.setattr(mle_theorem, "limit_deviations", lambda case: 1.02 * stated(case))
    assert not passes("extension-mle-limit-law")


@pytest.mark.parametrize("best", ["mle", "sieve", "scale"])
def test_only_an_mle_that_wins_passes_the_comparison(monkeypatch, best):
    def results(_, case):
        error = {best: 0.001}.get(case.measure, 0.01 if case.measure == "mle" else 0.1)
        rows = np.tile(case.truth, (case.replicates, 1)) + error
        return rows[:, :1] if case.measure == "scale" else rows

    monkeypatch.setattr(side_by_side, "results", results)
    assert passes("extension-three-estimators") == (best == "mle")


def test_the_fitted_order_is_unbiased_with_the_stated_standard_error():
    cases = samples.Design.of(Settings(replicates=50)).at_own_theta("mle", 3)
    rng = np.random.default_rng(0)

    def scaled_miss():
        rows = (rng.normal(c.truth, exact_deviations(c), (c.replicates, 4)) for c in cases)
        fit = limit_law.orders(list(map(MleSample, cases, rows)))
        return (fit.simulated - fit.exact) / fit.standard_error

    misses = np.array([scaled_miss() for _ in range(500)])
    assert abs(misses.mean()) < 0.08
    assert misses.std() == pytest.approx(1, abs=0.06)
