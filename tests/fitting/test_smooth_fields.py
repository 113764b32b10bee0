"""Fields on which dense float64 Cholesky fails, against the definition in ball arithmetic."""

import itertools
import math

import numpy as np
import pytest
from flint import arb, arb_mat, ctx

import paper_repro as pr
from paper_repro.fitting.solvers.engine import condition_on


def exact(data, theta, ratio, targets):
    """log|A|, y′A⁻¹y, and the kriging means and variances, for data of known mean."""

    def covariances(rows, columns):
        def entry(a, b):
            lags = [arb(t) * abs(arb(s) - arb(u)) for t, s, u in zip(theta, a, b, strict=True)]
            return math.prod((1 + lag) * (-lag).exp() for lag in lags)

        return arb_mat([[entry(a, b) for b in columns] for a in rows])

    seen = ~np.isnan(data.values.ravel())
    cells = list(itertools.compress(itertools.product(*(a.points for a in data.axes)), seen))
    with ctx.workprec(400):
        matrix = covariances(cells, cells)
        for i in range(len(cells)):
            matrix[i, i] += ratio
        y = arb_mat([[value] for value in data.values.ravel()[seen]])
        cross = covariances(cells, list(itertools.product(*targets)))
        solved, kriged = matrix.solve(y), cross.transpose() * matrix.solve(cross)
        return (
            float(matrix.det().log()),
            float((y.transpose() * solved)[0, 0]),
            [float(mean) for mean in (cross.transpose() * solved).entries()],
            [float(1 - kriged[i, i]) for i in range(kriged.nrows())],
        )


def draw(shape, theta):
    field = pr.MaternField(1.0, theta, spacing=1.0)
    return field.sample(shape, seed=1) / math.sqrt(field.variance)


def no_holes(x):
    pass


def scattered(x):
    x.flat[3::7] = np.nan


def all_but_a_few(x):
    kept = np.eye(*x.shape, dtype=bool) | np.eye(*x.shape, 1, dtype=bool)
    x[~kept] = np.nan


@pytest.mark.filterwarnings("ignore::paper_repro.PrecisionWarning")
@pytest.mark.parametrize("noise_over_detail", [0, 1, 1e6])
@pytest.mark.parametrize(
    ("shape", "theta", "punch"),
    [
        ((80,), (1e-5,), no_holes),
        ((60,), (1e-5,), scattered),
        ((9, 8), (1e-3, 2e-3), no_holes),
        ((30, 3), (1e-5, 0.5), no_holes),
        ((9, 8), (1e-3, 2e-3), scattered),
        ((20, 20), (2e-3, 2e-3), all_but_a_few),
    ],
)
def test_no_digits_are_lost(likelihood_of, shape, theta, punch, noise_over_detail):
    x = draw(shape, theta)
    punch(x)
    data = likelihood_of(x, [np.arange(n) for n in shape], mean=0.0).data
    ratio = noise_over_detail * math.prod(t**3 / 12 for t in theta)
    targets = [np.array([-1.5, 0.5, n - 1.25]) for n in shape]
    model = condition_on(data, theta, ratio)
    log_det, quadratic, means, variances = exact(data, theta, ratio, targets)
    assert model.log_det == pytest.approx(log_det, abs=1e-5)
    assert model.quadratic == pytest.approx(quadratic, rel=1e-5)
    mean, variance = model.predict(targets)
    assert variance.ravel() == pytest.approx(variances, rel=1e-5, abs=0)
    assert np.all(np.abs(mean.ravel() - means) < 1e-4 * np.sqrt(variances))


@pytest.mark.parametrize("shape", [(200,), (40, 6)])
def test_likelihood_curve_is_smooth_down_to_tiny_theta(likelihood_of, shape):
    x = draw(shape, (0.01, 1.0)[: len(shape)])
    likelihood = likelihood_of(x, [np.arange(1, n + 1) / n for n in shape], mean=0.0, noise=0.0)
    lowest = 1e-8 if len(shape) == 1 else 1e-4  # the search's own bound
    logs = np.arange(math.log(lowest), math.log(1e-3), 0.25)
    curve = [likelihood.evaluate(np.array([log, 2.0][: len(shape)])).value for log in logs]
    # Once θ is far below the data's own, the curve is a straight line in log θ.
    assert np.abs(np.diff(curve, 2)).max() < 1e-3
    assert np.all(np.diff(curve) > 0)


@pytest.mark.parametrize(("shape", "theta"), [((200,), (1e-5,)), ((60, 50), (2e-3, 4e-3))])
def test_fit_recovers_phi_of_a_very_smooth_field(shape, theta):
    x = pr.MaternField(1.0, theta, spacing=1.0).sample(shape, seed=2)
    bare, noisy = pr.fit(x, spacing=1, mean=0, noise=False), pr.fit(x, spacing=1, mean=0)
    library = pr.MaternField(bare.phi, bare.theta, spacing=1.0)
    assert bare.log_likelihood == pytest.approx(library.log_likelihood(x), abs=1e-3)
    assert noisy.log_likelihood > bare.log_likelihood - 1e-3
    for fit in (bare, noisy):
        assert fit.converged
        assert abs(fit.phi - 1) < 4 * fit.stderr["phi"] < 1


@pytest.mark.parametrize("missing", [False, True])
@pytest.mark.parametrize(("shape", "theta"), [((200,), (1e-4,)), ((20, 15), (0.01, 0.02))])
def test_prediction_at_and_beside_the_nodes_gives_the_data_back(shape, theta, missing):
    x = draw(shape, theta)
    if missing:
        scattered(x)
    fit, seen = pr.fit(x, spacing=1, noise=False), ~np.isnan(x)
    for offset in (0, 1e-9, -1e-9):
        mean, variance = fit.predict([points + offset for points in fit.coords])
        assert mean[seen] == pytest.approx(x[seen], abs=1e-9)
        assert np.all(variance >= 0)
        assert variance[seen].max() < 1e-18 * fit.variance
        assert np.all(variance[~seen] > 1e-18 * fit.variance)


@pytest.mark.parametrize("widened", [False, True])
def test_float32_rounding_is_named_unless_the_noise_absorbs_it(widened):
    x = pr.MaternField(1.0, (0.1, 0.2)).sample((100, 100), seed=0)
    assert not any("rounding" in flag for flag in pr.fit(x, noise=False).flags)
    x = x.astype(np.float32).astype(float if widened else np.float32)
    with pytest.warns(pr.PrecisionWarning, match="float32 rounding"):
        assert "rounding" in pr.fit(x, noise=False).summary()
    noisy = pr.fit(x)
    assert not noisy.flags
    assert noisy.theta == pytest.approx((0.1, 0.2), rel=0.3)
