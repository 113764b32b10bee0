"""Section 4: Theorems 5, 6 and 7."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from paper_repro.formulas.catalogue.combining import by_position
from paper_repro.formulas.statement import Side, Statement, value_of
from paper_repro.paper import determinant_expansion, determinant_expansion_repairs
from paper_repro.paper.inverse_approximations import Theorem6, Theorem7

_GEOMETRIC = r"\bigl(\tfrac{2-\sqrt3}{2+\sqrt3}\bigr)^n"
_INNER = "3 <= i <= n - 2"


def _expansion(bracket: Callable[..., Any]) -> Side:
    def right(at: Any) -> Any:
        prefactor = determinant_expansion.prefactor(at.p.w, at.p.u, at.n, at.root3)
        return prefactor * bracket(at.p.w, at.n, at.root3)

    return right


_EXPANSION = Statement(
    "theorem-5/expansion",
    "Its expansion in w",
    left=r"|R_{\theta,n}|",
    printed=_expansion(determinant_expansion.bracket),
    repaired=_expansion(determinant_expansion_repairs.bracket),
    exact=lambda at: at.truth.determinant(at.n),
    remainder="w^2",
    is_relative=True,
)
_LEADING_TERM = replace(
    _EXPANSION,
    id="theorem-5/leading-term",
    title="The dominant term of Theorem 1",
    printed=lambda at: determinant_expansion.leading_term(at.p, at.n),
    repaired=None,
    remainder=_GEOMETRIC,
)


def _theorem(
    claim_id: str, title: str, theorem: Any, entries: list[tuple[str, str, str, Any, str]]
) -> list[Statement]:
    """Each entry has its part's name, its row and column, its method of `theorem` and its range."""
    cases = {}
    for name, row, column, method, where in entries:
        fixed = [f"{index} == {at}" for index, at in (("i", row), ("j", column)) if at != index]
        part = _entry(f"{claim_id}/{name}", row, column, theorem, method, where)
        cases[" and ".join(fixed) or "i < j"] = part
    right, where = by_position(cases)
    whole = replace(_entry(claim_id, "i", "j", theorem, None, where), title=title, printed=right)
    return [whole, *cases.values()]


def _entry(
    claim_id: str, row: str, column: str, theorem: Any, method: Any, where: str
) -> Statement:
    free = [name for name in ("i", "j") if name in (row, column)]

    def printed(at: Any) -> Any:
        terms = method(theorem(at.p, at.n), *(at.indices[name] for name in free))
        return sum(terms) if isinstance(terms, tuple) else terms

    def exact(at: Any) -> Any:
        return at.truth.inverse_entry(at.n, value_of(row, at.indices), value_of(column, at.indices))

    return Statement(
        claim_id,
        f"{'Entries' if free else 'Entry'} ({row}, {column})".replace("-", "−"),
        left=rf"(R_{{\theta,n}}^{{-1}})_{{{row},\,{column}}}",
        printed=printed,
        exact=exact,
        arguments=("theta", "n", *free),
        where=where,
        remainder=_GEOMETRIC,
        is_relative=True,
    )


# The paper gives no least n. From 5 on, the positions that it names are distinct.
_DISTINCT = "n >= 5"
_BORDER = [
    ("second-penultimate", "2", "n - 1", Theorem6.entry_2_n1, _DISTINCT),
    ("penultimate-penultimate", "n - 1", "n - 1", Theorem6.entry_n1_n1, _DISTINCT),
    ("first-last", "1", "n", Theorem6.entry_1_n, _DISTINCT),
    ("second-last", "2", "n", Theorem6.entry_2_n, _DISTINCT),
    ("inner-last", "i", "n", Theorem6.entry_i_n, _INNER),
    ("penultimate-last", "n - 1", "n", Theorem6.entry_n1_n, _DISTINCT),
    ("last-last", "n", "n", Theorem6.entry_n_n, _DISTINCT),
    ("first-first", "1", "1", Theorem6.entry_n_n, _DISTINCT),
    ("second-first", "2", "1", Theorem6.entry_n1_n, _DISTINCT),
    ("inner-first", "i", "1", Theorem6.entry_i_1, _INNER),
    ("penultimate-first", "n - 1", "1", Theorem6.entry_2_n, _DISTINCT),
]
_INTERIOR = [
    ("diagonal", "i", "i", Theorem7.diagonal, _INNER),
    ("off-diagonal", "i", "j", Theorem7.off_diagonal, "5 <= i + 2 <= j <= n - 1"),
    ("superdiagonal", "i", "i + 1", Theorem7.superdiagonal, _INNER),
    ("last-column", "i", "n", Theorem7.last_column, _INNER),
]

STATEMENTS = [
    replace(_EXPANSION, id="theorem-5", title="The determinant for large n"),
    _LEADING_TERM,
    _EXPANSION,
    *_theorem("theorem-6", "The border of the inverse for large n", Theorem6, _BORDER),
    *_theorem("theorem-7", "The interior of the inverse for large n", Theorem7, _INTERIOR),
]
