"""Timings and the rows that report them."""

import time
import tracemalloc
from collections.abc import Callable
from typing import NamedTuple


class Row(NamedTuple):
    work: str
    measured: str
    target: str
    met: bool | None  # None for a figure that has no target
    detail: str

    def markdown(self) -> str:
        outcome = {True: "met", False: "**missed**", None: ""}[self.met]
        return f"| {self.work} | {self.measured} | {self.target} | {outcome} | {self.detail} |"


def best_times(*calls: Callable[[], object], rounds: int = 5) -> list[float]:
    """The shortest wall time of each call. They take turns, so all meet the same disturbances."""
    best = [float("inf")] * len(calls)
    for _ in range(rounds):
        for index, call in enumerate(calls):
            turn_ends = time.perf_counter() + 0.15
            while (start := time.perf_counter()) < turn_ends:
                call()
                best[index] = min(best[index], time.perf_counter() - start)
    return best


def duration(seconds: float) -> str:
    if seconds < 1e-3:
        return f"{seconds * 1e6:.0f} µs"
    return f"{seconds * 1e3:.3g} ms" if seconds < 0.9995 else f"{seconds:.3g} s"


def slower(work: str, ours: float, yardstick: float, at_most: float | None) -> Row:
    ratio, detail = ours / yardstick, f"{duration(ours)} against {duration(yardstick)}"
    if at_most is None:
        return Row(work, f"{ratio:.3g} ×", "", None, detail)
    return Row(work, f"{ratio:.3g} ×", f"≤ {at_most:g} ×", ratio <= at_most, detail)


def faster(work: str, ours: float, rival: float, at_least: float | None, note: str = "") -> Row:
    ratio, detail = rival / ours, f"{duration(ours)} against {duration(rival)}"
    detail += f"; {note}" if note else ""
    if at_least is None:
        return Row(work, f"{ratio:.0f} × faster", "", None, detail)
    return Row(work, f"{ratio:.0f} × faster", f"≥ {at_least:g} ×", ratio >= at_least, detail)


def peak_bytes(call: Callable[[], object]) -> int:
    """The most that the call allocates at once, beyond what was there before."""
    tracemalloc.start()
    try:
        call()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def linear_memory(work: str, large: int, small: int, growth_of_cells: float) -> Row:
    ratio, limit = large / small, 1.2 * growth_of_cells
    detail = f"{large / 2**20:.1f} MiB against {small / 2**20:.1f} MiB"
    return Row(work, f"{ratio:.2g} ×", f"≤ {limit:g} ×", ratio <= limit, detail)
