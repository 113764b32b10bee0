"""A part of the data, in the same units."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from paper_repro.array_types import Mask
from paper_repro.fitting.data import Observations


def occupied(present: Mask) -> list[Mask]:
    """Along each axis, which slices have a cell that is present."""
    axes = range(present.ndim)
    return [np.asarray(present.any(axis=tuple(s for s in axes if s != t))) for t in axes]


def subgrid(data: Observations, kept: Sequence[Mask]) -> Observations:
    """These slices along each axis."""
    cells = np.ix_(*kept)
    axes = tuple(
        replace(axis, points=axis.points[k], gaps=np.diff(axis.points[k]), indices=axis.indices[k])
        for axis, k in zip(data.axes, kept, strict=True)
    )
    values = data.values[cells]
    noise_shape = None if data.noise_shape is None else data.noise_shape[cells]
    holes = int(np.isnan(values).sum())
    return replace(data, values=values, axes=axes, holes=holes, noise_shape=noise_shape)
