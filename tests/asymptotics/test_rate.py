"""The measured order accepts what is true and rejects what is not."""

import math
from itertools import pairwise, product

import pytest
from flint import arb

from paper_repro.verify.evidence import rate
from paper_repro.verify.settings import Settings

QUICK = Settings(n=8, rungs=4)


def falls(remainder, order, points=(1.0,)):
    return rate.power_decay(remainder, points, rate.ladder(QUICK), order).passed


def test_reports_the_order_of_a_true_remainder():
    decay = rate.power_decay(lambda c, n: c / n**2 + 1 / n**3, (1, 2, 3), rate.ladder(QUICK), 2)
    assert decay.passed
    assert decay.order == pytest.approx(2, abs=0.02)


@pytest.mark.parametrize("power", [-1, 0, 0.5, 1, 1.5])
def test_rejects_a_slower_remainder(power):
    assert not falls(lambda _, n: n**-power, 2)


@pytest.mark.parametrize("error", [1e-1, 1e-2, -1e-3])
def test_finds_a_wrong_coefficient_under_a_larger_true_remainder(error):
    assert not falls(lambda _, n: error / n + 5 / n**2 - 3 / n**3 + 2 / n**4, 2)


def test_one_bad_point_is_not_hidden_by_a_larger_good_one():
    assert not falls(lambda bad, n: n**-1.4 if bad else 1e6 / n**2, 2, points=(False, True))


@pytest.mark.parametrize("crossing", range(20, 90, 3))
def test_accepts_a_true_remainder_that_changes_sign_on_the_ladder(crossing):
    assert falls(lambda _, n: (1 - crossing / n) / n**2 + 1 / n**4, 2)


def test_order_zero_means_bounded():
    assert falls(lambda _, n: 3 - 20 / n, 0)
    assert not falls(lambda _, n: math.sqrt(n), 0)


def test_a_remainder_of_zero_has_no_order():
    decay = rate.power_decay(lambda _, n: arb(1) / 3 - arb(1) / 3, (1,), rate.ladder(QUICK), 2)
    assert decay.passed
    assert decay.order is None


@pytest.mark.parametrize("value", [arb(0, 1e-3), arb("nan"), math.inf])
def test_an_unknown_remainder_is_an_error(value):
    with pytest.raises(ArithmeticError, match="remainder"):
        falls(lambda _, n: value, 2)


@pytest.mark.parametrize(
    ("remainder", "passes"),
    [
        (lambda n: 7 * arb(0.07) ** n * (1 - arb(3) / n), True),
        (lambda n: arb(0.05) ** n, True),
        (lambda n: n * arb(0.07) ** n, False),
        (lambda n: arb(0.072) ** n, False),
        (lambda n: arb(0.07) ** n + 1e-25, False),
    ],
)
def test_a_geometric_remainder_has_no_factor_to_spare(remainder, passes):
    decay = rate.geometric_decay(lambda _, n: remainder(n), (1,), rate.short_ladder(QUICK), 0.07)
    assert decay.passed == passes


@pytest.mark.parametrize(("theta", "n", "rungs"), list(product((0.1, 10), (2, 99, 100), (4, 7))))
def test_ladders_climb_from_the_readers_n(theta, n, rungs):
    settings = Settings(theta=theta, n=n, rungs=rungs)
    for sizes in (rate.ladder(settings), rate.short_ladder(settings)):
        assert len(sizes) == rungs
        assert n <= sizes[0]
        assert sizes[-1] <= rate.LARGEST_DENSE_SIZE
        assert all(low < high for low, high in pairwise(sizes))
