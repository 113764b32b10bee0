"""The symbolic numbers and indices, against plain rational arithmetic."""

import itertools
import math

import pytest
from flint import fmpq
from hypothesis import given, settings
from hypothesis import strategies as st

from paper_repro.paper.sums import product, total
from paper_repro.verify.evidence.expression import Expression
from paper_repro.verify.evidence.indices import cases, summed
from paper_repro.verify.evidence.rational import RING, Rational

Z, U, X = (Expression.of(Rational(generator)) for generator in RING.gens())
POINT = (-3, 2, 5)
small = st.integers(-3, 3)
seeded = settings(derandomize=True, deadline=None, max_examples=40)


def at_point(rational):
    return fmpq(rational.top(*POINT), rational.bottom(*POINT))


def value_of(symbolic, values):
    def factor(variable, degree, base):
        return values[variable] ** degree * at_point(base) ** values[variable]

    terms = Expression.of(symbolic).terms.items()
    return sum(at_point(c) * math.prod(factor(*f) for f in monomial) for monomial, c in terms)


def concrete_outcomes(function, arity, below):
    """(indices, value) for every member of every case whose indices are all under `below`."""
    for indices, result in cases(lambda *given: (given, function(*given)), arity):
        variables = list({v for index in indices for v in getattr(index, "slopes", ())})
        for numbers in itertools.product(range(below), repeat=len(variables)):
            values = dict(zip(variables, numbers, strict=True))
            plain = tuple(int(value_of(index, values)) for index in indices)
            if max(plain) < below:
                yield plain, value_of(result, values)


@seeded
@given(st.lists(st.tuples(small, small, small), min_size=1, max_size=3))
def test_cases_cover_every_index_once_and_answer_as_integers_do(lines):
    def signs(i, j):
        forms = [a * i + b * j + c for a, b, c in lines]
        return sum(4**k * (2 * (form > 0) + (form == 0)) for k, form in enumerate(forms))

    expected = [(indices, signs(*indices)) for indices in itertools.product(range(7), repeat=2)]
    assert sorted(concrete_outcomes(signs, 2, 7)) == expected


@seeded
@given(small, small, st.integers(0, 2))
def test_piecewise_sums_and_products_match_a_loop(shift, start, degree):
    def formula(z, u, i, m):
        def term(k):
            weight = math.prod([k * u] * degree) * z ** abs(k - i + shift)
            return weight * product(lambda l: u if l < i else z + 1, 0, k)

        return total(term, start, m) + total(lambda k: k * u, i, m)

    outcomes = list(concrete_outcomes(lambda i, m: formula(Z, U, i, m), 2, 6))
    assert len(outcomes) == 36
    for indices, value in outcomes:
        assert value == formula(fmpq(POINT[0]), fmpq(POINT[1]), *indices)


def test_a_power_series_sums_to_its_rational_function():
    series = summed(lambda k: (k * U + 1 if k >= 1 else 0) * X**k)
    assert (series - U * X / (1 - X) ** 2 - X / (1 - X)).is_zero()


def test_an_infinite_sum_must_be_a_power_series():
    with pytest.raises(ArithmeticError, match="power series"):
        summed(lambda k: U**k)


def test_division_by_what_may_vanish_is_refused():
    with pytest.raises(ArithmeticError, match="may vanish"):
        list(cases(lambda m: 1 / (Z**m - U), 1))
    with pytest.raises(ZeroDivisionError):
        1 / (Z - Z)


def test_a_float_is_refused():
    with pytest.raises(TypeError, match="not exact"):
        Z * 0.5


def test_fractions_have_one_form():
    assert ((Z**2 - U**2) / (2 * U - 2 * Z)).rational() == (-(Z + U) / 2).rational()
