"""Keep what a job prints. Snakemake names a script's log, but leaves the writing to it."""

import io
import sys
import traceback
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from pathlib import Path
from typing import TextIO


class _Both(io.TextIOBase):
    def __init__(self, terminal: TextIO, log: TextIO) -> None:
        self._streams = terminal, log

    def write(self, text: str) -> int:
        for stream in self._streams:
            stream.write(text)
            stream.flush()
        return len(text)


@contextmanager
def logged(path: str) -> Iterator[None]:
    """Copy the block's output to `path`, and with it the reason for which the block fails."""
    with Path(path).open("w", encoding="utf-8") as log:
        both = _Both(sys.stdout, log)
        try:
            with redirect_stdout(both), redirect_stderr(both):
                yield
        except SystemExit as stop:
            print(stop, file=log)
            raise
        except Exception:
            traceback.print_exc(file=log)
            raise
