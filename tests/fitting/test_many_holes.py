"""Whole fits on the sparse form."""

from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose

import paper_repro as pr
from paper_repro.field import memory
from paper_repro.fitting.estimation import search
from paper_repro.fitting.estimation.pilot import pilot_of
from paper_repro.fitting.solvers import engine, progress
from paper_repro.fitting.solvers.sparse import least_squares


@pytest.fixture(scope="module")
def masked():
    """More holes than the dense correction takes, yet few enough values for a dense matrix."""
    field = pr.MaternField(1.0, (0.1, 0.2), spacing=1.0)
    rng = np.random.default_rng(0)
    x = 5 + field.sample((54, 56), seed=0) / field.variance**0.5 + rng.normal(0, 0.1, (54, 56))
    x.flat[rng.choice(x.size, 2600, replace=False)] = np.nan
    return x, pr.fit(x, spacing=1)


def test_the_fit_is_the_maximum_of_the_dense_likelihood(masked, dense):
    x, fit = masked
    assert fit.converged
    assert fit.log_likelihood == pytest.approx(dense.of(x, fit).log_likelihood(), abs=1e-7)
    best = np.array([*fit.theta, fit.variance, fit.mean, fit.noise_variance])
    for moved in best * (1 + 0.01 * np.vstack([np.eye(5), -np.eye(5)])):
        assert dense(x, fit.coords, moved[:2], *moved[2:]).log_likelihood() < fit.log_likelihood


def test_predictions_and_draws(masked, dense):
    x, fit = masked
    targets = [np.array([3.0, 20.5, -2.0]), np.array([7.0, 55.0, 31.25])]
    mean, variance = dense.of(x, fit).predict(targets)
    points = np.stack(np.meshgrid(*targets, indexing="ij"), axis=-1).reshape(-1, 2)
    assert_allclose(fit.predict(targets), [mean, variance], rtol=1e-8)
    assert_allclose(fit.predict_at(points), [mean.ravel(), variance.ravel()], rtol=1e-8)
    draws = (fit.sample(targets, size=100, seed=0) - mean) / np.sqrt(variance)
    assert_allclose(draws.mean(axis=0), 0, atol=0.35)
    assert_allclose(draws.std(axis=0), 1, atol=0.25)


def test_noise_per_cell(dense):
    x, coords = dense.draw(1, (9, 11), (0.4, 0.7), noise=0.1, missing=12)
    variances = np.random.default_rng(0).choice([0.0, 0.05, 0.4], x.shape)
    fit = pr.fit(x, coords=coords, noise=variances)
    model = dense(x, coords, fit.theta, fit.variance, fit.mean, variances[~np.isnan(x)])
    assert fit.converged
    assert fit.log_likelihood == pytest.approx(model.log_likelihood(), abs=1e-6)
    assert_allclose(fit.predict(coords), model.predict(coords), atol=1e-6)


@pytest.mark.parametrize("shape", [(200, 300), (3, 4000), (900, 8)])
def test_the_pilot_is_small_yet_spans_the_grid(likelihood_of, shape):
    x = np.random.default_rng(1).normal(size=shape)
    x[x > 0.5] = np.nan
    pilot = pilot_of(likelihood_of(x, [np.arange(n) for n in shape]).data)
    assert 1000 < pilot.values.size < 4000
    for axis, n in zip(pilot.axes, shape, strict=True):
        assert np.median(axis.gaps) == 1
        assert axis.extent > n / 2


def test_standard_errors_are_those_of_the_dense_correction(masked, monkeypatch):
    x = masked[0][:26, :26]
    found = pr.fit(x).stderr
    monkeypatch.setattr(engine, "FEW_HOLES", engine.MAX_DENSE_HOLES)
    for name, expected in pr.fit(x).stderr.items():
        assert found[name] == pytest.approx(expected, rel=0.01)


def test_lost_accuracy_is_never_silent(dense, monkeypatch):
    x, coords = dense.draw(0, (8, 9), (0.05, 0.05), noise=0.01)
    noise = np.random.default_rng(0).uniform(0.005, 0.015, x.shape)
    monkeypatch.setattr(least_squares, "METHODS", [(least_squares.Cholesky, 1e-13)])
    stopped = pr.fit(x, coords=coords, noise=noise)
    assert not stopped.converged
    assert any("double precision" in flag for flag in stopped.flags)
    monkeypatch.setattr(least_squares, "METHODS", [])
    with pytest.raises(ValueError, match="double precision"):
        pr.fit(x, noise=noise)


def test_the_dense_correction_steps_in_where_it_can(masked, dense, monkeypatch):
    x = masked[0][:26, :26]
    fit = pr.fit(x, spacing=1)
    assert engine.is_sparse(fit._data)
    monkeypatch.setattr(least_squares, "METHODS", [])
    assert_allclose(fit.predict(fit.coords), dense.of(x, fit).predict(fit.coords), rtol=1e-6)


def test_a_long_fit_shows_its_progress(masked, monkeypatch, capsys):
    monkeypatch.setattr(progress, "QUIET_SECONDS", 0)
    pr.fit(masked[0][:30, :30])
    shown = capsys.readouterr()
    assert "fitting:" in shown.err
    assert not shown.out


def test_limits_are_met_with_a_refusal(monkeypatch):
    rng = np.random.default_rng(0)
    cube = np.where(rng.random((20, 20, 20)) < 0.5, np.nan, rng.normal(size=(20, 20, 20)))
    with pytest.raises(ValueError, match="limit in three or more dimensions is 2500"):
        pr.fit(cube)
    monkeypatch.setattr(memory, "available_bytes", lambda: 10**8)
    with pytest.raises(MemoryError, match="sparse fit"):
        pr.fit(np.tile(cube.reshape(80, 100), (3, 3)))


def test_a_file_with_one_hole_more_than_the_dense_correction_takes():
    fit = pr.fit(pr.read(Path(__file__).parent / "stored/masked_2501.csv"))
    assert fit.missing == 2501
    assert fit.theta == pytest.approx((7.48, 5.61), rel=0.01)


def test_noise_is_found_among_few_cells(likelihood_of):
    """Seen from so far apart, faint noise changes nothing, so a climb from zero stays there."""
    x = pr.MaternField(1.0, (0.02, 0.02), spacing=1.0).sample((40, 40), seed=0)
    rng = np.random.default_rng(0)
    x = np.where(rng.random(x.shape) < 0.9, np.nan, x / x.std() + rng.normal(0, 0.1, x.shape))
    likelihood = likelihood_of(x, [np.arange(40)] * 2)
    stuck = likelihood.evaluate(np.array([1.0, 1.0, 0.0]))
    [start] = search._with_noise(likelihood, stuck)
    assert start.ratio > 0
    assert start.value > stuck.value + 1
