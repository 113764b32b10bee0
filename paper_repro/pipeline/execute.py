"""Job: execute one notebook with papermill, and publish it only if it ran to the end."""

import argparse
import json
import os
import shutil
import sys
import tempfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import nbformat
import papermill
from jupyter_client.kernelspec import KernelSpec
from jupyter_client.manager import AsyncKernelManager
from nbclient.exceptions import DeadKernelError

_LONGEST_SOCKET_FOLDER = 60  # a Unix socket's whole path may have about 100 bytes


def _private_kernel(folder: str) -> type[AsyncKernelManager]:
    """This interpreter, whatever `python3` kernelspec the user has, on sockets of its own."""

    class PrivateKernel(AsyncKernelManager):
        def __init__(self, **options: Any) -> None:
            super().__init__(transport="ipc", ip=f"{folder}/kernel", **options)

        @property
        def kernel_spec(self) -> KernelSpec:
            return KernelSpec(
                argv=[sys.executable, "-m", "ipykernel_launcher", "-f", "{connection_file}"],
                language="python",
                env={"IPYTHONDIR": folder},  # keeps the user's start-up scripts out
            )

    return PrivateKernel


def execute(source: Path, draft: Path, published: Path, parameters: Mapping[str, Any]) -> None:
    """Run `source` into `draft`, which survives a failure, and then move it to `published`."""
    declared = papermill.inspect_notebook(str(source).replace("{", "{{").replace("}", "}}"))
    if unknown := sorted(set(parameters) - set(declared)):
        raise ValueError(f"the parameters cell of {source.name} lacks {', '.join(unknown)}")
    draft.parent.mkdir(parents=True, exist_ok=True)
    too_long = len(os.fsencode(tempfile.gettempdir())) > _LONGEST_SOCKET_FOLDER
    with tempfile.TemporaryDirectory(dir="/tmp" if too_long else None) as folder:
        notebook = papermill.execute_notebook(
            nbformat.read(source, as_version=4),
            draft,
            parameters=dict(parameters),
            kernel_name="python3",
            kernel_manager_class=_private_kernel(folder),
            progress_bar=False,
            start_timeout=300,
        )
    # The published copy may be committed: it keeps no path of this machine, and no clock times.
    notebook.metadata.papermill = {"parameters": dict(parameters)}
    for cell in notebook.cells:
        cell.metadata.pop("papermill", None)
        cell.metadata.pop("execution", None)
    published.parent.mkdir(parents=True, exist_ok=True)
    nbformat.write(notebook, published)
    draft.unlink()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    for name in ("source", "draft", "published"):
        parser.add_argument(name, type=Path)
    parser.add_argument("parameters", type=json.loads)
    job = parser.parse_args()
    outdir = Path(job.parameters["outdir"])
    shutil.rmtree(outdir / "figures" / job.source.stem, ignore_errors=True)
    try:
        execute(job.source, job.draft, job.published, job.parameters)
    except (papermill.PapermillExecutionError, DeadKernelError) as error:
        cause = (
            f"cell {error.exec_count} raised {error.ename}: {error.evalue}"
            if isinstance(error, papermill.PapermillExecutionError)
            else "its kernel died, perhaps for lack of memory"
        )
        sys.exit(f"{job.source.name} FAILED: {cause}\nThe failed notebook is kept: {job.draft}")


if __name__ == "__main__":
    main()
