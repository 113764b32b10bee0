"""Many small computer experiments, on which to score the emulator's stated error.

The functions are the standard simulators, and random members of the families that Genz (1984)
proposed for testing cubature. The seed draws the members and the uneven levels.
"""

from collections.abc import Iterator
from functools import reduce
from typing import NamedTuple

import numpy as np

from paper_repro.array_types import Array
from paper_repro.fitting.simulators import SIMULATORS, Simulator

# Of the inputs less a random centre, times a random rate. The second entry is the rates' range.
FAMILIES = {
    "oscillatory": (lambda u: np.cos(sum(u)), (2, 9)),
    "product peak": (lambda u: reduce(np.multiply, [1 / (1 + v**2) for v in u]), (1, 7)),
    "corner peak": (lambda u: (1 + sum(u)) ** -2.0, (0.3, 3)),
    "Gaussian": (lambda u: np.exp(-sum(v**2 for v in u)), (1, 6)),
    "kink": (lambda u: np.exp(-sum(abs(v) for v in u)), (1, 4)),
    "front": (lambda u: np.tanh(sum(u)), (1, 6)),
}
LEVELS = {1: (8, 20, 50), 2: (6, 10, 16, 30), 3: (5, 8, 14), 4: (5, 7), 6: (4, 5), 8: (4,)}
SPACINGS = ("even", "jittered", "graded")


class Design(NamedTuple):
    simulator: Simulator
    spacing: str
    coords: list[Array]

    @property
    def runs(self) -> Array:
        return self.simulator.formula(*np.ix_(*self.coords))


def designs(seed: int) -> Iterator[Design]:
    rng = np.random.default_rng(seed)
    members = [_member(name, d, rng) for name in FAMILIES for d in (1, 2, 2, 3, 4)]
    for simulator in [*SIMULATORS.values(), *members]:
        for n in LEVELS[len(simulator.inputs)]:
            for spacing in SPACINGS:
                shares = [_levels(spacing, n, rng) for _ in simulator.bounds]
                coords = list(map(np.interp, shares, [(0, 1)] * len(shares), simulator.bounds))
                yield Design(simulator, spacing, coords)


def _member(name: str, d: int, rng: np.random.Generator) -> Simulator:
    family, rate_range = FAMILIES[name]
    rates, centres = rng.uniform(*rate_range, d), rng.uniform(0.1, 0.9, d)
    if name == "corner peak":
        centres[:] = 0

    def formula(*inputs: Array) -> Array:
        return family([a * (x - c) for a, x, c in zip(rates, inputs, centres, strict=True)])

    return Simulator(name, formula, {f"x{t}": (0.0, 1.0) for t in range(d)}, 0)


def _levels(spacing: str, n: int, rng: np.random.Generator) -> Array:
    even = np.linspace(0, 1, n)
    if spacing == "graded":  # the last gap is nearly three times the first
        return (3**even - 1) / 2
    if spacing == "jittered":
        even[1:-1] += rng.uniform(-0.3, 0.3, n - 2) / (n - 1)
    return even
