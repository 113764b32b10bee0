"""Passages that several checks share, so that a notebook prints each once and refers to it."""

import itertools
import re
from collections import defaultdict
from collections.abc import Iterable

from paper_repro.report.markup import LONG_SENTENCE, paragraphs, words


class SharedMethods:
    """A passage is a run of sentences that occur in the same two or more of the `texts`."""

    def __init__(self, texts: Iterable[str]) -> None:
        self._users: dict[str, set[int]] = defaultdict(set)
        for number, text in enumerate(texts):
            for sentence in itertools.chain.from_iterable(paragraphs(text)):
                self._users[sentence].add(number)
        self._numbers: dict[str, int] = {}

    def abridge(self, text: str) -> str:
        """The text with a link in place of each shared passage."""
        short = "\n\n".join(" ".join(self._abridged(block)) for block in paragraphs(text))
        return re.sub(r"(\(#method-\d+\))\. See \[method ", r"\1, [", short)

    def _abridged(self, sentences: list[str]) -> Iterable[str]:
        for users, run in itertools.groupby(sentences, self._users.__getitem__):
            passage = " ".join(run)
            if len(users) < 2 or len(words(passage)) < LONG_SENTENCE:
                yield passage
                continue
            number = self._numbers.setdefault(passage, len(self._numbers) + 1)
            yield f"See [method {number}](#method-{number})."

    def passages(self) -> list[str]:
        """Those that `abridge` has referred to, each under its number."""
        return [
            f'<div class="method" id="method-{number}">\n\n**Method {number}.** {passage}\n\n</div>'
            for passage, number in self._numbers.items()
        ]
