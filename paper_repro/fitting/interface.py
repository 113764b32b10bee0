"""The two ways to get a `Fit`: from data, and from a saved file."""

import os
from collections.abc import Sequence
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from paper_repro.data import Grid, as_grid
from paper_repro.field.smoothness import DEFAULT_SMOOTHNESS
from paper_repro.fitting import storage
from paper_repro.fitting.estimation.estimate import estimate
from paper_repro.fitting.result import Fit
from paper_repro.fitting.validation import validate


def fit(
    x: ArrayLike | Grid,
    *,
    spacing: ArrayLike | None = None,
    coords: Sequence[ArrayLike] | None = None,
    mean: Literal["estimate", "linear"] | float = "estimate",
    noise: bool | float | ArrayLike = True,
    method: Literal["ml", "cv"] = "ml",
    axis_names: Sequence[str] | None = None,
    smoothness: ArrayLike | Literal["auto"] = DEFAULT_SMOOTHNESS,
    log_axes: Sequence[str | int] | None = None,
) -> Fit:
    """Fit x = mean + field + white noise on a grid.

    The field has the covariance of the paper's equation (2). At the default smoothness that is
    variance·∏ₜ (1 + θₜ|hₜ|)·exp(−θₜ|hₜ|) at the lag h.

    Args:
        x: an array of any dimension, or a pandas or xarray object. NaN and masked cells are
            missing. A DataArray's dimension "repeat" holds repeated observations.
        spacing: the step of all axes, or of each. An axis then sits at 0, spacing, 2·spacing, …
        coords: one array of distinct coordinates per axis, in any order. With neither argument,
            an axis has the coordinates that x carries, or else sits at 1/n, …, n/n.
        mean: "estimate" for a constant, "linear" for a trend along each axis, or the known mean.
        noise: True to estimate the noise variance, False for no noise, the known variance, or an
            array of known variances in the shape of x. True defers to variances that x carries.
        method: "ml" for exact maximum likelihood, or "cv" for cross-validation, which suits
            simulators. It takes the data as exact, and allows 5% of the runs to be missing.
        axis_names: what messages, the summary and the plot call the axes.
        smoothness: the paper's α, for all axes or for each: 0.5, 1.5, 2.5 or 3.5. With "auto",
            `method` chooses it for each axis.
        log_axes: the names or numbers of axes to model on a logarithmic scale. Coordinates are
            still given in their own units. θ and a trend then refer to their natural logarithm.

    Raises:
        ValueError: the data or an argument cannot be used. The message names the cause.
        MemoryError: the fit would not fit in memory. Nothing large has been allocated.

    Warns:
        PrecisionWarning: rounding moves the estimates, or costs the log-likelihood digits.

    >>> import paper_repro as pr
    >>> x = 10 + pr.MaternField(1.0, (3.0, 4.0)).sample((30, 20), seed=0)
    >>> fit = pr.fit(x, noise=False)
    >>> round(fit.mean), fit.converged
    (10, True)
    """
    grid = as_grid(x, spacing, coords, axis_names, noise if np.ndim(noise) else None)
    return Fit._of(estimate(validate(grid, mean, noise, method, smoothness, log_axes)))


def load(path: str | os.PathLike[str]) -> Fit:
    """The fit that `Fit.save` wrote to the file `path`. Nothing in it is unpickled or executed.

    Raises:
        ValueError: the file is not a saved model, is damaged, or has a later format.
        OSError: the file cannot be read.

    >>> import tempfile
    >>> import paper_repro as pr
    >>> fit = pr.fit([0.0, 0.8, 0.9, 0.1, -0.8, -1.0], method="cv")
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     fit.save(f"{folder}/model.npz")
    ...     pr.load(f"{folder}/model.npz").theta == fit.theta
    True
    """
    return Fit._of(storage.load(path))
