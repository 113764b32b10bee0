"""Identities between coefficients of power series, for a symbolic index k ≥ 0."""

from collections.abc import Callable
from typing import Any

import sympy

from paper_repro.verify.evidence.branch_free import on_symbols
from paper_repro.verify.evidence.laurent import W, same

K = sympy.Symbol("k", integer=True, nonnegative=True)
U = sympy.Symbol("u", positive=True)


def factorial(argument: sympy.Expr | int) -> sympy.Expr:
    """(ck + j)! as a symbol for (ck)! times j linear factors, so that quotients cancel."""
    offset, multiple = sympy.sympify(argument).as_coeff_Add()
    if offset < 0:
        raise ValueError(f"({argument})! is undefined at k = 0")
    base = sympy.Symbol(f"({multiple})!") if multiple else sympy.Integer(1)
    return base * sympy.Mul(*(multiple + step for step in range(1, offset + 1)))


def kth(coefficient: Callable[..., Any], k: sympy.Expr = K) -> sympy.Expr:
    """A printed coefficient at a symbolic k, on which it may not branch."""
    return on_symbols(coefficient, k, lambda m: factorial(getattr(m, "expression", m)))


def taylor_coefficient(polynomial: sympy.Expr, shift: int) -> sympy.Expr:
    """Of w^(k + shift) in a polynomial in w and 1/u = e^w, whose degree in w is below `shift`."""
    growth = sympy.Dummy()
    terms = sympy.Poly(polynomial.subs(U, 1 / growth), W, growth).terms()
    if any(degree >= shift for (degree, _), _ in terms):
        raise ValueError(f"{polynomial} has too high a degree in w")
    return sympy.Add(
        *(
            coefficient
            * sympy.Integer(rate) ** (K + shift - degree)
            / factorial(K + shift - degree)
            for (degree, rate), coefficient in terms
            if rate
        )
    )


def same_for_every_k(first: sympy.Expr, second: sympy.Expr) -> bool:
    """An identity with each prime's k-th power as an indeterminate holds for every k."""

    def is_exponential(term: sympy.Expr) -> bool:
        return bool(term.is_Pow and term.base.is_Integer and term.exp.has(K))

    def in_primes(power: sympy.Expr) -> sympy.Expr:
        primes = sympy.factorint(power.base).items()
        kth_power = sympy.Mul(*(sympy.Symbol(f"{prime}^k") ** count for prime, count in primes))
        return kth_power ** power.exp.diff(K) * power.base ** power.exp.subs(K, 0)

    return same((first - second).replace(is_exponential, in_primes), sympy.Integer(0))
