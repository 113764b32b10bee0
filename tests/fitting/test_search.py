"""The search finds the maximum, or says why its answer is not one."""

import numpy as np
import pytest

import paper_repro as pr
from paper_repro.fitting.estimation import ascent, pilot, search

STEPS = np.arange(30.0)


def flagged(fit, words):
    return any(words in flag for flag in fit.flags) and words in " ".join(fit.summary().split())


@pytest.mark.parametrize("x", [np.sin(STEPS / 3), np.outer(np.sin(STEPS / 5), np.cos(STEPS / 7))])
def test_noise_can_come_out_as_exactly_zero(x):
    fit = pr.fit(x)
    assert fit.noise_variance == 0
    assert fit.stderr["noise_variance"] is None
    assert fit.converged
    assert fit.theta == pytest.approx(pr.fit(x, noise=False).theta)
    assert flagged(fit, "estimated as zero")


@pytest.mark.parametrize("noise", [True, False])
def test_an_axis_without_variation_runs_to_the_lower_bound(noise):
    fit = pr.fit(np.tile(np.sin(STEPS / 3), (20, 1)), noise=noise, axis_names=["down", "across"])
    assert flagged(fit, "theta for down ran to its lower bound")
    assert not flagged(fit, "across ran")
    assert fit.stderr["theta"][0] is None
    assert fit.stderr["theta"][1] > 0


def test_an_axis_without_correlation_runs_to_the_upper_bound():
    fit = pr.fit(np.outer((-1) ** np.arange(8), np.sin(STEPS / 3)))
    assert flagged(fit, "theta for axis 0 ran to its upper bound")
    assert not flagged(fit, "white noise")


@pytest.mark.parametrize("shape", [(2,), (40,), (8, 8)])
def test_uncorrelated_data_are_called_white_noise(shape):
    x = np.indices(shape).sum(axis=0) % 2
    fit = pr.fit(x)
    assert flagged(fit, "white noise")
    assert fit.variance + fit.noise_variance == pytest.approx(x.var())


def test_given_noise_may_leave_no_field():
    fit = pr.fit(np.sin(STEPS), noise=100)
    assert flagged(fit, "variance ran to its lower bound")
    assert fit.variance < 1e-6
    assert fit.stderr["variance"] is None


def test_weak_identification_is_flagged(dense):
    x, coords = dense.draw(0, (12, 12), [0.5, 0.5], 0.1)
    assert not pr.fit(x, coords=coords).flags
    assert flagged(pr.fit(x[0], coords=coords[1]), "In one dimension theta")
    stripes = np.sin(STEPS / 3) + 0.1 * np.random.default_rng(0).standard_normal((3, 30))
    assert flagged(pr.fit(stripes), "theta for axis 0 is weakly identified")


def test_a_search_cut_short_is_flagged(dense, monkeypatch):
    monkeypatch.setattr(ascent, "MAX_ITERATIONS", 1)
    monkeypatch.setattr(search, "NEWTON_STEPS", 0)
    x, coords = dense.draw(0, (12, 12), [0.2, 0.9], 0.1)
    fit = pr.fit(x, coords=coords)
    assert not fit.converged
    assert flagged(fit, "did not converge")
    assert "NOT converged" in fit.summary()


@pytest.mark.parametrize("ripple", [0.1, 0.2, 0.3, 0.5])
def test_the_higher_of_two_maxima_is_found(likelihood_of, ripple):
    """A fast ripple on a slow wave is either noise on a long range or signal on a short one."""
    points = np.arange(120.0)
    x = np.sin(points / 15) + ripple * np.sin(1.3 * points)
    likelihood = likelihood_of(x, [points])
    everywhere = max(
        likelihood.evaluate(likelihood.point_at(np.array([log]), ratio)).value
        for log in np.linspace(-1, 6, 40)
        for ratio in [0, *np.geomspace(1e-5, 10, 30)]
    )
    assert pr.fit(x, spacing=1).log_likelihood >= everywhere - x.size * np.log(x.std())


def test_a_pilot_search_leads_to_the_same_fit(dense, likelihood_of, monkeypatch):
    x, coords = dense.draw(0, (14, 16), [0.4, 0.7], 0.1, missing=40)
    expected = pr.fit(x, coords=coords)
    monkeypatch.setattr(pilot, "PILOT_HOLES", 5)
    assert pilot.pilot_of(likelihood_of(x, coords).data).holes <= 5
    fit = pr.fit(x, coords=coords)
    assert fit.theta == pytest.approx(expected.theta, rel=1e-5)
    assert fit.log_likelihood == pytest.approx(expected.log_likelihood, abs=1e-8)


def test_two_thousand_holes_are_exact(dense, likelihood_of):
    rng = np.random.default_rng(0)
    x, coords = rng.standard_normal((48, 50)), [np.arange(48), np.arange(50)]
    x.flat[rng.choice(x.size, 2000, replace=False)] = np.nan
    likelihood = likelihood_of(x, coords, mean=0.0)
    at, scale = likelihood.evaluate(np.array([3.0, 3.5, 1.0])), likelihood.data.scale
    truth = dense(x / scale, coords, at.theta, at.variance, 0, at.ratio * at.variance)
    assert likelihood.data.holes == 2000
    assert at.value == pytest.approx(truth.log_likelihood(), abs=1e-7)


def test_a_line_may_miss_any_number_of_points():
    x = pr.MaternField(1.0, (30.0,)).sample((9000,), seed=0)
    x[np.random.default_rng(0).random(x.size) < 0.9] = np.nan
    fit = pr.fit(x, noise=False)
    assert fit.missing > 8000
    assert abs(fit.phi - 1) < 3 * fit.stderr["phi"]
