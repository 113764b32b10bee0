"""The notebooks of the compendium, and the settings that each depends on."""

from dataclasses import dataclass


@dataclass(frozen=True)
class SectionSpec:
    notebook: str
    title: str
    settings: tuple[str, ...]
    has_claims: bool = True

    @property
    def simulates(self) -> bool:
        return "replicates" in self.settings


_EXACT = ("theta", "n")
_ASYMPTOTIC = (*_EXACT, "rungs")
_SIMULATED = (*_ASYMPTOTIC, "seed", "replicates", "max_cells")

SECTIONS = {
    "determinant": SectionSpec("01_determinant", "The model and its determinant", _EXACT),
    "inverse": SectionSpec("02_inverse", "The inverse", _EXACT),
    "asymptotics": SectionSpec("03_asymptotics", "Asymptotic approximations", _ASYMPTOTIC),
    "fisher_information": SectionSpec("04_fisher_information", "Fisher information", _ASYMPTOTIC),
    "estimators": SectionSpec("05_estimators", "The two estimators", _SIMULATED),
    "beyond": SectionSpec("06_beyond_the_paper", "Beyond the paper", _SIMULATED),
    "own_data": SectionSpec(
        "07_your_own_data", "Your own data", ("data", "data_options", "seed"), has_claims=False
    ),
}
