"""Made-up files, each of a kind that is easy to misread, and their dense maximum likelihood."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import xarray as xr

import paper_repro as pr

FILES = Path(__file__).parent / "files"
ESRI = ((12, 10), (0.024145, 0.019376), -258.533)
SERIES = ((60,), (0.283483,), -49.768)
pytestmark = pytest.mark.filterwarnings("error::UserWarning")


def agrees(fit, shape, theta, log_likelihood):
    assert fit.shape == shape
    assert fit.log_likelihood == pytest.approx(log_likelihood, abs=1e-3)
    assert theta is None or fit.theta == pytest.approx(theta, rel=1e-4)


@pytest.mark.parametrize(
    ("name", "options", "expected"),
    [
        ("esri_nodata_0.asc", {}, ESRI),
        ("esri_nodata_9999.asc", {}, ESRI),
        ("esri_nodata_9999.asc", {"skip_rows": 6, "missing": -9999, "spacing": 30}, ESRI),
        ("surfer_wrapped.grd", {}, ((12, 20), (0.023073, 0.020045), -559.446)),
        ("gslib_grid.dat", {"spacing": 30}, ((12, 10), (0.024576, 0.019247), -263.118)),
        ("long_for_dataframe.csv", {}, ((12, 10), (0.024576, 0.019247), -263.118)),
        ("fill_99_99.csv", {"missing": -99.99}, ((96,), (1.87264,), -50.265)),
        ("dates_yyyymmdd.csv", {}, ((120,), (0.090397,), -17.764)),
        ("dates_yyyymm.csv", {}, ((96,), None, -50.600)),
        ("year_month.csv", {}, ((96,), None, -50.600)),
        ("dates_slashes.csv", {}, SERIES),
        ("error_bars.csv", {"value": "flux"}, SERIES),
        ("error_bars.csv", {}, SERIES),
        ("error_bars.csv", {"errors": "flux_err"}, ((60,), None, -50.062)),
        ("repeats.csv", {}, ((60,), (0.320894,), -48.835)),
        ("dateline.csv", {}, ((12, 10), (0.171251, 0.126277), -0.648)),
    ],
)
def test_a_file_gives_its_dense_fit(name, options, expected):
    agrees(pr.fit(pr.read(FILES / name, **options)), *expected)


def test_an_undeclared_fill_value_is_named_once():
    with pytest.warns(UserWarning, match="-99.99 in") as caught:
        x = pr.read(FILES / "fill_99_99.csv")
    assert len(caught) == 1
    with pytest.warns(UserWarning, match="-99.99 in"):
        pr.fit(x.values)


def series(name="dates_slashes.csv"):
    return pd.read_csv(FILES / name, index_col=0, parse_dates=True)["level"]


def in_calendar(s):
    return xr.DataArray.from_series(s).convert_calendar("noleap", dim="date")


SAME_SERIES = {
    "Series": lambda s: s,
    "DataArray": xr.DataArray.from_series,
    "Dataset": lambda s: s.to_frame().to_xarray(),
    "one column": lambda s: s.to_frame(),
    "two columns": lambda s: s.reset_index(),
    "zoned": lambda s: s.tz_localize("Asia/Tokyo"),
    "zoned DataArray": lambda s: xr.DataArray.from_series(s.tz_localize("Asia/Tokyo")),
    "cftime": in_calendar,
    "text index": lambda s: s.set_axis(s.index.strftime("%d %b %Y")),
    "date objects": lambda s: s.set_axis(s.index.date),
    "periods": lambda s: s.to_period("D"),
    "durations": lambda s: s.set_axis(s.index - s.index[0]),
    "digits": lambda s: s.set_axis(s.index.strftime("%Y%m%d").astype(int)),
    "day numbers": lambda s: s.asfreq("D").reset_index(drop=True).dropna(),
    "shuffled": lambda s: s.sample(frac=1, random_state=0),
    "nullable": lambda s: s.astype("Float64"),
    "an axis of length 1": lambda s: s.to_xarray().expand_dims(at=[np.datetime64("2020-01-01")]),
}


@pytest.mark.parametrize("form", SAME_SERIES.values(), ids=SAME_SERIES)
def test_the_dates_of_an_object_are_its_coordinates(form):
    agrees(pr.fit(form(series())), *SERIES)


def test_a_frames_column_of_errors_is_no_axis():
    agrees(pr.fit(pd.read_csv(FILES / "error_bars.csv", index_col=0)), *SERIES)


def test_a_repeated_date_in_an_index_is_a_repeated_observation():
    agrees(pr.fit(series("repeats.csv")), (60,), (0.320894,), -48.835)


@pytest.mark.parametrize("form", [lambda s: s, xr.DataArray.from_series])
def test_a_spacing_that_closes_gaps_draws_a_warning(form):
    with pytest.warns(UserWarning, match="spacing .* closes their gaps"):
        pr.fit(form(series()), spacing=1)


@pytest.mark.parametrize(
    "form",
    [
        lambda frame: frame,
        lambda frame: frame.sample(frac=1, random_state=0),
        lambda frame: frame.set_index("x"),
        lambda frame: frame.set_index(["x", "y"]),
        lambda frame: frame.set_index(["x", "y"])["z"],
        lambda frame: frame.pivot(index="x", columns="y", values="z"),
    ],
)
def test_a_long_data_frame_is_put_on_its_grid(form):
    frame = pd.read_csv(FILES / "long_for_dataframe.csv")
    agrees(pr.fit(form(frame)), (12, 10), (0.024576, 0.019247), -263.118)
