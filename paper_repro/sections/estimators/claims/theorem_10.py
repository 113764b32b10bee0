"""Theorem 10: its first display, which needs a repair, and its conclusion."""

import math
from collections.abc import Iterable
from dataclasses import replace
from functools import cache

import numpy as np
from flint import ctx
from scipy import stats

from paper_repro.oracle.expected_likelihood import Point, Truth
from paper_repro.paper import sieve
from paper_repro.sections.estimators.claims import comparison, samples
from paper_repro.sections.estimators.claims.comparison import (
    EPSILON,
    SETTING,
    SETTING_TEXT,
    WholeSieve,
)
from paper_repro.sections.estimators.claims.points import BITS
from paper_repro.simulation.design import NU, Case, Design
from paper_repro.simulation.results import results
from paper_repro.verify.evidence import monte_carlo
from paper_repro.verify.model import Check, Erratum, Evidence, Finding, Measurement, Witness
from paper_repro.verify.registry import claim, claim_with_parts, written_proof
from paper_repro.verify.scope import Scope
from paper_repro.verify.settings import Settings

# Half a step of rounding and the pull of an error in φ add up to less than this in our studies.
NEAR_STEPS = 2
SEARCH_STEPS = NEAR_STEPS + 1
UNREACHABLE_SIZES = (10**3, 10**6)

claim_with_parts(
    "theorem-10",
    section="estimators",
    title="The sieve estimator is consistent",
    range=r"d \ge 3",
    statement=r"""Let <range> and

$$0<\nu<\frac{d-2}{d+1}.$$

The theorem bounds a likelihood ratio, and concludes from it that the sieve estimator is consistent.
The two have separate verdicts.""",
    uses=("theorem-5", "lemma-A.5", "eq-27", "eq-28", "eq-29", "eq-30", "step-sieve-sum"),
    written_proof=written_proof("estimators", "theorem_10"),
)

_REPAIR = r"""The display holds as it stands if $\bar\phi$ is the sieve value that minimises
$f(s)=s-\log s-1$ at $s=\phi^d/\bar\phi^d$. That is one of the two neighbours of $\phi$.
$\bar\theta$ remains any sieve point within $n^{-\nu}$ of $\theta$."""


def _require_dimensions(scope: Scope, studied: Iterable[int]) -> None:
    """The range must hold the dimensions that we study, and none that leaves no room for ν."""
    covers = scope.covers("d")
    if not all(map(covers, studied)) or any(covers(d) and sieve.nu_limit(d) <= 0 for d in range(9)):
        raise ValueError(f"the check is not about the dimensions {scope.range}")


def simulated_ratios(settings: Settings, case: Case) -> dict[str, np.ndarray]:
    """Logs of the rival's and the supremum's likelihood, over that at either neighbour of φ."""
    nearer, farther, rival, supremum = results(settings, case).T
    return {"rival": rival - farther, "farther": supremum - farther, "nearer": supremum - nearer}


def _printed_ratio(settings: Settings, cases: list[Case]) -> Check:
    ratios = comparison.lopsided_ratios(settings)
    chances = [ratio.most_chance_below_epsilon for ratio in ratios]
    diverges = comparison.diverges(ratios)
    p_values = []
    for case, ratio in zip(cases, ratios, strict=False):
        logs, (mean, variance) = simulated_ratios(settings, case), ratio.moments
        p_values += monte_carlo.moment_tests((logs["rival"] - mean) / math.sqrt(variance))
        below = logs["farther"] <= math.log(EPSILON)
        p_values.append(monte_carlo.share_test(below, most=ratio.most_chance_below_epsilon))
    # If simulation and exact moments disagree, the fault is ours and there is no witness.
    witness = None
    if diverges and monte_carlo.accepts(p_values):
        quantity = "the limit of the probability, against our upper bound on it at the last size"
        witness = Witness(comparison.place_of(ratios), 1.0, chances[-1], quantity)
    simulated = simulated_ratios(settings, cases[0])["rival"]
    return Check(
        not diverges,
        Evidence.SIMULATED,
        rf"With {SETTING_TEXT}, take $n=m^5$, $\bar\theta=\theta$, and the farther neighbour of "
        r"$\phi$ as $\bar\phi$. A rival has the nearer neighbour and $\theta_1$ doubled. From the "
        "exact mean and variance of their log-likelihood ratio, Cantelli's inequality bounds the "
        "probability in the display; the display fails if that bound falls below $10^{-6}$ along "
        "the ladder. Simulated ratios are tested against the same moments and bound. "
        + monte_carlo.FALSE_ALARM_TEXT,
        SETTING
        | {
            "n": [r.n for r in ratios],
            "simulated (n, replicates)": [[c.n, c.replicates] for c in cases],
        },
        {
            "exact mean of the log ratio at the first n": Measurement(ratios[0].moments[0]),
            "simulated mean": monte_carlo.measured(simulated.mean()),
            "bound on the probability at the last n": Measurement(chances[-1], 1e-4),
        },
        witness,
    )


def _repaired_ratio(settings: Settings, cases: list[Case]) -> Check:
    sizes = comparison.midway_sizes(settings)
    bounds = [whole.chebyshev_bound(whole.repaired_bar) for whole in map(WholeSieve, sizes)]
    ties = comparison.tie_sizes(settings)[-2:]
    at_tie = max(whole.chebyshev_bound(whole.repaired_bar) for whole in map(WholeSieve, ties))
    passed, p_values = max(bounds[-1], at_tie) < min(0.05, *bounds[:2]), []
    for case in cases:
        whole = WholeSieve(case.n)
        bar = (comparison.against_farther_neighbour(case.n).rival[0], *case.theta)
        passed &= whole.repaired_bar[0] == bar[0]
        above = simulated_ratios(settings, case)["nearer"] > math.log(EPSILON)
        p_values.append(monte_carlo.share_test(above, most=min(0.01, whole.chebyshev_bound(bar))))
    return Check(
        passed and monte_carlo.accepts(p_values),
        Evidence.SIMULATED,
        r"The bound from (28) and (30) is summed with exact moments over all of "
        r"$\Omega_{n,\varepsilon}$, with the least favourable $\bar\theta$, at sizes that put "
        r"$\phi$ halfway between two sieve points. It must fall along the ladder, to below 0.05. "
        r"It must be as small on both sides of a tie, where $\bar\phi$ jumps to the next sieve "
        "point. "
        "On the fields that broke the printed display, the ratio must now be below "
        r"$\varepsilon$ with probability at least 0.99, by a binomial test at level $10^{-6}$.",
        {"n": sizes, "n beside a tie": ties},
        {
            "bound on the probability of failure at the last n": Measurement(bounds[-1], 1e-5),
            "larger bound beside the tie": Measurement(at_tie, 1e-5),
            "largest simulated log ratio at the first n": monte_carlo.measured(
                simulated_ratios(settings, cases[0])["nearer"].max()
            ),
        },
    )


@claim(
    "theorem-10/likelihood-ratio",
    title="The first display",
    statement=r"""Let $(\bar\phi,\bar\theta)\in\Omega_n$ be non-random, with

$$\lvert\bar\phi-\phi\rvert<n^{-\nu},\qquad\lvert\bar\theta_t-\theta_t\rvert<n^{-\nu}$$

on every axis $t$. For every $\varepsilon>0$,

$$\lim_{n\to\infty}P\Bigl\{\frac{\sup_{\Omega_{n,\varepsilon}}L_n(\tilde\phi,\tilde\theta)}
{L_n(\bar\phi,\bar\theta)}\le\varepsilon\Bigr\}=1.$$""",
    shown=samples.likelihood_ratio,
    uses=("eq-28", "eq-29", "eq-30", "step-sieve-sum"),
    argument=r"""The farther neighbour of $\phi$ loses order $n^{d-2\nu}$ in log-likelihood to the
nearer one, while a wrong $\theta$ costs only order $n^{d-1}$ and the noise is $O(n^{d/2})$. So the
ratio can diverge when $\nu<1/2$, which is always so for $d\le5$. In the example, $\phi$ is a
twentieth of a step from the sieve at every $n=(20k+1)^5$, and along those sizes the probability
tends to 0.""",
    erratum=Erratum(
        "substantive",
        printed=r"The limit is 1 for any sieve point $\bar\phi$ within $n^{-\nu}$ of $\phi$.",
        repaired=_REPAIR,
        consequence=r"With the less likely neighbour as $\bar\phi$, a rival that has the other "
        r"neighbour and a wrong $\theta$ can be the more likely point on average. This one defect "
        "shows in three places: the $B$ of (28) can be positive, so that Chebyshev's inequality "
        "does not apply; $B$ passes close to zero as $n$ grows, against (29); and the ratio in the "
        "display can diverge. The same choice repairs all three. The conclusion is untouched: "
        "consistency needs the display for one point of comparison only. A finer sieve needs less "
        r"care, as the written proof shows. The nearer neighbour is enough exactly when $\nu>1/3$, "
        r"which needs $d\ge4$. The display holds as printed exactly when $\nu>1/2$, which needs "
        r"$d\ge6$.",
        summary=r"For $\nu<1/2$, which is always so for $d\le5$, the bound on the likelihood ratio "
        r"can fail at some of the points of comparison that the theorem allows. It holds at the "
        r"more likely neighbour of $\phi$ on the sieve. The estimator is still consistent.",
    ),
)
def likelihood_ratio(settings: Settings, scope: Scope) -> Finding:
    _require_dimensions(scope, [comparison.D])
    cases = Design.of(settings).counterexample()
    return Finding(_printed_ratio(settings, cases), _repaired_ratio(settings, cases))


def _spacing(case: Case) -> float:
    return case.n ** -NU[case.d]


def _axes(case: Case) -> list[list[float]]:
    return [sieve.sieve_axis(case.n, NU[case.d], *pair) for pair in case.bounds]


def best_sieve_point(case: Case) -> Point:
    """The point with the largest expected log-likelihood, of those near the truth."""
    reach = SEARCH_STEPS * _spacing(case)
    pairs = zip(_axes(case), case.truth, strict=True)
    axes = [[value for value in axis if abs(value - true) < reach] for axis, true in pairs]
    with ctx.workprec(BITS):
        losses = Truth(case.truth, case.n).divergences(axes)
    best = np.unravel_index(losses.argmin(), losses.shape)
    return tuple(axis[index] for axis, index in zip(axes, best, strict=True))


@cache
def _chance_to_beat(law: Truth, point: Point, best: Point) -> float:
    if np.allclose(point, best, rtol=1e-12):
        return 1.0
    with ctx.workprec(BITS):
        z = law.log_ratio_mean(point, best) / law.log_ratio_variance(point, best).sqrt()
    return float(stats.norm.cdf(float(z)))


def is_on_sieve(case: Case, estimates: np.ndarray) -> bool:
    """Whether each row is a point of Ω_n."""
    return all(
        np.isclose(column[:, None], axis, rtol=1e-12, atol=0).any(axis=1).all()
        for column, axis in zip(estimates.T, _axes(case), strict=True)
    )


def sieve_test(case: Case, estimates: np.ndarray) -> float:
    """The p-value of the least likely estimate, allowing for every point and replicate."""
    law, best = Truth(case.truth, case.n), best_sieve_point(case)
    chance = min(_chance_to_beat(law, tuple(row), best) for row in estimates.tolist())
    return min(1.0, chance * len(estimates) * math.prod(map(len, _axes(case))))


def _steps_off(case: Case, estimates: np.ndarray | Point) -> np.ndarray:
    return np.abs(np.subtract(estimates, case.truth)).max(axis=-1) / _spacing(case)


@claim(
    "theorem-10/consistency",
    title="The conclusion",
    statement=r"""In probability,

$$(\hat\phi,\hat\theta_1,\dots,\hat\theta_d)\to(\phi,\theta_1,\dots,\theta_d).$$""",
    shown=samples.sieve_consistency,
    uses=("theorem-10/likelihood-ratio", "step-sieve-estimator"),
    argument=r"""This is the last step of the written proof. No simulation can show a limit, least
of all one approached like $n^{-\nu}$; this one shows the estimator doing what the proof says.""",
)
def consistency(settings: Settings, scope: Scope) -> Check:
    _require_dimensions(scope, NU)
    ladders = [Design.of(settings).sieve_ladder(d) for d in NU]
    p_values, measurements, stays_near = [], {}, True
    for d, ladder in zip(NU, ladders, strict=True):
        p_values += [sieve_test(case, results(settings, case)) for case in ladder]
        for case in ladder[1:]:
            steps = _steps_off(case, results(settings, case))
            p_values.append(monte_carlo.share_test(steps < NEAR_STEPS, least=0.99))
        measurements[f"mean steps off at the last n, d = {d}"] = Measurement(steps.mean(), 0.05)
        for case in (replace(ladder[0], n=n) for n in UNREACHABLE_SIZES):
            steps = _steps_off(case, best_sieve_point(case))
            stays_near &= bool(steps < NEAR_STEPS)
        error = float(steps) * _spacing(case)
        measurements[f"error of the best point at n = {case.n}, d = {d}"] = Measurement(error, 1e-6)
    cases = [case for ladder in ladders for case in ladder]
    on_sieve = all(is_on_sieve(case, results(settings, case)) for case in cases)
    return Check(
        on_sieve and stays_near and monte_carlo.accepts(p_values),
        Evidence.SIMULATED,
        "The sieve estimator is simulated in $d=3$ and $4$ over growing $n$. Every estimate "
        "must be a point of the printed sieve. From the second size "
        rf"on, it must lie within {NEAR_STEPS} steps of $n^{{-\nu}}$ of the truth in every "
        "coordinate, with probability 0.99 or more. It is also tested against exact moments: of "
        f"the sieve points within {SEARCH_STEPS} steps, one has the largest expected "
        "log-likelihood, and each estimate must be that point or one that could beat it by chance, "
        f"in the normal approximation. {monte_carlo.FALSE_ALARM_TEXT} At sizes too large to "
        f"simulate, that best point must still be within {NEAR_STEPS} steps.",
        {
            "nu": list(NU.values()),
            "exact n": UNREACHABLE_SIZES,
            "(phi, theta)": list(ladders[-1][0].truth),
        }
        | monte_carlo.sizes(ladders),
        measurements,
    )
