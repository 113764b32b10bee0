"""The paper's formulas for anyone to call: as SymPy, to many digits, and against the truth.

The work is imported on first use, so that `import paper_repro` stays light.
"""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import pandas as pd

    from paper_repro.formulas.public import Formula


def formula(claim_id: str) -> "Formula":
    """The formula that a named result of the paper displays.

    Args:
        claim_id: The id of the result or of one of its parts, such as "theorem-1" or
            "theorem-5/expansion". `formulas()` lists them.

    Raises:
        ValueError: No formula has this id.

    Example:
        >>> import paper_repro as pr
        >>> print(pr.formula("theorem-1").evaluate(theta=2, n=1000, digits=10))
        1.773109575e-7693
    """
    from paper_repro.formulas.catalogue import find
    from paper_repro.formulas.public import Formula

    return Formula(find(claim_id))


def formulas() -> "pd.DataFrame":
    """Every formula, as a table with the columns `id`, `title` and `arguments`.

    Example:
        >>> import paper_repro as pr
        >>> pr.formulas().set_index("id").loc["theorem-1", "arguments"]
        ('theta', 'n', 'm')
    """
    import pandas as pd

    from paper_repro.formulas.catalogue import STATEMENTS

    rows = [(each.id, each.title, each.arguments) for each in STATEMENTS.values()]
    return pd.DataFrame(rows, columns=["id", "title", "arguments"])
