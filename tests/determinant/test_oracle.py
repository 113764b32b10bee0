"""The oracle against facts that owe nothing to it."""

import math

import numpy as np
import pytest
from flint import arb, ctx, fmpq
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import integrate, stats

from paper_repro.oracle import density, matrices


def test_two_sites_by_hand():
    rho = 1.5 * math.exp(-0.5)
    assert float(matrices.determinant(1.0, 2)) == pytest.approx(1 - rho**2, rel=1e-14)
    assert float(matrices.inverse(1.0, 2)[0, 1]) == pytest.approx(-rho / (1 - rho**2), rel=1e-14)


@settings(derandomize=True, deadline=None, max_examples=25)
@given(st.integers(1, 9), st.integers(1, 20), st.integers(1, 19), st.integers(64, 300))
def test_the_exact_determinant_lies_in_the_ball(size, tenths, twentieths, bits):
    w, u = fmpq(tenths, 10), fmpq(twentieths, 20)
    exact = matrices.correlation_matrix(w, u, size).det()
    with ctx.workprec(bits):
        ball = matrices.correlation_matrix(arb(w), arb(u), size).det()
    with ctx.workprec(4000):
        assert ball.overlaps(arb(exact))
    assert isinstance(exact, fmpq)


def test_both_routes_to_a_minor_agree():
    through_inverse = matrices.minor(2.0, 15, 14, 3, 8)
    assert through_inverse.overlaps(matrices.direct_minor(2.0, 15, 14, 3, 8))
    assert through_inverse.rel_accuracy_bits() > 200


def test_the_precision_is_restored_after_an_error():
    before = ctx.prec
    with pytest.raises(KeyError), ctx.workprec(before + 100):
        raise KeyError
    assert ctx.prec == before


@pytest.mark.parametrize("power", [1, 2, 3])
def test_the_residue_is_the_spectral_integral(power):
    half, _ = integrate.quad(lambda f: 0.7 / (4 + f**2) ** power, 0, np.inf, weight="cos", wvar=0.3)
    assert float(density.axis_covariance(power, 0.7, 2.0, -0.3)) == pytest.approx(
        2 * half, rel=1e-7
    )


def test_the_density_is_scipys():
    values = np.random.default_rng(0).normal(size=9).tolist()
    with ctx.workprec(128):
        covariance = density.grid_covariance(1.5, (4.0, 7.0), 3)
        ours = float(density.log_density(covariance, values))
    normal = stats.multivariate_normal(cov=np.array(covariance.tolist(), dtype=float))
    assert ours == pytest.approx(normal.logpdf(values), rel=1e-11)
