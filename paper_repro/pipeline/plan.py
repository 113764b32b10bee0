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

from paper_repro.locations import REFERENCE
from paper_repro.verify.config import STARTED_IN, resolve
from paper_repro.verify.sections import SECTIONS

SECTION_OF = {spec.notebook: name for name, spec in SECTIONS.items()}


def require_plain_interpreter_path() -> None:
    """Snakemake pastes the interpreter's path into each job's shell command, unquoted."""
    if shlex.quote(sys.executable) != sys.executable:
        raise WorkflowError(
            f"Snakemake cannot start jobs with the Python at {sys.executable}, as a shell would "
            "misread that path. Use `./run snakemake` or `paper-repro reproduce`, which reach "
            "it through a link."
        )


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


def notebook_parameters(notebook: str, config: Mapping[str, Any], outdir: str) -> dict[str, Any]:
    """Just the settings that this notebook reads, so that others do not rerun it."""
    spec = SECTIONS[SECTION_OF[notebook]]
    parameters = {name: config[name] for name in spec.settings} | {"outdir": outdir}
    if spec.simulates:
        parameters["shard_dir"] = f"{outdir}/shards"
    return parameters


def notebook_request(notebook: str, config: Mapping[str, Any], outdir: str) -> str:
    """The user's file enters by its digest, as Snakemake would read braces in its name."""
    asked = notebook_parameters(notebook, config, outdir)
    if asked.get("data"):
        asked["data_digest"] = digest(asked["data"])
    return request(outdir, notebook, asked)


def request(outdir: str, job: str, settings: Mapping[str, Any]) -> str:
    """The path of a file that holds a job's settings, and is rewritten only when they change.

    As an input, it makes the job rerun. Snakemake notices changed `params` too, but only while
    its own records in `.snakemake/` last.
    """
    file = Path(outdir, "requested", f"{job}.json")
    text = json.dumps(settings, indent=1, sort_keys=True) + "\n"
    if not file.exists() or file.read_text(encoding="utf-8") != text:
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_text(text, encoding="utf-8")
    return str(file)


def digest(*paths: str | Path) -> str:
    """A text that changes with the content of files that may not exist."""
    total = hashlib.sha256()
    for path in map(Path, paths):
        total.update(path.read_bytes() if path.is_file() else b"absent")
    return total.hexdigest()


def reference_digest() -> str:
    return digest(*sorted(REFERENCE.glob("*.json")))
