"""The reader gives LaTeX its usual meaning, and refuses what it cannot be sure of."""

import pytest
from flint import fmpq

from paper_repro.verify import latex
from paper_repro.verify.latex.values import value
from paper_repro.verify.scope import Scope, filled

SYMBOLS = {"a": 2, "b": 3, "k": 4, r"\tau_#": lambda k: 10 * k, r"\tau^*_#": lambda k: k + 1}


def read(text):
    return value(latex.parse(latex.tokens(text)), SYMBOLS)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("-a^2b+12", 0),
        ("a^23", 12),
        ("a-b-k", -5),
        ("ab/k", fmpq(3, 2)),
        (r"\tfrac32a", 3),
        ("(-1)^{a-b}a^{-2}", fmpq(-1, 4)),
        (r"\tau_{k-1}^2+\tau_k^*\tau^*_1", 910),
        (r"\sum_{k=1}^{b}k\,\Bigl[a+1\Bigr]+k", 22),
        (r"\prod_{l=1}^{0}l+\lvert a-k\rvert", 3),
        (r"\begin{cases}a, & k < 4,\\ b, & k = 4,\ a \le b.\end{cases}", 3),
    ],
)
def test_values(text, expected):
    assert read(text) == expected


@pytest.mark.parametrize(
    "text",
    [
        "a/bk",
        "(a+b]",
        "a+",
        "a^2^2",
        "c",
        r"a+\cdots+b",
        r"\begin{cases}a, & k > 1,\\ b, & k > 2\end{cases}",
        r"\begin{cases}a, & k < 1\end{cases}",
    ],
)
def test_what_is_unclear_is_refused(text):
    with pytest.raises((SyntaxError, NameError, ValueError)):
        read(text)


def test_a_range_is_its_text():
    covers = Scope(r"n-1 \le j \le n, j \ne 3").covers("n", "j")
    assert [j for j in range(9) if covers(4, j)] == [4]
    with pytest.raises(SyntaxError, match="no condition on n"):
        Scope(r"j \le n").covers("n")


@pytest.mark.parametrize(("order", "power"), [("w^2", 2), ("n^{d-2}", 2), ("1", 0), ("w/n", 2)])
def test_an_order_is_its_text(order, power):
    assert Scope(order=order).power() == power


def test_an_order_that_is_no_power_is_refused():
    with pytest.raises(ValueError, match="whole power"):
        Scope(order="2^{-n}").power()


@pytest.mark.parametrize(("text", "declared"), [("For all $m$", "m > 1"), ("For <range>", "")])
def test_a_range_is_both_declared_and_shown(text, declared):
    with pytest.raises(ValueError, match="declared and shown"):
        filled(text, declared, "")
