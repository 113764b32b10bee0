"""The sum over the sieve that ends the proof of Theorem 10."""

import math

import sympy
from flint import arb

from paper_repro.paper import sieve
from paper_repro.sections.estimators.claims import comparison
from paper_repro.sections.estimators.claims.comparison import (
    EPSILON,
    NU,
    SETTING,
    SETTING_TEXT,
    TRUTH,
    D,
)
from paper_repro.simulation.design import Counterexample
from paper_repro.verify.model import Check, Erratum, Evidence, Finding, Measurement, Witness
from paper_repro.verify.registry import claim
from paper_repro.verify.scope import Scope
from paper_repro.verify.settings import Settings


def _rival_count(d: int, nu: float, n: int) -> int:
    axis = sieve.sieve_axis(n, nu, *Counterexample.box)
    near = sum(not sieve.is_far(value, TRUTH[1], EPSILON) for value in axis)
    return len(axis) ** (d + 1) - near ** (d + 1)


def _sum_vanishes(scope: Scope) -> Check:
    d, nu = sympy.symbols("d nu", positive=True)
    vanishes_below_the_limit = (
        sympy.cancel(sieve.tail_exponent(d, sieve.nu_limit(d))) == 0
        and sieve.tail_exponent(d, nu).diff(nu).is_positive
    )
    sizes, exponents = (10**12, 10**18), {}
    for dimension in (D, D + 1):
        first, last = (_rival_count(dimension, NU, n) * n ** (2 - dimension) for n in sizes)
        exponents[dimension] = math.log(last / first) / math.log(sizes[1] / sizes[0])
    is_shown = all(
        math.isclose(scope.size(n=2, d=k, **{r"\nu": arb(NU)}), 2 ** sieve.tail_exponent(k, NU))
        for k in exponents
    )
    return Check(
        bool(vanishes_below_the_limit)
        and is_shown
        and all(abs(value - sieve.tail_exponent(k, NU)) < 0.01 for k, value in exponents.items()),
        Evidence.RATE,
        r"The points of $\Omega_{n,\varepsilon}$ are counted at two sizes, and the count times "
        r"$n^{2-d}$ must grow with the printed exponent, to 0.01. SymPy finds that this exponent "
        r"rises with $\nu$ and is zero at $(d-2)/(d+1)$.",
        {"n": list(sizes), "nu": NU},
        {f"exponent at d = {k}": Measurement(value, 1e-3) for k, value in exponents.items()},
    )


def _probability_vanishes(settings: Settings) -> Check:
    ratios = comparison.lopsided_ratios(settings)
    least = 1 - ratios[-1].most_chance_below_epsilon
    quantity = "the limit of the probability, against our lower bound on it at the last size"
    return Check(
        not comparison.diverges(ratios),
        Evidence.RATE,
        rf"With {SETTING_TEXT}, and the farther neighbour of $\phi$ as $\bar\phi$, Cantelli's "
        "inequality for one rival bounds the probability from below. The display fails if that "
        "bound comes within $10^{-6}$ of 1 along the ladder.",
        SETTING | {"n": [ratio.n for ratio in ratios]},
        witness=Witness(comparison.place_of(ratios), 0.0, least, quantity),
    )


@claim(
    "step-sieve-sum",
    title="The sum over the sieve vanishes",
    order=r"n^{(d+1)\nu-d+2}",
    statement=r"""For $0<\nu<(d-2)/(d+1)$,

$$P\Bigl\{\sup_{\Omega_{n,\varepsilon}}
\log\frac{L_n(\tilde\phi,\tilde\theta)}{L_n(\bar\phi,\bar\theta)}\ge\log\varepsilon\Bigr\}
=\sum_{\Omega_{n,\varepsilon}}O(n^{-d+2})=O\bigl(<order>\bigr)\to0.$$""",
    uses=("step-sieve-estimator", "eq-28", "eq-29", "eq-30"),
    unchecked="The first equality of the repaired display. It joins (28) to (30), and the check of "
    "Theorem 10 sums the bound that results.",
    written_proof=r"""[Step 5 of the proof of Theorem 10](claim:theorem-10) bounds each term and
counts the terms. Its use of Chebyshev's inequality covers a ratio equal to $\varepsilon$ too.
$\square$""",
    erratum=Erratum(
        "substantive",
        printed=r"The display, for any point of comparison within $n^{-\nu}$ of the truth.",
        repaired=r"The same display, with $\bar\phi$ chosen as in the repair of (29).",
        consequence="None beyond that for Theorem 10's first display.",
        summary="The sum is right, but it bounds the probability only where (28) and (29) hold.",
        follows_from="theorem-10/likelihood-ratio",
    ),
)
def sieve_sum(settings: Settings, scope: Scope) -> Finding:
    return Finding(_probability_vanishes(settings), _sum_vanishes(scope))
