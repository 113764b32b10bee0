import json

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.interpolate import RectBivariateSpline

import paper_repro as pr
from paper_repro.fitting.checking import outcomes
from paper_repro.fitting.checking.interpolators import harmonic_fill, nearest_cell, tensor_spline
from paper_repro.fitting.prediction import Prediction

pytestmark = pytest.mark.filterwarnings("error")

RNG = np.random.default_rng(0)
COORDS = [np.sort(RNG.uniform(0, 1, n)) for n in (12, 9)]
TARGETS = [np.linspace(run[0], run[-1], 7) for run in COORDS]
VALUES = np.sin(5 * COORDS[0])[:, None] * np.cos(4 * COORDS[1]) + RNG.normal(0, 0.1, (12, 9))


def test_the_spline_is_the_bicubic_spline():
    expected = RectBivariateSpline(*COORDS, VALUES)(*TARGETS)
    assert_allclose(tensor_spline(VALUES, COORDS, TARGETS), expected, atol=1e-9)


def test_the_spline_reproduces_a_cubic_across_missing_cells():
    def cubic(x, y):
        return np.multiply.outer(x**3 - x, y**3 + 1)

    values = cubic(*COORDS)
    values[3, 4] = values[5] = values[:, 2] = np.nan
    assert_allclose(tensor_spline(values, COORDS, TARGETS), cubic(*TARGETS), atol=1e-9)


def test_the_simple_fills():
    plane = np.add.outer(np.arange(7.0), 3 * np.arange(8.0))
    holed = plane.copy()
    holed[2:5, 1:6] = np.nan
    assert_allclose(harmonic_fill(holed, [np.arange(7), np.arange(8)]), plane)
    line = np.array([1.0, np.nan, np.nan, 5.0, np.nan])
    assert_allclose(harmonic_fill(line, [np.array([0, 1, 3, 4, 9])]), [1, 2, 4, 5, 5])
    assert_allclose(nearest_cell(line), [1, 1, 5, 5, 5])


@pytest.mark.parametrize("missing", [0, 14])
def test_kriging_sees_only_the_other_cells(dense, missing):
    x, coords = dense.draw(0, (12, 9), (0.3, 0.5), noise=0.1, missing=missing)
    fit = pr.fit(x, coords=coords, noise=0.1)
    check, errors, variances = fit.check(), [], []
    x, coords = x[check.holdout.ascending], [np.sort(points) for points in coords]
    for fold in check.holdout.folds:
        training = np.where(fold, np.nan, x)
        used = fit if missing else pr.fit(training, coords=coords, noise=0.1)
        model = dense(training, coords, used.theta, used.variance, used.mean, 0.1)
        mean, variance = model.predict(coords)
        errors.extend((mean - x)[fold])
        variances.extend(variance[fold] + 0.1)
    assert len(errors) >= 12 * 9 - 9 * 7
    assert_allclose(check.scores["kriging"].error, errors, atol=1e-4)
    assert_allclose(check.scores["kriging"].deviation ** 2, variances, rtol=1e-4)


def draw(shape, seed=0):
    field = pr.MaternField(phi=1.0, theta=[n / 3 for n in shape]).sample(shape, seed=seed)
    return 7 + field / field.std() + np.random.default_rng(seed + 99).normal(0, 0.1, shape)


def objections(values, **options):
    return " ".join(pr.fit(values, **options).check().objections)


def clouded(values, radius=4):
    rng, cells = np.random.default_rng(0), np.indices(values.shape).T
    for centre in rng.uniform(0, values.shape, (values.size // (12 * radius**2), 2)):
        values[(np.linalg.norm(cells - centre, axis=-1) < radius).T] = np.nan
    return values


@pytest.mark.parametrize("values", [draw((1500,)), draw((60, 70)), clouded(draw((70, 80)))])
def test_no_check_objects_to_data_from_the_model(values):
    check = pr.fit(values).check()
    assert all(outcome.was_made for outcome in check.outcomes)
    assert not check.objections
    assert str(check).startswith("No check objects")


def test_a_simple_fill_that_wins_is_named():
    """Fine texture sets the length scale, so kriging forgets the broad pattern inside a gap."""
    texture = pr.MaternField(1.0, (1.5, 1.5), spacing=1.0).sample((90, 90), seed=0)
    broad = np.add.outer(np.sin(np.arange(90) / 14), np.cos(np.arange(90) / 17))
    check = pr.fit(clouded(3 * broad + texture / texture.std(), radius=7)).check()
    assert check.to_dict()["errors"] == {k: score.rms_error for k, score in check.scores.items()}
    assert "The harmonic fill beats kriging" in str(check)
    assert "predicts better" in check.objections[-1]
    assert check.holdout._depths.mean() > 1.5


def test_each_kind_of_misfit_in_the_data_is_named():
    values, rng = draw((50, 50)), np.random.default_rng(1)
    assert "noisy" in objections(values, noise=False)
    assert "tails" in objections(values + 2 * (rng.uniform(size=(50, 50)) < 0.02))
    assert "not stationary" in objections((values - 7) * np.linspace(0.2, 2, 50))
    assert "not white" in objections(values + 0.2 * np.cos(2 * np.arange(50)))


@pytest.mark.parametrize(
    ("shape", "options"),
    [
        ((2,), {}),
        ((2, 2), {}),
        ((4, 4, 4), {"method": "cv"}),
        ((30,), {"method": "cv", "mean": "linear"}),
        ((9, 8), {"noise": np.linspace(0, 0.02, 72).reshape(9, 8), "mean": "linear"}),
    ],
)
def test_any_fit_can_be_checked(shape, options):
    check = pr.fit(draw(shape), **options).check()
    assert json.loads(json.dumps(check.to_dict(), allow_nan=False))["verdict"] == check.verdict
    assert bool(check.scores) == (max(shape) > 3)
    assert "nan" not in str(check)


def test_a_single_gross_outlier_is_named():
    residuals = np.random.default_rng(3).normal(size=100)
    assert outcomes.tails(residuals).objection is None
    assert "the largest is 9.0" in outcomes.tails(np.append(residuals, 9)).objection


def test_each_kind_of_bad_prediction_is_named():
    errors, ones = np.random.default_rng(2).normal(size=2000), np.ones(2000)
    right, narrow, wide = (Prediction(errors, k * ones).covered() for k in (1, 0.7, 1.5))
    assert outcomes.coverage(right, 2000).objection is None
    assert "too narrow" in outcomes.coverage(narrow, 2000).objection
    assert "too wide" in outcomes.coverage(wide, 2000).objection
    assert not outcomes.coverage(narrow, 10).was_made
    assert outcomes.even_coverage(right[:1000], right[1000:], 1000).objection is None
    assert "unevenly" in outcomes.even_coverage(wide, narrow, 2000).objection
    better, worse = Prediction(errors), Prediction(1.2 * errors)
    assert outcomes.against_rival(better, worse, "spline", 2000).objection is None
    assert "1.2 times" in outcomes.against_rival(worse, better, "spline", 2000).objection
