"""The kernels of the Kalman filter and smoother of any order, in square-root form.

Before its point is observed, the state is m + L·ξ, with L lower triangular and ξ standard normal.
The field is the first entry of the state, so an observation only shrinks ξ₀. A step rotates ξ and
the new noise into the next ξ and a remainder that no later point sees. The smoother undoes these
rotations. No covariance is subtracted or inverted, so tiny and very uneven steps cost no digits.

Arrays of values have a row per point and a column per series.
"""

from typing import NamedTuple

import numpy as np

from paper_repro.array_types import Array
from paper_repro.field.compiling import kernel
from paper_repro.field.state_space import FAR, Matrix, fill_noise, fill_transition


class Filter(NamedTuple):
    """What does not depend on the values. The first index of each array is the point."""

    transitions: Matrix  # the first row of the A that leads here; A is constant along diagonals
    gains: Matrix  # the change of the state's mean per unit of prediction error
    deviations: Matrix  # of the prediction error; infinite at a point that is not observed
    kept: Matrix  # the factor by which the observation shrinks ξ₀
    roots: Matrix  # L. This and the next are empty unless they were asked for
    rotations: Matrix  # the previous point's ξ, from this point's ξ and the remainder


@kernel
def fill_cholesky(matrix: Matrix, root: Matrix) -> None:
    """The lower triangle of `root`. A pivot that has underflowed gives a column of zeros."""
    for j in range(len(matrix)):
        for i in range(j, len(matrix)):
            rest = matrix[i, j]
            for k in range(j):
                rest -= root[i, k] * root[j, k]
            if i == j:
                root[j, j] = np.sqrt(rest) if rest.real > 1e-290 else 0
            else:
                root[i, j] = rest / root[j, j] if root[j, j].real > 0 else 0


@kernel
def _triangularise(wide: Matrix, rows: int) -> None:
    """Rotate pairs of columns until the first `rows` rows are lower triangular."""
    for i in range(rows):
        for j in range(i + 1, wide.shape[1]):
            length = np.sqrt(wide[i, i] * wide[i, i] + wide[i, j] * wide[i, j])
            if length.real == 0 or (wide[i, j] == 0 and wide[i, i].real > 0):
                continue
            cosine, sine = wide[i, i] / length, wide[i, j] / length
            wide[i, i], wide[i, j] = length, 0
            for k in range(i + 1, len(wide)):
                left, right = wide[k, i], wide[k, j]
                wide[k, i], wide[k, j] = cosine * left + sine * right, cosine * right - sine * left


@kernel
def run_covariances(steps: Matrix, noise: Matrix, order: int, for_smoothing: bool) -> Filter:
    """`steps` is θ times the gaps. `noise` is each point's variance: infinite if not observed."""
    n, dtype = len(noise), steps.dtype
    stored = n if for_smoothing else 0
    result = Filter(
        np.zeros((n, order), dtype),
        np.zeros((n, order), dtype),
        np.full(n, np.inf, dtype),
        np.ones(n, dtype),
        np.empty((stored, order, order), dtype),
        np.empty((stored, order, 2 * order), dtype),
    )
    transition, covariance = np.zeros((order, order), dtype), np.zeros((order, order), dtype)
    root, noise_root = np.zeros((order, order), dtype), np.zeros((order, order), dtype)
    # [A·L, √Q], and for smoothing [I, 0] below it, which records the rotations.
    wide = np.zeros((2 * order if for_smoothing else order, 2 * order), dtype)
    far = np.full(1, FAR, dtype)[0]
    for i in range(n):
        if i < 2 or steps[i - 1] != steps[i - 2]:
            w = steps[i - 1] if i and steps[i - 1].real < FAR else far
            fill_transition(w, transition)
            fill_noise(w, covariance)
            fill_cholesky(covariance, noise_root)
        wide.fill(0)
        for a in range(order):
            result.transitions[i, a] = transition[0, a]
            for b in range(order):
                wide[a, order + b] = noise_root[a, b]
                for k in range(max(a, b), order):
                    wide[a, b] += transition[a, k] * root[k, b]
            if for_smoothing:
                wide[order + a, a] = 1
        _triangularise(wide, order)
        for a in range(order):
            for b in range(order):
                root[a, b] = wide[a, b]
                if for_smoothing:
                    result.roots[i, a, b] = wide[a, b]
                    result.rotations[i, a, b] = wide[order + a, b]
                    result.rotations[i, a, order + b] = wide[order + a, order + b]
        if noise[i].real < np.inf and (root[0, 0] + noise[i]).real > 0:
            prior = root[0, 0]
            variance = prior * prior + noise[i]
            result.deviations[i], result.kept[i] = np.sqrt(variance), np.sqrt(noise[i] / variance)
            for a in range(order):
                result.gains[i, a] = root[a, 0] * prior / variance
                root[a, 0] *= result.kept[i]
    return result


@kernel
def run_means(model: Filter, series: Matrix, colours: bool, states: Matrix) -> None:
    """Replace values by their standardised innovations, or with `colours` do the reverse.

    Unless `states` is empty, it receives the mean of each state given the points up to its own.
    """
    order, count = model.gains.shape[1], series.shape[1]
    mean, errors = np.zeros((order, count), series.dtype), np.zeros(count, series.dtype)
    for i in range(len(series)):
        for a in range(order):
            for b in range(a, order):
                weight, kept = model.transitions[i, b - a], 1.0 if b > a else 0.0
                for k in range(count):
                    mean[a, k] = kept * mean[a, k] + weight * mean[b, k]
        deviation = model.deviations[i]
        for k in range(count):
            if deviation.real == np.inf:
                errors[k] = series[i, k] = 0
            elif colours:
                errors[k] = deviation * series[i, k]
                series[i, k] = mean[0, k] + errors[k]
            else:
                errors[k] = series[i, k] - mean[0, k]
                series[i, k] = errors[k] / deviation
        for a in range(order):
            for k in range(count):
                mean[a, k] += model.gains[i, a] * errors[k]
            if len(states):
                for k in range(count):
                    states[i, a, k] = mean[a, k]


@kernel
def _add_product(matrix: Array, first_column: int, vectors: Array, total: Array) -> None:
    """Add to `total` the square block of `matrix` at this column, times `vectors`."""
    for a in range(len(total)):
        for b in range(len(vectors)):
            weight = matrix[a, first_column + b]
            for k in range(total.shape[1]):
                total[a, k] += weight * vectors[b, k]


@kernel
def run_backwards(model: Filter, innovations: Array, remainders: Array, states: Array) -> None:
    """Add to the filtered `states` what the later innovations say about them.

    With `remainders` empty, that gives the smoothed means. With standard normals of the shape of
    `states`, it gives draws.
    """
    n, order, count = states.shape
    whitened, earlier = np.zeros((order, count)), np.zeros((order, count))
    if len(remainders):
        whitened += remainders[0]
    for i in range(n - 1, -1, -1):
        for k in range(count):
            whitened[0, k] *= model.kept[i]
        _add_product(model.roots[i], 0, whitened, states[i])
        for k in range(count):
            whitened[0, k] += model.roots[i, 0, 0] / model.deviations[i] * innovations[i, k]
        earlier.fill(0)
        _add_product(model.rotations[i], 0, whitened, earlier)
        if len(remainders):
            _add_product(model.rotations[i], order, remainders[i], earlier)
        whitened, earlier = earlier, whitened


@kernel
def pair_roots(model: Filter) -> Array:
    """For each gap, a G such that G·G′ is the covariance of the states at its ends, given all."""
    n, order = model.gains.shape
    pairs = np.zeros((n - 1, 2 * order, 2 * order))
    wide = np.eye(order, 2 * order)  # a root of the covariance of ξ
    later = np.zeros((order, order))
    for i in range(n - 1, -1, -1):
        for b in range(2 * order):
            wide[0, b] *= model.kept[i]
        if i < n - 1:
            _add_product(model.roots[i], 0, wide, pairs[i, :order])
        if i == 0:
            break
        _triangularise(wide, order)
        for a in range(order):
            for b in range(order):
                later[a, b], wide[a, b] = wide[a, b], 0
                wide[a, order + b] = model.rotations[i, a, order + b]
        _add_product(model.roots[i], 0, later, pairs[i - 1, order:, :order])
        _add_product(model.rotations[i], 0, later, wide[:, :order])
    return pairs


@kernel
def leave_one_out(model: Filter, innovations: Array) -> tuple[Array, Array]:
    """The errors of predicting each point from the others, and their variances.

    A change to one value moves its own innovation, and the next state's ξ by `effect`. `score`, and
    a root of its covariance, sum up how the later innovations respond to that ξ. Unobserved points
    get NaN.
    """
    (n, count), order = innovations.shape, model.gains.shape[1]
    errors, variances = np.empty((n, count)), np.empty(n)
    score, earlier, effect = np.zeros((order, count)), np.zeros((order, count)), np.zeros(order)
    root, wide = np.zeros((order, order)), np.zeros((order, order + 1))
    for i in range(n - 1, -1, -1):
        own = 1 / model.deviations[i]
        precision = own * own
        for a in range(order if i < n - 1 else 0):
            shift = 0.0
            for b in range(a, order):
                shift += model.transitions[i + 1, b - a] * model.gains[i, b]
            for b in range(a):
                shift -= model.roots[i + 1, a, b] * effect[b]
            effect[a] = shift / model.roots[i + 1, a, a]
        for k in range(count):
            errors[i, k] = own * innovations[i, k]
        for a in range(order):
            for k in range(count):
                errors[i, k] -= effect[a] * score[a, k]
            response = 0.0
            for b in range(order):
                response += effect[b] * root[b, a]
            precision += response * response
        variances[i] = 1 / precision if own else np.nan
        for k in range(count):
            errors[i, k] *= variances[i]

        if i < n - 1:
            rotation = model.rotations[i + 1]
            earlier.fill(0)
            _add_product(rotation, 0, score, earlier)
            score, earlier = earlier, score
            wide.fill(0)
            _add_product(rotation, 0, root, wide[:, :order])
        share = model.roots[i, 0, 0] * own
        for k in range(count):
            score[0, k] = model.kept[i] * score[0, k] + share * innovations[i, k]
        for a in range(order):
            wide[0, a] *= model.kept[i]
        wide[0, order] = share
        _triangularise(wide, order)
        for a in range(order):
            for b in range(order):
                root[a, b] = wide[a, b]
    return errors, variances
