"""The order in which the unknowns of a grid are eliminated: nested dissection.

An equation involves a patch of 3 × 3 unknowns, so a strip two wide cuts a box into halves that
share no equation. The halves are eliminated first, then the strip.
"""

from dataclasses import dataclass, field
from functools import lru_cache

import numpy as np

from paper_repro.array_types import Indices
from paper_repro.fitting.solvers.sparse.bands import WIDTH

Box = tuple[range, range]

STRIP = WIDTH - 1
LEAF_CELLS = 100  # in smaller boxes, the calls to LAPACK would cost more than their arithmetic


@dataclass(eq=False)
class Front:
    """One dense step. Its unknowns are the pivots, then the boundary, in order of elimination."""

    box: Box
    children: list["Front"]
    pivots: slice
    boundary: Indices = field(init=False)  # the unknowns around the box
    place: Indices = field(init=False)  # where those are among the parent's unknowns
    # Every patch meets exactly one leaf, which lists it and where its unknowns are.
    patches: Indices = field(init=False)
    slots: Indices = field(init=False)

    @property
    def sizes(self) -> tuple[int, int]:
        return self.pivots.stop - self.pivots.start, len(self.boundary)


class Dissection:
    def __init__(self, shape: tuple[int, ...]) -> None:
        self.fronts: list[Front] = []  # children before their parent
        self.rank = np.empty(shape, dtype=np.intp)  # when each cell's unknown is eliminated
        self.root = self._cut((range(shape[0]), range(shape[1])))
        self.order = np.argsort(self.rank, axis=None)
        self.root.place = np.empty(0, dtype=np.intp)
        padded = np.pad(self.rank, (STRIP, 0), mode="edge")  # patches have no weight out there
        windows = np.lib.stride_tricks.sliding_window_view(padded, (WIDTH, WIDTH))
        cells = np.arange(self.rank.size).reshape(shape)
        for front in self.fronts:
            around = self.rank[_slices(front.box, STRIP, STRIP)]
            front.boundary = np.sort(around[around >= front.pivots.stop])
            unknowns = np.append(np.arange(front.pivots.start, front.pivots.stop), front.boundary)
            for child in front.children:
                child.place = np.searchsorted(unknowns, child.boundary)
            if not front.children:
                ends = _slices(front.box, 0, STRIP)
                front.patches = cells[ends].flatten()
                front.slots = np.searchsorted(unknowns, windows[ends].reshape(-1, WIDTH**2))
        self.factor_size = sum(f.sizes[0] * sum(f.sizes) for f in self.fronts)

    def _cut(self, box: Box) -> Front:
        own, children = box, []
        if len(box[0]) * len(box[1]) > LEAF_CELLS:
            axis = int(len(box[1]) > len(box[0]))
            span = box[axis]
            cut = (len(span) - STRIP) // 2
            first, own, second = (
                (box[0], part) if axis else (part, box[1])
                for part in (span[:cut], span[cut : cut + STRIP], span[cut + STRIP :])
            )
            children = [self._cut(first), self._cut(second)]
        start = self.fronts[-1].pivots.stop if self.fronts else 0
        block = self.rank[_slices(own, 0, 0)]
        block[:] = start + np.arange(block.size).reshape(block.shape)
        self.fronts.append(Front(box, children, slice(start, start + block.size)))
        return self.fronts[-1]


def _slices(box: Box, before: int, after: int) -> tuple[slice, ...]:
    return tuple(slice(max(span.start - before, 0), span.stop + after) for span in box)


@lru_cache(maxsize=2)
def dissect(shape: tuple[int, ...]) -> Dissection:
    return Dissection(shape)
