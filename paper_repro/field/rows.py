"""Whiten a bundle of up to eight rows, one axis at a time, by the recurrence of axis.py.

`across` takes one step of a leading axis, `down` runs the second-last axis from row to row, and
`along` runs the last axis with one row in each lane. A state is x[i−1] and the forecast of d[i];
it is ignored at position 0. Scratch is padded to whole vectors, but a source may end anywhere.
"""

from paper_repro.field.axis import (
    CARRY,
    DECAY,
    DRIVE,
    GAIN,
    GAIN_SLOPE,
    WEIGHT,
    WEIGHT_SLOPE,
    WIDTH,
)
from paper_repro.field.compiling import inlined
from paper_repro.field.lanes import (
    LANES,
    Pointer,
    Vector,
    advance,
    keep_first,
    load,
    load_first,
    prefetch,
    splat,
    store,
    transpose,
)

# Eight series: the distance between their starts, their length, and which innovations count.
# None does before `skip`, only the first series' before `overlap`, then the first `live` series'.
Bundle = tuple[int, int, int, int, int]  # stride, skip, overlap, length, live


def padded(cells: int) -> int:
    """Whole vectors, and one spare that keeps neighbouring rows out of the same cache sets."""
    return ((cells + LANES - 1) // LANES + 1) * LANES


_padded = inlined(padded)


@inlined
def _read(source: Pointer, j: int, n: int) -> Vector:
    if j + LANES <= n:
        return load(source, j)
    return load_first(source, j, n - j)


@inlined
def _recall(state: Pointer, j: int, i: int) -> Vector:
    return keep_first(load(state, j), i * LANES)


@inlined
def _column(table: Pointer, i: int) -> Pointer:
    """The coefficients of position i, and after them those of the next eight positions."""
    return advance(table, min(i, WIDTH - LANES - 1))


@inlined
def _step(x: Vector, before: Vector, forecast: Vector, here: Pointer) -> tuple[Vector, ...]:
    """The difference d, the innovation e, and the forecast of the next d."""
    d = (x - before) + splat(here[DECAY * WIDTH]) * before
    e = d - forecast
    return d, e, splat(here[CARRY * WIDTH + 1]) * d + splat(here[GAIN * WIDTH + 1]) * e


@inlined
def _slope_step(d: Vector, e: Vector, f: Vector, here: Pointer) -> tuple[Vector, Vector]:
    """Given the slope f of e: the slope of the weighted e, and that of the next e."""
    push = splat(here[DRIVE * WIDTH + 1]) * d - splat(here[GAIN_SLOPE * WIDTH + 1]) * e
    slope = splat(here[WEIGHT * WIDTH]) * (f + splat(here[WEIGHT_SLOPE * WIDTH]) * e)
    return slope, push - splat(here[GAIN * WIDTH + 1]) * f


@inlined
def across(source: Pointer, n: int, table: Pointer, i: int, state: Pointer, out: Pointer) -> None:
    """Whiten n cells that share position i of a leading axis."""
    here = _column(table, i)
    for j in range(0, n, LANES):
        x = _read(source, j, n)
        _, e, forecast = _step(x, _recall(state, 2 * j, i), _recall(state, 2 * j + LANES, i), here)
        store(state, 2 * j, x)
        store(state, 2 * j + LANES, forecast)
        store(out, j, splat(here[WEIGHT * WIDTH]) * e)


@inlined
def across_slope(
    source: Pointer, n: int, table: Pointer, i: int, state: Pointer, slopes: Pointer, out: Pointer
) -> None:
    """The slope of what `across` is about to compute; `slopes` holds those of e[i]."""
    here = _column(table, i)
    for j in range(0, n, LANES):
        x = _read(source, j, n)
        d, e, _ = _step(x, _recall(state, 2 * j, i), _recall(state, 2 * j + LANES, i), here)
        slope, f = _slope_step(d, e, _recall(slopes, j, i), here)
        store(slopes, j, f)
        store(out, j, slope)


@inlined
def down(
    source: Pointer,
    n: int,
    live: int,
    table: Pointer,
    i: int,
    state: Pointer,
    out: Pointer,
    sloped: bool,
) -> None:
    """Whiten `live` adjacent rows of n cells, from position i on, into rows `padded(n)` apart.

    If `sloped`, the slopes go to eight further rows of `out`.
    """
    width, top = _padded(n), _column(table, i)
    for j in range(0, n, LANES):
        before, forecast = _recall(state, 3 * j, i), _recall(state, 3 * j + LANES, i)
        f = _recall(state, 3 * j + 2 * LANES, i)
        for k in range(live):
            x, here = _read(advance(source, k * n), j, n), advance(top, k)
            d, e, forecast = _step(x, before, forecast, here)
            before = x
            store(out, k * width + j, splat(here[WEIGHT * WIDTH]) * e)
            if sloped:
                slope, f = _slope_step(d, e, f, here)
                store(out, (LANES + k) * width + j, slope)
        store(state, 3 * j, before)
        store(state, 3 * j + LANES, forecast)
        if sloped:
            store(state, 3 * j + 2 * LANES, f)


@inlined
def across_and_down(
    source: Pointer,
    n: int,
    outer: tuple[Pointer, int, Pointer],
    inner: tuple[Pointer, int, Pointer],
    out: Pointer,
    soon: Pointer,
) -> None:
    """`across` and then `down`, each as (table, position, state), in one loop and one pass.

    It takes eight rows of whole vectors, keeps the outer state in an order of its own, and
    meanwhile fetches the memory at `soon`.
    """
    (outer_table, outer_i, outer_state), (table, i, state) = outer, inner
    width, plane, top = _padded(n), _column(outer_table, outer_i), _column(table, i)
    for j in range(0, n, LANES):
        before, forecast = _recall(state, 3 * j, i), _recall(state, 3 * j + LANES, i)
        for k in range(LANES):
            prefetch(soon, (j + k) * LANES)
            x, at = load(source, k * n + j), 2 * (j + k) * LANES
            behind = _recall(outer_state, at, outer_i), _recall(outer_state, at + LANES, outer_i)
            _, e, ahead = _step(x, behind[0], behind[1], plane)
            store(outer_state, at, x)
            store(outer_state, at + LANES, ahead)
            x, here = splat(plane[WEIGHT * WIDTH]) * e, advance(top, k)
            _, e, forecast = _step(x, before, forecast, here)
            before = x
            store(out, k * width + j, splat(here[WEIGHT * WIDTH]) * e)
        store(state, 3 * j, before)
        store(state, 3 * j + LANES, forecast)


@inlined
def _columns(source: Pointer, stride: int, j: int, n: int) -> tuple[Vector, ...]:
    """Cells j to j + 7 of eight series, one vector for each position."""
    return transpose(
        (
            _read(source, j, n),
            _read(advance(source, stride), j, n),
            _read(advance(source, 2 * stride), j, n),
            _read(advance(source, 3 * stride), j, n),
            _read(advance(source, 4 * stride), j, n),
            _read(advance(source, 5 * stride), j, n),
            _read(advance(source, 6 * stride), j, n),
            _read(advance(source, 7 * stride), j, n),
        )
    )


@inlined
def along(
    source: Pointer, bundle: Bundle, table: Pointer, partner: Pointer, paired: bool, soon: Pointer
) -> Vector:
    """Lane sums of z², or if `paired` of z·partner, for the whitened series z.

    Meanwhile the memory at `soon` is fetched, since this loop has loads to spare.
    """
    stride, skip, overlap, length, live = bundle
    total = before = d = e = splat(0.0)
    decay = splat(table[DECAY * WIDTH])
    for start, stop, lanes in ((0, skip, 0), (skip, overlap, 1), (overlap, length, live)):
        for j in range(start, stop, LANES):
            columns, here = _columns(source, stride, j, length), _column(table, j)
            for k in range(LANES):
                if j + k < stop:
                    prefetch(soon, (j + k) * LANES)
                    x, last_d = columns[k], d
                    d = (x - before) + decay * before
                    y = d - splat(here[CARRY * WIDTH + k]) * last_d
                    before, e = x, y - splat(here[GAIN * WIDTH + k]) * e
                    z = splat(here[WEIGHT * WIDTH + k]) * e
                    total = total + z * (load(partner, (j + k) * LANES) if paired else z)
        total = keep_first(total, lanes)
    return total


@inlined
def along_with_slope(
    source: Pointer, bundle: Bundle, table: Pointer, out: Pointer, keep: bool
) -> tuple[Vector, Vector]:
    """Lane sums of z² and of z times its slope. If `keep`, z goes to `out`, as a `partner`."""
    stride, skip, overlap, length, live = bundle
    total = product = before = d = e = f = splat(0.0)
    decay = splat(table[DECAY * WIDTH])
    for start, stop, lanes in ((0, skip, 0), (skip, overlap, 1), (overlap, length, live)):
        for j in range(start, stop, LANES):
            columns, here = _columns(source, stride, j, length), _column(table, j)
            for k in range(LANES):
                if j + k < stop:
                    x, last_d, gain = columns[k], d, splat(here[GAIN * WIDTH + k])
                    push = splat(here[DRIVE * WIDTH + k]) * d
                    f = (push - splat(here[GAIN_SLOPE * WIDTH + k]) * e) - gain * f
                    d = (x - before) + decay * before
                    before, e = x, (d - splat(here[CARRY * WIDTH + k]) * last_d) - gain * e
                    weight = splat(here[WEIGHT * WIDTH + k])
                    z, slope = weight * e, weight * (f + splat(here[WEIGHT_SLOPE * WIDTH + k]) * e)
                    total, product = total + z * z, product + z * slope
                    if keep:
                        store(out, (j + k) * LANES, z)
        total, product = keep_first(total, lanes), keep_first(product, lanes)
    return total, product
