import re
import subprocess
import sys
import tomllib
import zipfile

import yaml
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from paper_repro.locations import COMPENDIUM

PROJECT = tomllib.loads((COMPENDIUM / "pyproject.toml").read_text("utf-8"))["project"]
EXTRAS = PROJECT["optional-dependencies"]


def test_the_conda_environment_lists_the_same_dependencies():
    *conda, pip = yaml.safe_load((COMPENDIUM / "environment.yml").read_text())["dependencies"]
    own = {f"python{PROJECT['requires-python']}", "pip", "--editable ."}
    assert {*conda, *pip["pip"]} == {*PROJECT["dependencies"], *EXTRAS["jupyter"], *own}


def test_the_lock_satisfies_pyproject_and_names_no_registry():
    lock = (COMPENDIUM / "requirements.lock").read_text()
    assert "://" not in lock
    pins = re.findall(r"^([\w.-]+)==(\S+)", lock, re.MULTILINE)
    extras = [EXTRAS[name] for name in EXTRAS if name not in ("dev", "benchmark")]
    wanted = [item for listed in (PROJECT["dependencies"], *extras) for item in listed]
    for requirement in map(Requirement, wanted):
        versions = [
            version for name, version in pins if name == canonicalize_name(requirement.name)
        ]
        assert versions and all(version in requirement.specifier for version in versions), (
            requirement
        )


def test_the_citation_has_the_present_version():
    citation = yaml.safe_load((COMPENDIUM / "CITATION.cff").read_text("utf-8"))
    assert citation["version"] == PROJECT["version"]


def test_a_wheel_carries_the_whole_workflow(tmp_path):
    build = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", str(tmp_path)]
    subprocess.run(build, cwd=COMPENDIUM, check=True, capture_output=True)
    site = tmp_path / "site packages"
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(site)
    dry_run = [sys.executable, "-m", "paper_repro.cli", "reproduce", "--outdir", "../out", "-n"]
    done = subprocess.run(dry_run, cwd=site, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    plan = done.stdout + done.stderr
    assert re.search(r"^execute_notebook\s+7", plan, re.MULTILINE)
    assert str(site / "paper_repro" / "_compendium") in plan
    assert str(COMPENDIUM / "paper_repro") not in plan
    assert (site / "paper_repro/_compendium/outputs/reference/claims.json").is_file()
    assert (site / "paper_repro/_compendium/formal/Algebra/Theorem1.v").is_file()
