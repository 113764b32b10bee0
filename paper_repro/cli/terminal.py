"""How the commands on a user's data speak to a terminal."""

import io
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import TextIO

from paper_repro.data.writer import is_taken


def tell(text: str, stream: TextIO) -> None:
    """Print at once. The work goes on even if the reader, such as `head`, has had enough."""
    with suppress(BrokenPipeError):
        print(text, file=stream, flush=True)


@contextmanager
def reporting(action: str, path: str | None, stream: TextIO) -> Iterator[None]:
    """After the block has written `path`, say so, and whether that replaced a file."""
    replaced = path is not None and is_taken(path)
    yield
    if path is not None:
        tell(f"{action} {path!r}" + (", replacing the old file" if replaced else ""), stream)


@contextmanager
def one_line_warnings() -> Iterator[None]:
    def show(message: Warning | str, *_: object, **__: object) -> None:
        tell(f"paper-repro: warning: {' '.join(str(message).split())}", sys.stderr)

    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # a terminal may lack θ
    with warnings.catch_warnings():
        warnings.simplefilter("default", UserWarning)
        warnings.showwarning = show
        yield
