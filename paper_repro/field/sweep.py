"""The sum of squared innovations of a field, in one fused pass over its memory.

Each row goes through every axis while it is in cache, and nothing the size of the field is
written. The first axis is cut into blocks that depend on the shape alone, so the arithmetic is
the same on any number of threads.
"""

import math
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from paper_repro.array_types import Array
from paper_repro.field.axis import ROWS, WIDTH
from paper_repro.field.compiling import inlined, kernel
from paper_repro.field.lanes import (
    LANES,
    Pointer,
    Vector,
    advance,
    align,
    load,
    pointer_to,
    store,
)
from paper_repro.field.rows import (
    across,
    across_and_down,
    across_slope,
    along,
    along_with_slope,
    down,
    padded,
)
from paper_repro.field.threads import run_tasks

# A block restarts the filter this many positions early. The filter forgets by a factor of at
# most 2 − √3 a step, which leaves 2e-14 of one innovation.
OVERLAP = 3 * LANES
BLOCK_CELLS = 2**17  # less work than this does not pay for waking a thread
BLOCK_LENGTH = 128
CHUNK_CELLS = 2**18  # converted to float64 at a time, when the input is something else
_TABLE = ROWS * WIDTH


def sums_of_squares(x: NDArray[Any], tables: Array, slopes: bool = False) -> Array:
    """Σz² for the whitened field z; with `slopes`, then half its slope for each axis.

    Without `slopes`, tables beyond the field's dimension are further candidates for the last
    axis, and each gets a sum of its own.
    """
    count = x.ndim + 1 if slopes else len(tables) - x.ndim + 1
    shape, scratch_cells, blocks = _plan(x.shape, slopes)
    native = x.dtype == np.float64 and x.flags.c_contiguous and x.flags.aligned
    chunk = len(x)
    if not native and x.ndim > 1:
        whole = LANES if x.ndim == 2 else 1  # whole bundles keep the arithmetic unchanged
        chunk = whole * max(1, CHUNK_CELLS * len(x) // (whole * x.size))

    def sweep_block(block: tuple[int, int, int]) -> Array:
        start, skip, stop = block
        scratch, sums = np.empty(scratch_cells), np.zeros((count, LANES))
        for first in range(start, stop, chunk):
            cells = x[first : min(first + chunk, stop)]
            cells = (cells if native else cells.astype(np.float64, order="C")).reshape(-1)
            cells.flags.writeable = False  # one compiled signature serves every input
            _sweep(cells, shape, tables, first - start, skip, slopes, scratch, sums)
        return sums

    first, *others = run_tasks(sweep_block, blocks)
    return sum(others, first).sum(axis=1)


@lru_cache(maxsize=64)
def _plan(
    shape: tuple[int, ...], slopes: bool
) -> tuple[NDArray[np.int64], int, list[tuple[int, int, int]]]:
    """The shape as an array, the scratch cells of a block, and each (start, skip, stop)."""
    length, scratch = shape[0], LANES
    if len(shape) > 1:
        *leading, rows, n = shape
        scratch += (3 * LANES + 3 * len(shape)) * padded(n) + len(shape) * padded(
            min(rows, LANES) * n
        )
        for t in range(len(leading)):
            bundles = math.prod(leading[t + 1 :]) * -(-rows // LANES)
            scratch += bundles * (3 + 2 * t if slopes else 2) * padded(min(rows, LANES) * n)
    most = max(length // BLOCK_LENGTH, 2 if length > 2 * OVERLAP else 1)
    count = max(1, min(most, math.prod(shape) // BLOCK_CELLS))
    if count > 1:
        count = min(count, max(2, math.prod(shape) // (8 * BLOCK_CELLS)))
        count -= count % 2
    edges = [length * k // count for k in range(count + 1)]
    if count == 2 and len(shape) > 2:  # the planes of an overlap cost less than the others
        edges[1] += OVERLAP // 4
    skips = [0] + [OVERLAP] * (count - 1)
    blocks = [(edges[k] - skips[k], skips[k], edges[k + 1]) for k in range(count)]
    return np.array(shape, dtype=np.int64), scratch, blocks


_padded = inlined(padded)


@inlined
def _add(sums: Pointer, index: int, lanes: Vector) -> None:
    store(sums, index * LANES, load(sums, index * LANES) + lanes)


@kernel
def _sweep(
    cells: Array,
    shape: NDArray[np.int64],
    tables: Array,
    first: int,
    skip: int,
    slopes: bool,
    scratch: Array,
    lane_sums: Array,
) -> None:
    """Add the positions from `first` on of a block's first axis to the sums.

    With slopes, every axis passed adds a stream: the slope for that axis, which the later axes
    whiten like the field itself. `_plan` sizes the scratch that is laid out here.
    """
    d, sums = shape.size, pointer_to(lane_sums)
    leading = max(d - 2, 0)
    n = shape[d - 1] if d > 1 else cells.size
    rows = shape[d - 2] if d > 2 else cells.size // n
    width, size = _padded(n), _padded(min(shape[leading], LANES) * n)
    lines = align(pointer_to(scratch))  # what `down` makes, and its slopes
    whitened = advance(lines, 2 * LANES * width)
    down_states = advance(whitened, LANES * width)
    streams = advance(down_states, 3 * d * width)
    inner, last = (
        advance(pointer_to(tables), leading * _TABLE),
        advance(pointer_to(tables), (d - 1) * _TABLE),
    )
    bundles = (rows + LANES - 1) // LANES
    planes = 1  # in one position of the first axis
    for t in range(1, leading):
        planes *= shape[t]

    for plane in range(cells.size // (rows * n)):
        warming = d > 2 and first + plane // planes < skip
        for top in range(0, rows, LANES):
            live = min(LANES, rows - top)
            source = advance(pointer_to(cells), (plane * rows + top) * n)
            soon = advance(source, live * n)
            fused = d > 2 and not slopes and live == LANES and n % LANES == 0
            states, period = advance(streams, d * size), planes
            for t in range(1 if warming else leading):
                i = first + plane // period if t == 0 else plane // period % shape[t]
                entry, table = (
                    (3 + 2 * t if slopes else 2) * size,
                    advance(pointer_to(tables), t * _TABLE),
                )
                state = advance(states, (plane % period * bundles + top // LANES) * entry)
                if slopes:
                    own = advance(streams, (t + 1) * size)
                    across_slope(source, live * n, table, i, state, advance(state, 2 * size), own)
                    for s in range(1, t + 1):
                        other = advance(streams, s * size)
                        across(other, live * n, table, i, advance(state, (1 + 2 * s) * size), other)
                if fused and t == leading - 1:
                    across_and_down(
                        source, n, (table, i, state), (inner, top, down_states), lines, soon
                    )
                else:
                    across(source, live * n, table, i, state, streams)
                source, states = streams, advance(states, period * bundles * entry)
                period //= shape[t + 1]
            if warming:
                continue

            i = first + top if d == 2 else top
            if d == 1:  # eight overlapping segments fill the lanes
                stride = max(0, n - OVERLAP) // LANES
                length = n - (LANES - 1) * stride
                bundle = (stride, skip, length - stride, length, LANES)
            else:
                if not fused:
                    down(source, n, live, inner, i, down_states, lines, slopes)
                source, bundle = lines, (width, 0, 0, n, live)
                if d == 2 and i < skip:
                    continue
            if not slopes:
                for k in range(len(tables) - d + 1):
                    _add(
                        sums,
                        k,
                        along(source, bundle, advance(last, k * _TABLE), lines, False, soon),
                    )
                continue
            total, product = along_with_slope(source, bundle, last, whitened, d > 1)
            _add(sums, 0, total)
            _add(sums, d, product)
            for s in range(1, d):
                source = advance(lines, LANES * width)
                if s <= leading:
                    state = advance(down_states, 3 * s * width)
                    down(advance(streams, s * size), n, live, inner, i, state, lines, False)
                    source = lines
                _add(sums, s, along(source, bundle, last, whitened, True, soon))
