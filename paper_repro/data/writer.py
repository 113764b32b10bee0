"""Write a file whole or not at all, and never over an input."""

import os
import secrets
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path


def _target(path: str | os.PathLike[str]) -> Path:
    return Path(os.path.realpath(os.path.expanduser(path)))  # noqa: PTH111 - never raises


@contextmanager
def replacing(path: str | os.PathLike[str]) -> Iterator[Path]:
    """A temporary file with the suffix of `path`, which takes its place if the block ends well."""
    target = _target(path)
    temporary = target.with_name(f".partial-{secrets.token_hex(6)}{Path(path).suffix}")
    try:
        temporary.touch(exist_ok=False)
        yield temporary
        if target.exists():
            temporary.chmod(target.stat().st_mode)
        temporary.replace(target)
    except OSError as error:
        raise type(error)(f"cannot write {os.fspath(path)!r}: {error.strerror or error}") from None
    finally:
        temporary.unlink(missing_ok=True)


def is_taken(path: str) -> bool:
    """Whether writing to `path` would replace a file."""
    return _target(path).exists()


def check_outputs(inputs: Sequence[str], *outputs: str | None) -> None:
    """Refuse, before any work is done, a path that cannot be written or would destroy an input."""
    taken = [_target(path) for path in inputs]
    for path in (path for path in outputs if path is not None):
        target, fault = _target(path), None
        if any(
            target == t or (t.exists() and target.exists() and target.samefile(t)) for t in taken
        ):
            fault = "the command also reads or writes it; choose another name"
        elif path.endswith(os.sep) or (os.path.lexists(target) and not target.is_file()):
            fault = "it is not a regular file"
        elif not target.parent.is_dir():
            fault = "its folder does not exist"
        elif not all(os.access(p, os.W_OK) for p in (target.parent, target) if p.exists()):
            fault = "permission is denied"
        if fault:
            raise ValueError(f"cannot write {path!r}: {fault}")
        taken.append(target)
