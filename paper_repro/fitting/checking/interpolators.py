"""Interpolators that need no model, and so set the standard that kriging has to beat."""

from collections.abc import Sequence

import numpy as np
from scipy import ndimage, sparse
from scipy.interpolate import make_interp_spline
from scipy.sparse.linalg import spsolve


def nearest_cell(values: np.ndarray) -> np.ndarray:
    """Each NaN takes the value that is fewest cells away."""
    nearest = ndimage.distance_transform_edt(
        np.isnan(values), return_distances=False, return_indices=True
    )
    return values[tuple(nearest)]


def harmonic_fill(values: np.ndarray, coords: Sequence[np.ndarray]) -> np.ndarray:
    """Each NaN becomes the mean of its neighbours: linear interpolation, in one dimension.

    A neighbour's weight is the axis's usual gap over its own.
    """
    cells = np.arange(values.size).reshape(values.shape)
    links = sparse.csr_array((values.size, values.size))
    for t, points in enumerate(coords):
        lines, gaps = np.moveaxis(cells, t, -1), np.diff(points)
        weights = np.broadcast_to(np.median(gaps) / gaps, lines[..., 1:].shape).ravel()
        pairs = lines[..., :-1].ravel(), lines[..., 1:].ravel()
        links += sparse.csr_array((weights, pairs), shape=links.shape)
    missing, filled = np.isnan(values).ravel(), np.nan_to_num(values).ravel()
    links = (links + links.T)[missing]
    laplacian = sparse.diags_array(links.sum(axis=1)) - links[:, missing]
    filled[missing] = spsolve(laplacian.tocsc(), links @ filled)
    return filled.reshape(values.shape)


def tensor_spline(
    values: np.ndarray, coords: Sequence[np.ndarray], targets: Sequence[np.ndarray]
) -> np.ndarray:
    """Not-a-knot cubic interpolation along one axis after another: bicubic in two dimensions.

    A line with missing cells is interpolated through the others, and stays NaN beyond them.
    """
    for axis, (points, wanted) in enumerate(zip(coords, targets, strict=True)):
        moved = np.moveaxis(values, axis, 0)
        lines = moved.reshape(len(points), -1)
        result = np.full((len(wanted), lines.shape[1]), np.nan)
        complete = ~np.isnan(lines).any(axis=0)
        for group in (np.flatnonzero(complete), *np.flatnonzero(~complete)[:, None]):
            known = ~np.isnan(lines[:, group]).any(axis=1)
            if len(group) and known.sum() > 1:
                degree = min(3, int(known.sum()) - 1)
                spline = make_interp_spline(points[known], lines[np.ix_(known, group)], k=degree)
                result[:, group] = spline(wanted, extrapolate=False)
        values = np.moveaxis(result.reshape(len(wanted), *moved.shape[1:]), 0, axis)
    return values
