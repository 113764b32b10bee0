"""The cost of evaluating the paper's formulas to many digits."""

import subprocess
import sys
from collections.abc import Iterator

import paper_repro as pr
from benchmarks.measuring import Row, best_times, duration, slower

_FIRST_CALL = """
import time, paper_repro as pr
start = time.perf_counter()
pr.formula("theorem-1").evaluate(theta=2, n=10**6, digits=50)
print(time.perf_counter() - start)
"""


def formulas() -> Iterator[Row]:
    theorem = pr.formula("theorem-1")
    large, small = best_times(
        lambda: theorem.evaluate(theta=2, n=10**6, digits=50),
        lambda: theorem.evaluate(theta=2, n=10, digits=50),
    )
    yield slower("Theorem 1 to 50 digits, n = 10⁶ against n = 10", large, small, None)
    first = float(subprocess.check_output([sys.executable, "-c", _FIRST_CALL]))
    work = "The same at n = 10⁶, as a process's first call"
    yield Row(work, duration(first), "≤ 1 s", first <= 1, "with the imports that it needs")
