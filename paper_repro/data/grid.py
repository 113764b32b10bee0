"""The one form in which data reach a fit: values, where they lie, and how they were read."""

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

import numpy as np

from paper_repro.data.arrays import Array
from paper_repro.data.coordinates import (
    digits_as_dates,
    is_evenly_spaced,
    join_longitudes,
    to_labels,
    to_numbers,
)
from paper_repro.data.wording import counted, quoted, shape_text

if TYPE_CHECKING:
    import xarray as xr

REPEAT, ERROR_VARIANCE = "repeat", "error_variance"


@dataclass(frozen=True)
class Axis:
    """Coordinates in a unit of coordinates.py, or a spacing; or else the paper's 1/n, ..., n/n."""

    length: int
    name: str | None = None
    coordinates: Array | None = None
    spacing: float | None = None
    unit: str = ""

    @classmethod
    def labelled(cls, labels: Any, name: str, order: str | None = None) -> "Axis":
        run, unit = to_numbers(labels, f"coords for {name}")
        attrs = getattr(labels, "attrs", {})
        if "spacing" in attrs and np.array_equal(run, np.arange(len(run)) * attrs["spacing"]):
            return cls(len(run), name, spacing=float(attrs["spacing"]))
        if not unit and (dates := digits_as_dates(run, name, order)) is not None:
            run, unit = to_numbers(dates, name)
        if not unit:
            run, unit = join_longitudes(run, f"{name} {attrs.get('units', '')}")
        return cls(len(run), name, run, unit=unit)

    @property
    def step(self) -> float | None:
        """The spacing, where the axis is regular by construction."""
        return (self.spacing or 1 / self.length) if self.coordinates is None else None

    @property
    def positions(self) -> Array:
        if self.coordinates is not None:
            return self.coordinates
        count = np.arange(self.length, dtype=float)
        return count * self.spacing if self.spacing else (count + 1) / self.length

    @property
    def labels(self) -> np.ndarray:
        return to_labels(self.positions, self.unit)

    @property
    def is_even(self) -> bool:
        """Whether a spacing can stand for the coordinates. Whole months count as equal."""
        if self.coordinates is None or is_evenly_spaced(self.coordinates):
            return True
        if self.unit != "days" or not (gaps := np.abs(np.diff(self.coordinates))).min() > 27:
            return False
        return bool(np.ptp(gaps) <= 3 and is_evenly_spaced(np.round(gaps / 30.44).cumsum()))

    def describe(self) -> str:
        if self.coordinates is None:
            default = f"1/{self.length}, as no --spacing was given"
            return f"spacing {f'{self.spacing:.10g}' if self.spacing else default}"
        ends = to_labels(self.coordinates[[0, -1]], self.unit)
        if ends.dtype.kind == "f":
            return f"the file's coordinates, {ends[0]:.10g} to {ends[1]:.10g}"
        first, last = (
            np.datetime_as_string(ends, "auto") if ends.dtype.kind == "M" else ends.tolist()
        )
        return f"{first} to {last}, counted in {'years' if self.unit == 'years' else 'days'}"


@dataclass(frozen=True)
class Grid:
    """`values` has NaN in its missing cells; `notes` lists what was skipped or decided.

    Where cells were observed more than once, `repeats` has the observations along a last axis,
    padded with NaN, and `values` their means. `error_variance` has one entry per observation.
    """

    values: np.ndarray
    axes: tuple[Axis, ...]
    layout: str = "an array"
    notes: tuple[str, ...] = ()
    repeats: np.ndarray | None = None
    error_variance: Array | None = None
    name: str | None = None
    screened: bool = False  # for fill values, by the reader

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
        return replace(self, axes=tuple(Axis(a.length, a.name, spacing=h) for a, h in pairs))

    def to_xarray(self) -> "xr.DataArray":
        import xarray as xr

        dims, coords = list(self.names), dict[str, Any]()
        for t, axis in enumerate(self.axes):
            if dims[t] in (*dims[:t], REPEAT, ERROR_VARIANCE):
                dims[t] += f" {t}"
            if axis.coordinates is not None or axis.spacing:
                attrs = {"spacing": axis.spacing, "counted_in": axis.unit == "years" and "years"}
                coords[dims[t]] = dims[t], axis.labels, {k: v for k, v in attrs.items() if v}
        dims += [REPEAT] * (self.repeats is not None)
        if self.error_variance is not None:
            coords[ERROR_VARIANCE] = dims, self.error_variance
        history = {"history": "\n".join(self.describe())}
        return xr.DataArray(self.observations, coords, dims, self.name, history)
