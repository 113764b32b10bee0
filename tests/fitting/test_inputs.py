"""The same data in another form give the same fit; bad input gets an error that names it."""

import tracemalloc

import numpy as np
import pytest
import xarray as xr

import paper_repro as pr

GRID = np.arange(12.0).reshape(3, 4) ** 2


def same(fit, other, rel=1e-6):
    def numbers(f):
        return [*f.theta, f.variance, f.mean, f.noise_variance, f.log_likelihood]

    return numbers(fit) == pytest.approx(numbers(other), rel=rel)


@pytest.fixture(scope="module", params=[(80,), (12, 14)], ids=["line", "grid"])
def case(request):
    """Whole numbers, so that every type holds the same values."""
    shape = request.param
    field = pr.MaternField(1.0, (0.3, 0.6)[: len(shape)], spacing=1.0)
    noise = np.random.default_rng(0).standard_normal(shape)
    x = np.round(100 * field.sample(shape, seed=0) / field.variance**0.5 + 10 * noise)
    return x, pr.fit(x, spacing=1)


def read_only(x):
    x = x.copy()
    x.flags.writeable = False
    return x


@pytest.mark.parametrize(
    "store",
    [
        lambda x: x.astype(np.int16),
        lambda x: x.astype(">f8"),
        lambda x: x.astype(">f4"),
        lambda x: np.repeat(x, 2, axis=-1)[..., ::2],
        lambda x: x.tolist(),
        np.asfortranarray,
        np.ma.array,
        read_only,
    ],
)
def test_storage_does_not_matter_and_is_untouched(case, store):
    x, expected = case
    stored = store(x)
    assert pr.fit(stored, spacing=1).to_dict() == expected.to_dict()
    assert np.array_equal(stored, x)


@pytest.mark.filterwarnings("ignore::PendingDeprecationWarning")
def test_a_numpy_matrix_is_an_array():
    assert same(pr.fit(np.matrix(GRID)), pr.fit(GRID))


def test_shifted_descending_or_shuffled_coordinates(case):
    x, expected = case
    assert same(pr.fit(x, coords=[c + 500 for c in expected.coords]), expected)
    assert same(pr.fit(x, coords=[-c for c in expected.coords]), expected)
    orders = [np.random.default_rng(1).permutation(n) for n in x.shape]
    shuffled = pr.fit(x[np.ix_(*orders)], coords=orders)
    assert same(shuffled, expected)
    assert shuffled.residuals() == pytest.approx(expected.residuals()[np.ix_(*orders)])


@pytest.mark.parametrize(("shift", "factor"), [(1e6, 1000), (0, 1e-60), (0, -1e60)])
def test_units_of_the_values(case, shift, factor):
    x, expected = case
    fit = pr.fit(shift + factor * x, spacing=1)
    assert fit.theta == pytest.approx(expected.theta, rel=1e-6)
    assert (fit.mean - shift) / factor == pytest.approx(expected.mean)
    assert fit.noise_variance / factor**2 == pytest.approx(expected.noise_variance, rel=1e-5)


def test_units_of_the_axes(case):
    x, expected = case
    assert pr.fit(x).theta == pytest.approx(np.multiply(expected.theta, x.shape))
    assert pr.fit(x).coords[0] == pytest.approx(np.arange(1, len(x) + 1) / len(x))
    assert np.multiply(pr.fit(x, spacing=1e9).theta, 1e9) == pytest.approx(expected.theta)


def test_theta_follows_its_axis_under_transposition():
    x = pr.MaternField(1.0, (1.0, 7.0)).sample((3, 5), seed=0)
    fit, transposed = pr.fit(x, noise=False), pr.fit(x.T, noise=False)
    assert transposed.theta[::-1] == pytest.approx(fit.theta)
    assert transposed.log_likelihood == pytest.approx(fit.log_likelihood)


def test_masked_cells_are_missing_whatever_lies_under_the_mask(case):
    x, complete = case
    mask = np.random.default_rng(2).random(x.shape) < 0.1
    expected = pr.fit(np.where(mask, np.nan, x), spacing=1)
    for hidden in (np.where(mask, np.inf, x), np.where(mask, -9999, x).astype(np.int16)):
        assert pr.fit(np.ma.array(hidden, mask=mask), spacing=1).to_dict() == expected.to_dict()
    assert pr.fit(np.where(mask, None, x).tolist(), spacing=1).to_dict() == expected.to_dict()
    assert expected.missing == mask.sum()
    assert not same(expected, complete)


def test_data_array_brings_its_names_and_coordinates(dense):
    x, (north, east) = dense.draw(0, (8, 9), [0.5, 0.5], 0.1, missing=2)
    array = xr.DataArray(x, dims=("north", "east"), coords={"east": east, "north": north})
    fit = pr.fit(array)
    assert fit.axis_names == ("north", "east")
    assert same(fit, pr.fit(x, coords=[north, east]))
    assert fit.predict([array.north, array.east])[0].shape == x.shape
    with pytest.warns(UserWarning, match="closes their gaps"):
        assert same(pr.fit(array, spacing=2), pr.fit(x, spacing=2))
    assert same(pr.fit(array.drop_vars("east")), pr.fit(x, coords=[north, np.arange(1, 10) / 9]))


def test_result_does_not_change_with_the_input_afterwards(dense):
    x, coords = dense.draw(0, (30,), [0.5], 0.1)
    fit = pr.fit(x, coords=coords[0])
    before = fit.predict([2.5, 7.0])
    x[:] = coords[0][:] = 0
    assert np.array_equal(fit.predict([[2.5, 7.0]]), before)


@pytest.mark.parametrize(
    ("x", "options", "message"),
    [
        (np.full((4, 4), 7), {}, "constant"),
        ([2.0, np.nan, 2.0], {}, "constant"),
        ([1.0], {}, "single point"),
        (1.0, {}, "single point"),
        ([1.0, np.nan], {}, "single point"),
        ([], {}, "no values"),
        (np.full(5, np.nan), {}, "only missing"),
        ([[1, 2, 4], [np.nan] * 3], {}, "single point of axis 0"),
        ([1, np.inf, 3], {}, r"infinite at index \(1,\)"),
        ([[1, 2], [3]], {}, "rectangular"),
        (["1", "2"], {}, "real numbers"),
        (GRID + 1j, {}, "real numbers"),
        (GRID * 1e200, {}, "rescale"),
        (GRID, {"spacing": 1e-200}, "rescale"),
        (GRID, {"spacing": 0}, "spacing must be positive"),
        (GRID, {"spacing": (1, 2, 3)}, "spacing has 3 values"),
        (GRID, {"spacing": 1, "coords": [range(3), range(4)]}, "not both"),
        (GRID, {"coords": [range(3)]}, "list of 2"),
        (GRID, {"coords": np.indices((3, 4))}, "one-dimensional"),
        (GRID, {"coords": {"a": range(3), "b": range(4)}}, "list of 2"),
        (GRID, {"coords": [range(4), range(3)]}, "3 points but 4 coordinates"),
        (GRID, {"coords": [[0, 5, 5], range(4)]}, "5 is repeated"),
        (GRID, {"coords": [[0, 1, np.nan], range(4)]}, "axis 0 must be finite"),
        (GRID, {"mean": "estimated"}, '"estimate" or a number'),
        (GRID, {"mean": True}, '"estimate" or a number'),
        (GRID, {"mean": np.nan}, "mean must be finite"),
        (GRID, {"noise": -1}, "negative"),
        (GRID, {"noise": "yes"}, "True, False or a variance"),
        (GRID, {"noise": np.ones(5)}, "one variance per cell"),
        (GRID, {"noise": 1e-320}, "noise must be 0 or between"),
        (GRID, {"axis_names": "xy"}, "list of 2 names"),
        (np.zeros((4097, 2)), {}, "4097 points; the limit .* 4096"),
    ],
)
def test_bad_input_is_refused_in_one_line(x, options, message):
    with pytest.raises((ValueError, TypeError), match=message) as error:
        pr.fit(x, **options)
    assert "\n" not in str(error.value)


def test_work_too_large_for_memory_is_refused():
    with pytest.raises(MemoryError, match="fit to a grid"):
        pr.fit(np.broadcast_to(1.0, (4000,) * 4))
    with pytest.raises(MemoryError, match="prediction"):
        pr.fit(GRID).predict([np.arange(10**6)] * 2)


def test_prediction_checks_its_coordinates_and_reaches_any_distance(case):
    x, fit = case
    with pytest.raises(ValueError, match="one per axis"):
        fit.predict([[0.0]] * 3)
    with pytest.raises(ValueError, match="finite"):
        fit.predict([[np.nan]] * x.ndim)
    assert fit.predict([[]] * x.ndim)[0].size == 0
    mean, variance = fit.predict([[-1e308, 1e308, 1e308]] * x.ndim)
    assert mean == pytest.approx(fit.mean)
    assert variance == pytest.approx(fit.variance)


@pytest.mark.parametrize(("shape", "targets"), [((100, 100), 200), ((20_000,), 20_000)])
def test_large_predictions_need_no_cross_covariance_matrix(shape, targets):
    field = pr.MaternField(1.0, (20.0,) * len(shape))
    truth = field.sample([2 * n for n in shape], seed=0) / field.variance**0.5
    x = truth[(slice(1, None, 2),) * len(shape)]
    fit = pr.fit(x + 0.1 * np.random.default_rng(1).standard_normal(shape))
    tracemalloc.start()
    mean, variance = fit.predict([np.arange(1, targets + 1) / len(truth)] * len(shape))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 20e6  # the matrix would take 3.2 GB
    errors = truth[(slice(targets),) * len(shape)] - mean
    assert np.mean(errors**2 / variance) == pytest.approx(1, abs=0.25)
