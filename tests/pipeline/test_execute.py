import json
import subprocess
import sys

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_notebook

from paper_repro.report.pages import render_notebook

JOB = """
import json, pathlib, sys
from paper_repro.pipeline.execute import execute_or_exit
execute_or_exit(*map(pathlib.Path, sys.argv[2:]), json.loads(sys.argv[1]))
"""


@pytest.fixture
def run_notebook(tmp_path, monkeypatch):
    """Runs the job in an awkward folder, for a user whose `python3` kernel is another program."""
    folder = tmp_path / ("a long name with spaces " * 4).strip()
    kernel = folder / "kernels" / "python3"
    kernel.mkdir(parents=True)
    (kernel / "kernel.json").write_text(json.dumps({"argv": ["false"], "language": "python"}))
    monkeypatch.setenv("JUPYTER_PATH", str(folder))
    monkeypatch.setenv("TMPDIR", str(folder))

    def run(code, **parameters):
        declared = new_code_cell(
            "value = 0  # any\noutdir = None", metadata={"tags": ["parameters"]}
        )
        spec = {"name": "python3", "display_name": "Python 3", "language": "python"}
        notebook = new_notebook(
            cells=[declared, new_code_cell(code)], metadata={"kernelspec": spec}
        )
        nbformat.write(notebook, folder / "source.ipynb")
        files = ["source.ipynb", "draft.ipynb", "07_your_own_data.ipynb"]
        command = [sys.executable, "-c", JOB, json.dumps(parameters | {"outdir": "."}), *files]
        return subprocess.run(command, cwd=folder, capture_output=True, text=True)

    run.folder = folder
    return run


def test_a_notebook_runs_in_this_interpreter_and_text_stays_text(run_notebook):
    text = "<script>'\"$(x) {y}\\"
    done = run_notebook("import sys\nprint(sys.executable)\nprint(*value)", value=[1e-8, text])
    assert done.returncode == 0, done.stderr
    published = run_notebook.folder / "07_your_own_data.ipynb"
    printed = "".join(output.text for output in nbformat.read(published, 4).cells[-1].outputs)
    assert printed.splitlines() == [sys.executable, f"1e-08 {text}"]

    page = run_notebook.folder / "notebooks" / "page.html"
    page.parent.mkdir()
    render_notebook(published, page)
    assert "<script>" not in page.read_text().split("<main ")[1]


def test_a_published_notebook_has_one_settings_cell_with_the_values_used(run_notebook):
    assert run_notebook("print(value)", value="a  # b").returncode == 0
    settings, code = nbformat.read(run_notebook.folder / "07_your_own_data.ipynb", 4).cells
    assert settings.source == "value = 'a  # b'  # any\noutdir = None"
    assert code.outputs[0].text == "a  # b\n"


def test_a_failed_notebook_is_kept_and_named(run_notebook):
    done = run_notebook("raise KeyError('the cause')")
    assert done.returncode == 1
    assert "source.ipynb FAILED" in done.stderr and "the cause" in done.stderr
    assert "kept: draft.ipynb" in done.stderr
    left = {file.name for file in run_notebook.folder.iterdir() if file.is_file()}
    assert left == {"source.ipynb", "draft.ipynb"}


def test_a_parameter_that_the_notebook_lacks_is_refused(run_notebook):
    done = run_notebook("pass", valeu=1)
    assert done.returncode == 1
    assert "lacks valeu" in done.stderr
