"""The one rule that pairs a user's labels with the axes of a model.

1. A label goes with the axis of its name: exactly, in another letter case, or by a synonym.
2. If that leaves an axis without a label, all go by position, and a warning shows the pairing.
3. Position is refused where a label contradicts it.
"""

from collections.abc import Callable, Sequence

import numpy as np

from paper_repro.data.grid.description import GridDescription
from paper_repro.data.grid.names import bare_name, letter_stands_for, role_of, unit_in
from paper_repro.data.wording import listed, quoted, warn

Labels = Sequence[str | None]  # None for an input that has no label

_GEOGRAPHIC, _PROJECTED = ("longitude", "latitude"), ("easting", "northing")


def pair_with_axes(labels: Labels, model: GridDescription, remedy: str) -> list[int]:
    """For each axis, the index of its label. `remedy` ends the warning or the ValueError."""
    named = pair_by_name(labels, model, remedy)
    if len(named) < len(model.names):
        return pair_by_position(labels, model, remedy)
    for t, k in named.items():
        given, wanted = unit_in(str(labels[k])), unit_in(model.names[t])
        if given and wanted and given.casefold() != wanted.casefold():
            warn(f"took {_pair(labels[k], model.names[t])}, without converting its unit")
    return [named[t] for t in range(len(model.names))]


def pair_by_name(labels: Labels, model: GridDescription, remedy: str) -> dict[int, int]:
    """The index of the label of each axis that has one. A closer likeness goes first."""
    names = model.names
    likenesses: list[Callable[[str, int], bool]] = [
        lambda label, t: label == names[t],
        lambda label, t: label.casefold() == names[t].casefold(),
        lambda label, t: bare_name(label) == bare_name(names[t]),
        lambda label, t: bare_name(label) in _descriptive_names(model, t),
        lambda label, t: role_of(label) in {model.role(t), role_of(names[t])} - {None},
        lambda label, t: (
            letter_stands_for(role_of(label), model.role(t))
            and not _needs_reprojection(label, model, t)
        ),
    ]
    paired: dict[int, int] = {}
    for is_like in likenesses:
        free = {k: label for k, label in enumerate(labels) if label and k not in paired.values()}
        claims = {
            t: [k for k, label in free.items() if is_like(label, t)]
            for t in range(len(names))
            if t not in paired
        }
        for t, found in claims.items():
            if any(found == other for s, other in claims.items() if s != t):
                continue  # two axes are alike at this level, so it decides nothing
            if len(found) > 1:
                rivals = listed([free[k] for k in found])
                raise ValueError(f"{rivals} could each be the axis {quoted(names[t])}; {remedy}")
            if found and found[0] not in paired.values():
                paired[t] = found[0]
    return paired


def pair_by_position(labels: Labels, model: GridDescription, remedy: str) -> list[int]:
    names, named = model.names, pair_by_name(labels, model, remedy)
    for k, label in enumerate(labels):
        if label and k not in named.values():
            free = [t for t in range(len(names)) if t not in named]
            if any(_needs_reprojection(label, model, t) for t in free):
                raise ValueError(
                    f"{quoted(label)} is in another coordinate system than the axes "
                    f"{listed(names)}, and nothing is reprojected; convert the coordinates first"
                )
    if len(labels) != len(names) or any(t != k for t, k in named.items()):
        shown = listed([label or "unnamed" for label in labels]) or "none"
        lacking = listed([name for t, name in enumerate(names) if t not in named])
        raise ValueError(
            f"the model's axes are {listed(names)}, but the coordinates given are {shown}, "
            f"so nothing matches {lacking}; {remedy}"
        )
    if any(label and k not in named for k, label in enumerate(labels)):
        pairs = ", ".join(map(_pair, labels, names))
        warn(f"the names differ from the model's axes, so they go by position: {pairs}; {remedy}")
    return list(range(len(names)))


def _pair(label: str | None, name: str) -> str:
    return f"{quoted(label or 'unnamed')} as {quoted(name)}"


def _descriptive_names(model: GridDescription, t: int) -> set[str]:
    attributes = model.attributes(t)
    return {
        bare_name(str(attributes[k])) for k in ("standard_name", "long_name") if k in attributes
    }


def _needs_reprojection(label: str, model: GridDescription, t: int) -> bool:
    """Whether one of the label and axis t is in degrees, and the other is on a projected map."""
    given, wanted = role_of(label), model.role(t)
    if given in _PROJECTED:
        return wanted in _GEOGRAPHIC
    if given not in _GEOGRAPHIC:
        return False
    beyond_degrees = len(model.coords) > 0 and np.abs(model.coords[t]).max() > 720
    is_on_map = wanted in ("x", "y") and beyond_degrees
    return bool(model.metadata.projected or wanted in _PROJECTED or is_on_map)
