"""Section 3: Proposition 2, Theorems 2–4, Lemmas A.2–A.4 and Appendix B."""

import itertools
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from paper_repro.formulas.catalogue.combining import by_position, column
from paper_repro.formulas.catalogue.determinant import LARGEST_SUM, linear_series
from paper_repro.formulas.constants import constant_from_minors
from paper_repro.formulas.statement import Side, Statement
from paper_repro.paper import (
    appendix_b,
    determinant,
    inverse,
    inverse_steps,
    reduction,
    reduction_repairs,
)

_DELETED = "1 <= i <= j <= n and j >= 2"
# Each term of Proposition 2 holds a product, so its cost grows with the square of the size.
_LARGEST_DOUBLE_SUM = 300


def _case(
    name: str, title: str, where: str, is_misprinted: bool = False, **fixed: str
) -> Statement:
    """Entries of the reduced matrix A of Proposition 2."""

    def entry(matrix: Callable[..., Any]) -> Side:
        return lambda at: matrix(at.p, at.i, at.j, at.k, at.l)

    return Statement(
        f"proposition-2/{name}",
        title,
        left="A_{k,l}",
        printed=entry(reduction.reduced_entry),
        repaired=entry(reduction_repairs.reduced_entry) if is_misprinted else None,
        exact=lambda at: at.reduced_entry(),
        arguments=("theta", "n", "i", "j", "k", "l"),
        where=f"{_DELETED} and 1 <= k <= n - 1 and 1 <= l <= n - 1 and {where}",
        defaults=fixed,
        route="dense",
    )


def _recurrence(matrix: Callable[..., Any]) -> Side:
    def right(at: Any) -> Any:
        entries = at.named_matrix("A", partial(matrix, at.p, at.i, at.j))
        return reduction.recurrence(entries, at.m, partial(at.smaller.minor, at.i, at.j))

    return right


_RECURRENCE = Statement(
    "proposition-2/recurrence",
    "The recurrence",
    left=r"|R_{\theta,n;-i,-j;m}|",
    printed=_recurrence(reduction.reduced_entry),
    repaired=_recurrence(reduction_repairs.reduced_entry),
    exact=lambda at: at.truth.minor(at.i, at.j, at.m),
    arguments=("theta", "n", "i", "j", "m"),
    where=f"{_DELETED} and 1 <= m <= n - 1",
    defaults={"m": "n - 1"},
    largest_n=_LARGEST_DOUBLE_SUM,
)

_PROPOSITION_2 = [
    replace(_RECURRENCE, id="proposition-2", title="A recurrence for the minors"),
    _case("zeros", "Below the subdiagonal", "k >= l + 2"),
    _case("case-1", "Case 1", "i == 1 and k <= l + 1", i="1"),
    _case("case-2", "Case 2, the first two rows", "i == 2 and k <= 2", i="2"),
    _case("case-2-row-3", "Case 2, row 3", "i == 2 and k == 3 and l >= 2", True, i="2", k="3"),
    _case(
        "case-2-later-rows", "Case 2, rows 4 and beyond", "i == 2 and 4 <= k <= l + 1", True, i="2"
    ),
    _case("case-3", "Case 3, apart from row i", "i >= 3 and k <= l + 1 and k != i"),
    _case("case-3-row-i", "Case 3, row i", "i >= 3 and k == i and l >= i - 1", True, k="i"),
    _RECURRENCE,
]

_FIRST_ROWS = [
    Statement(
        "theorem-2",
        "The corner minor",
        left=r"|R_{\theta,n;-1,-n;m}|",
        printed=lambda at: inverse.theorem_2(at.p, at.m),
        exact=lambda at: at.truth.minor(1, at.n, at.m),
        arguments=("theta", "n", "m"),
        where="2 <= m <= n - 1",
        defaults={"m": "n - 1"},
    ),
    Statement(
        "theorem-3",
        "The minors of the second row",
        left=r"|R_{\theta,n;-2,-j;n-1}|",
        printed=lambda at: inverse.theorem_3(at.p, at.n, at.j),
        exact=lambda at: at.truth.minor(2, at.j, at.n - 1),
        arguments=("theta", "n", "j"),
        where="n - 1 <= j <= n and j >= 2",
        repair_needs="j >= 4",
    ),
]


def _band(shift: int, name: str, at_row: Any, after_row: Any) -> list[Statement]:
    """The three formulas of Theorem 4 for j = i + shift; the last two have numbers."""
    deleted = "-i,-(i+1)" if shift else "-i,-i"
    first_number = 12 + 2 * shift
    before = Statement(
        f"theorem-4/{name.lower()}-start",
        f"{name}, before row i",
        left=rf"|R_{{\theta,n;{deleted};m}}|",
        printed=lambda at: determinant.closed_form(at.p, at.m) if at.m >= 2 else 1,
        exact=lambda at: at.truth.minor(at.i, at.i + shift, at.m),
        arguments=("theta", "n", "i", "m"),
        where="3 <= i <= n - 1 and 1 <= m <= i - 1",
        defaults={"m": "i - 1"},
    )
    at_i = Statement(
        f"theorem-4/eq-{first_number}",
        f"{name}, at row i ({first_number})",
        left=rf"|R_{{\theta,n;{deleted};i}}|",
        printed=lambda at: at_row(at.p, at.i),
        exact=lambda at: at.truth.minor(at.i, at.i + shift, at.i),
        arguments=("theta", "n", "i"),
        where="3 <= i <= n - 1",
    )
    after = replace(
        before,
        id=f"theorem-4/eq-{first_number + 1}",
        title=f"{name}, after row i ({first_number + 1})",
        printed=lambda at: after_row(at.p, at.i, at.m),
        where="4 <= i + 1 <= m <= n - 1",
        defaults={"m": "n - 1"},
    )
    return [before, at_i, after]


_DIAGONAL = _band(0, "Diagonal", inverse.eq_12, inverse.eq_13)
_SUPERDIAGONAL = _band(1, "Superdiagonal", inverse.eq_14, inverse.eq_15)
_LAST_COLUMN = Statement(
    "theorem-4/last-column",
    "The last column",
    left=r"|R_{\theta,n;-i,-n;n-1}|",
    printed=lambda at: inverse.last_column(at.p, at.n, at.i),
    exact=lambda at: at.truth.minor(at.i, at.n, at.n - 1),
    arguments=("theta", "n", "i"),
    where="3 <= i <= n - 2",
)
_INTERIOR = Statement(
    "theorem-4/eq-16",
    "The interior (16)",
    left=r"|R_{\theta,n;-i,-j;n-1}|",
    printed=lambda at: inverse.eq_16(at.p, at.n, at.i, at.j),
    exact=lambda at: at.truth.minor(at.i, at.j, at.n - 1),
    arguments=("theta", "n", "i", "j"),
    where="5 <= i + 2 <= j <= n - 1",
)
_ANY_MINOR, _ = by_position(
    {
        "j == i and m < i": _DIAGONAL[0],
        "j == i and m == i": _DIAGONAL[1],
        "j == i": _DIAGONAL[2],
        "j == i + 1 and m < i": _SUPERDIAGONAL[0],
        "j == i + 1 and m == i": _SUPERDIAGONAL[1],
        "j == i + 1": _SUPERDIAGONAL[2],
        "j == n": _LAST_COLUMN,
        "j < n": _INTERIOR,
    }
)
_THEOREM_4 = Statement(
    "theorem-4",
    "The other minors",
    left=_RECURRENCE.left,
    printed=_ANY_MINOR,
    exact=_RECURRENCE.exact,
    arguments=_RECURRENCE.arguments,
    where="3 <= i <= j <= n and i <= n - 1 and 1 <= m <= n - 1 and (j <= i + 1 or m == n - 1)",
    defaults={"m": "n - 1"},
)


def _constant(at: Any) -> Any:
    """Compared one by one, so that a symbolic k and l give all fourteen."""
    pairs = itertools.product(range(1, 8), (1, 2))
    return next(appendix_b.C(at.p, k, l) for k, l in pairs if at.k == k and at.l == l)


def _xi(name: str, title: str, letter: str, shift: int, sequence: Any, pair: Any) -> Statement:
    """`sequence` is the paper's definition of ξ_k, which over u^k is linear in k."""

    def printed(at: Any) -> Any:
        a, b = pair(at.p, at.i)
        return inverse.G_xi(a, b, at.i, at.z)

    def exact(at: Any) -> Any:
        r, first = at.truth, at.i + 1
        terms = [
            sequence(at.p, at.i, k, r.determinant, partial(r.minor, at.i, at.i + shift))[0] / r.u**k
            for k in (first, first + 1)
        ]
        return at.z**first * linear_series(terms[0], terms[1], at.z)

    return Statement(
        f"lemma-A.4/{name}",
        title,
        left=rf"\sum_{{k=i+1}}^\infty\frac{{{letter}_kz^k}}{{u^k}}",
        printed=printed,
        exact=exact,
        arguments=("theta", "n", "i", "z"),
        where="3 <= i <= n - 1",
        largest_exact_n=LARGEST_SUM,
    )


_XI = [
    _xi("diagonal", "For ξ", r"\xi", 0, inverse_steps.eq_17, inverse.xi_coefficients),
    _xi(
        "superdiagonal",
        "For ξ with a tilde",
        r"\tilde\xi",
        1,
        inverse_steps.eq_20,
        inverse.xi_tilde_coefficients,
    ),
]

_APPENDICES = [
    Statement(
        "lemma-A.2",
        "The determinant of the trailing block",
        left=r"|\tilde A_{\theta,n;m}|",
        printed=lambda at: inverse.lemma_a2(at.p, at.m),
        exact=lambda at: at.truth.tail_determinant(at.m),
        arguments=("theta", "n", "m"),
        where="1 <= m <= n - 1",
        defaults={"m": "n - 1"},
    ),
    Statement(
        "lemma-A.3",
        "The minor just past row i",
        left=r"|R_{\theta,n;-i,-j;i+1}|",
        printed=lambda at: inverse.lemma_a3(at.p, at.i),
        exact=lambda at: at.truth.minor(at.i, at.j, at.i + 1),
        arguments=("theta", "n", "i", "j"),
        where="3 <= i <= j - 2 <= n - 2",
        defaults={"j": "n"},
    ),
    column("lemma-A.4", "Two more generating functions", *_XI),
    *_XI,
    Statement(
        "appendix-B",
        "The fourteen constants",
        left="C_{k,l}",
        printed=_constant,
        exact=lambda at: constant_from_minors(at.p, at.truth, at.k, at.l),
        arguments=("theta", "n", "k", "l"),
        where="1 <= k <= 7 and 1 <= l <= 2",
        route="dense",
    ),
]

STATEMENTS = [
    *_PROPOSITION_2,
    *_FIRST_ROWS,
    _THEOREM_4,
    *_DIAGONAL,
    *_SUPERDIAGONAL,
    _LAST_COLUMN,
    _INTERIOR,
    *_APPENDICES,
]
