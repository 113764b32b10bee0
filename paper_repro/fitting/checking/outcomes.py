"""Checks of a fitted model against its data.

A check objects only to a departure that is both large and unlikely under the model: on a big
grid every departure is significant, and on a small one large ones happen by chance.
"""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import stats

from paper_repro.fitting.prediction import Prediction

FALSE_ALARM = 1e-3
LEVEL = 0.95
CLEAR_LEAD = 1.02  # kriging's error over a rival's
STATED_RANGE = (0.5, 4.0)  # for a simulator: the stated error over the actual one
SIMULATOR_LEAD = 1.25  # the same as CLEAR_LEAD, for a simulator
_FEWEST = 30  # residuals, or independent errors, on which a check is worth making
_LAGS = 5
_BLOCKS = 16


@dataclass(frozen=True)
class Outcome:
    """`objection` is None if the check passes. Its first sentence names the fault."""

    check: str
    found: str
    expected: str
    objection: str | None = None
    was_made: bool = True

    @property
    def verdict(self) -> str:
        return "misfit" if self.objection else "no objection" if self.was_made else "not made"


def _too_few(check: str, what: str = "cells") -> Outcome:
    return Outcome(check, f"too few {what}", "", was_made=False)


def tails(residuals: np.ndarray) -> Outcome:
    check, sizes = "Residuals beyond 3 in size", np.abs(residuals[~np.isnan(residuals)])
    if len(sizes) < _FEWEST:
        return _too_few(check)
    count, chance = int((sizes > 3).sum()), 2 * stats.norm.sf(3)
    share = count / len(sizes)
    unlikely = stats.binom.sf(count - 1, len(sizes), chance) < FALSE_ALARM / 2
    has_outlier = len(sizes) * 2 * stats.norm.sf(sizes.max()) < FALSE_ALARM / 2
    objection = (
        f"The tails are too heavy. Residuals beyond 3 are {share / chance:.1f} times as "
        f"common as the model allows, and the largest is {sizes.max():.1f}."
    )
    bad = has_outlier or (unlikely and share > 1.5 * chance)
    return Outcome(
        check, f"{share:.2%}, up to {sizes.max():.1f}", f"{chance:.2%}", objection if bad else None
    )


def autocorrelation(residuals: np.ndarray, axis: int, lag: int) -> tuple[float, int]:
    """The mean product of residuals `lag` cells apart over their mean square; the pair count."""
    lines = np.moveaxis(residuals, axis, 0)
    products = lines[lag:] * lines[:-lag]
    pairs = np.count_nonzero(~np.isnan(products))
    value = np.nansum(products) / pairs / np.nanmean(residuals**2) if pairs else np.nan
    return float(value), int(pairs)


def whiteness(residuals: np.ndarray, axis_names: Sequence[str]) -> Outcome:
    check = f"Residual autocorrelation, lags 1 to {_LAGS}"
    measured = [
        (*autocorrelation(residuals, axis, lag), axis_names[axis], lag)
        for axis, length in enumerate(residuals.shape)
        for lag in range(1, min(_LAGS, length // 2) + 1)
    ]
    measured = [entry for entry in measured if entry[1] >= _FEWEST]
    if not measured:
        return _too_few(check)
    limit = stats.norm.isf(FALSE_ALARM / 2 / len(measured))
    bad = [entry for entry in measured if abs(entry[0]) > max(0.05, limit / np.sqrt(entry[1]))]
    value, _, name, lag = max(bad or measured, key=lambda entry: abs(entry[0]))
    objection = (
        f"The residuals are not white. Their correlation at lag {lag} along {name} is "
        f"{value:.2f}, so the covariance has the wrong shape and the standard errors of the "
        "estimates should not be taken at face value."
    )
    return Outcome(check, f"{value:.3f}", "0", objection if bad else None)


def even_spread(residuals: np.ndarray) -> Outcome:
    check = "Residual spread, roughest over calmest"
    wanted = min(_BLOCKS, np.count_nonzero(~np.isnan(residuals)) / _FEWEST)
    cuts = max(int(wanted ** (1 / residuals.ndim)), 1)
    pieces = [np.array_split(np.arange(length), min(cuts, length)) for length in residuals.shape]
    blocks = [residuals[np.ix_(*indices)] for indices in itertools.product(*pieces)]
    blocks = [known for block in blocks if len(known := block[~np.isnan(block)]) >= _FEWEST / 2]
    spreads = [np.std(block) for block in blocks]
    if len(blocks) < 2:
        return _too_few(check)
    with np.errstate(divide="ignore", invalid="ignore"):  # a block may be perfectly flat
        ratio = max(spreads) / min(spreads)
        bad = ratio > 1.5 and stats.bartlett(*blocks).pvalue < FALSE_ALARM
    objection = (
        f"The field is not stationary. Of {len(blocks)} blocks of the grid, the roughest has "
        f"{ratio:.1f} times the residual spread of the calmest. One variance cannot serve both."
    )
    return Outcome(check, f"{ratio:.2f}", "near 1", objection if bad else None)


def coverage(covered: np.ndarray, independent: float) -> Outcome:
    """`covered` says which intervals hold their value; they amount to `independent` trials."""
    check = "Coverage of 95% intervals"
    if independent < _FEWEST:
        return _too_few(check, "independent errors")
    share, trials = float(covered.mean()), int(independent)
    unlikely = stats.binomtest(round(share * trials), trials, LEVEL).pvalue < FALSE_ALARM
    fault, judgement = ("narrow", "under") if share < LEVEL else ("wide", "over")
    objection = (
        f"The intervals are too {fault}. The 95% intervals hold {share:.1%} of the withheld "
        f"values, so the kriging variance {judgement}states the error."
    )
    bad = unlikely and abs(share - LEVEL) > 0.02
    return Outcome(check, f"{share:.1%}", "95%", objection if bad else None)


def even_coverage(flat: np.ndarray, steep: np.ndarray, independent: float) -> Outcome:
    """`flat` and `steep` are as `covered` above, and each amounts to `independent` trials."""
    check = "Coverage, flattest and steepest third"
    if independent < _FEWEST:
        return _too_few(check, "independent errors")
    trials = int(independent)
    hits = np.round(trials * np.array([flat.mean(), steep.mean()])).astype(int)
    unlikely = stats.fisher_exact([hits, trials - hits]).pvalue < FALSE_ALARM
    objection = (
        f"The intervals are unevenly reliable. They hold {flat.mean():.1%} of the withheld "
        f"values where the surface is flattest, but {steep.mean():.1%} where it is steepest."
    )
    bad = unlikely and abs(flat.mean() - steep.mean()) > 0.02
    found = f"{flat.mean():.1%} and {steep.mean():.1%}"
    return Outcome(check, found, "equal", objection if bad else None)


def against_rival(kriging: Prediction, rival: Prediction, name: str, independent: float) -> Outcome:
    check = f"Error, kriging over {name}"
    if independent < _FEWEST:
        return _too_few(check, "independent errors")
    excess = kriging.error**2 - rival.error**2
    unlikely = excess.mean() > stats.norm.isf(FALSE_ALARM) * excess.std() / np.sqrt(independent)
    ratio = kriging.rms_error / rival.rms_error if rival.rms_error else np.inf
    objection = (
        f"The {name} predicts better. The error of kriging is {ratio:.3g} times as large, though "
        "under the model no predictor would beat it. Prefer it to this fit for such cells."
    )
    bad = unlikely and ratio > CLEAR_LEAD
    return Outcome(check, f"{ratio:.3g}", "at most 1", objection if bad else None)


def stated_error(kriging: Prediction, rounding: float) -> Outcome:
    """For a simulator, whose errors are facts and not a sample. Below `rounding` none counts."""
    ratio = max(kriging.stated_error or 0.0, rounding) / max(kriging.rms_error, rounding)
    least, greatest = STATED_RANGE
    objection = (
        f"The stated error is too {'small' if ratio < 1 else 'large'}. At the withheld runs it is "
        f"{ratio:.2g} times the actual one."
    )
    bad = not least <= ratio <= greatest
    expected = f"{least:g} to {greatest:g}"
    return Outcome("Stated error over actual", f"{ratio:.2g}", expected, objection if bad else None)


def against_spline(kriging: Prediction, spline: Prediction, name: str, rounding: float) -> Outcome:
    """For a simulator, as `stated_error`."""
    ratio = max(kriging.rms_error, rounding) / max(spline.rms_error, rounding)
    objection = (
        f"The {name} predicts better. The error of kriging is {ratio:.3g} times as large. Try "
        'smoothness="auto", if this fit lacks it, or more levels.'
    )
    check, expected = f"Error, kriging over {name}", f"at most {SIMULATOR_LEAD:g}"
    return Outcome(check, f"{ratio:.3g}", expected, objection if ratio > SIMULATOR_LEAD else None)


def need_for_noise(gain: float) -> Outcome:
    """Of a fit without noise: `gain` is what the log-likelihood rises by with it."""
    # Zero is the edge of the variance's range, which halves the chi-squared tail.
    bad = stats.chi2.sf(2 * gain, 1) / 2 < FALSE_ALARM
    objection = f"The data are noisy. A noise term raises the log-likelihood by {gain:,.1f}."
    check = "Log-likelihood gained by a noise term"
    return Outcome(check, f"{gain:,.1f}", "near 0", objection if bad else None)
