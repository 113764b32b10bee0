"""Beyond the paper: the next terms of Theorem 8, and the library's exact information."""

from collections.abc import Callable
from functools import partial

import numpy as np
import sympy
from flint import arb

from paper_repro import MaternField
from paper_repro.oracle.information import dense_information, information
from paper_repro.paper import information as printed
from paper_repro.paper.notation import Number
from paper_repro.sections.fisher_information.claims.comparison import (
    PHI_VALUE,
    order_per_site,
    over_dimensions,
    small_grids,
)
from paper_repro.sections.fisher_information.claims.derivation import (
    PHI,
    THETA_S,
    THETA_T,
    D,
    H,
    information_per_site,
    per_site,
)
from paper_repro.sections.fisher_information.claims.shown import showing_entry
from paper_repro.sections.fisher_information.claims.theorem_8 import (
    exact_entry,
    exact_mixed_entry,
    over_two_axes,
)
from paper_repro.sections.fisher_information.claims.trace_remainder import REMAINDER_ID, with_bound
from paper_repro.verify.evidence import rate
from paper_repro.verify.evidence.branch_free import on_symbols
from paper_repro.verify.model import Check, Evidence, Measurement
from paper_repro.verify.registry import claim, claim_with_parts
from paper_repro.verify.scope import Scope
from paper_repro.verify.settings import Settings

LIBRARY_TOLERANCE = 1e-10


def next_theta_theta(theta: Number, root3: Number) -> Number:
    return -2 * (3 + root3) / (3 * theta)


def next_phi_theta(phi: Number, theta: Number, d: Number, root3: Number) -> Number:
    return d * ((3 + 2 * root3) * theta + 10 * (3 + root3)) / (30 * phi)


def next_mixed_theta(theta_s: Number, theta_t: Number) -> Number:
    return 2 * (theta_s + 2) * (theta_t + 2) / (theta_s * theta_t)


def _theta_theta(phi: Number, s: Number, t: Number, n: Number, d: Number, root3: Number) -> Number:
    return printed.theta_theta(t, n, d) + next_theta_theta(t, root3) * n ** (d - 2)


def _phi_theta(phi: Number, s: Number, t: Number, n: Number, d: Number, root3: Number) -> Number:
    return printed.phi_theta(phi, t, n, d) + next_phi_theta(phi, t, d, root3) * n ** (d - 2)


def _mixed_theta(phi: Number, s: Number, t: Number, n: Number, d: Number, root3: Number) -> Number:
    return next_mixed_theta(s, t) * n ** (d - 2)


def _in_balls(
    expansion: Callable[..., arb], phi: Number, s: Number, t: Number, n: int, d: int
) -> arb:
    return expansion(arb(phi), arb(s), arb(t), arb(n), d, arb(3).sqrt())


def _in_symbols(expansion: Callable[..., Number]) -> sympy.Expr:
    return per_site(on_symbols(expansion, PHI, THETA_S, THETA_T, 1 / H, D, sympy.sqrt(3)))


claim_with_parts(
    "extension-next-terms",
    section="fisher_information",
    title="The next terms of Theorem 8",
    statement=r"""Carrying the derivation one order further gives the terms in $n^{d-2}$, which the
paper leaves inside its remainders.""",
    uses=("theorem-8", REMAINDER_ID),
)


@claim(
    "extension-next-terms/theta-theta",
    title="On each θ",
    statement=r"""$$I_{\theta_t\theta_t} = \frac{n^{d-1}(2\theta_t + 5)}{\theta_t^2}
- \frac{2(3+\sqrt3)}{3\theta_t}\,n^{d-2} + O(<order>).$$""",
    uses=("theorem-8/theta-theta",),
    order="n^{d-3}",
    shown=showing_entry(2, 2, partial(_in_balls, _theta_theta)),
)
def theta_theta(settings: Settings, scope: Scope) -> Check:
    def remainder(theta: float, n: int, d: int) -> arb:
        return exact_entry(theta, n, d, row=d) - _in_balls(
            _theta_theta, PHI_VALUE, theta, theta, n, d
        )

    derived = information_per_site().theta_theta - _in_symbols(_theta_theta)
    order = order_per_site(scope)
    return with_bound(over_dimensions(settings, remainder, order), derived, order, "d")


@claim(
    "extension-next-terms/phi-theta",
    title="Between φ and θ",
    statement=r"""$$I_{\phi\theta_t} = -\frac{dn^{d-1}(\theta_t + 2)}{\phi\theta_t}
+ \frac{d\,[(3 + 2\sqrt3)\theta_t + 10(3+\sqrt3)]}{30\phi}\,n^{d-2} + O(<order>).$$""",
    uses=("theorem-8/phi-theta",),
    order="n^{d-3}",
    shown=showing_entry(0, 2, partial(_in_balls, _phi_theta)),
)
def phi_theta(settings: Settings, scope: Scope) -> Check:
    def remainder(theta: float, n: int, d: int) -> arb:
        return exact_entry(theta, n, d, row=0) - _in_balls(
            _phi_theta, PHI_VALUE, theta, theta, n, d
        )

    derived = information_per_site().phi_theta - _in_symbols(_phi_theta)
    order = order_per_site(scope)
    return with_bound(over_dimensions(settings, remainder, order), derived, order, "d")


@claim(
    "extension-next-terms/mixed-theta",
    title="Between the θ of two axes",
    statement=r"""$$I_{\theta_s\theta_t}
= \frac{2(\theta_s + 2)(\theta_t + 2)}{\theta_s\theta_t}\,n^{d-2} + O(<order>).$$""",
    uses=("theorem-8/mixed-theta",),
    order="n^{d-3}",
    shown=showing_entry(1, 2, partial(_in_balls, _mixed_theta)),
)
def mixed_theta(settings: Settings, scope: Scope) -> Check:
    def remainder(s: float, t: float, n: int, d: int) -> arb:
        return exact_mixed_entry(s, t, n, d) - _in_balls(_mixed_theta, PHI_VALUE, s, t, n, d)

    derived = information_per_site().mixed_theta - _in_symbols(_mixed_theta)
    order = order_per_site(scope)
    return with_bound(over_two_axes(settings, remainder, order), derived, order, "d")


@claim(
    "extension-library-information",
    title="The library's exact information",
    statement=r"""`MaternField(phi, theta).fisher_information(shape)` returns, in float64,

$$I_{ab} = \frac12\operatorname{tr}\Big(\Sigma^{-1}\frac{\partial\Sigma}{\partial a}
\Sigma^{-1}\frac{\partial\Sigma}{\partial b}\Big).$$""",
    uses=("eq-3",),
)
def library_information(settings: Settings) -> Check:
    whole = [(theta, (n,) * len(theta)) for theta, n in small_grids(settings)]
    by_axis = (rate.interval(settings.theta), rate.ladder(settings)[-3:])
    truths = [dense_information(PHI_VALUE, *grid) for grid in whole]
    truths.append(information(PHI_VALUE, *by_axis))
    grids = [*whole, by_axis]
    errors = [
        MaternField(PHI_VALUE, theta).fisher_information(shape) / np.array(true.tolist(), float) - 1
        for (theta, shape), true in zip(grids, truths, strict=True)
    ]
    worst = float(np.max([np.abs(error).max() for error in errors]))
    return Check(
        worst <= LIBRARY_TOLERANCE,
        Evidence.CERTIFIED,
        f"Every entry must be within a relative {LIBRARY_TOLERANCE:g} of ball arithmetic, from the "
        "whole covariance matrix on the small grids and from a dense matrix per axis on the last.",
        {
            "phi": PHI_VALUE,
            "theta": [list(t) for t, _ in grids],
            "shape": [list(s) for _, s in grids],
        },
        {"largest relative error": Measurement(worst, atol=LIBRARY_TOLERANCE)},
    )
