"""A checkable reproduction of Loh (2005), and a fast library for its model."""

from paper_repro import former_names
from paper_repro.data import read
from paper_repro.field import (
    Estimate,
    MaternField,
    PrecisionWarning,
    SieveEstimate,
    estimate_scale,
    inverse,
    inverse_entry,
    log_det,
    mle,
    sieve_mle,
)
from paper_repro.fitting import Fit, fit, load
from paper_repro.formulas import formula, formulas

former_names.install()

__all__ = [
    "Estimate",
    "Fit",
    "MaternField",
    "PrecisionWarning",
    "SieveEstimate",
    "estimate_scale",
    "fit",
    "formula",
    "formulas",
    "inverse",
    "inverse_entry",
    "load",
    "log_det",
    "mle",
    "read",
    "sieve_mle",
]
