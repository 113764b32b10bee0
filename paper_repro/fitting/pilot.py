"""A part of the data on which to search cheaply, before turning to all of them."""

import numpy as np

from paper_repro.fitting.data import Observations
from paper_repro.fitting.engine import is_sparse
from paper_repro.fitting.subgrid import Mask, occupied, subgrid

PILOT_HOLES = 150
PILOT_WORK = 2_000_000  # holes × cells
LEAST_PILOT_VALUES = 30
WINDOW_SHARE = 1 / 16
LEAST_WINDOW = 1200  # cells


def pilot_of(data: Observations) -> Observations | None:
    """None if the data are cheap as they are, or if too little would be left."""
    allowed = min(PILOT_HOLES, PILOT_WORK // data.values.size)
    if is_sparse(data) and data.values.size > 4 * LEAST_WINDOW:
        kept = _fullest_window(data)
    elif data.holes > 2 * allowed:
        kept = _fullest_slices(data, allowed)
    else:
        return None
    pilot = subgrid(data, kept)
    present = ~np.isnan(pilot.values)
    pilot, observed = subgrid(pilot, occupied(present)), pilot.values[present]
    if min(pilot.values.shape) < 3 or observed.size < LEAST_PILOT_VALUES or np.ptp(observed) == 0:
        return None
    return pilot


def _fullest_slices(data: Observations, allowed: int) -> list[Mask]:
    """Drop the emptiest slices one by one, until this many holes are left."""
    cells = np.argwhere(np.isnan(data.values))
    kept = [np.ones(n, dtype=bool) for n in data.values.shape]
    while len(cells) > allowed:
        counts = [np.bincount(column) for column in cells.T]
        # A slice's size is inversely proportional to the length of the axis that it crosses.
        t = np.argmax([count.max() * k.sum() for count, k in zip(counts, kept, strict=True)])
        emptiest = counts[t].argmax()
        kept[t][emptiest] = False
        cells = cells[cells[:, t] != emptiest]
    return kept


def _fullest_window(data: Observations) -> list[Mask]:
    """The rectangle, as square as the grid allows, in which most cells differ from the one above.

    That passes over holes, and over flat regions too, such as a sea at height 0.
    """
    shape, cells = data.values.shape, max(WINDOW_SHARE * data.values.size, LEAST_WINDOW)
    short = min(min(shape), int(cells**0.5))
    sides = [short, int(cells / short)][:: 1 if shape[0] <= shape[1] else -1]
    counts = ~np.isnan(data.values) & (np.diff(data.values, axis=0, prepend=np.nan) != 0)
    for side in sides:
        totals = np.pad(counts.cumsum(axis=0), ((1, 0), (0, 0)))
        counts = (totals[side:] - totals[:-side]).T
    corner = np.unravel_index(counts.argmax(), counts.shape)
    offsets = [np.arange(n) - start for n, start in zip(shape, corner, strict=True)]
    return [(offset >= 0) & (offset < side) for offset, side in zip(offsets, sides, strict=True)]
