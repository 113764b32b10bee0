"""Where a user asks for predictions, as plain coordinates in the order of the fit's axes."""

import warnings
from typing import Any

import numpy as np

from paper_repro.array_types import Array
from paper_repro.data import match_axes, match_points
from paper_repro.fitting.posterior import Posterior


def grid_of(fit: Posterior, coords: Any) -> list[Array]:
    """One array of coordinates per axis."""
    targets = match_axes(coords, fit.description)
    d = len(targets)
    if d > 1 and getattr(coords, "shape", None) == (d, d):
        warnings.warn(
            f"coords is a {d} x {d} array, and each row was read as the coordinates of one "
            "axis. For points use predict_at; for axes, pass a list of arrays",
            stacklevel=3,
        )
    return targets


def points_of(fit: Posterior, points: Any) -> Array:
    """An (m, d) array with a row per point."""
    # An optimiser calls in a loop, with plain numbers inside the design: there is nothing to match.
    is_plain = type(points) is np.ndarray and points.dtype == np.float64
    if is_plain and points.shape[1:] == (len(fit.shape),):
        low, high = fit.box
        if ((low <= points) & (points <= high)).all():
            return points
    return match_points(points, fit.description)
