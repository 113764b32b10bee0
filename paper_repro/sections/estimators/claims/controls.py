"""Planted faults, which the tests behind the simulated verdicts must notice."""

import numpy as np

from paper_repro.sections.estimators.claims.theorem_9 import standardised
from paper_repro.sections.estimators.claims.theorem_10 import sieve_test
from paper_repro.simulation.design import NU, STRETCH, Design, Measure, Sampler
from paper_repro.simulation.errors import MleSample
from paper_repro.simulation.results import results
from paper_repro.verify.evidence import efficiency, monte_carlo
from paper_repro.verify.model import Check, Evidence, Measurement
from paper_repro.verify.registry import claim
from paper_repro.verify.settings import Settings

NO_FAULT = "none"
WRONG_THETA = f"sampler with θ {STRETCH - 1:.0%} too large"


def outcomes(settings: Settings) -> list[tuple[str, str, bool]]:
    """The test, the fault planted, and whether the test accepts."""
    design = Design.of(settings)

    def rows(measure: Measure, sampler: Sampler = "exact") -> np.ndarray:
        return results(settings, design.control(measure, sampler))

    def moments(estimates: np.ndarray) -> list[float]:
        return monte_carlo.moment_tests(standardised(design.control("scale"), estimates))

    case = design.control("sieve")
    one_step = np.array([0, case.n ** -NU[case.d], 0, 0])
    trials = [
        ("Scale estimator", NO_FAULT, moments(rows("scale"))),
        ("Scale estimator", "φ̂ 1% too large", moments(1.01 * rows("scale"))),
        ("Scale estimator", WRONG_THETA, moments(rows("scale", "stretched"))),
        (
            "Scale estimator",
            "sampler that is not Gaussian",
            moments(rows("scale", "heavy-tailed")),
        ),
        ("Sieve estimator", NO_FAULT, [sieve_test(case, rows("sieve"))]),
        ("Sieve estimator", "θ̂₁ one step too large", [sieve_test(case, rows("sieve") + one_step)]),
        ("Sieve estimator", WRONG_THETA, [sieve_test(case, rows("sieve", "stretched"))]),
    ]
    mle_faults = {
        NO_FAULT: rows("mle"),
        "θ̂₁ 10% too large": rows("mle") * [1, 1.1, 1, 1, 1, 1, 1, 1],
        WRONG_THETA: rows("mle", "stretched"),
    }
    for fault, faulty in mle_faults.items():
        sample = MleSample(design.control("mle"), faulty)
        trials += [
            ("MLE efficiency", fault, efficiency.efficiency_tests(sample.standardised)),
            ("MLE normality", fault, efficiency.normality_tests([sample])),
            ("MLE coverage", fault, efficiency.coverage_tests([sample])),
        ]
    return [(test, fault, monte_carlo.accepts(p_values)) for test, fault, p_values in trials]


@claim(
    "extension-simulation-controls",
    title="The simulation checks can fail",
    statement="The tests behind the simulated verdicts accept the library's estimators on exact "
    "draws, and reject a biased estimator and a wrong sampler.",
    argument="The faults are a bias added to each estimate, a sampler with the wrong $\\theta$, "
    "and a sampler with the right covariance that is driven by heavy-tailed variables.",
)
def controls(settings: Settings) -> Check:
    found = outcomes(settings)
    caught = sum(fault != NO_FAULT and not accepted for _, fault, accepted in found)
    return Check(
        all(accepted == (fault == NO_FAULT) for _, fault, accepted in found),
        Evidence.SIMULATED,
        "On one small study in $d=3$, the tests of Theorems 9 and 10 and those of the MLE's "
        "efficiency, normality and coverage are run with and without each fault, at their usual "
        "false-alarm rate. Every fault must be rejected, and nothing else.",
        monte_carlo.sizes([[Design.of(settings).control("scale")]]),
        {"faults rejected": Measurement(caught, rtol=0.0)},
    )
