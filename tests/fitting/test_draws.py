"""Conditional draws have the mean and variance of `predict`, however uneven or smooth the axes."""

import numpy as np
import pytest

import paper_repro as pr

AXES = {
    "geometric": np.geomspace(1e-8, 1, 25),
    "one tiny gap": np.sort(np.append(np.arange(60.0), 30 + 1e-9)) / 60,
}


def assert_draws_match(fit, targets, size=1500):
    mean, variance = fit.predict(targets)
    scores = (fit.sample(targets, size=size, seed=0) - mean) / np.sqrt(variance)
    assert np.abs(scores.mean(axis=0)).max() < 4.5 / size**0.5
    assert scores.std(axis=0) == pytest.approx(1, abs=3.2 / size**0.5)


@pytest.mark.filterwarnings("ignore::paper_repro.PrecisionWarning")
@pytest.mark.parametrize("name", AXES)
@pytest.mark.parametrize("dimension", [1, 2])
@pytest.mark.parametrize(
    "options",
    [
        {"method": "cv"},
        {"method": "cv", "smoothness": "auto"},
        {"method": "cv", "smoothness": 3.5},
        {"noise": False},
        {"noise": 1e-4, "smoothness": 3.5},
    ],
    ids=str,
)
def test_on_very_uneven_axes(name, dimension, options):
    coords = [AXES[name], np.linspace(0, 1, 9)][:dimension]
    x = np.sin(sum(7 * run for run in np.ix_(*coords)))
    targets = [np.array([0.0123, 0.31, 0.507, 0.91, 1.05]), np.array([0.2, 0.93])][:dimension]
    assert_draws_match(pr.fit(x, coords=coords, **options), targets)


@pytest.mark.filterwarnings("ignore::paper_repro.PrecisionWarning")
@pytest.mark.parametrize(("holes", "smoothness"), [(150, 1.5), (700, 1.5), (150, 2.5)])
def test_on_a_very_smooth_field_with_many_holes(holes, smoothness):
    x = pr.MaternField(1.0, (0.5, 0.5), smoothness=smoothness).sample((40, 40), seed=0)
    x.flat[np.random.default_rng(0).choice(x.size, holes, replace=False)] = np.nan
    x[15:22, 15:22] = np.nan
    fit = pr.fit(x, noise=False, smoothness=smoothness)
    assert_draws_match(fit, [fit.coords[0][16:20], fit.coords[1][16:20]], size=600)
    assert_draws_match(fit, [np.array([0.11, 0.46, 0.81]), np.array([0.11, 0.45, 0.9])], size=600)


@pytest.mark.parametrize("options", [{"noise": False}, {"noise": 0.1}])
def test_draws_have_the_whole_conditional_covariance(dense, options):
    x, coords = dense.draw(0, (5, 4, 3), [0.5, 0.7, 0.4], missing=2 * bool(options["noise"]))
    fit = pr.fit(x, coords=coords, **options)
    targets, truth = (
        [np.array([0.1, 2.2]), np.array([2.5, 1.4, 5.0]), np.array([1.9])],
        dense.of(x, fit),
    )
    draws = fit.sample(targets, size=20000, seed=0).reshape(20000, -1)
    covariance = truth.conditional_covariance(targets)
    scale = np.sqrt(np.outer(covariance.diagonal(), covariance.diagonal()))
    assert np.cov(draws.T) / scale == pytest.approx(covariance / scale, abs=0.04)
