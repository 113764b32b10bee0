"""What `run` chooses to install, and from where."""

import runpy
import subprocess
import tomllib
from importlib import metadata

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from paper_repro.locations import COMPENDIUM

RUN = runpy.run_path(str(COMPENDIUM / "run"))
PROJECT = tomllib.loads((COMPENDIUM / "pyproject.toml").read_text("utf-8"))["project"]
EXTRAS = PROJECT["optional-dependencies"]


def names(*extras):
    wanted = [*PROJECT["dependencies"], *(item for name in extras for item in EXTRAS[name])]
    lines = RUN["locked"](wanted).splitlines()
    return {line.split("==")[0] for line in lines if not line.startswith(" ")}


def test_a_reproduction_gets_all_that_it_needs_and_no_tool():
    chosen = names(*RUN["ALWAYS"])
    assert not chosen & {"playwright", "mypy", "jupyterlab", "pytest", "ruff"}
    for installed in metadata.distributions():
        if canonicalize_name(installed.name) in chosen:
            for needed in map(Requirement, installed.requires or []):
                if not needed.marker or needed.marker.evaluate({"extra": ""}):
                    assert canonicalize_name(needed.name) in chosen


def test_every_locked_package_can_be_asked_for():
    lock = (COMPENDIUM / "requirements.lock").read_text().splitlines()
    pinned = {line.split("==")[0] for line in lock if line[:1].isalnum()}
    assert names(*RUN["ALWAYS"], *RUN["ASKED_BY"]) == pinned


def test_uv_gets_the_settings_of_pip_in_their_order_of_precedence(monkeypatch):
    listing = [
        ":env:.index-url='https://variable.example/simple'",
        "global.index-url='https://file.example/simple'",
        "global.find-links='\\n/a\\n/b'",
        "install.no-index='true'",
    ]
    done = subprocess.CompletedProcess([], 0, "\n".join(listing))
    monkeypatch.setattr(subprocess, "run", lambda *_, **__: done)
    command, environment = RUN["uv_like_pip"]()
    assert environment["UV_INDEX_URL"] == "https://variable.example/simple"
    assert environment["UV_FIND_LINKS"] == "/a,/b"
    assert "--no-index" in command


@pytest.mark.parametrize(
    ("version", "message"),
    [((3, 10), "3.11 to 3.14"), ((3, 15), "3.11 to 3.14"), ((3, 14), "C comp")],
)
def test_an_unsuitable_python_is_refused_by_name(monkeypatch, version, message):
    monkeypatch.setenv("CC", "absent-compiler")
    with monkeypatch.context() as patch, pytest.raises(SystemExit, match=message):
        patch.setattr("sys.version_info", version)
        RUN["require_suitable_python"]()
