"""Values on a grid, where they lie, and how labels are paired with its axes."""

from paper_repro.data.grid.axis import Axis
from paper_repro.data.grid.description import GridDescription
from paper_repro.data.grid.grid import Grid
from paper_repro.data.grid.metadata import Metadata

__all__ = ["Axis", "Grid", "GridDescription", "Metadata"]
