"""Labelled input is matched to a model's axes by one rule."""

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

import paper_repro as pr
from paper_repro.data import GridDescription, match_points

pytestmark = pytest.mark.filterwarnings("error::UserWarning")
# Equal lengths, so that a mix-up of the axes would raise no error of shape.
COORDS = {
    "time": pd.to_datetime([0, 1, 3, 4, 7], unit="D"),
    "lat": [60.0, 55, 50, 42, 40],
    "lon": [170.0, 175, -180, -175, -170],
}
A = xr.DataArray(pr.MaternField(1.0, (2.0, 3.0, 4.0)).sample((5, 5, 5), seed=0), COORDS)
SPELLINGS = {
    "time": ["time", "TIME", "Date", "t"],
    "lat": ["lat", "Lat", "LATITUDE", "y", "Latitude (°N)"],
    "lon": ["lon", "LON", "Longitude", "lng", "X"],
}


@pytest.fixture(scope="module")
def fit():
    return pr.fit(A, method="cv")


@settings(derandomize=True, deadline=None, max_examples=25)
@given(
    order=st.permutations(list(COORDS)),
    flipped=st.sets(st.sampled_from(list(COORDS))),
    names=st.fixed_dictionaries({k: st.sampled_from(v) for k, v in SPELLINGS.items()}),
)
def test_transposing_reversing_and_renaming_never_change_a_prediction(fit, order, flipped, names):
    mean = fit.predict(fit.coords)[0]
    reverse = {name: slice(None, None, -1) for name in flipped}
    b = A.isel(reverse).transpose(*order).rename(names)
    expected = A.copy(data=mean).isel(reverse)

    assert_allclose(fit.predict([b[name] for name in b.dims])[0], expected, atol=1e-12)
    assert_allclose(fit.predict(b.coords)[0], expected, atol=1e-12)
    points = b.to_dataframe("value").reset_index()
    assert_allclose(fit.predict_at(points)[0], expected.transpose(*order).values.ravel(), atol=1e-9)
    assert_array_equal(
        fit.sample([b[name] for name in b.dims], seed=1),
        fit.sample([expected[name].values for name in A.dims], seed=1),
    )
    between = [[0.5, 51, 172]]
    assert_array_equal(fit.refit(b).predict_at(between), fit.refit(A.values).predict_at(between))


def test_refit_matches_pandas_objects_and_repeats():
    x = A.isel(time=0, drop=True)
    fit = pr.fit(x)
    theta = fit.refit(x.values).theta
    assert fit.refit(x.to_pandas().T[::-1]).theta == theta
    assert fit.refit(x.to_series().swaplevel().sample(frac=1, random_state=0)).theta == theta
    twice = xr.concat([x, x + A.isel(time=4, drop=True) / 9], "repeat")
    assert fit.refit(twice.T).theta == fit.refit(twice).theta


def test_other_coordinates_go_by_position_with_a_warning(fit):
    with pytest.warns(UserWarning, match="on 'lat'.* by position: 61 to 41 as 60 to 40"):
        shifted = fit.refit(A.assign_coords(lat=A.lat + 1))
    assert shifted.theta == fit.refit(A.values).theta
    with pytest.raises(ValueError, match="x has 4 × 5 × 5 cells"):
        fit.refit(A[1:])


def test_unknown_names_go_by_position_with_a_warning_at_the_callers_line(fit):
    with pytest.warns(UserWarning, match="'a' as 'time', 'lat' as 'lat', 'c' as 'lon'") as caught:
        mean = fit.predict_at({"a": [1], "lat": [50], "c": [172]})[0]
    assert caught[0].filename == __file__
    assert mean == fit.predict_at([[1, 50, 172]])[0]
    assert mean == fit.predict_at(pd.DataFrame([[1, 50, 172]]))[0]


def test_a_name_in_the_wrong_place_forbids_position(fit):
    for call in (fit.predict, fit.predict_at, fit.sample):
        with pytest.raises(ValueError, match="nothing matches 'time', 'lon'"):
            call({"lat": [50], "a": [1], "c": [172]})
    with pytest.raises(ValueError, match="nothing matches 'time'"):
        fit.refit(A.rename(time="a").T)


def test_a_far_point_draws_a_warning_and_a_near_one_does_not(fit):
    fit.predict_at([[1, 65, 172]])
    for call in (fit.predict, fit.predict_at, fit.sample):
        with pytest.warns(UserWarning, match="'time' runs from 1970-01-01 to 1970-01-08.* 1971"):
            call({"time": ["1971-01-01"], "lat": [50], "lon": [172]})


@pytest.mark.parametrize(
    "points",
    [
        [{"X": 2, "x": 1}],
        np.array([(2, 1)], [("X", "f8"), ("x", "f8")]),
        xr.Dataset({"X": ("point", [2])}, {"x": ("point", [1])}),
        xr.DataArray([[2, 1]], {"axis": ["X", "x"]}, ("point", "axis")),
        pd.DataFrame({"x": [1]}, pd.Index([2], name="X")),
    ],
    ids=range(5),
)
def test_every_labelled_form_of_points_goes_by_name(points):
    assert match_points(points, GridDescription(("x", "X"))).tolist() == [[1, 2]]


def test_another_unit_in_a_name_draws_a_warning():
    with pytest.warns(UserWarning, match="without converting"):
        match_points({"Depth (km)": [1]}, GridDescription(("depth (m)",)))
