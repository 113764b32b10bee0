"""Where the prover's variables range, and the signs that it can certify there.

The domain is 0 < u < 1 and z < −u. It holds (α₁, e^(−w)) for every w > 0: as z runs from −∞ to
−u, the w of `tridiagonal.symbolic` runs from tanh(−log u) to sinh(−log u), and so passes −log u.
The third variable, x, is that of a formal power series.
"""

from flint import fmpz_mpoly, fmpz_mpoly_ctx

RING = fmpz_mpoly_ctx.get(("z", "u", "x"), "lex")
_Z, _U, _X = RING.gens()


class Undecidable(ArithmeticError):
    """The answer is not shown to be the same on the whole domain."""


def sign(polynomial: fmpz_mpoly) -> int:
    """−1, 0 or 1, if the polynomial has that sign everywhere on the domain."""
    content, factors = polynomial.factor()
    result = (content > 0) - (content < 0)
    for factor, power in factors:
        result *= _sign_of_factor(factor) ** power
    return result


def _sign_of_factor(factor: fmpz_mpoly) -> int:
    """Put u = 1/(1 + a) and z = −u − b. Terms in a, b > 0 that share a sign cannot cancel."""
    _, _, degree_in_x = factor.degrees()
    shifted = factor.compose(-_U - _Z, _U, _X)
    top = shifted.degrees()[1]
    cleared = RING.from_dict({(b, top - u, x): c for (b, u, x), c in shifted.terms()})
    signs = {1 if c > 0 else -1 for c in cleared.compose(_Z, 1 + _U, _X).coeffs()}
    if degree_in_x or len(signs) > 1:
        raise Undecidable(f"{factor} may vanish or change sign on the domain")
    return signs.pop()


def order_in_x(polynomial: fmpz_mpoly) -> int:
    return int(min(x for _, _, x in polynomial.monoms()))


def require_invertible(polynomial: fmpz_mpoly) -> None:
    """As a series in x, it must start with a coefficient that vanishes nowhere on the domain."""
    if polynomial.is_zero():
        raise ZeroDivisionError("division by the zero rational function")
    sign((polynomial / _X ** order_in_x(polynomial)).subs({"x": 0}))
