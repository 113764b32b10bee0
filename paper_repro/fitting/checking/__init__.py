"""`Fit.check`: does the model suit the data? docs/model-checks.md has the method."""

from paper_repro.fitting.checking.result import ModelCheck, check

__all__ = ["ModelCheck", "check"]
