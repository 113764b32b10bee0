"""The MLE for every half-integer smoothness: its limit law, and when θ is microergodic."""

import itertools
import math
from dataclasses import replace
from typing import Any

import numpy as np
from flint import arb, ctx

import paper_repro as pr
from paper_repro.oracle import half_integer
from paper_repro.oracle.dense_grid import BITS
from paper_repro.oracle.matrices import tight_inverse
from paper_repro.sections.beyond.claims.information_limit import slope_traces
from paper_repro.sections.beyond.claims.lemmas import POWERS
from paper_repro.simulation.any_design import STUDIES, Study, design_sites, estimates
from paper_repro.simulation.design import STRETCH
from paper_repro.verify.evidence import efficiency, monte_carlo
from paper_repro.verify.evidence.read_back import Sample
from paper_repro.verify.model import Check, Evidence, Measurement
from paper_repro.verify.registry import claim, written_proof
from paper_repro.verify.scope import Scope
from paper_repro.verify.settings import Settings

# Fewer would let the controls pass by chance.
FEWEST_REPLICATES = 150
ENLARGED = 1000
TOLERANCE = 0.05
NESTED_SIZES = (8, 16, 32)


def theta_variance(p: Any, theta: Any) -> Any:
    """Of the limit law, for one line of the grid."""
    return 4 * theta**2 / (p**2 * (2 * theta + 3 * p - 1))


def limit_deviations(study: Study) -> np.ndarray:
    """The standard deviations of φ̂ and each θ̂ that the limit law gives on this grid."""
    shape, cells = np.array(study.shape), float(math.prod(study.shape))
    of_theta = theta_variance(np.array(study.smoothness) + 0.5, np.array(study.theta))
    return np.sqrt([2 * (study.phi / len(shape)) ** 2 / cells, *(of_theta * shape / cells)])


def exact_information(study: Study) -> np.ndarray:
    """From a dense matrix for each axis: the scores' moments per cell, which factorise."""
    means = [len(study.shape) / study.phi]
    squares = [means[0] ** 2]
    for alpha, theta, n in zip(study.smoothness, study.theta, study.shape, strict=True):
        trace, square = slope_traces(round(alpha + 0.5), theta, n, study.is_even)
        means.append(-float(trace) / n)
        squares.append(float(square) / n)
    moments = np.outer(means, means)
    np.fill_diagonal(moments, squares)
    return moments * math.prod(study.shape) / 2


def simulated_errors(settings: Settings, study: Study) -> np.ndarray:
    replicates = max(settings.replicates, FEWEST_REPLICATES)
    return estimates(study, settings.seed, replicates) - study.truth


def _tests(errors: np.ndarray, law: Study) -> list[float]:
    whitened = errors @ np.linalg.cholesky(exact_information(law))
    normal = monte_carlo.normality_test(whitened, efficiency.DISTANCE_MARGIN)
    return [*efficiency.efficiency_tests(whitened), normal]


def _controls_are_rejected(settings: Settings) -> bool:
    """The first study's estimates, held to the law of a smoother field and to a wrong truth."""
    study = STUDIES[0]
    errors = simulated_errors(settings, study)
    smoother = replace(study, smoothness=tuple(alpha + 1 for alpha in study.smoothness))
    shifted = errors - (STRETCH - 1) * np.array([0, *study.theta])
    planted = _tests(errors, smoother), _tests(shifted, study)
    return not any(map(monte_carlo.accepts, planted))


def _distance_from_limit(study: Study) -> float:
    """Of the information on a far finer grid from the identity, in the units of the limit law."""
    fine = replace(study, shape=tuple(ENLARGED * n for n in study.shape))
    field = pr.MaternField(fine.phi, fine.theta, smoothness=fine.smoothness)
    deviations = limit_deviations(fine)
    scaled = field.fisher_information(fine.shape) * np.outer(deviations, deviations)
    return float(np.abs(scaled - np.eye(len(deviations))).max())


def _shown(scope: Scope) -> list[Sample]:
    """Each error, and each normal law, is read as one standard deviation above its mean."""
    d, cells, n, p, phi, theta = 3, 210, 7, 3, arb(0.625), arb(0.75)
    limits = [(2 * phi**2 / d**2).sqrt(), theta_variance(p, theta).sqrt()]
    symbols: dict[str, Any] = {"d": d, "N": cells, "t": 1, r"\phi": phi}
    symbols |= {"n_#": lambda t: n, "p_#": lambda t: p, r"\theta_#": lambda t: theta}
    symbols[r"\hat\phi"] = phi + limits[0] / arb(cells).sqrt()
    symbols[r"\hat\theta_#"] = lambda t: theta + limits[1] / (arb(cells) / n).sqrt()
    symbols[r"\mathcal N"] = lambda mean, variance: mean + variance.sqrt()
    return [Sample(symbols, [(limit, r"\to", limit) for limit in limits])]


@claim(
    "extension-any-smoothness",
    title="The limit law of the MLE, for every half-integer smoothness",
    range=r"d \ge 2",
    shown=_shown,
    statement=r"""Let <range>, and let axis $t$ of (2) have its own smoothness $p_t-\frac12$, for a
whole number $p_t\ge1$. Observe the field on a sequence of product designs. Each has $n_t$ sites on
axis $t$, and $N$ cells in all. Let $m$ be the least of the $N/n_t$. Assume three things.

1. On every axis, the longest interval of $[0,1]$ without a site shrinks to length 0.
2. The ratio $m/\log N$ tends to infinity. Given condition 1, this holds if the largest $n_t$ is at
   most a fixed power of the smallest.
3. For some fixed $\nu$, no two sites of an axis are nearer than $N^{-\nu}$.

With probability tending to 1, the likelihood attains its maximum over all of $(0,\infty)^{d+1}$.
Any measurable choice $(\hat\phi,\hat\theta)$ of a maximiser is consistent. It is strongly
consistent if the $k$th design has at least $k$ cells. In distribution,

$$N^{1/2}(\hat\phi-\phi)\to\mathcal N\Bigl(0,\frac{2\phi^2}{d^2}\Bigr),$$

$$(N/n_t)^{1/2}(\hat\theta_t-\theta_t)
\to\mathcal N\Bigl(0,\frac{4\theta_t^2}{p_t^2(2\theta_t+3p_t-1)}\Bigr).$$

The convergence is joint, and the $d+1$ limits are independent.""",
    uses=("extension-derivative-bounds", "extension-separation", "extension-information-limit"),
    argument=r"""We claim no priority. For the smoothness $1/2$, the paper's introduction credits
Ying with strong consistency and asymptotic normality, and van der Vaart with efficiency at $d=2$.
There our variance is $2\theta_t^2/(1+\theta_t)$. We recall the same expression from Ying's article,
but could not open it, so that agreement is not confirmed.

The abstract of Haoxiang Feng's dissertation (Michigan State University, 2024) reports a strongly
consistent and asymptotically normal estimator, built from increments, for a multiplicative
covariance. Wang Daqing's thesis (National University of Singapore, 2010) is on fixed-domain
estimation, in computer experiments among other settings. We saw only the opening pages of these
two, and either may contain this result.

Simulation tests the limit law, with the maximum that a numerical search finds. The existence of a
global maximiser, and strong consistency, rest on the written proof alone.""",
    written_proof=written_proof("beyond", "any_smoothness"),
)
def any_smoothness(settings: Settings, scope: Scope) -> Check:
    line = Study((1.5,), (1.0,), (64,))
    studies = [study for study in (line, *STUDIES) if scope.covers("d")(len(study.shape))]
    distances = [_distance_from_limit(study) for study in studies if study.is_even]
    p_values, spreads = [], {}
    for study in studies:
        errors = simulated_errors(settings, study)
        p_values += _tests(errors, study)
        exact = np.sqrt(np.linalg.inv(exact_information(study))[-1, -1])
        name = f"spread of the last θ over the exact one, smoothness {study.smoothness}"
        spreads[name] = monte_carlo.measured(errors[:, -1].std() / exact)
    return Check(
        max(distances) < TOLERANCE
        and monte_carlo.accepts(p_values)
        and _controls_are_rejected(settings),
        Evidence.SIMULATED,
        f"The limit is checked in two steps. With {ENLARGED} times the sites on each axis of the "
        "even designs, the exact information, scaled by the stated deviations, must be the "
        f"identity to {TOLERANCE}. "
        "Simulated errors, whitened by the exact information, are tested for bias, spread and "
        "normality, with the margins of the case 3/2. One design is uneven, and its search starts "
        "at the truth. On the first design, two controls must be "
        r"rejected: the law of a smoother field, and a $\theta$ that is a quarter too large. "
        + monte_carlo.FALSE_ALARM_TEXT,
        {
            "smoothness": [list(study.smoothness) for study in studies],
            "theta": [list(study.theta) for study in studies],
            "shape": [list(study.shape) for study in studies],
            "replicates": max(settings.replicates, FEWEST_REPLICATES),
        },
        {
            "largest distance of the scaled information from the identity": Measurement(
                max(distances), 1e-3
            )
        }
        | spreads,
    )


def divergence(p: int, theta: float, d: int, n: int) -> float:
    """Both Kullback–Leibler divergences added, when θ₁ is doubled and φ makes up for it best."""
    with ctx.workprec(BITS):
        true, other = (
            half_integer.covariance(p, t, design_sites(n, True)) for t in (theta, 2 * theta)
        )
        forth, back = (tight_inverse(true) * other).trace(), (tight_inverse(other) * true).trace()
        if d == 1:
            return float((forth + back) / 2 - n)
        return float(n ** (d - 1) * ((forth * back).sqrt() - n))


@claim(
    "extension-microergodic",
    title="θ is microergodic exactly when d ≥ 2",
    statement=r"""Fix a half-integer smoothness for each axis, and observe the whole field on
$[0,1]^d$. For $d\ge2$, two laws with different $\theta$ are orthogonal, whatever their $\phi$. For
$d=1$, two laws with the same $\phi$ are equivalent, whatever their $\theta$, so no estimator of
$\theta$ is consistent.""",
    uses=("extension-any-smoothness", "extension-information-limit", "extension-derivative-bounds"),
    argument=r"""The paper treats $d\ge3$ at the smoothness $3/2$, and cites Stein's book for $d=1$.
That case is known for every smoothness, from Zhang (2004). A finite computation cannot show a
limit: it shows only that the divergence levels off on a line, and keeps growing in the plane.""",
    written_proof=written_proof("beyond", "microergodic"),
)
def microergodic(settings: Settings) -> Check:
    theta = min(settings.theta, 1.0)
    growth = {}
    for p, d in itertools.product(POWERS, (1, 2)):
        coarse, middle, fine = (divergence(p, theta, d, n) for n in NESTED_SIZES)
        growth[p, d] = (fine - middle) / (middle - coarse)
    on_a_line, in_the_plane = ([growth[p, d] for p in POWERS] for d in (1, 2))
    return Check(
        max(on_a_line) < 0.75 and min(in_the_plane) > 1.5,
        Evidence.RATE,
        r"With $\theta_1$ doubled, the sum of the two Kullback–Leibler divergences comes from "
        r"dense matrices: on a line at the same $\phi$, and in the plane at the $\phi$ that makes "
        "it least. As $n$ doubles, its gain must shrink by a quarter or more on a line, and grow "
        "by half or more in the plane.",
        {"p": list(POWERS), "theta": theta, "n": list(NESTED_SIZES)},
        {
            "largest ratio of gains on a line": Measurement(max(on_a_line), 1e-6),
            "least ratio of gains in the plane": Measurement(min(in_the_plane), 1e-6),
        },
    )
