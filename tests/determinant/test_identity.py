"""A false identity must not pass, however it hides."""

import math

import pytest
from flint import arb, ctx

from paper_repro.paper.determinant import closed_form
from paper_repro.paper.notation import Notation
from paper_repro.verify.evidence import balls, tridiagonal
from paper_repro.verify.evidence.identity import identity, index_tuples
from paper_repro.verify.evidence.library import error, library_check
from paper_repro.verify.model import Evidence
from paper_repro.verify.settings import Settings

SETTINGS = Settings(n=8)


def theorem_1_times(factor, where=lambda n, m: 2 <= m <= n):
    def sides(p, r, n, m):
        return r.determinant(m), closed_form(p, m) * factor(p, m)

    return identity(where)(sides)(SETTINGS)


def test_a_true_identity_is_proved():
    check = theorem_1_times(lambda p, m: 1)
    assert check.passed
    assert check.evidence is Evidence.PROVED


def test_the_witness_is_the_smallest():
    check = theorem_1_times(lambda p, m: 2 if m >= 4 else 1)
    assert not check.passed
    assert check.witness.at == {"theta": 1.0, "n": 4, "m": 4}
    assert check.witness.printed == pytest.approx(2 * check.witness.true)


@pytest.mark.parametrize(
    "factor",
    [
        lambda p, m: 2 if m == 15 else 1,
        lambda p, m: 1 + math.prod((m - k) * p.u for k in range(2, 9)),
    ],
    ids=["at one far index", "from the first size past the dense ones"],
)
def test_the_proof_catches_what_no_dense_matrix_shows(factor):
    check = theorem_1_times(factor)
    assert not check.passed
    assert check.witness is None


def test_an_error_in_the_fortieth_digit_is_caught():
    assert not theorem_1_times(lambda p, m: 1 + p.w / 10**40).passed


def test_an_empty_range_does_not_pass():
    with pytest.raises(ArithmeticError, match="no value"):
        theorem_1_times(lambda p, m: 1, where=lambda n, m: n < m < n)


@pytest.mark.parametrize("last", [2, 5, 30])
def test_a_few_sizes_are_no_proof_for_every_n(last):
    with pytest.raises(ArithmeticError, match="bounds n"):
        theorem_1_times(lambda p, m: 1, where=lambda n, m: 2 <= m <= n <= last)


def test_a_range_that_reaches_below_zero_is_refused():
    with pytest.raises(ArithmeticError, match="negative index"):
        identity(lambda n, k: k <= n)(lambda p, r, n, k: (1, 1))(SETTINGS)


def test_nothing_is_proved_on_a_broken_derivation(monkeypatch):
    class WrongFilter(tridiagonal.Tridiagonal):
        def _filter_row(self, a):
            return [(2, 1), (1, -self.u)] if a == 2 else super()._filter_row(a)

    right = tridiagonal.symbolic()
    with monkeypatch.context() as patch:
        patch.setattr(tridiagonal, "symbolic", lambda: WrongFilter(right.w, right.u))
        outcomes = tridiagonal.derivation_cases.__wrapped__()
    monkeypatch.setattr(tridiagonal, "derivation_cases", lambda: outcomes)
    assert not all(outcomes)
    assert not theorem_1_times(lambda p, m: 1).passed


def test_the_symbolic_root_is_the_parameter():
    truth = tridiagonal.symbolic()
    assert str(Notation(truth.w, truth.u).alpha_1.rational()) == "(z)/(1)"


def test_thinning_keeps_the_ends_of_a_range():
    chosen = [m for _, m in index_tuples(100, lambda n, m: 3 <= m <= n - 2)]
    assert {3, 4, 50, 97, 98} <= set(chosen)
    assert len(chosen) < 15


@pytest.mark.parametrize(
    ("value", "true"),
    [
        (arb(1, 1e-10), arb(1)),
        (arb(0, 1e-300), arb(0, 1e-300)),
        (arb(0, 1e-10), 0),
        (arb("nan"), arb(1)),
    ],
)
def test_wide_balls_decide_nothing(value, true):
    with pytest.raises(balls.Undecided):
        balls.agree(value, true)


def test_tiny_values_are_compared_relatively():
    with ctx.workprec(256):
        tiny = arb(10) ** -900
        assert balls.agree(tiny / 3 * 3, tiny)
        assert not balls.agree(2 * tiny, tiny)
        assert not balls.agree(0, tiny)


@pytest.mark.parametrize("value", [1 + 1e-9, math.nan, math.inf])
def test_a_wrong_float_fails_the_library_check(value):
    assert not library_check([0.0, error(value, arb(1))], "", {}, {}).passed
