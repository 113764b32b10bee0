import bz2
import gzip
import io
import lzma
import re
import sys
import zipfile
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from numpy.testing import assert_allclose, assert_array_equal

import paper_repro as pr

h5py, netcdf, rasterio = map(pytest.importorskip, ("h5py", "netCDF4", "rasterio"))
VALUES = np.round(np.random.default_rng(0).normal(50, 9, (4, 5)), 2)
HOLED = np.where(np.eye(4, 5, 1), np.nan, VALUES)
TEXT = pd.DataFrame(VALUES).to_csv().encode()
ESRI = (Path(__file__).parent / "files" / "esri_nodata_0.asc").read_text()


def zipped(content, name="a.csv"):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(name, content)
    return stream.getvalue()


@pytest.mark.parametrize("pack", [gzip.compress, bz2.compress, lzma.compress, zipped])
def test_compressed_text_is_read_up_to_the_limit(read, monkeypatch, pack):
    assert_array_equal(read(pack(TEXT)).values, VALUES)
    with pytest.raises(ValueError, match="damaged"):
        read(pack(TEXT)[:-12])
    with pytest.raises(ValueError, match="twice"):
        read(pack(pack(TEXT)))
    monkeypatch.setattr("paper_repro.data.formats.common.MAX_UNPACKED", 2**20)
    with pytest.raises(ValueError, match="unpacks to over 1 MiB"):
        read(pack(b"0\n" * 2**20))


def test_an_archive_is_measured_before_it_is_unpacked(read):
    stream = io.BytesIO()
    header = {"descr": "<f8", "fortran_order": False, "shape": (10**5, 10**5)}
    np.lib.format.write_array_header_1_0(stream, header)
    with pytest.raises(ValueError, match="unpacks to 100000 × 100000 cells"):
        read(zipped(stream.getvalue(), "a.npy"))


@pytest.mark.parametrize("form", ["NETCDF4", "NETCDF3_CLASSIC"])
def test_netcdf_is_unpacked_masked_and_located(tmp_path, form):
    coords = {"z": [0], "time": pd.to_datetime([0, 1, 5, 6], unit="D"), "x": [0, 1, 2, 4, 8]}
    x, path = xr.DataArray(HOLED[None], coords), tmp_path / "a"
    packing = {"dtype": "i2", "scale_factor": 0.01, "add_offset": 50, "_FillValue": -999}
    xr.Dataset({"h": x, "e": x / 10}).to_netcdf(path, format=form, encoding={"h": packing})
    with pytest.raises(ValueError, match="'h', 'e'; choose one with --key"):
        pr.read(path)
    xr.testing.assert_allclose(pr.read(path, key="h"), x.squeeze(drop=True))
    assert_allclose(pr.read(path, errors="e").error_variance, (HOLED / 10) ** 2)
    path.write_bytes(path.read_bytes()[:-40])
    with pytest.raises(ValueError, match="damaged or cut short"):
        pr.read(path, key="e")


def test_unwritten_netcdf_cells_are_missing_and_too_many_are_refused(tmp_path):
    with netcdf.Dataset(tmp_path / "a.nc", "w") as file:
        file.createDimension("x", 5), file.createDimension("y", 10**5)
        file.createVariable("h", "f4", ["x"])[:3] = [1, 2, 4]
        file.createVariable("vast", "f4", ["y", "y"], zlib=True)
    assert_array_equal(pr.read(tmp_path / "a.nc", key="h"), [1, 2, 4, np.nan, np.nan])
    with pytest.raises(ValueError, match="the limit is"):
        pr.read(tmp_path / "a.nc", key="vast")


@pytest.mark.parametrize("kind", ["storage", "link", "virtual"])
def test_hdf5_may_not_point_at_another_file(tmp_path, kind):
    other, layout = str(tmp_path / "other"), h5py.VirtualLayout((9,), "u1")
    layout[:] = h5py.VirtualSource(other, "h", (9,))
    with h5py.File(tmp_path / "a.nc", "w") as file:
        if kind == "storage":
            file.create_dataset("h", (9,), "u1", external=[(other, 0, 9)])
        elif kind == "link":
            file["h"] = h5py.ExternalLink(other, "h")
        else:
            file.create_virtual_dataset("h", layout)
    with pytest.raises(ValueError, match="other files"):
        pr.read(tmp_path / "a.nc")


@pytest.mark.parametrize("driver", ["GTiff", "AAIGrid", "GSAG", "GSBG", "GS7BG"])
def test_a_raster_has_its_holes_and_cell_centres(tmp_path, driver):
    fill = 1.701410009187828e38 if driver.startswith("GS") else -5
    profile = {"width": 5, "height": 4, "count": 1, "dtype": "float32", "nodata": fill}
    transform = rasterio.Affine(30, 0, 1000, 0, -30, 9000)
    with rasterio.open(tmp_path / "a", "w", driver, transform=transform, **profile) as file:
        file.write(np.nan_to_num(HOLED, nan=fill), 1)
    band = f"<PAMRasterBand band='1'><NoDataValue>{VALUES[0, 0]}</NoDataValue></PAMRasterBand>"
    (tmp_path / "a.aux.xml").write_text(f"<PAMDataset>{band}</PAMDataset>")  # must stay unread
    with pytest.warns(UserWarning, match="'a.aux.xml' is not opened"):
        x = pr.read(tmp_path / "a")
    assert_allclose(x, HOLED, rtol=1e-6)
    assert (x.x.values[:2].tolist(), x.y.values[:2].tolist()) == ([1015, 1045], [8985, 8955])


@pytest.mark.parametrize(
    "content",
    [
        ESRI.upper().replace("\n", "\r\n"),
        ESRI.replace("corner", "center").replace(" ", "\t"),
        ESRI.encode("utf-16"),
        ESRI.replace(".", ","),
        gzip.compress(ESRI.encode()),
        "# a survey\n\n" + ESRI,
        ESRI.replace(" ", ","),
        re.sub("(?i)nodata_value", "NODATA", ESRI),
        re.sub(r"(?<!corner)(\s)0(\.0+)?(?=\s)", r"\1*", ESRI),
    ],
    ids=range(9),
)
def test_an_esri_grid_in_other_spellings(read, content):
    assert_array_equal(read(content).values, read(ESRI).values)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (ESRI.replace("307.26", "lost"), "not a number"),
        (ESRI + "1 2 3\n", "declares 120 cells, but 123 follow"),
        (ESRI[:-60], "cut short|declares"),
        (ESRI.replace("nrows 12", "nrows 9000000"), "limit|damaged"),
        ('<VRTDataset rasterXSize="2" rasterYSize="2"/>', "VRT"),
        ("title\n1\nheight\n1.5\n2.5\n3.5\n", "GSLIB title gives no nx ny nz"),
    ],
    ids=range(6),
)
def test_a_bad_raster_is_refused_with_its_cause(read, content, cause):
    with pytest.raises(ValueError, match=cause):
        read(content)


def test_a_missing_library_is_named_with_its_extra(read, monkeypatch):
    monkeypatch.setitem(sys.modules, "rasterio", None)
    with pytest.raises(ValueError, match=r"paper-repro\[formats\]"):
        read(ESRI)


def test_a_sheet_is_understood_as_text_is(tmp_path):
    openpyxl = pytest.importorskip("openpyxl")
    dates = pd.DataFrame({"day": pd.to_datetime([0, 1, 5, 6], unit="D"), "h": VALUES[:, 0]})
    with pd.ExcelWriter(path := tmp_path / "a.xlsx") as book:
        pd.DataFrame(HOLED).to_excel(book, sheet_name="grid", startrow=2, startcol=1)
        dates.to_excel(book, sheet_name="series", index=False)
    with pytest.raises(ValueError, match="'grid', 'series'; choose one with --key"):
        pr.read(path)
    assert_array_equal(pr.read(path, key="grid"), HOLED)
    assert_array_equal(pr.read(path, key="series").day, dates.day)
    book = openpyxl.Workbook()
    book.active["A1"] = book.active["XFD1048576"] = 1
    book.save(path)
    with pytest.raises(ValueError, match="too large"):
        pr.read(path)
