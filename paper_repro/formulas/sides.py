"""The two sides of a statement as balls, narrow enough for the digits asked for."""

from collections.abc import Mapping
from typing import Any

from paper_repro.formulas.arguments import require_size
from paper_repro.formulas.digits import accurate
from paper_repro.formulas.point import CLOSED, DENSE, DENSE_UP_TO, Point
from paper_repro.formulas.statement import Statement


def right_side(
    statement: Statement, arguments: Mapping[str, Any], printed: bool, digits: int
) -> Any:
    require_size(statement, arguments["n"], statement.largest_n, "right")
    return accurate(lambda: statement.right(printed)(Point(arguments)), digits)


def left_side(statement: Statement, arguments: Mapping[str, Any], digits: int) -> tuple[Any, str]:
    """With the route by which it was computed."""
    require_size(statement, arguments["n"], statement.largest_exact_n, "left")
    route = statement.route or (DENSE if arguments["n"] <= DENSE_UP_TO else CLOSED)
    return accurate(lambda: statement.exact(Point(arguments, route)), digits), route
