"""The three things that the model asks of a grid, by the tuned kernels where all axes have 3/2."""

from collections.abc import Sequence
from typing import Any

from numpy.typing import NDArray

from paper_repro.array_types import Array
from paper_repro.field import axis, colouring, quadratic
from paper_repro.field.any_order import sampling, tables, whitening
from paper_repro.field.axis import Factors
from paper_repro.field.smoothness import is_tuned


def factorise(
    steps: Sequence[float] | Array, lengths: Sequence[int], orders: Sequence[int]
) -> Factors:
    """Factor the correlation matrix of each axis, from its θ·spacing, length and order."""
    if is_tuned(orders):
        return axis.factorise(steps, lengths)
    return tables.factorise(steps, lengths, orders)


def log_quadratic_form(
    x: NDArray[Any], factors: Factors, orders: Sequence[int], slopes: bool = False
) -> tuple[float, Array]:
    """log x′(⊗R)⁻¹x and, if asked, the slopes of log x′(⊗R/w^2α)⁻¹x in each log w."""
    if is_tuned(orders):
        return quadratic.log_quadratic_form(x, factors, slopes)
    return whitening.log_quadratic_form(x, factors, orders, slopes)


def colour(normals: Array, factors: Factors, orders: Sequence[int], log_deviation: float) -> None:
    """Multiply a C-ordered array, in place, by the Cholesky factor of σ²·⊗R."""
    if is_tuned(orders):
        colouring.colour(normals, factors.tables, log_deviation)
    else:
        sampling.colour(normals, factors, orders, log_deviation)
