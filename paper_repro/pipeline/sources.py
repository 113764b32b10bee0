"""The source files that a job takes as inputs, so that it reruns when one of them changes."""

from paper_repro.locations import COMPENDIUM, PACKAGE, TEMPLATES

# What every section may import. The import contracts in pyproject.toml keep this true.
_BELOW_THE_SECTIONS = (
    *("report", "verify", "formal", "simulation", "formulas"),
    *("fitting", "paper", "oracle", "field", "data"),
)


def sources(*folders: str) -> list[str]:
    """Every file in these folders of `paper_repro`, and the lock: other versions, other numbers."""
    files = [
        file
        for folder in folders
        for kind in ("py", "yaml", "md")
        for file in (PACKAGE / folder).rglob(f"*.{kind}")
    ]
    if "formal" in folders:
        # The label `kernel` depends on the Coq proofs and on their record.
        files += [*COMPENDIUM.glob("formal/**/*.v"), *COMPENDIUM.glob("formal/record.json")]
    return sorted(map(str, [*files, *COMPENDIUM.glob("requirements.lock")]))


def claim_sources(*folders: str) -> list[str]:
    """These folders, and all that a claim's check can use."""
    return sources(*folders, *_BELOW_THE_SECTIONS)


def notebook_sources(section: str) -> list[str]:
    borrowed = ["sections/asymptotics"] if section == "fisher_information" else []
    return claim_sources("pipeline", f"sections/{section}", *borrowed)


def templates() -> list[str]:
    return sorted(str(path) for path in TEMPLATES.rglob("*") if path.is_file())
