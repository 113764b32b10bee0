"""Two covariances of one axis bound each other: the lemma that the written proofs start from."""

from flint import arb, ctx

from paper_repro.oracle.axis_covariance import (
    axis_covariance,
    covariance_ratio,
    is_positive_definite,
)
from paper_repro.oracle.traces import BITS
from paper_repro.verify.evidence import rate
from paper_repro.verify.model import Check, Evidence, Measurement
from paper_repro.verify.registry import claim, written_proof
from paper_repro.verify.settings import Settings

SIZES = (1, 2, 3, 6, 12)


def eigenvalue_range(r: arb) -> tuple[arb, arb]:
    return (r**4).min(1), (r**4).max(1)


def _is_sandwiched(theta: float, other: float, n: int) -> bool:
    true, assumed = axis_covariance(theta, n), axis_covariance(other, n)
    low, high = eigenvalue_range(arb(other) / theta)
    return all(map(is_positive_definite, (true, true - assumed * low, assumed * high - true)))


@claim(
    "extension-spectral-sandwich",
    title="The spectral sandwich",
    statement=r"""Let $K_\theta=\pi R_{\theta,n}/(2\theta^3)$, which is positive definite, and
$r=\tilde\theta/\theta$. For every $n\ge1$ and $\theta,\tilde\theta>0$, in the order of positive
semidefinite matrices,

$$\min(1,r^4)\,K_{\tilde\theta}\preceq K_\theta\preceq\max(1,r^4)\,K_{\tilde\theta}.$$

So $A=K_\theta^{1/2}K_{\tilde\theta}^{-1}K_\theta^{1/2}$, which is similar to
$K_{\tilde\theta}^{-1}K_\theta$, has all its eigenvalues between $1$ and $r^4$.""",
    uses=("eq-2", "eq-3"),
    written_proof=written_proof("fisher_information", "spectral_sandwich"),
)
def sandwich(settings: Settings) -> Check:
    pairs = rate.pairs(settings.theta)
    with ctx.workprec(BITS):
        passed = all(_is_sandwiched(*pair, n) for pair in pairs for n in SIZES)
        mean = covariance_ratio(*pairs[0], SIZES[-1]).trace() / SIZES[-1]
    return Check(
        passed,
        Evidence.CERTIFIED,
        r"Every leading minor of the dense $K_\theta$, and of both differences, must be positive "
        "in ball arithmetic.",
        {"θ, θ̃": [list(pair) for pair in pairs], "n": list(SIZES)},
        {"mean eigenvalue at the first pair and the last n": Measurement(float(mean))},
    )
