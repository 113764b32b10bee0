"""The sampler behind every simulated verdict, held against the covariance at every site."""

from functools import cache

import numpy as np
from flint import ctx

from paper_repro.field import MaternField
from paper_repro.oracle import density, matrices
from paper_repro.sections.determinant.claims.covariance import BITS, PHI
from paper_repro.verify.evidence.library import library_check
from paper_repro.verify.model import Check
from paper_repro.verify.registry import claim
from paper_repro.verify.settings import Settings

# An axis longer than the sampler's table of coefficients, and more columns than it takes at once.
SHAPES = ((1,), (45,), (45, 2), (3, 23, 23))


@cache
def _factor(theta: float, n: int) -> np.ndarray:
    with ctx.workprec(BITS):
        rows = matrices.cholesky(density.grid_covariance(PHI, [theta], n))
    return np.array([list(map(float, row)) for row in rows])


def _error(theta: list[float], shape: tuple[int, ...]) -> float:
    true, deviation = np.random.default_rng(0).standard_normal(shape), 1.0
    for axis, factor in enumerate(map(_factor, theta, shape)):
        true = np.moveaxis(np.tensordot(factor, true, (1, axis)), 0, axis)
        deviation *= factor[0, 0]
    errors = np.abs(MaternField(PHI, theta).sample(shape, seed=0) - true) / deviation
    return float(np.nan_to_num(errors, nan=np.inf).max())


@claim(
    "extension-library-sampler",
    title="The library's sampler",
    uses=("step-kronecker",),
    statement=r"`MaternField.sample` multiplies independent standard normals by the Cholesky "
    r"factor of $\Sigma$, so its draws have the covariance (3).",
    argument="A Monte Carlo test of an estimator averages over the sites, and would miss a wrong "
    "variance at one of them. This comparison involves no chance.",
)
def library_sampler(settings: Settings) -> Check:
    theta = [settings.theta * factor for factor in (1.0, 2.0, 3.0)]
    return library_check(
        (_error(theta[: len(shape)], shape) for shape in SHAPES),
        "Each axis' dense covariance, from the spectral integral, is factored in ball arithmetic "
        "and applied to the same normals. Every site is compared, relative to its standard "
        "deviation.",
        {"phi": PHI, "theta": theta, "shape": [list(shape) for shape in SHAPES]},
        {"standard deviation at d = 1": float(_factor(theta[0], 1)[0, 0])},
    )
