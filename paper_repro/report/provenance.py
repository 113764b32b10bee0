"""Where and with what a run was made. None of it is compared with the reference."""

import json
import os
import platform
import subprocess
from datetime import UTC, datetime
from importlib import metadata
from pathlib import Path
from typing import Any

import psutil

from paper_repro.locations import COMPENDIUM, IS_CHECKOUT

_PACKAGES = (
    *("paper-repro", "numpy", "scipy", "sympy", "python-flint", "numba", "matplotlib"),
    *("snakemake", "papermill", "typst"),
)


def describe_run() -> dict[str, Any]:
    return {
        "commit": _checkout_commit() if IS_CHECKOUT else _installed_commit(),
        "finished": datetime.now(UTC).isoformat(timespec="seconds"),
        "hardware": (
            f"{_processor()}, {os.cpu_count()} cores, "
            f"{psutil.virtual_memory().total / 2**30:.0f} GiB, {platform.system()}"
        ),
        "versions": {"python": platform.python_version()}
        | {name: metadata.version(name) for name in _PACKAGES},
    }


def _checkout_commit() -> str:
    if not (COMPENDIUM / ".git").exists():
        return "unknown: not a git checkout"
    command = ["git", "describe", "--always", "--abbrev=40", "--exclude=*", "--dirty=, modified"]
    try:
        return subprocess.check_output(command, cwd=COMPENDIUM, text=True).strip()
    except (OSError, subprocess.CalledProcessError):
        return "unknown: git did not answer"


def _installed_commit() -> str:
    origin = json.loads(metadata.distribution("paper-repro").read_text("direct_url.json") or "{}")
    return origin.get("vcs_info", {}).get("commit_id", "unknown: not installed from git")


def _processor() -> str:
    cpuinfo = Path("/proc/cpuinfo")
    lines = cpuinfo.read_text().splitlines() if cpuinfo.exists() else []
    names = (line.partition(":")[2].strip() for line in lines if line.startswith("model name"))
    return next(names, platform.machine())
