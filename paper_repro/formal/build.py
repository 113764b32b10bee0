"""Compile Coq files in the order of their imports, several at a time."""

import re
import shutil
import subprocess
from collections.abc import Collection
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from graphlib import TopologicalSorter
from pathlib import Path

from paper_repro.formal.sources import LIBRARY, FormalError, Sources, digest

BUILD = Path("outputs/latest/formal/build")
INSTALL = (
    "sudo apt-get install coq libcoq-mathcomp-algebra libcoq-mathcomp-algebra-tactics"
    " libcoq-mathcomp-zify libcoq-mathcomp-analysis libcoq-coquelicot"
)
SECONDS_PER_FILE = 900


class Rejected(FormalError):
    """Coq found an error in a file."""

    def __init__(self, file: str, message: str) -> None:
        super().__init__(f"Coq rejects formal/{file}:\n{message.strip()}")
        self.file = file


def require_coq() -> None:
    if not (shutil.which("coqc") and shutil.which("coqdep")):
        raise _not_installed("Coq")


def _not_installed(what: str) -> FormalError:
    return FormalError(f"{what} is not installed. On Debian 12, install it with\n    {INSTALL}")


def build(sources: Sources, folder: Path, jobs: int, first: Collection[str] = ()) -> None:
    """A file that an earlier build compiled here, from the same text and imports, is kept.

    The files in `first` are reached as early as their imports allow.
    """
    require_coq()
    for stale in folder.rglob("*.v"):
        if stale.relative_to(folder).as_posix() not in sources:
            stale.unlink()
            stale.with_suffix(".vo").unlink(missing_ok=True)
    for file, text in sources.items():
        (folder / file).parent.mkdir(parents=True, exist_ok=True)
        (folder / file).write_bytes(text.encode())

    imports = _imports(sources, folder)
    queue = [file for route in [*_routes(first, imports), sources] for file in sorted(route)]
    order = TopologicalSorter(imports)
    order.prepare()
    stamps: dict[str, str] = {}
    ready: list[str] = []
    running: dict[Future[None], str] = {}
    with ThreadPoolExecutor(jobs) as pool:
        while order.is_active():
            ready = sorted([*ready, *order.get_ready()], key=queue.index)
            while ready and len(running) < jobs:
                file = ready.pop(0)
                inputs = {name: stamps[name] for name in imports[file]} | {file: sources[file]}
                stamps[file] = digest(inputs)
                running[pool.submit(_compile, file, stamps[file], folder)] = file
            for finished in wait(running, return_when=FIRST_COMPLETED).done:
                finished.result()
                order.done(running.pop(finished))


def printed_by(file: str, folder: Path) -> str:
    """What the commands of a compiled file printed."""
    return (folder / file).with_suffix(".out").read_text(encoding="utf-8")


def _run(program: str, files: list[str], folder: Path) -> subprocess.CompletedProcess[str]:
    # Only relative paths, so that a space in the folder's name does not matter.
    command = [program, "-Q", ".", LIBRARY, *files]
    try:
        return subprocess.run(
            command, cwd=folder, capture_output=True, encoding="utf-8", timeout=SECONDS_PER_FILE
        )
    except subprocess.TimeoutExpired:
        raise FormalError(f"{program} did not finish {files[0]} in {SECONDS_PER_FILE} s") from None


def _imports(sources: Sources, folder: Path) -> dict[str, list[str]]:
    listing = _run("coqdep", list(sources), folder)
    if listing.returncode:
        raise FormalError(f"coqdep failed:\n{listing.stderr.strip()}")
    imports = {}
    for line in listing.stdout.splitlines():
        targets, _, needs = line.partition(":")
        if targets.split()[0].endswith(".vo"):
            file, *compiled = (Path(name).with_suffix(".v").as_posix() for name in needs.split())
            imports[file] = [name for name in compiled if name in sources]
    return {file: imports[file] for file in sources}


def _routes(files: Collection[str], imports: dict[str, list[str]]) -> list[set[str]]:
    """Each of the files with all that it needs, the one that needs least first."""
    needs: dict[str, set[str]] = {}
    for file in TopologicalSorter(imports).static_order():
        needs[file] = {file}.union(*(needs[name] for name in imports[file]))
    return sorted((needs[file] for file in files), key=len)


def _compile(file: str, stamp: str, folder: Path) -> None:
    stamp_file = (folder / file).with_suffix(".stamp")
    compiled = (folder / file).with_suffix(".vo")
    if compiled.exists() and stamp_file.exists() and stamp_file.read_text() == stamp:
        return
    stamp_file.unlink(missing_ok=True)
    done = _run("coqc", [file], folder)
    if done.returncode:
        message = " ".join(done.stderr.split())
        if re.search(r"(physical path|locate library).*(mathcomp|Coquelicot)", message):
            raise _not_installed("A library that the proofs need")
        if "Error" not in message:
            raise FormalError(f"coqc broke down on {file}, with status {done.returncode}")
        # Warnings come first, and the error last.
        raise Rejected(file, done.stderr[max(done.stderr.rfind('File "'), 0) :])
    (folder / file).with_suffix(".out").write_text(done.stdout, encoding="utf-8")
    stamp_file.write_text(stamp)
