"""The one form in which data reach a fit: values, where they lie, and how they were read."""

from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any

import numpy as np

from paper_repro.data.arrays import Array
from paper_repro.data.grid.axis import Axis
from paper_repro.data.grid.description import CRS_VARIABLE, GridDescription
from paper_repro.data.grid.metadata import Metadata
from paper_repro.data.wording import counted, quoted, shape_text

if TYPE_CHECKING:
    import xarray as xr

REPEAT, ERROR_VARIANCE = "repeat", "error_variance"


@dataclass(frozen=True)
class Grid:
    """Values on a rectangular grid, with their coordinates and a record of how they were read.

    Attributes:
        values: Shape (n₁, …, n_d), with NaN in missing cells. With repeats, each cell's mean.
        axes: One `Axis` per dimension of `values`.
        layout: What the values came from, such as "a long table".
        notes: What the reader skipped or decided.
        repeats: Shape (n₁, …, n_d, r), padded with NaN, if cells were observed up to r times.
        error_variance: The known noise variance of each observation, if there is one.
        name: What the values are called.
        screened: Whether the reader has already looked for undeclared fill values.
        metadata: Units, attributes, coordinate reference system and transform.

    Example:
        >>> import numpy as np
        >>> from paper_repro.data import as_grid
        >>> grid = as_grid([[1.0, 2.0, np.nan], [4.0, 5.0, 6.0]], spacing=(10, 0.5))
        >>> grid.shape, grid.missing_count
        ((2, 3), 1)
        >>> grid.coords[1].tolist()
        [0.0, 0.5, 1.0]
    """

    values: np.ndarray
    axes: tuple[Axis, ...]
    layout: str = "an array"
    notes: tuple[str, ...] = ()
    repeats: np.ndarray | None = None
    error_variance: Array | None = None
    name: str | None = None
    screened: bool = False
    metadata: Metadata = field(default_factory=Metadata)

    @property
    def shape(self) -> tuple[int, ...]:
        return self.values.shape

    @property
    def missing_count(self) -> int:
        return int(np.isnan(self.values).sum())

    @property
    def coords(self) -> list[Array]:
        return [axis.positions for axis in self.axes]

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(axis.name or f"axis {t}" for t, axis in enumerate(self.axes))

    @property
    def units(self) -> tuple[str, ...]:
        return tuple(axis.unit for axis in self.axes)

    @property
    def description(self) -> GridDescription:
        return GridDescription(self.names, self.units, self.coords, self.metadata)

    @property
    def observations(self) -> np.ndarray:
        return self.values if self.repeats is None else self.repeats

    def holding(self, observations: np.ndarray, errors: np.ndarray | None = None) -> "Grid":
        """With these observations, repeats if they have one more axis, and standard errors."""
        if errors is not None:
            if errors.shape != observations.shape:
                raise ValueError(f"--errors has the shape {errors.shape}, unlike the values")
            # The sign is kept, so that a negative error is refused unless its value is missing.
            signed = errors.astype(float) * np.abs(errors.astype(float))
            return replace(self.holding(observations), error_variance=signed)
        if observations.ndim == len(self.axes):
            return replace(self, values=observations)
        counts = (~np.isnan(observations)).sum(axis=-1)
        means = np.nansum(observations, axis=-1, dtype=float) / np.where(counts, counts, np.nan)
        return replace(self, values=means, repeats=observations)

    def axis_label(self, t: int) -> str:
        return f"axis {t}" + (f" ({quoted(name)})" if (name := self.axes[t].name) else "")

    def describe(self) -> list[str]:
        """A headline, then one line per axis and per note."""
        size = shape_text(self.shape) if self.values.ndim > 1 else f"{self.values.size}-point"
        headline = f"{size} grid from {self.layout}, {counted(self.missing_count, 'missing cell')}"
        axes = (f"{self.axis_label(t)}: {axis.describe()}" for t, axis in enumerate(self.axes))
        return [headline, *axes, *self.notes]

    def noting(self, *notes: str) -> "Grid":
        return replace(self, notes=(*self.notes, *notes))

    def squeezed(self) -> "Grid":
        """Without axes of length one, along which no correlation can be estimated."""
        if not (single := tuple(t for t, length in enumerate(self.shape) if length == 1)):
            return self
        arrays = {key: getattr(self, key) for key in ("values", "repeats", "error_variance")}
        arrays = {key: x.squeeze(single) for key, x in arrays.items() if x is not None}
        grid = replace(self, axes=tuple(a for a in self.axes if a.length != 1), **arrays)
        return grid.noting(f"dropped the axes of length 1 from {shape_text(self.shape)}")

    def spaced(self, steps: Any) -> "Grid":
        """With one spacing for all axes, or one for each, in place of the coordinates."""
        pairs = zip(self.axes, np.broadcast_to(steps, len(self.axes)).tolist(), strict=True)
        axes = tuple(Axis(axis.length, axis.name, spacing=step) for axis, step in pairs)
        return replace(self, axes=axes, metadata=self.metadata.with_coordinates_replaced())

    def to_xarray(self) -> "xr.DataArray":
        """The observations with their coordinates, attributes and coordinate reference system."""
        import xarray as xr

        description = self.description
        dims, coords = list(self.names), description.crs_coordinate()
        for t, axis in enumerate(self.axes):
            if dims[t] in (*dims[:t], REPEAT, ERROR_VARIANCE):
                dims[t] += f" {t}"
            if axis.coordinates is not None or axis.spacing:
                variable = xr.Variable(*description.variable(self.names[t], dims[t], axis.labels))
                if axis.spacing:
                    variable.attrs["spacing"] = axis.spacing
                if axis.unit == "years":
                    variable.attrs["counted_in"] = "years"
                coords[dims[t]] = variable
        if self.repeats is not None:
            dims.append(REPEAT)
        if self.error_variance is not None:
            coords[ERROR_VARIANCE] = dims, self.error_variance
        attributes = self.metadata.attributes | {"history": "\n".join(self.describe())}
        array = xr.DataArray(self.observations, coords, dims, self.name, attributes)
        if CRS_VARIABLE in coords:
            array.encoding["grid_mapping"] = CRS_VARIABLE
        return array
