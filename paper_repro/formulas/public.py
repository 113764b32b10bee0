"""The object that `pr.formula` returns."""

from typing import TYPE_CHECKING, Any

from paper_repro.formulas.arguments import MOST_AXES, checked, checked_digits, whole
from paper_repro.formulas.digits import to_mpmath
from paper_repro.formulas.sides import left_side, right_side
from paper_repro.formulas.statement import Statement

if TYPE_CHECKING:  # imported on use: a value needs neither, and each takes long to load
    import pandas as pd

    from paper_repro.formulas.symbolic import Definitions


class Formula:
    """One displayed formula of the paper. It typesets itself in Jupyter.

    The methods take the formula's `arguments` by name. Indices are the paper's, from 1. Where the
    printed form is false, they give our repair unless `printed=True`.

    Attributes:
        id: The id of the claim that checks it.
        title: What it gives.
        arguments: The names of its arguments.
        range: The indices for which it holds.
        is_repaired: Whether the default differs from the printed form or range.
    """

    def __init__(self, statement: Statement) -> None:
        self._statement = statement
        self.id, self.title, self.arguments = statement.id, statement.title, statement.arguments
        self.range = statement.range(printed=False)
        self.is_repaired = statement.repaired is not None or self.range != statement.where

    def evaluate(self, *, digits: int = 30, printed: bool = False, **arguments: Any) -> Any:
        """The right side, without its O(·).

        Args:
            digits: How many significant digits must be right, up to 1,000.
            printed: Give the form that the paper prints, even if it is false.
            **arguments: One value each. In Theorems 8 and 9, `theta` has one value per axis.

        Returns:
            An mpmath number, or an mpmath matrix if the left side is a matrix.

        Raises:
            ValueError: An argument is missing, unknown or outside its range.

        Example:
            >>> import paper_repro as pr
            >>> pr.formula("theorem-2").evaluate(theta=1, n=10, digits=8)
            1.1899525e-25
        """
        digits = checked_digits(digits)
        found = checked(self._statement, arguments, printed)
        return to_mpmath(right_side(self._statement, found, printed, digits), digits)

    def exact(self, *, digits: int = 30, **arguments: Any) -> Any:
        """The left side, computed from the definition of R and never from the paper's formula.

        It takes, returns and raises as `evaluate` does. The result's `route` is "dense" or
        "closed form": beyond n = 100 we use closed forms of our own, which are proved.

        Example:
            >>> import paper_repro as pr
            >>> pr.formula("theorem-2").exact(theta=1, n=10, digits=8)
            1.1899525e-25 (dense)
        """
        digits = checked_digits(digits)
        found = checked(self._statement, arguments, printed=True)
        value, route = left_side(self._statement, found, digits)
        return to_mpmath(value, digits, route)

    def compare(self, *, candidate: Any = None, digits: int = 50, **lists: Any) -> "pd.DataFrame":
        """The printed form, the repair and the exact value, for every combination of arguments.

        Args:
            candidate: A SymPy expression of your own to try beside them. It may use the arguments
                and the paper's symbols, such as w and alpha_1.
            digits: Errors below 10^(−digits) are shown as 0.
            **lists: For each argument, a value or a list of values.

        Returns:
            A row for each combination, and for each entry of a matrix. `printed`, `repaired`,
            `candidate` and `exact` hold mpmath numbers. `printed_error` is the relative error.
            `printed_order` is the p for which the remainder fell like n^(−p) since the previous
            n, or NaN if there is none to measure. The other forms have the same two columns.

        Raises:
            ValueError: As for `evaluate`, or the candidate uses an unknown symbol.

        Example:
            >>> import paper_repro as pr
            >>> table = pr.formula("theorem-5/expansion").compare(theta=1, n=[1000, 2000])
            >>> table[["printed_order", "repaired_order"]].round(2).values[-1].tolist()
            [1.0, 2.0]
        """
        from paper_repro.formulas.comparison import compare

        return compare(self._statement, lists, candidate, checked_digits(digits))

    def sympy(self, *, printed: bool = False, spelled_out: bool = False, d: int = 3) -> Any:
        """The right side as a SymPy expression, without its O(·).

        Args:
            printed: Give the form that the paper prints, even if it is false.
            spelled_out: Put in the `definitions`, so that only the arguments are left.
            d: The number of axes, for the matrix of Theorem 8.

        Example:
            >>> import paper_repro as pr
            >>> pr.formula("theorem-2").sympy()
            tau_-1**(m - 2)*u**2*w**2
        """
        expression, definitions = self._symbolic(printed, d)
        return definitions.put_in(expression) if spelled_out else expression

    @property
    def definitions(self) -> "Definitions":
        """A dictionary from each symbol of `sympy()` to its meaning.

        A meaning uses only later symbols, so `expression.subs(list(definitions.items()))` puts
        them all in.

        Example:
            >>> import paper_repro as pr
            >>> pr.formula("lemma-A.5").definitions
            {rho: theta_tilde/theta, w: theta/n}
        """
        return self._symbolic(printed=False, d=1)[1]

    def latex(self, *, printed: bool = False, d: int = 3) -> str:
        """The whole statement in LaTeX, with its O(·). The arguments are those of `sympy`.

        Example:
            >>> import paper_repro as pr
            >>> print(pr.formula("theorem-8/phi-phi").latex())
            I_{\\phi\\phi} = \\frac{d^{2} n^{d}}{2 \\phi^{2}}
        """
        import sympy

        statement, expression = self._statement, self.sympy(printed=printed, d=d)
        right, remainder = sympy.latex(expression), f"O({statement.remainder})"
        if not statement.remainder:
            return f"{statement.left} = {right}"
        if statement.is_relative:
            right = rf"\left[{right}\right]" if expression.is_Add else right
            return rf"{statement.left} = {right}\,[1 + {remainder}]"
        return f"{statement.left} = {remainder if expression == 0 else f'{right} + {remainder}'}"

    def _symbolic(self, printed: bool, d: int) -> tuple[Any, "Definitions"]:
        from paper_repro.formulas.symbolic import symbolic

        if not 1 <= whole("d", d) <= MOST_AXES:
            raise ValueError(f"d must be from 1 to {MOST_AXES}, not {d}")
        return symbolic(self._statement, printed, int(d))

    def _repr_latex_(self) -> str:
        return f"$${self.latex()}$$"

    def __repr__(self) -> str:
        return f"<{self.id}({', '.join(self.arguments)}): {self.title}>"
