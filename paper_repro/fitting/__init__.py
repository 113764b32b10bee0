"""The paper's field with a mean, noise and missing cells, fitted to a grid.

`fit` checks its input once (`validation`), chooses the parameters (`estimation`), and returns a
`posterior`, whose predictions come from the `solvers`. `storage` and `checking` take that
posterior, and `Fit` offers them as methods.
"""

from paper_repro.fitting.interface import fit, load
from paper_repro.fitting.result import Fit

__all__ = ["Fit", "fit", "load"]
