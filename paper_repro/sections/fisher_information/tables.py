"""The coefficients that SymPy derives for Lemmas A.5 and A.6 and Theorem 8, as table rows."""

import sympy

from paper_repro.report.plotting.maths import maths
from paper_repro.sections.fisher_information.claims import derivation
from paper_repro.sections.fisher_information.claims.diagonal import diagonal_series


def _row(name: str, coefficients: list[sympy.Expr]) -> list[str]:
    return [name, *(maths(sympy.factor(coefficient)) for coefficient in coefficients)]


def _by_power(name: str, expansion: sympy.Expr, orders: int) -> list[str]:
    return _row(name, [derivation.term(expansion, power) for power in range(orders)])


def diagonal_terms() -> list[list[str]]:
    """The coefficients of 1/w and 1."""
    series = diagonal_series()
    rows = (
        ("$M_{1,1}$, in (34)", series.first),
        ("$M_{2,2}$, in (38)", series.second),
        ("The end terms of (36)", series.beyond_second),
    )
    return [_row(name, [entry.coefficient(-1), entry.coefficient(0)]) for name, entry in rows]


def trace_terms() -> list[list[str]]:
    """The coefficients of 1 and 1/n."""
    return [
        _by_power("Lemma A.5", derivation.trace_per_site(), 2),
        _by_power("Lemma A.6, first derivative", derivation.inverse_derivative_trace(1), 2),
        _by_power("Lemma A.6, second derivative", derivation.inverse_derivative_trace(2), 2),
    ]


def information_terms() -> list[list[str]]:
    """The coefficients of n^d, n^(d−1) and n^(d−2)."""
    derived = derivation.information_per_site()
    return [
        _by_power(r"$I_{\phi\phi}$", derived.phi_phi, 3),
        _by_power(r"$I_{\theta_t\theta_t}$", derived.theta_theta, 3),
        _by_power(r"$I_{\phi\theta_t}$", derived.phi_theta, 3),
        _by_power(r"$I_{\theta_s\theta_t}$", derived.mixed_theta, 3),
    ]
