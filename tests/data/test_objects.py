"""Arrays and labelled objects, passed straight to the library."""

from uuid import uuid4

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from numpy.testing import assert_allclose, assert_array_equal

import paper_repro as pr
from paper_repro import gridfile
from paper_repro.data import as_grid, as_points, on_axis
from paper_repro.data.arrays import warn_of_fill_values

X = np.round(pr.MaternField(30.0, (4.0, 6.0)).sample((12, 9), seed=0) + 50, 2)
HOLE = np.arange(X.size).reshape(X.shape) == 11
FILLED = np.where(HOLE, -7.0, X)
pytestmark = pytest.mark.filterwarnings("error::UserWarning")


def netcdf_variable():
    file = pytest.importorskip("netCDF4").Dataset(uuid4().hex, "w", diskless=True)
    dims = [file.createDimension(name, n).name for name, n in zip("yx", X.shape, strict=True)]
    file.createVariable("h", "f8", dims, fill_value=-7.0)[:] = FILLED
    return file["h"]


def lazy():
    return pytest.importorskip("dask.array").from_array(np.ma.array(FILLED, mask=HOLE), chunks=5)


WITH_A_HOLE = {
    "_FillValue": lambda: xr.DataArray(FILLED, attrs={"_FillValue": -7}),
    "missing_value": lambda: xr.DataArray(FILLED, attrs={"missing_value": [-8, -7]}),
    "Variable": lambda: xr.Variable(("y", "x"), FILLED, {"_FillValue": -7}),
    "dask": lazy,
    "dask in xarray": lambda: xr.DataArray(lazy()),
    "netCDF4": netcdf_variable,
    "masked rows": lambda: list(np.ma.array(FILLED, mask=HOLE)),
    "lists of masked cells": lambda: [list(row) for row in np.ma.array(FILLED, mask=HOLE)],
    "pd.NA": lambda: pd.DataFrame(X).astype("Float64").mask(HOLE),
    "pd.NA in lists": lambda: np.where(HOLE, pd.NA, X).tolist(),
}


@pytest.mark.parametrize("make", WITH_A_HOLE.values(), ids=WITH_A_HOLE)
def test_a_declared_hole_is_missing_to_fit_and_an_error_to_mle(make):
    assert_array_equal(as_grid(make()).values, np.where(HOLE, np.nan, X))
    with pytest.raises(ValueError, match=r"cell \(1, 2\) is (masked|nan)"):
        pr.mle(make())


def test_the_papers_estimators_say_that_they_ignore_coordinates():
    x = xr.DataArray(X, coords={"y": 3.0 * np.arange(12), "x": np.arange(9)})
    for located in (x, x.to_pandas()):
        with pytest.warns(UserWarning, match="spacing"):
            assert pr.mle(located).theta == pr.mle(X).theta
    assert pr.mle(x, spacing=(3, 1)).theta == pr.mle(X, spacing=(3, 1)).theta
    assert pr.mle(xr.Variable(("y", "x"), X)).theta == pr.mle(pd.DataFrame(X)).theta


@pytest.mark.parametrize("spacing", [(2, 7, 3), (2, 3)])
def test_an_axis_of_length_one_is_dropped_with_its_spacing(spacing):
    assert pr.fit(X[:, None], spacing=spacing).theta == pr.fit(X, spacing=(2, 3)).theta


def test_a_plain_data_frame_is_a_matrix():
    for frame in (pd.DataFrame(X), pd.DataFrame(X[:, :3], columns=[*"abc"]), pd.DataFrame(X)[2:]):
        assert_array_equal(as_grid(frame).coords[0], as_grid(frame.to_numpy()).coords[0])


def test_scattered_records_are_refused_with_advice():
    frame = pd.DataFrame(np.random.default_rng(0).random((40, 3)), columns=[*"xyz"])
    with pytest.raises(ValueError, match=r"set_index.*to_numpy"):
        pr.fit(frame)


def test_labelled_variances_follow_their_labels():
    x = xr.DataArray(X, coords={"y": np.arange(12), "x": np.arange(9)})
    assert_array_equal(as_grid(x, error_variance=(x / 9).T[::-1]).error_variance, X / 9)
    with pytest.raises(ValueError, match=r"index \(1, 2\) is negative"):
        as_grid(X, error_variance=FILLED)


@pytest.mark.parametrize("code", [-99.99, 0, 99, 255, -1, 1e30, 9.96921e36, -8888])
def test_a_far_value_is_named_whatever_its_digits(code):
    with pytest.warns(UserWarning, match="far from all others") as caught:
        warn_of_fill_values(np.where(HOLE, code, X), "{}")
    assert repr(float(code)) in str(caught[0].message)


def test_ordinary_tails_draw_no_warning(recwarn):
    rng = np.random.default_rng(0)
    for size in (5, 20, 100, 10_000):
        for draw in (rng.normal, rng.exponential, rng.poisson, lambda size: rng.random(size) < 0.1):
            warn_of_fill_values(draw(size=size).astype(float), "{}")
    assert not recwarn


@pytest.mark.parametrize(
    ("longitudes", "joined"),
    [
        ([170, 175, -180, -175], [170, 175, 180, 185]),
        ([0, 4, 350, 356], [0, 4, -10, -4]),
        (range(-180, 181, 30), range(-180, 181, 30)),
        (range(0, 360, 30), range(0, 360, 30)),
        ([-10, 0, 40], [-10, 0, 40]),
    ],
)
def test_longitudes_are_one_region(longitudes, joined):
    x = xr.DataArray(np.arange(len(joined)), coords={"lon": list(longitudes)})
    assert as_grid(x).coords[0].tolist() == list(joined)
    inner = list(longitudes)[1:-1]
    assert on_axis(inner, "longitude", list(joined), "lon").tolist() == list(joined)[1:-1]


def test_an_index_of_unreadable_dates_is_not_ignored():
    x = pd.Series([1.0, 3, 2], pd.Index(["27/12", "28/12", "31/12"], name="date"))
    with pytest.raises(ValueError, match="'27/12'"):
        pr.fit(x)


def test_points_go_by_name_and_may_be_dates():
    frame = pd.DataFrame({"h": [5.0], "t": ["1970-01-11 12:00"], "other": ["x"]})
    assert as_points(frame, ("t", "h"), ("days", "")).tolist() == [[10.5, 5]]
    assert_allclose(on_axis(["2000-04-16"], "years", None, "t"), [2000 + 3.5 / 12])
    with pytest.raises(TypeError, match="the axis has numbers"):
        as_points(frame, ("t", "h"))


def test_the_readers_first_names_still_work(tmp_path):
    np.savetxt(tmp_path / "a.txt", X)
    grid = gridfile.read_grid(tmp_path / "a.txt", gridfile.ReadOptions(spacing=(2.0,)))
    assert_array_equal(grid.values, X)
    assert grid.axes[1].spacing == 2
