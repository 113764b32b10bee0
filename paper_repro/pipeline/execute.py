"""Job: execute one notebook with papermill, and publish it only if it ran to the end."""

import os
import re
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
_ASSIGNMENT = re.compile(r"^(?P<name>\w+) = .*?(?P<comment>  # .*)?$", re.MULTILINE)
# The workflow's folders, which a downloaded copy has no use for.
_PLACES = ("outdir", "shard_dir")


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
    _merge_settings_cells(notebook, parameters)
    published.parent.mkdir(parents=True, exist_ok=True)
    nbformat.write(notebook, published)
    draft.unlink()


def _merge_settings_cells(notebook: nbformat.NotebookNode, parameters: Mapping[str, Any]) -> None:
    """Papermill's own cell would override, in silence, what a reader edits in the one above it."""

    def with_value_used(assignment: re.Match[str]) -> str:
        name = assignment["name"]
        if name in _PLACES or name not in parameters:
            return assignment[0]
        return f"{name} = {parameters[name]!r}{assignment['comment'] or ''}"

    notebook.cells = [
        cell for cell in notebook.cells if "injected-parameters" not in cell.metadata.tags
    ]
    for cell in notebook.cells:
        if "parameters" in cell.metadata.tags:
            cell.source = _ASSIGNMENT.sub(with_value_used, cell.source)


def execute_or_exit(
    source: Path, draft: Path, published: Path, parameters: Mapping[str, Any]
) -> None:
    """As `execute`, but a failure is told in one line, without papermill's traceback."""
    try:
        execute(source, draft, published, parameters)
    except papermill.PapermillExecutionError as error:
        cause = f"cell {error.exec_count} raised {error.ename}: {error.evalue}"
    except DeadKernelError:
        cause = "its kernel died, perhaps for lack of memory"
    else:
        return
    sys.exit(f"{source.name} FAILED: {cause}\nThe failed notebook is kept: {draft}")
