"""Each kind of mean and noise, against a dense model with one row per observation."""

import itertools

import numpy as np
import pytest
import xarray as xr
from scipy.optimize import minimize

import paper_repro as pr

pytestmark = pytest.mark.filterwarnings("ignore:.*far outside that range")  # on purpose
SHAPES = [(30,), (7, 8), (4, 5, 4)]
NOISES = ["none", "estimated", "given", "per cell", "repeats", "some repeats", "unequal repeats"]
VARYING = ("per cell", "some repeats", "unequal repeats")


def cells_of(coords):
    return np.array(list(itertools.product(*coords)))


def covariance(theta, variance, rows, columns):
    lags = np.abs(rows[:, None] - columns[None]) * theta
    return variance * np.prod((1 + lags) * np.exp(-lags), axis=-1)


class Case:
    """Data from the model, with a slope, at unequal coordinates in no order."""

    def __init__(self, shape, noise, mean, holes, method="ml"):
        rng, d = np.random.default_rng([NOISES.index(noise), holes, *shape]), len(shape)
        self.coords = [rng.permutation(np.cumsum(rng.uniform(0.5, 1.5, n))) for n in shape]
        cells, repeats = cells_of(self.coords), 3 if "repeats" in noise else 1
        field = np.linalg.cholesky(covariance(0.7, 4, cells, cells)) @ rng.normal(size=len(cells))
        variances = np.full((len(cells), repeats), 0.0 if noise == "none" else 0.2)
        if noise in ("per cell", "unequal repeats"):
            variances *= rng.uniform(0.2, 3, variances.shape)
        x = (3 + cells @ rng.normal(0, 0.2, d) + field)[:, None] + rng.normal(0, variances**0.5)
        x[rng.choice(len(cells), holes, replace=False)] = np.nan
        if noise == "some repeats":
            x[:, 1:][rng.random((len(cells), 2)) < 0.6] = np.nan
        seen = ~np.isnan(x)
        self.points, self.values = cells[np.nonzero(seen)[0]], x[seen]
        self.known = None if noise in ("estimated", "repeats", "some repeats") else variances[seen]
        self.linear, self.free = mean == "linear", isinstance(mean, str)

        x, variances = x.reshape(*shape, -1), variances.reshape(*shape, -1)
        self.x = xr.DataArray(x, dims=[*"abc"[:d], "repeat"]) if repeats > 1 else x[..., 0]
        given = {"none": False, "given": 0.2, "per cell": variances[..., 0]}
        self.noise = (given | {"unequal repeats": variances}).get(noise, True)
        self.fit = pr.fit(self.x, coords=self.coords, mean=mean, noise=self.noise, method=method)

    def regressors(self, points):
        middles = (self.points.min(axis=0) + self.points.max(axis=0)) / 2
        return np.column_stack([np.ones(len(points)), *(points - middles).T[: self.slopes]])

    @property
    def slopes(self):
        return len(self.coords) * self.linear

    def matrix(self, theta, variance, noise):
        noise = np.full(len(self.values), noise) if self.known is None else self.known
        return covariance(theta, variance, self.points, self.points) + np.diag(noise)

    def log_likelihood(self, theta, variance, noise):
        """At the best coefficients of the mean; also those, and their covariance."""
        matrix, design = self.matrix(theta, variance, noise), self.regressors(self.points)
        weighted = np.linalg.solve(matrix, design).T
        spread = np.linalg.inv(weighted @ design)
        best = spread @ weighted @ self.values if self.free else [self.fit.mean]
        left = self.values - design @ best
        deviance = np.linalg.slogdet(2 * np.pi * matrix)[1] + left @ np.linalg.solve(matrix, left)
        return -deviance / 2, best, spread

    def posterior(self, targets):
        fit = self.fit
        cross = covariance(fit.theta, fit.variance, self.points, targets)
        weights = np.linalg.solve(self.matrix(fit.theta, fit.variance, fit.noise_variance), cross)
        coefficients = [fit.mean, *fit.trend]
        left = self.values - self.regressors(self.points) @ coefficients
        prior = covariance(fit.theta, fit.variance, targets, targets)
        return self.regressors(targets) @ coefficients + left @ weights, prior - cross.T @ weights

    def targets(self):
        """A node, a point between nodes and one outside, on each axis."""
        return [np.array([c[0], c.mean() + 0.1, -0.5]) for c in self.coords]


CASES = [
    (shape, noise, mean, holes)
    for shape, noise in itertools.product(SHAPES, NOISES)
    for mean, holes in [("linear", 0), ("linear", 5), ("estimate", 5), (2.5, 0)]
    if len(shape) < 3 or noise not in VARYING
]


@pytest.fixture(scope="module", params=CASES, ids=str)
def case(request):
    return Case(*request.param)


def test_the_estimates_are_the_dense_maximum(case):
    fit, d = case.fit, len(case.coords)
    value, best, spread = case.log_likelihood(fit.theta, fit.variance, fit.noise_variance)
    assert fit.log_likelihood == pytest.approx(value, abs=1e-7)
    assert [fit.mean, *fit.trend] == pytest.approx(best, abs=1e-7)
    if case.free:
        errors = [fit.stderr["mean"], *fit.stderr.get("trend", ())]
        assert errors == pytest.approx(np.sqrt(np.diag(spread)))
    if case.known is not None:
        assert fit.noise_variance == pytest.approx(case.known.mean())

    def loss(logs):
        return -case.log_likelihood(np.exp(logs[:d]), *np.exp(logs[d:]))[0]

    start = np.log([*fit.theta, fit.variance, fit.noise_variance + 1e-3])
    assert -minimize(loss, start, options={"maxiter": 8}).fun < value + 1e-5


def test_points_and_grids_are_kriged_as_by_the_dense_model(case):
    fit, grid = case.fit, case.targets()
    scattered = np.random.default_rng(0).uniform(-1, 8, (9, len(grid)))
    for found, points in [
        (fit.predict(grid), cells_of(grid)),
        (fit.predict_at(scattered), scattered),
        (fit.predict_at(case.points[:9]), case.points[:9]),
    ]:
        mean, matrix = case.posterior(points)
        assert found[0].ravel() == pytest.approx(mean, abs=1e-7)
        assert found[1].ravel() == pytest.approx(np.diag(matrix), abs=1e-7)
        assert found[1].min() >= 0


def test_draws_have_the_dense_conditional_mean_and_covariance(case):
    grid, size = case.targets(), 4000
    draws = case.fit.sample(grid, size=size, seed=0)
    assert draws.shape == (size, *[3] * len(grid))
    mean, matrix = case.posterior(cells_of(grid))
    variances, vectors = np.linalg.eigh(matrix)
    modes, random = (draws.reshape(size, -1) - mean) @ vectors, variances > 1e-10
    assert np.abs(modes[:, ~random]).max(initial=0) < 1e-4
    white = modes[:, random] / np.sqrt(variances[random])
    assert np.abs(white.mean(axis=0)).max() < 5 / size**0.5
    assert white.T @ white / size == pytest.approx(np.eye(random.sum()), abs=6 / size**0.5)


def test_a_saved_fit_is_the_same_fit(case, tmp_path):
    case.fit.save(tmp_path / "model.npz")
    fit, loaded, grid = case.fit, pr.load(tmp_path / "model.npz"), case.targets()
    assert (loaded.to_dict(), loaded.stderr) == (fit.to_dict(), fit.stderr)
    assert np.array_equal(loaded.predict(grid), fit.predict(grid))
    assert np.array_equal(loaded.sample(grid, 2, seed=1), fit.sample(grid, 2, seed=1))
    assert np.array_equal(loaded.residuals(), fit.residuals(), equal_nan=True)


@pytest.mark.parametrize("noise", VARYING)
def test_noise_that_differs_between_cells_is_refused_in_three_dimensions(noise):
    with pytest.raises(ValueError, match=r"noise that differs between cells.*3 dimensions"):
        Case(SHAPES[2], noise, "estimate", 0)


def test_one_variance_for_each_cell_may_be_the_same_for_all():
    case = Case(SHAPES[2], "given", "estimate", 5)
    variances = np.where(np.isnan(case.x), np.nan, 0.2)
    fit = pr.fit(case.x, coords=case.coords, noise=variances)
    assert fit.log_likelihood == pytest.approx(case.fit.log_likelihood)


@pytest.mark.parametrize("shape", SHAPES[:2])
def test_a_cell_with_zero_variance_is_interpolated(shape):
    case = Case(shape, "per cell", "estimate", 0)
    case.noise.flat[::3] = 0
    mean, variance = pr.fit(case.x, coords=case.coords, noise=case.noise).predict(case.coords)
    assert mean.flat[::3] == pytest.approx(case.x.flat[::3], abs=1e-6)
    assert variance.flat[::3].max() < 1e-6 < variance.flat[1::3].min()


def test_identical_repeats_count_once_and_others_need_noise():
    case = Case(SHAPES[1], "none", "estimate", 0)
    twice = xr.DataArray(np.stack([case.x] * 2), dims=["repeat", "a", "b"])
    fit = pr.fit(twice, coords=case.coords, noise=False)
    assert fit.theta == case.fit.theta
    assert any("counted once" in flag for flag in fit.flags)
    twice[0, 0, 0] += 1
    with pytest.raises(ValueError, match="noise=False does not support repeated"):
        pr.fit(twice, noise=False)


def test_a_refit_to_repeats_keeps_the_variance_of_one_observation():
    case = Case(SHAPES[0], "repeats", "estimate", 0)
    for noise in (True, 0.2):
        fit = pr.fit(case.x, coords=case.coords, noise=noise)
        assert fit.refit(case.x).log_likelihood == pytest.approx(fit.log_likelihood)
    assert fit.refit(case.x.mean("repeat")).theta == pytest.approx(fit.theta, rel=1e-4)
    with pytest.raises(ValueError, match="each repeat's variance"):
        Case(SHAPES[0], "unequal repeats", "estimate", 0).fit.refit(case.x)


@pytest.mark.parametrize("method", ["ml", "cv"])
def test_a_steep_plane_changes_only_the_trend(method):
    case = Case(SHAPES[1], "none", "linear", 0, method)
    rows, columns = np.ix_(*case.coords)
    tilted = case.fit.refit(case.x + 1e6 * rows - 3e5 * columns)
    assert tilted.theta == pytest.approx(case.fit.theta, rel=1e-5)
    assert np.subtract(tilted.trend, case.fit.trend) == pytest.approx([1e6, -3e5], abs=1e-5)
    assert "trend[axis 1]" in tilted.summary()
    with pytest.raises(ValueError, match="exactly linear"):
        case.fit.refit(rows + columns)


def test_bad_points_and_sizes_are_refused():
    fit = Case(SHAPES[1], "estimated", "estimate", 0).fit
    assert [part.shape for part in fit.predict_at(np.empty((0, 2)))] == [(0,), (0,)]
    assert fit.predict_at([[1e300, -1e300]]) == pytest.approx((fit.mean, fit.variance))
    for points, message in [(np.ones((2, 5)), r"\(m, 2\)"), ([[0, np.nan]], "finite")]:
        with pytest.raises(ValueError, match=message):
            fit.predict_at(points)
    for size in (0, 2.5, True):
        with pytest.raises(ValueError, match="whole number"):
            fit.sample(fit.coords, size=size)
    with pytest.raises(MemoryError, match="draws"):
        fit.sample(fit.coords, size=10**12)
    with pytest.warns(UserWarning, match="predict_at"):
        fit.predict(np.array([[4, 1], [2, 5]]))
