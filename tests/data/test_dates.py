import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

STEPS = np.array([0, 1, 2, 5, 6, 9, 20, 21, 40, 75])
DAYS = pd.Timestamp("2021-12-27") + pd.to_timedelta(STEPS, "D")
HOURS = pd.Timestamp("2021-12-31 02:00") + pd.to_timedelta(STEPS, "h")
MONTHS = pd.period_range("2000-07", periods=76, freq="M")[STEPS].to_timestamp()
VALUES = np.round(np.random.default_rng(0).normal(10, 2, len(STEPS)), 2)


def series(moments, form, header="when", sep=";"):
    rows = [f"{t.strftime(form)}{sep}{v}" for t, v in zip(moments, VALUES, strict=True)]
    return "\n".join([f"{header}{sep}level"] * bool(header) + rows)


DAY_FORMS = ["%Y-%m-%d", "%Y/%m/%d", "%Y.%m.%d", "%Y%m%d", "%d/%m/%Y", "%m/%d/%Y", "%-m/%-d/%y"]
DAY_FORMS += ["%d.%m.%Y", "%d-%m-%y", "%d-%b-%Y", "%d-%b-%y", "%d %B %Y", "%B %-d, %Y", "%d%b%Y"]
DAY_FORMS += ["%a, %d %b %Y", "%A, %B %d, %Y", "%Y-%b-%d", "%Y-%-m-%-d", "%Y年%m月%d日"]
DAY_FORMS += ["%Y-%j", "%Y_%m_%d", "X%Y.%m.%d", "%Y%m%d.5", "%G-W%V-%u"]
HOUR_FORMS = ["%Y-%m-%dT%H:%M:%SZ", "%Y-%m-%d %H:%M+02:00", "%Y/%m/%d %H:%M", "%m/%d/%Y %I:%M %p"]
HOUR_FORMS += ["%Y%m%d%H", "%Y%m%d%H%M", "%Y%m%dT%H%M%S", "%d.%m.%Y %H:%M:%S", "%F %T UTC", "%c"]
HOUR_FORMS += ["%F %R EST", "%Y%m%d_%H%M", "%R %d/%m/%Y", "%d/%b/%Y:%T", "%d/%m/%Y %I %p"]
MONTH_FORMS = ["%Y-%m", "%Y/%m", "%Y%m", "%m/%Y", "%b %Y", "%B %Y", "%b-%y", "%YM%m", "%Y-%b"]
MONTH_FORMS += ["%b%Y", "%Y_%m", "%Y.%m"]


@pytest.mark.parametrize("header", ["when", ""])
@pytest.mark.parametrize(
    ("moments", "form", "step"),
    [(DAYS, form, 1) for form in DAY_FORMS]
    + [(HOURS, form, 1 / 24) for form in HOUR_FORMS]
    + [(MONTHS, form, 1 / 12) for form in MONTH_FORMS],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_gaps_stay_gaps_in_every_spelling(read, moments, form, step, header):
    grid = read(series(moments, form, header), "--decimal point")
    assert_array_equal(grid.values, VALUES)
    assert_allclose(grid.coords[0] - grid.coords[0][0], step * STEPS, atol=1e-9)


@pytest.mark.parametrize(
    ("moments", "form", "header", "step"),
    [
        (MONTHS, "%Y,%m", "Year,Month", 1 / 12),
        (MONTHS, "%b,%Y", "mon,yr", 1 / 12),
        (DAYS, "%Y,%m,%d", "YY,MM,DD", 1),
        (MONTHS, "%Y,%m", "", 1 / 12),
        (DAYS, "%Y,%m,%d", "", 1),
        (DAYS, "%y%m%d", "date", 1),
        (DAYS, "%d%m%Y", "date", 1),
        (MONTHS, "%m.%Y", "month", 1 / 12),
        (DAYS, "260,%Y%m%d", "station,YYYYMMDD", 1),
        (HOURS, "A1,Oslo,NO,%F %T", "id,town,land,time", 1 / 24),
        (DAYS, "%Y,%j", "year,doy", 1),
        (HOURS, "%Y,%m,%d,%H,%M", "year,month,day,hour,minute", 1 / 24),
        (HOURS, "%d/%m/%Y,%H:%M", "date,time", 1 / 24),
        (HOURS, "%F,%H", "date,hour", 1 / 24),
        (HOURS, "%Y%m%d,%H:%M", "date,time", 1 / 24),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_dates_that_their_columns_reveal_are_one_axis(read, moments, form, header, step):
    grid = read(series(moments, form, header, ","))
    assert_array_equal(grid.values, VALUES)
    assert_allclose(grid.coords[0] - grid.coords[0][0], step * STEPS, atol=1e-9)


def test_day_and_month_are_never_guessed(read):
    content = "date,h\n01/02/2024,1.5\n02/02/2024,2.5\n04/02/2024,3.5\n"
    with pytest.raises(ValueError, match="--dates day-first or --dates month-first"):
        read(content)
    assert np.diff(read(content, "--dates day-first").coords[0]).tolist() == [1, 2]
    assert np.diff(read(content, "--dates month-first").coords[0]).tolist() == [31, 60]
    with pytest.raises(ValueError, match="--dates year-first"):
        read(series(DAYS, "%y/%m/%d"))


@pytest.mark.parametrize("form", ["%d/%m '%y", "%d%m/%Y", "%y%j"])
def test_any_other_spelling_is_read_by_its_format(read, form):
    content = series(DAYS, form, "date")
    if form != "%y%j":  # these are plain numbers too
        with pytest.raises(ValueError, match="--dates"):
            read(content)
    assert_array_equal(np.diff(read(content, f'--dates "{form}"').coords[0]), np.diff(STEPS))


@pytest.mark.parametrize("form", ["%Y-%m-%d", "%Y%m%d", "%d.%m.%Y"])
def test_a_day_that_does_not_exist_is_named(read, form):
    bad = form.replace("%Y", "2022").replace("%m", "02").replace("%d", "30")
    with pytest.raises(ValueError, match=f"as '{bad}' shows"):
        read(series(DAYS, form, "date") + f"\n{bad};1.5")


def test_days_without_a_year_are_not_months(read):
    with pytest.raises(ValueError, match="'Dec 27'"):
        read(series(DAYS, "%b %d"))


@pytest.mark.parametrize("times", ["23:00 00:00 02:00", "23:00:00 24:00:00 26:00:00"])
def test_times_run_on_past_midnight(read, times):
    content = "time,h\n" + "".join(
        f"{t},{v}\n" for t, v in zip(times.split(), VALUES, strict=False)
    )
    assert_allclose(read(content).coords[0] * 24, [23, 24, 26])


def test_a_total_under_dates_is_left_out(read):
    assert_array_equal(read(series(DAYS, "%F") + "\nTotal;99.5").values, VALUES)


def test_spacing_may_stand_for_even_dates_only(read):
    assert read("date,h\n01/02/2024,1.5\n02/02/2024,2.5\n03/02/2024,3.5\n", "--spacing 1").shape
    with pytest.raises(ValueError, match="unequally spaced"):
        read(series(DAYS, "%Y/%m/%d"), "--spacing 1")


def test_dates_label_either_edge_of_a_matrix(read):
    frame = pd.DataFrame(np.outer(VALUES, VALUES[:4]), DAYS.strftime("%d/%m/%Y"), [0, 5, 10, 20])
    assert_array_equal(np.diff(read(frame.to_csv()).coords[0]), np.diff(STEPS))
    assert_array_equal(np.diff(read(frame.T.to_csv()).coords[1]), np.diff(STEPS))


def test_years_by_months_are_a_series_without_their_seasonal_means(read):
    values = np.round(np.random.default_rng(1).normal(size=(3, 14)), 2)
    names = [*pd.date_range("2000", periods=12, freq="MS").strftime("%b"), "J-D", "DJF"]
    frame = pd.DataFrame(values, pd.Index([1990, 1991, 1993], name="Year"), names)
    frame.iloc[2, 9:] = np.nan
    content = "Global means\n" + frame.to_csv(na_rep="***")
    assert_array_equal(read(content).values, frame.to_numpy()[:, :12].ravel())
    assert read(content).coords[0][[0, 6, 24]].tolist() == [1990, 1990.5, 1993]
    assert read(content, "--layout matrix").shape == (3, 12)


def test_large_whole_coordinates_are_not_dates(read):
    content = "northing,h\n" + "".join(f"{200001 + k},{k % 3}.5\n" for k in (0, 1, 4, 9, 100))
    assert read(content).units == ("",)
