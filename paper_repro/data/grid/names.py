"""The usual names of axes, and the parts of a label such as "Depth (m)"."""

import re

SYNONYMS = {
    "longitude": "lon lons long longitude longitudes lng xlon xlong navlon decimallongitude",
    "latitude": "lat lats latitude latitudes xlat navlat decimallatitude",
    "easting": "easting eastings east utme utmx utmeasting",
    "northing": "northing northings north utmn utmy utmnorthing",
    "time": "time times date dates datetime timestamp validtime",
    "height": "height elevation elev altitude alt",
    "depth": "depth depths",
    "level": "level levels lev",
    "row": "row rows",
    "column": "column columns col cols",
    "x": "x xcoord xcoordinate pointx westeast",
    "y": "y ycoord ycoordinate pointy southnorth",
    "z": "z zcoord zcoordinate",
    "t": "t",
}
# A letter may stand for any of these, but they do not stand for each other.
_LETTERS = {
    "x": ("longitude", "easting"),
    "y": ("latitude", "northing"),
    "z": ("height", "depth", "level"),
    "t": ("time",),
}
_ROLES = {name: role for role, names in SYNONYMS.items() for name in names.split()}
_BRACKETS = re.compile(r"(?<=\S)\s*[(\[]([^()\[\]]*)[)\]]\s*$")
_UNIT_SUFFIX = re.compile(r"(?i)[_ .](deg(rees)?|dd|m|utc)$")


def bare_name(label: str) -> str:
    """In lower case, without punctuation or a unit in brackets."""
    return re.sub(r"[\W_]+", "", _BRACKETS.sub("", label).casefold()) or label


def unit_in(label: str) -> str | None:
    found = _BRACKETS.search(label)
    return found[1].strip() if found else None


def role_of(label: str) -> str | None:
    """The key of `SYNONYMS` that the label belongs to."""
    return _ROLES.get(bare_name(_UNIT_SUFFIX.sub("", label)))


def letter_stands_for(one: str | None, other: str | None) -> bool:
    """Whether one role is a letter that may stand for the other, as x does for longitude."""
    return other in _LETTERS.get(one or "", ()) or one in _LETTERS.get(other or "", ())
