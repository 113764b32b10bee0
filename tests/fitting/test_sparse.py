"""The sparse engine against dense and exact arithmetic."""

import numpy as np
import pytest
from flint import arb, arb_mat, ctx
from numpy.testing import assert_allclose

from paper_repro.fitting.data import Observations, ObservedAxis
from paper_repro.fitting.solvers import trend
from paper_repro.fitting.solvers.sparse import least_squares
from paper_repro.fitting.solvers.sparse.cholesky import Cholesky
from paper_repro.fitting.solvers.sparse.engine import SparseEngine
from paper_repro.fitting.solvers.sparse.orthogonal import Orthogonal


def observations(values, gaps, **options):
    axes = tuple(ObservedAxis(np.append(0, g.cumsum()), g, np.arange(len(g) + 1)) for g in gaps)
    options = {"mean_is_free": True, **options}
    return Observations(values, axes, 0.0, 1.0, holes=int(np.isnan(values).sum()), **options)


def random_case(seed):
    """Unequal gaps, scattered holes and a wide one, and every kind of mean and noise."""
    rng = np.random.default_rng(seed)
    shape = [(2, 70), (23, 19), (61, 3), (14, 31), (5, 4)][seed % 5]
    values = rng.normal(size=shape)
    values[rng.random(shape) < 0.3] = values[4:12, 6:15] = np.nan
    noise_shape = rng.exponential(size=shape) * (rng.random(shape) < 0.8) if seed % 2 else None
    mean = [{}, {"mean_is_free": False}, {"tilt": (0.0, 0.0)}][seed % 3]
    gaps = [rng.uniform(0.5, 2, n - 1) for n in shape]
    data = observations(values, gaps, noise_shape=noise_shape, **mean)
    return data, np.exp(rng.uniform(-0.7, 1.5, 2)), [0.3, 0.02, 0.0, 1e-9][seed % 4]


class Reference:
    def __init__(self, data, theta, ratio):
        self.points, self.theta = [axis.points for axis in data.axes], theta
        self.seen = seen = ~np.isnan(data.values).ravel()
        shape = np.ones(seen.size) if data.noise_shape is None else data.noise_shape.ravel()
        self.changes = [self.kernel(self.points, self.points, t)[seen][:, seen] for t in (0, 1)]
        self.changes.append(np.diag(shape[seen]))
        self.matrix = self.kernel(self.points, self.points)[seen][:, seen] + ratio * self.changes[2]
        self.inverse = np.linalg.inv(self.matrix)
        basis, values = trend.basis(data).reshape(-1, seen.size)[:, seen], data.values.ravel()[seen]
        self.information = basis @ self.inverse @ basis.T
        self.coefficients = np.linalg.solve(self.information, basis @ self.inverse @ values)
        self.deviations = values - self.coefficients @ basis

    def kernel(self, rows, columns, differentiated=None):
        lags = [t * abs(a[:, None] - b) for t, a, b in zip(self.theta, rows, columns, strict=True)]
        return np.kron(
            *((-w * w if t == differentiated else 1 + w) * np.exp(-w) for t, w in enumerate(lags))
        )

    def condition(self, targets):
        cross = self.kernel(self.points, targets)[self.seen]
        weights = self.inverse @ cross
        return self.deviations @ weights, self.kernel(targets, targets) - cross.T @ weights


@pytest.fixture(params=[Cholesky, Orthogonal])
def method(request, monkeypatch):
    monkeypatch.setattr(least_squares, "METHODS", [(request.param, 1e-6)])


@pytest.mark.parametrize("seed", range(12))
def test_likelihood_and_gradient(seed, method):
    case = random_case(seed)
    engine, dense = SparseEngine(*case), Reference(*case)
    solution = dense.inverse @ dense.deviations
    assert engine.log_det == pytest.approx(np.linalg.slogdet(dense.matrix)[1], abs=1e-6)
    assert engine.quadratic == pytest.approx(dense.deviations @ solution, rel=1e-8)
    assert_allclose(engine.information, dense.information, rtol=1e-8, atol=1e-8)
    assert_allclose(engine.coefficients, dense.coefficients, atol=1e-7)
    slopes = np.array(
        [[np.vdot(dense.inverse, c), -solution @ c @ solution] for c in dense.changes]
    )
    assert_allclose(engine.slopes()[:, :2], slopes.T[:, :2], rtol=1e-7, atol=1e-6)
    assert_allclose(engine.slopes()[:, 2], slopes[2], rtol=1e-4)


@pytest.mark.parametrize("seed", range(6))
def test_kriging_on_between_and_beyond_the_cells(seed, method):
    case, rng = random_case(seed), np.random.default_rng(seed)
    engine, dense = SparseEngine(*case), Reference(*case)
    targets = [np.append(p[::2], rng.uniform(-3, p[-1] + 3, 9)) for p in dense.points]
    mean, covariance = dense.condition(targets)
    points = np.stack(np.meshgrid(*targets, indexing="ij"), axis=-1).reshape(-1, 2)
    for found_mean, found_variance in (engine.predict(targets), engine.predict_at(points)):
        assert_allclose(found_mean.ravel(), mean, atol=1e-7)
        assert_allclose(found_variance.ravel(), covariance.diagonal(), atol=1e-9)


@pytest.mark.parametrize("seed", range(4))
def test_residuals_come_from_the_symmetric_root(seed):
    case = random_case(seed)
    dense, residuals = Reference(*case), SparseEngine(*case).residuals().ravel()
    eigenvalues, vectors = np.linalg.eigh(dense.matrix)
    expected = vectors @ (dense.deviations @ vectors / np.sqrt(eigenvalues))
    assert np.array_equal(np.isnan(residuals), ~dense.seen)
    assert_allclose(residuals[dense.seen], expected, atol=1e-6 * abs(expected).max())


class UnitVectors:
    """In place of a generator, so that the draws are the columns of a root of their covariance."""

    def standard_normal(self, shape):
        return np.eye(*shape)


@pytest.mark.parametrize("seed", range(4))
def test_draws_have_the_conditional_law(seed):
    case = random_case(seed)
    dense, size = Reference(*case), case[0].values.size
    _, covariance = dense.condition(dense.points)
    root = SparseEngine(*case).errors_at_cells(UnitVectors(), size).reshape(size, size)
    assert_allclose(root.T @ root, covariance, atol=1e-5)
    assert abs(root[:, covariance.diagonal() < 1e-12]).max(initial=0) < 1e-6


def exact_terms(values, theta, ratio):
    cells = np.argwhere(~np.isnan(values)).tolist()
    with ctx.workprec(400):
        down, across = ([(1 + arb(t) * k) * (-arb(t) * k).exp() for k in range(20)] for t in theta)
        matrix = arb_mat(
            [
                [
                    down[abs(i - k)] * across[abs(j - m)] + ratio * arb((i, j) == (k, m))
                    for k, m in cells
                ]
                for i, j in cells
            ]
        )
        y = arb_mat([[values[i, j]] for i, j in cells])
        return float(matrix.det().log()), float((y.transpose() * matrix.solve(y))[0, 0])


def smooth_case():
    values = np.random.default_rng(0).normal(size=(12, 13))
    values[3:8, 2:9] = np.nan
    return observations(values, [np.ones(11), np.ones(12)], mean_is_free=False)


@pytest.mark.parametrize("theta", [(0.02, 0.05), (0.003, 0.005), (3e-4, 2e-4), (1e-5, 1.0)])
@pytest.mark.parametrize("ratio", [0.0, 1e-12, 0.01])
def test_smooth_fields_keep_their_digits(theta, ratio):
    data = smooth_case()
    engine, (log_det, quadratic) = (
        SparseEngine(data, theta, ratio),
        exact_terms(data.values, theta, ratio),
    )
    assert engine.log_det == pytest.approx(log_det, abs=1e-6)
    assert engine.quadratic == pytest.approx(quadratic, rel=1e-8)


def test_lost_accuracy_is_detected(monkeypatch):
    data, theta = smooth_case(), (0.002, 0.002)
    with pytest.raises(FloatingPointError, match="too smooth"):
        SparseEngine(data, (1e-7, 1e-7), 0.01)
    monkeypatch.setattr(least_squares, "METHODS", least_squares.METHODS[:1])
    with pytest.raises(FloatingPointError, match="too smooth"):
        SparseEngine(data, theta, 0.01)
    monkeypatch.setattr(least_squares, "METHODS", [(Cholesky, np.inf)])
    assert (
        abs(SparseEngine(data, theta, 0.01).log_det - exact_terms(data.values, theta, 0.01)[0])
        > 1e-5
    )
