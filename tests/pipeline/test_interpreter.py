"""Snakemake hands the interpreter's path to a shell unquoted."""

import subprocess
import sys

import pytest
from snakemake.exceptions import WorkflowError

from paper_repro.cli.interpreter import plain_interpreter
from paper_repro.pipeline.plan import require_plain_interpreter_path


@pytest.fixture
def awkward(tmp_path, monkeypatch):
    environment = tmp_path / "it's my env"
    subprocess.run([sys.executable, "-m", "venv", "--without-pip", environment], check=True)
    monkeypatch.setattr(sys, "prefix", str(environment))
    monkeypatch.setattr(sys, "executable", str(environment / "bin/python"))
    return environment


@pytest.mark.parametrize("cache", ["cache", "my cache"])
def test_a_shell_starts_the_same_environment(awkward, tmp_path, monkeypatch, cache):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / cache))
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    for _ in range(2):
        command = f"{plain_interpreter()} -c 'import os, sys; print(os.path.realpath(sys.prefix))'"
        assert subprocess.check_output(command, shell=True, text=True).strip() == str(awkward)


def test_plain_snakemake_is_refused_with_advice(awkward):
    with pytest.raises(WorkflowError, match="paper-repro reproduce"):
        require_plain_interpreter_path()
