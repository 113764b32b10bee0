"""The Fisher information of the field on a grid, in ball arithmetic.

For a centred Gaussian vector it is ½ tr(Σ⁻¹ ∂_aΣ Σ⁻¹ ∂_bΣ), ordered (φ, θ_1, …, θ_d).
"""

from collections.abc import Sequence
from functools import cache
from itertools import product
from math import prod
from typing import Any

from flint import arb, arb_mat, arb_series, ctx

from paper_repro.oracle.matrices import correlation
from paper_repro.oracle.traces import BITS, DerivativeTraces, derivative_traces


def covariance(parameters: Sequence[Any], shape: Sequence[int]) -> list[list[Any]]:
    """Σ over all the sites, from (3). The parameters (φ, θ_1, …) are balls or power series."""
    phi, *theta = parameters
    by_axis = [
        [
            arb.pi() * phi / (2 * value**3) * correlation(value / n, (-value / n).exp(), lag)
            for lag in range(n)
        ]
        for value, n in zip(theta, shape, strict=True)
    ]
    sites = list(product(*map(range, shape)))
    return [
        [prod(lags[abs(i - j)] for lags, i, j in zip(by_axis, x, y, strict=True)) for y in sites]
        for x in sites
    ]


def covariance_jets(
    parameters: Sequence[float], shape: Sequence[int], moving: int
) -> list[list[arb_series]]:
    """Σ as a series through second order in the step of one parameter."""
    jets = [arb_series([x, int(index == moving)], prec=3) for index, x in enumerate(parameters)]
    return covariance(jets, shape)


@cache
def dense_information(phi: float, theta: tuple[float, ...], shape: tuple[int, ...]) -> arb_mat:
    """From the covariance of all the sites at once, so for small grids only."""
    parameters = (phi, *theta)
    with ctx.workprec(2 * BITS):
        precision = arb_mat(covariance([arb(x) for x in parameters], shape)).inv()
        scores = [
            precision
            * arb_mat([[jet[1] for jet in row] for row in covariance_jets(parameters, shape, a)])
            for a in range(len(parameters))
        ]
        return arb_mat([[(left * right).trace() / 2 for right in scores] for left in scores])


def information(phi: float, theta: Sequence[float], shape: Sequence[int]) -> arb_mat:
    """The same from one dense matrix per axis."""
    with ctx.workprec(BITS):
        traces = [derivative_traces(value, n) for value, n in zip(theta, shape, strict=True)]
        return information_from_traces(phi, theta, shape, traces)


def information_from_traces(
    phi: Any, theta: Sequence[Any], shape: Sequence[int], by_axis: Sequence[DerivativeTraces]
) -> arb_mat:
    """At the working precision.

    Σ⁻¹ ∂Σ/∂θ_t acts as R_t⁻¹R_t′ − 3/θ_t on axis t and as the identity on the others, and
    Σ⁻¹ ∂Σ/∂φ is d/φ. The trace of a product over different axes factorises.
    """
    means = [len(shape) / arb(phi)]
    mean_squares = [means[0] ** 2]
    for value, n, traces in zip(theta, shape, by_axis, strict=True):
        shift = 3 / arb(value)
        means.append(traces.first / n - shift)
        mean_squares.append((traces.first_squared - 2 * shift * traces.first) / n + shift**2)
    indices = range(len(means))
    moments = [
        [mean_squares[a] if a == b else means[a] * means[b] for b in indices] for a in indices
    ]
    return arb_mat(moments) * prod(shape) / 2
