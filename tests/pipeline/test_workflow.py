import json
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

from paper_repro.locations import PACKAGE
from paper_repro.pipeline.dependencies import notebook_sources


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


def test_a_notebook_reruns_only_for_its_own_parameters(tmp_path):
    outdir = tmp_path / "my report"
    status, output = reproduce(outdir, "determinant", "--config", "theta=2", "n=5")
    assert status == 0, output
    assert "not compared in determinant" in output
    assert 'id="theorem-1"' in (outdir / "outputs/latest/notebooks/01_determinant.html").read_text()

    def would_execute(*settings):
        _, plan = reproduce(outdir, "determinant", "--dry-run", "--config", *settings)
        assert "Job stats" in plan
        return bool(re.search(r"^execute_notebook\s+1", plan, re.MULTILINE))

    assert not would_execute("theta=2.0", "n=5", "seed=1")
    assert would_execute("theta=3", "n=5")


def test_a_notebook_depends_on_the_sources_that_it_uses():
    used = {
        Path(file).relative_to(PACKAGE.parent).as_posix() for file in notebook_sources("inverse")
    }
    for name in (
        "paper/notation",
        "paper/appendix_b",
        "oracle/matrices",
        "sections/inverse/claims/__init__",
    ):
        assert f"paper_repro/{name}.py" in used
    assert "paper_repro/paper/sieve.py" not in used
    assert "paper_repro/report/site.py" not in used


@pytest.mark.parametrize("name", ["plot #3.csv", "2023_06_01", "it's {a}: b"])
def test_a_file_and_its_options_arrive_as_typed(tmp_path, name):
    rows = [f"{x},{x * x % 7},{x}" for x in range(12)]
    (tmp_path / name).write_text("\n".join(["x,sea level,other", *rows]))
    settings = f"data={name}", "data_options=--coords x --value 'sea level'"
    status, output = reproduce(tmp_path / "out", "own_data", "-n", "-p", "--config", *settings)
    assert status == 0, output
    command = re.search(r"pipeline\.execute .*", output)[0]
    parameters = json.loads(next(word for word in shlex.split(command) if word.startswith("{")))
    assert parameters["data"] == str(tmp_path / name)
    assert parameters["data_options"] == {"coords": ["x"], "value": "sea level"}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_a_configuration_of_the_first_release_is_read(tmp_path, encoding):
    stored = (Path(__file__).parent / "stored" / "config.yaml").read_text("utf-8")
    (tmp_path / "mine.yaml").write_text(stored, encoding=encoding)
    (tmp_path / "höhen.csv").write_text("\n".join(f"{k * k % 5},{k},{k % 3}" for k in range(9)))
    status, output = reproduce(tmp_path / "out", "-n", "-p", "--configfile", "mine.yaml")
    assert status == 0, output
    for setting in ('"theta": 2.0', '"n": 9', '"seed": 7', '"spacing": [10.0]', '"noise": false'):
        assert setting in output
