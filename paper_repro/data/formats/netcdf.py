"""NetCDF files, through netCDF4 and xarray."""

import re
import warnings
from dataclasses import replace
from importlib import import_module
from pathlib import Path
from typing import Any

import numpy as np

from paper_repro.data.arrays import equals, scaled, with_nan
from paper_repro.data.formats.common import (
    TEXT_ONLY,
    choose,
    library,
    loading,
    require_real,
    require_size,
)
from paper_repro.data.grid import Grid
from paper_repro.data.grid.labelled import from_xarray
from paper_repro.data.grid.metadata import lasting_attributes
from paper_repro.data.options import ReadOptions
from paper_repro.data.wording import counted, quoted, warn


def read_netcdf(path: Path, is_hdf5: bool, options: ReadOptions) -> Grid:
    options.refuse(f"{TEXT_ONLY} layout value coords", "a NetCDF file (--key picks a variable)")
    netcdf, size = library("netCDF4", "NetCDF"), path.stat().st_size
    if is_hdf5:
        _refuse_links(path, size)
    import xarray as xr

    group, _, key = (options.key or "").rpartition("/")
    with loading("the NetCDF file"):
        file = netcdf.Dataset(path.resolve())  # an absolute path is never taken for a URL
    with file:
        if file.file_format in ("NETCDF3_CLASSIC", "NETCDF3_64BIT_OFFSET"):
            with loading("the NetCDF file"):  # netCDF4 would read zeros past a premature end
                import_module("scipy.io").netcdf_file(path, mmap=True).close()
        elif not is_hdf5 and sum(v.size * v.dtype.itemsize for v in file.variables.values()) > size:
            raise ValueError("the NetCDF file is damaged or cut short")
        if group:
            choose(group.strip("/").split("/")[0], list(file.groups), [], "group")
        with loading("the NetCDF file"), warnings.catch_warnings():
            warnings.simplefilter("ignore")
            source = file[group] if group else file
            store = xr.backends.NetCDF4DataStore(source)
            try:
                dataset = xr.open_dataset(store, decode_timedelta=False, decode_coords="all")
            except ValueError:  # such as "months since 1960", which count evenly as they are
                dataset = xr.open_dataset(store, decode_times=False, decode_coords="all")
        names = [*map(str, dataset.data_vars)]
        sized = [n for n in names if dataset[n].size > 1 and dataset[n].dtype.kind in "iuf"]
        bounds = re.compile("(bnds|bounds)$")
        likely = [name for name in sized if name != options.errors and not bounds.search(name)]
        key = choose(key or None, names, likely, "variable")

        notes: list[str] = []

        def load(name: str) -> Any:
            variable = source[choose(name, names, [], "variable")]
            require_size(variable.shape, size)
            for coordinate in dataset[name].coords.values():
                require_size(coordinate.shape, size)
            with loading(f"variable {quoted(name)}"):
                values, remark = _values(variable)
            if remark:
                notes.append(remark)
                warn(remark)
            return dataset[name].copy(
                data=with_nan(require_real(values, f"variable {quoted(name)}"))
            )

        x = load(key)
        grid = from_xarray(x, options.spacing is None)
        if options.errors:
            errors = load(options.errors).broadcast_like(x).transpose(*x.dims)
            grid = grid.holding(grid.observations, from_xarray(errors, False).observations)
        metadata = replace(grid.metadata, file_attributes=lasting_attributes(dataset.attrs))
    layout = f"variable {quoted(key)} of a NetCDF file"
    return replace(grid, layout=layout, metadata=metadata).noting(*notes)


def _values(variable: Any) -> tuple[np.ma.MaskedArray, str | None]:
    """Unpacked and masked, and what the user should know of cells outside the valid range."""
    variable.set_auto_maskandscale(True)  # netCDF4 knows every way to declare a fill
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "(?s).*valid_.* not used")
        values = np.ma.asarray(variable[...])
    attributes = variable.__dict__
    limits = [key for key in ("valid_range", "valid_min", "valid_max") if key in attributes]
    scale, offset = attributes.get("scale_factor", 1), attributes.get("add_offset", 0)
    if values.dtype.kind not in "iuf" or not (limits or offset):
        return values, None
    variable.set_auto_maskandscale(False)
    stored = np.asarray(variable[...])
    is_fill = equals(stored, import_module("netCDF4").default_fillvals[stored.dtype.str[1:]])
    for key in ("_FillValue", "missing_value"):
        for code in np.ravel(attributes.get(key, ())):
            is_fill = is_fill | equals(stored, code)
    if str(attributes.get("_Unsigned")).lower() == "true":
        stored = stored.view(stored.dtype.str.replace("i", "u"))
    unpacked, mask = scaled(stored, scale, offset), np.ma.getmaskarray(values)
    invalid = mask & ~is_fill & np.isfinite(stored)
    if not (limits and invalid.any()):
        return np.ma.MaskedArray(unpacked, mask), None
    named = f"{' and '.join(limits)} of {quoted(variable.name)}"
    # The CF conventions want limits in the packed type. Floats beside packed integers are not.
    in_floats = np.asarray(attributes[limits[0]]).dtype.kind == "f"
    if in_floats and stored.dtype.kind in "iu" and unpacked is not stored:
        low, high = attributes.get("valid_range", (-np.inf, np.inf))
        low, high = attributes.get("valid_min", low), attributes.get("valid_max", high)
        outside = ~is_fill & ((unpacked < low) | (unpacked > high))
        if outside.sum() < invalid.sum():
            return np.ma.MaskedArray(unpacked, is_fill | outside), (
                f"took the {named} in unpacked units, which leaves out "
                f"{counted(int(outside.sum()), 'cell')} and not {invalid.sum():,}"
            )
    count = counted(int(invalid.sum()), "cell")
    return np.ma.MaskedArray(unpacked, mask), f"took {count} outside the {named} as missing"


def _refuse_links(path: Path, size: int) -> None:
    """HDF5, under NetCDF-4, can keep its data in other files, and would open them unasked."""
    h5py, shapes = library("h5py", "NetCDF-4"), list[tuple[int, ...]]()

    def is_outside(name: str, link: Any) -> bool | None:
        if isinstance(link, h5py.HardLink) and isinstance(item := file[name], h5py.Dataset):
            shapes.extend([item.chunks or (), item.shape if item.ndim == 1 else ()])
            return bool(item.external or item.is_virtual) or None
        return isinstance(link, h5py.ExternalLink) or None

    with loading("the NetCDF file"), h5py.File(path, "r", locking=False) as file:
        outside = file.visititems_links(is_outside)
    if outside:
        raise ValueError("the file keeps data in other files, which are never opened")
    for shape in shapes:  # coordinates and chunks are unpacked whole
        require_size(shape, size)
