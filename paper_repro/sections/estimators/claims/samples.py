"""The point at which the statements of this section are read back."""

import math
from typing import Any

from flint import arb

from paper_repro.paper import divergence, divergence_repairs, scale, sieve
from paper_repro.paper.sieve import Candidate
from paper_repro.verify.evidence import vocabulary
from paper_repro.verify.evidence.read_back import REMAINDER, Sample
from paper_repro.verify.scope import Scope

N, D = vocabulary.N, 4
# No two are alike, and none is 1. Nothing here depends on the data but through FORM.
TRUTH = Candidate(arb(0.625), [arb(t) for t in (0.75, 1.5, 2.25, 3.5)], (), None)
RIVAL = Candidate(arb(0.875), [arb(t) for t in (1.25, 0.5, 2.75, 4.5)], (), None)
PHI_BAR, NU, FORM = arb(0.6875), arb(0.1875), arb(11.5)
# A phrase that stands for a quantity of the model, not for a formula, is read as this number.
QUANTITY = arb(13) / 16

_T = r"T_{\tilde\theta}"


def _symbols() -> dict[str, Any]:
    return {
        **vocabulary.basics(),
        "d": D,
        r"\nu": NU,
        r"\phi": TRUTH.phi,
        r"\tilde\phi": RIVAL.phi,
        r"\bar\phi": PHI_BAR,
        r"\tilde\theta": RIVAL.theta[0],
        r"\theta_#": lambda t: TRUTH.theta[t - 1],
        r"\tilde\theta_#": lambda t: RIVAL.theta[t - 1],
    }


def _theorem_9(phrase: str, value: Any, *rest: Any) -> list[Sample]:
    symbols = {
        **_symbols(),
        r"\tilde\theta_1^3\cdots\tilde\theta_d^3": math.prod(RIVAL.theta) ** 3,
        r"\tilde X_n'(\bigotimes_{t=1}^dR_{\tilde\theta_t,n})^{-1}\tilde X_n": FORM,
        phrase: value,
    }
    statistic = scale.statistic(arb.pi(), N, RIVAL.theta, FORM)
    return [Sample(symbols, [(value, *rest)], {_T: statistic})]


def scale_mean(scope: Scope) -> list[Sample]:
    return _theorem_9(f"E{_T}", QUANTITY, scale.limiting_mean(TRUTH.phi, D) + REMAINDER)


def scale_variance(scope: Scope) -> list[Sample]:
    return _theorem_9(rf"\Var {_T}", QUANTITY, REMAINDER)


def scale_consistency(scope: Scope) -> list[Sample]:
    # The paper's estimate takes its root in floating point, which is exact at d = 4.
    estimate = scale.estimate(arb.pi(), N, RIVAL.theta, FORM)
    return _theorem_9(r"\hat\phi_{\tilde\theta}", estimate, "=", estimate, r"\to", TRUTH.phi)


def _functions() -> dict[str, Any]:
    s = divergence.scale_ratio(TRUTH, RIVAL)
    return {"s": s, "f": divergence.f, "g": divergence.g, "h": divergence_repairs.h}


def divergence_expansion(scope: Scope) -> list[Sample]:
    formulas = divergence_repairs if scope.is_repair else divergence
    phrases = (
        "D_n",
        r"D_n(\tilde\phi,\tilde\theta)",
        r"\frac2{n^d}E\log\frac{L_n(\phi,\theta)}{L_n(\tilde\phi,\tilde\theta)}",
    )
    chain = (QUANTITY, formulas.last_member(N, TRUTH, RIVAL) + REMAINDER)
    return [Sample(_symbols() | dict.fromkeys(phrases, QUANTITY), [chain], _functions())]


def _theorem_10(phrases: dict[str, Any], *chains: Any, **notation: Any) -> list[Sample]:
    exponents = (0, "<", NU, "<", sieve.nu_limit(arb(D)))
    return [Sample(_symbols() | phrases, [exponents, *chains], notation)]


def likelihood_ratio(scope: Scope) -> list[Sample]:
    if scope.is_repair:
        return _theorem_10({}, **_functions() | {"s": (TRUTH.phi / PHI_BAR) ** D})
    limit = r"""\lim_{n\to\infty}P\{\frac{\sup_{\Omega_{n,\varepsilon}}L_n(\tilde\phi,\tilde\theta)}
    {L_n(\bar\phi,\bar\theta)}\le\varepsilon\}"""
    radius = N**-NU
    near = [sieve.is_near(radius * share, 0, N, float(NU)) for share in (0.999, 1.001)]
    if near != [True, False]:
        raise ArithmeticError("the check allows another distance than one step of the sieve")
    return _theorem_10(
        {limit: QUANTITY, r"\bar\theta_t-\theta_t": PHI_BAR - TRUTH.phi},
        (QUANTITY, 1),
        (PHI_BAR - TRUTH.phi, "<", radius),
    )


def sieve_consistency(scope: Scope) -> list[Sample]:
    estimate, truth = (
        r"(\hat\phi,\hat\theta_1,\dots,\hat\theta_d)",
        r"(\phi,\theta_1,\dots,\theta_d)",
    )
    return _theorem_10({estimate: QUANTITY, truth: TRUTH.phi}, (QUANTITY, r"\to", TRUTH.phi))
