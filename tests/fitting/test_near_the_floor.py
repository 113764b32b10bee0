"""Just above the precision floor, the likelihood has eight digits or comes with a warning."""

import warnings

import numpy as np
import pytest
from flint import arb, ctx

import paper_repro as pr
from paper_repro.field import compensated
from paper_repro.oracle.any_smoothness import BallField

pytestmark = pytest.mark.filterwarnings("error")

NEAR_THE_FLOOR = [
    (1.5, (12, 12), 3e-4),
    (1.5, (6, 6, 6), 0.03),
    (2.5, (6, 6, 6), 0.3),
    (3.5, (12, 12), 0.3),
    ((0.5, 3.5, 2.5), (4, 7, 6), 0.1),
]


def sites_of(shape):
    return [(np.arange(n) / 16).tolist() for n in shape]


@pytest.mark.parametrize(("smoothness", "shape", "theta"), NEAR_THE_FLOOR)
def test_a_field_keeps_its_digits(smoothness, shape, theta, monkeypatch):
    monkeypatch.setattr(compensated, "_SLAB_CELLS", 1)  # so that slabs have to be joined
    field = pr.MaternField(1.0, [theta] * len(shape), 1 / 16, smoothness)
    x = field.sample(shape, seed=0)
    with ctx.workprec(500):
        model = BallField(field.phi, field.theta, field.smoothness)
        exact = float(model.complete_log_likelihood(sites_of(shape), x))
    assert field.log_likelihood(x) == pytest.approx(exact, rel=1e-12)


def test_a_draw_that_lies_near_zero_keeps_its_digits():
    field = pr.MaternField(1.0, (2e-4, 2e-4), 1 / 16)
    x = field.sample((12, 12), seed=12)
    assert np.abs(x).max() < 0.01 * field.variance**0.5
    with ctx.workprec(500):
        model = BallField(field.phi, field.theta, field.smoothness)
        exact = float(model.complete_log_likelihood(sites_of(x.shape), x))
    assert field.log_likelihood(x) == pytest.approx(exact, rel=1e-12)


@pytest.mark.parametrize("mean", [0.0, "estimate"])
@pytest.mark.parametrize(("smoothness", "shape", "theta"), NEAR_THE_FLOOR)
def test_a_fit_to_a_regular_grid_keeps_its_digits(smoothness, shape, theta, mean):
    x = pr.MaternField(1.0, [2 * theta] * len(shape), 1 / 16, smoothness).sample(shape, seed=0)
    fit = pr.fit(x, spacing=1 / 16, mean=mean, noise=False, smoothness=smoothness)
    with ctx.workprec(500):
        model = BallField(fit.phi, fit.theta, fit.smoothness)
        exact = model.complete_log_likelihood(sites_of(shape), x.astype(object) - arb(fit.mean))
    assert fit.log_likelihood == pytest.approx(float(exact), rel=1e-8)


@pytest.mark.parametrize("kind", ["uneven", "holes"])
@pytest.mark.parametrize(("smoothness", "least_theta"), [(1.5, 1e-3), (3.5, 0.5)])
def test_other_grids_warn_before_they_lose_digits(kind, smoothness, least_theta):
    outcomes = set()
    for theta in np.geomspace(least_theta, 4, 6):
        x = pr.MaternField(1.0, (theta, theta), 1 / 16, smoothness).sample((8, 7), seed=1)
        sites = sites_of(x.shape)
        if kind == "holes":
            x.flat[3::9] = np.nan
        else:
            x, sites[0] = np.delete(x, 2, 0), np.delete(sites[0], 2).tolist()
        with warnings.catch_warnings(record=True, action="always") as caught:
            fit = pr.fit(x, coords=sites, mean=0, noise=False, smoothness=smoothness)
        outcomes.add(bool(caught))
        if caught:
            [warning] = caught
            assert (warning.category, warning.filename) == (pr.PrecisionWarning, __file__)
            assert str(warning.message) in fit.flags
            continue
        with ctx.workprec(400):
            exact = BallField(fit.phi, fit.theta, fit.smoothness).log_likelihood(sites, x)
        assert fit.log_likelihood == pytest.approx(float(exact), rel=1e-8)
    assert outcomes == {False, True}
