"""The oracles of this section against dense matrices and against plain sampling."""

import itertools

import numpy as np
import pytest
from flint import ctx
from hypothesis import given, settings
from hypothesis import strategies as st

from paper_repro.oracle import dense_grid, matrices, quadratic_forms
from paper_repro.oracle.expected_likelihood import Truth, site_variance

thetas = st.floats(0.05, 20)


def close(first, second, tolerance=1e-24):
    return abs(first - second) < tolerance * abs(second)


@pytest.fixture(autouse=True)
def high_precision():
    with ctx.workprec(600):
        yield


@settings(derandomize=True, deadline=None, max_examples=20)
@given(thetas, thetas, thetas, st.sampled_from([2, 3, 7, 47, 48, 49, 50, 75]))
def test_filter_moments_match_dense_matrices_before_and_after_settling(theta, first, second, n):
    true = matrices.correlation_matrix(*matrices.ball_parameters(theta, n), n)
    a, b = (matrices.inverse(value, n) * true for value in (first, second))
    assert close(quadratic_forms.trace(theta, first, n), a.trace())
    assert close(quadratic_forms.cross_trace(theta, first, second, n), (a * b).trace())
    assert close(quadratic_forms.cross_trace(theta, first, first, n), (a * a).trace())
    assert abs(quadratic_forms.log_det(theta, n) - matrices.determinant(theta, n).log()) < 1e-24


def test_the_right_theta_gives_a_chi_squared_form_at_any_size():
    n = 10**12
    assert close(quadratic_forms.trace(0.1, 0.1, n), n)
    assert close(quadratic_forms.cross_trace(0.1, 0.1, 0.1, n), n)
    assert close(quadratic_forms.cross_trace(0.1, 0.1, 3.0, n), quadratic_forms.trace(0.1, 3.0, n))


def test_moments_factor_over_the_axes_as_on_the_whole_grid():
    truth, other = (0.7, 1.0, 2.0, 3.0), (0.9, 2.5, 0.5, 4.0)
    mean, variance = dense_grid.form_moments(truth, other, 3)
    assert close(Truth(truth, 3).form_mean(other), mean)
    assert close(Truth(truth, 3).form_covariance(other, other), variance)


def test_log_ratio_moments_match_numpy_sampling():
    truth, above, below, n = (0.7, 1.0, 2.0), (0.9, 1.5, 1.5), (0.6, 0.8, 3.0), 3

    def covariance(point):
        rows = dense_grid.grid_correlation(point[1:], n).tolist()
        return float(site_variance(point)) * np.array(rows, dtype=float)

    def log_density(point, x):
        form = np.einsum("ri,ij,rj->r", x, np.linalg.inv(covariance(point)), x)
        return -(np.linalg.slogdet(2 * np.pi * covariance(point))[1] + form) / 2

    x = np.random.default_rng(0).multivariate_normal(np.zeros(n**2), covariance(truth), 200_000)
    ratios, law = log_density(above, x) - log_density(below, x), Truth(truth, n)
    assert ratios.mean() == pytest.approx(float(law.log_ratio_mean(above, below)), abs=0.03)
    assert ratios.var() == pytest.approx(float(law.log_ratio_variance(above, below)), rel=0.03)
    dense = dense_grid.log_likelihood(above, n, tuple(x[0].tolist()))
    assert float(dense) == pytest.approx(log_density(above, x[:1])[0], rel=1e-9)


def test_float_grids_match_the_balls_point_by_point():
    law, other = Truth((1.05, 1.0, 2.0), 500), (1.2, 0.7, 2.5)
    grid = [[0.8, 1.5], [0.5, 1.0, 2.0], [1.0, 3.0]]
    points, scale = list(itertools.product(*grid)), 500.0**-4
    for values, exact in [
        (law.divergences(grid), law.divergence),
        (law.scaled_form_variances(grid), lambda p: scale * law.form_covariance(p, p)),
        (law.scaled_form_covariances(grid, other), lambda p: scale * law.form_covariance(p, other)),
    ]:
        np.testing.assert_allclose(values.ravel(), [float(exact(p)) for p in points], rtol=1e-11)
