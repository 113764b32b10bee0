"""Every way in and out: arrays, pandas, xarray and files. Libraries load when they are needed."""

from paper_repro.data.arrays import as_field, finite_array, real_array
from paper_repro.data.grid import Grid, GridDescription, Metadata
from paper_repro.data.grid.coordinates import on_axis
from paper_repro.data.matching import (
    as_points,
    match_axes,
    match_points,
    match_values,
    one_array_per_axis,
)
from paper_repro.data.objects import as_grid
from paper_repro.data.options import parse_options
from paper_repro.data.reader import read, read_grid
from paper_repro.data.writer import replacing

__all__ = [
    "Grid",
    "GridDescription",
    "Metadata",
    "as_field",
    "as_grid",
    "as_points",
    "finite_array",
    "match_axes",
    "match_points",
    "match_values",
    "on_axis",
    "one_array_per_axis",
    "parse_options",
    "read",
    "read_grid",
    "real_array",
    "replacing",
]
