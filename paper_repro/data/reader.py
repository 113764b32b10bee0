"""Read a grid from a file."""

import os
from pathlib import Path
from typing import Any

from paper_repro import gridfile
from paper_repro.data.grid import Axis, Grid
from paper_repro.data.options import ReadOptions


def read(path: str | os.PathLike[str], **options: Any) -> Any:
    return read_grid(path, **options).to_xarray()


def read_grid(path: str | os.PathLike[str], **options: Any) -> Grid:
    given = {k: v for k, v in vars(ReadOptions(**options)).items() if v is not None}
    try:
        grid = gridfile.read_grid(Path(path).expanduser(), gridfile.ReadOptions(**given))
    except OSError as error:
        raise ValueError(f"cannot read {os.fspath(path)!r}: {error.strerror or error}") from None
    except ValueError as error:
        raise ValueError(f"{Path(path).name!r}: {error}") from None
    pairs = zip(grid.shape, grid.axes, strict=True)
    axes = tuple(Axis(n, a.name, a.coordinates, a.spacing) for n, a in pairs)
    return Grid(grid.values, axes, grid.layout, grid.notes, screened=True)
