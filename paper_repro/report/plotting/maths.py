"""Put a SymPy expression into a table or a caption."""

import sympy


def maths(expression: sympy.Expr) -> str:
    return f"${sympy.latex(expression)}$"
