"""A progress bar on standard error, for work that may take a while."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

QUIET_SECONDS = 2.0


@contextmanager
def progress(task: str, expected: int) -> Iterator[Callable[[], None]]:
    """Yields a function to call after each step. The bar grows if `expected` proves too few."""
    from tqdm import tqdm  # only long work pays for the import

    with tqdm(desc=task, total=expected, unit="step", delay=QUIET_SECONDS, leave=False) as bar:

        def step() -> None:
            if bar.n >= bar.total:
                bar.total += max(expected // 3, 1)
            bar.update()

        yield step
