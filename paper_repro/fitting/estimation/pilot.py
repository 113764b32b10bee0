"""A part of the data on which to search cheaply, before turning to all of them."""

from math import prod

import numpy as np

from paper_repro.array_types import Mask
from paper_repro.fitting.data import Observations
from paper_repro.fitting.solvers.engine import is_sparse
from paper_repro.fitting.subgrid import occupied, subgrid

PILOT_HOLES = 150
PILOT_WORK = 2_000_000  # holes × cells
LEAST_PILOT_VALUES = 30
PILOT_SHARE = 1 / 16
LEAST_PILOT_CELLS = 1200
RUN = 16


def pilot_of(data: Observations) -> Observations | None:
    """None if the data are cheap as they are, or if too little would be left."""
    allowed = min(PILOT_HOLES, PILOT_WORK // data.values.size)
    if is_sparse(data) and data.values.size > 4 * LEAST_PILOT_CELLS:
        kept = _crossing_bands(data.values.shape)
    elif data.holes > 2 * allowed:
        kept = _fullest_slices(data, allowed)
    else:
        return None
    pilot = subgrid(data, kept)
    present = ~np.isnan(pilot.values)
    observed = pilot.values[present]
    pilot = subgrid(pilot, occupied(present))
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


def _crossing_bands(shape: tuple[int, ...]) -> list[Mask]:
    """Runs of adjacent rows and columns, evenly spread: they show short lags and long ones."""
    cells = max(PILOT_SHARE * prod(shape), LEAST_PILOT_CELLS)
    short = min(min(shape), cells**0.5)
    long = cells / short
    counts = (short, long) if shape[0] <= shape[1] else (long, short)
    kept = []
    for n, count in zip(shape, counts, strict=True):
        period = n / max(round(count / RUN), 1)
        phase = (np.arange(n) + 0.5) % period / period
        kept.append(np.abs(phase - 0.5) <= count / n / 2)
    return kept
