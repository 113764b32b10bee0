"""The order and spacing of a one-dimensional array."""

import numpy as np


def is_monotone(run: np.ndarray) -> bool:
    steps = np.diff(run)
    return bool(np.isfinite(run).all() and ((steps > 0).all() or (steps < 0).all()))


def is_evenly_spaced(run: np.ndarray) -> bool:
    """To within 1%, since coordinates are often saved rounded, as 0.333, 0.667, 1.000."""
    steps = np.abs(np.diff(run))
    return is_monotone(run) and (len(run) < 3 or bool(np.ptp(steps) <= 0.01 * steps.max()))


def is_counting(run: np.ndarray) -> bool:
    """0, 1, 2, ... as pandas numbers things, or 1, 2, 3, ... as R does."""
    return len(run) > 0 and run[0] in (0, 1) and bool((np.diff(run) == 1).all())
