"""What a grid's numbers mean: units, attributes, and its place on the Earth."""

import math
import re
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, replace
from typing import Any

import numpy as np

from paper_repro.data.arrays import Array

Attributes = dict[str, Any]

# A rotated raster's axes are distances from its first corner, down its rows and along them.
ROTATED_AXES = ("rows", "columns")
# These say how values were stored, or name other variables, so they do not hold for a prediction.
_STORAGE = re.compile(
    r"scale_factor|add_offset|missing_value|nodata(vals)?|valid_(range|min|max)|actual_range"
    r"|coordinates|grid_mapping|bounds|climatology|ancillary_variables|cell_measures|formula_terms"
    r"|spacing|counted_in|GeoTransform|STATISTICS_\w+"
)


def lasting_attributes(attributes: Mapping[Any, Any]) -> Attributes:
    """The text and finite numbers among `attributes`, in a form that JSON and NetCDF both take."""
    kept: Attributes = {}
    for key, value in attributes.items():
        if not re.fullmatch(r"[A-Za-z][\w.-]*", str(key)) or _STORAGE.fullmatch(str(key)):
            continue
        items = value if isinstance(value, list | tuple | np.ndarray) else [value]
        items = np.ravel(items) if isinstance(items, np.ndarray) else items
        if isinstance(value, str):
            kept[str(key)] = str(value)
        elif len(items) and all(map(_is_finite_number, items)):
            numbers = np.asarray(items).tolist()
            kept[str(key)] = numbers if len(numbers) > 1 else numbers[0]
    return kept


def _is_finite_number(item: Any) -> bool:
    is_number = isinstance(item, int | float | np.integer | np.floating)
    return is_number and not isinstance(item, bool) and math.isfinite(item)


@dataclass(frozen=True)
class Metadata:
    """All that a file says of a grid besides its values and coordinates.

    Attributes:
        attributes: Of the values, such as "units" and "long_name".
        axis_attributes: Of each coordinate, by its name. Dates have "units" and "calendar".
        file_attributes: Of the file as a whole.
        scalar_coordinates: For each axis of length 1, by name, its position and its unit.
        grid_mapping: The coordinate reference system (CRS), as attributes of the CF conventions.
        transform: A raster's (a, b, c, d, e, f). The corner of the cell in row i and column j
            lies at x = a·j + b·i + c and y = d·j + e·i + f.
        projected: Whether the axes are known not to be latitude and longitude.
        coordinates_replaced: Whether `spacing` or `coords` took the place of the file's own.

    Example:
        >>> metadata = Metadata(attributes={"units": "K"})
        >>> Metadata.from_dict(metadata.to_dict()) == metadata
        True
    """

    attributes: Attributes = field(default_factory=dict)
    axis_attributes: dict[str, Attributes] = field(default_factory=dict)
    file_attributes: Attributes = field(default_factory=dict)
    scalar_coordinates: dict[str, tuple[float, str]] = field(default_factory=dict)
    grid_mapping: Attributes = field(default_factory=dict)
    transform: tuple[float, ...] | None = None
    projected: bool = False
    coordinates_replaced: bool = False

    @property
    def crs(self) -> str | None:
        """The coordinate reference system as well-known text, if the file gives that."""
        return self.grid_mapping.get("crs_wkt") or self.grid_mapping.get("spatial_ref")

    @property
    def is_rotated(self) -> bool:
        """Whether the coordinates are distances along a raster that is askew on its map."""
        if self.transform is None or self.coordinates_replaced:
            return False
        return bool(self.transform[1] or self.transform[3])

    def with_coordinates_replaced(self) -> "Metadata":
        """The transform stays, since it places the cells whatever their coordinates are."""
        scalars = {k: v for k, v in self.axis_attributes.items() if k in self.scalar_coordinates}
        return replace(self, axis_attributes=scalars, coordinates_replaced=True)

    def to_map(self, down: Array, along: Array) -> tuple[Array, Array]:
        """The map's y and x, from coordinates on the two axes of a rotated raster."""
        corner, directions = self._corner_and_directions()
        y, x = corner + directions @ np.array([down, along])
        return y, x

    def from_map(self, y: Array, x: Array) -> tuple[Array, Array]:
        """The inverse of `to_map`."""
        corner, directions = self._corner_and_directions()
        down, along = np.linalg.solve(directions, np.array([y, x]) - corner)
        return down, along

    def _corner_and_directions(self) -> tuple[Array, Array]:
        a, b, c, d, e, f = self.transform or ()
        steps = np.array([[e, d], [b, a]])
        return np.array([[f], [c]]), steps / np.linalg.norm(steps, axis=0)

    def to_dict(self) -> dict[str, Any]:
        """Strict JSON data."""
        return asdict(self)

    @classmethod
    def from_dict(cls, stored: Mapping[str, Any]) -> "Metadata":
        """The inverse of `to_dict`. Damaged data raise ValueError, TypeError or AttributeError."""
        found = cls(**stored)
        transform = None if found.transform is None else tuple(map(float, found.transform))
        if transform is not None and (len(transform) != 6 or not np.isfinite(transform).all()):
            raise ValueError("invalid transform")
        return replace(
            found,
            attributes=lasting_attributes(found.attributes),
            axis_attributes={k: lasting_attributes(v) for k, v in found.axis_attributes.items()},
            file_attributes=lasting_attributes(found.file_attributes),
            scalar_coordinates={
                name: (float(position), str(unit))
                for name, (position, unit) in found.scalar_coordinates.items()
            },
            grid_mapping=lasting_attributes(found.grid_mapping),
            transform=transform,
        )
