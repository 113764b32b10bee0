"""Lemmas A.5 and A.6 and Theorem 8 as exact expressions in h = 1/n, from the trace alone.

What the series leaves out is kept as unknowns, the Taylor coefficients of the remainder of
`extension-trace-remainder` over h³. Each is at most K·S⁶, so every expression has a bound.
"""

from dataclasses import dataclass
from functools import cache

import sympy
from flint import arb, fmpq

from paper_repro.sections.fisher_information.claims.diagonal import diagonal_series
from paper_repro.sections.fisher_information.claims.trace_bound import (
    POLE,
    RADIUS,
    remainder_constant,
    rounded_up,
)
from paper_repro.sections.fisher_information.claims.trace_form import closed_form
from paper_repro.verify.evidence.laurent import RHO, W

H, PHI, D, S = sympy.symbols("h phi d S", positive=True)
THETA, THETA_S, THETA_T = sympy.symbols("theta theta_s theta_t", positive=True)
OTHER_THETA = sympy.Symbol(r"\tilde\theta", positive=True)
# One order more than the paper prints.
ORDERS = 3
# n is at least this many times S, which keeps w and w̃ within half of the radius.
SITES_PER_S = int(2 / RADIUS)


class Unknown(sympy.Symbol):
    """A Taylor coefficient of the remainder."""


def term(expansion: sympy.Expr, power: int) -> sympy.Expr:
    return sympy.expand(expansion).coeff(H, power)


def per_site(total: sympy.Expr) -> sympy.Expr:
    """An expression written with n = 1/h, divided by n^d."""
    return sympy.powsimp(sympy.expand(total * H**D))


@cache
def trace_per_site() -> sympy.Expr:
    """The series of tr(R_θ⁻¹ R_θ̃)/n in θ and ρ = θ̃/θ: the interior, and the two ends."""
    series = diagonal_series()
    in_w = series.interior.below(ORDERS) + 2 * H * series.excess.below(ORDERS - 1)
    if not closed_form().is_derived or sympy.expand(in_w.subs(RHO, 1)) != 1:
        raise ArithmeticError("these series are not those of the closed form")
    return sympy.expand(in_w.subs(W, THETA * H))


def exact_trace() -> sympy.Expr:
    """tr(R_θ⁻¹ R_θ̃)/n in θ and θ̃."""
    return trace_per_site().subs(RHO, OTHER_THETA / THETA) + H**ORDERS * Unknown("e") / THETA**POLE


@cache
def trace_derivative(theta: sympy.Symbol, first: int, second: int, weight: int = 0) -> sympy.Expr:
    """Of (θ/θ̃)^weight tr(R_θ⁻¹ R_θ̃)/n, `first` times in θ and `second` in θ̃, at `theta`."""
    left, right = sympy.Dummy(positive=True), sympy.Dummy(positive=True)
    remainder = sum(
        Unknown(f"e{i}{j}{theta}") * (left - theta) ** i * (right - theta) ** j
        for i in range(first + 1)
        for j in range(second + 1)
        if i or j  # the trace is n at θ̃ = θ, and so is its series
    )
    series = trace_per_site().subs(RHO, right / THETA).subs(THETA, left)
    weighted = (left / right) ** weight * (series + H**ORDERS * remainder / left**POLE)
    derivative = weighted.diff((left, first), (right, second))
    return sympy.expand(derivative.xreplace({left: theta, right: theta}))


def inverse_derivative_trace(times: int) -> sympy.Expr:
    """tr[(∂^times R_θ⁻¹) R_θ]/n."""
    return trace_derivative(THETA, times, 0)


def log_determinant_curvature(theta: sympy.Symbol = THETA) -> sympy.Expr:
    """∂² log|R_θ|/n. By Jacobi's formula, the first derivative is that of the trace in θ̃."""
    return trace_derivative(theta, 1, 1) + trace_derivative(theta, 0, 2)


def quadratic_form_derivative(times: int, theta: sympy.Symbol = THETA) -> sympy.Expr:
    """Of the expected quadratic form of (23) over n^d, in one trial θ, at the truth."""
    return trace_derivative(theta, times, 0, weight=3)


@dataclass(frozen=True)
class Information:
    """The entries of the Fisher information over n^d."""

    phi_phi: sympy.Expr
    theta_theta: sympy.Expr
    phi_theta: sympy.Expr
    mixed_theta: sympy.Expr


@cache
def information_per_site() -> Information:
    """The Hessian of −E log L/n^d at the truth. Axes other than s and t add only constants."""
    phi, s, t = (sympy.Dummy(positive=True) for _ in range(3))
    log_determinant, quadratic_form = D * sympy.log(phi), (PHI / phi) ** D
    for trial, true in ((s, THETA_S), (t, THETA_T)):
        step = trial - true
        log_determinant += log_determinant_curvature(true) * step**2 / 2 - 3 * sympy.log(trial)
        slope, curvature = (quadratic_form_derivative(times, true) for times in (1, 2))
        quadratic_form *= 1 + slope * step + curvature * step**2 / 2
    loss = (log_determinant + quadratic_form) / 2

    def entry(first: sympy.Expr, second: sympy.Expr) -> sympy.Expr:
        curvature = sympy.diff(sympy.diff(loss, first), second)
        return sympy.expand(curvature.xreplace({phi: PHI, s: THETA_S, t: THETA_T}))

    return Information(entry(phi, phi), entry(t, t), entry(phi, t), entry(s, t))


@dataclass(frozen=True)
class Bound:
    """|remainder| ≤ constant · shape · h^order, where `shape` is a product of powers."""

    constant: int
    shape: sympy.Expr


def bound(remainder: sympy.Expr, order: int) -> Bound | None:
    """For S ≥ 1 + every θ and n ≥ max(6, 4S). None if a term is of lower order than h^order."""
    terms = [part.as_powers_dict() for part in sympy.Add.make_args(sympy.expand(remainder))]
    if any(powers[H] < order for powers in terms):
        return None
    # φ and d have no upper limit, so they must be a common factor.
    ((of_phi, of_d),) = {(powers[PHI], powers[D]) for powers in terms}
    thetas = (THETA, OTHER_THETA, THETA_S, THETA_T)
    for powers in terms:
        for base, power in powers.items():
            is_bounded = power >= 0 if isinstance(base, Unknown) else base in (H, PHI, D, *thetas)
            if not (base.is_number or is_bounded):
                raise ArithmeticError(f"nothing bounds {base**power}")
    lowest = {theta: min(0, *(powers[theta] for powers in terms)) for theta in thetas}
    constant, degrees = arb(0), []
    for powers in terms:
        unknowns = sum(int(power) for base, power in powers.items() if isinstance(base, Unknown))
        number = sympy.Mul(*(base**power for base, power in powers.items() if not base.is_Symbol))
        spare = int(powers[H]) - order
        size = _size(number) * remainder_constant(ORDERS) ** unknowns
        constant += size / SITES_PER_S**spare
        in_theta = sum(powers[theta] - lowest[theta] for theta in thetas)
        degrees.append(in_theta + (ORDERS + POLE) * unknowns - spare)
    shape = PHI**of_phi * D**of_d * S ** max(degrees)
    return Bound(rounded_up(constant), shape * sympy.Mul(*(t**p for t, p in lowest.items())))


def _size(number: sympy.Expr) -> arb:
    """The absolute value of a rational, or of a rational multiple of √3."""
    square = sympy.Rational(number**2)
    return arb(fmpq(int(square.p), int(square.q))).sqrt()
