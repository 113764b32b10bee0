"""The series that SymPy derives for the proof of Theorem 5, as table rows."""

import sympy

from paper_repro.paper import determinant_expansion as printed
from paper_repro.report.plotting.maths import maths
from paper_repro.sections.asymptotics.claims.root_expansions import delta_of
from paper_repro.sections.asymptotics.claims.theorem_5 import N, derived_expansion
from paper_repro.sections.asymptotics.claims.whitening import determinant_series, whitening_series
from paper_repro.verify.evidence import laurent
from paper_repro.verify.evidence.laurent import Laurent, W


def ascending(series: Laurent, order: int) -> str:
    """The series in rising powers of w, with its remainder."""
    terms = [sympy.factor(series.coefficient(k)) * W**k for k in range(series.valuation, order)]
    total = " + ".join(sympy.latex(term) for term in terms if term != 0).replace("+ -", "-")
    return f"${total} + O({sympy.latex(W**order)})$"


def derived_series() -> list[tuple[str, str]]:
    limit, amplitude = whitening_series(), determinant_series().amplitude
    # The sum of the two geometric parts at m = 2 is |R_2|, which gives the second amplitude.
    two_sites = 1 - ((1 + limit.w) * limit.u) ** 2
    spread = limit.variance * (1 - limit.carry**2) / limit.u**4
    return [
        (r"$\alpha_2/\alpha_1$, in (21)", ascending(limit.carry**2, 3)),
        ("The ratio of the weights", ascending(1 - two_sites / amplitude, 2)),
        (r"$\zeta_w$", ascending(1 - spread**2 / printed.scaled_discriminant(limit.w, 0), 4)),
        (r"$(b + \tau_{-1}u)\alpha_1$, in (22)", ascending(-limit.variance, 5)),
        (r"$\Delta_{1,w}$", ascending(delta_of(limit.variance, limit.w, laurent.root3), 4)),
        (r"$(\tilde a\alpha_1 + u^2\tilde b)/(\alpha_1 - \alpha_2)$", ascending(amplitude, 4)),
    ]


def bracket_terms() -> list[tuple[str, str, str]]:
    """Each coefficient of Theorem 5's bracket, as printed and as derived."""
    brackets = (printed.bracket(W, N, sympy.sqrt(3)), derived_expansion()[1])
    rows = []
    for monomial in (sympy.Integer(1), W, N * W**2):
        as_printed, derived = (sympy.Poly(b, W, N).coeff_monomial(monomial) for b in brackets)
        rows.append(
            (maths(monomial), maths(sympy.expand(sympy.radsimp(as_printed))), maths(derived))
        )
    return rows
