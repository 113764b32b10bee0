"""What the Snakefile works out before any job starts."""

import hashlib
import json
import os
import shlex
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from snakemake.exceptions import WorkflowError

from paper_repro.locations import REFERENCE, TEMPLATES
from paper_repro.verify.config import STARTED_IN, resolve
from paper_repro.verify.sections import SECTIONS

SECTION_OF = {spec.notebook: name for name, spec in SECTIONS.items()}


def checked_config(overrides: Mapping[str, Any], started_in: str) -> dict[str, Any]:
    """The resolved settings. A relative `data` is where the user stood, not the output folder."""
    try:
        config = resolve(overrides)
        if config["data"] is not None:
            started_in = os.environ.get(STARTED_IN, started_in)
            config["data"] = str(Path(started_in, Path(config["data"]).expanduser()))
        if config["data"] is not None or config["data_options"]:
            from paper_repro.sections.own_data.source import load  # slow, and seldom needed

            options = load(config["data"], config["data_options"]).options
            config["data_options"] = options.reading | options.model
        config["data_options"] = config["data_options"] or {}
    except (ValueError, OSError) as error:
        raise WorkflowError(f"Bad configuration: {error}") from None
    return config


def python(module: str, threads: int) -> str:
    """The start of a shell command. Snakemake itself limits BLAS to the job's threads."""
    return f"NUMBA_NUM_THREADS={threads} {shlex.quote(sys.executable)} -m {module}"


def notebook_parameters(notebook: str, config: Mapping[str, Any], outdir: str) -> str:
    """JSON of just the settings that this notebook reads, so that others do not rerun it."""
    spec = SECTIONS[SECTION_OF[notebook]]
    parameters = {name: config[name] for name in spec.settings} | {"outdir": outdir}
    if spec.simulates:
        parameters["shard_dir"] = f"{outdir}/shards"
    return json.dumps(parameters)


def data_digest(notebook: str, config: Mapping[str, Any]) -> str:
    """The user's file is a parameter, as Snakemake would read braces in an input as wildcards."""
    reads_data = "data" in SECTIONS[SECTION_OF[notebook]].settings and config["data"]
    return digest(config["data"]) if reads_data else "no data"


def digest(*paths: str | Path) -> str:
    """A parameter that changes with the content of files that may not exist."""
    total = hashlib.sha256()
    for path in map(Path, paths):
        total.update(path.read_bytes() if path.is_file() else b"absent")
    return total.hexdigest()


def templates() -> list[str]:
    return sorted(str(path) for path in TEMPLATES.iterdir() if path.is_file())


def reference_digest() -> str:
    return digest(*sorted(REFERENCE.glob("*.json")))
