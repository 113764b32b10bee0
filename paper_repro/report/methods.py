"""The shared methods of one notebook: each is printed once, and its checks refer to it by name."""

import re
from collections.abc import Iterable

from paper_repro.report.markup import block
from paper_repro.verify.methods import shared_methods


class SharedMethods:
    """The named methods that occur in two or more of the `texts`."""

    def __init__(self, texts: Iterable[str]) -> None:
        texts = list(texts)
        self._shared = {
            name: passage
            for name, passage in sorted(shared_methods().items())
            if sum(passage in text for text in texts) > 1
        }

    def abridge(self, text: str) -> str:
        """The text with a link in place of each shared method."""
        for name, passage in self._shared.items():
            text = text.replace(passage, f"[{name}](#{_anchor(name)}).")
        return text

    def passages(self) -> list[str]:
        """Each method in full, under its name."""
        return [
            block("method", f"**{name}.** {passage}", anchor=_anchor(name))
            for name, passage in self._shared.items()
        ]


def _anchor(name: str) -> str:
    return "method-" + re.sub(r"\W+", "-", name.lower())
