"""Values on a grid, where they lie, and how labelled input is matched to its axes."""

from paper_repro.data.grid.axis import Axis
from paper_repro.data.grid.grid import Grid

__all__ = ["Axis", "Grid"]
