"""Every path against the definition, on small random grids."""

import numpy as np
import pytest
from scipy.optimize import minimize

import paper_repro as pr
from paper_repro.fitting.solvers import holes
from paper_repro.fitting.solvers.engine import condition_on

SHAPES = [(17,), (6, 7), (4, 3, 5), (3, 2, 3, 2)]


@pytest.fixture(params=["complete", "holes", "holes in batches", "holes refined"])
def missing(request, monkeypatch):
    if request.param != "holes":
        monkeypatch.setattr(holes, "BATCH_CELLS", 30)
    if request.param == "holes refined":
        monkeypatch.setattr(holes, "TRUSTED_CONDITION", 0)
    return 0 if request.param == "complete" else 7


def parameters(likelihood, rate, ratio):
    """One axis at `rate`; below 0.1 per gap, it is decomposed through its Cholesky factor."""
    theta = np.array([rate, 0.9, 1.4, 2.0][: likelihood.dimension])
    return likelihood.point_at(np.log(theta * likelihood.extents), ratio)


@pytest.mark.parametrize("rate", [0.08, 0.7])
@pytest.mark.parametrize(("mean", "noise"), [(None, None), (None, 0.0), (2.5, None), (None, 0.3)])
@pytest.mark.parametrize("shape", SHAPES)
def test_likelihood_gradient_and_prediction(
    dense, likelihood_of, shape, missing, mean, noise, rate
):
    x, coords = dense.draw(1, shape, [0.5] * len(shape), 0.1, missing)
    likelihood = likelihood_of(x, coords, mean, noise)
    data, point = likelihood.data, parameters(likelihood, rate, 0.05)
    at, slopes = likelihood.differentiate(point)
    variance, level = at.variance * data.scale**2, data.centre + data.scale * at.coefficients.sum()
    truth = dense(x, coords, at.theta, variance, level, at.ratio * variance)
    assert at.value - data.count * np.log(data.scale) == pytest.approx(truth.log_likelihood(), 1e-8)

    differences = [
        (likelihood.evaluate(point + step).value - likelihood.evaluate(point - step).value) / 2e-5
        for step in 1e-5 * np.eye(len(point))
    ]
    assert slopes.value == pytest.approx(differences, rel=1e-6, abs=1e-6)

    rng = np.random.default_rng(2)
    targets = [np.append(rng.uniform(-2, len(c) + 2, 3), c[0]) for c in coords]
    shift, share = condition_on(data, at.theta, at.ratio).predict(targets)
    expected_mean, expected_variance = truth.predict(targets)
    assert level + data.scale * shift == pytest.approx(expected_mean, abs=1e-6)
    assert variance * share == pytest.approx(expected_variance, abs=1e-9 * variance)


@pytest.mark.parametrize("shape", [(2, 7), (6, 3)])
def test_the_gradient_on_axes_that_are_their_own_mirror_image(likelihood_of, shape):
    x, coords = np.random.default_rng(0).normal(size=shape), [np.arange(n) for n in shape]
    likelihood = likelihood_of(x, coords)
    point = parameters(likelihood, 0.7, 0.05)
    askew = likelihood_of(x, [c + 1e-9 * c**2 for c in coords]).differentiate(point)[1]
    assert likelihood.differentiate(point)[1].value == pytest.approx(askew.value, rel=1e-6)


@pytest.mark.parametrize("ratio", [0.0, 0.2])
@pytest.mark.parametrize("shape", SHAPES[:3])
def test_residuals_are_exactly_white(dense, likelihood_of, shape, missing, ratio):
    """The residuals are a linear map T of the data, and T A T′ must be the identity."""
    x, coords = dense.draw(3, shape, [0.5] * len(shape), 0.1, missing)
    x, coords = x[np.ix_(*map(np.argsort, coords))], [np.sort(c) for c in coords]
    data, theta = likelihood_of(x, coords, mean=0.0).data, [0.6] * len(shape)
    seen, columns = ~np.isnan(data.values), []
    for unit in np.eye(data.count):
        data.values[seen] = unit
        residuals = condition_on(data, theta, ratio).residuals()
        assert np.array_equal(np.isnan(residuals), ~seen)
        columns.append(residuals[seen])
    transform, covariance = np.transpose(columns), dense(x, coords, theta, 1, 0, ratio).covariance
    assert transform @ covariance @ transform.T == pytest.approx(np.eye(data.count), abs=1e-9)


@pytest.mark.parametrize("missing", [0, 9])
@pytest.mark.parametrize(("mean", "noise"), [("estimate", True), (3.0, False), (3.0, 0.2)])
@pytest.mark.parametrize("shape", [(70,), (9, 10), (5, 4, 5)])
def test_fit_is_the_dense_maximum_with_its_standard_errors(dense, shape, missing, mean, noise):
    d = len(shape)
    x, coords = dense.draw(4, shape, [0.6] * d, 0.2 * bool(noise), missing)
    fit = pr.fit(x, coords=coords, mean=mean, noise=noise)
    truth = dense.of(x, fit)
    assert fit.converged
    assert fit.missing == missing
    assert fit.log_likelihood == pytest.approx(truth.log_likelihood(), abs=1e-8)
    assert fit.variance == pytest.approx((np.pi * fit.phi / 2) ** d / np.prod(fit.theta) ** 3)
    assert np.nansum(fit.residuals() ** 2) == pytest.approx(
        truth.deviations @ np.linalg.solve(truth.covariance, truth.deviations)
    )
    targets = [np.linspace(8, -1, 4)] * d
    assert np.array(fit.predict(targets)) == pytest.approx(np.array(truth.predict(targets)))

    def loss(logs):
        """In (log θ, log variance, log noise), with the best mean for them."""
        values = np.exp(logs)
        noise_variance = values[-1] if noise is True else fit.noise_variance
        model = dense(x, coords, values[:d], values[d], fit.mean, noise_variance)
        if mean == "estimate":
            weights = np.linalg.inv(model.covariance).sum(axis=0)
            model.deviations -= weights @ model.deviations / weights.sum()
        return -model.log_likelihood()

    estimates = np.array([*fit.theta, fit.variance, *[fit.noise_variance] * (noise is True)])
    logs = np.log(estimates)
    assert -minimize(loss, logs + 0.3).fun == pytest.approx(fit.log_likelihood, abs=1e-6)

    steps = 1e-3 * np.eye(len(logs))
    information = [
        [sum(s * t * loss(logs + s * a + t * b) for s in (1, -1) for t in (1, -1)) for a in steps]
        for b in steps
    ]
    covariance, errors = np.linalg.inv(np.array(information) / 4e-6), fit.stderr
    found = [*errors["theta"], errors["variance"], errors["noise_variance"]]
    assert found[: len(logs)] == pytest.approx(estimates * np.sqrt(np.diag(covariance)), rel=1e-3)
    powers = np.array([*[3] * d, 1, 0][: len(logs)]) / d
    assert errors["phi"] == pytest.approx(fit.phi * np.sqrt(powers @ covariance @ powers), 1e-3)
    if mean == "estimate":
        assert errors["mean"] == pytest.approx(np.linalg.inv(truth.covariance).sum() ** -0.5)
    else:
        assert (fit.mean, fit.noise_variance) == (mean, float(noise))
        assert errors["mean"] is errors["noise_variance"] is None


def test_wholly_missing_slices_are_handled_like_other_holes(dense):
    x, coords = dense.draw(5, (9, 8), [0.5, 0.5], 0.1, missing=3)
    x[[0, 4]] = x[:, 2] = np.nan
    fit = pr.fit(x, coords=coords)
    assert fit.log_likelihood == pytest.approx(dense.of(x, fit).log_likelihood())
    assert np.array(fit.predict(coords)) == pytest.approx(
        np.array(dense.of(x, fit).predict(coords))
    )
    assert np.array_equal(np.isnan(fit.residuals()), np.isnan(x))


def test_bare_model_agrees_with_the_library():
    x = pr.MaternField(1.0, (2.0, 3.0)).sample((30, 40), seed=0)
    fit, bare = pr.fit(x, mean=0, noise=False), pr.mle(x)
    assert (fit.phi, *fit.theta) == pytest.approx((bare.phi, *bare.theta), rel=1e-5)
    assert fit.log_likelihood == pytest.approx(bare.log_likelihood, abs=1e-6)
    # Observed and expected information differ by sampling error.
    assert (fit.stderr["phi"], *fit.stderr["theta"]) == pytest.approx(bare.stderr, rel=0.3)
