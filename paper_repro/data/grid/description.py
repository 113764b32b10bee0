"""The description of a grid, which goes from the reader through a fit to the output."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from paper_repro.data.arrays import Array
from paper_repro.data.grid.coordinates import is_dated, to_labels
from paper_repro.data.grid.metadata import Attributes, Metadata
from paper_repro.data.grid.names import role_of

CRS_VARIABLE = "spatial_ref"  # as GDAL and rioxarray call it
_ROLE_BY_ATTRIBUTE = {
    "degrees_east": "longitude",
    "degrees_north": "latitude",
    "projection_x_coordinate": "x",
    "projection_y_coordinate": "y",
}


@dataclass(frozen=True, eq=False)
class GridDescription:
    """A grid without its values.

    Attributes:
        names: Of the axes.
        units: How each axis counts dates or longitudes, or "" for plain numbers.
        coords: One array of numbers per axis.
        metadata: Attributes, calendar, coordinate reference system and transform.
        log_axes: The names of the axes that a model takes on a logarithmic scale.

    Example:
        >>> from paper_repro.data import as_grid
        >>> description = as_grid([[1, 2], [4, 3]], axis_names=["Lat", "lng"]).description
        >>> description.role(0), description.role(1)
        ('latitude', 'longitude')
    """

    names: Sequence[str]
    units: Sequence[str] = ()
    coords: Sequence[Array] = ()
    metadata: Metadata = field(default_factory=Metadata)
    log_axes: Sequence[str] = ()

    def unit(self, t: int) -> str:
        return self.units[t] if self.units else ""

    def attributes(self, t: int) -> Attributes:
        return self.metadata.axis_attributes.get(self.names[t], {})

    def role(self, t: int) -> str | None:
        """What axis t stands for, as a key of `names.SYNONYMS`."""
        attributes = self.attributes(t)
        for key in ("units", "standard_name"):
            if role := _ROLE_BY_ATTRIBUTE.get(str(attributes.get(key))):
                return role
        if is_dated(self.unit(t)) or " since " in str(attributes.get("units")):
            return "time"
        return role_of(self.names[t]) or role_of(str(attributes.get("standard_name", "")))

    def map_axes(self) -> tuple[int, int] | None:
        """The axis that runs north and the one that runs east, if there is one of each."""
        roles = [self.role(t) for t in range(len(self.names))]
        north = [t for t, role in enumerate(roles) if role in ("latitude", "northing", "y")]
        east = [t for t, role in enumerate(roles) if role in ("longitude", "easting", "x")]
        return (north[0], east[0]) if len(north) == len(east) == 1 else None

    def crs_coordinate(self) -> dict[str, Any]:
        """The CRS and the transform as a scalar coordinate for xarray; empty without either."""
        metadata = self.metadata
        if metadata.coordinates_replaced or not (metadata.grid_mapping or metadata.is_rotated):
            return {}
        attributes = dict(metadata.grid_mapping)
        if metadata.transform is not None:
            a, b, c, d, e, f = metadata.transform
            attributes["GeoTransform"] = " ".join(map(repr, (c, a, b, f, d, e)))
        return {CRS_VARIABLE: ((), 0, attributes)}

    def variable(self, name: str, dims: Any, labels: np.ndarray) -> tuple[Any, ...]:
        """A coordinate for xarray: its dimensions, labels, attributes and encoding."""
        attributes = dict(self.metadata.axis_attributes.get(name, {}))
        encoding: Attributes = {}
        if labels.dtype.kind in "MmO":  # xarray itself writes how dates are counted
            encoding = {k: attributes.pop(k) for k in ("units", "calendar") if k in attributes}
        if encoding:
            encoding["dtype"] = "float64"
        if labels.dtype == "M8[M]":
            attributes["counted_in"] = "years"
        return dims, labels, attributes, encoding

    def labels(self, t: int) -> np.ndarray:
        """The coordinates of axis t as the user knows them: numbers, dates or durations."""
        return to_labels(self.coords[t], self.unit(t))
