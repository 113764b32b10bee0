from typing import Any

from paper_repro.data.arrays import real_array, with_nan
from paper_repro.data.grid import Axis, Grid


def from_pandas(x: Any, needs_labels: bool) -> Grid:
    values = with_nan(real_array(x, "x"))
    return Grid(values, tuple(map(Axis, values.shape)))
