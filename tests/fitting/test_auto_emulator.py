"""The emulator that chooses its smoothness; failed runs, log axes, Sobol indices and checks."""

import pickle

import numpy as np
import pytest
from flint import ctx

import paper_repro as pr
from paper_repro.fitting.simulators import SIMULATORS, spline
from paper_repro.fitting.solvers import state_table
from paper_repro.oracle.any_smoothness import BallField

GRIDS = [
    ("branin", 16),
    ("ishigami", 12),
    ("ishigami", 16),
    ("franke", 12),
    ("franke", 24),
    ("otl", 5),
    ("borehole", 4),
]


def emulate(x, coords, **options):
    return pr.fit(x, coords=coords, **{"method": "cv", "smoothness": "auto", **options})


def rms(errors):
    return np.sqrt(np.mean(errors**2))


def test_it_beats_the_cubic_spline_and_states_its_error():
    ratios = []
    for name, levels in GRIDS:
        simulate = SIMULATORS[name]
        (coords, x), points = simulate.design(levels), simulate.random_points(1000)
        mean, variance = emulate(x, coords).predict_at(points)
        error = rms(mean - simulate(points))
        ratios.append(error / rms(spline(coords, x, points) - simulate(points)))
        assert 0.5 <= np.sqrt(variance.mean()) / error <= 4
    assert max(ratios) <= 1.25
    assert np.exp(np.log(ratios).mean()) <= 0.7


def test_a_rough_axis_gets_a_lower_smoothness_than_a_smooth_one():
    coords = [np.linspace(0, 1, 40), np.linspace(0, 1, 15)]
    walk = np.random.default_rng(0).normal(size=40).cumsum()
    rough, smooth = emulate(np.outer(walk, np.sin(4 * coords[1])), coords).smoothness
    assert rough == 0.5
    assert smooth >= 2.5


def test_rounding_that_close_levels_magnify_is_reported():
    a = np.geomspace(1e-8, 1, 25)
    with pytest.warns(pr.PrecisionWarning, match="Use log_axes"):
        emulate(np.sqrt(a), [a], smoothness=3.5)
    fit = emulate(np.sqrt(a), [a], smoothness=3.5, log_axes=0)
    assert fit.predict_at([0.25])[0] == pytest.approx(0.5, abs=1e-3)
    assert not fit.flags


def test_a_kink_is_flagged_and_costs_no_accuracy():
    a = b = np.linspace(0, 1, 16)
    points = np.random.default_rng(0).random((1000, 2))
    x, truth = (abs(u - 0.37) + np.sin(3 * v) for u, v in (np.ix_(a, b), points.T))
    fit, fixed = (emulate(x, [a, b], axis_names=["a", "b"], smoothness=s) for s in ("auto", 1.5))
    assert rms(fit.predict_at(points)[0] - truth) <= rms(fixed.predict_at(points)[0] - truth)
    assert [flag[:37] for flag in fit.flags] == ["Along a a smoother model gains little"]
    assert not emulate(np.sin(a[:, None] + 3 * b), [a, b]).flags


@pytest.mark.parametrize("smoothness", ["auto", 0.5, (2.5, 3.5)])
def test_the_emulator_is_kriging_with_equation_2(smoothness):
    branin = SIMULATORS["branin"]
    (coords, x), points = branin.design(7), branin.random_points(5)
    fit = emulate(x, coords, smoothness=smoothness)
    field, sites = BallField(fit.phi, fit.theta, fit.smoothness), [c.tolist() for c in coords]
    with ctx.workprec(700):
        mean, variance = np.array(field.predict(sites, x - fit.mean, points), float)
    assert fit.predict_at(points)[0] == pytest.approx(fit.mean + mean, rel=1e-8)
    assert fit.predict_at(points)[1] == pytest.approx(variance, rel=1e-8, abs=0)


@pytest.mark.parametrize("allowed", [16, 3, 0])
def test_the_table_of_states_gives_the_predictions_of_the_grid(monkeypatch, allowed):
    monkeypatch.setattr(state_table, "ALLOWED_NUMBERS", 0)
    monkeypatch.setattr(state_table, "ALLOWED_PER_CELL", allowed)
    rng = np.random.default_rng(0)
    coords = [np.cumsum(rng.uniform(0.5, 1.5, n)) / n for n in (18, 3, 20, 6)]
    x = np.sin(sum(3 * run for run in np.ix_(*coords)))
    fit = emulate(x, coords, smoothness=(3.5, 1.5, 2.5, 0.5), mean="linear")
    targets = [np.append(c[[0, 1, -1]], [c[0] - 0.05, 0.55, c[-1] + 0.05]) for c in coords]
    points = np.stack(np.meshgrid(*targets, indexing="ij"), axis=-1).reshape(-1, 4)
    for at_points, on_grid in zip(fit.predict_at(points), fit.predict(targets), strict=True):
        assert at_points == pytest.approx(on_grid.ravel(), rel=1e-9, abs=1e-11)


def test_the_factorisation_is_kept_between_calls_but_not_pickled():
    coords, x = SIMULATORS["franke"].design(30)
    fit = emulate(x, coords)
    fit.predict_at([[0.5, 0.5]])
    kept = fit._predictor
    fit.predict_at([[0.1, 0.2]])
    assert fit._predictor is kept
    assert len(pickle.dumps(fit)) < 2 * x.nbytes


@pytest.mark.filterwarnings("ignore:the value .* is far from all others")
@pytest.mark.parametrize("shape", [(3,), (2, 3), (2, 9, 3), (3,) * 10, (5000,)])
@pytest.mark.parametrize("is_linear", [False, True])
def test_short_long_and_idle_axes(shape, is_linear):
    coords = [np.linspace(0, 1, n) for n in shape]
    function = (lambda u: u) if is_linear else np.exp
    x = function(sum(np.ix_(*coords)[:2])) + np.zeros(shape)
    fit, points = emulate(x, coords), np.random.default_rng(0).random((20, len(shape)))
    mean, variance = fit.predict_at(points)
    assert mean == pytest.approx(function(points[:, :2].sum(axis=1)), rel=0.15, abs=1e-3)
    assert np.all((variance >= 0) & (variance < x.var()))
    assert np.isfinite([fit.log_likelihood, fit.phi]).all()


@pytest.mark.parametrize(("name", "levels"), GRIDS[:2] + GRIDS[4:6])
@pytest.mark.parametrize("smoothness", ["auto", 1.5])
def test_scattered_failed_runs_cost_little_accuracy(name, levels, smoothness, tmp_path):
    simulate = SIMULATORS[name]
    (coords, x), points = simulate.design(levels), simulate.random_points(300)
    complete = rms(
        emulate(x, coords, smoothness=smoothness).predict_at(points)[0] - simulate(points)
    )
    x.flat[np.random.default_rng(0).choice(x.size, x.size // 20, replace=False)] = np.nan
    fit = emulate(x, coords, smoothness=smoothness)
    mean, variance = fit.predict_at(points)
    assert rms(mean - simulate(points)) < 1.1 * complete
    assert 0.5 <= np.sqrt(variance.mean()) / complete <= 4
    assert np.array_equal(fit.predict(coords)[1] > 0, np.isnan(x))
    assert any(f"Missing runs: {x.size // 20}." in flag for flag in fit.flags)
    fit.save(tmp_path / "model")
    assert np.array_equal(pr.load(tmp_path / "model").predict_at(points), (mean, variance))


def test_a_failed_corner_widens_the_intervals_and_the_draws_there():
    coords, truth = SIMULATORS["franke"].design(24)
    x = np.where(np.indices(truth.shape).sum(axis=0) < 7, np.nan, truth)
    fit = emulate(x, coords)
    mean, variance = fit.predict(coords)
    assert 0.25 < np.sqrt(variance.mean()) / rms(mean - truth) < 4
    targets = [np.array([0.01, 0.1, 0.8])] * 2
    _, variance = fit.predict(targets)
    assert variance[0, 0] > 100 * variance[2, 2]
    assert fit.sample(targets, 2000, seed=0).var(axis=0) == pytest.approx(variance, rel=0.15, abs=0)
    assert len(fit.check().outcomes) == 2
    assert np.array_equal(np.isnan(fit.residuals()), np.isnan(x))


@pytest.mark.parametrize("method", ["cv", "ml"])
def test_a_log_axis_is_the_fit_to_its_logarithm_in_the_original_units(method, tmp_path):
    radius, angle = np.geomspace(1e-3, 1e2, 12)[::-1], np.linspace(0, 1, 9)
    x = np.sin(np.log(radius)[:, None] / 2 + angle)
    x += (method == "ml") * np.random.default_rng(0).normal(0, 0.01, x.shape)
    options = {"method": method, "axis_names": ["radius", "angle"], "mean": "linear"}
    fit = pr.fit(x, coords=[radius, angle], log_axes=["radius"], **options)
    by_hand = pr.fit(x, coords=[np.log(radius), angle], **options)
    fit.save(tmp_path / "model")
    expected = np.array(by_hand.predict([np.log([0.02, 30]), [0.4]]))
    for model in (fit, pr.load(tmp_path / "model"), fit.refit(x)):
        assert model.log_axes == ("radius",)
        assert np.array_equal(model.coords[0], radius)
        assert np.array(model.predict([[0.02, 30], [0.4]])) == pytest.approx(expected, rel=1e-4)
    assert fit.predict_at([[0.02, 0.4]])[0] == pytest.approx(expected[0, 0])
    draws = fit.sample([[0.02], [0.4]], seed=0)
    assert draws == pytest.approx(by_hand.sample([np.log([0.02]), [0.4]], seed=0))
    assert fit.check().to_dict()["errors"] == pytest.approx(by_hand.check().to_dict()["errors"])
    with pytest.raises(ValueError, match="radius is a log axis"):
        fit.predict_at([[0.0, 0.4]])


@pytest.mark.parametrize(
    ("log_axes", "words"),
    [("a", "positive coordinates, but a has 0"), (["c"], "axes are 'a', 'b'"), ([2], "not 2")],
)
def test_bad_log_axes_are_refused(log_axes, words):
    coords, x = SIMULATORS["franke"].design(5)
    with pytest.raises(ValueError, match=words):
        emulate(x, coords, axis_names=["a", "b"], log_axes=log_axes)


def test_the_sobol_indices_of_ishigami():
    coords, x = SIMULATORS["ishigami"].design(16)
    indices = emulate(x, coords, axis_names=["x1", "x2", "x3"]).sensitivity()
    first, second, mixed = (1 + 0.1 * np.pi**4 / 5) ** 2 / 2, 49 / 8, 0.08 * np.pi**8 / 225
    expected = np.array([[first, first + mixed], [second, second], [0, mixed]])
    assert (list(indices.index), list(indices)) == (["x1", "x2", "x3"], ["first", "total"])
    assert indices.to_numpy() == pytest.approx(expected / (first + second + mixed), abs=0.002)


@pytest.mark.parametrize("options", [{"method": "cv"}, {"mean": "linear", "smoothness": 2.5}])
def test_sobol_indices_are_those_of_the_mean_on_a_fine_grid(options):
    coords = [np.geomspace(1, 20, 9), np.linspace(0, 1, 8)]
    x = np.log(coords[0])[:, None] * np.cos(3 * coords[1]) + 2 * coords[1]
    x += np.random.default_rng(0).normal(0, 0.05, x.shape)
    x[3, 3] = np.nan
    fit, middles = pr.fit(x, coords=coords, log_axes=0, **options), (np.arange(600) + 0.5) / 600
    mean, _ = fit.predict([1 + 19 * middles, middles])
    first = np.array([mean.mean(axis=1).var(), mean.mean(axis=0).var()]) / mean.var()
    expected = np.column_stack([first, 1 - first[::-1]])
    assert fit.sensitivity().to_numpy() == pytest.approx(expected, abs=1e-4)


@pytest.mark.parametrize(("smoothness", "objections"), [("auto", 0), (1.5, 1)])
def test_the_check_of_a_simulator_gives_a_verdict(smoothness, objections):
    coords = [np.linspace(0, 1, 7)] * 5
    check = emulate(np.exp(sum(np.ix_(*coords))), coords, smoothness=smoothness).check()
    assert [outcome.was_made for outcome in check.outcomes] == [True, True]
    assert sum("spline predicts better" in text for text in check.objections) == objections
    assert "chance" not in str(check)
