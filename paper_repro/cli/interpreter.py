"""A path to this Python that a shell reads as one word."""

import contextlib
import hashlib
import os
import shlex
import sys
import tempfile
from pathlib import Path


def _is_plain(path: Path) -> bool:
    return shlex.quote(str(path)) == str(path)


def plain_interpreter() -> str:
    """Snakemake pastes this path into shell commands unquoted, so a space would break every job.

    An awkward environment is reached through a link in the user's cache, which the nodes of a
    cluster usually share. Where that is awkward too, the link is temporary.
    """
    interpreter, environment = Path(sys.executable), Path(sys.prefix)
    if _is_plain(interpreter) or not interpreter.is_relative_to(environment):
        return sys.executable
    name = hashlib.sha256(os.fsencode(environment)).hexdigest()[:16]
    cache = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache")
    link = cache / "paper-repro" / name
    if _is_plain(link):
        with contextlib.suppress(OSError):  # it exists already, or the cache is read-only
            link.parent.mkdir(parents=True, exist_ok=True)
            link.symlink_to(environment)
    if link.resolve() != environment.resolve():
        link = Path(tempfile.mkdtemp(prefix="paper-repro-"), name)
        link.symlink_to(environment)
    return str(link / interpreter.relative_to(environment))
