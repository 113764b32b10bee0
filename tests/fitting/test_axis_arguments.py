"""`smoothness` and `log_axes` never reach an axis that the user did not mean."""

import numpy as np
import pandas as pd
import pytest

import paper_repro as pr

pytestmark = pytest.mark.filterwarnings("error")

TIME, RADIUS = np.linspace(1, 2, 6), np.geomspace(1e-3, 100, 9)


def emulate(**options):
    runs = np.sin(TIME[:, None] + np.log(RADIUS) / 4)
    names = ["time", "Radius (m)"]
    return pr.fit(runs, coords=[TIME, RADIUS], axis_names=names, method="cv", **options)


@pytest.mark.parametrize(
    "smoothness",
    [pd.Series({"Radius (m)": 0.5, "time": 2.5}), {"time": 2.5, "Radius (m)": 0.5}, {2.5, 0.5}],
)
def test_a_smoothness_with_labels_or_without_order_is_refused(smoothness):
    with pytest.raises(ValueError, match="order of the axes"):
        emulate(smoothness=smoothness)


@pytest.mark.parametrize("smoothness", [np.array(2.5), pd.Series([2.5, 2.5])])
def test_a_smoothness_may_come_in_an_array(smoothness):
    assert emulate(smoothness=smoothness).smoothness == (2.5, 2.5)


@pytest.mark.parametrize("name", ["Radius (m)", "radius", "RADIUS (M)", 1])
def test_a_log_axis_is_matched_as_any_label_is(name):
    assert emulate(log_axes=[name]).log_axes == ("Radius (m)",)


def test_a_mapping_is_no_list_of_log_axes():
    with pytest.raises(ValueError, match="log_axes takes the names"):
        emulate(log_axes={"time": False})


def test_dates_are_no_log_axis():
    series = pd.Series(np.sin(np.arange(9.0)), pd.date_range("2020", periods=9))
    with pytest.raises(ValueError, match="dates have no logarithm"):
        pr.fit(series, log_axes=[0])


def test_far_along_a_log_axis_is_measured_in_logarithms():
    fit = emulate(log_axes=[1])
    assert np.isfinite(fit.predict_at([[1.5, 300.0], [1.5, 3e-4]])).all()
    for radius in (1e-12, 1e6):
        with pytest.warns(UserWarning, match="from 0.001 to 100, but is asked for far outside"):
            fit.predict_at(np.array([[1.5, radius]]))
