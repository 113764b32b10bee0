"""The filter of any order against equation (2) in balls, also on very uneven axes."""

import numpy as np
import pytest
from flint import arb_mat, ctx

from paper_repro.fitting.solvers import kalman
from paper_repro.fitting.solvers.process import Process
from paper_repro.fitting.solvers.smoother import Smoother
from paper_repro.oracle.any_smoothness import BallField

AXES = {
    "two points": np.array([0.0, 1.0]),
    "four points": np.linspace(0, 1, 4),
    "regular": np.linspace(0, 1, 14),
    "random": np.sort(np.random.default_rng(0).random(14)),
    "geometric": np.geomspace(1e-3, 1, 12),
    "one small gap": np.sort(np.append(np.linspace(0, 1, 9), 0.5001)),
}


class Exact:
    def __init__(self, points, theta, order, noise, targets, values):
        field, origin = BallField(1, [theta], [order - 0.5]), [0.0]
        unit = field.axis_covariance(0, origin, origin)[0, 0]
        matrix = field.axis_covariance(0, list(points), list(points)) / unit
        matrix = arb_mat((matrix + noise * np.eye(len(points))).tolist())
        cross = field.axis_covariance(0, points, targets) / unit
        inverse = np.array(matrix.inv().tolist())
        self.log_det = float(matrix.det().log())
        self.quadratic = float(values @ inverse @ values)
        self.left_out = (inverse @ values / inverse.diagonal()).astype(float)
        self.left_out_variance = (1 / inverse.diagonal()).astype(float)
        self.mean = (values @ inverse @ cross).astype(float)
        listed = list(targets)
        prior = field.axis_covariance(0, listed, listed) / unit
        self.covariance = (prior - cross.T @ inverse @ cross).astype(float)


@pytest.mark.parametrize("order", [1, 2, 3, 4])
@pytest.mark.parametrize("name", AXES)
@pytest.mark.parametrize(("theta", "noise"), [(1e-4, 0), (1.0, 0), (12.0, 0), (3.0, 1e-4)])
def test_the_process_is_equation_2(order, name, theta, noise):
    points = AXES[name]
    targets = np.array([-0.2, 0.002, 0.13, 0.50003, 0.61, 0.99, 1.3])
    values = np.sin(9 * points) + np.abs(points - 0.3)
    with ctx.workprec(700):
        exact = Exact(points, theta, order, noise, targets, values)
    process, series = Process(points, theta, order, noise), values[:, None]
    assert process.log_det == pytest.approx(exact.log_det, rel=1e-10, abs=1e-10)
    assert np.sum(process.whiten(series) ** 2) == pytest.approx(exact.quadratic, rel=1e-8)
    errors, variances = process.leave_one_out(series)
    assert errors[:, 0] == pytest.approx(exact.left_out, rel=1e-7, abs=1e-9)
    assert variances == pytest.approx(exact.left_out_variance, rel=1e-7, abs=0)
    mean, variance = process.krige(series, targets)
    assert mean[:, 0] == pytest.approx(exact.mean, rel=1e-8, abs=1e-8)
    assert variance == pytest.approx(exact.covariance.diagonal(), rel=1e-8, abs=0)
    root = process.errors(targets, np.eye) / np.sqrt(variance)[:, None]
    correlation = exact.covariance / np.sqrt(np.outer(variance, variance))
    assert root @ root.T == pytest.approx(correlation, abs=1e-7)


def test_the_tuned_filter_is_the_general_one_at_three_halves():
    rng = np.random.default_rng(0)
    points, values, noise = np.cumsum(rng.random(300)), rng.normal(size=300), rng.random(300)
    values[rng.random(300) < 0.2] = np.nan
    targets, gaps = rng.uniform(-5, 160, 50), np.diff(points)
    process = Process(points, 0.3, 2, np.where(np.isnan(values), np.inf, noise))
    mean, variance = process.krige(values[:, None], targets)
    expected = Smoother(points, targets, 0.3, 1.0, noise)(values)
    np.testing.assert_allclose([mean[:, 0], variance], expected, atol=1e-12)
    errors, variances = process.leave_one_out(values[:, None])
    expected = kalman.leave_one_out(gaps, values[None], 0.3, noise[None])
    np.testing.assert_allclose([errors.T, variances[None]], expected, atol=1e-12)
