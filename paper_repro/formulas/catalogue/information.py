"""Sections 5 and 6: Theorems 8 and 9, and Lemmas A.5–A.7."""

import math
from dataclasses import replace
from typing import Any

from paper_repro.formulas.catalogue.combining import column
from paper_repro.formulas.statement import Statement
from paper_repro.oracle.information import information_from_traces
from paper_repro.paper import information, scale, trace_expansions

# No closed form is known to us for the trace of a square, so it is always dense.
_LARGEST_SQUARE = 300


def _exact_information(at: Any) -> Any:
    traces = [axis.derivative_traces() for axis in at.axes]
    return information_from_traces(at.phi, at.theta, (at.n,) * at.d, traces)


def _printed_information(at: Any) -> list[list[Any]]:
    """Ordered (φ, θ₁, …, θ_d). Between two θ the paper gives only an order, so those are 0."""
    mixed = [information.phi_theta(at.phi, theta, at.n, at.d) for theta in at.theta]
    rows = [[information.phi_phi(at.phi, at.n, at.d), *mixed]]
    for t, theta in enumerate(at.theta):
        row = [0] * len(at.theta)
        row[t] = information.theta_theta(theta, at.n, at.d)
        rows.append([mixed[t], *row])
    return rows


_MATRIX = Statement(
    "theorem-8",
    "The Fisher information",
    left="I",
    printed=_printed_information,
    exact=lambda at: _exact_information(at).tolist(),
    arguments=("phi", "theta", "n"),
    remainder="n^{d-2}",
    per_axis=True,
)
_THEOREM_8 = [
    _MATRIX,
    replace(
        _MATRIX,
        id="theorem-8/phi-phi",
        title="On φ",
        left=r"I_{\phi\phi}",
        printed=lambda at: information.phi_phi(at.phi, at.n, at.d),
        exact=lambda at: _exact_information(at)[0, 0],
        remainder="",
    ),
    replace(
        _MATRIX,
        id="theorem-8/theta-theta",
        title="On each θ",
        left=r"I_{\theta_t\theta_t}",
        printed=lambda at: information.theta_theta(at.theta_t, at.n, at.d),
        exact=lambda at: _exact_information(at)[at.t, at.t],
        arguments=("phi", "theta", "n", "t"),
        where="n >= 2 and 1 <= t <= d",
        defaults={"phi": "1", "t": "1"},
    ),
    replace(
        _MATRIX,
        id="theorem-8/phi-theta",
        title="Between φ and θ",
        left=r"I_{\phi\theta_t}",
        printed=lambda at: information.phi_theta(at.phi, at.theta_t, at.n, at.d),
        exact=lambda at: _exact_information(at)[0, at.t],
        arguments=("phi", "theta", "n", "t"),
        where="n >= 2 and 1 <= t <= d",
        defaults={"t": "1"},
    ),
    replace(
        _MATRIX,
        id="theorem-8/mixed-theta",
        title="Between the θ of two axes",
        left=r"I_{\theta_s\theta_t}",
        printed=lambda at: 0,
        exact=lambda at: _exact_information(at)[at.s, at.t],
        arguments=("phi", "theta", "n", "s", "t"),
        where="n >= 2 and 1 <= s <= d and 1 <= t <= d and s != t",
        defaults={"phi": "1", "s": "1", "t": "2"},
    ),
]


def _inverse_curvature(at: Any) -> Any:
    traces = at.truth.derivative_traces()
    return (2 * traces.first_squared - traces.second) / at.n


_DERIVATIVES = [
    Statement(
        "lemma-A.6/first-derivative",
        "First derivative",
        left=r"\frac1n\mathrm{tr}\bigl[(\partial_\theta R_{\theta,n}^{-1})R_{\theta,n}\bigr]",
        printed=lambda at: trace_expansions.lemma_a6_first(at.theta, at.n),
        exact=lambda at: -at.truth.derivative_traces().first / at.n,
        remainder="n^{-2}",
    ),
    Statement(
        "lemma-A.6/second-derivative",
        "Second derivative",
        left=r"\frac1n\mathrm{tr}\bigl[(\partial_\theta^2R_{\theta,n}^{-1})R_{\theta,n}\bigr]",
        printed=lambda at: trace_expansions.lemma_a6_second(at.theta, at.n),
        exact=_inverse_curvature,
        remainder="n^{-2}",
    ),
]
_LEMMAS = [
    Statement(
        "lemma-A.5",
        "The trace under a misspecified θ",
        left=r"\frac1n\mathrm{tr}(R_{\theta,n}^{-1}R_{\tilde\theta,n})",
        printed=lambda at: trace_expansions.lemma_a5(at.p.w, at.rho, at.n),
        exact=lambda at: at.truth.ratio_trace(at.theta_tilde) / at.n,
        arguments=("theta", "theta_tilde", "n"),
        remainder="n^{-2}",
    ),
    column("lemma-A.6", "Traces of the derivatives of the inverse", *_DERIVATIVES),
    *_DERIVATIVES,
    Statement(
        "lemma-A.7",
        "The trace of the square stays bounded",
        left=r"\frac1n\mathrm{tr}\bigl[(R_{\theta,n}^{-1}R_{\tilde\theta,n})^2\bigr]",
        printed=lambda at: 0,
        exact=lambda at: at.truth.squared_ratio_trace(at.theta_tilde) / at.n,
        arguments=("theta", "theta_tilde", "n"),
        remainder="1",
        largest_exact_n=_LARGEST_SQUARE,
        route="dense",
    ),
]


def _mean(at: Any) -> Any:
    """A quadratic form X′AX has the mean tr(AΣ), which factorises over the axes."""
    return math.prod(
        at.phi * (axis.theta / theta) ** 3 * axis.ratio_trace(theta) / at.n
        for axis, theta in zip(at.assumed_axes, at.theta, strict=True)
    )


def _variance(at: Any) -> Any:
    """Its variance is 2 tr((AΣ)²)."""
    return 2 * math.prod(
        at.phi**2 * (axis.theta / theta) ** 6 * axis.squared_ratio_trace(theta) / at.n**2
        for axis, theta in zip(at.assumed_axes, at.theta, strict=True)
    )


_MEAN = Statement(
    "theorem-9/mean",
    "The mean",
    left=r"E\,T_{\tilde\theta}",
    printed=lambda at: scale.limiting_mean(at.phi, at.d),
    exact=_mean,
    arguments=("phi", "theta", "theta_tilde", "n"),
    remainder="n^{-1}",
    per_axis=True,
)
_THEOREM_9 = [
    replace(_MEAN, id="theorem-9", title="The scale is estimated consistently with any θ"),
    _MEAN,
    replace(
        _MEAN,
        id="theorem-9/variance",
        title="The variance",
        left=r"\mathrm{Var}\,T_{\tilde\theta}",
        printed=lambda at: 0,
        exact=_variance,
        remainder="n^{-d}",
        largest_exact_n=_LARGEST_SQUARE,
        route="dense",
    ),
]

STATEMENTS = [*_THEOREM_8, *_LEMMAS, *_THEOREM_9]
