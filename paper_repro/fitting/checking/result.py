"""Make every check of a fit, and say what they found."""

import textwrap
import warnings
from collections.abc import Sequence
from dataclasses import asdict, dataclass, field, replace
from typing import Any

import numpy as np

from paper_repro.fitting.checking import outcomes
from paper_repro.fitting.checking.gaps import Gaps, can_imitate
from paper_repro.fitting.checking.holdout import Holdout, values_of
from paper_repro.fitting.checking.outcomes import Outcome
from paper_repro.fitting.checking.slices import Slices
from paper_repro.fitting.estimation.refit import refit
from paper_repro.fitting.posterior import Posterior
from paper_repro.fitting.prediction import HEADINGS, Prediction

LINE = 88
ROUNDING = 1e-7  # of the largest value: smaller errors are not judged


@dataclass(frozen=True, eq=False)
class ModelCheck:
    """The result of `Fit.check`, which has an example. Print it to see everything.

    Attributes:
        verdict, comparison, objections: the findings, as sentences.
        outcomes, omissions: each check with what it found, and why any was left out.
        scores: the errors of kriging, then of its rivals. Empty if no cells could be withheld.
    """

    outcomes: tuple[Outcome, ...]
    omissions: tuple[str, ...]
    converged: bool
    scores: dict[str, Prediction] = field(repr=False)
    holdout: Holdout = field(repr=False)
    is_deterministic: bool = field(default=False, repr=False)  # so that no lead is chance

    @property
    def objections(self) -> list[str]:
        return [outcome.objection for outcome in self.outcomes if outcome.objection]

    @property
    def verdict(self) -> str:
        made = sum(outcome.was_made for outcome in self.outcomes)
        if self.objections:
            verdict = f"The model fits these data badly on {len(self.objections)} of {made} checks."
        elif made:
            verdict = f"No check objects, of {made} made. That does not show the model to be right."
        else:
            verdict = "Independent values are too few for any check, so the model is untested."
        if not self.converged:
            verdict += " The fit did not converge, so do not rely on it."
        return verdict

    @property
    def comparison(self) -> str:
        """Who predicted the withheld cells best, whether or not the lead is significant."""
        if not self.scores:
            return ""
        name = _best_rival(self.holdout)
        ours, theirs = (self.scores[method].rms_error for method in ("kriging", name))
        if ours <= theirs:
            return f"Kriging's error is {ours:.3g}, against {theirs:.3g} for the {name}."
        lead = f"The {name} beats kriging on withheld cells: an error of {theirs:.3g} against"
        if self.outcomes[-1].objection:  # that of the rival comes last
            return f"{lead} {ours:.3g}."
        is_slight = self.is_deterministic or ours <= outcomes.CLEAR_LEAD * theirs
        doubt = "is slight" if is_slight else "may be chance"
        return f"{lead} {ours:.3g}. The lead {doubt}."

    def to_dict(self) -> dict[str, Any]:
        """Strict JSON data."""
        return {
            "verdict": self.verdict,
            "comparison": self.comparison,
            "checks": [asdict(outcome) for outcome in self.outcomes],
            "withheld": self.holdout.description if self.scores else "",
            "errors": {name: score.rms_error for name, score in self.scores.items()},
            "omissions": list(self.omissions),
        }

    def __str__(self) -> str:
        rows = [(o.check, o.found, o.expected, o.verdict) for o in self.outcomes]
        parts = [
            _wrap(f"{self.verdict} {self.comparison}"),
        ]
        if rows:
            parts.append(_table([("Check", "Found", "Expected", "Outcome"), *rows]))
        if self.scores:
            scores = [score.row(name) for name, score in self.scores.items()]
            parts += [_wrap(self.holdout.description), _table([HEADINGS, *scores])]
        if remarks := [*self.objections, *self.omissions]:
            parts.append("\n".join(_wrap(f"- {remark}", "  ") for remark in remarks))
        return "\n\n".join(parts)

    __repr__ = __str__


def _wrap(text: str, indent: str = "") -> str:
    return textwrap.fill(text, LINE, subsequent_indent=indent)


def _table(rows: Sequence[Sequence[str]]) -> str:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)


def _best_rival(holdout: Holdout) -> str:
    return min(holdout.rivals, key=lambda name: holdout.rivals[name].rms_error)


def withhold(fit: Posterior, seed: int) -> Holdout:
    return (Gaps if can_imitate(fit) else Slices)(fit, np.random.default_rng(seed))


def check(fit: Posterior, seed: int) -> ModelCheck:
    found: list[Outcome] = []
    omissions, scores, holdout = [], {}, withhold(fit, seed)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", UserWarning)  # new fits would repeat the first one's
        if fit.method == "cv":
            omissions.append("Residuals test the likelihood, which cross-validation does not use.")
        else:
            try:
                found += _of_likelihood(fit, holdout)
            except (ValueError, FloatingPointError) as error:
                omissions.append(f"The residuals could not be checked: {error}.")
        try:
            if holdout.folds:
                scores = {"kriging": holdout.krige(fit), **holdout.rivals}
                found += _of_predictions(scores["kriging"], holdout, fit)
            else:
                omissions.append("The grid is too small to withhold cells from.")
        except (ValueError, FloatingPointError) as error:
            omissions.append(f"Nothing could be predicted from the training cells: {error}.")
    return ModelCheck(
        tuple(found), tuple(omissions), fit.converged, scores, holdout, fit.method == "cv"
    )


def _of_likelihood(fit: Posterior, holdout: Holdout) -> list[Outcome]:
    residuals = fit.residuals()[holdout.ascending]
    found = [
        outcomes.tails(residuals),
        outcomes.whiteness(residuals, fit.axis_names),
        outcomes.even_spread(residuals),
    ]
    if "noise_variance" in fit.fixed and not fit.noise_variance:
        free = replace(fit, fixed=tuple(set(fit.fixed) - {"noise_variance"}))
        gain = refit(free, values_of(fit)).log_likelihood - fit.log_likelihood
        found.insert(0, outcomes.need_for_noise(max(gain, 0)))
    return found


def _of_predictions(kriging: Prediction, holdout: Holdout, fit: Posterior) -> list[Outcome]:
    rival = _best_rival(holdout)
    if fit.method == "cv":
        rounding = ROUNDING * float(np.nanmax(np.abs(holdout.values)))
        return [
            outcomes.stated_error(kriging, rounding),
            outcomes.against_spline(kriging, holdout.rivals[rival], rival, rounding),
        ]
    count = holdout.independent_errors(fit)
    covered, (flat, _, steep) = kriging.covered(), kriging.by_slope(3)
    return [
        outcomes.coverage(covered, count),
        outcomes.even_coverage(covered[flat], covered[steep], count / 3),
        outcomes.against_rival(kriging, holdout.rivals[rival], rival, count),
    ]
