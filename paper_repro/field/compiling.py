"""Compile kernels with Numba, and cache them wherever something can be written."""

import hashlib
import os
import stat
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numba

# Numba notices a change to a kernel's own file only, but kernels inline code from these.
_INLINED = ("compiling.py", "lanes.py", "axis.py", "rows.py", "state_space.py")
_DIGEST = hashlib.sha256(
    b"".join(Path(__file__).with_name(name).read_bytes() for name in _INLINED)
).hexdigest()[:10]

# Fused multiply-add is the only liberty: reassociation would undo "differences first".
_OPTIONS: dict[str, Any] = {"nogil": True, "error_model": "numpy", "fastmath": {"contract"}}


def kernel(function: Callable[..., Any]) -> Callable[..., Any]:
    """Compile on first call, release the GIL, and cache the machine code on disk.

    Numba tries NUMBA_CACHE_DIR, the package's folder and the user's cache folder. If all are
    read-only, a private temporary folder serves; failing that, each process compiles afresh.
    """
    function.__qualname__ += f"_{_DIGEST}"  # the cache files are named after it
    try:
        return numba.njit(cache=True, **_OPTIONS)(function)
    except RuntimeError:
        folder = _private_folder()
    if folder is None:
        return numba.njit(**_OPTIONS)(function)
    config: Any = numba.config
    previous, config.CACHE_DIR = config.CACHE_DIR, str(folder)
    try:
        return numba.njit(cache=True, **_OPTIONS)(function)
    finally:
        config.CACHE_DIR = previous


def inlined(function: Callable[..., Any]) -> Callable[..., Any]:
    """Compile a piece of a kernel, which only compiled code can call."""
    bare: dict[str, Any] = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True}
    return numba.njit(forceinline=True, **bare, **_OPTIONS)(function)


def _private_folder() -> Path | None:
    """A temporary folder that no other user can write, since cached code gets executed."""
    try:
        folder = Path(tempfile.gettempdir()) / f"paper-repro-kernels-{os.getuid()}"
        folder.mkdir(mode=0o700, exist_ok=True)
        status = folder.lstat()
    except (OSError, AttributeError):  # Windows has no getuid
        return None
    ours = stat.S_ISDIR(status.st_mode) and status.st_uid == os.getuid()
    return folder if ours and stat.S_IMODE(status.st_mode) == 0o700 else None
