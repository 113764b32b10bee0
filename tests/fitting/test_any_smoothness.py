"""`fit` at every smoothness, against equation (2) in balls."""

import json
import pickle

import numpy as np
import pytest
from flint import ctx

import paper_repro as pr
from paper_repro.oracle.any_smoothness import BallField

CASES = {
    "series": ((25,), {"noise": False}, 0),
    "noisy series with a trend": ((25,), {"mean": "linear"}, 2),
    "series with unequal noise": ((25,), {"noise": np.linspace(0.001, 0.01, 25)}, 0),
    "grid": ((8, 7), {"noise": False, "mean": "linear"}, 0),
    "grid with holes": ((8, 7), {"noise": False}, 5),
    "noisy grid with holes": ((8, 7), {}, 4),
    "cube": ((4, 5, 3), {"noise": 0.001, "mean": 0.0}, 2),
}
SMOOTHNESSES = [0.5, 1.5, 2.5, 3.5, "mixed"]


def fitted(name, smoothness):
    shape, options, missing = CASES[name]
    if smoothness == "mixed":
        smoothness = (3.5, 0.5, 1.5)[: len(shape)]
    rng = np.random.default_rng(1)
    fine = pr.MaternField(1.0, [8.0] * len(shape), None, smoothness).sample(2 * np.array(shape), 0)
    coords = [rng.permutation(2 * np.arange(n) + rng.integers(2, size=n)) for n in shape]
    x = fine[np.ix_(*coords)] / fine.std()
    if options.get("noise") is not False:
        x += 0.05 * rng.normal(size=shape)
    x.flat[rng.choice(x.size, missing, replace=False)] = np.nan
    fit = pr.fit(x, coords=coords, smoothness=smoothness, **options)
    noise = options["noise"] if np.ndim(options.get("noise")) else fit.noise_variance
    return x, fit, noise


def exact_model(fit):
    return BallField(fit.phi, fit.theta, fit.smoothness), [c.tolist() for c in fit.coords]


each_case = pytest.mark.parametrize("name", CASES)
each_smoothness = pytest.mark.parametrize("smoothness", SMOOTHNESSES)


@each_case
@each_smoothness
def test_likelihood_and_predictions_are_those_of_equation_2(name, smoothness):
    x, fit, noise = fitted(name, smoothness)
    (field, sites), deviations = exact_model(fit), x - fit.prior_mean(np.ix_(*fit.coords))
    points = np.random.default_rng(0).uniform(-0.5, 2 * np.array(x.shape) - 1, (6, x.ndim))
    with ctx.workprec(300):
        likelihood = float(field.log_likelihood(sites, deviations, noise))
        mean, variance = np.array(field.predict(sites, deviations, points, noise), float)
    mean += fit.prior_mean(points.T)
    assert fit.converged
    assert fit.log_likelihood == pytest.approx(likelihood, rel=1e-8)
    on_grid = [result[(np.arange(6),) * x.ndim] for result in fit.predict(list(points.T))]
    for found_mean, found_variance in (fit.predict_at(points), on_grid):
        assert found_mean == pytest.approx(mean, abs=1e-8)
        assert found_variance == pytest.approx(variance, rel=1e-8, abs=0)


@pytest.mark.parametrize(
    ("name", "smoothness"),
    [("series", 0.5), ("series", 3.5), ("grid with holes", 2.5), ("grid with holes", 3.5)],
)
def test_the_estimates_are_a_maximum_with_the_curvature_of_their_errors(name, smoothness):
    x, fit, noise = fitted(name, smoothness)
    sites, d = exact_model(fit)[1], x.ndim
    best = np.array([fit.phi, *fit.theta])
    errors = np.array([fit.stderr["phi"], *fit.stderr["theta"]])
    for step in 0.01 * errors * np.vstack([np.eye(d + 1), -np.eye(d + 1)]):
        phi, *theta = best + step
        with ctx.workprec(300):
            moved = BallField(phi, theta, fit.smoothness).log_likelihood(sites, x - fit.mean, noise)
        assert fit.log_likelihood - float(moved) > 0.45 * 0.01**2


@each_case
@each_smoothness
def test_draws_checks_and_saving_work(name, smoothness, tmp_path):
    x, fit, _ = fitted(name, smoothness)
    targets = [np.array([n + 0.3, -0.5, 1.7, 1.7]) for n in x.shape]
    mean, variance = fit.predict(targets)
    scores = (fit.sample(targets, size=2000, seed=0) - mean) / np.sqrt(variance)
    assert np.abs(scores.mean(axis=0)).max() < 0.1
    assert scores.std(axis=0) == pytest.approx(1, abs=0.07)
    assert np.nanstd(fit.residuals()) == pytest.approx(1, abs=0.3)
    fit.save(tmp_path / "model")
    for copy in (pr.load(tmp_path / "model"), pickle.loads(pickle.dumps(fit))):
        assert copy.to_dict() == fit.to_dict()
        assert np.array_equal(copy.predict(targets), (mean, variance))
    if smoothness == 2.5:
        assert fit.check().scores
        assert fit.refit(x).smoothness == fit.smoothness


@pytest.mark.parametrize("smoothness", [0.5, 2.5, (3.5, 0.5)])
def test_fit_agrees_with_mle_on_the_bare_model(smoothness):
    x = pr.MaternField(1.5, (6.0, 9.0), smoothness=smoothness).sample((30, 24), seed=0)
    fit, bare = (
        pr.fit(x, mean=0, noise=False, smoothness=smoothness),
        pr.mle(x, smoothness=smoothness),
    )
    assert (fit.phi, *fit.theta) == pytest.approx((bare.phi, *bare.theta), rel=1e-4)
    assert (fit.stderr["phi"], *fit.stderr["theta"]) == pytest.approx(bare.stderr, rel=0.2)
    assert fit.length_scale == pytest.approx(np.sqrt(2 * np.array(fit.smoothness)) / fit.theta)


@pytest.mark.parametrize("truth", [(0.5, 2.5), (3.5, 1.5), (1.5, 1.5)])
def test_the_likelihood_finds_the_smoothness_of_each_axis(truth):
    x = pr.MaternField(1.0, (8.0, 8.0), smoothness=truth).sample((30, 30), seed=0)
    assert pr.fit(x, noise=False, smoothness="auto").smoothness == truth


def test_only_a_model_that_version_1_would_misread_has_version_2(tmp_path):
    for smoothness, version in ((1.5, 1), (2.5, 2)):
        fit = fitted("grid", smoothness)[1]
        fit.save(tmp_path / "model.npz")
        with np.load(tmp_path / "model.npz") as archive:
            assert json.loads(str(archive["header"]))["version"] == version
        assert fit.to_dict()["format_version"] == version
        assert f"Matern {2 * smoothness:g}/2" in fit.summary()


def test_what_needs_the_sparse_solver_is_refused_at_another_smoothness():
    x = np.random.default_rng(0).normal(size=(80, 80))
    with pytest.raises(ValueError, match=r"noise that differs.*smoothness=1\.5"):
        pr.fit(x, noise=x**2, smoothness=2.5)
    with pytest.raises(ValueError, match=r"more than 2500 missing.*smoothness=1\.5"):
        pr.fit(np.where(x > 0, x, np.nan), smoothness="auto")
    with pytest.raises(ValueError, match=r'0\.5, 1\.5, 2\.5 or 3\.5.*"auto"'):
        pr.fit(x, smoothness=2)


def test_a_regular_grid_keeps_its_digits_close_to_the_precision_floor():
    x = pr.MaternField(1.0, 0.01, 1 / 16, smoothness=3.5).sample(40, seed=0)
    fit = pr.fit(x, spacing=1 / 16, mean=0, noise=False, smoothness=3.5)
    field, sites = exact_model(fit)
    with ctx.workprec(500):
        likelihood = float(field.complete_log_likelihood(sites, x))
        mean, variance = map(float, field.complete_predict(sites, x, [0.9]))
    assert fit.log_likelihood == pytest.approx(likelihood, rel=1e-10)
    assert np.ravel(fit.predict([[0.9]])) == pytest.approx([mean, variance], rel=1e-8, abs=0)


def test_rounding_is_reported():
    with pytest.warns(pr.PrecisionWarning):
        x = pr.MaternField(1.0, (1.0, 1.0), smoothness=3.5).sample((120, 120), seed=0)
    with pytest.warns(pr.PrecisionWarning):
        pr.fit(x, noise=False, smoothness=3.5)
