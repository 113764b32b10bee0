"""Every smoothness against equation (2) in balls, and the general kernels against the tuned."""

import math
import pickle

import numpy as np
import pytest
from flint import arb, arb_mat, ctx

import paper_repro as pr
from paper_repro.field import axis, colouring, quadratic
from paper_repro.field.any_order import sampling, tables, whitening
from paper_repro.field.threads import use_threads
from paper_repro.oracle.any_smoothness import BallField

each_smoothness = pytest.mark.parametrize("alpha", [0.5, 1.5, 2.5, 3.5])


@pytest.fixture(autouse=True)
def long_numbers():
    with ctx.workprec(400):
        yield


def sites_of(shape):
    return [[arb(i) / n for i in range(n)] for n in shape]


@each_smoothness
@pytest.mark.parametrize(
    ("shape", "theta"),
    [
        ((1,), (2,)),
        ((3,), (1e-3,)),
        ((50,), (0.1,)),
        ((3,), (60,)),
        ((45, 12), (2, 1)),
        ((2, 9, 8), (1, 3, 2)),
    ],
)
def test_the_likelihood_is_that_of_equation_2(alpha, shape, theta):
    field = pr.MaternField(1.7, theta, smoothness=alpha)
    x, exact = field.sample(shape, seed=0), BallField(1.7, theta, field.smoothness)
    expected = float(exact.complete_log_likelihood(sites_of(shape), x))
    assert field.log_likelihood(x) == pytest.approx(expected, rel=1e-8)
    origin = [[0.0]] * len(shape)
    assert field.variance == pytest.approx(float(exact.covariance(origin, origin)[0, 0]))


def test_each_axis_has_its_own_smoothness():
    field = pr.MaternField(0.8, (2, 3, 4), smoothness=(3.5, 0.5, 1.5))
    x = field.sample((5, 3, 4), seed=1)
    expected = BallField(0.8, field.theta, field.smoothness).log_likelihood(sites_of(x.shape), x)
    assert field.log_likelihood(x) == pytest.approx(float(expected), rel=1e-10)


@each_smoothness
def test_a_draw_is_the_cholesky_factor_times_the_normals(alpha):
    field, sites = pr.MaternField(1.0, (30, 3), smoothness=(alpha, 2.5)), sites_of((45, 3))
    covariance = BallField(1, field.theta, field.smoothness).covariance(sites, sites)
    expected = np.linalg.cholesky(covariance.astype(float)) @ np.random.default_rng(0).normal(
        size=135
    )
    assert field.sample((45, 3), seed=0).ravel() == pytest.approx(
        expected, abs=1e-7 * expected.std()
    )


@pytest.mark.parametrize("alpha", [0.5, 2.5, 3.5])
@pytest.mark.parametrize(("n", "theta"), [(2, 1), (5, 0.01), (48, 1), (44, 50)])
def test_the_information_is_the_trace_formula(alpha, n, theta):
    sites, step = sites_of([n])[0], arb(2) ** -60
    below, matrix, above = (
        arb_mat(BallField(1, [theta + k * step], [alpha]).axis_covariance(0, sites, sites).tolist())
        for k in (-1, 0, 1)
    )
    ratio = matrix.solve((above - below) / (2 * step))
    expected = np.array([[n, ratio.trace()], [ratio.trace(), (ratio * ratio).trace()]], float) / 2
    found = pr.MaternField(1.0, theta, smoothness=alpha).fisher_information(n)
    assert found == pytest.approx(expected, rel=1e-9)


@pytest.mark.parametrize("shape", [(1_200_000,), (1100, 1000), (7, 50, 9)])
def test_the_tuned_kernels_are_the_general_ones_at_three_halves(shape):
    steps, orders = [0.02, 0.7, 3.0][: len(shape)], [2] * len(shape)
    tuned, general = axis.factorise(steps, shape), tables.factorise(steps, shape, orders)
    assert np.array(general[1:5]) == pytest.approx(np.array(tuned[1:5]), rel=1e-9)
    assert general.log_noise_gain == pytest.approx(tuned.log_noise_gain, abs=0.1)
    x, y = (np.random.default_rng(0).normal(size=shape) for _ in range(2))
    colouring.colour(x, tuned.tables, 0.3)
    sampling.colour(y, general, orders, 0.3)
    np.testing.assert_allclose(y, x, atol=1e-9)
    form, slopes = whitening.log_quadratic_form(x, general, orders, slopes=True)
    expected_form, expected_slopes = quadratic.log_quadratic_form(x, tuned, slopes=True)
    assert form == pytest.approx(expected_form, rel=1e-12)
    assert slopes == pytest.approx(expected_slopes, abs=1e-9)


def test_blocks_and_threads_do_not_change_the_likelihood(monkeypatch):
    field = pr.MaternField(1.0, (0.1, 0.3), spacing=1, smoothness=3.5)
    x = field.sample((1100, 1000), seed=0)
    with use_threads(1):
        serial = field.log_likelihood(x)
    with use_threads(3):
        assert field.log_likelihood(x) == serial
    monkeypatch.setattr(whitening, "BLOCK_CELLS", x.size)
    assert field.log_likelihood(x) == pytest.approx(serial, rel=1e-11)


@each_smoothness
def test_the_estimators_find_the_maximum(alpha):
    x = pr.MaternField(2.0, (5.0, 8.0), smoothness=alpha).sample((40, 50), seed=0)
    found = pr.mle(x, smoothness=alpha)
    point, errors = np.array([found.phi, *found.theta]), np.array(found.stderr)
    field = pr.MaternField(found.phi, found.theta, smoothness=alpha)
    assert found.converged
    assert np.all(np.abs(point - [2, 5, 8]) < 4 * errors)
    assert found.log_likelihood == pytest.approx(field.log_likelihood(x), rel=1e-10)
    assert errors**2 == pytest.approx(np.diag(np.linalg.inv(field.fisher_information(x.shape))))
    assert pr.estimate_scale(x, found.theta, smoothness=alpha) == pytest.approx(found.phi)
    for phi, *theta in point + 0.01 * errors * np.vstack([np.eye(3), -np.eye(3)]):
        assert pr.MaternField(phi, theta, smoothness=alpha).log_likelihood(x) < found.log_likelihood


@pytest.mark.parametrize("exponent", [-900, 900])
def test_the_scale_of_the_data_does_not_matter(exponent):
    x = pr.MaternField(1.0, (5.0, 8.0), smoothness=2.5).sample((12, 12), seed=0)
    phi, scaled = (pr.estimate_scale(y, (5, 8), smoothness=2.5) for y in (x, x * 2.0**exponent))
    assert math.log2(scaled / phi) == pytest.approx(exponent)


def test_rounding_is_reported_sooner_for_a_smoother_field():
    pr.MaternField(1.0, (1.0, 1.0)).sample((300, 300), seed=0)
    with pytest.warns(pr.PrecisionWarning):
        pr.MaternField(1.0, (1.0, 1.0), smoothness=3.5).sample((300, 300), seed=0)


@pytest.mark.parametrize("alpha", [2, 4.5, "auto", None, True, math.nan, (0.5, 1.0), [[0.5, 1.5]]])
def test_another_smoothness_is_refused_with_the_choices(alpha):
    with pytest.raises(ValueError, match=r"0\.5, 1\.5, 2\.5 or 3\.5"):
        pr.MaternField(1.0, (1.0, 2.0), smoothness=alpha)


def test_a_cell_that_is_not_finite_is_named():
    with pytest.raises(ValueError, match=r"cell \(1,\) is nan"):
        pr.MaternField(1.0, 1.0, smoothness=0.5).log_likelihood([1.0, math.nan, 2.0])


def test_a_field_pickled_without_a_smoothness_has_three_halves():
    field = pr.MaternField(1.0, (1.0, 2.0))
    del vars(field)["smoothness"]
    assert pickle.loads(pickle.dumps(field)).smoothness == (1.5, 1.5)
