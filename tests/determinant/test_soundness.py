"""The prover answers only what holds on its whole domain."""

import pytest
import sympy
from flint import fmpq
from hypothesis import given, settings
from hypothesis import strategies as st

from paper_repro.paper.determinant import closed_form
from paper_repro.paper.notation import Notation
from paper_repro.verify.evidence import laurent, tridiagonal
from paper_repro.verify.evidence.branch_free import on_symbols
from paper_repro.verify.evidence.domain import RING, Undecidable, sign
from paper_repro.verify.evidence.expression import Expression
from paper_repro.verify.evidence.indices import cases, summed
from paper_repro.verify.evidence.rational import Rational

Z, U, X = (Expression.of(Rational(generator)) for generator in RING.gens())
seeded = settings(derandomize=True, deadline=None, max_examples=150)

# Each is 1 where t > 0, and something else or undefined at t = 0 or below it.
SPOILERS = [
    lambda t: (t**2).sqrt() / t,
    lambda t: 1 + (t**2).sqrt() - t,
    lambda t: t / t,
    lambda t: t**-1 * t,
    lambda t: 1 if t else 2,
    lambda t: 2 if t == 0 else 1,
    lambda t: 1 if t != 0 else 2,
    lambda t: 1 if t > 0 else 2,
    lambda t: 2 if t < 0 else 1,
    lambda t: 1 if t >= 0 else 2,
    lambda t: 1 + max(t, 0) - t,
    lambda t: 2 if t in (0,) else 1,
]
# Each vanishes and changes sign in the domain, wherever 0 < a < b.
CROSSINGS = [
    lambda p, m, a, b: b * p.u - a,
    lambda p, m, a, b: b * p.w - a,
    lambda p, m, a, b: a * p.w - b,
    lambda p, m, a, b: p.alpha_1 * a + b,
    lambda p, m, a, b: p.alpha_2 * b + a,
    lambda p, m, a, b: b * p.u**m - a,
    lambda p, m, a, b: m * p.w - b,
]


def is_proved(factor):
    """Whether Theorem 1 is proved with its right side multiplied by factor(p, m)."""
    truth = tridiagonal.symbolic()
    p = Notation(truth.w, truth.u)

    def holds(k):
        m = k + 2
        return (closed_form(p, m) * factor(p, m) - truth.determinant(m)).is_zero()

    try:
        return all(cases(holds, 1))
    except ArithmeticError:
        return False


@seeded
@given(
    st.sampled_from(SPOILERS),
    st.sampled_from(CROSSINGS),
    st.integers(1, 10**6),
    st.integers(1, 10**6),
    st.sampled_from([-1, 1]),
)
def test_an_identity_spoiled_on_part_of_its_domain_is_never_proved(spoil, crossing, a, gap, side):
    assert not is_proved(lambda p, m: spoil(side * crossing(p, m, a, a + gap)))


@pytest.mark.parametrize("spoil", SPOILERS)
def test_the_same_factors_are_proved_where_they_are_harmless(spoil):
    assert is_proved(lambda p, m: spoil(p.w * (1 - p.u)))


@pytest.mark.parametrize("at", [2, 13, 20])
def test_an_identity_spoiled_at_one_index_is_not_proved(at):
    assert not is_proved(lambda p, m: 2 if m == at else 1)


@seeded
@given(st.dictionaries(st.tuples(st.integers(0, 2), st.integers(0, 2)), st.integers(-3, 3)))
def test_a_certified_sign_is_the_sign_at_points_of_the_domain(terms):
    try:
        certified = sign(RING.from_dict({(z, u, 0): c for (z, u), c in terms.items()}))
    except Undecidable:
        return
    for u in (fmpq(1, 100), fmpq(1, 2), fmpq(99, 100)):
        for z in (-u - fmpq(1, 1000), -u - 1, -u - 1000):
            value = sum(c * z**i * u**j for (i, j), c in terms.items())
            assert (value > 0) - (value < 0) == certified


def test_a_root_is_positive():
    assert ((Z + U) ** 2).sqrt() == -Z - U


@pytest.mark.parametrize("base", [1 + X, X / (X + X**2)])
def test_a_divergent_series_has_no_sum(base):
    with pytest.raises(ArithmeticError, match="power series"):
        summed(lambda k: base**k)


@pytest.mark.parametrize("branch", [lambda n: n == 1000, lambda n: n != 3, bool, lambda n: n < 0])
def test_series_and_sympy_symbols_cannot_be_branched_on(branch):
    with pytest.raises(Undecidable):
        on_symbols(lambda n: 1 if branch(2 * n) else 0, sympy.Symbol("n", positive=True))
    with pytest.raises((Undecidable, TypeError)):
        branch(laurent.w)


def test_a_sealed_formula_gives_the_plain_expression():
    n = sympy.Symbol("n")
    assert on_symbols(lambda n, k: (-n / k, 2**n - 1 / n), n, 3) == (-n / 3, 2**n - 1 / n)
