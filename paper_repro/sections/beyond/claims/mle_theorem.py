"""The unrestricted MLE is consistent and asymptotically normal in two or more dimensions."""

from dataclasses import replace
from typing import Any

import numpy as np
from flint import arb

from paper_repro.sections.beyond.claims.samples import DIMENSIONS, upper_half
from paper_repro.simulation.design import Case
from paper_repro.simulation.errors import information
from paper_repro.verify.evidence import efficiency, monte_carlo
from paper_repro.verify.evidence.read_back import Sample
from paper_repro.verify.model import Check, Evidence, Measurement
from paper_repro.verify.registry import claim, written_proof
from paper_repro.verify.scope import Scope
from paper_repro.verify.settings import Settings

LARGE_N = 10**5
TOLERANCE = 0.02


def limit_variances(d: int, n: Any, phi: Any, theta: Any) -> tuple[Any, Any]:
    return 2 * phi**2 / d**2 / n**d, theta**2 / (2 * theta + 5) / n ** (d - 1)


def limit_deviations(case: Case) -> np.ndarray:
    """The standard deviations of φ̂ and each θ̂ that the limit law gives at this n."""
    of_phi, of_theta = limit_variances(case.d, float(case.n), case.phi, np.array(case.theta))
    return np.sqrt([of_phi, *of_theta])


def _distance_from_limit(case: Case) -> float:
    """Of the exact information from the identity, in the units of the limit law."""
    deviations = limit_deviations(case)
    scaled = information(case) * np.outer(deviations, deviations)
    return float(np.abs(scaled - np.eye(case.d + 1)).max())


def _shown(scope: Scope) -> list[Sample]:
    """Each error, and each normal law, is read as one standard deviation above its mean."""
    d, n, phi, theta = 3, 7, arb(0.625), arb(0.75)
    errors, limits = ([v.sqrt() for v in limit_variances(d, size, phi, theta)] for size in (n, 1))
    symbols = {"d": d, "n": n, "t": 1, r"\phi": phi, r"\theta_#": lambda t: theta}
    symbols |= {r"\hat\phi": phi + errors[0], r"\hat\theta_#": lambda t: theta + errors[1]}
    symbols["N"] = lambda mean, variance: mean + variance.sqrt()
    return [Sample(symbols, [(limit, r"\to", limit) for limit in limits])]


@claim(
    "extension-mle-limit-law",
    title="The limit law of the unrestricted MLE",
    range=r"d \ge 2",
    shown=_shown,
    statement=r"""Let <range>. With probability tending to 1, the likelihood attains its maximum
over all of $(0,\infty)^{d+1}$. Any measurable choice $(\hat\phi,\hat\theta)$ of a maximiser is
consistent, and as $n\to\infty$, in distribution,

$$n^{d/2}(\hat\phi-\phi)\to N\Bigl(0,\frac{2\phi^2}{d^2}\Bigr),\qquad
n^{(d-1)/2}(\hat\theta_t-\theta_t)\to N\Bigl(0,\frac{\theta_t^2}{2\theta_t+5}\Bigr).$$

The convergence is joint, and the $d+1$ limits are independent.""",
    uses=("extension-any-smoothness",),
    argument="The theorem is about the global maximiser. It does not say that a numerical search "
    "finds it.",
    written_proof=written_proof("beyond", "mle_limit_law"),
)
def limit_law(settings: Settings, scope: Scope) -> Check:
    dimensions = list(filter(scope.covers("d"), (1, *DIMENSIONS)))
    groups = [upper_half(settings, d) for d in dimensions]
    distances = [_distance_from_limit(replace(group[0].case, n=LARGE_N)) for group in groups]
    p_values = []
    for group in groups:
        p_values += efficiency.efficiency_tests(group[-1].whitened)
        p_values += efficiency.normality_tests(group)
    return Check(
        max(distances) < TOLERANCE and monte_carlo.accepts(p_values),
        Evidence.SIMULATED,
        f"The limit is approached slowly, so it is checked in two steps, for $d=2,3,4$. At "
        f"$n={LARGE_N}$ the exact information, scaled by the stated deviations, must be the "
        f"identity to {TOLERANCE}. Simulated errors, whitened by the exact information, are tested "
        f"for a mean within {efficiency.BIAS_MARGIN} of 0 and a spread within "
        f"{efficiency.SPREAD_MARGIN:.0%} of 1 at the last $n$, and for a Kolmogorov distance of at "
        f"most {efficiency.DISTANCE_MARGIN} from the normal law on the upper half of the ladder. "
        + monte_carlo.FALSE_ALARM_TEXT,
        monte_carlo.sizes([sample.case for sample in group] for group in groups),
        {
            f"distance of the scaled information from the identity, d = {d}": Measurement(x, 1e-4)
            for d, x in zip(dimensions, distances, strict=True)
        },
    )
