"""Read the LaTeX of a statement: its tokens, its tree and its conditions on the indices."""

from paper_repro.verify.latex.spelling import for_github
from paper_repro.verify.latex.syntax import (
    INEQUALITIES,
    Tokens,
    Tree,
    is_condition,
    joined,
    parse,
    predicate,
    split,
    tokens,
)

__all__ = [
    "INEQUALITIES",
    "Tokens",
    "Tree",
    "for_github",
    "is_condition",
    "joined",
    "parse",
    "predicate",
    "split",
    "tokens",
]
