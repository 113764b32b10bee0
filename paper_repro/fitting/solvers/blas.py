"""Hold BLAS at one thread while any fit wants that, and then give its threads back."""

import os
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from functools import cache
from importlib import import_module

from threadpoolctl import ThreadpoolController


@cache
def _thread_pools() -> ThreadpoolController:
    import_module("scipy.linalg")  # only a loaded library is found
    return ThreadpoolController()


class _SharedLimit:
    """The setting belongs to the process, so the first to come sets it and the last restores it."""

    def __init__(self) -> None:
        self._holders, self._limit = 0, ExitStack()
        self.renew_lock()

    def renew_lock(self) -> None:
        self._lock = threading.Lock()

    @contextmanager
    def held(self) -> Iterator[None]:
        with self._lock:
            if not self._holders:
                self._limit.enter_context(_thread_pools().limit(limits=1, user_api="blas"))
            self._holders += 1
        try:
            yield
        finally:
            with self._lock:
                self._holders -= 1
                if not self._holders:
                    self._limit.close()


_shared = _SharedLimit()
one_blas_thread = _shared.held
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_shared.renew_lock)  # another thread may have held it
