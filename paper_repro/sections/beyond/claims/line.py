"""d = 1, where a finer grid tells ever more about φ and no more about θ."""

import math
from dataclasses import replace

import numpy as np

from paper_repro.sections.beyond.claims.samples import mle_ladder, upper_half
from paper_repro.simulation.errors import exact_deviations, root_mean_square
from paper_repro.verify.evidence import efficiency, monte_carlo
from paper_repro.verify.evidence.monte_carlo import FALSE_ALARM_TEXT, measured
from paper_repro.verify.model import Check, Evidence, Measurement
from paper_repro.verify.registry import claim, claim_with_parts
from paper_repro.verify.settings import Settings

claim_with_parts(
    "extension-one-dimension",
    section="beyond",
    title="In one dimension only φ can be estimated",
    statement=r"For $d=1$ the paper cites the fact that $\phi$ is microergodic and $\theta$ is "
    "not. The MLE behaves accordingly.",
    uses=("theorem-8",),
)


@claim(
    "extension-one-dimension/phi",
    title="φ is estimated consistently",
    statement=r"For large $n$, $\hat\phi$ is centred at $\phi$ with standard deviation "
    r"$\phi\sqrt{2/n}$.",
)
def phi(settings: Settings) -> Check:
    samples = upper_half(settings, 1)
    scaled = (s.errors[:, :1] / (s.case.phi * math.sqrt(2 / s.case.n)) for s in samples)
    last = samples[-1]
    return Check(
        monte_carlo.accepts(p for z in scaled for p in efficiency.efficiency_tests(z)),
        Evidence.SIMULATED,
        "At each size on the upper half of the ladder, the bias is tested to be within "
        f"{efficiency.BIAS_MARGIN} of this standard deviation, and the root mean square error "
        f"within {efficiency.SPREAD_MARGIN:.0%} of it. {FALSE_ALARM_TEXT}",
        monte_carlo.sizes([[sample.case for sample in samples]]),
        {"error at the last n": measured(root_mean_square(last.errors)[0][0])},
    )


@claim(
    "extension-one-dimension/theta",
    title="θ is not",
    statement=r"The Cramér–Rao deviation of $\hat\theta$ tends to $\theta/\sqrt{2\theta+5}$, not "
    r"to 0. At each size simulated, "
    r"$\lvert\log(\hat\theta/\theta)\rvert>\frac12(2\theta+5)^{-1/2}$ with "
    "probability at least one half.",
)
def theta(settings: Settings) -> Check:
    samples = mle_ladder(settings, 1)
    relative = 1 / math.sqrt(2 * settings.theta + 5)
    misses = [np.abs(np.log(s.rows[:, 1] / settings.theta)) > relative / 2 for s in samples]
    deviation = exact_deviations(replace(samples[0].case, n=10**6))[1]
    return Check(
        math.isclose(deviation, settings.theta * relative, rel_tol=1e-3)
        and monte_carlo.accepts(monte_carlo.share_test(events, least=0.5) for events in misses),
        Evidence.SIMULATED,
        "The exact inverse information at $n=10^6$ must give this deviation to 0.1%. The share of "
        f"such misses is tested at each size by the exact binomial law. {FALSE_ALARM_TEXT}",
        monte_carlo.sizes([[sample.case for sample in samples]]),
        {
            "exact deviation at n = 1000000": Measurement(deviation, 1e-6),
            "share of misses at the last n": monte_carlo.measured_share(misses[-1]),
        },
    )
