"""Warn when the rounding of the data, acting as white noise, moves the answer.

Rounding errors of variance r add r·tr((⊗R)⁻¹) to the quadratic form, on average. If that is a
share ρ of the form, the log-likelihood and the scale estimate move by about ρ√(N/2) + √(2ρ) of
their standard deviations: a bias, and a random cross term.
"""

import math
import warnings
from typing import Any

import numpy as np
from numpy.typing import NDArray

from paper_repro.array_types import Array
from paper_repro.field.compiling import kernel

TOLERATED_SHIFT = 0.1  # standard deviations
LIKELIHOOD_TOLERANCE = 1e-8  # relative
ROUNDING_VARIANCE = 2.0**-104 / 12  # of a float64 between 1 and 2
_MARGIN = 30  # an actual error can be several times its estimate
_SAMPLE_CELLS = 256
_FORMATS = {11: "float16", 24: "float32", 53: "float64"}  # by significant bits


class PrecisionWarning(UserWarning):
    """The field is too smooth for the floating-point format that holds it.

    >>> import warnings
    >>> import paper_repro as pr
    >>> with warnings.catch_warnings(record=True, action="always") as caught:
    ...     x = pr.MaternField(1.0, (1.0, 1.0), smoothness=3.5).sample((500, 500), seed=0)
    >>> caught[0].category is PrecisionWarning
    True
    """


def rounding_shift(
    x: NDArray[Any], log_noise_gain: float, log_variance: float
) -> tuple[float, str]:
    """The expected effect of rounding, in standard deviations, and the format that causes it.

    `log_noise_gain` is log(tr((⊗R)⁻¹)/N), and `log_variance` is log(x′(⊗R)⁻¹x/N) or the model's.
    """
    share, bits = _rounding_share(x, log_noise_gain, log_variance)
    return _shift(share, x.size), _FORMATS[bits]


def _shift(share: float, cells: int) -> float:
    return share * math.sqrt(cells / 2) + math.sqrt(2 * share)


def loses_digits(scatter: float, log_likelihood: float, cells: int) -> bool:
    """Whether an error of about `scatter` may exceed the tolerance.

    The units of the data can bring log L near 0, so it counts as at least 1 for each cell.
    """
    return _MARGIN * scatter > LIKELIHOOD_TOLERANCE * max(abs(log_likelihood), cells)


def likelihood_scatter(x: NDArray[Any], log_noise_gain: float, log_variance: float) -> float:
    """How far log L may scatter between nearby parameters, as whitening rounds to float64 anew."""
    share, bits = _rounding_share(x, log_noise_gain, log_variance)
    return math.sqrt(x.size * min(share * 4.0 ** (bits - 53), 1.0))


def _rounding_share(
    x: NDArray[Any], log_noise_gain: float, log_variance: float
) -> tuple[float, int]:
    """ρ, and the significant bits of the data."""
    sample = x.flat[:: x.size // _SAMPLE_CELLS | 1].astype(np.float64)
    stored_bits = {2: 11, 4: 24}.get(x.itemsize, 53) if x.dtype.kind == "f" else 53
    log_rounding, bits = _log_rounding_variance(sample, stored_bits)
    return math.exp(min(log_rounding + log_noise_gain - log_variance, 200.0)), bits


def warn_at_floor(
    x: NDArray[Any], log_noise_gain: float, log_variance: float, stacklevel: int = 3
) -> float | None:
    """Issue a PrecisionWarning if `rounding_shift` is material.

    Returns None after a warning, and otherwise the ρ of rounding x to float64.
    """
    share, bits = _rounding_share(x, log_noise_gain, log_variance)
    shift, storage = _shift(share, x.size), _FORMATS[bits]
    if shift > TOLERATED_SHIFT:
        remedy = "a coarser grid" if storage == "float64" else "data computed and kept in float64"
        warnings.warn(
            f"{storage} rounding acts as noise on a field this smooth, and moves the likelihood "
            f"and the estimates by roughly {shift:.1g} standard deviations or more; "
            f"use {remedy}, or paper_repro.fit with a noise term",
            PrecisionWarning,
            stacklevel=stacklevel,
        )
        return None
    return share * 4.0 ** (bits - 53)


@kernel
def _log_rounding_variance(sample: Array, bits: int) -> tuple[float, int]:
    """The log of the mean of ulp²/12, and the significant bits that the values really have."""
    top, fits_single, fills_single = -2000, True, 0
    for value in sample:
        if value != 0.0:
            fraction, exponent = math.frexp(value)
            top = max(top, exponent)
            digits = fraction * 2.0**23
            fits_single = fits_single and 2.0 * digits == math.floor(2.0 * digits)
            fills_single += digits != math.floor(digits)
    if bits > 24 and fits_single and fills_single >= 8:
        bits = 24  # float32 values, widened since
    total = 0.0
    for value in sample:
        if value != 0.0:
            total += math.ldexp(1.0, 2 * (math.frexp(value)[1] - top))
    return math.log(total / (12 * sample.size)) + 2 * (top - bits) * math.log(2.0), bits
