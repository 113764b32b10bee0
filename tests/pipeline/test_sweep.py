import json
import re
import subprocess
import sys

import pandas as pd
import pytest

import paper_repro as pr
from paper_repro.formulas import survey
from paper_repro.report.sweep import write_sweep


def reproduce(outdir, *arguments):
    command = [sys.executable, "-m", "paper_repro.cli", "reproduce", "--outdir", str(outdir)]
    done = subprocess.run([*command, *arguments], capture_output=True, text=True, check=False)
    return done.returncode, done.stdout + done.stderr


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["sweep", "--config", f"theta={list(range(1, 11))}", "n=[3,4,5,6]"], "1 to 36 points"),
        (["sweep", "--config", "theta=[]"], "1 to 36 points"),
        (["sweep", "--config", "n=[10,1000]"], "from 2 to 100"),
        (["sweep", "--config", "theta=[1,x]"], "setting theta"),
        (["sweep", "--config", "seed=[1,2]"], "not a list"),
        (["inverse", "--config", "theta=[1,2]"], "only the target `sweep`"),
    ],
)
def test_a_bad_sweep_is_refused_before_any_job(tmp_path, arguments, message):
    status, output = reproduce(tmp_path, *arguments)
    assert status != 0 and message in output
    assert not list(tmp_path.rglob("outputs/**/*.log"))


@pytest.fixture(scope="module")
def swept(tmp_path_factory):
    outdir = tmp_path_factory.mktemp("sweep")
    status, output = reproduce(outdir, "sweep", "--config", "theta=[0.5]", "n=[6]", "rungs=4")
    assert status == 0, output
    return outdir


def test_the_table_has_the_values_of_the_formulas(swept):
    table = pd.read_csv(swept / "outputs/sweep/comparison.csv").set_index("formula")
    row, formula = table.loc["theorem-5/expansion"], pr.formula("theorem-5/expansion")
    at = {"theta": 0.5, "n": 6}
    expected = formula.evaluate(**at, printed=True), formula.evaluate(**at), formula.exact(**at)
    assert (row.theta, row.n) == (0.5, 6)
    assert [row.printed, row.repaired, row.exact] == pytest.approx(expected, rel=1e-11, abs=0)


def test_the_page_links_only_to_files_that_exist(swept):
    page = swept / "outputs/sweep/index.html"
    links = re.findall(r'(?:href|src)="([^"#:]+)"', page.read_text("utf-8"))
    assert len(links) > 20
    assert all((page.parent / link.replace("%3D", "=")).is_file() for link in links)


def test_adding_a_point_runs_only_that_point(swept):
    _, plan = reproduce(swept, "sweep", "-n", "--config", "theta=[0.5]", "n=[6,9]", "rungs=4")
    assert set(re.findall(r"at theta = [\d.]+, n = (\d+)", plan)) == {"9"}
    assert re.search(r"^execute_at_point +4$", plan, re.MULTILINE)


def test_a_failed_check_is_named(swept, tmp_path):
    folder = swept / "outputs/sweep"
    section = json.loads((folder / "theta=0.5/n=6/sections/01_determinant.json").read_bytes())
    section["claims"][0]["verdict"] = "failed"
    planted = tmp_path / "point/sections/01_determinant.json"
    planted.parent.mkdir(parents=True)
    planted.write_text(json.dumps(section))
    files = folder.rglob("values.csv"), folder.rglob("good_sizes.csv"), [planted]
    assert write_sweep(*files, tmp_path) == [f"{section['claims'][0]['id']} at theta = 0.5, n = 6"]


def test_an_expansion_is_good_from_the_size_given_and_not_before(swept):
    sizes = pd.read_csv(swept / "outputs/sweep/theta=0.5/good_sizes.csv").set_index("formula")
    for form in ("printed", "repaired"):
        n = int(sizes.loc["theorem-5/expansion", form])
        errors = pr.formula("theorem-5/expansion").compare(theta=0.5, n=[n - 1, n])[f"{form}_error"]
        assert errors[0] > survey.TOLERANCE >= errors[1]
