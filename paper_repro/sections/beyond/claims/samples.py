"""The simulated estimates that this section reads."""

from paper_repro.simulation.design import Design
from paper_repro.simulation.errors import MleSample
from paper_repro.simulation.results import results
from paper_repro.verify.settings import Settings

DIMENSIONS = (2, 3, 4)


def mle_ladder(settings: Settings, d: int) -> list[MleSample]:
    cases = Design.of(settings).at_own_theta("mle", d)
    return [MleSample(case, results(settings, case)) for case in cases]


def upper_half(settings: Settings, d: int) -> list[MleSample]:
    """The sizes at which a limit law is expected to describe the estimator."""
    return mle_ladder(settings, d)[settings.rungs // 2 :]


def planar_trial(settings: Settings) -> MleSample:
    case = Design.of(settings).planar_trial()
    return MleSample(case, results(settings, case))
