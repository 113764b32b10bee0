"""The source files that a job's result depends on, read off the import statements."""

import ast
import functools
import json
from collections.abc import Iterable
from pathlib import Path

from paper_repro.locations import COMPENDIUM, NOTEBOOKS, PACKAGE
from paper_repro.verify.sections import SECTIONS


def sources(*subpackages: str) -> list[str]:
    """Every file of these subpackages of `paper_repro`, and all that they import."""
    return _closure(file for name in subpackages for file in _files_under(name))


def module_sources(module: str) -> list[str]:
    return _closure(_file_of(module))


def notebook_sources(section: str) -> list[str]:
    """What the section's notebook imports, and its claims, which the registry imports by name."""
    spec = SECTIONS[section]
    cells = json.loads((NOTEBOOKS / f"{spec.notebook}.ipynb").read_bytes())["cells"]
    code = ["".join(cell["source"]) for cell in cells if cell["cell_type"] == "code"]
    imported = [file for cell in code for file in _imports_in(cell)]
    runner = _file_of("paper_repro.pipeline.execute")
    return _closure([*imported, *runner, *_files_under(f"sections/{section}")])


def _files_under(subpackage: str) -> list[Path]:
    folder = PACKAGE / subpackage.replace(".", "/")
    return [file for kind in ("py", "yaml", "md") for file in folder.rglob(f"*.{kind}")]


def _file_of(module: str) -> list[Path]:
    if module.split(".")[0] != PACKAGE.name:
        return []
    path = PACKAGE.parent.joinpath(*module.split("."))
    return [file for file in (path / "__init__.py", path.with_suffix(".py")) if file.is_file()]


def _imports_in(code: str) -> list[Path]:
    try:
        tree = ast.parse(code)
    except SyntaxError:
        return []  # IPython syntax, or an error that the job itself will report in full
    modules: list[str] = []
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            modules += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom) and node.module:
            for alias in node.names:
                submodule = f"{node.module}.{alias.name}"
                modules.append(submodule if _file_of(submodule) else node.module)
    return [file for module in modules for file in _file_of(module)]


@functools.cache
def _imports_of(file: Path) -> list[Path]:
    return _imports_in(file.read_text(encoding="utf-8")) if file.suffix == ".py" else []


def _closure(start: Iterable[Path]) -> list[str]:
    found: set[Path] = set()
    pending = list(start)
    while pending:
        if (file := pending.pop()) not in found:
            found.add(file)
            pending += _imports_of(file)
    if PACKAGE / "formal" / "record.py" in found:
        # The label `kernel` depends on the Coq proofs and on their record.
        found |= {*COMPENDIUM.glob("formal/**/*.v"), *COMPENDIUM.glob("formal/record.json")}
    # Other package versions can give other numbers.
    return sorted(map(str, [*found, *COMPENDIUM.glob("requirements.lock")]))
