"""What a file says of its grid comes back in the output."""

import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from numpy.testing import assert_allclose, assert_array_equal

import paper_repro as pr

netcdf, rasterio = map(pytest.importorskip, ("netCDF4", "rasterio"))
FILES = Path(__file__).parent / "misread"
FIELD = pr.MaternField(1.0, (3.0, 4.0)).sample((8, 6), seed=0)


@pytest.fixture
def fill(run, tmp_path):
    def fill(source, name, *flags):
        status, _, err = run("fit", source, "--output", tmp_path / name, "--noise", "none", *flags)
        assert (status, err) == (0, "")
        return tmp_path / name

    return fill


def as_gdal_reads(path):
    with rasterio.open(f"netcdf:{path}:mean" if path.suffix == ".nc" else path) as file:
        return file.crs, tuple(file.transform), file.units[0], file.read(1, masked=True)


def assert_placed_alike(path, source):
    (crs, transform, unit, values), expected = as_gdal_reads(path), as_gdal_reads(source)
    assert (crs, unit) == (expected[0], expected[2])
    assert_allclose(transform, expected[1], rtol=1e-12)
    assert np.ma.count_masked(values) == 0
    assert np.abs(values - expected[3]).max() < 1e-4


@pytest.mark.parametrize("name", ["o.tif", "o.nc"])
@pytest.mark.parametrize("crs", ["EPSG:32633", "EPSG:4326", "EPSG:2263", None])
def test_a_raster_keeps_its_place_and_unit(fill, tmp_path, name, crs):
    profile = {"width": 6, "height": 8, "count": 1, "dtype": "float64", "crs": crs}
    transform = rasterio.Affine(0.3, 0, 10, 0, -0.2, 50)
    with rasterio.open(tmp_path / "a.tif", "w", transform=transform, **profile) as file:
        file.write(FIELD, 1)
        file.units = ["K"]
    assert_placed_alike(fill(tmp_path / "a.tif", name), tmp_path / "a.tif")


def test_a_raster_keeps_its_place_through_netcdf_and_back(fill):
    again = fill(fill(FILES / "utm.tif", "o.nc"), "o.tif", "--key", "mean")
    assert_placed_alike(again, FILES / "utm.tif")
    assert as_gdal_reads(again)[:2] == ("EPSG:32633", (30, 0, 5e5, 0, -30, 4.1e6, 0, 0, 1))


def test_a_raster_keeps_its_place_under_another_spacing(fill):
    assert_placed_alike(fill(FILES / "utm.tif", "o.tif", "--spacing", 1), FILES / "utm.tif")


def test_a_rotated_raster_stays_rotated(fill):
    assert_placed_alike(fill(FILES / "rotated.tif", "o.tif"), FILES / "rotated.tif")
    row = pd.read_csv(fill(FILES / "rotated.tif", "o.csv")).iloc[2 * 14 + 3]
    with rasterio.open(FILES / "rotated.tif") as file:
        assert_allclose([row.x, row.y], file.xy(2, 3), rtol=1e-12)


def test_netcdf_keeps_its_attributes_and_orientation(fill):
    source = xr.load_dataset(FILES / "lon360.nc")
    output = xr.load_dataset(fill(FILES / "lon360.nc", "o.nc"))
    xr.testing.assert_allclose(output["mean"], source.v)
    assert (output["mean"].attrs, output.sd.units) == (source.v.attrs, "K")
    assert (output.lat.units, output.lon.units) == ("degrees_north", "degrees_east")


@pytest.mark.parametrize("calendar", ["standard", "360_day", "noleap"])
def test_netcdf_keeps_its_calendar_and_its_axes_of_length_one(fill, tmp_path, calendar):
    counting = {"units": "hours since 1990-02-01", "calendar": calendar}
    coords = {"level": ("level", [850.0], {"units": "hPa"})}
    coords |= {"time": ("time", 252.0 * np.arange(8), counting), "x": np.arange(6.0)}
    source = xr.Dataset({"v": (tuple(coords), FIELD[None])}, coords, {"title": "a run"})
    source.to_netcdf(tmp_path / "a.nc")
    output = xr.load_dataset(fill(tmp_path / "a.nc", "o.nc"), decode_times=False)
    assert (output.time.attrs, output.title) == (counting, "a run")
    assert_array_equal(output.time, source.time)
    assert (output.level.item(), output.level.units) == (850, "hPa")


def test_a_grid_mapping_without_text_reaches_a_geotiff(fill, tmp_path):
    coords = {
        name: (name, 1e3 * np.arange(n), {"standard_name": f"projection_{name}_coordinate"})
        for name, n in zip("yx", FIELD.shape, strict=True)
    }
    source = xr.Dataset({"mean": (("y", "x"), FIELD, {"grid_mapping": "crs"})}, coords)
    mapping = {"grid_mapping_name": "lambert_azimuthal_equal_area", "earth_radius": 6371e3}
    mapping |= {"latitude_of_projection_origin": 52.0, "longitude_of_projection_origin": 10.0}
    source.assign(crs=((), 0, mapping)).to_netcdf(tmp_path / "a.nc")
    assert as_gdal_reads(tmp_path / "a.nc")[0].to_dict()["proj"] == "laea"
    for name in ("o.tif", "o.nc"):
        assert_placed_alike(fill(tmp_path / "a.nc", name), tmp_path / "a.nc")


@pytest.mark.parametrize("name", ["o.tif", "o.nc"])
def test_a_long_table_is_written_with_north_at_the_top(fill, tmp_path, name):
    rows = [f"{10 + i},{40 + 2 * j},{h}" for (i, j), h in np.ndenumerate(FIELD)]
    (tmp_path / "a.csv").write_text("\n".join(["lon,lat,h", *rows]))
    _, transform, _, values = as_gdal_reads(fill(tmp_path / "a.csv", name))
    assert transform[:6] == (1, 0, 9.5, 0, -2, 51)
    assert_allclose(values, FIELD.T[::-1], atol=1e-9)


@pytest.mark.parametrize(
    ("source", "name", "cause"),
    [
        ("rotated.tif", "o.nc", "rotated"),
        ("aux1d.nc", "o.tif", "'lat' is unequally spaced"),
        ("design.csv", "o.tif", "two axes"),
        ("dated_long.csv", "o.tif", "the times along 'date'"),
    ],
)
def test_a_format_that_cannot_hold_the_grid_is_refused_at_once(run, tmp_path, source, name, cause):
    status, out, err = run("fit", FILES / source, "--output", tmp_path / name)
    assert (status, out, [*tmp_path.iterdir()]) == (2, "", [])
    assert cause in err


def test_the_description_goes_through_read_fit_refit_and_save(run, tmp_path):
    x = pr.read(FILES / "utm.tif").assign_attrs(units="m")
    pr.fit(x).refit(x.values).save(tmp_path / "m")
    metadata = pr.load(tmp_path / "m").description.metadata
    assert metadata.transform == (30, 0, 5e5, 0, -30, 4.1e6)
    assert run("predict", tmp_path / "m", FILES / "p_east_north.csv", "--output", tmp_path / "p.nc")
    output = xr.load_dataset(tmp_path / "p.nc", decode_coords="all")
    assert rasterio.CRS.from_wkt(output.spatial_ref.crs_wkt) == "EPSG:32633"
    assert (output["mean"].units, output.x.units) == ("m", "metre")


def test_a_transform_that_a_cut_made_untrue_is_dropped():
    metadata = pr.fit(pr.read(FILES / "utm.tif")[2:]).description.metadata
    assert metadata.transform is None
    assert "32633" in metadata.crs


def test_files_come_before_the_summary_and_a_replacement_is_reported(run, tmp_path):
    words = "fit", FILES / "utm.tif", "--output", tmp_path / "o.csv", "--save", tmp_path / "m"
    assert "replacing" not in run(*words)[1]
    before_summary = run(*words)[1].partition("Matern")[0]
    assert before_summary.count("replacing the old file") == 2


def test_files_are_written_although_nobody_reads_the_summary(tmp_path):
    reader, writer = os.pipe()
    os.close(reader)
    command = [sys.executable, "-m", "paper_repro.cli", "fit", FILES / "dated_long.csv"]
    flags = ["--output", "o.csv", "--save", "m.npz"]
    done = subprocess.run(command + flags, stdout=writer, stderr=subprocess.PIPE, cwd=tmp_path)
    os.close(writer)
    assert (done.returncode, done.stderr) == (141, b"")
    assert sorted(path.name for path in tmp_path.iterdir()) == ["m.npz", "o.csv"]
