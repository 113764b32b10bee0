"""The three estimators on the very same fields."""

import numpy as np

from paper_repro.simulation.design import NU, Case, Design, Measure
from paper_repro.simulation.errors import errors
from paper_repro.simulation.results import results
from paper_repro.verify.evidence import monte_carlo
from paper_repro.verify.model import Check, Evidence
from paper_repro.verify.registry import claim
from paper_repro.verify.settings import Settings

MEASURES: tuple[Measure, ...] = ("scale", "sieve", "mle")


def paired_errors(settings: Settings, case: Case) -> dict[Measure, np.ndarray]:
    """Relative errors of each estimator on the fields of one case of the sieve's ladder."""
    ladders = (Design.of(settings).at_fixed_theta(measure, case.d) for measure in ("scale", "mle"))
    cases = [case, *(other for ladder in ladders for other in ladder if other.n == case.n)]
    absolute = {c.measure: errors(c, results(settings, c)[: case.replicates]) for c in cases}
    return {measure: rows / case.truth[: rows.shape[1]] for measure, rows in absolute.items()}


@claim(
    "extension-three-estimators",
    title="The unrestricted MLE is the most accurate of the three",
    statement=r"For $d=3,4$ and large $n$, on at least nine fields in ten, the MLE is nearer to "
    r"$\phi$ than the scale estimator with a wrong $\theta$, and its largest relative error is "
    "smaller than the sieve estimator's.",
    uses=("theorem-9", "theorem-10"),
    argument=r"For $\phi$ their errors are of order $n^{-1}$, from the bias; $n^{-\nu}$, from the "
    r"spacing; and $n^{-d/2}$. A sieve point can still fall close to the truth by luck.",
)
def three_estimators(settings: Settings) -> Check:
    ladders = [Design.of(settings).sieve_ladder(d)[settings.rungs // 2 :] for d in NU]
    p_values, measurements = [], {}
    for ladder in ladders:
        paired = [paired_errors(settings, case) for case in ladder]
        scale, sieve, mle = (np.abs(np.concatenate([p[m] for p in paired])) for m in MEASURES)
        for wins in (mle[:, 0] < scale[:, 0], mle.max(axis=1) < sieve.max(axis=1)):
            p_values.append(monte_carlo.share_test(wins, least=0.9))
        ratio = np.median(sieve.max(axis=1) / mle.max(axis=1))
        measurements[f"median sieve error over MLE error, d = {ladder[0].d}"] = (
            monte_carlo.measured(ratio)
        )
    return Check(
        monte_carlo.accepts(p_values),
        Evidence.SIMULATED,
        "All three are computed on the same fields, on the upper half of the ladder of $n$. The "
        "shares of fields on which the MLE wins are tested by the exact binomial law. "
        + monte_carlo.FALSE_ALARM_TEXT,
        monte_carlo.sizes(ladders),
        measurements,
    )
