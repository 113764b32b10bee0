"""Read a grid from a file, and check it.

A file is either read, with every decision listed in `Grid.notes`, or refused by a one-line
ValueError that names the cause and the flag that settles it.
"""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from paper_repro.data.arrays import equals, warn_of_fill_values
from paper_repro.data.formats.detection import open_file
from paper_repro.data.grid import Grid
from paper_repro.data.grid.labelled import check_errors
from paper_repro.data.options import ReadOptions
from paper_repro.data.wording import shape_text

if TYPE_CHECKING:
    import xarray as xr


def read(path: str | os.PathLike[str], **options: Any) -> "xr.DataArray":
    """The grid in a file, as a DataArray that `paper_repro.fit` takes.

    Args:
        path: A local table, workbook, NumPy file, NetCDF file or raster.
        **options: The reading flags of `paper-repro fit`, such as `spacing=10`, `key="sst"` or
            `missing=-9999`. docs/data-files.md explains them.

    Returns:
        An array with one dimension per axis, and NaN in its missing cells. Repeated observations
        lie along a last dimension "repeat". The squares of `errors` are the coordinate
        "error_variance". The file's attributes are kept, and its coordinate reference system is
        the coordinate "spatial_ref". The attribute "history" says how the file was understood.

    Raises:
        ValueError: The file is ambiguous, damaged or too large, or an option is wrong. The
            message names the cause, and the option that settles it.
        OSError: The file cannot be opened.

    Example:
        >>> import pathlib, tempfile
        >>> import paper_repro as pr
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     path = pathlib.Path(folder, "heights.csv")
        ...     _ = path.write_text("x,y,height\\n0,0,1.5\\n0,5,1.7\\n2,0,1.6\\n2,5,1.9\\n")
        ...     heights = pr.read(path)
        >>> heights.dims, heights.values.tolist()
        (('x', 'y'), [[1.5, 1.7], [1.6, 1.9]])
    """
    return _read_checked(path, options).to_xarray()


def read_grid(path: str | os.PathLike[str], **options: Any) -> Grid:
    """As `read`, with the same arguments and errors, but the result is a `Grid`."""
    return _read_checked(path, options)


class _UnreadableError(OSError, ValueError):
    """Callers may expect either."""


@contextmanager
def naming_the_file(path: str | os.PathLike[str]) -> Iterator[Path]:
    """Any error in the block begins with the name of the file."""
    try:
        # Differences of extreme values may overflow while the layout is being recognised.
        with np.errstate(over="ignore", invalid="ignore"):
            yield Path(os.path.expanduser(path))  # noqa: PTH111 - never raises
    except OSError as error:
        cause = "only local files are read" if "://" in str(path) else error.strerror or error
        raise _UnreadableError(f"cannot read {os.fspath(path)!r}: {cause}") from None
    except ValueError as error:
        raise ValueError(f"{Path(path).name!r}: {error}") from None


def _read_checked(path: str | os.PathLike[str], given: dict[str, Any]) -> Grid:
    options = ReadOptions(**given)
    with naming_the_file(path) as file:
        if options.layout == "matrix":
            options.refuse("value coords errors", "a matrix")
        found = open_file(file, options, [])
        if not isinstance(found, Grid):
            from paper_repro.data.tables.layout import grid_from_table  # loads pandas

            found = grid_from_table(found)
        if found.values.size < 2:
            raise ValueError("the file holds a single value, and a fit needs a grid of them")
        grid = _checked(found.squeezed(), options)
    warn_of_fill_values(grid.observations, "give --missing={0!r} (in Python, missing={0!r})")
    return replace(grid, screened=True)


def _checked(grid: Grid, options: ReadOptions) -> Grid:
    values = grid.observations
    for code in options.missing or ():  # by value, and never in coordinates
        if (marked := equals(values, code)).any():
            values = np.where(marked, np.nan, values)
            grid = grid.holding(values)
    if (infinite := np.isinf(values)).any():
        cell = np.unravel_index(infinite.argmax(), values.shape)
        raise ValueError(
            f"cell {[int(i) for i in cell]} (counting from 0) is infinite; "
            f"--missing={values[cell]} treats such cells as missing"
        )
    if grid.missing_count == grid.values.size:
        raise ValueError("every cell of the grid is missing")
    check_errors(grid)
    if (spacing := options.spacing) is None:
        return grid
    if len(spacing) not in (1, len(grid.axes)):
        raise ValueError(
            f"--spacing has {len(spacing)} values but the grid has shape "
            f"{shape_text(grid.shape)}; give one value, or one per axis"
        )
    if uneven := [t for t, axis in enumerate(grid.axes) if not axis.is_even]:
        raise ValueError(
            f"the file gives {grid.axis_label(uneven[0])} unequally spaced coordinates, "
            "which --spacing would distort; leave --spacing out"
        )
    if max(spacing) * max(grid.shape) == np.inf:
        raise ValueError("--spacing is so large that the coordinates overflow")
    if any(axis.coordinates is not None for axis in grid.axes):
        grid = grid.noting("--spacing replaces the file's coordinates")
    return grid.spaced(spacing)
