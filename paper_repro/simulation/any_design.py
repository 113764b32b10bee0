"""Simulated MLEs for a smoothness per axis, on unequal axes with even or uneven sites."""

import hashlib
import math
import warnings
from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy import linalg, optimize, special

import paper_repro as pr
from paper_repro.simulation.design import PHI


def design_sites(n: int, is_even: bool) -> tuple[float, ...]:
    """The paper's sites j/n, or sites that are each moved back by up to 0.7 of that gap."""
    j = np.arange(1, n + 1)
    golden_ratio = (1 + math.sqrt(5)) / 2
    shifts = 0.0 if is_even else 0.7 * (j * golden_ratio % 1)
    return tuple(((j - shifts) / n).tolist())


@dataclass(frozen=True)
class Study:
    """Each tuple has one entry per axis."""

    smoothness: tuple[float, ...]
    theta: tuple[float, ...]
    shape: tuple[int, ...]
    is_even: bool = True
    phi: float = PHI

    @property
    def sites(self) -> list[tuple[float, ...]]:
        return [design_sites(n, self.is_even) for n in self.shape]

    @property
    def truth(self) -> np.ndarray:
        return np.array([self.phi, *self.theta])


# A smoother axis has a larger θ or fewer sites, so that float64 carries its draws.
STUDIES = (
    Study((0.5, 0.5), (1.0, 3.0), (96, 64)),
    Study((2.5, 3.5), (3.0, 4.0), (64, 48)),
    Study((0.5, 1.5, 2.5), (1.0, 2.0, 3.0), (32, 24, 16)),
    Study((0.5, 2.5), (2.0, 3.0), (48, 36), is_even=False),
)


@cache
def estimates(study: Study, seed: int, replicates: int) -> np.ndarray:
    """A row (φ̂, θ̂₁, …) for each field. A warning stops the study."""
    stream = int.from_bytes(hashlib.sha256(repr((seed, study)).encode()).digest()[:16])
    rng = np.random.default_rng(stream)
    estimate = _by_the_library if study.is_even else _by_dense_axes
    with warnings.catch_warnings():
        warnings.simplefilter("error", UserWarning)
        return np.array([estimate(study, rng) for _ in range(replicates)])


def _by_the_library(study: Study, rng: np.random.Generator) -> list[float]:
    field = pr.MaternField(study.phi, study.theta, smoothness=study.smoothness)
    found = pr.mle(field.sample(study.shape, rng), smoothness=study.smoothness)
    if not found.converged or found.at_bound:
        raise ArithmeticError(f"the search for the MLE found no interior maximum: {found}")
    return [found.phi, *found.theta]


def _factors(study: Study, theta: np.ndarray) -> list[np.ndarray]:
    """The Cholesky factor of each axis of equation (2), at φ = 1."""
    factors = []
    for alpha, value, sites in zip(study.smoothness, theta, study.sites, strict=True):
        p, y = round(alpha + 0.5), value * abs(np.subtract.outer(sites, sites))
        # At a half-integer α, the Bessel function is an exponential times this polynomial.
        coefficients = [
            math.factorial(p - 1 + k) / (math.factorial(k) * math.factorial(p - 1 - k) * 2**k)
            for k in range(p)
        ]
        scale = math.pi / (2 ** (p - 1) * special.gamma(p) * value ** (2 * alpha))
        factors.append(np.linalg.cholesky(scale * np.polyval(coefficients, y) * np.exp(-y)))
    return factors


def _by_dense_axes(study: Study, rng: np.random.Generator) -> list[float]:
    """In the plane only. The search starts at the truth."""
    left, right = _factors(study, np.array(study.theta))
    x = study.phi * left @ rng.standard_normal(study.shape) @ right.T

    def form_and_log_det(log_theta: np.ndarray) -> tuple[float, float]:
        left, right = factors = _factors(study, np.exp(log_theta))
        half = linalg.solve_triangular(left, x, lower=True)
        white = linalg.solve_triangular(right, half.T, lower=True)
        log_det = sum(2 * x.size * np.log(np.diag(factor)).mean() for factor in factors)
        return float(np.mean(white**2)), log_det

    def deviance(log_theta: np.ndarray) -> float:
        form, log_det = form_and_log_det(log_theta)
        return x.size * math.log(form) + log_det

    # Steps far above the rounding of the deviance, and far below the estimate's own error.
    options = {"eps": 1e-4, "gtol": 0.2}
    found = optimize.minimize(deviance, np.log(study.theta), method="BFGS", options=options)
    if abs(found.jac).max() > 1:
        raise ArithmeticError(f"the search for the MLE did not converge: {found.message}")
    return [math.sqrt(form_and_log_det(found.x)[0]), *np.exp(found.x)]
