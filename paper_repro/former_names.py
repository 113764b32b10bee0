"""Let programs and notebooks import modules under the names that earlier releases gave them."""

import importlib
import sys
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

_SECTIONS = ("determinant", "inverse", "asymptotics", "fisher_information", "estimators", "beyond")

# A package's entry covers all that is inside it. The longest match decides.
_MOVED = {
    "config": "verify.config",
    "claims": "verify",
    "claims.binding": "verify.declaration",
    "claims.files": "verify.ledger.files",
    "claims.regression": "verify.ledger.regression",
    "claims.display.latex": "verify.latex",
    "claims.display.values": "verify.latex.values",
    "claims.display.reading": "verify.evidence.read_back",
    "claims.display.vocabulary": "verify.evidence.vocabulary",
    "claims.evidence.sealed": "verify.evidence.branch_free",
    **{f"claims.{name}": f"sections.{name}.claims" for name in _SECTIONS},
    "fitting.checking.experiment": "fitting.experiment",
    "fitting.checking.prediction": "fitting.prediction",
    "mutation.score": "verify.ledger.mutation_score",
    "report.figures": "report.plotting",
    **{f"report.figures.{name}": f"sections.{name}.figures" for name in (*_SECTIONS, "own_data")},
    "report.figures.asymptotics_tables": "sections.asymptotics.tables",
    "report.figures.fisher_information_tables": "sections.fisher_information.tables",
    "report.figures.emulator": "sections.own_data.emulator_figures",
    "report.own_data": "sections.own_data",
}
# Their modules went to different places, so each stands as an empty package.
_SPLIT = {"claims", "claims.display", "claims.evidence", "report.figures"}
_PREFIX = "paper_repro."


def _present_name(former: str) -> str | None:
    matches = [name for name in _MOVED if f"{former}.".startswith(f"{name}.")]
    if not matches:
        return None
    longest = max(matches, key=len)
    return _PREFIX + _MOVED[longest] + former.removeprefix(longest)


class FormerNames(MetaPathFinder, Loader):
    """Importing a former name gives the present module itself, so the two share their state."""

    def find_spec(self, fullname: str, path: Any, target: Any = None) -> ModuleSpec | None:
        if not fullname.startswith(_PREFIX):
            return None
        former = fullname.removeprefix(_PREFIX)
        if former in _SPLIT:
            return ModuleSpec(fullname, self, is_package=True)
        present = _present_name(former)
        return ModuleSpec(fullname, self, loader_state=present) if present else None

    def exec_module(self, module: ModuleType) -> None:
        if module.__spec__ and (present := module.__spec__.loader_state):
            sys.modules[module.__name__] = importlib.import_module(present)


def install() -> None:
    sys.meta_path.insert(0, FormerNames())
