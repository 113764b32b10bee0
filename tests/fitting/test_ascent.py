from types import SimpleNamespace

import numpy as np
import pytest

from paper_repro.fitting.estimation.ascent import ascend


class TwoPeaks:
    """A likelihood with a maximum of height 0 at 0, and one of height 1 at `higher`."""

    data = SimpleNamespace(count=100)
    lower, upper = np.array([-10.0]), np.array([10.0])

    def __init__(self, higher):
        self.peaks, self.curvature = np.array([0.0, higher]), 20 / higher**2

    def differentiate(self, point):
        values = np.array([0.0, 1.0]) - self.curvature * (point - self.peaks) ** 2
        slope = -2 * self.curvature * (point - self.peaks[values.argmax()])
        return SimpleNamespace(point=point.copy(), value=values.max()), SimpleNamespace(value=slope)

    def at(self, place):
        return self.differentiate(np.array([place]))[0]


@pytest.mark.parametrize("higher", [3.0, 0.1], ids=["far", "near"])
def test_a_known_maximum_does_not_stop_the_ascent_to_a_higher_one(higher):
    likelihood = TwoPeaks(higher)
    best = ascend(likelihood, likelihood.at(0.7 * higher), [likelihood.at(0.0)])
    assert best.value == pytest.approx(1.0)


def test_an_ascent_stops_on_the_slope_of_a_known_maximum():
    likelihood = TwoPeaks(3.0)
    start = likelihood.at(0.1)
    assert ascend(likelihood, start, [likelihood.at(0.0)]).value == start.value
    assert ascend(likelihood, start, []).value == pytest.approx(0.0, abs=1e-6)
