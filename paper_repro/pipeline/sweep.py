"""The points of a sweep, from a configuration whose θ and n may be lists."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from snakemake.exceptions import WorkflowError

from paper_repro.verify.config import resolve
from paper_repro.verify.sections import SECTIONS

FOLDER = "outputs/sweep"
MOST_POINTS = 36
NOTEBOOKS = [spec.notebook for spec in SECTIONS.values() if spec.has_claims and not spec.simulates]
# `size` is n on Snakemake's command line.
_SWEPT = {"theta": "theta", "n": "n", "size": "n"}


@dataclass(frozen=True)
class Sweep:
    """`theta` and `n` are as they stand in the folders' names. `others` has no list left in it."""

    theta: list[str]
    n: list[str]
    others: dict[str, Any]
    has_lists: bool

    @classmethod
    def of(cls, config: Mapping[str, Any]) -> "Sweep":
        lists = {name: config[name] for name in _SWEPT if isinstance(config.get(name), list)}
        others = {name: value for name, value in config.items() if name not in lists}
        try:
            values = _checked_values(lists, others)
        except ValueError as error:
            raise WorkflowError(f"Bad configuration: {error}") from None
        theta = [repr(value).removesuffix(".0") for value in values["theta"]]
        return cls(theta, list(map(str, values["n"])), others, bool(lists))

    def refuse_lists(self, wildcards: Any) -> list[str]:
        """An input function with no files, for the rules that work at one θ and one n."""
        if self.has_lists:
            raise WorkflowError("Bad configuration: only the target `sweep` takes lists")
        return []


def _checked_values(lists: Mapping[str, list], others: Mapping[str, Any]) -> dict[str, list]:
    single = resolve(others)
    given = {"theta": [single["theta"]], "n": [single["n"]]}
    given |= {_SWEPT[name]: values for name, values in lists.items()}
    points = len(given["theta"]) * len(given["n"])
    if not 1 <= points <= MOST_POINTS:
        raise ValueError(
            f"a sweep takes 1 to {MOST_POINTS} points, but {len(given['theta'])} values of theta "
            f"and {len(given['n'])} of n make {points}"
        )
    return {
        name: sorted({resolve({name: value})[name] for value in values})
        for name, values in given.items()
    }


def point_folder(wildcards: Any) -> str:
    return f"{FOLDER}/theta={wildcards.theta}/n={wildcards.n}"


def point_config(config: Mapping[str, Any], wildcards: Any) -> dict[str, Any]:
    return {**config, "theta": float(wildcards.theta), "n": int(wildcards.n)}
