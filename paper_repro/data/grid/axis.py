"""One axis of a grid."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from paper_repro.data.arrays import Array
from paper_repro.data.grid.coordinates import (
    digits_as_dates,
    is_dated,
    join_longitudes,
    span_text,
    to_labels,
    to_numbers,
)
from paper_repro.data.sequences import is_evenly_spaced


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
        span = span_text(self.coordinates[[0, -1]], self.unit)
        if is_dated(self.unit):
            return f"{span}, counted in {'years' if self.unit == 'years' else 'days'}"
        return f"the file's coordinates, {span}"
