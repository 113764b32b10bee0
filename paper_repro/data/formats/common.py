"""What the formats share: loading their libraries, limits, and the choice of one array."""

import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from importlib import import_module
from typing import Any

from paper_repro.data.wording import listed, quoted, shape_text

MAX_PACKED_CELLS, MAX_UNPACKED = 2**25, 96 * 2**20
TEXT_ONLY = "header row_names skip_rows skip_footer blank_lines delimiter decimal encoding dates"


def library(name: str, kind: str) -> Any:
    try:
        return import_module(name)
    except ImportError:
        raise ValueError(f"{kind} needs {name}: pip install 'paper-repro[formats]'") from None


@contextmanager
def loading(what: str) -> Iterator[None]:
    """Libraries raise all manner of errors on a damaged file."""
    try:
        yield
    except MemoryError:
        raise
    except Exception as error:
        if "object" in str(error).lower() and isinstance(error, ValueError):
            raise ValueError(f"{what} holds pickled objects, which are never loaded") from None
        raise ValueError(f"{what} is damaged or cut short: {str(error)[:100]!r}") from None


def require_size(shape: Sequence[int], stored: int) -> None:
    """A small file may declare a vast grid, so this comes before any of it is unpacked."""
    if math.prod(shape) > max(MAX_PACKED_CELLS, stored):
        raise ValueError(
            f"the file unpacks to {shape_text(shape)} cells, and the limit is "
            f"{MAX_PACKED_CELLS:,}; crop the grid, or save it as .npy"
        )


def choose(key: str | None, names: list[str], likely: list[str], kind: str) -> str:
    if key is None and len(names) != 1 and len(likely) != 1:
        found = f"several {kind}s, {listed(likely or names)}" if names else f"no {kind}"
        raise ValueError(f"the file has {found}; choose one with --key")
    if key is not None and key not in names:
        raise ValueError(f"the file has no {kind} {quoted(key)}; it has {listed(names)}")
    return (likely or names)[0] if key is None else key


def require_real(array: Any, what: str) -> Any:
    if array.dtype.kind not in "iuf":
        raise ValueError(f"{what} holds {quoted(str(array.dtype))}, not real numbers")
    if array.size == 0:
        raise ValueError(f"{what} is empty")
    return array
