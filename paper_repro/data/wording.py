"""Small phrases for one-line messages, and warnings that point at the caller's own line."""

import sys
import warnings
from collections.abc import Sequence

_LONGEST_QUOTE = 40
_LONGEST_LIST = 6


def quoted(text: str) -> str:
    """A user's text, cut short and with its control characters spelt out."""
    return repr(text if len(text) <= _LONGEST_QUOTE else text[: _LONGEST_QUOTE - 3] + "...")


def listed(texts: Sequence[str]) -> str:
    shown = ", ".join(quoted(text) for text in texts[:_LONGEST_LIST])
    return shown + (", ..." if len(texts) > _LONGEST_LIST else "")


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def shape_text(shape: Sequence[int]) -> str:
    return " × ".join(str(length) for length in shape)


def warn(message: str) -> None:
    """Python shows a warning once per line that caused it, so that line must be the user's."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__name__", "").startswith("paper_repro."):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, stacklevel=level)
