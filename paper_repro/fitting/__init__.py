"""The paper's field with a mean, noise and missing cells, fitted to a grid."""

from paper_repro.fitting.estimate import fit
from paper_repro.fitting.result import Fit
from paper_repro.fitting.storage import load

__all__ = ["Fit", "fit", "load"]
