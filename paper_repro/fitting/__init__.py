"""The paper's field with a mean, noise and missing cells, fitted to a grid.

`fit` checks its input once (`validation`), chooses the parameters (`estimation`), and returns a
`posterior`, whose predictions come from the `solvers`. `storage` and `checking` take that
posterior, and `Fit` offers them as methods.
"""

import sys

from paper_repro.fitting import experiment
from paper_repro.fitting.interface import fit, load
from paper_repro.fitting.result import Fit

# The notebook of an earlier release imports the experiment under this name.
sys.modules[f"{__name__}.checking.experiment"] = experiment

__all__ = ["Fit", "fit", "load"]
