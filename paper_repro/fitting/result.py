"""The result of `fit`: a posterior, with the methods that users call."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from paper_repro.array_types import Array
from paper_repro.fitting import storage
from paper_repro.fitting.estimation.refit import refit
from paper_repro.fitting.posterior import Posterior
from paper_repro.fitting.sensitivity import sobol_indices
from paper_repro.fitting.summary import as_dict, as_html, as_text
from paper_repro.fitting.targets import grid_of, points_of

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure

    from paper_repro.fitting.checking import ModelCheck

Coordinates = Sequence[ArrayLike] | Mapping[str, ArrayLike]


@dataclass(frozen=True, eq=False)
class Fit(Posterior):
    """Estimates for x = mean + field + noise, from `fit` or `load`. Read `flags` before use.

    Attributes:
        theta, length_scale: the field's decay rate and its correlation length, one per axis.
        smoothness, log_axes: the paper's α for each axis, and the axes on a logarithmic scale.
        phi, variance: the field's scale, as in the paper's equation (2), and its variance.
        mean, trend: the mean midway across the data, and its slope along each axis, if any.
        noise_variance: the variance of the noise in one observation.
        log_likelihood: its value at the estimates.
        stderr: a dict of standard errors, with None for what was given or is at a bound.
        fixed: the names of the parameters that were given.
        converged, flags: whether the search succeeded, and sentences on what not to trust.
        method: "ml" or "cv".
        shape, missing, axis_names, coords, units: the grid of the data.
        description: that grid with its attributes and coordinate reference system.

    >>> import paper_repro as pr
    >>> fit = pr.fit(pr.MaternField(1.0, (3.0, 4.0)).sample((30, 20), seed=0))
    >>> fit.shape, len(fit.theta), fit.converged
    ((30, 20), 2, True)
    """

    @classmethod
    def _of(cls, posterior: Posterior) -> "Fit":
        return cls(**{field.name: getattr(posterior, field.name) for field in fields(posterior)})

    def predict(self, coords: Coordinates) -> tuple[Array, Array]:
        """The kriging mean and variance of mean + field, without noise, on a grid.

        All estimates, the mean too, are taken as known.

        Args:
            coords: one array of coordinates per axis, of lengths m₁, …, m_d. Named arrays, or
                the entries of a mapping, are matched to the axes by name, in any order.

        Returns:
            The mean and the variance, each of shape (m₁, …, m_d), in the order of `axis_names`.

        Raises:
            ValueError: `coords` does not match the axes, or is not finite.
            MemoryError: the result would not fit in memory.

        >>> import paper_repro as pr
        >>> fit = pr.fit([0.0, 0.8, 0.9, 0.1, -0.8, -1.0], spacing=1, method="cv")
        >>> mean, variance = fit.predict([[1.0, 1.5]])
        >>> mean.round(1)
        array([0.8, 1. ])
        """
        return self.on_grid(grid_of(self, coords))

    def predict_at(self, points: ArrayLike | Mapping[str, ArrayLike]) -> tuple[Array, Array]:
        """As `predict`, at scattered points.

        Args:
            points: an array of shape (m, d), with a row per point. The columns of a DataFrame or
                a mapping are matched to the axes by name, in any order.

        Returns:
            The mean and the variance, each of shape (m,).

        Raises:
            ValueError: `points` does not match the axes, or is not finite.

        >>> import paper_repro as pr
        >>> fit = pr.fit([0.0, 0.8, 0.9, 0.1, -0.8, -1.0], spacing=1, method="cv")
        >>> mean, variance = fit.predict_at([[1.0], [1.5]])
        >>> mean.round(1)
        array([0.8, 1. ])
        """
        return self.at_points(points_of(self, points))

    def sample(self, coords: Coordinates, size: int = 1, seed: Any = None) -> Array:
        """Exact draws of mean + field given the data, with the mean and variance of `predict`.

        Args:
            coords: one array of coordinates per axis, of lengths m₁, …, m_d, as for `predict`.
            size: the number of draws.
            seed: anything that `numpy.random.default_rng` takes.

        Returns:
            An array of shape (size, m₁, …, m_d).

        Raises:
            ValueError: `size` is not a positive integer, or `coords` does not match the axes.
            MemoryError: the draws would not fit in memory.

        >>> import paper_repro as pr
        >>> fit = pr.fit([0.0, 0.8, 0.9, 0.1, -0.8, -1.0], spacing=1, method="cv")
        >>> fit.sample([[0.5, 1.5, 2.5]], size=4, seed=0).shape
        (4, 3)
        """
        if isinstance(size, bool) or not isinstance(size, int | np.integer) or size < 1:
            raise ValueError(f"size must be a whole number of draws, at least 1, not {size!r}")
        return self.draws(grid_of(self, coords), int(size), np.random.default_rng(seed))

    def sensitivity(self) -> "pd.DataFrame":
        """Sobol indices of the kriging mean: the share of its variance that each input explains.

        The inputs are independent and uniform between the first and last level that has a value.
        On a log axis too, they are uniform in their own units. Nothing is sampled.

        Returns:
            A row per axis. The column "first" has the share of that input alone, and "total" adds
            all of its interactions.

        Raises:
            ValueError: the kriging mean is constant.

        >>> import numpy as np
        >>> import paper_repro as pr
        >>> a = b = np.linspace(0, 1, 9)
        >>> runs = a[:, None] + 2 * b
        >>> fit = pr.fit(runs, coords=[a, b], axis_names=["a", "b"], method="cv")
        >>> fit.sensitivity().round(2)
           first  total
        a    0.2    0.2
        b    0.8    0.8
        """
        import pandas as pd  # slow to load

        first, total = sobol_indices(self)
        return pd.DataFrame({"first": first, "total": total}, index=list(self.axis_names))

    def refit(self, x: ArrayLike) -> "Fit":
        """The same model and method, fitted to other values on the same grid.

        Noise that was given or that differs between cells is held as it is in this fit. A
        smoothness that was "auto" is chosen anew.

        Args:
            x: the new values, of the same shape. Without repeats, they stand for the cells' means.
                A pandas or xarray object is matched to the grid by its names and coordinates.

        Raises:
            ValueError: as `fit` does.

        >>> import paper_repro as pr
        >>> fit = pr.fit([0.0, 0.8, 0.9, 0.1, -0.8, -1.0], spacing=1, method="cv")
        >>> fit.refit([1.0, 2.0, 4.0, 7.0, 9.0, 13.0]).mean
        6.0
        """
        return self._of(refit(self, x))

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the fit with its data to the file `path`, without pickles.

        `paper_repro.load` reads it, and has an example. If writing fails with an OSError, an
        earlier file of that name is left as it was.
        """
        storage.save(self, path)

    def check(self, seed: int = 0) -> "ModelCheck":
        """Test the model on its residuals, and against a simple interpolator on withheld cells.

        Args:
            seed: chooses the withheld cells.

        Returns:
            A report to print, with the attributes `verdict`, `objections` and `outcomes`.

        >>> import paper_repro as pr
        >>> fit = pr.fit(pr.MaternField(1.0, (3.0, 4.0)).sample((30, 20), seed=0))
        >>> fit.check().objections
        []
        """
        from paper_repro.fitting.checking import check  # scipy.stats is slow to load

        return check(self, seed)

    def plot_diagnostics(self) -> "Figure":
        """Three panels of the whitened residuals: their map, quantiles and autocorrelation.

        >>> import paper_repro as pr
        >>> fit = pr.fit([0.0, 0.8, 0.9, 0.1, -0.8, -1.0], spacing=1, method="cv")
        >>> len(fit.plot_diagnostics().axes)
        3
        """
        from paper_repro.fitting.checking.diagnostics import plot  # as is Matplotlib

        return plot(self.residuals(), self.coords, self.axis_names)

    def to_dict(self) -> dict[str, Any]:
        """The fields, without the coordinates, as strict JSON data.

        `method`, `trend`, `smoothness` and `log_axes` are left out where they have their defaults.

        >>> import paper_repro as pr
        >>> fit = pr.fit([0.0, 0.8, 0.9, 0.1, -0.8, -1.0], spacing=1, method="cv")
        >>> fit.to_dict()["shape"]
        [6]
        """
        return as_dict(self)

    def summary(self) -> str:
        """The estimates, standard errors and flags as plain text. `print(fit)` shows the same.

        >>> import paper_repro as pr
        >>> fit = pr.fit([0.0, 0.8, 0.9, 0.1, -0.8, -1.0], spacing=1, method="cv")
        >>> fit.summary().splitlines()[0]
        'Matern 3/2 field fitted by cross-validation to 6 cells: converged'
        """
        return as_text(self.to_dict())

    __str__ = summary

    def _repr_html_(self) -> str:
        return as_html(self.to_dict())
