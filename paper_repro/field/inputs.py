"""Check what callers pass in, and say what is wrong with it."""

import math
import operator
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

_SCAN_CELLS = 2**18


def positive_number(name: str, value: Any) -> float:
    """A finite float above zero."""
    try:
        if isinstance(value, str | bytes | complex) or getattr(value, "ndim", 0) != 0:
            raise TypeError
        number = float(value)
    except TypeError:
        raise TypeError(f"{name} must be a real number, not {value!r}") from None
    except OverflowError:
        number = math.inf
    if not 0 < number < math.inf:
        raise ValueError(f"{name} must be positive and finite, not {number}")
    return number


def positive_numbers(name: str, values: Any) -> tuple[float, ...]:
    """One positive number or a sequence of them, as a tuple."""
    if isinstance(values, str | bytes) or not np.iterable(values):
        return (positive_number(name, values),)
    numbers = tuple(positive_number(f"{name}[{t}]", value) for t, value in enumerate(values))
    if not numbers:
        raise ValueError(f"{name} is empty: it needs one value for each axis")
    return numbers


def whole_number(name: str, value: Any, smallest: int) -> int:
    try:
        number = operator.index(value)
    except TypeError:
        raise TypeError(f"{name} must be an integer, not {value!r}") from None
    if number < smallest:
        raise ValueError(f"{name} must be at least {smallest}, not {number}")
    return number


def as_shape(shape: int | Sequence[int]) -> tuple[int, ...]:
    lengths: Any = shape if np.iterable(shape) else (shape,)
    return tuple(whole_number(f"shape[{t}]", n, 1) for t, n in enumerate(lengths))


def axis_spacings(spacing: ArrayLike | None, shape: Sequence[int]) -> tuple[float, ...]:
    """The distance between neighbours on each axis; by default 1/n, as in the paper."""
    if spacing is None:
        return tuple(1 / n for n in shape)
    spacings = positive_numbers("spacing", spacing)
    if not np.iterable(spacing):
        return spacings * len(shape)
    if len(spacings) != len(shape):
        raise ValueError(f"spacing has {len(spacings)} values, but there are {len(shape)} axes")
    return spacings


def require_finite(x: NDArray[Any]) -> None:
    """Name the first cell that is NaN or infinite."""
    for start, cells in _slabs(x):
        finite = np.isfinite(cells)
        if not finite.all():
            index = start + int(np.argmin(finite))
            raise ValueError(
                f"{_cell(index, x.shape)} is {x.flat[index]}, but the data must be finite "
                "(paper_repro.fit treats NaN as missing)"
            )


def require_variation(x: NDArray[Any]) -> None:
    """Refuse data from which no parameter can be estimated."""
    if x.size == 1:
        raise ValueError("the data are a single point, from which nothing can be estimated")
    value = x.flat[0]
    if value == x.flat[x.size - 1] and all((cells == value).all() for _, cells in _slabs(x)):
        require_finite(x[:1])
        raise ValueError(f"the data are constant (all {value}), so nothing can be estimated")


def _slabs(x: NDArray[Any]) -> Iterator[tuple[int, NDArray[Any]]]:
    """Small pieces of x, each with the flat index of its first cell."""
    plane = x.size // len(x)
    step = max(1, _SCAN_CELLS // plane)
    return ((first * plane, x[first : first + step]) for first in range(0, len(x), step))


def _cell(flat_index: int, shape: tuple[int, ...]) -> str:
    return f"cell {tuple(int(i) for i in np.unravel_index(flat_index, shape))}"
