"""Theorem 8: the four kinds of entry of the Fisher information."""

from collections.abc import Callable

from flint import arb, ctx

from paper_repro.oracle.information import dense_information, information
from paper_repro.paper import information as printed
from paper_repro.sections.fisher_information.claims.comparison import (
    PHI_VALUE,
    describe_grids,
    measured,
    order_per_site,
    over_dimensions,
    small_grids,
)
from paper_repro.sections.fisher_information.claims.derivation import (
    PHI,
    THETA_T,
    D,
    H,
    information_per_site,
    per_site,
)
from paper_repro.sections.fisher_information.claims.shown import showing_entry
from paper_repro.sections.fisher_information.claims.trace_remainder import REMAINDER_ID, with_bound
from paper_repro.verify.evidence import rate
from paper_repro.verify.evidence.balls import TIGHT_BITS, agree
from paper_repro.verify.evidence.branch_free import on_symbols
from paper_repro.verify.evidence.laurent import same
from paper_repro.verify.model import Check, Evidence
from paper_repro.verify.registry import claim, claim_with_parts
from paper_repro.verify.scope import Scope
from paper_repro.verify.settings import Settings

claim_with_parts(
    "theorem-8",
    section="fisher_information",
    title="The Fisher information",
    statement=r"""Write $I_{ab}$ for $-E\,\partial^2\log L_n/\partial a\,\partial b$, the
information in the $n^d$ observations. As $n \to \infty$, for $1 \le s \ne t \le d$, its entries are
as follows.""",
    uses=("theorem-5", "lemma-A.6", "eq-23", "eq-24", "eq-26"),
    argument=rf"""By (23), the expected log-likelihood is made, on each axis, of
$\log\lvert R_{{\theta,n}}\rvert$ and the trace of Lemma A.5. The derivative of the first is that
of the second in $\tilde\theta$, so [one remainder](claim:{REMAINDER_ID}), which may be
differentiated, bounds every entry. Theorem 5, with its error, is not needed.""",
)


def exact_entry(theta: float, n: int, d: int, row: int) -> arb:
    """I_{φθ_d} for row 0, and I_{θ_dθ_d} for row d."""
    return information(PHI_VALUE, (theta,) * d, (n,) * d)[row, d]


def exact_mixed_entry(theta_s: float, theta_t: float, n: int, d: int) -> arb:
    return information(PHI_VALUE, (theta_s, *(theta_t,) * (d - 1)), (n,) * d)[1, 2]


@claim(
    "theorem-8/phi-phi",
    title="On φ",
    statement=r"$$I_{\phi\phi} = \frac{d^2n^d}{2\phi^2}.$$",
    uses=("eq-23",),
    shown=showing_entry(0, 0, lambda phi, s, t, n, d: printed.phi_phi(phi, n, d)),
    argument=r"""With every $\theta_t$ at its true value the expected quadratic form is exactly
$n^d(\phi/\tilde\phi)^d$ at a trial value $\tilde\phi$. No series enters, and $n$ and $d$ are
symbols.""",
)
def phi_phi(settings: Settings) -> Check:
    proved = same(
        per_site(on_symbols(printed.phi_phi, PHI, 1 / H, D)), information_per_site().phi_phi
    )
    with ctx.workprec(rate.BITS):
        agrees = all(
            agree(
                printed.phi_phi(arb(PHI_VALUE), n, len(theta)),
                dense_information(PHI_VALUE, theta, (n,) * len(theta))[0, 0],
            )
            for theta, n in small_grids(settings)
        )
    return Check(
        proved and agrees,
        Evidence.PROVED,
        "SymPy differentiates the expected log-likelihood. The information of the whole covariance "
        f"matrix must agree to {TIGHT_BITS} bits on small grids.",
        describe_grids(settings),
    )


@claim(
    "theorem-8/theta-theta",
    title="On each θ",
    statement=r"$$I_{\theta_t\theta_t} = \frac{n^{d-1}(2\theta_t + 5)}{\theta_t^2} + O(<order>).$$",
    uses=("eq-23", "eq-24", "eq-26", "step-determinant-curvature"),
    order="n^{d-2}",
    shown=showing_entry(2, 2, lambda phi, s, t, n, d: printed.theta_theta(t, n, d)),
)
def theta_theta(settings: Settings, scope: Scope) -> Check:
    def remainder(theta: float, n: int, d: int) -> arb:
        return exact_entry(theta, n, d, row=d) - printed.theta_theta(arb(theta), n, d)

    derived = information_per_site().theta_theta - per_site(
        on_symbols(printed.theta_theta, THETA_T, 1 / H, D)
    )
    order = order_per_site(scope)
    return with_bound(over_dimensions(settings, remainder, order), derived, order, "d")


@claim(
    "theorem-8/phi-theta",
    title="Between φ and θ",
    statement=r"""$$I_{\phi\theta_t} = -\frac{dn^{d-1}(\theta_t + 2)}{\phi\theta_t}
+ O(<order>).$$""",
    uses=("lemma-A.6/first-derivative", "step-information-traces"),
    order="n^{d-2}",
    shown=showing_entry(0, 2, lambda phi, s, t, n, d: printed.phi_theta(phi, t, n, d)),
)
def phi_theta(settings: Settings, scope: Scope) -> Check:
    def remainder(theta: float, n: int, d: int) -> arb:
        return exact_entry(theta, n, d, row=0) - printed.phi_theta(arb(PHI_VALUE), arb(theta), n, d)

    derived = information_per_site().phi_theta - per_site(
        on_symbols(printed.phi_theta, PHI, THETA_T, 1 / H, D)
    )
    order = order_per_site(scope)
    return with_bound(over_dimensions(settings, remainder, order), derived, order, "d")


def over_two_axes(
    settings: Settings, remainder: Callable[[float, float, int, int], arb], order: int
) -> Check:
    """Test remainder(θ_s, θ_t, n, d) = O(n^(d − order))."""
    points = [(s, t, d) for s, t in rate.pairs(settings.theta) if s < t for d in (2, 3)]
    decay = rate.power_decay(
        lambda point, n: remainder(point[0], point[1], n, point[2]) / n ** point[2],
        points,
        rate.ladder(settings),
        order,
    )
    return measured(decay, order, "θ on axis s, θ on axis t, d", ", after dividing by $n^d$")


@claim(
    "theorem-8/mixed-theta",
    title="Between the θ of two axes",
    statement=r"$$I_{\theta_s\theta_t} = O(<order>).$$",
    uses=("lemma-A.6/first-derivative", "step-information-traces"),
    order="n^{d-2}",
    shown=showing_entry(1, 2, lambda phi, s, t, n, d: 0),
)
def mixed_theta(settings: Settings, scope: Scope) -> Check:
    order = order_per_site(scope)
    check = over_two_axes(settings, exact_mixed_entry, order)
    return with_bound(check, information_per_site().mixed_theta, order, "d")
