"""The reader under its first names. New programs call `paper_repro.read`."""

import os
from collections.abc import Mapping
from typing import Any

from paper_repro import data
from paper_repro.data import Grid
from paper_repro.data.options import ReadOptions

__all__ = ["Grid", "ReadOptions", "read_grid"]


def read_grid(
    path: str | os.PathLike[str], options: ReadOptions | Mapping[str, Any] | None = None
) -> Grid:
    given = vars(options) if isinstance(options, ReadOptions) else options or {}
    return data.read_grid(path, **given)
