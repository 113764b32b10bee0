"""The assembled inverse in exact arithmetic, with no ball and no symbol."""

import pytest
from flint import fmpq, fmpq_mat

from paper_repro.oracle.matrices import correlation_matrix, without
from paper_repro.paper import inverse_repairs
from paper_repro.paper.notation import Notation
from paper_repro.verify.evidence.tridiagonal import Tridiagonal

# A rational α₁ = −3 and u make w, and the square root, rational.
U = fmpq(3, 4)
W = (1 - U**2) * 4 * (3 + U**2) / ((1 + U**2) * (U**2 + 9) + 12 * U**2)


@pytest.mark.parametrize("n", [1, 2, 3, 4, 5, 6, 11])
def test_the_theorems_invert_the_matrix_exactly(n):
    p, sites = Notation(W, U), range(1, n + 1)
    rows = [[inverse_repairs.inverse_entry(p, n, i, j) for j in sites] for i in sites]
    assert fmpq_mat([[fmpq(x) for x in row] for row in rows]) == correlation_matrix(W, U, n).inv()


def test_the_recurrence_fills_only_four_gaps():
    gaps = {
        (n, i, j)
        for n in range(1, 12)
        for j in range(1, n + 1)
        for i in range(n - j + 1, j + 1)
        if inverse_repairs.source(n, i, j) == "Proposition 2"
    }
    assert gaps == {(2, 1, 2), (3, 2, 2), (3, 2, 3), (4, 2, 3)}


def test_a_leading_minor_needs_only_the_first_sites():
    n, derived = 7, Tridiagonal(W, U)
    for i in range(1, n + 1):
        for j in range(1, n + 1):
            rows = without(correlation_matrix(W, U, n), i - 1, j - 1).tolist()
            for m in range(1, n):
                assert derived.minor(i, j, m) == fmpq_mat([row[:m] for row in rows[:m]]).det()
