"""Files that were once misread or refused, each with its right result."""

import io
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from numpy.testing import assert_allclose, assert_array_equal

import paper_repro as pr
from paper_repro.data import as_grid

netcdf, rasterio = map(pytest.importorskip, ("netCDF4", "rasterio"))
FILES = Path(__file__).parent / "misread"
pytestmark = pytest.mark.filterwarnings("error::UserWarning")


@pytest.fixture
def predict(run, tmp_path):
    def predict(data, points, *flags):
        assert run("fit", FILES / data, "--save", tmp_path / "m.npz", *flags)[0] == 0
        if "\n" in points:
            (tmp_path / "points.csv").write_text(points)
        path = tmp_path / "points.csv" if "\n" in points else FILES / points
        status, out, err = run("predict", tmp_path / "m.npz", path)
        return pd.read_csv(io.StringIO(out))["mean"].tolist() if status == 0 else None, err

    return predict


@pytest.mark.parametrize(
    ("data", "points", "expected", "tolerance", "warning"),
    [
        ("lon360.nc", "p_longitude.csv", [288.66], 0.02, ""),
        ("lon360.nc", "X,Y\n-100,40\n", [288.66], 0.02, ""),
        ("lon360.nc", "a,b\n40,260\n", [288.66], 0.02, "'a' as 'lat', 'b' as 'lon'"),
        ("utm.tif", "p_east_north.csv", [560.88], 0.01, ""),
        ("dated_long.csv", "p_serial.csv", [1249.2, 1284.5, 1334.7], 0.05, "44264 is 2021-03-09"),
        ("dated_long.csv", "Year,Month,Day,Depth (m)\n2021,3,9,1.25\n", [1249.2], 0.05, ""),
        ("months_since.nc", "time,year,month\n483,1,1\n", [10], 0.3, ""),
        ("months_since.nc", "p_date.csv", [10, -10], 0.3, ""),
    ],
)
def test_points_give_the_right_prediction(predict, data, points, expected, tolerance, warning):
    means, err = predict(data, points)
    assert_allclose(means, expected, atol=tolerance, rtol=0)
    assert warning in err
    assert err.count("\n") == bool(warning)


def test_a_point_on_the_map_finds_its_cell_in_a_rotated_raster(predict):
    means, err = predict("rotated.tif", "p_rotated.csv", "--noise", "none")
    assert (means, err) == ([pytest.approx(481.9, abs=0.05)], "")


@pytest.mark.parametrize("smoothness", ["1.5", "auto"])
def test_a_failed_run_is_emulated(predict, smoothness):
    flags = "--method", "cv", "--smoothness", smoothness
    means, err = predict("failed_run.csv", "a,b,c\n0.6,2,0.3333333333333333\n", *flags)
    complete = pd.read_csv(FILES / "design.csv")
    failed = pd.read_csv(FILES / "failed_run.csv")["lift"].isna()
    assert_allclose(means, complete["lift"][failed], rtol=1e-6)
    assert not err


def test_a_far_point_is_named_with_the_range_of_its_axis(predict):
    means, err = predict("design.csv", "p_far.csv", "--method", "cv")
    assert len(means) == err.count("\n") == 1
    assert "'b' runs from 1 to 2" in err
    assert "15" in err


@pytest.mark.parametrize(
    ("data", "points", "flags", "cause"),
    [
        ("dated_long.csv", "p_first_blank.csv", "", "line 2 has no finite coordinate in 'depth'"),
        ("dated_long.csv", "site,depth,date\nA,#REF!,2021-03-09\nB,2,2021-03-10\n", "", "line 2"),
        ("wrf.nc", "p_wrf.csv", "--spacing 9", "another coordinate system"),
        ("utm.tif", "p_longitude.csv", "", "another coordinate system"),
        ("lon360.nc", "p_east_north.csv", "", "another coordinate system"),
        ("lon360.nc", "lon,b\n260,40\n", "", "nothing matches 'lat'"),
        ("lon360.nc", "lat,lon,lon\n40,260,270\n", "", "could each be the axis 'lon'"),
    ],
)
def test_points_are_refused_with_their_cause(predict, data, points, flags, cause):
    means, err = predict(data, points, *flags.split())
    assert means is None
    assert cause in err


@pytest.mark.parametrize("points", ["lat,lon\n40,260\n# 45,260\n", "lat,lon\n40,260\nTotal,1\n"])
def test_no_line_of_points_is_dropped_without_a_word(predict, points):
    means, err = predict("lon360.nc", points)
    assert len(means) == 1
    assert "warning: skipped" in err


@pytest.mark.parametrize(
    ("name", "flags", "cause"),
    [
        ("wrf.nc", "", "the grid is curvilinear"),
        ("lhs.csv", "", "scattered points"),
        ("lhs.csv", "--value lift", "scattered points"),
        ("categorical.csv", "", "'solvent' holds text"),
        ("categorical.csv", "--value lift", "'solvent'"),
        ("two_outputs.csv", "--value lift,drag", "one fit per output"),
        ("two_outputs.csv", "", "one fit per output"),
    ],
)
def test_a_refusal_names_the_cause_and_advises_no_matrix(read, name, flags, cause):
    with pytest.raises(ValueError, match=cause) as refusal:
        read(FILES / name, flags)
    assert "--layout matrix" not in str(refusal.value)


def test_a_design_without_its_results_is_refused(read):
    design = pd.read_csv(FILES / "design.csv").drop(columns="lift")
    with pytest.raises(ValueError, match="no column of values"):
        read(design.to_csv(index=False))


@pytest.mark.parametrize("name", ["lhs_nohead.csv", "horizon_ragged.dat"])
def test_coordinates_are_no_matrix_without_a_warning(read, name):
    with pytest.warns(UserWarning) as caught:
        read(FILES / name)
    assert "scattered points" in str(caught[0].message)


def test_scattered_points_in_a_frame_or_an_array_file_draw_the_warning(read, tmp_path):
    frame = pd.read_csv(FILES / "lhs.csv")
    np.save(tmp_path / "a.npy", frame.to_numpy())
    for reading in (lambda: as_grid(frame), lambda: read(tmp_path / "a.npy")):
        with pytest.warns(UserWarning, match="scattered points"):
            reading()
    assert read(tmp_path / "a.npy", "--layout matrix").shape == (20, 4)


def test_a_design_with_one_even_column_is_no_series_without_a_warning(read):
    frame = pd.read_csv(FILES / "lhs.csv").assign(a=np.arange(20) / 20)
    with pytest.warns(UserWarning, match="series along 'a', but 'b', 'c' may be coordinates"):
        read(frame.to_csv(index=False), "--value lift")


@pytest.mark.parametrize("shape", [(12, 4), (20, 5), (40, 8), (200, 4), (30, 12)])
@pytest.mark.parametrize("theta", [1.0, 10.0])
def test_a_narrow_field_is_a_matrix_without_a_warning(read, shape, theta):
    for seed in range(10):
        values = pr.MaternField(1.0, (theta, theta)).sample(shape, seed=seed)
        text = pd.DataFrame(values).to_csv(index=False, header=False)
        assert_array_equal(read(text, "--header no --row-names no").values, values)


def test_sizes_in_a_heading_give_the_shape(read):
    text = (FILES / "sizes_in_comments.txt").read_text()
    grid = read(text)
    assert (grid.shape, grid.names) == ((12, 14), ("y", "x"))
    assert grid.values[0, :2].tolist() == [0.0054, -0.0024]
    with pytest.raises(ValueError, match="declares 15 × 12 × 1 cells, but 168 values"):
        read(text.replace("NX 14", "NX 15"))


def test_gslib_gives_cell_sizes_and_an_origin(read):
    text = (FILES / "gslib_cells.gslib").read_text()
    after_count = "title\n1 14 12 1 1000 2000 0 25 50 1\n" + text.split("\n", 2)[2]
    for content in (text, after_count):
        y, x = read(content).coords
        assert_array_equal(y, 2000 + 50 * np.arange(12))
        assert_array_equal(x, 1000 + 25 * np.arange(14))


def test_a_coordinate_that_is_no_index_locates_its_axis():
    source = xr.load_dataset(FILES / "aux1d.nc").v
    lat, lon = xr.broadcast(source.lat, source.lon)
    for_every_cell = source.assign_coords(lat=lat.variable, lon=lon.variable)
    for x in (pr.read(FILES / "aux1d.nc"), for_every_cell):
        grid = as_grid(x)
        assert grid.names == ("lat", "lon")
        assert_array_equal(grid.coords[0], source.lat)
        assert_array_equal(grid.coords[1], source.lon)


def test_row_labels_may_have_the_other_decimal_mark(read):
    grid = read(FILES / "matrix_decimal_comma.csv")
    assert_array_equal(grid.coords[0], np.linspace(10, 25, 7))
    assert_array_equal(grid.coords[1], np.linspace(100, 107.5, 6))
    assert grid.values[0, 0] == 1243.84


def test_a_valid_range_in_unpacked_units_is_named(read):
    with pytest.warns(UserWarning, match="valid_range of 'v' in unpacked units.* not 159"):
        grid = read(FILES / "valid_unpacked.nc")
    assert grid.missing_count == 0


def test_cells_outside_a_valid_range_are_counted(read, tmp_path):
    xr.DataArray([1.0, 2, 9, 3], name="v", attrs={"valid_max": 5.0}).to_netcdf(tmp_path / "a.nc")
    with pytest.warns(UserWarning, match="1 cell outside the valid_max"):
        assert_array_equal(read(tmp_path / "a.nc").values, [1, 2, np.nan, 3])


def test_levels_that_differ_by_rounding_are_one(read):
    grid = read(FILES / "two_batches.csv")
    assert (grid.shape, grid.missing_count, grid.repeats) == ((6, 5, 4), 0, None)
    assert grid.coords[2].tolist() == [0, 1 / 3, 2 / 3, 1]
    assert any("'c' that differ only by rounding" in note for note in grid.notes)
    assert pr.fit(grid, method="cv").missing == 0


@pytest.mark.parametrize(
    "spell", ["{:.3f}".format, "{:.7g}".format, lambda x: float(np.float32(x))]
)
def test_every_axis_may_be_rounded_in_a_second_batch(read, spell):
    cells = [[(k + 1) / 7 for k in cell] for cell in np.ndindex(4, 5, 3)]
    rows = [[*(map(spell, c) if n % 7 < 3 else c), n + 0.5] for n, c in enumerate(cells)]
    grid = read("a,b,c,h\n" + "\n".join(",".join(map(str, row)) for row in rows))
    assert_array_equal(grid.values, np.arange(60).reshape(4, 5, 3) + 0.5)


@pytest.mark.parametrize("levels", [[0, 1, 1.001, 2, 3], [0, 1, 1.000000001, 2], [1e-8, 1e-4, 1]])
def test_levels_that_are_close_on_purpose_stay_apart(read, levels):
    rows = [f"{x},{y},{np.sin(9 * x + y)}" for x in levels for y in range(4)]
    assert read("\n".join(["x,y,h", *rows])).coords[0].tolist() == levels


def test_a_header_may_come_again(read):
    grid = read(FILES / "years_repeated_header.txt")
    assert grid.shape == (144,)
    assert_allclose(grid.coords[0], 1990 + np.arange(144) / 12)
    assert grid.values[120:123].tolist() == [-9, -10, -9]


def test_a_packed_array_is_unpacked():
    packing = {"scale_factor": 0.01, "add_offset": 290, "_FillValue": -99}
    x = xr.DataArray(np.array([100, -99, -250], "i2"), attrs=packing)
    assert_array_equal(as_grid(x).values, [291, np.nan, 287.5])


def test_float32_is_widened_before_it_is_scaled(tmp_path):
    stored = np.arange(480, dtype="f4").reshape(20, 24) / 100
    profile = {"width": 24, "height": 20, "count": 1, "dtype": "float32"}
    transform = rasterio.Affine(1, 0, 5, 0, -1, 5)
    with rasterio.open(tmp_path / "a.tif", "w", transform=transform, **profile) as file:
        file.write(stored, 1)
        file.scales, file.offsets = [0.01], [1e5]
    packing = {"scale_factor": np.float32(0.01), "add_offset": np.float32(1e5)}
    xr.DataArray(stored, name="v", attrs=packing).to_netcdf(tmp_path / "a.nc")
    for name in ("a.tif", "a.nc"):
        assert len(np.unique(pr.read(tmp_path / name))) == 480


def test_a_mask_beside_a_raster_draws_a_warning(tmp_path):
    (tmp_path / "a.tif").write_bytes((FILES / "utm.tif").read_bytes())
    with rasterio.Env(GDAL_TIFF_INTERNAL_MASK=False), rasterio.open(tmp_path / "a.tif", "r+") as f:
        f.write_mask(np.eye(12, 14) == 0)
    with pytest.warns(UserWarning, match=r"'a\.tif\.msk' is not opened"):
        pr.read(tmp_path / "a.tif")


@pytest.mark.parametrize("unit", ["us", "ns"])
def test_times_a_microsecond_apart_keep_their_gaps(tmp_path, unit):
    values = pr.MaternField(1.0, (10.0,)).sample((80,), seed=0)
    times = pd.date_range("2024-05-01", periods=80, freq="us", unit=unit, name="time")
    series, counted = pd.Series(values, times, name="h"), pr.fit(values, spacing=1)
    series.to_csv(tmp_path / "a.csv")
    for x in (series, pr.read(tmp_path / "a.csv")):
        fit = pr.fit(x)
        assert_allclose(fit.theta[0] / 8.64e10, counted.theta[0], rtol=1e-5)
        fit.save(tmp_path / "m")
        mean = pr.load(tmp_path / "m").predict([times[3:5]])[0]
        assert_allclose(mean, counted.predict([3, 4])[0], rtol=1e-6)
