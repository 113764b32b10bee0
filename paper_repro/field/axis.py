"""The factor of one axis' correlation matrix R, in O(1) for any length.

With w = θ·spacing, u = exp(−w) and 0-based positions, the innovations e of a series x are

    d[i] = x[i] − u·x[i−1],    e[i] = d[i] − carry[i]·d[i−1] − gain[i]·e[i−1],

where carry is 0, w·u, u, u, … They are independent, with variances v[i]; docs/numerics.md has
the derivation. Every coefficient has reached its limit within WIDTH positions. A "slope" is a
derivative with respect to log w, taken of R/w³: that is how θ enters the covariance (3), and it
leaves no large terms to cancel.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from paper_repro.array_types import Array
from paper_repro.field.compiling import inlined, kernel

WIDTH = 40
SMALLEST_STEP = 1e-60  # w⁴ must not underflow

# The rows of an axis' table, each indexed by position.
(
    DECAY,  # 1 − u
    CARRY,
    GAIN,
    VARIANCE,
    WEIGHT,  # √(v[n−1]/v[i]): at most 1, so that many axes cannot overflow
    DRIVE,  # the slope of e[i] is drive[i]·d[i−1] − gain_slope[i]·e[i−1] − gain[i]·(that of e[i−1])
    GAIN_SLOPE,
    WEIGHT_SLOPE,  # of log weight
) = range(8)
ROWS = 8


class Factors(NamedTuple):
    """Tables and scalar summaries of several axes; the first index of each is the axis."""

    tables: Array
    log_det: Array  # log |R|
    log_unit: Array  # log v[n−1], the variance of a weighted innovation
    mean_slope: Array  # tr(C⁻¹C′)/n, for C = R/w^2α
    spread: Array  # tr((C⁻¹C′)²)/n − mean_slope²
    log_noise_gain: Array  # log(tr(R⁻¹)/n), to a few per cent


def factorise(steps: Sequence[float] | Array, lengths: Sequence[int]) -> Factors:
    """Factor R for each pair of w = θ·spacing and axis length."""
    if min(steps) < SMALLEST_STEP:
        raise ValueError(
            f"theta × spacing is {min(steps):.3g}; float64 cannot go below {SMALLEST_STEP:g}"
        )
    tables = np.zeros((len(steps), ROWS, WIDTH))
    summaries = np.empty((5, len(steps)))
    _factorise(np.array(steps, dtype=float), np.array(lengths, dtype=float), tables, summaries)
    return Factors(tables, *summaries)


@inlined
def _moments(w: float) -> tuple[float, float, float, float, float]:
    """v[1], γ₀ = 2u²(sinh 2w − 2w), γ₁ = 2u²(w cosh w − sinh w), and slopes of log(γ/w³)."""
    u = math.exp(-w)
    if w >= 1.0:
        gamma_0 = 1.0 - u * u * (u * u + 4.0 * w)
        bracket = (w - 1.0) + (w + 1.0) * u * u
        slope_0 = 2.0 * w * ((1.0 - u * u) * (1.0 - u * u) - gamma_0) / gamma_0 - 3.0
        slope_1 = w * (w * (1.0 - u * u) / bracket - 2.0) - 3.0
        return 1.0 - (1.0 + w) * u * (1.0 + w) * u, gamma_0, u * bracket, slope_0, slope_1
    # The closed forms cancel for small w; these series have positive terms only.
    sum_0 = sum_1 = derivative_0 = derivative_1 = excess = 0.0
    term, power = 1.0 / 6.0, 8.0  # w^k/(k+3)! and 2^(k+3)
    for k in range(0, 28, 2):
        sum_0 += power * term
        sum_1 += (k + 2) * term
        derivative_0 += k * power * term
        derivative_1 += k * (k + 2) * term
        excess += (k + 3 + w) * term  # (exp(w) − 1 − w)/w²
        term *= w * w / ((k + 4) * (k + 5))
        power *= 4.0
    gap, scale = u * w * w * excess, 2.0 * u * u * w * w * w
    slope_0, slope_1 = derivative_0 / sum_0 - 2.0 * w, derivative_1 / sum_1 - 2.0 * w
    return gap * (2.0 - gap), scale * sum_0, scale * sum_1, slope_0, slope_1


@inlined
def _fill_table(w: float, last: int, table: Array) -> None:
    u, decay = math.exp(-w), -math.expm1(-w)
    variance, gamma_0, gamma_1, slope_0, slope_1 = _moments(w)
    slope = 2.0 * w * w * (1.0 + w) * u * u / variance - 3.0  # of log(v/w³)
    table[VARIANCE, 0], table[WEIGHT_SLOPE, 0] = 1.0, 1.5
    table[VARIANCE, 1], table[WEIGHT_SLOPE, 1] = variance, -0.5 * slope
    table[CARRY, 1], table[DRIVE, 1] = w * u, w * w * u
    for i in range(2, WIDTH):
        gain = gamma_1 / variance
        table[GAIN, i], table[GAIN_SLOPE, i] = gain, gain * (slope_1 - slope)
        variance = gamma_0 - gamma_1 * gain
        slope = (gamma_0 * slope_0 - gamma_1 * gain * (2.0 * slope_1 - slope)) / variance
        table[VARIANCE, i], table[WEIGHT_SLOPE, i] = variance, -0.5 * slope
        table[CARRY, i], table[DRIVE, i] = u, 2.0 * w * u
    for i in range(WIDTH):
        table[DECAY, i] = decay
        table[WEIGHT, i] = math.sqrt(table[VARIANCE, last] / table[VARIANCE, i])


@kernel
def _factorise(steps: Array, lengths: Array, tables: Array, summaries: Array) -> None:
    for axis in range(steps.size):
        w = min(steps[axis], 800.0)  # from here on u is 0, and R the identity
        n, table = lengths[axis], tables[axis]
        last = int(min(n, float(WIDTH))) - 1
        _fill_table(w, last, table)
        u = math.exp(-w)
        final_slope = -2.0 * table[WEIGHT_SLOPE, last]
        variance_of_d = table[VARIANCE, 1] + w * u * w * u
        # The slope f of an innovation is a combination of earlier cells: track E f² and E f·d.
        square = cross = 0.0
        log_det = offset = offset_square = drift = noise = 0.0
        for i in range(last + 1):
            count = n - last if i == last else 1.0
            variance, gain = table[VARIANCE, i], table[GAIN, i]
            drive, shift = table[DRIVE, i], table[GAIN_SLOPE, i]
            if i == 1:
                square, cross = drive * drive, drive * w * u
                noise += (2.0 - variance) / variance
            elif i > 1:
                before = table[VARIANCE, i - 1]
                square = gain * gain * square + shift * before * (shift - 2.0 * drive)
                square += drive * (drive * variance_of_d - 2.0 * gain * cross)
                cross = drive * (u * variance_of_d + gain * before) - gain * u * cross
                cross -= shift * (u + gain) * before
                second = 2.0 * u + gain  # the filter's impulse response: 1, −second, third, …
                third = u * u + gain * second
                energy = 1.0 + second * second + third * third / (1.0 - gain * gain)
                noise += count * energy / variance
            # log v loses its digits where v is nearly 1, so take it from 1 − v there.
            rest = (1.0 + w) * u * (1.0 + w) * u
            if i > 1:
                rest = u * u * (u * u + 4.0 * w) + gain * gain * table[VARIANCE, i - 1]
            if i > 0:
                log_det += count * (math.log1p(-rest) if w >= 1.0 else math.log(variance))
            deviation = -2.0 * table[WEIGHT_SLOPE, i] - final_slope
            offset += deviation / n
            offset_square += deviation * deviation / n
            drift += 2.0 * (count / n) * square / variance
        summaries[0, axis] = log_det
        summaries[1, axis] = math.log(table[VARIANCE, last])
        summaries[2, axis] = final_slope + offset
        summaries[3, axis] = drift + (offset_square - offset * offset)
        summaries[4, axis] = math.log((1.0 + noise) / n)
