"""The grid that the notebook's `data` and `data_options` settings name."""

import warnings
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from matplotlib.cbook import get_sample_data

from paper_repro.data import Grid, parse_options, read_grid
from paper_repro.data.options import Options

SAMPLE = "jacksboro_fault_dem.npz"


@dataclass(frozen=True)
class Source:
    name: str
    grid: Grid
    options: Options


def load(data: str | None, data_options: str | Mapping[str, Any] = "") -> Source:
    """None is Matplotlib's Jacksboro elevations, one unit apart. Raises a one-line ValueError."""
    options = parse_options(data_options)
    if data is None:
        data = str(get_sample_data(SAMPLE, asfileobj=False))
        options.reading.setdefault("spacing", (1.0,))
    # A printed warning would put the path of the source code into the page.
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", UserWarning)
        grid = read_grid(data, **options.reading)
    cautions = (f"warning: {w.message}" for w in caught if w.category is UserWarning)
    return Source(Path(data).name, grid.noting(*cautions), options)
