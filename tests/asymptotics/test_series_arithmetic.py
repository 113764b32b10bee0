"""Truncated series and symbolic coefficients, against SymPy's general routines."""

import pytest
import sympy

from paper_repro.sections.asymptotics.claims import every_coefficient as every
from paper_repro.verify.evidence import laurent
from paper_repro.verify.evidence.laurent import RHO, W, rho, root3, same, w


@pytest.mark.parametrize(
    ("series", "expression"),
    [
        (lambda: (rho * w).exp() / (w + w**2), sympy.exp(RHO * W) / (W + W**2)),
        (lambda: (3 * w**2 - w**3).sqrt(), W * sympy.sqrt(3 - W)),
        (lambda: (1 + root3 * w).log() * w**-2, sympy.log(1 + sympy.sqrt(3) * W) / W**2),
        (lambda: 1 - (2 - w) ** -3, 1 - (2 - W) ** -3),
    ],
)
def test_agrees_with_sympys_series(series, expression):
    assert same(series().below(3), sympy.series(expression, W, 0, 3).removeO())


def test_cancellation_costs_known_terms():
    quotient = (w.exp() - 1 - w) / w**2
    assert quotient.coefficient(laurent.TERMS - 3) == 1 / sympy.factorial(laurent.TERMS - 1)
    with pytest.raises(ArithmeticError, match="not known"):
        quotient.coefficient(laurent.TERMS - 2)


def test_a_series_is_not_small_beyond_what_is_known():
    zero = w.exp() * (-w).exp() - 1
    assert zero.is_small(laurent.TERMS)
    with pytest.raises(ArithmeticError, match="cannot show"):
        zero.is_small(laurent.TERMS + 1)


@pytest.mark.parametrize(
    "operation",
    [lambda: w.sqrt(), lambda: (2 + w).sqrt(), lambda: (2 + w).log(), lambda: (1 + w).exp()],
)
def test_refuses_results_outside_the_field(operation):
    with pytest.raises(ArithmeticError):
        operation()


def test_refuses_floats():
    with pytest.raises(TypeError, match="exact"):
        w * 0.5


def test_a_coefficient_is_compared_for_every_k():
    k = every.K
    true = every.taylor_coefficient(W / every.U**6 + 5, 2)
    assert every.same_for_every_k(true, 2 ** (k + 1) * 3 ** (k + 1) / every.factorial(k + 1))
    right_at_first = (6 ** (k + 1) + k * (k - 1) * (k - 2)) / every.factorial(k + 1)
    assert not every.same_for_every_k(true, right_at_first)
