"""Both methods on computer experiments, and cross-validation against its definition."""

import numpy as np
import pytest
import xarray as xr
from flint import arb, arb_mat, ctx
from matplotlib.cbook import get_sample_data
from numpy import cos, exp, log, pi, sin
from scipy.interpolate import RectBivariateSpline

import paper_repro as pr
from paper_repro.fitting.simulators import SIMULATORS, Simulator, multilinear, natural_spline
from paper_repro.fitting.solvers.kalman import leave_one_out
from paper_repro.fitting.solvers.tensor import lines_along


def simulator(name, formula, bounds, levels):
    return Simulator(name, formula, {f"x{t}": pair for t, pair in enumerate(bounds)}, levels)


def piston(mass, area, volume, spring, pressure, ambient, gas):
    force, heat = pressure * area + 19.62 * mass - spring * volume / area, pressure * volume / gas
    swept = area / (2 * spring) * (np.sqrt(force**2 + 4 * spring * heat * ambient) - force)
    return 2 * pi * np.sqrt(mass / (spring + area**2 * heat * ambient / swept**2))


PISTON = simulator(
    "piston",
    piston,
    [(30, 60), (0.005, 0.02), (0.002, 0.01), (1e3, 5e3), (9e4, 11e4), (290, 296), (340, 360)],
    4,
)
OTHERS = [
    simulator("Park", lambda a, b, c, d: exp(a + b) / 1.5 - d * sin(c) + c, [(0, 1)] * 4, 6),
    simulator("wave", lambda a, b, c, d: cos(1 + 2 * a + 3 * b + 1.5 * c + d), [(0, 1)] * 4, 7),
    simulator("bump", lambda a, b: a * exp(-(a**2) - b**2), [(-2, 3)] * 2, 30),
    simulator("idle input", lambda a, b, c: sin(3 * a) + b**2 + 0 * c, [(0, 1)] * 3, 8),
    simulator(
        "Friedman",
        lambda a, b, c, d, e: 10 * sin(pi * a * b) + 20 * (c - 0.5) ** 2 + 10 * d + 5 * e,
        [(0, 1)] * 5,
        6,
    ),
    simulator(
        "far apart in scale",
        lambda a, b, c: exp(1e9 * a) * log(b / 1e11) + sin(3 * (c - 1e6)),
        [(0, 1e-9), (1e12, 5e12), (1e6, 1e6 + 1)],
        8,
    ),
]


def each(simulators):
    return pytest.mark.parametrize("simulate", simulators, ids=lambda s: s.name)


def rms(errors):
    return np.sqrt(np.mean(errors**2))


def flagged(fit, words):
    return any(words in flag for flag in fit.flags)


def run_on(simulate, coords):
    return simulate.formula(*np.ix_(*coords))


@each([*SIMULATORS.values(), PISTON, *OTHERS])
@pytest.mark.parametrize("jitter", [0, 0.3])
def test_cross_validation_matches_the_spline_and_states_its_error(simulate, jitter):
    coords, rng = simulate.design()[0], np.random.default_rng(0)
    for run in coords:
        run[1:-1] += rng.uniform(-jitter, jitter, len(run) - 2) * (run[1] - run[0])
    x, points = run_on(simulate, coords), simulate.random_points(400)
    mean, variance = pr.fit(x, coords=coords, method="cv").predict_at(points)
    error = rms(mean - simulate(points))
    assert error <= 1.25 * rms(natural_spline(coords, x, points) - simulate(points))
    assert 0.5 <= np.sqrt(variance.mean()) / error <= 4


@each(SIMULATORS.values())
def test_maximum_likelihood_converges_beats_straight_lines_and_owns_up(simulate):
    (coords, x), points = simulate.design(), simulate.random_points(200)
    fit, truth = pr.fit(x, coords=coords), simulate(points)
    assert fit.converged
    assert rms(fit.predict_at(points)[0] - truth) <= rms(multilinear(coords, x, points) - truth)
    assert any("too wide" in flag and 'method="cv"' in flag for flag in fit.flags)
    assert not flagged(fit, "straight line between")


@pytest.mark.parametrize("seed", range(6))
def test_a_smooth_simulator_on_a_random_grid_is_no_worse_than_the_spline(seed):
    franke, rng = SIMULATORS["franke"], np.random.default_rng(seed)
    coords = [np.concatenate([[0], np.sort(rng.random(22)), [1]]) for _ in range(2)]
    x, points = run_on(franke, coords), franke.random_points(400)
    error = rms(pr.fit(x, coords=coords, method="cv").predict_at(points)[0] - franke(points))
    assert error <= 1.25 * rms(natural_spline(coords, x, points) - franke(points))


def test_a_long_series_is_cross_validated_in_all_its_pieces():
    x = pr.MaternField(1.0, (0.3,), spacing=1.0).sample((9000,), seed=0)
    assert not flagged(pr.fit(x, noise=False), "contradicts")
    assert flagged(pr.fit(np.append(x[:200], np.sin(np.arange(9000) / 4)), noise=0.01), "too wide")


def test_maximum_likelihood_says_when_straight_lines_beat_it():
    (coords, x), points = PISTON.design(), PISTON.random_points(200)
    fit, truth = pr.fit(x, coords=coords), PISTON(points)
    assert rms(fit.predict_at(points)[0] - truth) > rms(multilinear(coords, x, points) - truth)
    assert flagged(fit, "straight line between")


@pytest.mark.parametrize("shape", [(60,), (14, 11), (7, 6, 8)])
def test_data_from_the_model_contradict_nothing(dense, shape):
    for seed in range(4):
        x, coords = dense.draw(seed, shape, [0.5] * len(shape), 0.1 * (seed % 2), missing=seed)
        assert not flagged(pr.fit(x, coords=coords), 'method="cv"')


def test_jacksboro_matches_the_bicubic_spline_with_honest_intervals():
    with get_sample_data("jacksboro_fault_dem.npz") as archive:
        x = archive["elevation"]
    rng, everywhere = np.random.default_rng(1), [np.arange(n) for n in x.shape]
    kept = [np.delete(i, rng.choice(i[1:-1], len(i) // 4, replace=False)) for i in everywhere]
    withheld = np.ones(x.shape, bool)
    withheld[np.ix_(*kept)] = False
    fit = pr.fit(x[np.ix_(*kept)], coords=kept, method="cv")
    mean, variance = fit.predict(everywhere)
    spline = RectBivariateSpline(*kept, x[np.ix_(*kept)])(*everywhere)
    assert rms((mean - x)[withheld]) <= rms((spline - x)[withheld])
    assert 0.93 <= np.mean((np.abs(mean - x) <= 1.96 * np.sqrt(variance))[withheld]) <= 0.97
    assert not fit.flags


@pytest.mark.parametrize("shape", [(9,), (5, 6), (4, 3, 5)])
def test_the_closed_form_is_kriging_without_the_slice(dense, shape):
    theta = [0.6, 0.3, 1.1][: len(shape)]
    x, coords = dense.draw(0, shape, theta)
    x, coords = x[np.ix_(*map(np.argsort, coords))], [np.sort(c) for c in coords]
    for t, run in enumerate(coords):
        lines = lines_along(x, t)
        errors, variances = leave_one_out(np.diff(run), lines, theta[t], 0 * lines)
        for i in range(len(run)):
            others = x.copy()
            np.moveaxis(others, t, 0)[i] = np.nan
            mean, variance = dense(others, coords, theta, 1, 0, 0).predict(coords)
            assert errors[:, i] == pytest.approx(lines_along(x - mean, t)[:, i], abs=1e-8)
            assert variances[:, i] == pytest.approx(lines_along(variance, t)[:, i], abs=1e-8)


def test_a_field_of_the_model_gets_its_parameters_and_the_dense_answers(dense):
    x, coords = dense.draw(0, (30, 32), [0.4, 0.6])
    fit = pr.fit(x, coords=coords, method="cv")
    assert fit.variance * np.power(fit.theta, 3) == pytest.approx([4 * 0.4**3, 4 * 0.6**3], 0.5)
    truth, targets = dense.of(x, fit), [np.linspace(-1, 31, 7)] * 2
    assert fit.log_likelihood == pytest.approx(truth.log_likelihood())
    assert np.array(fit.predict(targets)) == pytest.approx(np.array(truth.predict(targets)))


def test_the_spline_limit_is_dense_kriging_in_300_bits():
    """In float64 this covariance matrix is singular, so only long numbers can judge."""
    branin = SIMULATORS["branin"]
    (coords, x), points = branin.design(6), branin.random_points(5)
    fit = pr.fit(x, coords=coords, method="cv")
    assert flagged(fit, "spline limit")
    cells = np.stack(np.meshgrid(*coords, indexing="ij"), -1).reshape(-1, 2)

    def correlation(p, q):
        a, b = (abs(arb(s) - arb(t)) * theta for s, t, theta in zip(p, q, fit.theta, strict=True))
        return (1 + a) * (1 + b) * (-a - b).exp()

    with ctx.workprec(300):
        cross = arb_mat([[correlation(cell, point) for point in points] for cell in cells])
        weights = arb_mat([[correlation(p, q) for p in cells] for q in cells]).solve(cross)
        mean = (arb_mat([(x - fit.mean).ravel().tolist()]) * weights).entries()
        variance = [1 - (cross.transpose() * weights)[i, i] for i in range(len(points))]
    found = fit.predict_at(points)
    assert found[0] == pytest.approx(fit.mean + np.array(mean, float), rel=1e-8)
    assert found[1] == pytest.approx(fit.variance * np.array(variance, float), rel=1e-6)


@each([SIMULATORS["branin"], SIMULATORS["ishigami"], OTHERS[3]])
def test_draws_at_the_spline_limit_have_the_stated_spread(simulate):
    coords, x = simulate.design()
    fit = pr.fit(x, coords=coords, method="cv")
    assert fit.sample(coords, seed=0)[0] == pytest.approx(x, abs=1e-5 * x.std())
    grid = list(simulate.random_points(2).T)
    mean, variance = fit.predict(grid)
    scores = (fit.sample(grid, size=1000, seed=0) - mean) / np.sqrt(variance)
    assert np.abs(scores.mean(axis=0)).max() < 0.15
    assert scores.std(axis=0) == pytest.approx(1, abs=0.1)


def test_units_and_order_do_not_matter_to_cross_validation():
    franke = SIMULATORS["franke"]
    (coords, x), points = franke.design(), franke.random_points(20)
    mean, variance = pr.fit(x, coords=coords, method="cv").predict_at(points)
    other = pr.fit(5 + 1e20 * x.T, coords=[-1e9 * coords[1], 1e-9 * coords[0]], method="cv")
    found = other.predict_at(points[:, ::-1] * [-1e9, 1e-9])
    assert found[0] == pytest.approx(5 + 1e20 * mean)
    assert found[1] == pytest.approx(1e40 * variance, rel=1e-4)


@pytest.mark.parametrize(
    ("levels", "words"), [(2, "only two levels"), (3, "only three"), (5, "the grid is coarse")]
)
def test_a_short_axis_is_interpolated_and_named(levels, words):
    franke = SIMULATORS["franke"]
    coords, points = [np.linspace(0, 1, 16), np.linspace(0, 1, levels)], franke.random_points(20)
    x = run_on(franke, coords)
    fit = pr.fit(x, coords=coords, method="cv", axis_names=["long", "short"])
    assert fit.predict_at(points)[0] == pytest.approx(natural_spline(coords, x, points), abs=1e-3)
    assert any(flag.startswith("Along short") and words in flag for flag in fit.flags)


def test_noise_is_not_taken_for_a_simulator_in_silence():
    coords, x = SIMULATORS["franke"].design(30)
    assert not flagged(pr.fit(x, method="cv"), "noisy")
    noisy = x + np.random.default_rng(0).normal(0, 0.02, x.shape)
    assert flagged(pr.fit(noisy, coords=coords, method="cv"), "look noisy")


X = SIMULATORS["franke"].design(6)[1]


def test_wholly_missing_slices_are_left_out():
    x = X.copy()
    x[2] = np.nan
    fit, kept = pr.fit(x, spacing=1, method="cv"), [0, 1, 3, 4, 5]
    assert fit.theta == pytest.approx(pr.fit(X[kept], coords=[kept, range(6)], method="cv").theta)


@pytest.mark.parametrize(
    ("x", "options", "words"),
    [
        (np.where(np.eye(6), np.nan, X), {}, "more than 1 missing cells"),
        (X, {"noise": 0.1}, "a known noise variance"),
        (X, {"noise": X**2}, "a known noise variance"),
        (xr.DataArray([X, X**2], dims=["repeat", "a", "b"]), {}, "repeated observations"),
        (X[:2, :2], {}, "a grid with only two points"),
    ],
)
def test_what_cross_validation_cannot_do_is_refused_by_name(x, options, words):
    with pytest.raises(ValueError, match=f'method="cv" does not support {words}'):
        pr.fit(x, method="cv", **options)


def test_an_unknown_method_is_refused():
    with pytest.raises(ValueError, match='"ml" or "cv"'):
        pr.fit(X, method="reml")
