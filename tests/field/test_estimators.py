import itertools
import math

import numpy as np
import pytest
from scipy.optimize import minimize

import paper_repro as pr
from paper_repro.field import maximum, pruning
from paper_repro.field.precision import likelihood_scatter

pytestmark = pytest.mark.filterwarnings("error")


def likelihood(x, parameters):
    return pr.MaternField(parameters[0], parameters[1:]).log_likelihood(x)


def test_the_scale_estimate_is_the_formula_of_section_6(dense):
    x, theta = np.random.default_rng(0).standard_normal((4, 5)), (1.5, 0.5)
    precision = np.kron(dense.inverse(1.5, 4), dense.inverse(0.5, 5)).astype(float)
    form = x.ravel() @ precision @ x.ravel()
    expected = math.sqrt(4 * math.prod(theta) ** 3 * form / (math.pi**2 * x.size))
    assert pr.estimate_scale(x, theta) == pytest.approx(expected, rel=1e-12)


@pytest.mark.parametrize(
    ("shape", "nu", "high"),
    [((6, 6, 6), 0.24, 5.5), ((9, 4, 7), 0.2, 6), ((2, 1, 3), 0.1, 7), ((4, 4, 4, 4), 0.39, 3.6)],
)
@pytest.mark.parametrize("seed", range(2))
def test_the_sieve_estimate_is_the_best_of_every_point(shape, nu, high, seed):
    d = len(shape)
    x = pr.MaternField(1.05, (1, 3, 2, 1.5)[:d]).sample(shape, seed)
    bounds = [(0.5, 2.5)] + [(0.3, high)] * d
    step = math.prod(shape) ** (-nu / d)
    values = [[i * step for i in range(1, 99) if low <= i * step <= top] for low, top in bounds]
    best = max(itertools.product(*values), key=lambda point: likelihood(x, point))
    estimate = pr.sieve_mle(x, bounds, nu)
    assert (estimate.phi, *estimate.theta) == pytest.approx(best, rel=1e-13)
    assert estimate.log_likelihood == pytest.approx(likelihood(x, best), rel=1e-11)
    edges = [
        point in (options[0], options[-1]) for point, options in zip(best, values, strict=True)
    ]
    assert estimate.at_bound == any(edges)


@pytest.mark.parametrize("seed", range(40))
def test_pruning_never_changes_the_answer(monkeypatch, seed):
    rng = np.random.default_rng(seed)
    d = 3 + (seed % 4 == 0)
    shape = rng.integers(2, 12, d)
    x = pr.MaternField(rng.uniform(0.5, 3), np.exp(rng.uniform(-1, 2.5, d))).sample(shape, seed)
    x += (seed % 3 == 0) * 0.01 * x.std() * rng.standard_normal(shape)
    bounds = [(0.3, rng.uniform(2, 16 if d == 3 else 7)) for _ in range(d + 1)]
    pruned = pr.sieve_mle(x, bounds, 0.24)
    monkeypatch.setattr(pruning, "_FIRST_NODES", 10**6)  # so that every point is computed
    assert pr.sieve_mle(x, bounds, 0.24) == pruned


@pytest.mark.parametrize("seed", range(5))
def test_chords_stay_below_the_quadratic_form(seed):
    x = np.random.default_rng(seed).standard_normal((5, 6)).cumsum(axis=seed % 2)
    rates, nodes = np.geomspace(0.1, 60, 13), np.array([0, 3, 4, 9, 12])
    forms = 2 * np.log([[pr.estimate_scale(x, (a, b)) for b in rates] for a in rates])
    bound = pruning._chords(forms[np.ix_(nodes, nodes)], [rates] * 2, [nodes] * 2)
    assert (bound <= forms + 1e-12).all()
    np.testing.assert_allclose(bound[np.ix_(nodes, nodes)], forms[np.ix_(nodes, nodes)], atol=1e-12)


def test_a_sieve_point_on_a_bound_belongs_to_the_sieve():
    x = pr.MaternField(1, (1, 1, 1)).sample((32, 32, 32), seed=0)  # 32^0.2 is 2, up to rounding
    estimate = pr.sieve_mle(x, [(1.5, 1.5), (0.5, 0.5), (1, 1), (2, 2)], 0.2)
    assert (estimate.phi, estimate.theta) == (1.5, (0.5, 1.0, 2.0))


@pytest.mark.parametrize(
    ("shape", "theta"),
    [((300,), (20,)), ((20, 31), (1, 3)), ((12, 9), (15, 0.01)), ((8, 9, 10), (1, 2, 3))],
)
def test_mle_agrees_with_a_search_that_uses_no_gradient(shape, theta):
    x = pr.MaternField(0.7, theta).sample(shape, seed=4)
    estimate = pr.mle(x)
    found = np.array([estimate.phi, *estimate.theta])
    search = minimize(
        lambda logs: -likelihood(x, np.exp(logs)),
        np.log([0.7, *theta]) + 0.1,
        method="Nelder-Mead",
        options={"xatol": 1e-7, "fatol": 1e-9, "maxfev": 5000},
    )
    assert estimate.converged and not estimate.at_bound
    np.testing.assert_allclose(found, np.exp(search.x), rtol=1e-4)
    assert estimate.log_likelihood == pytest.approx(-search.fun, abs=1e-7)
    information = pr.MaternField(estimate.phi, estimate.theta).fisher_information(shape)
    np.testing.assert_allclose(estimate.stderr, np.diag(np.linalg.inv(information)) ** 0.5)


@pytest.mark.parametrize(
    ("shape", "steps"),
    [((64, 64, 64), (0.02, 0.05, 2)), ((200_000,), (1e-3,)), ((90, 80), (1e-6, 1))],
)
def test_mle_finds_the_truth_within_its_standard_errors(shape, steps):
    estimate = pr.mle(pr.MaternField(2, steps, spacing=1).sample(shape, seed=0), spacing=1)
    errors = np.subtract([estimate.phi, *estimate.theta], [2, *steps]) / estimate.stderr
    assert estimate.converged and np.abs(errors).max() < 4


def test_mle_does_not_depend_on_the_units_of_the_data():
    x = pr.MaternField(1, (1, 3)).sample((20, 20), seed=0)
    plain, scaled = pr.mle(x), pr.mle(1e150 * x)
    assert scaled.theta == pytest.approx(plain.theta, rel=1e-5)
    assert scaled.phi == pytest.approx(1e150 * plain.phi, rel=1e-5)


def test_mle_takes_the_higher_of_the_maxima_that_noise_creates():
    rescued = 0
    for seed in range(30):
        x = pr.MaternField(1, (0.3, 3)).sample((14, 24), seed)
        x += 0.1 * x.std() * np.random.default_rng(seed + 99).standard_normal(x.shape)
        starts = itertools.product((-4.0, -1.0, 1.0), repeat=2)
        peaks = [
            maximum._local_maximum(x, (2, 2), np.array(start), 1e-5)[0].value for start in starts
        ]
        assert pr.mle(x).log_likelihood > max(peaks) - 1e-6
        rescued += (
            maximum._local_maximum(x, (2, 2), maximum._starting_point(x, (2, 2)), 1e-5)[0].value
            < max(peaks) - 1
        )
    assert rescued


def test_an_estimate_at_a_bound_is_flagged():
    smooth = pr.MaternField(1, 3).sample(30, seed=0)
    alternating = pr.mle(np.outer(smooth, (-1.0) ** np.arange(8)))
    assert alternating.at_bound and 1 in alternating.axes_at_bound
    with pytest.warns(pr.PrecisionWarning):  # as θ vanishes, so do the innovations
        flat = pr.mle(np.outer(np.ones(8), smooth))
    assert flat.at_bound and flat.axes_at_bound == (0,)


def test_a_search_that_runs_out_is_flagged(monkeypatch):
    monkeypatch.setattr(maximum, "_MOST_ITERATIONS", 1)
    assert not pr.mle(pr.MaternField(1, (0.1, 9)).sample((20, 20), seed=0)).converged


@pytest.mark.parametrize(("shape", "theta"), [((24, 24, 24), 0.05), ((12, 12, 12, 12), 0.15)])
def test_rounding_in_the_likelihood_does_not_stop_the_search_short(shape, theta):
    for seed in range(8):
        x = pr.MaternField(1, (theta,) * len(shape)).sample(shape, seed)
        top, converged = maximum._local_maximum(x, (2, 2), maximum._starting_point(x, (2, 2)), 1e-5)
        assert converged and np.linalg.norm(top.score / top.root_information) < 1e-5


@pytest.mark.parametrize("stored", [np.float64, np.float32])
def test_the_allowance_for_rounding_is_negligible_on_a_rough_field(stored):
    x = pr.MaternField(1, (20, 20)).sample((40, 40), seed=0).astype(stored)
    point = maximum._evaluate(x, (2, 2), np.log([0.5, 0.5]))
    scatter = likelihood_scatter(x, point.factors.log_noise_gain.sum(), point.log_variance)
    assert 0 < scatter < 1e-11
