import functools
import json
import re
import shutil
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

import grimp
import pytest

from paper_repro.locations import COMPENDIUM, PACKAGE
from paper_repro.pipeline.sources import notebook_sources
from paper_repro.verify.sections import SECTIONS


@functools.cache
def imports():
    return grimp.build_graph("paper_repro", cache_dir=None)


def reproduce(outdir, *arguments):
    command = [sys.executable, "-m", "paper_repro.cli", "reproduce", "--outdir", str(outdir)]
    done = subprocess.run(
        [*command, *arguments], cwd=outdir.parent, capture_output=True, text=True, check=False
    )
    return done.returncode, done.stdout + done.stderr


@pytest.mark.parametrize(
    ("setting", "message"),
    [("thetta=2", "did you mean 'theta'"), ("n=1", "minimum"), ("data=absent.csv", "absent.csv")],
)
def test_a_bad_setting_is_refused_before_any_job(tmp_path, setting, message):
    status, output = reproduce(tmp_path / "out", "--config", setting)
    assert status != 0
    assert message in output
    assert not (tmp_path / "out" / "outputs").exists()


def requested(outdir, notebook):
    return json.loads((outdir / f"outputs/latest/requested/{notebook}.json").read_text())


def planned(outdir, *arguments):
    """The rules that would run."""
    status, plan = reproduce(outdir, "--dry-run", *arguments)
    assert status == 0, plan
    return set(re.findall(r"^(\w+) +\d+$", plan, re.MULTILINE))


SETTINGS = "--config", "theta=2", "n=5"


@pytest.fixture(scope="module")
def one_section(tmp_path_factory):
    """A run of one section, beside the front page of an earlier run."""
    outdir = tmp_path_factory.mktemp("run") / "my report"
    (outdir / "outputs/latest").mkdir(parents=True)
    (outdir / "outputs/latest/index.html").write_text("theta = 1")
    status, output = reproduce(outdir, "determinant", *SETTINGS)
    assert status == 0, output
    return outdir, output


@pytest.fixture
def finished(one_section, tmp_path):
    return Path(shutil.copytree(one_section[0], tmp_path / "copy"))


def test_one_section_runs_alone_and_leaves_no_front_page_of_other_settings(one_section):
    outdir, output = one_section
    assert "not compared in determinant" in output
    assert 'id="theorem-1"' in (outdir / "outputs/latest/notebooks/01_determinant.html").read_text()
    assert not (outdir / "outputs/latest/index.html").exists()
    assert "described an earlier run" in output


@pytest.mark.parametrize("has_records", [True, False])
def test_a_notebook_reruns_just_when_its_own_settings_change(finished, has_records):
    if not has_records:
        shutil.rmtree(finished / ".snakemake")
    same, other = ("theta=2.0", "n=5", "seed=1"), ("theta=3", "n=5")
    assert "execute_notebook" not in planned(finished, "determinant", "--config", *same)
    assert "execute_notebook" in planned(finished, "determinant", "--config", *other)


@pytest.mark.parametrize(
    ("folder", "rule"), [("assets", "assets"), ("figures", "execute_notebook")]
)
def test_a_deleted_folder_is_made_again(finished, folder, rule):
    shutil.rmtree(finished / "outputs/latest" / folder)
    assert rule in planned(finished, "determinant", *SETTINGS)


def test_an_edited_data_file_is_another_request(tmp_path):
    requests = []
    for last in (1, 2):
        (tmp_path / "mine.csv").write_text(f"1,5,3\n2,9,4\n7,0,6\n3,8,{last}\n")
        planned(tmp_path / "out", "own_data", "--config", "data=mine.csv")
        requests.append(requested(tmp_path / "out", "07_your_own_data"))
    assert requests[0] != requests[1]


@pytest.mark.parametrize("section", SECTIONS)
def test_a_notebook_depends_on_every_source_that_it_imports(section):
    graph = imports()
    own = graph.find_descendants(f"paper_repro.sections.{section}")
    used = own.union(*map(graph.find_upstream_modules, own))
    inputs = {Path(file) for file in notebook_sources(section)}
    folders = {file.parent for file in inputs} | {PACKAGE}
    assert {Path(find_spec(module).origin).parent for module in used} <= folders
    other = "inverse" if section == "determinant" else "determinant"
    assert not any(file.is_relative_to(PACKAGE / "sections" / other) for file in inputs)


def test_the_workflow_starts_without_a_warning():
    start = [sys.executable, str(COMPENDIUM / "run"), "snakemake", "--version"]
    if Path(sys.prefix).resolve() != COMPENDIUM / ".venv":
        pytest.skip("this environment is not the one that ./run makes")
    assert subprocess.run(start, capture_output=True, text=True, check=True).stderr == ""


@pytest.mark.parametrize("name", ["plot #3.csv", "2023_06_01", "it's {a}: b"])
def test_a_file_and_its_options_arrive_as_typed(tmp_path, name):
    rows = [f"{x},{x * x % 7},{x}" for x in range(12)]
    (tmp_path / name).write_text("\n".join(["x,sea level,other", *rows]))
    settings = f"data={name}", "data_options=--coords x --value 'sea level'"
    status, output = reproduce(tmp_path / "out", "own_data", "-n", "-p", "--config", *settings)
    assert status == 0, output
    parameters = requested(tmp_path / "out", "07_your_own_data")
    assert parameters["data"] == str(tmp_path / name)
    assert parameters["data_options"] == {"coords": ["x"], "value": "sea level"}


def test_a_configuration_of_the_second_release_is_read(tmp_path):
    stored = Path(__file__).parent / "stored" / "config-00cc618.yaml"
    planned(tmp_path / "out", "--configfile", str(stored))
    settings = requested(tmp_path / "out", "05_estimators")
    assert (settings["theta"], settings["n"], settings["replicates"]) == (0.5, 10, 50)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_a_configuration_of_the_first_release_is_read(tmp_path, encoding):
    stored = (Path(__file__).parent / "stored" / "config.yaml").read_text("utf-8")
    (tmp_path / "mine.yaml").write_text(stored, encoding=encoding)
    (tmp_path / "höhen.csv").write_text("\n".join(f"{k * k % 5},{k},{k % 3}" for k in range(9)))
    status, output = reproduce(tmp_path / "out", "-n", "-p", "--configfile", "mine.yaml")
    assert status == 0, output
    settings = requested(tmp_path / "out", "05_estimators")
    assert (settings["theta"], settings["n"], settings["seed"]) == (2.0, 9, 7)
    options = requested(tmp_path / "out", "07_your_own_data")["data_options"]
    assert options == {"layout": "matrix", "spacing": [10.0], "noise": False}
