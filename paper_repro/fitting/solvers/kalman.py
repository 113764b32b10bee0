"""The Kalman filter of the unit-variance Matérn-3/2 process on a line.

The state is (f, f′/θ), whose stationary covariance is the identity. A covariance is carried as
(p11, p12, p22, determinant): with the determinant at hand no update subtracts nearly equal
numbers, however small θ·gap and the noise are. NaN marks a point that is not observed.

Complex θ and noise ratio are allowed: the imaginary parts then carry derivatives that are exact
to rounding (the complex-step method).
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from paper_repro.array_types import Array
from paper_repro.field.compiling import inlined, kernel

Scalar = Any  # float or complex
Scalars = tuple[Scalar, ...]

COMPLEX_STEP = 1e-80
ONES = np.empty(0)  # stands for an array of ones, of any length


@inlined
def _transition(w: Scalar) -> Scalars:
    """Over a step w = θ·gap: e^(−w), 1 − (1 + w)e^(−w) and the variance that f gains."""
    u = np.exp(-w)
    if w.real > 0.25:
        return u, 1 - (1 + w) * u, 1 - (1 + 2 * w * (1 + w)) * u * u
    # Both are tails of the exponential series, which cancel if taken as differences.
    tail = double_tail = 1 + 0 * w
    for k in range(16, 2, -1):
        tail = 1 + tail * w * (1 / k)
        double_tail = 1 + double_tail * w * (2 / (k + 1))
    return u, tail * u * w * w * 0.5, double_tail * u * u * w * w * w * (4 / 3)


@inlined
def _advance_covariance(p: Scalars, w: Scalar, u: Scalar, q11: Scalar) -> Scalars:
    a, b, d = (1 + w) * u, w * u, (1 - w) * u  # the transition matrix is [[a, b], [−b, d]]
    q12, q22 = 2 * b * b, q11 + 4 * b * u
    p11 = a * a * p[0] + 2 * a * b * p[1] + b * b * p[2]
    p12 = -a * b * p[0] + (a * d - b * b) * p[1] + b * d * p[2]
    p22 = b * b * p[0] - 2 * b * d * p[1] + d * d * p[2]
    mixed = p11 * q22 + p22 * q11 - 2 * p12 * q12
    return p11 + q11, p12 + q12, p22 + q22, u * u * u * u * p[3] + mixed + q11 * q22 - q12 * q12


@inlined
def _advance_mean(m: Scalars, w: Scalar, u: Scalar, decay: Scalar) -> Scalars:
    return m[0] + (w * u * m[1] - decay * m[0]), u * ((1 - w) * m[1] - w * m[0])


@inlined
def _observe_covariance(p: Scalars, ratio: Scalar, precision: Scalar) -> Scalars:
    kept = ratio * precision
    return p[0] * kept, p[1] * kept, (p[3] + p[2] * ratio) * precision, p[3] * kept


@inlined
def _observe_mean(m: Scalars, p: Scalars, ratio: Scalar, value: float, pull: Scalar) -> Scalars:
    """`pull` is the innovation over its variance."""
    return value - ratio * pull, m[1] + p[1] * pull


@kernel
def run_filter(
    gaps: Array,
    values: Array,
    regressor: Array,
    noise_shape: Array,
    theta: Scalar,
    ratio: Scalar,
    states: NDArray[Any],
) -> Scalars:
    """With A = R + ratio·diag(noise_shape), y = values and f = regressor: log|A|, y′A⁻¹y, y′A⁻¹f
    and f′A⁻¹f. Either of `regressor` and `noise_shape` may be ONES.

    Unless `states` is empty, its row i receives the covariance and mean of the state at point i
    given the points before it.
    """
    zero = 0 * theta
    p: Scalars = (zero + 1, zero, zero + 1, zero + 1)
    data: Scalars = (zero, zero)
    trend: Scalars = (zero, zero)
    log_det = data_data = data_trend = trend_trend = w = u = decay = q11 = zero
    product, gap = zero + 1, -1.0
    for i in range(len(values)):
        if i > 0:
            if gaps[i - 1] != gap:
                gap = gaps[i - 1]
                w = theta * gap
                u, decay, q11 = _transition(w)
            p = _advance_covariance(p, w, u, q11)
            data, trend = _advance_mean(data, w, u, decay), _advance_mean(trend, w, u, decay)
        if len(states):
            states[i, 0], states[i, 1], states[i, 2], states[i, 3] = p
            states[i, 4], states[i, 5] = data
        if np.isnan(values[i]):
            continue
        noise = ratio * noise_shape[i] if len(noise_shape) else ratio
        level = regressor[i] if len(regressor) else 1.0
        precision = 1 / (p[0] + noise)
        data_error, trend_error = values[i] - data[0], level - trend[0]
        data_data += data_error * data_error * precision
        data_trend += data_error * trend_error * precision
        trend_trend += trend_error * trend_error * precision
        product *= precision  # logarithms are slow, so take one only before the product overflows
        if not 1e-100 < product.real < 1e100:
            log_det, product = log_det - np.log(product), zero + 1
        data = _observe_mean(data, p, noise, values[i], data_error * precision)
        trend = _observe_mean(trend, p, noise, level, trend_error * precision)
        p = _observe_covariance(p, noise, precision)
    return log_det - np.log(product), data_data, data_trend, trend_trend


def predicted_states(
    gaps: Array, values: Array, theta: Scalar, ratio: Scalar, noise_shape: Array = ONES
) -> NDArray[Any]:
    """Rows p11, p12, p22, determinant, m1, m2 of each point's state given the earlier points."""
    states = np.empty((len(values), 6), dtype=type(theta))
    gaps, values, noise_shape = map(np.ascontiguousarray, (gaps, values, noise_shape))
    run_filter(gaps, values, ONES, noise_shape, theta, ratio, states)
    return states.T


@inlined
def _steps(gaps: Array, theta: float) -> Array:
    """Row i holds w and its `_transition` from point i − 1 to point i; row 0 stands still."""
    steps = np.empty((len(gaps) + 1, 4))
    steps[0] = 0.0, 1.0, 0.0, 0.0
    for i in range(len(gaps)):
        if i > 0 and gaps[i] == gaps[i - 1]:
            steps[i + 1] = steps[i]
        else:
            steps[i + 1, 0] = theta * gaps[i]
            steps[i + 1, 1], steps[i + 1, 2], steps[i + 1, 3] = _transition(theta * gaps[i])
    return steps


@kernel
def leave_one_out(gaps: Array, lines: Array, theta: float, noise: Array) -> tuple[Array, Array]:
    """For each row y of `lines`: the errors (A⁻¹y)ᵢ/(A⁻¹)ᵢᵢ of predicting a point from the others,
    and their variances 1/(A⁻¹)ᵢᵢ, where A = R + diag(that row of `noise`). NaN stays NaN.

    The backward pass is the disturbance smoother (de Jong 1989): r and its variance n sum up what
    the later innovations say about the state.
    """
    steps, errors, variances = _steps(gaps, theta), np.empty_like(lines), np.empty_like(lines)
    gains = np.empty((lines.shape[1], 2))
    for k, values in enumerate(lines):
        p: Scalars = (1.0, 0.0, 1.0, 1.0)
        m: Scalars = (0.0, 0.0)
        for i, value in enumerate(values):
            w, u, decay, q11 = steps[i, 0], steps[i, 1], steps[i, 2], steps[i, 3]
            p, m = _advance_covariance(p, w, u, q11), _advance_mean(m, w, u, decay)
            if np.isnan(value):
                continue
            precision = 1 / (p[0] + noise[k, i])
            errors[k, i], variances[k, i] = (value - m[0]) * precision, precision
            gains[i, 0], gains[i, 1] = p[0] * precision, p[1] * precision
            m = _observe_mean(m, p, noise[k, i], value, errors[k, i])
            p = _observe_covariance(p, noise[k, i], precision)
        r1 = r2 = n11 = n12 = n22 = 0.0
        for i in range(len(values) - 1, -1, -1):
            if np.isnan(values[i]):
                errors[k, i] = variances[k, i] = np.nan
            else:
                pull, precision, g1, g2 = errors[k, i], variances[k, i], gains[i, 0], gains[i, 1]
                diagonal = precision + g1 * g1 * n11 + 2 * g1 * g2 * n12 + g2 * g2 * n22
                errors[k, i], variances[k, i] = (pull - g1 * r1 - g2 * r2) / diagonal, 1 / diagonal
                kept = noise[k, i] * precision  # 1 − g1, without cancellation
                r1 = pull + kept * r1 - g2 * r2
                n11 = precision + kept * kept * n11 - 2 * kept * g2 * n12 + g2 * g2 * n22
                n12 = kept * n12 - g2 * n22
            w, u = steps[i, 0], steps[i, 1]
            a, b, d = (1 + w) * u, w * u, (1 - w) * u
            r1, r2 = a * r1 - b * r2, b * r1 + d * r2
            n11, n12, n22 = (
                a * a * n11 - 2 * a * b * n12 + b * b * n22,
                a * b * n11 + (a * d - b * b) * n12 - b * d * n22,
                b * b * n11 + 2 * b * d * n12 + d * d * n22,
            )
    return errors, variances
