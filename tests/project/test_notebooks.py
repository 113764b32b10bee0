"""The notebooks compute in view, and those of an earlier release still find all that they call."""

import ast
import json
from pathlib import Path
from types import ModuleType

import nbformat
import pytest
from IPython.core.interactiveshell import InteractiveShell
from IPython.utils.capture import capture_output

from paper_repro.locations import NOTEBOOKS
from paper_repro.report.notebook import Notebook
from paper_repro.verify.ids import is_named_result
from paper_repro.verify.registry import all_claims

RELEASED = json.loads((Path(__file__).parent / "stored/notebooks-00cc618.json").read_bytes())
OF_THE_PAPER = sorted(NOTEBOOKS.glob("0[1-6]*.ipynb"))


def code_cells(file):
    return [cell for cell in nbformat.read(file, 4).cells if cell.cell_type == "code"]


def visible(file):
    return [cell.source for cell in code_cells(file) if not cell.metadata.get("tags")]


@pytest.fixture
def shell():
    yield InteractiveShell.instance()
    InteractiveShell.clear_instance()


def shown(shell, cells, **settings):
    shell.reset()
    shell.user_ns.update(settings, seed=1)
    outputs = []
    for cell in cells:
        with capture_output() as captured:
            result = shell.run_cell(cell)
        result.raise_error()
        outputs.append((captured.stdout, [output.data for output in captured.outputs]))
    return outputs


@pytest.mark.parametrize("file", OF_THE_PAPER, ids=lambda file: file.stem)
def test_each_visible_cell_follows_theta_and_n(shell, file):
    first = shown(shell, visible(file), theta=1.0, n=8)
    assert first == shown(shell, visible(file), theta=1.0, n=8)
    for other in ({"theta": 2.0, "n": 8}, {"theta": 1.0, "n": 9}):
        second = shown(shell, visible(file), **other)
        assert all(one != another for one, another in zip(first, second, strict=True))
    assert shown(shell, visible(file), theta=10.0, n=2)


@pytest.mark.parametrize("file", OF_THE_PAPER, ids=lambda file: file.stem)
def test_visible_cells_use_only_public_names(file):
    for node in ast.walk(ast.parse("\n".join(visible(file)))):
        if isinstance(node, ast.Import):
            assert {alias.name for alias in node.names} <= {"numpy", "sympy", "paper_repro"}
        if isinstance(node, ast.ImportFrom):
            assert node.module == "scipy"
        if isinstance(node, ast.Name):
            assert node.id not in ("paper", "figures", "tables")


def test_each_named_result_is_computed_just_before_its_verdict():
    cells = [cell for file in OF_THE_PAPER for cell in code_cells(file)]
    for key in filter(is_named_result, all_claims()):
        place = next(k for k, cell in enumerate(cells) if f'paper.verify("{key}")' in cell.source)
        assert not cells[place - 1].metadata.get("tags"), key


@pytest.mark.parametrize("name", RELEASED)
def test_a_released_notebook_finds_all_that_it_calls(name):
    tree, names = ast.parse("\n".join(RELEASED[name])), {}
    imports = [node for node in tree.body if isinstance(node, ast.Import | ast.ImportFrom)]
    exec(compile(ast.Module(imports, []), name, "exec"), names)
    owners = {key: value for key, value in names.items() if isinstance(value, ModuleType)}
    owners["paper"] = Notebook("own_data")
    for node in ast.walk(tree):
        if isinstance(node, ast.Attribute) and getattr(node.value, "id", None) in owners:
            assert hasattr(owners[node.value.id], node.attr), ast.unparse(node)


def test_the_first_released_notebook_runs(shell):
    assert "Theorem 1" in str(shown(shell, RELEASED["01_determinant"]))
