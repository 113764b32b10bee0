import math

import numpy as np
import pytest
from flint import ctx
from hypothesis import given, settings
from hypothesis import strategies as st

import paper_repro as pr
from paper_repro.field.axis import factorise
from paper_repro.field.quadratic import log_quadratic_form

# Large enough to be cut into blocks, with lengths that leave ragged vectors and bundles.
# The last two have rows of whole vectors, which take the fused loop.
SPLIT_SHAPES = [(301, 877), (67, 61, 65), (51, 7, 27, 29), (67, 61, 72), (51, 11, 19, 32)]


def noise(shape, seed=0):
    return np.random.default_rng(seed).standard_normal(shape)


def test_matches_the_independent_value():
    x = np.cos(np.arange(60)).reshape(3, 4, 5)
    value = pr.MaternField(0.7, (1, 2, 3)).log_likelihood(x)
    assert value == pytest.approx(-362755.69069052325, rel=1e-13)


@settings(derandomize=True, deadline=None, max_examples=60, database=None)
@given(
    axes=st.lists(st.tuples(st.integers(1, 11), st.floats(-9, 3)), min_size=1, max_size=4).filter(
        lambda axes: math.prod(n for n, _ in axes) < 500
    ),
    phi=st.floats(0.1, 10),
)
def test_matches_dense_for_any_shape_and_step(dense, axes, phi):
    shape, theta = [n for n, _ in axes], [n * 10**power for n, power in axes]
    x = noise(shape)
    expected = dense.log_likelihood(x, phi, theta)
    assert pr.MaternField(phi, theta).log_likelihood(x) == pytest.approx(expected, rel=1e-11)


@pytest.mark.parametrize(
    ("shape", "steps"),
    [
        *(((n,), (w,)) for n in (1, 2, 3, 31, 32, 47) for w in (1e-9, 0.3, 1e3)),
        ((200,), (1e-5,)),
        ((43, 45), (1e-3, 1e-4)),
        ((42, 3, 9), (1e-3, 1e-2, 1e-2)),
        ((2,) * 8, (0.1,) * 8),
    ],
)
def test_keeps_its_digits_on_smooth_draws(dense, shape, steps):
    theta = [w * n for w, n in zip(steps, shape, strict=True)]
    field = pr.MaternField(1.3, theta)
    x = field.sample(shape, seed=1)
    with ctx.workprec(600):
        expected = dense.log_likelihood(x, 1.3, theta)
    assert field.log_likelihood(x) == pytest.approx(expected, rel=1e-10)


@pytest.mark.parametrize("shape", SPLIT_SHAPES)
def test_blocks_join_without_a_seam(dense_factor, shape):
    steps = [0.05, 0.3, 1.5, 0.7][: len(shape)]
    x = whitened = noise(shape)
    for axis, (w, n) in enumerate(zip(steps, shape, strict=True)):
        whitener = np.linalg.inv(dense_factor(w, n))
        whitened = np.moveaxis(np.tensordot(whitener, whitened, (1, axis)), 0, axis)
    for slopes in (False, True):
        log_form, _ = log_quadratic_form(x, factorise(steps, shape), slopes)
        assert log_form == pytest.approx(math.log(np.sum(whitened**2)), abs=1e-9)


@pytest.mark.parametrize("shape", [(2_400_003,), (300_001,), (3, 100_003), (100_003, 3)])
def test_recovers_the_normals_behind_a_long_draw(shape):
    theta = [1e-3 * n for n in shape]
    x = pr.MaternField(1, theta).sample(shape, seed=3)
    scale = pr.estimate_scale(x, theta) ** len(shape)
    assert scale == pytest.approx(np.mean(noise(shape, 3) ** 2), rel=1e-9)


@pytest.mark.parametrize("shape", [(2,), (50,), (300_001,), (9, 2), (3, 11, 5), *SPLIT_SHAPES])
@pytest.mark.parametrize("step", [0.02, 1.1])
def test_slopes_match_differences(shape, step):
    steps = step * np.linspace(1, 2, len(shape))
    x = pr.MaternField(1, np.ones(len(shape)), spacing=0.2).sample(shape, seed=2)

    def value(steps):
        return log_quadratic_form(x, factorise(steps, shape))[0] + 3 * np.log(steps).sum()

    nudges = np.exp(1e-5 * np.eye(len(shape)))
    expected = [(value(steps * nudge) - value(steps / nudge)) / 2e-5 for nudge in nudges]
    _, slopes = log_quadratic_form(x, factorise(steps, shape), slopes=True)
    np.testing.assert_allclose(slopes, expected, rtol=1e-6, atol=1e-8)


def test_is_smooth_as_theta_vanishes():
    x = pr.MaternField(1, 1).sample(200, seed=0)
    log_theta = np.linspace(math.log(1e-8), math.log(1e-5), 40)
    values = [pr.MaternField(1, theta).log_likelihood(x) for theta in np.exp(log_theta)]
    # Only the first two cells still depend on θ: their deviations grow as θ^(−3/2) and θ^(−1/2).
    np.testing.assert_allclose(np.diff(values) / np.diff(log_theta), 2, atol=1e-4)


def test_transposing_swaps_theta():
    x = noise((3, 5))
    swapped = pr.MaternField(1, (7, 1)).log_likelihood(x.T)
    assert pr.MaternField(1, (1, 7)).log_likelihood(x) == pytest.approx(swapped, rel=1e-13)


def test_spacing_changes_the_units_only():
    x = noise((6, 9))
    stretched = pr.MaternField(1 / 1000, (0.1, 0.2), spacing=(10 / 6, 10 / 9))
    assert stretched.variance == pytest.approx((math.pi / 2) ** 2 / 8)
    assert stretched.log_likelihood(x) == pytest.approx(pr.MaternField(1, (1, 2)).log_likelihood(x))


@pytest.mark.parametrize(
    ("x", "phi", "theta"),
    [
        (1e200 * noise((4, 5)), 1e200, (2, 3)),
        (1e-200 * noise((4, 5)), 1e-200, (2, 3)),
        (1e-200 * noise(40), 1e-300, (1e35,)),
        (noise((3,) * 7), 1, (3e-20,) * 7),
        (np.full((3,) * 6, 1e190), 1, (3e-21,) * 6),
        (np.zeros((3, 3)), 1, (1, 1)),
    ],
)
@pytest.mark.filterwarnings("ignore::paper_repro.PrecisionWarning")
def test_neither_overflows_nor_underflows(dense, x, phi, theta):
    with ctx.workprec(4000):
        expected = dense.log_likelihood(x, phi, theta)
    assert pr.MaternField(phi, theta).log_likelihood(x) == pytest.approx(expected, rel=1e-11)


def test_planes_that_arrive_in_chunks_give_the_same_bits():
    x = noise((70, 300, 304)).astype(np.float32)
    field = pr.MaternField(1, (1, 2, 3))
    assert field.log_likelihood(x) == field.log_likelihood(x.astype(float))
