"""The field between two points of an axis, from the states at those points.

The process is Markov, so the states at the ends of a gap are all that the data say about its
inside. The work for a target therefore does not depend on the length of the axis.
"""

from functools import cache
from math import comb

import numpy as np

from paper_repro.array_types import Array, Indices
from paper_repro.field.compiling import kernel
from paper_repro.field.state_space import FAR, fill_noise, fill_transition
from paper_repro.fitting.solvers.square_root import fill_cholesky


@cache
def reversal(order: int) -> Array:
    """The state of the process run backwards, from its state: 1 − D is 2 − (1 + D)."""
    rows = range(order)
    return np.array([[comb(a, b) * 2.0 ** (a - b) * (-1) ** b for b in rows] for a in rows])


@kernel
def gap_whiteners(steps: Array, order: int) -> Array:
    """For each step, the inverse of the Cholesky factor of its Q."""
    whiteners = np.zeros((len(steps), order, order))
    noise, root = np.empty((order, order)), np.zeros((order, order))
    for i, w in enumerate(steps):
        fill_noise(w, noise)
        fill_cholesky(noise, root)
        for a in range(order):
            for b in range(a + 1):
                rest = 1.0 if a == b else 0.0
                for k in range(b, a):
                    rest -= root[a, k] * whiteners[i, k, b]
                whiteners[i, a, b] = rest / root[a, a]
    return whiteners


@kernel
def combine(gaps: Indices, weights: Array, states: Array) -> Array:
    """The weighted sums of the states that `bridge` chose: a row per target."""
    _, order, count = states.shape
    sums = np.zeros((len(gaps), count))
    for m, gap in enumerate(gaps):
        for a in range(2 * order):
            weight, row = weights[m, a], states[gap + a // order, a % order]
            for k in range(count):
                sums[m, k] += weight * row[k]
    return sums


@kernel
def bridge(
    points: Array,
    theta: float,
    whiteners: Array,
    pair_roots: Array,
    reverse: Array,
    lags: tuple[int, ...],
    targets: Array,
) -> tuple[Indices, Array, Array]:
    """Each target's gap, its weights on the two states there, and its conditional variance.

    The field is predicted from the nearer end, and corrected by the surprise in the farther one.
    So a target on a point gets that point's value exactly. Outside the axis there is no correction.
    `lags` has one entry per order, so that Numba compiles each order with its loops unrolled.
    """
    order, last = len(lags), len(points) - 2
    gaps = np.searchsorted(points, targets) - 1
    weights, variances = np.zeros((len(targets), 2 * order)), np.empty(len(targets))
    noise, first, second = (
        np.empty((order, order)),
        np.zeros((order, order)),
        np.zeros((order, order)),
    )
    shared, near, far = np.empty(order), np.empty(order), np.empty(order)
    for m, target in enumerate(targets):
        i = gaps[m] = min(max(gaps[m], 0), last)
        before, after = theta * (target - points[i]), theta * (points[i + 1] - target)
        is_inside = before > 0 and after > 0
        is_backwards = after < before if is_inside else before <= 0
        w = min(abs(min(before, after)), FAR)
        fill_transition(w, first)
        fill_noise(w, noise)
        variance = noise[0, 0]
        for a in range(order):
            near[a], far[a] = first[0, a], 0.0
        if is_inside:
            fill_transition(min(max(before, after), FAR), second)
            for a in range(order):  # the covariance of the field with the farther state
                shared[a] = 0.0
                for b in range(a, order):
                    shared[a] += second[a, b] * noise[b, 0]
            for a in range(order):
                whitened = 0.0
                for b in range(a + 1):
                    whitened += whiteners[i, a, b] * shared[b]
                variance -= whitened * whitened
                for b in range(a + 1):
                    far[b] += whiteners[i, a, b] * whitened
            for a in range(order):  # less the farther state's own prediction
                for k in range(a, order):
                    for b in range(k, order):
                        near[b] -= far[a] * second[a, k] * first[k, b]
        near_is_left = is_backwards != is_inside
        at_near, at_far = (0, order) if near_is_left else (order, 0)
        for a in range(order):
            if not is_backwards:
                weights[m, at_near + a], weights[m, at_far + a] = near[a], far[a]
                continue
            for b in range(a + 1):
                weights[m, at_near + b] += near[a] * reverse[a, b]
                weights[m, at_far + b] += far[a] * reverse[a, b]
        for b in range(2 * order):
            spread = 0.0
            for a in range(2 * order):
                spread += weights[m, a] * pair_roots[i, a, b]
            variance += spread * spread
        variances[m] = min(variance, 1.0)
    return gaps, weights, variances
