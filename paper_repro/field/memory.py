"""Refuse an allocation that cannot fit, before the system kills the process for it."""

import sys
from collections.abc import Iterator
from pathlib import Path, PurePosixPath
from typing import Any

_ALWAYS_FITS = 2**26
_MEMBERSHIP = Path("/proc/self/cgroup")
_GROUPS = Path("/sys/fs/cgroup")
# By version: the folder of the hierarchy, the files of its limit and its use, and the prefix in
# memory.stat of the counts that include the groups below.
_VERSION_2 = ("", "memory.max", "memory.current", "")
_VERSION_1 = ("memory", "memory.limit_in_bytes", "memory.usage_in_bytes", "total_")
_CACHED_FILES = ("active_file", "inactive_file")


def available_bytes() -> int:
    """The least that the machine, `ulimit` and every enclosing control group still allow."""
    import psutil  # only large requests pay for the import

    used = psutil.Process().memory_info()
    left = psutil.virtual_memory().available, *_left_by_ulimit(used), *_left_by_groups(used.rss)
    return max(0, min(left))


def _left_by_ulimit(used: Any) -> Iterator[int]:
    if sys.platform != "linux":  # elsewhere these limits are absent or not enforced
        return
    import resource

    for kind, taken in ((resource.RLIMIT_AS, used.vms), (resource.RLIMIT_DATA, used.data)):
        if (limit := resource.getrlimit(kind)[0]) != resource.RLIM_INFINITY:
            yield limit - taken


def _left_by_groups(own_bytes: int) -> Iterator[int]:
    """A scheduler limits the job, which is some ancestor of the group of this process."""
    for line in _text(_MEMBERSHIP).splitlines():
        _, controllers, path = line.split(":", 2)
        if controllers and "memory" not in controllers.split(","):
            continue
        hierarchy, limit_file, use_file, prefix = _VERSION_1 if controllers else _VERSION_2
        group = PurePosixPath(path.lstrip("/"))
        for folder in (_GROUPS / hierarchy / name for name in (group, *group.parents)):
            if (limit := _text(folder / limit_file).strip()).isdecimal():  # or else "max"
                counts = dict(map(str.split, _text(folder / "memory.stat").splitlines()))
                # The group's use includes cached files, which give way.
                cached = sum(int(counts.get(prefix + name, 0)) for name in _CACHED_FILES)
                yield int(limit) - max(own_bytes, int(_text(folder / use_file) or 0) - cached)


def _text(path: Path) -> str:
    try:
        return path.read_text()
    except OSError:  # no such group or controller here
        return ""


def require_memory(needed_bytes: int, purpose: str) -> None:
    """Raise MemoryError, naming the purpose and both sizes, unless that much is free."""
    if needed_bytes > _ALWAYS_FITS and needed_bytes > (available := available_bytes()):
        raise MemoryError(
            f"{purpose} is too large: it needs {min(needed_bytes, 10**300) / 2**30:.3g} GiB "
            f"of memory, and {available / 2**30:.3g} GiB are available"
        )
